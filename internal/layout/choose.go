package layout

import (
	"cmp"
	"image"
	"math"
	"slices"

	"catchword/internal/stats"
)

// weight is the ink that a band explains, in pixels, discounted where the band is hollow.
func (b *band) weight() float64 {
	return b.rise * float64(b.x1-b.x0) * b.height() * (1 - 0.5*min(max(b.valley-0.3, 0), 1))
}

// typical describes the lines of the main type.
type typical struct {
	rise, large float64
}

func typicalOf(bands []*band, xHeight float64) typical {
	var rises, larges []stats.Weighted[float64]
	for _, b := range bands {
		if b.length() >= 8 && b.rise > 0 && math.Abs(b.height()/xHeight-1) < 0.3 {
			rises = append(rises, stats.Weighted[float64]{Value: b.rise, Weight: b.weight()})
			larges = append(larges, stats.Weighted[float64]{Value: b.large, Weight: b.weight()})
		}
	}
	return typical{stats.WeightedMedian(rises, 0.25), stats.WeightedMedian(larges, 0)}
}

// isPrint reports whether a band looks enough like a line to be read. It asks
// more of a short band, since dirt makes those by chance.
func (p *pageInk) isPrint(b *band, t typical) bool {
	size := b.height() / p.xHeight
	leastRise := t.rise * (0.3 + 0.9/(1.5+b.length()))
	switch {
	case size < 0.45, b.rise < leastRise, b.length() < 0.25:
		return false
	case size < 0.7 && b.length() < 3:
		return false
	case b.valley > 0.85 && b.length() > 3: // two lines, or two rules
		return false
	case b.crossings < 0.6 && b.length() > 1.5, b.crossings > 5.5: // a rule or blot; hatching
		return false
	case b.large > 0.5+t.large && size < 2: // part of a picture, unless it is a good line that touches one
		return b.length() >= 8 && b.rise >= 0.6*t.rise
	}
	return true
}

// choose keeps the bands that look like print, the weightiest first. A band that
// runs into one already kept is cut back to its free stretches, and tried again.
func (p *pageInk) choose(candidates []*band) []*band {
	t := typicalOf(candidates, p.xHeight)
	byWeight := func(a, b *band) int { return cmp.Compare(a.weight(), b.weight()) }
	queue := slices.DeleteFunc(candidates, func(b *band) bool { return !p.isPrint(b, t) })
	slices.SortStableFunc(queue, byWeight)
	taken := newTerritory(p)
	var kept []*band
	for len(queue) > 0 {
		b := queue[len(queue)-1]
		queue = queue[:len(queue)-1]
		free := taken.freeStretches(b)
		if len(free) == 1 && free[0] == [2]int{b.x0, b.x1} {
			kept = append(kept, b)
			taken.claim(b)
			continue
		}
		for _, stretch := range free {
			for _, piece := range p.bandsWithin(b.ridge, stretch[0], stretch[1]) {
				if p.isPrint(piece, t) {
					at, _ := slices.BinarySearchFunc(queue, piece, byWeight)
					queue = slices.Insert(queue, at, piece)
				}
			}
		}
	}
	p.typical = t
	return kept
}

// A territory marks the cells of a page that belong to kept bands.
type territory struct {
	side    int
	size    image.Point
	claimed []bool
}

func newTerritory(p *pageInk) territory {
	t := territory{side: pixels(p.xHeight / 6)}
	t.size = image.Pt(p.scan.Width/t.side+1, p.scan.Height/t.side+1)
	t.claimed = make([]bool, t.size.X*t.size.Y)
	return t
}

// cells returns the range of rows of cells that covers the pixels from y0 up to y1.
func (t territory) cells(y0, y1 int) (first, end int) {
	return max(y0/t.side, 0), min(y1/t.side+1, t.size.Y)
}

// claim marks a band, and the room of its ascenders and descenders where no other line fits.
func (t territory) claim(b *band) {
	margin := int(0.4 * b.height())
	for column := b.x0 / t.side; column <= (b.x1-1)/t.side; column++ {
		top, bottom := b.rows(column * t.side)
		first, end := t.cells(top-margin, bottom+margin)
		for row := first; row < end; row++ {
			t.claimed[column*t.size.Y+row] = true
		}
	}
}

// freeStretches returns the ranges of x in which the core of a band is unclaimed.
func (t territory) freeStretches(b *band) [][2]int {
	var free [][2]int
	inset := int(0.3 * b.height())
	for column := b.x0 / t.side; column <= (b.x1-1)/t.side; column++ {
		top, bottom := b.rows(column * t.side)
		first, end := t.cells(top+inset, bottom-inset)
		if first < end && slices.Contains(t.claimed[column*t.size.Y:][first:end], true) {
			continue
		}
		x0, x1 := max(column*t.side, b.x0), min((column+1)*t.side, b.x1)
		if n := len(free); n > 0 && free[n-1][1] == x0 {
			free[n-1][1] = x1
		} else {
			free = append(free, [2]int{x0, x1})
		}
	}
	return free
}

const (
	widestJoin = 3.5 // the widest space within a line
	labelWidth = 3   // a narrower piece, such as the number of a list item, joins its line across a gutter
)

// join makes one band of those that continue each other.
func (p *pageInk) join(bands []*band) []*band {
	slices.SortStableFunc(bands, func(a, b *band) int { return a.x0 - b.x0 })
	var joined []*band
	for _, b := range bands {
		best := -1
		for i, a := range joined {
			if p.continues(a, b) && (best < 0 || a.x1 > joined[best].x1) {
				best = i
			}
		}
		if best < 0 {
			joined = append(joined, b)
			continue
		}
		joined[best] = p.merge(joined[best], b)
	}
	return joined
}

// continues reports whether b, which starts further right, is more of a's line.
func (p *pageInk) continues(a, b *band) bool {
	small, tall := min(a.height(), b.height()), max(a.height(), b.height())
	gap := float64(b.x0 - a.x1)
	if gap > widestJoin*small || gap < -tall || tall > 2*small {
		return false
	}
	topA, bottomA := a.rows(a.x1)
	topB, bottomB := b.rows(b.x0)
	if float64(min(bottomA, bottomB)-max(topA, topB)) < 0.65*small {
		return false
	}
	if p.gutters.between(a.x1-int(small/4), b.x0+int(small/4), (topA+bottomA)/2) {
		return a.length() < labelWidth && gap < 1.5*small && math.Abs(float64(bottomA-bottomB)) < 0.25*small
	}
	return true
}

// merge returns the band of two in a row. The weightier one settles its height.
func (p *pageInk) merge(a, b *band) *band {
	main, other := a, b
	if b.weight() > a.weight() {
		main, other = b, a
	}
	r := ridge{size: main.size, crests: slices.Clone(main.crests)}
	for _, c := range other.crests {
		// The two share a baseline, and not a middle, if one is in capitals.
		c.y += float64(other.bottom - main.bottom)
		c.rise *= min(other.length()/8, 1)
		r.crests = append(r.crests, c)
	}
	slices.SortStableFunc(r.crests, func(a, b crest) int { return cmp.Compare(a.x, b.x) })
	return cmp.Or(p.newBand(r, a.x0, max(a.x1, b.x1)), main)
}

// doubtful reports whether a band could as well be dirt or ornament as print.
func (p *pageInk) doubtful(b *band) bool {
	return b.length() < 8 || b.rise < 0.65*p.typical.rise || b.large > 0.3+p.typical.large || b.height() > 1.6*p.xHeight
}
