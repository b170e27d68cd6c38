package structure

import (
	"image"
	"slices"

	"catchword/engine/page"
)

// inFlow reports whether a piece is enough of the reading text for its place in the order to matter.
func inFlow(p *piece) bool {
	const leastPrint = 0.5
	return p.role.InReadingText() && p.role != page.Initial && !p.dirt && !p.sideways &&
		(p.cell.Table > 0 || p.odds[page.NoRole] < leastPrint && p.letters*p.chars >= 2)
}

// isSolid reports whether a piece is a cell or a plain line of the text, and no scrap whose place may be anywhere.
func (s *sheet) isSolid(p *piece) bool {
	const shortest, surePrint = 8, 0.3
	return inFlow(p) && (p.cell.Table > 0 || p.chars >= min(shortest, p.stack.chars) && p.stack.pieces > 1 && p.odds[page.NoRole] < surePrint)
}

// doubts returns the places at which the order is not the one that the page suggests, or the text does not run on.
// An order that a curator has set is not doubted.
func (s *sheet) doubts() (places []image.Rectangle) {
	if !s.placed || len(s.Marks.Order)+len(s.Order) > 0 {
		return nil
	}
	flow, found := those(s.order, s.isSolid), those(s.found(), s.isSolid)
	rank := ranksOf(found)
	for i := 1; i < len(flow); i++ {
		a, b := flow[i-1], flow[i]
		if rank[b] < rank[a] && a.Line != b.Line && (a.cell.Table > 0 || !a.inRowWith(b.box) || a.across(b.box) < -s.height) {
			places = append(places, b.Rect)
		}
	}
	if len(places) > 0 && s.isStated() && s.roughness(flow) <= s.roughness(found) {
		places = nil
	}
	if len(places) == 0 {
		return s.breaks(flow)
	}
	return places
}

// isStated reports whether the file says what its blocks are, as one that people made does.
func (s *sheet) isStated() bool {
	return !slices.ContainsFunc(s.Page.Blocks, func(b page.Block) bool { return b.Role == page.NoRole })
}

func ranksOf(order []*piece) map[*piece]int {
	rank := make(map[*piece]int, len(order))
	for i, p := range order {
		rank[p] = i
	}
	return rank
}

// breaks returns the lines that do not go on from a divided word, if they are too many for misreadings.
// That shows lines that run across two columns, which no geometry of whole lines can.
func (s *sheet) breaks(flow []*piece) (places []image.Rectangle) {
	const fewest, longLine = 3, 20
	divided := 0
	for i := 1; i < len(flow); i++ {
		if a, b := flow[i-1], flow[i]; a.hyphen && a.chars >= longLine && a.capitals < 0.3 {
			divided++
			if !b.lower && b.capitals < 0.3 {
				places = append(places, b.Rect)
			}
		}
	}
	if len(places) < fewest || 2*len(places) < divided {
		return nil
	}
	return places
}

// roughness is how badly an order runs on: the sum over its steps of what is odd in their places and their words.
func (s *sheet) roughness(flow []*piece) (sum float64) {
	const shortCell = 20 // characters
	for i := 1; i < len(flow); i++ {
		a, b := flow[i-1], flow[i]
		inTable := a.cell.Table > 0 && a.cell.Table == b.cell.Table
		rowEnds := a.right == nil || a.right.cell.Table != a.cell.Table
		switch {
		case inTable && (b.cell.Row == a.cell.Row && b.x() > a.x() || b.cell.Row == a.cell.Row+1 && rowEnds):
		case inTable:
			sum++
		case b.inRowWith(a.box) && b.x() > a.x():
			sum += truth(min(a.chars, b.chars) > shortCell && s.stacksOn(a, a.below) && s.stacksOn(b, b.below))
		case b.y() > a.y() && (b.y0-a.y1 < s.leading && b.x0 < a.x1 || a.below == b || b.above == a):
		case b.y() < a.y() && b.x0 < a.x1-s.leading:
			sum += 2 // back up the same column, or to an earlier one
		default:
			sum++
		}
		if !inTable {
			sum += truth(a.hyphen && !b.lower) + truth(a.stop && b.lower)/4
		}
	}
	return sum
}

// Arrange returns a new reading of a page with its lines in order, and cut where they are several things. present is
// the reading that it replaces, or nil. Where the two disagree, the present order stays unless the new one runs on better.
//
// Its blocks are the regions, but state no roles: those are found again, with all that is known by then.
func (m *Model) Arrange(in Input, present *page.Page) *page.Page {
	const margin = 0.5 // of roughness
	s := m.understand(in, nil)
	if !s.placed {
		return in.Page
	}
	s.order = s.found()
	if present != nil {
		kept := s.inOrderOf(present)
		if s.roughness(those(kept, inFlow)) < s.roughness(those(s.order, inFlow))+margin {
			s.order = kept
		}
	}
	return s.build(s.regions(), false)
}

// inOrderOf returns the order with the reading text as another reading of the page has it.
func (s *sheet) inOrderOf(other *page.Page) []*piece {
	rank := map[*piece]int{}
	for _, p := range those(s.order, inFlow) {
		var under []int
		for b := range other.Boxes {
			if r := other.Boxes[b].Rect; r.Overlaps(p.Rect) {
				w := s.boxOf(s.frame.Tight(r))
				if w.inRowWith(p.box) && w.height() < 2*p.height() && w.across(p.box) > min(w.width(), p.width())/2 {
					under = append(under, b)
				}
			}
		}
		if len(under) > 0 {
			rank[p] = under[len(under)/2]
		}
	}
	return reordered(s.order, rank)
}

// reordered sorts the pieces that have a rank. Each of the others stays behind the one that it
// followed, or an initial before the one that it preceded.
func reordered(order []*piece, rank map[*piece]int) []*piece {
	var groups [][]*piece
	var ranks []int
	first, ranked := 0, false
	for i, p := range order {
		r, has := rank[p]
		if !has {
			continue
		}
		start := i
		if i > 0 && order[i-1].role == page.Initial && i-1 > first {
			start--
		}
		groups, ranks = append(groups, order[first:start]), append(ranks, r)
		first, ranked = start, true
	}
	if !ranked {
		return order
	}
	lead, groups := groups[0], append(groups[1:], order[first:])
	last := groups[len(groups)-1]
	end := len(last)
	for end > 1 && !inFlow(last[end-1]) && !hasRank(rank, last[end-1]) {
		end-- // the notes and the foot stay at the end
	}
	groups[len(groups)-1] = last[:end]
	sorted := make([]int, len(groups))
	for i := range sorted {
		sorted[i] = i
	}
	slices.SortStableFunc(sorted, func(a, b int) int { return ranks[a] - ranks[b] })
	all := slices.Clone(lead)
	for _, i := range sorted {
		all = append(all, groups[i]...)
	}
	return append(all, last[end:]...)
}

func hasRank(rank map[*piece]int, p *piece) bool {
	_, has := rank[p]
	return has
}
