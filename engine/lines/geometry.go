package lines

import (
	"image"
	"math"
	"slices"
	"unicode/utf8"

	"catchword/engine/page"
	"catchword/internal/stats"
)

// usual is what a page's ordinary line is like. Each figure is a median in which
// lines count by their characters, so that scraps hardly count.
type usual struct {
	chars, height, width float64
	pitch                float64 // the width of a character
	wordHeight           float64
}

func usualOf(p *page.Page) usual {
	samples := make([]stats.Weighted[float64], len(p.Lines))
	lengths := make([]float64, len(p.Lines))
	for i := range p.Lines {
		lengths[i] = float64(utf8.RuneCountInString(p.Lines[i].Text))
	}
	median := func(of func(l *page.Line, chars float64) float64) float64 {
		for i := range samples {
			samples[i] = stats.Weighted[float64]{Value: of(&p.Lines[i], lengths[i]), Weight: lengths[i]}
		}
		return stats.WeightedMedian(samples, 0)
	}
	return usual{
		chars:      median(func(_ *page.Line, chars float64) float64 { return chars }),
		height:     median(func(l *page.Line, _ float64) float64 { return height(l.Rect) }),
		width:      median(func(l *page.Line, _ float64) float64 { return width(l.Rect) }),
		pitch:      median(func(l *page.Line, chars float64) float64 { return width(l.Rect) / chars }),
		wordHeight: median(func(l *page.Line, _ float64) float64 { return wordHeight(p, l) }),
	}
}

// width and height are never 0, and work in floats so that no box overflows.
func width(r image.Rectangle) float64  { return max(1, float64(r.Max.X)-float64(r.Min.X)) }
func height(r image.Rectangle) float64 { return max(1, float64(r.Max.Y)-float64(r.Min.Y)) }

// wordHeight is the mean height of the line's boxes, weighted by their widths.
// Unlike the line's own, it does not grow with a slant.
func wordHeight(p *page.Page, l *page.Line) float64 {
	var area, widths float64
	for _, b := range p.Boxes[l.First:l.End] {
		area, widths = area+width(b.Rect)*height(b.Rect), widths+width(b.Rect)
	}
	return area / widths
}

// gapBefore is the space between box b and the one before it, in either direction of writing.
func gapBefore(p *page.Page, b int) float64 {
	r, before := p.Boxes[b].Rect, p.Boxes[b-1].Rect
	return max(float64(r.Min.X)-float64(before.Max.X), float64(before.Min.X)-float64(r.Max.X))
}

// crowding is the greatest share of line i that the line before or after it covers.
func crowding(p *page.Page, i int) float64 {
	r, most := p.Lines[i].Rect, 0.0
	for _, k := range [...]int{i - 1, i + 1} {
		if k >= 0 && k < len(p.Lines) && alike(&p.Lines[i], &p.Lines[k]) {
			most = max(most, page.Area(r.Intersect(p.Lines[k].Rect))/(width(r)*height(r)))
		}
	}
	return most
}

// reach is how far line i sticks out beyond most lines near it, to the left and to the right.
func reach(p *page.Page, i int) (left, right float64) {
	lefts, rights := make([]int, 0, 7), make([]int, 0, 7)
	r := p.Lines[i].Rect
	for k := max(0, i-3); k < min(len(p.Lines), i+4); k++ {
		if l := &p.Lines[k]; alike(l, &p.Lines[i]) {
			lefts, rights = append(lefts, l.Rect.Min.X), append(rights, l.Rect.Max.X)
		}
	}
	slices.Sort(lefts)
	slices.Sort(rights)
	return float64(lefts[(len(lefts)-1)/2]) - float64(r.Min.X), float64(r.Max.X) - float64(rights[len(rights)/2])
}

func (m *measurer) geometry(line *measured, i int) {
	p, u, x := m.Page, &m.usual, &line.x
	l := &p.Lines[i]
	if l.Rect.Empty() {
		return
	}
	line.evidence |= positions
	n := float64(len(m.chars))
	left, right := reach(p, i)
	x[fHeight], x[fWidth] = logRatio(height(l.Rect), u.height), logRatio(width(l.Rect), u.width)
	x[fPitch], x[fCrowding] = logRatio(width(l.Rect), n*u.pitch), float32(crowding(p, i))
	x[fLeftOut], x[fRightOut] = float32(math.Asinh(left/u.pitch)), float32(math.Asinh(right/u.pitch))

	var widest, gaps, tallest, tall, tiny, wide, narrow, overlaps, wander float64
	pitch := (u.pitch + width(l.Rect)/n) / 2
	for k, box := range m.boxes {
		r, chars := p.Boxes[l.First+k].Rect, float64(box.chars)
		if r == (image.Rectangle{}) { // words in a placed line need not be placed
			line.evidence &^= words
			return
		}
		h, room := height(r)/u.wordHeight, width(r)/pitch
		tallest, tall, tiny = max(tallest, h), tall+chars*max(0, h-1.3), tiny+float64(flag(h < 0.4))
		wide, narrow = wide+max(0, room-1.2*chars-0.5), narrow+max(0, 0.8*chars-room)
		if k > 0 {
			before := p.Boxes[l.First+k-1].Rect
			gap := gapBefore(p, l.First+k) / pitch
			widest, gaps, overlaps = max(widest, gap), gaps+max(0, gap-2), overlaps+max(0, -gap)
			wander += math.Abs(float64(r.Max.Y)-float64(before.Max.Y)) / u.wordHeight
		}
	}
	share := func(v float64) float32 { return float32(math.Sqrt(min(v/n, 4))) }
	x[fWidestGap], x[fGaps], x[fTallest] = float32(math.Log1p(widest)), share(gaps), float32(math.Log(tallest))
	x[fTall], x[fTiny], x[fTooWide], x[fTooNarrow] = share(tall), share(tiny), share(wide), share(narrow)
	x[fOverlaps], x[fWander] = share(overlaps), share(wander)
}
