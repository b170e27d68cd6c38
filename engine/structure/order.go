package structure

import (
	"cmp"
	"math"
	"slices"

	"catchword/engine/page"
)

// found returns the pieces in the order that their places suggest. Each side of a spread has its head, its text,
// its marginal notes, its footnotes and its foot. An initial and a line number go with the line beside them.
func (s *sheet) found() []*piece {
	var order []*piece
	for i, side := range s.sides {
		var head, main, turned, margin, footnotes, foot, attached []*piece
		for _, p := range s.withWholeTables() {
			switch {
			case p.side != i:
			case p.dirt || p.role == page.Initial || p.role == page.LineNumber:
				attached = append(attached, p)
			case p.role.IsFurniture() && p.y() < side.text.y():
				head = append(head, p)
			case p.role.IsFurniture():
				foot = append(foot, p)
			case p.sideways:
				turned = append(turned, p)
			case p.role == page.Margin:
				margin = append(margin, p)
			case p.role == page.Footnote:
				footnotes = append(footnotes, p)
			default:
				main = append(main, p)
			}
		}
		order = slices.Concat(order, byRows(head), s.attach(inCells(s.byColumns(main)), attached), s.bySide(turned),
			s.byStrips(margin), s.byColumns(footnotes), byRows(foot))
	}
	return order
}

// inCells undoes [sheet.withWholeTables].
func inCells(order []*piece) (all []*piece) {
	for _, p := range order {
		if p.parts == nil {
			all = append(all, p)
		}
		all = append(all, p.parts...)
	}
	return all
}

// withWholeTables returns the pieces, with one in the place of each table's.
func (s *sheet) withWholeTables() (pieces []*piece) {
	tables := map[int]*piece{}
	for _, p := range s.pieces {
		if p.cell.Table == 0 {
			pieces = append(pieces, p)
			continue
		}
		if tables[p.cell.Table] == nil {
			tables[p.cell.Table] = &piece{role: page.Table, side: p.side}
			pieces = append(pieces, tables[p.cell.Table])
		}
		t := tables[p.cell.Table]
		t.box, t.parts = t.union(p.box), append(t.parts, p)
	}
	for _, t := range tables {
		t.parts = byRows(t.parts)
		slices.SortStableFunc(t.parts, func(a, b *piece) int { return cmp.Or(a.cell.Row-b.cell.Row, a.cell.Column-b.cell.Column) })
	}
	return pieces
}

func byRows(pieces []*piece) []*piece { return slices.Concat(rowsOf(pieces)...) }

func (s *sheet) byStrips(pieces []*piece) (order []*piece) {
	for _, st := range stripsOf(pieces, s.pitch) {
		order = append(order, byRows(st.pieces)...)
	}
	return order
}

// bySide orders lines that run up the page from the left, and those that run down it from the right.
func (s *sheet) bySide(pieces []*piece) []*piece {
	place := func(p *piece) float64 {
		if (page.LineFrame{Angle: s.Page.Lines[p.Line].Angle - s.frame.Angle}).Quarters() == 1 {
			return p.x()
		}
		return -p.x()
	}
	slices.SortStableFunc(pieces, func(a, b *piece) int { return cmp.Compare(place(a), place(b)) })
	return pieces
}

// byColumns orders pieces by cutting the page again and again, after Meunier, "Optimized XY-Cut for Determining a
// Page Reading Order" (2005): rows are gathered for as long as they share a gutter, and then read column by column.
func (s *sheet) byColumns(pieces []*piece) (order []*piece) {
	rows := rowsOf(pieces)
	for len(rows) > 0 {
		n, columns := s.inColumns(rows)
		if columns == nil {
			order = append(order, rows[0]...)
		}
		for _, c := range columns {
			order = append(order, s.byColumns(c.pieces)...)
		}
		rows = rows[max(n, 1):]
	}
	return order
}

