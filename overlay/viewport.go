package overlay

import (
	"image"
	"math"
)

// A Viewport is a window onto a page.
type Viewport struct {
	Size  image.Point // in screen pixels
	Scale float64     // screen pixels for each unit of the page
	X, Y  float64     // the place on the page that lies at the top left corner
}

// Fit returns the viewport of the given size that shows r as large as a margin
// of that many screen pixels allows, in its middle.
func Fit(r image.Rectangle, size image.Point, margin int) Viewport {
	v := Viewport{Size: size, Scale: min(
		float64(max(size.X-2*margin, 1))/float64(max(r.Dx(), 1)),
		float64(max(size.Y-2*margin, 1))/float64(max(r.Dy(), 1)))}
	return v.Centre(r)
}

// Centre moves the middle of r to the middle of the viewport.
func (v Viewport) Centre(r image.Rectangle) Viewport {
	v.X = (float64(r.Min.X+r.Max.X) - float64(v.Size.X)/v.Scale) / 2
	v.Y = (float64(r.Min.Y+r.Max.Y) - float64(v.Size.Y)/v.Scale) / 2
	return v
}

// Zoom changes the scale so that what lies at screen position x, y stays there.
func (v Viewport) Zoom(scale, x, y float64) Viewport {
	v.X += x/v.Scale - x/scale
	v.Y += y/v.Scale - y/scale
	v.Scale = scale
	return v
}

// Pan moves the page by dx, dy screen pixels.
func (v Viewport) Pan(dx, dy float64) Viewport {
	v.X -= dx / v.Scale
	v.Y -= dy / v.Scale
	return v
}

// Keep stops the page r from leaving the viewport: along an axis on which it
// fits it is centred, and on another its edge comes in by at most margin
// screen pixels.
func (v Viewport) Keep(r image.Rectangle, margin int) Viewport {
	axis := func(at float64, size, from, to int) float64 {
		first := float64(from) - float64(margin)/v.Scale
		last := float64(to) + float64(margin-size)/v.Scale
		if last < first {
			return (first + last) / 2
		}
		return min(max(at, first), last)
	}
	v.X = axis(v.X, v.Size.X, r.Min.X, r.Max.X)
	v.Y = axis(v.Y, v.Size.Y, r.Min.Y, r.Max.Y)
	return v
}

// Reveal leaves the viewport as it is if all of r is in view, and otherwise
// centres r along the axes on which it is not.
func (v Viewport) Reveal(r image.Rectangle) Viewport {
	on, centred := v.ToScreen(r), v.Centre(r)
	if on.Min.X < 0 || on.Max.X > v.Size.X {
		v.X = centred.X
	}
	if on.Min.Y < 0 || on.Max.Y > v.Size.Y {
		v.Y = centred.Y
	}
	return v
}

// ToPage is the place on the page that lies at a screen position.
func (v Viewport) ToPage(x, y float64) image.Point {
	return image.Pt(int(math.Floor(v.X+x/v.Scale)), int(math.Floor(v.Y+y/v.Scale)))
}

// ToScreen is where a rectangle of the page is drawn: at least one pixel each way.
func (v Viewport) ToScreen(r image.Rectangle) image.Rectangle {
	s := image.Rectangle{Min: v.point(r.Min), Max: v.point(r.Max)}
	s.Max.X, s.Max.Y = max(s.Max.X, s.Min.X+1), max(s.Max.Y, s.Min.Y+1)
	return s
}

func (v Viewport) point(p image.Point) image.Point {
	return image.Pt(pixel((float64(p.X)-v.X)*v.Scale), pixel((float64(p.Y)-v.Y)*v.Scale))
}

// pixel rounds, and keeps wild coordinates far from overflow.
func pixel(f float64) int {
	const far = 1 << 28
	switch {
	case f > far:
		return far
	case f > -far:
		return int(f+far+0.5) - far
	default:
		return -far
	}
}
