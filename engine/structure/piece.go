package structure

import (
	"cmp"
	"math"
	"slices"

	"catchword/engine/page"
	"catchword/internal/stats"
)

// A piece is some words of one line that belong together.
type piece struct {
	Run
	box
	wording
	pitch    float64
	pText    float64
	dirt     bool // all its words are noise
	sideways bool
	leads    bool // a row of dots follows or precedes it
	side     int

	// The nearest pieces that are not dirt, or nil.
	above, below, left, right *piece
	stack                     stack

	odds   odds
	role   page.Role
	given  bool // the role is the file's or a curator's
	byHand bool
	cell   page.Cell
	start  start // what a curator said of the paragraph at it

	parts []*piece // of a table, while it is ordered as one piece
}

func extentOf(pieces []*piece) (b box) {
	for _, p := range pieces {
		b = b.union(p.box)
	}
	return b
}

func byHeight(a, b *piece) int { return cmp.Compare(a.y(), b.y()) }
func byStart(a, b *piece) int  { return cmp.Compare(a.x0, b.x0) }
func byLength(a, b *piece) int { return cmp.Compare(a.chars, b.chars) }

func those(pieces []*piece, wanted func(*piece) bool) []*piece {
	var some []*piece
	for _, p := range pieces {
		if wanted(p) {
			some = append(some, p)
		}
	}
	return some
}

// mostNear bounds each search among the pieces around one, which keeps a map of many thousands quick.
const mostNear = 150

// link finds each piece's neighbours, and from them the page's leading.
func (s *sheet) link() {
	s.fromUp = those(s.pieces, func(p *piece) bool { return !p.dirt })
	slices.SortStableFunc(s.fromUp, byHeight)
	var steps []stats.Weighted[float64]
	for _, p := range s.pieces {
		at, _ := slices.BinarySearchFunc(s.fromUp, p, byHeight)
		for i := at - 1; i >= max(at-mostNear, 0) && p.meet(s.fromUp[i], &p.above); i-- {
		}
		for i := at; i < min(at+mostNear, len(s.fromUp)) && p.meet(s.fromUp[i], &p.below); i++ {
		}
		if p.above != nil && !p.dirt {
			steps = append(steps, stats.Weighted[float64]{Value: p.y() - p.above.y(), Weight: min(p.chars, p.above.chars)})
		}
	}
	s.leading = min(max(stats.WeightedMedian(steps, 1.2*s.height), 0.6*s.height), 2.5*s.height)
}

// meet takes another piece for a neighbour of p if it is the nearest so far. Those above, or those below, come in
// the order of their distance, and next is p's neighbour that way. It reports whether one further off could still count.
func (p *piece) meet(o *piece, next **piece) bool {
	switch {
	case o == p:
	case p.inRowWith(o.box) && o.x() < p.x():
		if p.left == nil || o.x1 > p.left.x1 {
			p.left = o
		}
	case p.inRowWith(o.box):
		if p.right == nil || o.x0 < p.right.x0 {
			p.right = o
		}
	case p.across(o.box) > 0 && (*next == nil || o.inRowWith((*next).box) && p.across(o.box) > p.across((*next).box)):
		*next = o
	case *next != nil && math.Abs(o.y()-p.y()) > math.Abs((*next).y()-p.y())+p.height():
		return false
	}
	return true
}

// A strip is pieces that no upright white line parts.
type strip struct {
	box
	pieces []*piece
}

// stripsOf parts pieces at each gutter, from the left. They may reach into one by the slack.
func stripsOf(pieces []*piece, slack float64) (strips []strip) {
	inset := func(p *piece) float64 { return min(slack, p.width()/4) }
	sorted := slices.Clone(pieces)
	slices.SortStableFunc(sorted, func(a, b *piece) int { return cmp.Compare(a.x0+inset(a), b.x0+inset(b)) })
	end := math.Inf(-1)
	for _, p := range sorted {
		if p.x0+inset(p) > end {
			strips = append(strips, strip{})
		}
		last := &strips[len(strips)-1]
		last.box, last.pieces, end = last.union(p.box), append(last.pieces, p), max(end, p.x1-inset(p))
	}
	return strips
}

// rowsOf parts pieces into rows, from the top, each from the left.
func rowsOf(pieces []*piece) (rows [][]*piece) {
	sorted := slices.Clone(pieces)
	slices.SortStableFunc(sorted, byHeight)
	first := 0
	for i := 1; i <= len(sorted); i++ {
		if i == len(sorted) || !joinsRow(sorted[first:i], sorted[i]) {
			slices.SortStableFunc(sorted[first:i], byStart)
			rows, first = append(rows, sorted[first:i:i]), i
		}
	}
	return rows
}

// joinsRow reports whether p stands level with one of a row, and under none of it.
func joinsRow(row []*piece, p *piece) (level bool) {
	for _, o := range row[max(len(row)-mostNear, 0):] {
		if o.across(p.box) > min(o.width(), p.width())/2 && p.y()-o.y() > min(o.height(), p.height())/3 {
			return false
		}
		level = level || o.inRowWith(p.box)
	}
	return level
}
