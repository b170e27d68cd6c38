package structure

import (
	"math"
	"slices"

	"catchword/engine/page"
)

// A paragraph is a region while it is gathered.
type paragraph struct {
	pieces    []*piece
	last      *piece // that is not dirt, if there is one
	continues bool
}

// regions gathers the pieces in their order. A note or a number in the middle of a paragraph does not end it.
func (s *sheet) regions() []Region {
	var all []*paragraph
	var open [numbering + 1]*paragraph
	for _, p := range s.order {
		k := kindOf(p.role)
		now := open[k]
		if now == nil || !s.staysIn(now, p) {
			next := &paragraph{last: p, continues: s.continues(now, p)}
			all, now = append(all, next), next
			if !p.dirt {
				open[k] = next
			}
		}
		now.pieces = append(now.pieces, p)
		if !p.dirt {
			now.last = p
		}
	}
	lines := those(s.fromUp, func(p *piece) bool { return p.role.InReadingText() })
	regions := make([]Region, len(all))
	for i, g := range all {
		first, r := g.pieces[0], &regions[i]
		*r = Region{Role: first.role, Cell: first.cell, Continues: g.continues, Beside: -1}
		for k, p := range g.pieces {
			run := p.Run
			run.Joined = k > 0 && (p.Joined || s.goesOn(g.pieces[k-1], p))
			r.Runs, r.Rect, r.ByHand = append(r.Runs, run), r.Rect.Union(p.Rect), r.ByHand || p.byHand
		}
		if (r.Role == page.Margin || r.Role == page.LineNumber) && len(lines) > 0 {
			r.Beside = s.lineBeside(first, lines).First
		}
	}
	return regions
}

// goesOn reports whether two pieces of a region are one printed line.
func (s *sheet) goesOn(a, b *piece) bool {
	gap := b.x0 - a.x1
	near := !a.dirt && !b.dirt && !a.sideways && !b.sideways && a.inRowWith(b.box) && gap > -s.pitch && gap < numberGap*s.pitch
	return a.Line == b.Line || near && !s.isStatedBy(b) && max(a.height(), b.height()) < 2*s.height
}

func (s *sheet) sameBlock(a, b *piece) bool { return s.Page.BlockOf(a.Line) == s.Page.BlockOf(b.Line) }

// isStatedBy reports whether the file's block of a piece is a region as it stands.
func (s *sheet) isStatedBy(p *piece) bool {
	return !p.byHand && s.Page.Blocks[s.Page.BlockOf(p.Line)].Role != page.NoRole
}

// staysIn reports whether a piece is more of a region.
func (s *sheet) staysIn(g *paragraph, p *piece) bool {
	const widestStep = 1.55 // of the usual one, within a paragraph
	last := g.last
	switch {
	case p.dirt && !p.byHand:
		return p.role == last.role && p.cell == last.cell
	case p.role != last.role || p.cell != last.cell || p.start == opens:
		return false
	case p.cell.Table > 0 || p.Joined:
		return true
	case p.start == follows:
		return p.y() > last.y() || p.inRowWith(last.box)
	case s.isStatedBy(p) && s.isStatedBy(last) || !s.placed:
		return s.sameBlock(p, last)
	case p.inRowWith(last.box):
		return p.x() > last.x() && !p.role.IsFurniture()
	case p.role == page.LineNumber || p.y() < last.y() || p.side != last.side:
		return false
	}
	row := s.rowOf(g)
	usual := max(min(p.stack.leading, last.stack.leading), min(p.height(), last.height()))
	return p.across(row) > -s.leading && p.y()-last.y() < widestStep*usual && !s.opensParagraph(p, row, last)
}

// rowOf is the extent of a region's last printed line.
func (s *sheet) rowOf(g *paragraph) box {
	row := g.last.box
	for _, p := range slices.Backward(g.pieces[max(len(g.pieces)-mostNear, 0):]) {
		if !p.dirt && p.inRowWith(g.last.box) {
			row = row.union(p.box)
		}
	}
	return row
}

// opensParagraph reports whether a line is indented or marked as a first one, or follows a last one in justified text.
func (s *sheet) opensParagraph(p *piece, before box, last *piece) bool {
	const indent, short, justified = 1.2, 4, 0.5 // characters, characters, and a share of lines
	if p.role == page.Heading || last.hyphen || p.lower {
		return false
	}
	indented := p.x0-before.x0 > indent*s.pitch && (p.below == nil || p.x0-p.below.x0 > indent*s.pitch || !s.stacksOn(p, p.below))
	endsShort := p.x1-before.x1 > short*s.pitch && last.stack.flushRight >= justified
	return indented && (last.stop || endsShort) || endsShort && !last.rest || p.role == page.Footnote && p.marked && last.stop
}

// continues reports whether the region that a piece starts goes on from the one before, which is nil at the top of the page.
func (s *sheet) continues(before *paragraph, p *piece) bool {
	const indent = 1.2 // characters
	switch {
	case p.start != unsaid:
		return p.start == follows
	case s.isStatedBy(p) && s.Page.Blocks[s.Page.BlockOf(p.Line)].Continues:
		return true
	case p.role != page.Body && p.role != page.Footnote || p.dirt:
		return false
	case before != nil && (before.last.role != p.role || p.y() > before.last.y() && p.side == before.last.side && !p.lower):
		return false
	case p.lower:
		return true
	case p.marked || p.below != nil && p.x0-p.below.x0 > indent*s.pitch:
		return false
	case before == nil:
		return p.role == page.Body && s.Book[1] != nil && s.Book[1].open
	}
	last := before.last
	return !last.stop || last.above != nil && last.stack.flushRight > 0.5 && math.Abs(last.x1-last.above.x1) < s.pitch
}
