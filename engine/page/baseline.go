package page

import (
	"image"
	"slices"
	"strings"
)

// descent is the share of a line's height that lies below its baseline. Text
// faces have about a fifth to a quarter.
const descent = 0.22

// descenders are the common letters and signs that reach below the baseline.
const descenders = "gjpqyQJçþÿýȷßµ,;()[]/|βγζημξρςφχψруфцщдךןףץק"

// Level returns the rectangle that line i fills in its own frame.
func (p *Page) Level(i int) image.Rectangle {
	l := &p.Lines[i]
	f := l.Frame()
	if l.Wordless || len(l.Outline) >= 3 || f == f.Square() {
		return l.Transcription().Level()
	}
	var r image.Rectangle
	for _, w := range p.Boxes[l.First:l.End] {
		r = r.Union(f.Tight(w.Rect))
	}
	if r.Empty() {
		return f.Tight(l.Rect)
	}
	return r
}

// Level returns the rectangle that the line fills in its own frame.
func (t Transcription) Level() image.Rectangle {
	if len(t.Outline) >= 3 {
		return Enclosing(t.Frame().FromPage().Points(t.Outline))
	}
	return t.Frame().Tight(t.Rect)
}

// Outline returns a polygon around line i: the file's, or else the corners of
// [Page.Level] on the page. It is nil for a line without a position.
func (p *Page) Outline(i int) []image.Point {
	l := &p.Lines[i]
	if len(l.Outline) >= 3 || l.Rect == (image.Rectangle{}) {
		return l.Outline
	}
	c := corners(p.Level(i))
	return confined(l.Frame().ToPage().Points(c[:]), l.Rect)
}

// Baseline returns the baseline of line i: the file's, or else a straight one at
// the line's angle. That lies at the median foot of the words that have no
// descender, or if all have one, 22% of the line's height above its foot. It is
// nil for a line without a position.
func (p *Page) Baseline(i int) []image.Point {
	l := &p.Lines[i]
	if len(l.Baseline) >= 2 || l.Rect == (image.Rectangle{}) {
		return l.Baseline
	}
	f, level := l.Frame(), p.Level(i)
	y := level.Max.Y - int(descent*float64(level.Dy()))
	var feet []int
	for _, w := range p.Boxes[l.First:l.End] {
		if !l.Wordless && !w.Rect.Empty() && !strings.ContainsAny(w.Text, descenders) {
			feet = append(feet, f.Tight(w.Rect).Max.Y)
		}
	}
	slices.Sort(feet)
	// Some engines give every word the height of its line, and a quotation mark
	// has its foot in the upper half. Such feet tell nothing.
	if n := len(feet); n > 0 && 2*feet[(n-1)/2] > level.Min.Y+level.Max.Y && !p.wordsFillHeight(i) {
		y = feet[(n-1)/2]
	}
	return confined(f.ToPage().Points([]image.Point{{level.Min.X, y}, {level.Max.X, y}}), l.Rect)
}

// wordsFillHeight reports whether line i has several words, and all are of one height.
func (p *Page) wordsFillHeight(i int) bool {
	l := &p.Lines[i]
	m := l.Frame().Square().FromPage()
	height := m.Rect(p.Boxes[l.First].Rect).Dy()
	differs := func(w Box) bool { return m.Rect(w.Rect).Dy() != height }
	return l.End-l.First > 1 && !slices.ContainsFunc(p.Boxes[l.First:l.End], differs)
}

// Completed returns the transcription with an outline and a baseline, which are
// estimated as for a line without words where it lacks them.
func (t Transcription) Completed() Transcription {
	l := t.Line()
	l.Wordless = true
	p := Page{Lines: []Line{l}}
	t.Outline, t.Baseline = p.Outline(0), p.Baseline(0)
	return t
}

// confined moves the points that lie outside r onto its edge.
func confined(points []image.Point, r image.Rectangle) []image.Point {
	for i, p := range points {
		points[i] = image.Pt(min(max(p.X, r.Min.X), r.Max.X), min(max(p.Y, r.Min.Y), r.Max.Y))
	}
	return points
}
