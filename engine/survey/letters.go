package survey

import (
	"cmp"
	"image"
	"math"
	"slices"

	"catchword/engine/raster"
	"catchword/internal/stats"
)

// A chain is components that follow each other along a line, by their indices.
type chain struct {
	members []int
	rect    image.Rectangle
	size    float64 // the x-height, if it is print
	aligned float64 // the share of neighbours whose tops or feet are level
}

// findLetters chains the black components and the white ones, and settles the
// size of the type.
func (s *analysis) findLetters() {
	s.letter = make([]bool, len(s.black))
	guess := s.commonHeight(s.black)
	black := s.printChains(s.black, guess)
	whites := s.scan.WhiteComponents()
	white := s.inverseChains(whites, guess)

	var letters []raster.Component
	var slopes []float64
	note := func(all []raster.Component, chains []chain) {
		for _, c := range chains {
			for _, i := range c.members {
				letters = append(letters, all[i])
			}
			if slope := c.slope(all); !math.IsNaN(slope) {
				slopes = append(slopes, slope)
			}
		}
	}
	// The holes in white letters are black, and chain like small print.
	black = slices.DeleteFunc(black, func(c chain) bool {
		return slices.ContainsFunc(white, func(w chain) bool { return centre(c.rect).In(w.rect) })
	})
	note(s.black, black)
	note(whites, white)
	s.XHeight, s.shrinkage = guess, 1
	if len(letters) > 0 {
		low, whole := xHeights(letters)
		s.XHeight, s.shrinkage = whole, low/whole
	}
	if len(slopes) > 0 {
		s.Skew = math.Atan(stats.Quantile(slopes, 0.5)) * 180 / math.Pi
	}
	s.unit = max(int(s.XHeight), s.leastHeight())
	for _, c := range black {
		s.addLine(s.black, c, false)
	}
	for _, c := range white {
		s.addLine(whites, c, true)
	}
}

// xHeights gives the lower quartile of the letters' heights, and the x-height.
// They are the same unless so many letters are in pieces that the quartile lies
// among those; the letters that are whole then make the first peak above it.
func xHeights(letters []raster.Component) (quartile, xHeight float64) {
	heights := make([]float64, len(letters))
	for i, c := range letters {
		heights[i] = float64(c.Rect.Dy())
	}
	quartile = stats.Quantile(heights, 0.25)
	low := int(quartile)
	ink := make([]int, 3*low+2)
	for _, c := range letters {
		// Letters that touch make peaks of their own.
		if h := c.Rect.Dy(); h < len(ink) && c.Rect.Dx() < 2*h {
			ink[h] += c.Area
		}
	}
	around := func(h int) (sum int) {
		reach := max(h/14, 1)
		for _, n := range ink[h-reach : min(h+reach+1, len(ink))] {
			sum += n
		}
		return sum + ink[h]
	}
	peak := low
	for h := low; h <= 5*low/2; h++ {
		// A later peak is that of the ascenders, unless it dwarfs the first.
		if near := 100*h <= 125*peak; near && around(h) > around(peak) || around(h) > 3*around(peak) {
			peak = h
		}
	}
	if len(letters) < 50 || 100*peak <= 115*low || 10*around(low) > 4*around(peak) {
		return quartile, quartile
	}
	return quartile, float64(peak)
}

// leastHeight is that of the smallest thing that can be a letter.
func (s *analysis) leastHeight() int { return max(4, max(s.Width, s.Height)/700) }

// commonHeight is a first guess at the size of the type: the height of the
// components that hold the middle of the ink, of those shaped like letters.
func (s *analysis) commonHeight(all []raster.Component) float64 {
	ink := make([]int, max(max(s.Width, s.Height)/20, 100))
	total := 0
	for _, c := range all {
		if w, h := c.Rect.Dx(), c.Rect.Dy(); h >= s.leastHeight() && h < len(ink) && h < 5*w && w < 5*h {
			// The root keeps a few blots from outweighing many letters.
			weight := int(float64(c.Area) / math.Sqrt(float64(h)))
			ink[h] += weight
			total += weight
		}
	}
	for h, sum := 0, 0; total > 0; h++ {
		sum += ink[h]
		if 2*sum >= total {
			return float64(h)
		}
	}
	return max(float64(max(s.Width, s.Height))/100, 4)
}

func (s *analysis) printChains(all []raster.Component, height float64) []chain {
	least, most := max(int(0.42*height), s.leastHeight()), int(7*height)
	chains := s.link(all, int(height), func(c raster.Component) bool {
		w, h := c.Rect.Dx(), c.Rect.Dy()
		return h >= least && h <= most && w <= 12*h && h <= 12*w && 10*c.Area >= w*h
	})
	return slices.DeleteFunc(chains, func(c chain) bool { return !c.isPrint(all, height) })
}

