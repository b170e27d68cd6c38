package quality

import (
	"image"
	"slices"
	"unicode/utf8"

	"catchword/engine/noise"
	"catchword/engine/page"
)

// Tesseract also marks lines as sideways where it reads the hatching of a
// border or picture. These levels tell such lines from print. They were set by
// eye on the corpus pages that have them.
const (
	leastSideways      = 15  // characters in one direction
	sidewaysConfidence = 0.6 // their mean confidence, where the file has one
	// turnedShare is the share of the text that must run in one direction for
	// the whole scan to count as turned.
	turnedShare = 0.75
)

// directions says in which quarter turns, as [page.LineFrame.Quarters] counts
// them, a page has print.
type directions struct {
	printed [4]bool
	main    int // 0 unless the whole scan is turned
}

func directionsOf(p *page.Page) directions {
	d := directions{printed: [4]bool{true}}
	if !slices.ContainsFunc(p.Lines, func(l page.Line) bool { return l.Frame().Quarters() != 0 }) {
		return d
	}
	var chars, confident [4]float64
	for i := range p.Lines {
		l := &p.Lines[i]
		q, n := l.Frame().Quarters(), float64(utf8.RuneCountInString(l.Text))
		chars[q] += n
		confident[q] += n * orElse(l.Confidence, 1)
	}
	all := chars[0] + chars[1] + chars[2] + chars[3]
	for q := 1; q < len(chars); q++ {
		d.printed[q] = chars[q] >= leastSideways && confident[q] >= sidewaysConfidence*chars[q]
		if d.printed[q] && chars[q] >= turnedShare*all {
			d.main = q
		}
	}
	return d
}

// of is the line's quarter turn, or 0 if the page has no print in that direction.
func (d directions) of(l *page.Line) int {
	if q := l.Frame().Quarters(); d.printed[q] {
		return q
	}
	return 0
}

// upright turns the page and its columns so that its main text is upright, as
// [MeasurePrint] turned the scan. It notes the way back in in.toPage.
func (in *Input) upright() {
	quarters, size := directionsOf(in.Page).main, in.Page.Bounds().Size()
	if in.Print != nil && in.Print.Quarters != 0 {
		quarters, size = in.Print.Quarters, image.Pt(in.Print.Width, in.Print.Height)
		if quarters%2 == 1 {
			size = image.Pt(size.Y, size.X)
		}
	}
	if quarters == 0 {
		return
	}
	turn := page.Turning(quarters, size)
	in.Page, in.toPage = turned(in.Page, quarters, size), new(turn.Inverse())
	columns := make([]noise.Column, len(in.Columns))
	for i, c := range in.Columns {
		r := turn.Rect(page.Enclosing(c.Outline[:]))
		columns[i].Outline = [4]image.Point{r.Min, {r.Max.X, r.Min.Y}, r.Max, {r.Min.X, r.Max.Y}}
	}
	in.Columns = columns
}

// turned turns a page clockwise within an image of the given size.
func turned(p *page.Page, quarters int, size image.Point) *page.Page {
	sized := *p
	sized.Width, sized.Height = size.X, size.Y
	return sized.Turned(quarters)
}

// onPage maps an assessment's places from the upright view back to the page.
func (a *Assessment) onPage(toPage page.Transform) {
	a.Missed = mapped(a.Missed, toPage)
	for i := range a.Problems {
		a.Problems[i].Where = mapped(a.Problems[i].Where, toPage)
	}
}

func mapped(rects []image.Rectangle, m page.Transform) []image.Rectangle {
	rects = slices.Clone(rects)
	for i, r := range rects {
		rects[i] = m.Rect(r)
	}
	return rects
}