// inColumns returns the number of rows from the first on that stand in columns, and those columns, or nil.
func (s *sheet) inColumns(rows [][]*piece) (n int, columns []strip) {
	const wideBand = 1.4 // leadings of white across all columns, at which they end
	gutters := []box{{x0: math.Inf(-1), x1: math.Inf(1)}}
	var all box
	for ; n < len(rows); n++ {
		row := extentOf(rows[n])
		left := s.without(gutters, rows[n])
		inner := slices.ContainsFunc(left, func(g box) bool { return !math.IsInf(g.width(), 0) })
		hadInner := len(gutters) > 2
		if n > 0 && !inner && (hadInner || n >= mostLoneRows) {
			break
		}
		band := row.y0 - all.y1
		ends := band > wideBand*s.leading && s.startsAfresh(rows[n:], all) || band > s.leading/2 && s.isCentred(rows[n], all)
		if hadInner && ends && len(s.columnsOf(slices.Concat(rows[:n]...))) > 1 {
			break
		}
		gutters, all = left, all.union(row)
	}
	// A short heading over the next part of the page is no part of the column above it.
	for n > 1 && n < len(rows) && len(rows[n-1]) == 1 && rows[n-1][0].y0-extentOf(rows[n-2]).y1 > s.leading {
		n--
	}
	columns = s.columnsOf(slices.Concat(rows[:n]...))
	if len(columns) < 2 || s.standsOver(rows[0], columns) {
		return 0, nil
	}
	return n, columns
}

// mostLoneRows is how many rows of one column may come before another column starts beside it, as under a picture.
const mostLoneRows = 60

// startsAfresh reports whether what follows a white band is a new part of the page: it is not so
// where only the first column goes on, since the others may just have ended.
func (s *sheet) startsAfresh(rows [][]*piece, above box) bool {
	return extentOf(slices.Concat(rows[:min(len(rows), 3)]...)).x1 > above.x()+s.leading
}

// isCentred reports whether a row is one heading in the middle of some print, or of the whole text.
func (s *sheet) isCentred(row []*piece, on box) bool {
	p := row[0]
	off := min(math.Abs(p.x()-on.x()), math.Abs(p.x()-s.sides[p.side].text.x()), math.Abs(p.x()-s.boxOf(s.frame.Tight(s.Page.Bounds())).x()))
	return len(row) == 1 && (p.role == page.Heading || p.capitals > 0.5) && off < on.width()/12
}

// standsOver reports whether a row is a title or a date over the columns, and not the start of one of them.
func (s *sheet) standsOver(row []*piece, columns []strip) bool {
	p := row[0]
	if len(row) > 1 || s.isCentred(row, columns[0].union(columns[len(columns)-1].box)) {
		return len(row) == 1
	}
	for _, c := range columns[1:] {
		if slices.Contains(c.pieces, p) {
			return p.y1 < columns[0].y0 && (p.below == nil || p.below.y()-p.y() > 1.4*s.leading || p.width() < 0.7*c.width())
		}
	}
	return false
}

// without returns what is left of some white stretches beside a row's pieces.
func (s *sheet) without(white []box, row []*piece) []box {
	for _, p := range row {
		inset := min(s.pitch, p.width()/4)
		var left []box
		for _, w := range white {
			if before := (box{x0: w.x0, x1: min(w.x1, p.x0+inset)}); before.width() > s.pitch/2 {
				left = append(left, before)
			}
			if after := (box{x0: max(w.x0, p.x1-inset), x1: w.x1}); after.width() > s.pitch/2 {
				left = append(left, after)
			}
		}
		white = left
	}
	return white
}

