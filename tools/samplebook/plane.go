package main

import (
	"image"
	"math"

	"golang.org/x/image/vector"
)

// Every page has this size in pixels.
const width, height = 1200, 1760

type point struct{ x, y float64 }

// A plane holds one quantity, such as ink, at each pixel of a page.
type plane []float32

func newPlane() plane { return make(plane, width*height) }

// at interpolates between pixels, and is 0 outside the page.
func (p plane) at(x, y float64) float64 {
	if x < 0 || y < 0 || x >= width-1 || y >= height-1 {
		return 0
	}
	i, fx, fy := int(y)*width+int(x), x-math.Floor(x), y-math.Floor(y)
	return mix(mix(float64(p[i]), float64(p[i+1]), fx), mix(float64(p[i+width]), float64(p[i+width+1]), fx), fy)
}

// paint replaces each value between two corners by a function of it.
func (p plane) paint(from, to point, f func(x, y, old float64) float64) {
	for y := max(0, int(from.y)); y < min(height, int(to.y)+1); y++ {
		for x := max(0, int(from.x)); x < min(width, int(to.x)+1); x++ {
			p[y*width+x] = float32(f(float64(x), float64(y), float64(p[y*width+x])))
		}
	}
}

// blurred is a copy after n passes of a 3 by 3 binomial filter.
func (p plane) blurred(n int) plane {
	a, b := append(plane(nil), p...), newPlane()
	for range n {
		for _, step := range []int{1, width} {
			for i := width; i < len(a)-width; i++ {
				b[i] = (a[i-step] + 2*a[i] + a[i+step]) / 4
			}
			a, b = b, a
		}
	}
	return a
}

// fill paints the inside of closed outlines with a pattern.
func (p plane) fill(pattern func(x, y float64) float64, outlines ...[]point) {
	var box image.Rectangle
	for _, outline := range outlines {
		for _, q := range outline {
			box = box.Union(image.Rect(int(q.x)-1, int(q.y)-1, int(q.x)+2, int(q.y)+2))
		}
	}
	if box.Empty() {
		return
	}
	corner := point{float64(box.Min.X), float64(box.Min.Y)}
	r := vector.NewRasterizer(box.Dx(), box.Dy())
	for _, outline := range outlines {
		r.MoveTo(float32(outline[0].x-corner.x), float32(outline[0].y-corner.y))
		for _, q := range outline[1:] {
			r.LineTo(float32(q.x-corner.x), float32(q.y-corner.y))
		}
		r.ClosePath()
	}
	cover := image.NewAlpha(box)
	r.Draw(cover, box, image.Opaque, image.Point{})
	p.paint(corner, point{float64(box.Max.X), float64(box.Max.Y)}, func(x, y, old float64) float64 {
		if a := cover.AlphaAt(int(x), int(y)).A; a > 0 {
			return mix(old, pattern(x, y), float64(a)/255)
		}
		return old
	})
}

func solid(v float64) func(x, y float64) float64 { return func(_, _ float64) float64 { return v } }

// stroke draws a line that swells and thins a little, as one cut by hand does.
func (p plane) stroke(thickness float64, path ...point) {
	for i := 1; i < len(path); i++ {
		a, b := path[i-1], path[i]
		steps := math.Ceil(2*math.Hypot(b.x-a.x, b.y-a.y)) + 1
		for s := 0.0; s <= steps; s++ {
			c := point{mix(a.x, b.x, s/steps), mix(a.y, b.y, s/steps)}
			r := thickness / 2 * (1 + 0.3*noise(c.x/19, c.y/19, 1))
			p.paint(point{c.x - r - 1, c.y - r - 1}, point{c.x + r + 1, c.y + r + 1}, func(x, y, old float64) float64 {
				return max(old, clamp(r+0.5-math.Hypot(x-c.x, y-c.y)))
			})
		}
	}
}

// curve samples f from 0 to 1.
func curve(n int, f func(t float64) point) []point {
	path := make([]point, n+1)
	for i := range path {
		path[i] = f(float64(i) / float64(n))
	}
	return path
}

func rectangle(x0, y0, x1, y1 float64) []point {
	return []point{{x0, y0}, {x1, y0}, {x1, y1}, {x0, y1}, {x0, y0}}
}

func mix(a, b, t float64) float64 { return a + (b-a)*t }

func clamp(v float64) float64 { return max(0, min(1, v)) }

// ramp rises smoothly from 0 at lo to 1 at hi, which may be the lesser.
func ramp(lo, hi, v float64) float64 {
	t := clamp((v - lo) / (hi - lo))
	return t * t * (3 - 2*t)
}

// noise wanders between -1 and 1, changing over a distance of about 1.
func noise(x, y float64, seed int) float64 {
	corner := func(i, j int) float64 {
		h := uint32(i)*0x9e3779b1 ^ uint32(j)*0x85ebca77 ^ uint32(seed)*0xc2b2ae3d
		h = (h ^ h>>15) * 0x2c1b3c6d
		h = (h ^ h>>12) * 0x297a2d39
		return float64(h^h>>15)/(1<<31) - 1
	}
	i, j := int(math.Floor(x)), int(math.Floor(y))
	fx, fy := ramp(0, 1, x-float64(i)), ramp(0, 1, y-float64(j))
	return mix(mix(corner(i, j), corner(i+1, j), fx), mix(corner(i, j+1), corner(i+1, j+1), fx), fy)
}

// clouds is noise with finer noise upon it.
func clouds(x, y float64, seed int) float64 {
	return 0.6*noise(x, y, seed) + 0.27*noise(1.9*x+1.3*y, 1.9*y-1.3*x, seed+1) + 0.13*noise(5.3*x, 5.3*y, seed+2)
}
