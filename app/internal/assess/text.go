package assess

import (
	"image"
	"slices"
	"unicode/utf8"

	"catchword/app/internal/place"
	"catchword/engine/page"
	"catchword/labels"
)

// LineWords returns a line's words as they now stand, with corrections or its transcription.
func (p *Page) LineWords(line int) []place.Word { return p.result.Now().Words(line) }

// WordAt returns the word that a box is part of.
func (p *Page) WordAt(box int) place.Word {
	all := p.LineWords(p.OCR.Boxes[box].Line)
	return all[slices.IndexFunc(all, func(w place.Word) bool { return box < w.End })]
}

// Correction returns the curator's text for the word that a box is part of, if there is one.
func (p *Page) Correction(box int) (place.Word, bool) { return p.result.Text.Correction(box) }

// CorrectedLine returns a line's text with its corrections, and whether it has any.
func (p *Page) CorrectedLine(line int) (string, bool) {
	all := p.result.Text.Line(line, nil)
	if !slices.ContainsFunc(all, func(w place.Word) bool { return w.State == place.Corrected || w.State == place.Deleted }) {
		return p.OCR.Lines[line].Text, false
	}
	return place.Join(all), true
}

// TextLines returns the page's lines in reading order, with the missed print that nothing was entered about.
func (p *Page) TextLines() []TextLine {
	all := slices.Clone(p.result.Now().Lines)
	placed := &page.Page{Upward: p.OCR.Upward, Lines: make([]page.Line, len(all))}
	for i, l := range all {
		placed.Lines[i] = page.Line{Rect: l.Rect, RightToLeft: l.Line >= 0 && p.OCR.Lines[l.Line].RightToLeft}
	}
	for _, gap := range p.gaps() {
		at := placed.SlotFor(gap).Index()
		all = slices.Insert(all, at, TextLine{Line: -1, Rect: gap})
		placed.Lines = slices.Insert(placed.Lines, at, page.Line{Rect: gap})
	}
	return all
}

// gaps returns the missed print that is no [Gap] in a line, and that nothing was entered about, from the top.
func (p *Page) gaps() []image.Rectangle {
	gaps := slices.DeleteFunc(slices.Clone(p.Missed), func(area image.Rectangle) bool {
		_, inLine := gapAt(p.OCR, area)
		isRead := func(l TextLine) bool {
			return l.Line < 0 && 2*page.Area(l.Rect.Intersect(area)) > min(page.Area(l.Rect), page.Area(area))
		}
		return inLine || slices.ContainsFunc(p.result.Now().Lines, isRead) || slices.ContainsFunc(p.Truths, func(t labels.Truth) bool {
			return t.State != labels.Skipped && 2*page.Area(t.Rect.Intersect(area)) > page.Area(area)
		})
	})
	slices.SortStableFunc(gaps, func(a, b image.Rectangle) int { return a.Min.Y - b.Min.Y })
	return gaps
}

// mendedShare returns the share of the characters of some lines that corrections have put right.
func (p *Result) mendedShare(first, end int) float64 {
	if len(p.Entered.Corrections) == 0 {
		return 0
	}
	var mended, chars int
	for line := first; line < end; line++ {
		for _, w := range p.LineWords(line) {
			if w.State != place.Noise && w.Text != "" {
				chars += utf8.RuneCountInString(w.Text) + 1
			}
			if c, ok := p.Correction(w.First); ok && c.First == w.First {
				mended += place.Mended(c)
			}
		}
	}
	return float64(mended) / float64(max(chars, 1))
}
