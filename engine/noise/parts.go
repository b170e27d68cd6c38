package noise

import (
	"image"
	"math"
	"slices"

	"catchword/engine/page"
)

// A layout is a page as its reader sees it. The networks know upright print
// only, so the page is turned until most of its print is upright, and the lines
// at each other angle are taken out and turned as a page of their own.
type layout struct {
	// main has all the page's boxes at their own indices. Those of the parts have no position in it.
	main  turnedPage
	parts []part
}

// A turnedPage is a page, or some of its lines, in the frame of an angle.
type turnedPage struct {
	*page.Page
	angle    float64
	fromPage page.Transform
}

// A part holds the lines of a page that share an angle other than the main one.
type part struct {
	turnedPage
	boxes    []int // the index in the whole page of each of its boxes
	measures *Measures
}

func newLayout(p *page.Page, spellings []spelling) layout {
	main, angles := findAngles(p, spellings)
	aside := func(angle float64) bool { return angle != main }
	if frameAngle(main) == 0 && !slices.ContainsFunc(angles, aside) {
		return layout{main: turnedPage{Page: p, fromPage: page.Turning(0, image.Point{})}}
	}
	l := layout{main: newTurnedPage(p, frameAngle(main))}
	l.main.Blocks, l.main.Lines, l.main.Boxes = p.Blocks, slices.Clone(p.Lines), slices.Clone(p.Boxes)
	for _, block := range p.Blocks {
		var begun []*page.Page // the parts that have lines of this block
		for i := block.First; i < block.End; i++ {
			line := &l.main.Lines[i]
			words := l.main.Boxes[line.First:line.End]
			if !aside(angles[i]) {
				l.main.turn(line, words, spellings[line.First:line.End])
				continue
			}
			to := l.partAt(p, frameAngle(angles[i]))
			if !slices.Contains(begun, to.Page) {
				begun = append(begun, to.Page)
				to.AddBlock(block.ID, image.Rectangle{})
			}
			to.turn(line, words, spellings[line.First:line.End])
			to.take(line, words)
		}
	}
	return l
}

// frameAngle drops a small skew, which [frame] measures better from the boxes.
func frameAngle(angle float64) float64 {
	square := page.LineFrame{Angle: angle}.Square().Angle
	if apart(angle, square) <= mostSkew {
		return square
	}
	return angle
}

// partAt returns the part for an angle, which it adds if there is none.
func (l *layout) partAt(p *page.Page, angle float64) *part {
	at := slices.IndexFunc(l.parts, func(q part) bool { return apart(q.angle, angle) <= mostSkew })
	if at < 0 {
		at = len(l.parts)
		l.parts = append(l.parts, part{turnedPage: newTurnedPage(p, angle)})
	}
	return &l.parts[at]
}

// newTurnedPage returns an empty page that encloses p in the frame of the angle.
func newTurnedPage(p *page.Page, angle float64) turnedPage {
	t := turnedPage{Page: new(page.Page), angle: angle, fromPage: page.LineFrame{Angle: angle}.FromPage()}
	bounds := t.fromPage.Rect(p.Bounds())
	t.fromPage.X0, t.fromPage.Y0 = -float64(bounds.Min.X), -float64(bounds.Min.Y)
	if p.Width > 0 && p.Height > 0 {
		t.Width, t.Height = bounds.Dx(), bounds.Dy()
	}
	return t
}

// skewed reports whether the angle is no whole number of quarter turns.
func (t turnedPage) skewed() bool { return math.Mod(t.angle, 90) != 0 }

// turn moves a line and its words into the frame.
func (t turnedPage) turn(line *page.Line, words []page.Box, spellings []spelling) {
	var all image.Rectangle
	for i := range words {
		if r := &words[i].Rect; *r != (image.Rectangle{}) {
			*r = levelRect(*r, t.angle, spellings[i].chars).Add(t.fromPage.Point(image.Point{}))
			all = all.Union(*r)
		}
	}
	if !t.skewed() {
		all = t.fromPage.Rect(line.Rect)
	}
	line.Rect, line.Angle, line.Outline, line.Baseline = all, 0, nil, nil
}

// take copies a line into the part, and leaves the original without a position.
func (q *part) take(line *page.Line, words []page.Box) {
	own := *line
	own.First, own.End = len(q.Boxes), len(q.Boxes)+len(words)
	for i, w := range words {
		w.Line = len(q.Lines)
		q.Boxes, q.boxes = append(q.Boxes, w), append(q.boxes, line.First+i)
		words[i].Rect = image.Rectangle{}
	}
	q.Lines = append(q.Lines, own)
	q.Blocks[len(q.Blocks)-1].End = len(q.Lines)
	line.Rect = image.Rectangle{}
}

// levelRect returns the place, in the frame of an angle, of a word whose box on
// the page is r. Near a diagonal the box is square whatever the word's shape. It
// then gives only the sum of width and height, (dx + dy) / (|sin| + |cos|), which
// is shared out as if each character were half as wide as high.
func levelRect(r image.Rectangle, angle float64, chars float32) image.Rectangle {
	const nearDiagonal = 35 // degrees of skew; at this, one pixel's error in r becomes three in page.LineFrame.Tight
	f := page.LineFrame{Angle: angle}
	if apart(angle, f.Square().Angle) < nearDiagonal {
		return f.Tight(r)
	}
	m := f.FromPage()
	sum := float64(r.Dx()+r.Dy()) / (math.Abs(m.XX) + math.Abs(m.YX))
	height := sum / (1 + float64(chars)/2)
	x, y := m.Apply(centreOf(r))
	corner := image.Pt(int(x-(sum-height)/2), int(y-height/2))
	return image.Rectangle{Min: corner, Max: corner.Add(image.Pt(int(sum-height), int(height)))}
}

// pick returns the values at some indices.
func pick[T any](values []T, indices []int) []T {
	picked := make([]T, len(indices))
	for k, i := range indices {
		picked[k] = values[i]
	}
	return picked
}

// putBack is the inverse of pick: it sets the values at the indices.
func putBack[T any](values []T, indices []int, picked []T) {
	for k, i := range indices {
		values[i] = picked[k]
	}
}
