package overlay

import (
	"encoding/binary"
	"image"
	"image/color"
	"math"
)

// A pen paints on a frame. Everything is clipped to the frame first, so the
// cost of a shape is bounded however large it is.
type pen struct {
	*image.RGBA
	width int // of the finest line, in pixels
}

func (p pen) span(x0, x1, y int) []byte {
	return p.Pix[p.PixOffset(x0, y):][:4*(x1-x0)]
}

func (p pen) fill(r image.Rectangle, c color.RGBA) {
	r = r.Intersect(p.Rect)
	if r.Empty() {
		return
	}
	value := uint32(c.R) | uint32(c.G)<<8 | uint32(c.B)<<16 | opaque
	first := p.span(r.Min.X, r.Max.X, r.Min.Y)
	for i := 0; i < len(first); i += 4 {
		binary.LittleEndian.PutUint32(first[i:i+4], value)
	}
	for y := r.Min.Y + 1; y < r.Max.Y; y++ {
		copy(p.span(r.Min.X, r.Max.X, y), first)
	}
}

// tint multiplies by c: white becomes c, and black stays black.
func (p pen) tint(r image.Rectangle, c color.RGBA) {
	r = r.Intersect(p.Rect)
	if r.Empty() {
		return
	}
	red, green, blue := uint64(c.R)+1, uint64(c.G)+1, uint64(c.B)+1
	const two = 0x000000ff000000ff // one channel of two pixels
	scale := func(v uint64) uint64 {
		return v&two*red>>8&two | v>>8&two*green&(two<<8) | v>>16&two*blue<<8&(two<<16) | two<<24
	}
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row := p.span(r.Min.X, r.Max.X, y)
		for ; len(row) >= 8; row = row[8:] {
			binary.LittleEndian.PutUint64(row, scale(binary.LittleEndian.Uint64(row)))
		}
		if len(row) >= 4 {
			binary.LittleEndian.PutUint32(row, uint32(scale(uint64(binary.LittleEndian.Uint32(row)))))
		}
	}
}

// around lists the parts of outer that lie above, below, left and right of inner.
func around(outer, inner image.Rectangle) [4]image.Rectangle {
	return [4]image.Rectangle{
		{outer.Min, image.Pt(outer.Max.X, inner.Min.Y)},
		{image.Pt(outer.Min.X, inner.Max.Y), outer.Max},
		{image.Pt(outer.Min.X, inner.Min.Y), image.Pt(inner.Min.X, inner.Max.Y)},
		{image.Pt(inner.Max.X, inner.Min.Y), image.Pt(outer.Max.X, inner.Max.Y)},
	}
}

// outline draws just outside r, where it hides none of the print inside.
func (p pen) outline(r image.Rectangle, weight int, c color.RGBA) {
	for _, side := range around(r.Inset(-weight*p.width), r) {
		p.fill(side, c)
	}
}

// hatch rules r with diagonals, which keep their place as the page moves.
func (p pen) hatch(r image.Rectangle, c color.RGBA) {
	pitch, visible := 8*p.width, r.Intersect(p.Rect)
	for y := visible.Min.Y; y < visible.Max.Y; y++ {
		phase := (visible.Min.X - r.Min.X + y - r.Min.Y) % pitch
		for x := visible.Min.X - phase; x < visible.Max.X; x += pitch {
			for i := max(x, visible.Min.X); i < min(x+p.width, visible.Max.X); i++ {
				px := p.span(i, i+1, y)
				px[0], px[1], px[2] = min(px[0], c.R), min(px[1], c.G), min(px[2], c.B)
			}
		}
	}
}

// divider draws a dashed line that runs more or less down the frame.
func (p pen) divider(top, bottom image.Point, c color.RGBA) {
	if top.Y > bottom.Y {
		top, bottom = bottom, top
	}
	slope := float64(bottom.X-top.X) / float64(max(bottom.Y-top.Y, 1))
	for y := max(top.Y, p.Rect.Min.Y); y < min(bottom.Y, p.Rect.Max.Y); y++ {
		if (y-top.Y)/(4*p.width)%3 != 2 {
			x := top.X + int(math.Round(slope*float64(y-top.Y)))
			p.fill(image.Rect(x-p.width, y, x+p.width, y+1), c)
		}
	}
}
