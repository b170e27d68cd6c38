package page

import (
	"image"
	"math"
	"slices"
)

// A Transform is an affine map from one picture of a page to another:
//
//	x' = XX*x + XY*y + X0
//	y' = YX*x + YY*y + Y0
//
// Points are the corners of pixels, so a quarter turn is exact.
type Transform struct {
	XX, XY, X0 float64
	YX, YY, Y0 float64
}

// Scaling stretches a picture of one size to another. It changes nothing if
// either size is unknown.
func Scaling(from, to image.Point) Transform {
	if from.X <= 0 || from.Y <= 0 || to.X <= 0 || to.Y <= 0 {
		return Transform{XX: 1, YY: 1}
	}
	return Transform{XX: float64(to.X) / float64(from.X), YY: float64(to.Y) / float64(from.Y)}
}

// Turning turns a picture of the given size clockwise by a number of quarter
// turns, which may be negative. The result again starts at the origin.
func Turning(quarters int, size image.Point) Transform {
	w, h := float64(size.X), float64(size.Y)
	switch quarters & 3 {
	case 1:
		return Transform{XY: -1, X0: h, YX: 1}
	case 2:
		return Transform{XX: -1, X0: w, YY: -1, Y0: h}
	case 3:
		return Transform{XY: 1, YX: -1, Y0: w}
	}
	return Transform{XX: 1, YY: 1}
}

// Inverse undoes m, which must not flatten the page to a line.
func (m Transform) Inverse() Transform {
	det := m.XX*m.YY - m.XY*m.YX
	inv := Transform{XX: m.YY / det, XY: -m.XY / det, YX: -m.YX / det, YY: m.XX / det}
	inv.X0, inv.Y0 = inv.Apply(-m.X0, -m.Y0)
	return inv
}

// Apply maps a position without rounding it.
func (m Transform) Apply(x, y float64) (float64, float64) {
	return m.XX*x + m.XY*y + m.X0, m.YX*x + m.YY*y + m.Y0
}

// Point maps a point to the nearest whole one.
func (m Transform) Point(p image.Point) image.Point {
	return nearest(m.Apply(float64(p.X), float64(p.Y)))
}

// maxCoordinate bounds mapped points, so that the product of two lengths fits an int.
const maxCoordinate = 1 << 28

func nearest(x, y float64) image.Point {
	whole := func(v float64) int {
		if math.IsNaN(v) {
			return 0
		}
		return int(math.Round(min(max(v, -maxCoordinate), maxCoordinate)))
	}
	return image.Pt(whole(x), whole(y))
}

// Points maps points into a new slice, which is nil for nil.
func (m Transform) Points(points []image.Point) []image.Point {
	points = slices.Clone(points)
	for i, p := range points {
		points[i] = m.Point(p)
	}
	return points
}

// Rect returns the upright rectangle around the mapped corners of r. The zero
// rectangle, which stands for no position, stays zero.
func (m Transform) Rect(r image.Rectangle) image.Rectangle {
	if r == (image.Rectangle{}) {
		return r
	}
	c := corners(r)
	for i := range c {
		c[i] = m.Point(c[i])
	}
	return Enclosing(c[:])
}

// Angle maps the angle of a line.
func (m Transform) Angle(degrees float64) float64 {
	sin, cos := sincos(degrees)
	return direction(m.XX*cos-m.XY*sin, m.YX*cos-m.YY*sin)
}

// Transformed returns the page mapped by m onto a picture of the given size.
// Indices stay the same, and p is not changed.
func (p *Page) Transformed(m Transform, width, height int) *Page {
	q := *p
	q.Width, q.Height = width, height
	if m == (Transform{XX: 1, YY: 1}) {
		return &q
	}
	q.Blocks, q.Lines, q.Boxes = slices.Clone(p.Blocks), slices.Clone(p.Lines), slices.Clone(p.Boxes)
	q.Pictures = slices.Clone(p.Pictures)
	for i, r := range q.Pictures {
		q.Pictures[i] = m.Rect(r)
	}
	for i := range q.Blocks {
		b := &q.Blocks[i]
		b.Rect, b.Outline = m.Rect(b.Rect), PolygonOf(m.Points(b.Outline.Points()))
	}
	for i := range q.Lines {
		l := &q.Lines[i]
		t := l.Transcription().Transformed(m)
		l.Rect, l.Outline, l.Baseline, l.Angle = t.Rect, t.Outline, t.Baseline, t.Angle
	}
	for i := range q.Boxes {
		q.Boxes[i].Rect = m.Rect(q.Boxes[i].Rect)
	}
	return &q
}

// Turned returns the page turned clockwise by a number of quarter turns, within
// its [Page.Bounds].
func (p *Page) Turned(quarters int) *Page {
	width, height := p.Width, p.Height
	if quarters&1 == 1 {
		width, height = height, width
	}
	return p.Transformed(Turning(quarters, p.Bounds().Size()), width, height)
}

// Scaled returns the page stretched to the given size. A page whose own size is
// unknown only takes the new one.
func (p *Page) Scaled(width, height int) *Page {
	return p.Transformed(Scaling(image.Pt(p.Width, p.Height), image.Pt(width, height)), width, height)
}

// Transformed returns the transcription with its geometry mapped by m.
func (t Transcription) Transformed(m Transform) Transcription {
	if t.Rect != (image.Rectangle{}) {
		t.Angle = m.Angle(t.Angle)
	}
	t.Rect, t.Outline, t.Baseline = m.Rect(t.Rect), m.Points(t.Outline), m.Points(t.Baseline)
	return t
}
