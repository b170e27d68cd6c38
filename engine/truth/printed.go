package truth

import (
	"cmp"
	"image"
	"iter"
	"math"
	"slices"
	"sort"

	"catchword/engine/page"
)

// printedLines answers what transcribed lines a box lies on.
type printedLines struct {
	ts     []page.Transcription
	height []float64 // area over width, which a slant or a long descender hardly changes
	order  []int     // the lines that have an area, by their tops
	lowest []int     // the lowest bottom among order[:i+1]

	clipped, spare []point
}

type point [2]float64

func newPrintedLines(ts []page.Transcription) *printedLines {
	pl := &printedLines{ts: ts, height: make([]float64, len(ts))}
	for i, t := range ts {
		if !t.Rect.Empty() {
			pl.order = append(pl.order, i)
			pl.height[i] = pl.shared(i, t.Rect) / float64(t.Rect.Dx())
		}
	}
	slices.SortStableFunc(pl.order, func(a, b int) int { return cmp.Compare(ts[a].Rect.Min.Y, ts[b].Rect.Min.Y) })
	bottom := math.MinInt
	for _, i := range pl.order {
		bottom = max(bottom, ts[i].Rect.Max.Y)
		pl.lowest = append(pl.lowest, bottom)
	}
	return pl
}

// meeting yields the lines whose rectangles meet r. It stops at a number that
// only a heap of lines in one spot can reach.
func (pl *printedLines) meeting(r image.Rectangle) iter.Seq[int] {
	return func(yield func(int) bool) {
		left := 100
		k := sort.Search(len(pl.order), func(k int) bool { return pl.ts[pl.order[k]].Rect.Min.Y >= r.Max.Y })
		for k--; k >= 0 && pl.lowest[k] > r.Min.Y && left > 0; k-- {
			if i := pl.order[k]; pl.ts[i].Rect.Overlaps(r) {
				left--
				if !yield(i) {
					return
				}
			}
		}
	}
}

// under returns the line that covers most of r, or -1, and the share of r that
// all lines cover.
func (pl *printedLines) under(r image.Rectangle) (line int, share float64) {
	r.Max = image.Pt(max(r.Max.X, r.Min.X+1), max(r.Max.Y, r.Min.Y+1))
	line, most := -1, 0.0
	for i := range pl.meeting(r) {
		s := min(1, pl.shared(i, r)/page.Area(r))
		share += s
		if s > most {
			line, most = i, s
		}
	}
	if line < 0 {
		return -1, 0
	}
	return line, min(1, share)
}

// shared is the area of line i within r.
func (pl *printedLines) shared(i int, r image.Rectangle) float64 {
	t := &pl.ts[i]
	if len(t.Outline) < 3 {
		return page.Area(t.Rect.Intersect(r))
	}
	pl.clipped = pl.clipped[:0]
	for _, p := range t.Outline {
		pl.clipped = append(pl.clipped, point{float64(p.X - r.Min.X), float64(p.Y - r.Min.Y)})
	}
	size := point{float64(r.Dx()), float64(r.Dy())}
	for axis := range 2 {
		pl.clip(axis, 0, 1)
		pl.clip(axis, size[axis], -1)
	}
	var twice float64
	for k, a := range pl.clipped {
		b := pl.clipped[(k+1)%len(pl.clipped)]
		twice += a[0]*b[1] - a[1]*b[0]
	}
	return math.Abs(twice) / 2
}

// clip keeps the part of the polygon on one side of a line (Sutherland and Hodgman).
func (pl *printedLines) clip(axis int, at, side float64) {
	kept := pl.spare[:0]
	for k, a := range pl.clipped {
		b := pl.clipped[(k+1)%len(pl.clipped)]
		inA, inB := (a[axis]-at)*side >= 0, (b[axis]-at)*side >= 0
		if inA {
			kept = append(kept, a)
		}
		if inA != inB {
			var p point
			p[axis] = at
			p[1-axis] = a[1-axis] + (b[1-axis]-a[1-axis])*(at-a[axis])/(b[axis]-a[axis])
			kept = append(kept, p)
		}
	}
	pl.clipped, pl.spare = kept, pl.clipped
}
