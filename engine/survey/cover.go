package survey

import (
	"cmp"
	"image"
	"slices"
	"sort"
	"unicode/utf8"

	"catchword/engine/page"
)

// A Cover says how much of the print an OCR reading accounts for. Amounts are
// lengths in x-heights, like [Survey.Print].
type Cover struct {
	Under  []float32 // by box, the print that it accounts for
	Missed float64   // the print in Areas
	Doubt  float64   // the part of Missed that is in short chains or has no letters
	Crumbs float64   // print outside the boxes in stretches too short to show
	Areas  []image.Rectangle
}

const (
	tallestBox   = 4.5 // in x-heights: a taller box spans lines, and reads at most one of them
	widestLetter = 2.5 // in x-heights: a box with fewer characters has not read all that it holds
	leastMissed  = 2.5 // in x-heights
)

// Cover lays a reading over the print. Its boxes must be in the scan's pixels.
func (s *Survey) Cover(p *page.Page) Cover {
	c := Cover{Under: make([]float32, len(p.Boxes))}
	owner := s.owners(p)
	var loose []piece
	for i, pc := range s.pieces {
		if b := owner[i]; b >= 0 && float64(c.Under[b]) < widestLetter*float64(utf8.RuneCountInString(p.Boxes[b].Text)+1) {
			c.Under[b] += float32(pc.weight)
		} else {
			loose = append(loose, pc)
		}
	}
	for len(loose) > 0 {
		var area image.Rectangle
		var length float64
		n := 0
		for ; n < len(loose) && loose[n].line == loose[0].line; n++ {
			if n > 0 && float64(loose[n].rect.Min.X-area.Max.X) > 2*loose[n].size {
				break
			}
			area, length = area.Union(loose[n].rect), length+loose[n].weight
		}
		if length < leastMissed {
			c.Crumbs += length
		} else {
			c.Missed, c.Areas = c.Missed+length, append(c.Areas, area)
			if length < longLine || loose[0].component == fromRidge {
				c.Doubt += length
			}
		}
		loose = loose[n:]
	}
	c.Areas = joinRows(c.Areas, int(2*s.XHeight))
	return c
}

// owners gives for each piece the lowest box that holds its middle, or -1.
func (s *Survey) owners(p *page.Page) []int {
	type spot struct{ band, x, y, piece int }
	band := max(int(s.XHeight), 1)
	spots, owner := make([]spot, len(s.pieces)), make([]int, len(s.pieces))
	var largest float64
	for i, pc := range s.pieces {
		at := centre(pc.rect)
		spots[i], owner[i], largest = spot{at.Y / band, at.X, at.Y, i}, -1, max(largest, pc.size)
	}
	slices.SortFunc(spots, func(a, b spot) int { return cmp.Or(a.band-b.band, a.x-b.x) })
	for b := range p.Boxes {
		height := p.Boxes[b].Rect.Dy()
		r := grow(p.Boxes[b].Rect, band/3, band/6).Intersect(image.Rect(0, 0, s.Width, s.Height))
		if r.Empty() || float64(height) > tallestBox*largest {
			continue
		}
		for row := r.Min.Y / band; row <= r.Max.Y/band; row++ {
			i := sort.Search(len(spots), func(i int) bool { return cmp.Or(spots[i].band-row, spots[i].x-r.Min.X) >= 0 })
			for ; i < len(spots) && spots[i].band == row && spots[i].x < r.Max.X; i++ {
				at := spots[i]
				if at.y < r.Min.Y || at.y >= r.Max.Y || float64(height) > tallestBox*max(s.pieces[at.piece].size, s.XHeight) {
					continue
				}
				if o := owner[at.piece]; o < 0 || height < p.Boxes[o].Rect.Dy() {
					owner[at.piece] = b
				}
			}
		}
	}
	return owner
}