// isPrint reports whether a chain is a run of letters. Specks and pieces of
// pictures form short chains by chance, so a chain must be better aligned the
// shorter it is, and the further from the common height. One that is mostly
// solid blots, or mostly gaps, is never print.
func (c chain) isPrint(all []raster.Component, height float64) bool {
	n, length := len(c.members), float64(c.rect.Dx())/c.size
	var solid, span int
	for _, i := range c.members {
		r := all[i].Rect
		span += r.Dx()
		if 100*all[i].Area > 68*r.Dx()*r.Dy() && 2*r.Dx() > r.Dy() {
			solid++
		}
	}
	switch {
	case 3*solid > 2*n || 5*span < 2*c.rect.Dx() && n < 6:
		return false
	case c.size < 0.6*height:
		return n >= 5 && c.aligned >= 0.7
	case n >= 6:
		return c.aligned >= 0.45
	case n >= 3:
		return c.aligned >= 0.6 && length >= 2
	default:
		return c.aligned == 1 && length >= 3 && c.size < 2*height
	}
}

// inverseChains finds white letters on a dark ground. The holes in black
// letters chain too, but they are convex and have paper above and below.
func (s *analysis) inverseChains(all []raster.Component, blackHeight float64) []chain {
	height := int(s.commonHeight(all))
	least := max(s.leastHeight()+1, height/2)
	chains := s.link(all, height, func(c raster.Component) bool {
		w, h := c.Rect.Dx(), c.Rect.Dy()
		return h >= least && h <= s.Height/2 && w <= 5*h && 100*c.Area < 66*w*h
	})
	chains = slices.DeleteFunc(chains, func(c chain) bool {
		if len(c.members) < 5 || c.aligned < 0.7 {
			return true
		}
		white := 0
		for _, i := range c.members {
			white += all[i].Area
		}
		ground := grow(c.rect, 0, int(c.size/2)).Intersect(s.scan.Bounds())
		area := ground.Dx() * ground.Dy()
		ink := s.scan.Ink(ground)
		return 10*ink < 6*area || 3*white < area-ink || 25*white < area
	})
	// The gaps in hatching are crossed once by a row, and most letters twice.
	letters := 0
	chains = slices.DeleteFunc(chains, func(c chain) bool {
		if s.whiteCrossings(all, c) < 1.25 {
			return true
		}
		letters += len(c.members)
		return false
	})
	// A few that are short, or smaller than the black print, are the flaws of a blot.
	if letters < 40 {
		chains = slices.DeleteFunc(chains, func(c chain) bool { return len(c.members) < 7 || c.size < 0.8*blackHeight })
	}
	return chains
}

// whiteCrossings is the mean number of runs in a row of a chain's members.
func (s *analysis) whiteCrossings(all []raster.Component, c chain) float64 {
	var runs, rows float64
	for _, i := range c.members {
		r := all[i].Rect
		for y := r.Min.Y; y < r.Max.Y; y++ {
			row, owners := s.scan.WhiteRow(y)
			for k := raster.FirstAfter(row, r.Min.X); k < len(row) && int(row[k].X0) < r.Max.X; k++ {
				if int(owners[k]) == i {
					runs++
				}
			}
			rows++
		}
	}
	return runs / rows
}

// link joins each eligible component to the nearest one on its right, unless
// another fits that one better, and returns the chains. cell is about the
// components' height.
func (s *analysis) link(all []raster.Component, cell int, eligible func(raster.Component) bool) []chain {
	// Each cell lists the components whose left side has its middle there.
	first := newGrid[int32](s.scan.Bounds(), max(cell, 8), max(cell, 8))
	type node struct {
		rect             image.Rectangle
		index            int
		also, next, prev int32
		cost             int
	}
	nodes := []node{{}} // 0 is none
	for i, c := range all {
		if eligible(c) {
			head := first.at(image.Pt(c.Rect.Min.X, centre(c.Rect).Y))
			nodes = append(nodes, node{rect: c.Rect, index: i, also: *head})
			*head = int32(len(nodes) - 1)
		}
	}
	for i := 1; i < len(nodes); i++ {
		a := nodes[i].rect
		best, least := int32(0), math.MaxInt
		first.each(image.Rect(centre(a).X, a.Min.Y-a.Dy()/3, a.Max.X+2*a.Dy(), a.Max.Y+a.Dy()/3), func(head *int32) {
			for j := *head; j != 0; j = nodes[j].also {
				if cost, ok := follows(a, nodes[j].rect); ok && cost < least {
					best, least = j, cost
				}
			}
		})
		if b := &nodes[best]; best != 0 && (b.prev == 0 || least < b.cost) {
			nodes[b.prev].next = 0
			nodes[i].next, b.prev, b.cost = best, int32(i), least
		}
	}
	var chains []chain
	var heights []float64
	for i := range nodes {
		if nodes[i].prev != 0 || nodes[i].next == 0 {
			continue
		}
		var c chain
		heights = heights[:0]
		for j := int32(i); j != 0; j = nodes[j].next {
			n := &nodes[j]
			c.members, c.rect = append(c.members, n.index), c.rect.Union(n.rect)
			heights = append(heights, float64(n.rect.Dy()))
			if n.next != 0 && level(n.rect, nodes[n.next].rect) {
				c.aligned++
			}
		}
		c.aligned /= float64(len(c.members) - 1)
		c.size = stats.Quantile(heights, 0.25)
		chains = append(chains, c)
	}
	return chains
}

