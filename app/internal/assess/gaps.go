package assess

import (
	"image"
	"slices"
	"unicode/utf8"

	"catchword/app/internal/place"
	"catchword/engine/page"
)

// A Gap is missed print that stands in a line, such as a sign between two words.
type Gap struct {
	Rect image.Rectangle
	Line int
	// Word is the box whose text is to take it in: the one before it, or if Leading is set the line's first.
	Word    int
	Leading bool
}

// Gaps returns the missed print within lines that the curator has not filled in, in reading order.
func (p *Page) Gaps() (gaps []Gap) {
	for _, area := range p.Missed {
		if g, inLine := gapAt(p.OCR, area); inLine && !p.filled(g) {
			gaps = append(gaps, g)
		}
	}
	slices.SortStableFunc(gaps, func(a, b Gap) int { return a.Word - b.Word })
	return gaps
}

// filled reports whether a gap's line is transcribed, or a word beside it has been made longer.
func (p *Page) filled(g Gap) bool {
	for _, box := range []int{g.Word, min(g.Word+1, p.OCR.Lines[g.Line].End-1)} {
		if w := p.WordAt(box); w.State == place.Transcribed || utf8.RuneCountInString(w.Text) > utf8.RuneCountInString(w.Read) {
			return true
		}
	}
	return false
}

// gapAt finds the level line in which some missed print stands, if it is no more than a short word.
func gapAt(p *page.Page, area image.Rectangle) (g Gap, inLine bool) {
	const longest = 3 // in heights of the word beside it
	middle, nearest := area.Min.Add(area.Max).Div(2), 0
	for box := range p.Boxes {
		r := p.Boxes[box].Rect
		apart, height := max(r.Min.X-area.Max.X, area.Min.X-r.Max.X), max(r.Dy(), area.Dy())
		level := middle.Y >= r.Min.Y-r.Dy()/3 && middle.Y < r.Max.Y+r.Dy()/3
		if !level || apart > 2*height || area.Dx() > longest*height || area.Dy() > 2*r.Dy() || inLine && apart >= nearest {
			continue
		}
		l := &p.Lines[p.Boxes[box].Line]
		if l.Wordless || l.Frame().Quarters() != 0 {
			continue
		}
		g, inLine, nearest = Gap{Rect: area, Line: p.Boxes[box].Line, Word: box}, true, apart
		if before := (middle.X < r.Min.X) != l.RightToLeft; before {
			g.Word, g.Leading = max(box-1, l.First), box == l.First
		}
	}
	return g, inLine
}
