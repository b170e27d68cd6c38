package layout

import (
	"cmp"
	"image"
	"slices"
)

// The chances that settle what becomes of a band.
const (
	leastChance   = 0.12 // under this it is dropped unread
	sureChance    = 0.85 // it helps to say where the text is
	certainChance = 0.97 // a long band of the main type is kept without a look at other sizes
)

// weight is the ink that a band explains, in pixels, discounted where the band is hollow.
func (b *band) weight() float64 {
	return b.rise * float64(b.x1-b.x0) * b.height() * (1 - 0.5*min(max(b.valley-0.3, 0), 1))
}

// worth orders bands that compete for the same ink. The cube lets a short likely band beat a long doubtful one.
func (b *band) worth() float64 { return b.chance * b.chance * b.chance * float64(b.x1-b.x0) }

// choose returns the bands that look like print, and do not overlap. Most lines
// of a page are settled at the main size, which spares the search at the others.
func (p *pageInk) choose() []*band {
	taken := newTerritory(p)
	bands := p.bandsOfSize(p.xHeight, taken)
	p.typical = p.typicalOf(bands)
	var certain, others []*band
	for _, b := range p.judge(bands...) {
		if b.chance >= certainChance && b.length() >= 12 {
			certain = append(certain, b)
		} else {
			others = append(others, b)
		}
	}
	kept := p.settle(certain, taken)
	others = append(others, p.judge(p.bandsOfOtherSizes(taken)...)...)
	return append(kept, p.settle(others, taken)...)
}

// settle keeps bands, the worthiest first, and adds them to the territory. A band
// that runs into one already kept is cut back to its free stretches, and tried again.
func (p *pageInk) settle(queue []*band, taken territory) []*band {
	byWorth := func(a, b *band) int { return cmp.Compare(a.worth(), b.worth()) }
	slices.SortStableFunc(queue, byWorth)
	var kept []*band
	for len(queue) > 0 {
		b := queue[len(queue)-1]
		queue = queue[:len(queue)-1]
		if b.chance < leastChance {
			continue
		}
		free := taken.freeStretches(b)
		if len(free) == 1 && free[0] == [2]int{b.x0, b.x1} {
			kept = append(kept, b)
			taken.claim(b)
			continue
		}
		for _, stretch := range free {
			for _, piece := range p.judge(p.bandsWithin(b.ridge, stretch[0], stretch[1])...) {
				at, _ := slices.BinarySearchFunc(queue, piece, byWorth)
				queue = slices.Insert(queue, at, piece)
			}
		}
	}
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

// holds reports whether any pixel of the column x is claimed, from y0 up to y1.
func (t territory) holds(x, y0, y1 int) bool {
	first, end := t.cells(y0, y1)
	column := min(x/t.side, t.size.X-1)
	return first < end && slices.Contains(t.claimed[column*t.size.Y:][first:end], true)
}

// freeStretches returns the ranges of x in which the core of a band is unclaimed.
func (t territory) freeStretches(b *band) [][2]int {
	var free [][2]int
	inset := int(0.3 * b.height())
	for column := b.x0 / t.side; column <= (b.x1-1)/t.side; column++ {
		top, bottom := b.rows(column * t.side)
		if t.holds(column*t.side, top+inset, bottom-inset) {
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