// follows reports whether b can be the letter after a, and how badly it fits.
func follows(a, b image.Rectangle) (cost int, ok bool) {
	short, tall := min(a.Dy(), b.Dy()), max(a.Dy(), b.Dy())
	shared, gap := min(a.Max.Y, b.Max.Y)-max(a.Min.Y, b.Min.Y), b.Min.X-a.Max.X
	ok = b.Min.X > a.Min.X && b.Max.X > a.Max.X && 10*shared >= 6*short && 10*tall <= 27*short && gap <= short+tall/2
	return gap + 2*(short-shared), ok
}

func level(a, b image.Rectangle) bool {
	slack := max(min(a.Dy(), b.Dy())/7, 1)
	return abs(a.Min.Y-b.Min.Y) <= slack || abs(a.Max.Y-b.Max.Y) <= slack
}

func abs(n int) int { return max(n, -n) }

// slope is the median slope between feet half the chain apart, or unknown for
// a short chain.
func (c chain) slope(all []raster.Component) float64 {
	half := len(c.members) / 2
	if half < 4 {
		return math.NaN()
	}
	slopes := make([]float64, half)
	for i := range slopes {
		a, b := all[c.members[i]].Rect, all[c.members[i+half]].Rect
		slopes[i] = 2 * float64(b.Max.Y-a.Max.Y) / float64(b.Min.X+b.Max.X-a.Min.X-a.Max.X)
	}
	return stats.Quantile(slopes, 0.5)
}

func (s *analysis) addLine(all []raster.Component, c chain, white bool) {
	// Tall or touching letters make a chain seem larger, and broken ones smaller,
	// so the page's x-height is used unless the chain's own is far from it.
	size := c.size
	if size > 0.85*s.XHeight*s.shrinkage*s.shrinkage {
		size = max(s.XHeight, size/1.5)
	}
	for k, i := range c.members {
		r := all[i].Rect
		end := r.Max.X + int(size/2)
		if k+1 < len(c.members) {
			end = min(all[c.members[k+1]].Rect.Min.X, r.Max.X+int(size))
		}
		component := fromWhite
		if !white {
			component, s.letter[i] = i, true
		}
		s.pieces = append(s.pieces, piece{r, size, float64(end-r.Min.X) / size, s.lines, component})
	}
	if white {
		s.Inverse = append(s.Inverse, grow(c.rect, int(size/2), int(size/2)).Intersect(s.scan.Bounds()))
	}
	s.lines++
}

// joinRows merges rectangles that stand in one row less than gap apart, and
// puts them in order from the top.
func joinRows(rects []image.Rectangle, gap int) []image.Rectangle {
	slices.SortFunc(rects, func(a, b image.Rectangle) int { return cmp.Or(a.Min.X-b.Min.X, a.Min.Y-b.Min.Y) })
	var done, open []image.Rectangle
next:
	for _, r := range rects {
		open = slices.DeleteFunc(open, func(o image.Rectangle) bool {
			if o.Max.X+gap < r.Min.X {
				done = append(done, o)
			}
			return o.Max.X+gap < r.Min.X
		})
		for i, o := range open {
			shared := min(o.Max.Y, r.Max.Y) - max(o.Min.Y, r.Min.Y)
			if 10*shared >= 6*min(o.Dy(), r.Dy()) && 10*shared >= 3*max(o.Dy(), r.Dy()) {
				open[i] = o.Union(r)
				continue next
			}
		}
		open = append(open, r)
	}
	done = append(done, open...)
	slices.SortFunc(done, func(a, b image.Rectangle) int { return cmp.Or(a.Min.Y-b.Min.Y, a.Min.X-b.Min.X) })
	return done
}
