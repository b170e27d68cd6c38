package page

import (
	"image"
	"math"
)

// A LineFrame is the page turned about its origin so that one line is level and
// the right way up: x runs along the line and y from its top to its foot. Lengths
// stay the same, and positions may be negative. Lines of one angle share a
// frame, and the frame of a level line, like the zero LineFrame, is the page.
type LineFrame struct {
	Angle float64 // as [Line.Angle]
}

// Frame returns the line's own frame.
func (l *Line) Frame() LineFrame { return LineFrame{l.Angle} }

// Frame returns the transcribed line's own frame.
func (t Transcription) Frame() LineFrame { return LineFrame{t.Angle} }

// Quarters is the angle to the nearest quarter turn, from 0 to 3. Turning the
// page clockwise that many times sets the line upright.
func (f LineFrame) Quarters() int { return int(math.Round(f.Angle/90)) & 3 }

// Sideways reports whether the line runs up or down the page.
func (f LineFrame) Sideways() bool { return f.Quarters()&1 == 1 }

// Square returns the frame without its skew. It maps rectangles exactly, and
// leaves those of upright lines as they are.
func (f LineFrame) Square() LineFrame { return LineFrame{NormalAngle(90 * float64(f.Quarters()))} }

// FromPage maps the page into the frame.
func (f LineFrame) FromPage() Transform {
	sin, cos := sincos(f.Angle)
	return Transform{XX: cos, XY: -sin, YX: sin, YY: cos}
}

// ToPage maps the frame back onto the page.
func (f LineFrame) ToPage() Transform { return LineFrame{-f.Angle}.FromPage() }

// Tight returns the place in the frame of print whose upright box on the page
// is r. Where FromPage().Rect encloses that box, Tight takes away the room that
// the skew added to it, by solving for w and h in
//
//	r.Dx() = w |cos| + h |sin|
//	r.Dy() = w |sin| + h |cos|
//
// If that has no sound solution, as near 45 degrees, it encloses the box too.
func (f LineFrame) Tight(r image.Rectangle) image.Rectangle {
	const leastDeterminant = 0.2 // reached at 39 degrees, where one pixel's error in r becomes five
	m := f.FromPage()
	sin, cos := math.Abs(m.YX), math.Abs(m.XX)
	det := cos*cos - sin*sin
	if sin == 0 || cos == 0 || math.Abs(det) < leastDeterminant {
		return m.Rect(r)
	}
	dx, dy := float64(r.Dx()), float64(r.Dy())
	w, h := (dx*cos-dy*sin)/det, (dy*cos-dx*sin)/det
	if w < 1 || h < 1 {
		return m.Rect(r)
	}
	x, y := m.Apply(centre(r))
	return image.Rectangle{Min: nearest(x-w/2, y-h/2), Max: nearest(x+w/2, y+h/2)}
}

// NormalAngle returns the same direction as an angle above -180 and up to 180
// degrees. What is not a finite number becomes 0.
func NormalAngle(degrees float64) float64 {
	switch a := math.Remainder(degrees, 360); {
	case math.IsNaN(a) || a == 0:
		return 0
	case a == -180:
		return 180
	default:
		return a
	}
}

// AngleOf is the angle of a baseline from its first point to its last, and 0
// if it has fewer than two.
func AngleOf(baseline []image.Point) float64 {
	if len(baseline) < 2 {
		return 0
	}
	d := baseline[len(baseline)-1].Sub(baseline[0])
	return direction(float64(d.X), float64(d.Y))
}

// direction is the angle of a step on the page, where y grows downwards.
func direction(dx, dy float64) float64 { return NormalAngle(math.Atan2(-dy, dx) / math.Pi * 180) }

// sincos is exact for quarter turns.
func sincos(degrees float64) (sin, cos float64) {
	if degrees == 0 {
		return 0, 1
	}
	switch NormalAngle(degrees) {
	case 0:
		return 0, 1
	case 90:
		return 1, 0
	case 180:
		return 0, -1
	case -90:
		return -1, 0
	}
	return math.Sincos(degrees * math.Pi / 180)
}
