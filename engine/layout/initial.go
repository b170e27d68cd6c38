package layout

import (
	"image"
	"slices"
)

// findInitials returns the places of the large initials. An initial is a patch of ink, about as wide as
// tall, at which two or more lines begin. It bends and breaks the ridges near it, so they are traced again without it.
func (p *pageInk) findInitials(bands []*band) (initials []image.Rectangle) {
	for _, c := range p.scan.Components() {
		w, h := float64(c.Rect.Dx())/p.xHeight, float64(c.Rect.Dy())/p.xHeight
		if h < 2.8 || h > 25 || w < 0.9 || w > 1.8*h || h > 4*w || slices.ContainsFunc(initials, c.Rect.Overlaps) {
			continue
		}
		if p.startsLines(c.Rect, bands) {
			initials = append(initials, c.Rect)
		}
	}
	return initials
}

// crosses reports whether the middle of a band passes through r, or would if it went on to the left.
func crosses(b *band, r image.Rectangle) bool {
	y := int(b.centre(r.Max.X))
	return y >= r.Min.Y && y < r.Max.Y && b.x1 > r.Min.X
}

// startsLines reports whether r stands at the start of two or more lines of
// smaller type, and is not just letters of theirs that touch.
func (p *pageInk) startsLines(r image.Rectangle, bands []*band) bool {
	reach := int(2 * p.xHeight)
	var beside []*band
	for _, b := range bands {
		if !crosses(b, r) || b.x0 > r.Max.X+reach {
			continue
		}
		if b.x0 < r.Min.X-reach/2 {
			return false
		}
		if b.x1 > r.Max.X+2*reach && 2*b.height() < float64(r.Dy()) {
			beside = append(beside, b)
		}
	}
	if len(beside) < 2 {
		return false
	}
	slices.SortFunc(beside, func(a, b *band) int { return int(a.centre(r.Max.X) - b.centre(r.Max.X)) })
	_, top := beside[0].rows(r.Max.X)
	bottom, _ := beside[1].rows(r.Max.X)
	cover := func(x0, x1 int) float64 {
		between := image.Rect(x0, top, x1, bottom)
		return float64(p.scan.Ink(between)) / float64(max(between.Dx()*between.Dy(), 1))
	}
	stout := float64(r.Dx()) >= 1.5*p.xHeight && 2*r.Dy() <= 5*r.Dx()
	return stout && cover(r.Min.X, r.Max.X) > 0.1+1.5*cover(r.Max.X, r.Max.X+4*reach) || p.standsClear(r, beside[0], beside[1])
}

// standsClear reports whether r reaches from the tops of one line's letters to the baseline of the
// next, while no other patch of ink joins the two.
func (p *pageInk) standsClear(r image.Rectangle, first, second *band) bool {
	top, between := first.rows(r.Max.X)
	next, foot := second.rows(r.Max.X)
	clear := r.Min.Y < top && float64(foot-r.Max.Y) < 0.3*second.height() && between < next
	gap := image.Rect(r.Max.X, (between+next)/2, min(first.x1, second.x1), (between+next)/2+1)
	p.eachRun(gap.Intersect(p.scan.Bounds()), func(_, _, _ int, component int32) {
		clear = clear && 3*p.scan.Components()[component].Rect.Dy() < 2*(foot-top)
	})
	return clear
}

func initialBand(r image.Rectangle) *band {
	b := levelBand(r)
	b.initial = true
	return b
}

// levelBand is a band that fills r, of which only reading can tell whether it is print.
func levelBand(r image.Rectangle) *band {
	y := float64(r.Min.Y + r.Dy()/2)
	return &band{
		middle: curve{x0: float64(r.Min.X), step: float64(r.Dx()), knots: []float64{y, y}},
		x0:     r.Min.X, x1: r.Max.X, top: -r.Dy() / 2, bottom: r.Dy() - r.Dy()/2,
		chance: 0.5,
	}
}
