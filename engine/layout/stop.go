package layout

import (
	"image"
	"slices"
)

const (
	leastStop  = 0.11 // the side of the smallest full stop
	mostStops  = 3    // marks after the last letter, as in .,”
	widestStop = 0.9  // a hyphen's length
	clearAfter = 0.8  // the paper that must follow them, or they are part of a cloud of specks
)

// takeStops lengthens a band over the stops and hyphen at its end. In light type they are so
// small that they were set aside as specks.
func (p *pageInk) takeStops(b *band) {
	if b.initial {
		return
	}
	size, end := b.height(), b.x1
	for range mostStops {
		stop, found := p.stopAfter(b, end)
		if !found {
			break
		}
		end = stop.Max.X
	}
	top, bottom := b.rows(end)
	after := image.Rect(end, top, end+int(clearAfter*size), bottom)
	if float64(p.scan.Ink(after)) < leastStop*leastStop*size*size {
		b.x1 = end
	}
}

// stopAfter returns the first small mark that ends beyond x, within reach and at the height of the band.
func (p *pageInk) stopAfter(b *band, x int) (stop image.Rectangle, found bool) {
	size := b.height()
	top, bottom := b.rows(x)
	var marks []image.Rectangle
	p.eachRun(image.Rect(x, top, x+int(stopReach*size), bottom+pixels(0.1*size)), func(_, _, _ int, component int32) {
		c := &p.scan.Components()[component]
		if float64(c.Area) >= leastStop*leastStop*size*size && float64(max(c.Rect.Dx(), c.Rect.Dy())) <= widestStop*size {
			marks = append(marks, c.Rect)
		}
	})
	if len(marks) == 0 {
		return stop, false
	}
	return slices.MinFunc(marks, func(a, b image.Rectangle) int { return a.Min.X - b.Min.X }), true
}
