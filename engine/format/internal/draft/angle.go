package draft

import (
	"cmp"
	"image"
	"math"
	"slices"
	"unicode/utf8"

	"catchword/engine/format/internal/value"
	"catchword/engine/page"
)

// This file finds a line's angle: from its baseline, else from what the file
// states, else from where its words or its outline lie.

// The thresholds were set by eye.
const (
	// leastBaseline is the length, in heights of its line, below which a baseline's slope is mostly error.
	leastBaseline = 2
	// leastSideways is how many times higher than wide a line must be to count as sideways without being marked.
	leastSideways = 3
	// leastRise is how far a line must rise, in heights of a word, to count as skewed. Ascenders alone give a quarter.
	leastRise = 0.5
	// leastElongation is how many times longer than high an outline must be to have a direction.
	leastElongation = 6
	// leastSkew is the angle, in degrees, below which an outline's tilt is that of its ascenders.
	leastSkew = 0.5
	// mostSkew is the largest angle, in degrees, that is taken for skew.
	mostSkew = 30
)

// orient settles the angle and the baseline of a line. Its Angle is that which the file states.
func orient(l *page.Line, boxes []page.Box) {
	r := extent(l, boxes)
	l.Angle = page.NormalAngle(l.Angle)
	if !liesOn(l.Baseline, r) {
		l.Baseline = nil
	}
	if l.Baseline != nil {
		followBaseline(l, r)
		return
	}
	if turn := turnOfWords(l, boxes, r); turn != 0 {
		l.Angle = turn + l.Angle - l.Frame().Square().Angle
	}
	if frame := l.Frame(); frame == frame.Square() {
		l.Angle += cmp.Or(skewOfWords(frame, boxes), skewOfOutline(frame, l.Outline))
	}
	l.Angle = page.NormalAngle(l.Angle)
}

func extent(l *page.Line, boxes []page.Box) image.Rectangle {
	r := l.Rect
	if r == (image.Rectangle{}) {
		for i := range boxes {
			r = r.Union(boxes[i].Rect)
		}
	}
	return r
}

func middle(r image.Rectangle) (x, y float64) {
	return float64(r.Min.X+r.Max.X) / 2, float64(r.Min.Y+r.Max.Y) / 2
}

// liesOn reports whether a baseline has a length, and comes within half the
// line's thickness of its rectangle.
func liesOn(baseline []image.Point, r image.Rectangle) bool {
	if len(baseline) < 2 || baseline[0] == baseline[len(baseline)-1] || r == (image.Rectangle{}) {
		return false
	}
	return page.Enclosing(baseline).Inset(-1).Overlaps(r.Inset(-1 - min(r.Dx(), r.Dy())/2))
}

// followBaseline takes the angle from the baseline. One that was drawn backwards
// is turned round: it runs against the stated angle, or from the right under upright print.
func followBaseline(l *page.Line, r image.Rectangle) {
	first, last := l.Baseline[0], l.Baseline[len(l.Baseline)-1]
	drawn := page.LineFrame{Angle: page.AngleOf(l.Baseline)}
	stated := l.Frame().Quarters()
	printIsAbove := r.Min.Y+r.Max.Y < first.Y+last.Y
	if drawn.Quarters() == (stated+2)&3 && (stated != 0 || printIsAbove) {
		slices.Reverse(l.Baseline)
		drawn.Angle = page.AngleOf(l.Baseline)
	}
	length := math.Hypot(float64(last.X-first.X), float64(last.Y-first.Y))
	height := r.Dy()
	if drawn.Sideways() {
		height = r.Dx()
	}
	l.Angle = drawn.Angle
	if length < float64(leastBaseline*height) && length < float64(leastBaseline*drawn.Tight(r).Dy()) {
		l.Angle = drawn.Square().Angle
	}
}

// turnOfWords returns 90 or -90 for words that follow each other up or down a
// narrow line, and else 0. Most of the words must be higher than wide, as a
// column of upright figures is not.
func turnOfWords(l *page.Line, boxes []page.Box, r image.Rectangle) float64 {
	if len(boxes) < 2 || r.Dy() < leastSideways*r.Dx() {
		return 0
	}
	steps, standing := 0, 0
	for i, w := range boxes {
		if w.Rect.Dy() > w.Rect.Dx() && utf8.RuneCountInString(w.Text) > 2 {
			standing++
		}
		if i > 0 {
			steps += cmp.Compare(boxes[i-1].Rect.Min.Y+boxes[i-1].Rect.Max.Y, w.Rect.Min.Y+w.Rect.Max.Y)
		}
	}
	if l.RightToLeft {
		steps = -steps
	}
	if 2*standing < len(boxes) || max(steps, -steps) < len(boxes)-1 {
		return 0
	}
	return math.Copysign(90, float64(steps))
}

