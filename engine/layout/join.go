package layout

import (
	"cmp"
	"math"
	"slices"
)

const (
	widestJoin  = 3.5 // the widest space within a line
	leastToJoin = 0.3 // a band with a lower chance joins a line only across a narrow space
	withinWord  = 0.3 // no gutter is as narrow
	labelWidth  = 3   // a narrower piece, such as the number of a list item, joins its line across a gutter
)

// join makes one band of those that continue each other.
func (p *pageInk) join(bands []*band) []*band {
	slices.SortStableFunc(bands, func(a, b *band) int { return a.x0 - b.x0 })
	var joined []*band
	for _, b := range bands {
		best := -1
		for i, a := range joined {
			if p.continues(a, b, bands) && (best < 0 || a.x1 > joined[best].x1) {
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
func (p *pageInk) continues(a, b *band, all []*band) bool {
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
	if min(a.chance, b.chance) < leastToJoin && gap > small {
		return false
	}
	if gap < withinWord*small && tall < 1.2*small && math.Abs(float64(bottomA-bottomB)) < 0.15*small {
		return true
	}
	y := (topA + bottomA) / 2
	if p.gutters.between(a.x1-int(small/4), b.x0+int(small/4), y) && p.partsColumns(a.x1, b.x0, y, all) {
		return a.length() < labelWidth && gap < 1.5*small && math.Abs(float64(bottomA-bottomB)) < 0.25*small
	}
	return true
}

// partsColumns reports whether the gap from x0 to x1 at height y lies at the edge of
// a column: enough lines above and below end or begin there before one crosses it.
// Word spaces may look so too, in a river, a list, or the first full line after a large initial.
func (p *pageInk) partsColumns(x0, x1, y int, all []*band) bool {
	const (
		leastLines  = 5
		reach       = 24  // up and down
		flush       = 1   // how far the lines of a column may differ at its edge
		nextLine    = 3.5 // the farthest that the next line's middle lies
		plainSpace  = 1.1 // between words
		widestSpace = 1.5
		longestCell = 7
	)
	var above, below float64 = reach, reach // to the nearest lines that cross the gap
	for _, b := range all {
		if b.x0 >= x0-int(p.xHeight) || b.x1 <= x1+int(p.xHeight) {
			continue
		}
		if down := (b.centre(x0) - float64(y)) / p.xHeight; down < 0 {
			above = min(above, -down)
		} else {
			below = min(below, down)
		}
	}
	var ending, beginning float64
	width := float64(x1-x0) / p.xHeight
	for _, b := range all {
		if width < widestSpace && b.length() < longestCell {
			continue // the cells of a table do not part the line over it
		}
		if down := (b.centre(x0) - float64(y)) / p.xHeight; down > -above && down < below {
			ending += truth(math.Abs(float64(b.x1-x0)) <= flush*p.xHeight)
			beginning += truth(math.Abs(float64(b.x0-x1)) <= flush*p.xHeight)
		}
	}
	oneSided := 3*min(ending, beginning) <= max(ending, beginning)
	switch {
	case width < plainSpace && max(above, below) < reach: // between two full lines
		return false
	case width < widestSpace && min(above, below) < nextLine && oneSided:
		return false
	}
	return max(ending, beginning) >= leastLines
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
	merged := cmp.Or(p.newBand(r, a.x0, max(a.x1, b.x1)), main)
	merged.chance = max(main.chance, p.judge(merged)[0].chance)
	return merged
}
