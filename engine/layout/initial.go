package layout

import (
	"image"
	"slices"
)

// splitInitials makes a band of each initial, and cuts back the lines that ran
// into it. An initial is a patch of ink, about as wide as tall, at which two or
// more lines begin.
func (p *pageInk) splitInitials(bands []*band) []*band {
	for _, c := range p.scan.Components() {
		w, h := float64(c.Rect.Dx())/p.xHeight, float64(c.Rect.Dy())/p.xHeight
		if h < 2.8 || h > 25 || w < 1.5 || w > 1.6*h || h > 2.5*w || !p.startsLines(c.Rect, bands) {
			continue
		}
		var rest []*band
		for _, b := range bands {
			switch {
			case !crosses(b, c.Rect) || b.x0 >= c.Rect.Max.X:
				rest = append(rest, b)
			case b.x1 > c.Rect.Max.X:
				rest = append(rest, p.join(p.judge(p.bandsWithin(b.ridge, c.Rect.Max.X, b.x1)...))...)
			}
		}
		bands = append(rest, initialBand(c.Rect))
	}
	return bands
}

// crosses reports whether the middle of a band passes through r, or would if it went on to the left.
func crosses(b *band, r image.Rectangle) bool {
	y := int(b.centre(r.Max.X))
	return y >= r.Min.Y && y < r.Max.Y && b.x1 > r.Min.X
}

// startsLines reports whether r stands at the start of two or more lines of
// smaller type, with more ink between them than letters that touch would have.
func (p *pageInk) startsLines(r image.Rectangle, bands []*band) bool {
	reach := int(2 * p.xHeight)
	var beside []*band
	for _, b := range bands {
		if !crosses(b, r) || b.x0 > r.Max.X+reach {
			continue
		}
		if b.initial && b.x0 < r.Max.X || b.x0 < r.Min.X-reach/2 {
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
	return cover(r.Min.X, r.Max.X) > 0.1+1.5*cover(r.Max.X, r.Max.X+4*reach)
}

func initialBand(r image.Rectangle) *band {
	y := float64(r.Min.Y + r.Dy()/2)
	return &band{
		middle: curve{x0: float64(r.Min.X), step: float64(r.Dx()), knots: []float64{y, y}},
		x0:     r.Min.X, x1: r.Max.X, top: -r.Dy() / 2, bottom: r.Dy() - r.Dy()/2,
		initial: true, chance: 0.5,
	}
}
