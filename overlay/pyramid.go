package overlay

import (
	"encoding/binary"
	"image"
	"image/draw"
	"runtime"
	"sync"
)

// A level is one copy of a scan, in grey or in opaque RGBA.
type level struct {
	pix           []byte
	width, height int
	stride        int
	depth         int // bytes a pixel: 1 or 4
}

// A pyramid is a scan followed by copies of it, each half the size of the last.
type pyramid []level

func newPyramid(img image.Image) pyramid {
	p := pyramid{newLevel(img)}
	for l := p[0]; min(l.width, l.height) > 32; {
		l = l.halve()
		p = append(p, l)
	}
	return p
}

func newLevel(img image.Image) level {
	size := img.Bounds().Size()
	switch img := img.(type) {
	case *image.Gray:
		return level{img.Pix, size.X, size.Y, img.Stride, 1}
	case *image.RGBA:
		return level{img.Pix, size.X, size.Y, img.Stride, 4}
	}
	flat := image.NewRGBA(image.Rectangle{Max: size})
	op := draw.Src
	if solid, ok := img.(interface{ Opaque() bool }); !ok || !solid.Opaque() {
		draw.Draw(flat, flat.Rect, image.White, image.Point{}, draw.Src)
		op = draw.Over
	}
	draw.Draw(flat, flat.Rect, img, img.Bounds().Min, op)
	return newLevel(flat)
}

func (l level) row(y int) []byte { return l.pix[y*l.stride:][:l.width*l.depth] }

// lanes picks every other byte, which leaves each room to be summed or
// multiplied by up to 256 without touching its neighbour.
const lanes = 0x00ff00ff00ff00ff

// halve averages each square of four pixels. An odd last row or column is dropped.
func (l level) halve() level {
	h := level{width: l.width / 2, height: l.height / 2, stride: l.width / 2 * l.depth, depth: l.depth}
	h.pix = make([]byte, h.stride*h.height)
	for y := range h.height {
		above, below, out := l.row(2*y), l.row(2*y+1), h.row(y)
		if l.depth == 1 {
			for x := range out {
				out[x] = byte((int(above[2*x]) + int(above[2*x+1]) + int(below[2*x]) + int(below[2*x+1]) + 2) / 4)
			}
			continue
		}
		for x := range h.width {
			a, b := binary.LittleEndian.Uint64(above[8*x:]), binary.LittleEndian.Uint64(below[8*x:])
			even, odd := a&lanes+b&lanes, a>>8&lanes+b>>8&lanes
			even, odd = (even+even>>32+0x20002)>>2&lanes, (odd+odd>>32+0x20002)>>2&lanes
			binary.LittleEndian.PutUint32(out[4*x:], uint32(even|odd<<8))
		}
	}
	return h
}

// levelFor is the smallest copy that has at least the given width.
func (p pyramid) levelFor(width float64) level {
	i := 0
	for i+1 < len(p) && float64(p[i+1].width) >= width {
		i++
	}
	return p[i]
}

// A tap says which two neighbouring samples make one pixel: the one at index,
// and weight/256 of the next.
type tap struct{ index, weight uint32 }

// tapAt is the tap for position at, in pixels, on an axis of n samples.
func tapAt(at float64, n int) tap {
	fixed := uint64(min(max(at-0.5, 0), float64(n-1))*256 + 0.5)
	return tap{uint32(fixed >> 8), uint32(fixed & 255)}
}

// draw resamples the scan, which covers the rectangle on of the page, into dst.
// It is bilinear: two rows are mixed eight bytes at a time, then each pixel is
// mixed from two samples of the result.
func (p pyramid) draw(dst *image.RGBA, v Viewport, on image.Rectangle) {
	area := v.ToScreen(on).Intersect(dst.Rect)
	if area.Empty() {
		return
	}
	l := p.levelFor(float64(on.Dx()) * v.Scale)
	perX, perY := float64(l.width)/float64(on.Dx()), float64(l.height)/float64(on.Dy())
	taps := make([]tap, area.Dx())
	for i := range taps {
		taps[i] = tapAt((v.X-float64(on.Min.X)+(float64(area.Min.X+i)+0.5)/v.Scale)*perX, l.width)
	}
	first := taps[0].index
	for i := range taps {
		taps[i].index -= first
	}
	samples := int(taps[len(taps)-1].index) + 2
	from, to := int(first)*l.depth, min(int(first)+samples, l.width)*l.depth
	inBands(area, func(top, bottom int) {
		mixed := make([]byte, samples*l.depth)
		for y := top; y < bottom; y++ {
			t := tapAt((v.Y-float64(on.Min.Y)+(float64(y)+0.5)/v.Scale)*perY, l.height)
			mixRows(mixed, l.row(int(t.index))[from:to], l.row(min(int(t.index)+1, l.height-1))[from:to], uint64(t.weight))
			out := dst.Pix[dst.PixOffset(area.Min.X, y):][:4*len(taps)]
			if l.depth == 1 {
				spreadGrey(out, mixed, taps)
			} else {
				spreadColour(out, mixed, taps)
			}
		}
	})
}

// inBands shares the rows of an area among a few cores, if it is large enough to pay.
func inBands(area image.Rectangle, work func(top, bottom int)) {
	const leastPixels, mostBands = 100_000, 4
	n := min(1+area.Dx()*area.Dy()/leastPixels, mostBands, runtime.GOMAXPROCS(0))
	edge := func(i int) int { return area.Min.Y + i*area.Dy()/n }
	var others sync.WaitGroup
	for i := 1; i < n; i++ {
		others.Go(func() { work(edge(i), edge(i+1)) })
	}
	work(edge(0), edge(1))
	others.Wait()
}

func mixRows(out, a, b []byte, weight uint64) {
	rest, i := 256-weight, 0
	out, b = out[:len(a)], b[:len(a)]
	for ; i+8 <= len(a); i += 8 {
		x, y := binary.LittleEndian.Uint64(a[i:i+8]), binary.LittleEndian.Uint64(b[i:i+8])
		even := (x&lanes*rest + y&lanes*weight) >> 8 & lanes
		odd := (x>>8&lanes*rest + y>>8&lanes*weight) &^ lanes
		binary.LittleEndian.PutUint64(out[i:i+8], even|odd)
	}
	for ; i < len(a); i++ {
		out[i] = byte((uint64(a[i])*rest + uint64(b[i])*weight) >> 8)
	}
}

const opaque = 0xff000000

func spreadGrey(out, row []byte, taps []tap) {
	for i, t := range taps {
		g := (uint32(row[t.index])*(256-t.weight) + uint32(row[t.index+1])*t.weight) >> 8
		binary.LittleEndian.PutUint32(out[4*i:4*i+4], g*0x010101|opaque)
	}
}

func spreadColour(out, row []byte, taps []tap) {
	for i, t := range taps {
		at := 4 * int(t.index)
		pair := binary.LittleEndian.Uint64(row[at : at+8])
		// One multiplication weighs both pixels and sums them in the upper half.
		weights := uint64(256-t.weight)<<32 | uint64(t.weight)
		even := uint32(pair&lanes*weights>>40) & 0x00ff00ff
		odd := uint32(pair>>8&lanes*weights>>32) & 0xff00
		binary.LittleEndian.PutUint32(out[4*i:4*i+4], even|odd|opaque)
	}
}