// columnsOf returns the columns that some pieces stand in. A strip that is no column of its own,
// such as one of speakers' names or of numbers, goes with the nearer one beside it.
func (s *sheet) columnsOf(pieces []*piece) []strip {
	strips := stripsOf(pieces, s.pitch)
	for len(strips) > 1 {
		nearest := -1
		for i := range len(strips) - 1 {
			gap := func(i int) float64 { return strips[i+1].x0 - strips[i].x1 }
			if !s.areColumns(strips[i], strips[i+1]) && (nearest < 0 || gap(i) < gap(nearest)) {
				nearest = i
			}
		}
		if nearest < 0 {
			break
		}
		a, b := strips[nearest], strips[nearest+1]
		strips = slices.Replace(strips, nearest, nearest+2, strip{a.union(b.box), slices.Concat(a.pieces, b.pieces)})
	}
	return strips
}

// areColumns reports whether two strips are read one after the other.
func (s *sheet) areColumns(a, b strip) bool {
	const narrowest, wideEnough, fewestLines, longColumn = 0.45, 18, 3, 6 // of the other's width; characters; lines; lines
	narrow := min(a.width(), b.width())
	if narrow < narrowest*max(a.width(), b.width()) && narrow < wideEnough*s.pitch {
		return false
	}
	if s.isRiver(a, b) {
		return false
	}
	lines := func(st strip) (n int) {
		for _, p := range st.pieces {
			n += max(len(p.parts)/2, 1)
		}
		return n
	}
	beside := 0
	for _, p := range b.pieces {
		if p.parts != nil && p.down(a.box) > 0 || p.left != nil && p.left.across(a.box) > 0 {
			beside += max(len(p.parts)/2, 1)
		}
	}
	sparse := 2*lines(a) < beside || 3*lines(a) < lines(b) && narrow < wideEnough*s.pitch
	return !sparse && (beside >= fewestLines || beside > 0 && lines(a) >= longColumn && b.y0 < a.y0+s.leading)
}

// isRiver reports whether two strips are only a few lines of one paragraph whose spaces lie under each other.
func (s *sheet) isRiver(a, b strip) bool {
	const mostLines, nextLine = 6, 1.3
	first, last := slices.MinFunc(a.pieces, byHeight), slices.MaxFunc(a.pieces, byHeight)
	spans := func(p, o *piece) bool {
		return o != nil && math.Abs(o.y()-p.y()) < nextLine*s.leading && o.across(b.box) > b.width()/2
	}
	return len(a.pieces) <= mostLines && b.x0-a.x1 < plainlyCells*s.pitch && (spans(first, first.above) || spans(last, last.below))
}

// attach puts each of some pieces next to the line that it stands beside, or else nearest to.
func (s *sheet) attach(order, loose []*piece) []*piece {
	if len(order) == 0 {
		return byRows(loose)
	}
	before, after := map[*piece][]*piece{}, map[*piece][]*piece{}
	for _, p := range byRows(loose) {
		if line := s.lineBeside(p, order); p.role == page.Initial || p.x() < line.x() && p.y0 < line.y1 {
			before[line] = append(before[line], p)
		} else {
			after[line] = append(after[line], p)
		}
	}
	var all []*piece
	for _, p := range order {
		all = append(append(append(all, before[p]...), p), after[p]...)
	}
	return all
}

// lineBeside returns the nearest of some lines to the top of a piece. That of an initial starts at its right.
func (s *sheet) lineBeside(p *piece, lines []*piece) *piece {
	top := p.y0 + min(p.height(), s.height)/2
	distance := func(o *piece) float64 {
		across, down := max(-o.across(p.box), 0), max(o.y0-top, top-o.y1, math.Abs(o.y()-top)/100)
		if p.role == page.Initial {
			across, down = math.Abs(o.x0-p.x1), down+s.leading*truth(o.y() < p.y0-s.height/4)
		}
		if p.role != page.Initial && down < s.height/4 {
			return across/50 + down // it stands in this line's row
		}
		return across/4 + down + s.leading
	}
	return slices.MinFunc(lines, func(a, b *piece) int { return cmp.Compare(distance(a), distance(b)) })
}