// skewOfWords is the angle in the frame of the least-squares line through the
// middles of the words. It is 0 for fewer than three words, for a rise that
// ascenders could explain, and if a word lies off that line by half its height.
func skewOfWords(frame page.LineFrame, boxes []page.Box) float64 {
	if len(boxes) < 3 {
		return 0
	}
	toFrame, n := frame.FromPage(), float64(len(boxes))
	var sumX, sumY, sumXX, sumXY, height float64
	left, right := math.Inf(1), math.Inf(-1)
	for i := range boxes {
		r := boxes[i].Rect
		x, y := toFrame.Apply(middle(r))
		sumX, sumY, sumXX, sumXY = sumX+x, sumY+y, sumXX+x*x, sumXY+x*y
		left, right = min(left, x), max(right, x)
		_, h := toFrame.Apply(float64(r.Dx()), float64(r.Dy()))
		height += math.Abs(h) / n
	}
	slope := (sumXY - sumX*sumY/n) / (sumXX - sumX*sumX/n)
	if !(math.Abs(slope)*(right-left) > leastRise*height) {
		return 0
	}
	for i := range boxes {
		x, y := toFrame.Apply(middle(boxes[i].Rect))
		if math.Abs(y-sumY/n-slope*(x-sumX/n)) > height/2 {
			return 0
		}
	}
	return asSkew(-math.Atan(slope))
}

// skewOfOutline is the angle in the frame of a polygon's long axis,
//
//	atan2(2 m11, m20 - m02) / 2
//
// where the m are the central moments of its area. It is 0 for a stubby or level polygon.
func skewOfOutline(frame page.LineFrame, outline []image.Point) float64 {
	if len(outline) < 3 {
		return 0
	}
	toFrame := frame.FromPage()
	at := func(i int) (x, y float64) {
		p := outline[i%len(outline)].Sub(outline[0])
		return toFrame.Apply(float64(p.X), float64(p.Y))
	}
	var area, m10, m01, m20, m02, m11 float64
	for i := range outline {
		x0, y0 := at(i)
		x1, y1 := at(i + 1)
		cross := x0*y1 - x1*y0
		area += cross / 2
		m10 += cross * (x0 + x1) / 6
		m01 += cross * (y0 + y1) / 6
		m20 += cross * (x0*x0 + x0*x1 + x1*x1) / 12
		m02 += cross * (y0*y0 + y0*y1 + y1*y1) / 12
		m11 += cross * (2*x0*y0 + x0*y1 + x1*y0 + 2*x1*y1) / 24
	}
	x, y := m10/area, m01/area
	m20, m02, m11 = m20/area-x*x, m02/area-y*y, m11/area-x*y
	spread := math.Hypot(m20-m02, 2*m11)
	along, across := m20+m02+spread, m20+m02-spread // twice the variances on the two axes
	skew := asSkew(-math.Atan2(2*m11, m20-m02) / 2)
	if along > leastElongation*leastElongation*across && math.Abs(skew) >= leastSkew {
		return skew
	}
	return 0
}

// asSkew turns radians into degrees, or into 0 if they are too many to be skew.
func asSkew(radians float64) float64 {
	if degrees := radians * 180 / math.Pi; math.Abs(degrees) <= mostSkew {
		return degrees
	}
	return 0
}

// SetFlatBaseline gives the line being read a baseline that its file states as one
// number: a y, or for a sideways line an x. A line whose words slope gets none,
// since one number cannot describe it.
func (d *Draft) SetFlatBaseline(l *page.Line, position float64) {
	if !page.Known(position) {
		return
	}
	found := *l
	found.RightToLeft = d.isRightToLeft(l)
	orient(&found, d.Words)
	frame := found.Frame()
	if frame != frame.Square() {
		return
	}
	level := frame.FromPage().Rect(extent(l, d.Words))
	y := frame.FromPage().Point(image.Pt(value.Coordinate(position), value.Coordinate(position))).Y
	l.Baseline = frame.ToPage().Points([]image.Point{{level.Min.X, y}, {level.Max.X, y}})
}

// turnLoneWords turns a line of one standing word like the sideways lines of its
// block, since one word alone does not show which way it runs.
func (d *Draft) turnLoneWords() {
	for _, b := range d.Blocks {
		lines := d.Lines[b.First:b.End]
		turned := slices.IndexFunc(lines, func(l page.Line) bool { return l.Angle != 0 && l.Frame().Sideways() })
		if turned < 0 {
			continue
		}
		for i := range lines {
			l := &lines[i]
			standing := l.Rect.Dy() >= leastSideways*l.Rect.Dx() && utf8.RuneCountInString(l.Text) > 2
			if standing && l.Angle == 0 && l.Baseline == nil && l.End-l.First == 1 {
				l.Angle = lines[turned].Frame().Square().Angle
			}
		}
	}
}
