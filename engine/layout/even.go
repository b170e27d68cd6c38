package layout

import (
	"image"
	"math"
	"slices"

	"catchword/internal/stats"
)

// The lines of a block are alike, so the others can mend one that was found badly.

// evenHeights gives the usual height of a block to those of its bands that are much thinner. In
// broken print a band may follow only the tops or the feet of the letters, which would cut them.
func (g *group) evenHeights() {
	const fewestLines, thinnest = 4, 0.8
	if len(g.bands) < fewestLines {
		return
	}
	var heights []stats.Weighted[float64]
	for _, b := range g.bands {
		heights = append(heights, stats.Weighted[float64]{Value: b.height(), Weight: float64(b.x1 - b.x0)})
	}
	usual := stats.WeightedMedian(heights, 0)
	for _, b := range g.bands {
		if b.height() < thinnest*usual {
			more := int(usual - b.height())
			b.top, b.bottom = b.top-more/2, b.bottom+more-more/2
		}
	}
}

// squareEdges lengthens the bands of a block that stop just short of its straight edge, where there is
// ink between. A capital or a last letter that is broken or faint is often taken for a speck.
func (p *pageInk) squareEdges(g *group, all []*band) {
	const furthest, leastCover = 4, 0.04
	for i, b := range g.bands {
		around := g.bands[max(i-5, 0):min(i+6, len(g.bands))]
		inked := func(x0, x1 int) bool {
			top, bottom := b.rows((x0 + x1) / 2)
			between := image.Rect(x0, top, x1, bottom)
			taken := slices.ContainsFunc(all, func(other *band) bool {
				return other != b && other.x0 < x1 && other.x1 > x0 && (crosses(b, other.bounds()) && other.initial || sameRow(b, other, x0))
			})
			return x1 > x0 && float64(x1-x0) < furthest*b.height() && !taken &&
				float64(p.scan.Ink(between)) > leastCover*float64(between.Dx()*between.Dy())
		}
		if left, ok := flushEdge(around, func(b *band) int { return b.x0 }); ok && inked(left, b.x0) {
			b.x0 = left
		}
		if right, ok := flushEdge(around, func(b *band) int { return b.x1 }); ok && inked(b.x1, right) {
			b.x1 = right
		}
	}
}

func sameRow(a, b *band, x int) bool { return math.Abs(a.centre(x)-b.centre(x)) < a.height() }

// flushEdge returns where most of some bands end on one side, if most do.
func flushEdge(bands []*band, side func(*band) int) (edge int, ok bool) {
	const fewest, within = 4, 0.6
	var ends []int
	for _, b := range bands {
		ends = append(ends, side(b))
	}
	edge = stats.Median(ends)
	flush := 0
	for _, b := range bands {
		if math.Abs(float64(side(b)-edge)) < within*b.height() {
			flush++
		}
	}
	return edge, flush >= fewest && 2*flush > len(bands)
}
