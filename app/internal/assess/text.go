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
func (p *Page) LineWords(line int) []place.Word { return p.result.Text.Line(line, p.Verdicts) }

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

// A TextLine is a line of the OCR, or print that the OCR missed.
type TextLine struct {
	Line int // in the OCR, or -1
	Rect image.Rectangle
	Text string // of missed print, once it is transcribed
}

// TextLines returns the page's lines in reading order. Missed print follows the nearest line above it in its column.
func (p *Page) TextLines() []TextLine {
	all := make([]TextLine, len(p.OCR.Lines))
	for i := range all {
		all[i] = TextLine{Line: i, Rect: p.OCR.Lines[i].Rect}
	}
	for _, gap := range p.gaps() {
		all = slices.Insert(all, placeAfter(all, gap.Rect), gap)
	}
	return all
}

// gaps returns the transcriptions on no line of the OCR, and the missed print that nothing was entered about.
func (p *Page) gaps() (gaps []TextLine) {
	onLine := make([]bool, len(p.Truths))
	for _, i := range p.result.TruthOf {
		if i >= 0 {
			onLine[i] = true
		}
	}
	for i, t := range p.Truths {
		if !onLine[i] && t.State == labels.Done && !t.Rect.Empty() {
			gaps = append(gaps, TextLine{-1, t.Rect, t.Text})
		}
	}
	for _, area := range p.Missed {
		entered := func(t labels.Truth) bool {
			return t.State != labels.Skipped && 2*page.Area(t.Rect.Intersect(area)) > page.Area(area)
		}
		if !slices.ContainsFunc(p.Truths, entered) {
			gaps = append(gaps, TextLine{Line: -1, Rect: area})
		}
	}
	slices.SortStableFunc(gaps, func(a, b TextLine) int { return a.Rect.Min.Y - b.Rect.Min.Y })
	return gaps
}

// placeAfter returns the index at which a rectangle is read among some lines.
func placeAfter(lines []TextLine, r image.Rectangle) int {
	above, below := -1, -1
	for i, l := range lines {
		if l.Rect.Max.X < r.Min.X-r.Dy() || l.Rect.Min.X > r.Max.X+r.Dy() {
			continue
		}
		middle := (l.Rect.Min.Y + l.Rect.Max.Y) / 2
		before := middle < r.Min.Y || middle < r.Max.Y && l.Rect.Min.X < r.Min.X
		if before && (above < 0 || l.Rect.Min.Y >= lines[above].Rect.Min.Y) {
			above = i
		}
		if !before && (below < 0 || l.Rect.Min.Y < lines[below].Rect.Min.Y) {
			below = i
		}
	}
	switch {
	case above >= 0:
		return above + 1
	case below >= 0:
		return below
	}
	return len(lines)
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
