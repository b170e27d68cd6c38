// Package turn tells from the boxes of a page's connected components whether
// its print is upright, or turned by a quarter, a half or three quarters.
//
// Letters stand closer together along a line than lines do, so they link into
// long chains along one axis only. Which way up the chains are shows in their
// outliers: in Latin script several times as many letters rise above the small
// letters as hang below them. That is not so in Greek, Cyrillic or capitals,
// where a caller who needs certainty must try reading the chains.
//
// The thresholds are round figures from the proportions of type. TestCorpusPages
// in engine/raster measures the result.
package turn

import (
	"cmp"
	"image"
	"math"
	"slices"

	"catchword/internal/stats"
)

const (
	smallestLetter = 5    // pixels; anything less is dirt
	shortestChain  = 3    // in its own letters' height: a word
	fewestLetters  = 4    // in a chain
	widestGap      = 0.9  // between two letters of a chain, in the height of the smaller
	clearAxis      = 3    // how many times as much chain one axis must have as the other
	fewestChains   = 3    // below which no axis is clear
	outlier        = 0.22 // how far an ascender or descender stands out, in the height of the small letters
	level          = 0.15 // the most by which two letters on one line differ, likewise
	clearSide      = 1.4  // how many times as many outliers one side must have as the other
	clearExcess    = 3    // and by how many standard deviations of an even split
)

// A Finding is what the components show.
type Finding struct {
	// Quarters is how many quarter turns clockwise set the print upright, from 0
	// to 3. It is odd only where the lines clearly run up or down.
	Quarters int
	// Sure is true if the axis is clear, and so is the side with more outliers.
	Sure bool
	// Across and Down are the boxes of the chains along each axis, longest first.
	// The one is nil if the other is clearly the axis of the lines.
	Across, Down []image.Rectangle
}

// Find examines the boxes of a page's components.
func Find(components []image.Rectangle) Finding {
	letters, size := letterSized(components)
	across := link(letters, size)
	down := link(transposed(letters), size)
	f := Finding{Across: boxes(across), Down: transposed(boxes(down))}
	switch {
	case len(across) >= fewestChains && length(across) > clearAxis*length(down):
		above, below := outliers(across)
		f.Down, f.Sure = nil, isClear(above, below)
		if below > above {
			f.Quarters = 2
		}
	case len(down) >= fewestChains && length(down) > clearAxis*length(across):
		left, right := outliers(down)
		f.Across, f.Sure, f.Quarters = nil, isClear(left, right), 1
		if right > left {
			f.Quarters = 3
		}
	}
	return f
}

func isClear(a, b int) bool {
	more, fewer := float64(max(a, b)), float64(min(a, b))
	return more > clearSide*fewer && more-fewer > clearExcess*math.Sqrt(more+fewer)
}

// letterSized returns the components that are about the size of the usual
// letter, and that size. It is the median of their shorter sides, weighted by
// that side, so that neither specks nor a few large blots decide it.
func letterSized(components []image.Rectangle) (letters []image.Rectangle, size int) {
	const heaviest = 40 // pixels; no component weighs more than a large letter
	var sides []stats.Weighted[float64]
	for _, r := range components {
		if side := float64(min(r.Dx(), r.Dy())); side >= smallestLetter {
			sides = append(sides, stats.Weighted[float64]{Value: side, Weight: min(side, heaviest)})
		}
	}
	size = int(stats.WeightedMedian(sides, smallestLetter))
	for _, r := range components {
		longer, shorter := max(r.Dx(), r.Dy()), min(r.Dx(), r.Dy())
		if longer >= max(size*3/4, smallestLetter) && longer <= 20*size && shorter <= 4*size {
			letters = append(letters, r)
		}
	}
	return letters, size
}

func transposed(rects []image.Rectangle) []image.Rectangle {
	out := make([]image.Rectangle, len(rects))
	for i, r := range rects {
		out[i] = image.Rect(r.Min.Y, r.Min.X, r.Max.Y, r.Max.X)
	}
	return out
}

// A chain is letters that follow each other from left to right.
type chain []image.Rectangle

// link joins letters into chains, and returns the long ones. It sweeps from the
// left, and remembers for each band of rows the chain that last came through it.
func link(letters []image.Rectangle, size int) []chain {
	sorted := slices.SortedFunc(slices.Values(letters), func(a, b image.Rectangle) int { return a.Min.X - b.Min.X })
	band := max(size/2, 1)
	latest := map[int]int{} // by band: an index in chains
	var chains []chain
	for _, r := range sorted {
		at, passed := latest[(r.Min.Y+r.Max.Y)/2/band]
		if !passed || !follows(chains[at][len(chains[at])-1], r) {
			at = len(chains)
			chains = append(chains, nil)
		}
		chains[at] = append(chains[at], r)
		for y := r.Min.Y / band; y <= (r.Max.Y-1)/band; y++ {
			latest[y] = at
		}
	}
	return slices.DeleteFunc(chains, func(c chain) bool { return len(c) < fewestLetters || c.box().Dx() < shortestChain*c.height() })
}

// follows reports whether b can be the letter after a: close to it, of like
// height, and sharing most of the smaller one's rows.
func follows(a, b image.Rectangle) bool {
	smaller, taller := min(a.Dy(), b.Dy()), max(a.Dy(), b.Dy())
	shared := min(a.Max.Y, b.Max.Y) - max(a.Min.Y, b.Min.Y)
	return float64(b.Min.X-a.Max.X) <= widestGap*float64(smaller) && 2*taller <= 5*smaller && 2*shared >= smaller
}

func (c chain) box() (box image.Rectangle) {
	for _, r := range c {
		box = box.Union(r)
	}
	return box
}

// height is the median height of the letters.
func (c chain) height() int {
	heights := make([]int, len(c))
	for i, r := range c {
		heights[i] = r.Dy()
	}
	return stats.Median(heights)
}

func length(chains []chain) (sum int) {
	for _, c := range chains {
		sum += c.box().Dx()
	}
	return sum
}

func boxes(chains []chain) []image.Rectangle {
	var rects []image.Rectangle
	for _, c := range chains {
		rects = append(rects, c.box())
	}
	slices.SortStableFunc(rects, func(a, b image.Rectangle) int { return cmp.Compare(b.Dx(), a.Dx()) })
	return rects
}

// outliers counts the pairs of neighbouring letters whose feet are level while
// their tops differ, and the pairs of which the reverse is true.
func outliers(chains []chain) (above, below int) {
	for _, c := range chains {
		for i := 1; i < len(c); i++ {
			a, b := c[i-1], c[i]
			height := float64(min(a.Dy(), b.Dy()))
			tops, feet := math.Abs(float64(a.Min.Y-b.Min.Y))/height, math.Abs(float64(a.Max.Y-b.Max.Y))/height
			switch {
			case tops > outlier && feet < level:
				above++
			case feet > outlier && tops < level:
				below++
			}
		}
	}
	return above, below
}
