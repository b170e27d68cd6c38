package structure

import (
	"errors"
	"fmt"
	"image"
	"math"
	"slices"

	"catchword/engine/page"
)

// A Mending is one change that a curator makes to a page's structure.
type Mending struct {
	Kind  MendingKind
	Boxes []int     // the selection. It stands for the whole of each line or cell that it touches
	Role  page.Role // for [GiveRole]
	To    int       // for [MoveBefore] and [MoveAfter], a box
	// From and Onto are for [MoveEdge]: a point on the edge of a table's column, and where it goes. Where there is
	// no edge at From, one is added. One that goes out of the table is removed.
	From, Onto image.Point
}

// A MendingKind says what a [Mending] does.
type MendingKind uint8

// The kinds of mending.
const (
	GiveRole    MendingKind = iota
	MoveEarlier             // by one line, or by one region if whole regions are selected
	MoveLater
	MoveBefore
	MoveAfter
	SplitLine   // before the first box
	JoinLines   // that stand in one row
	SplitRegion // before the first line
	JoinRegions // those selected, or the one selected to the one before it
	MarkTable
	MoveEdge
	OrderAsFound // the whole page, as its geometry suggests
	KeepOrder    // the whole page: its order is right as it is
	Unmend       // the selection, or without one the whole page
)

var errNoSelection = errors.New("select the lines first")

// Mend returns the page's marks with one more change.
func (st *Structure) Mend(e Mending) (Marks, error) {
	s := st.sheet
	if !s.placed {
		return Marks{}, errors.New("plain text has no places by which to keep its structure")
	}
	for _, box := range append([]int{e.To}, e.Boxes...) {
		if box < 0 || box >= len(s.words) {
			return Marks{}, fmt.Errorf("the page has no box %d", box)
		}
	}
	m := mender{Structure: st, sheet: s, marks: s.Marks.scaledTo(s.Page)}
	m.chosen = those(m.shown(), func(p *piece) bool { return slices.ContainsFunc(e.Boxes, p.has) })
	if len(m.chosen) == 0 && e.Kind < MoveEdge {
		return Marks{}, errNoSelection
	}
	err := m.mend(e)
	return m.marks, err
}

func (r Run) has(box int) bool { return r.First <= box && box < r.End }

// A mender changes a copy of a page's marks.
type mender struct {
	*Structure
	sheet  *sheet
	marks  Marks
	chosen []*piece
}

func (m *mender) mend(e Mending) error {
	s := m.sheet
	switch e.Kind {
	case GiveRole:
		if e.Role == page.NoRole || e.Role > page.LineNumber {
			return fmt.Errorf("there is no role %d", e.Role)
		}
		m.mark(m.chosen, func(l *lineMark) { l.Role = e.Role })
	case MoveEarlier, MoveLater:
		return m.step(e.Kind == MoveLater)
	case MoveBefore, MoveAfter:
		m.setOrder(moved(m.shown(), m.chosen, m.pieceOf(e.To), e.Kind == MoveAfter))
	case SplitLine:
		return m.splitLine(slices.Min(e.Boxes))
	case JoinLines:
		return m.joinLines()
	case SplitRegion:
		m.mark(m.chosen[:1], func(l *lineMark) { l.Start = opens })
	case JoinRegions:
		return m.joinRegions()
	case MarkTable:
		m.markTable(m.chosen, s.edgesOfWords(m.chosen))
	case MoveEdge:
		return m.moveEdge(e.From, e.Onto)
	case OrderAsFound:
		m.setOrder(s.found())
	case KeepOrder:
		m.setOrder(s.order)
	case Unmend:
		m.unmend()
	default:
		return fmt.Errorf("there is no mending %d", e.Kind)
	}
	return nil
}

// shown is the pieces in the order of their regions.
func (m *mender) shown() (order []*piece) {
	for _, r := range m.Regions {
		for _, run := range r.Runs {
			order = append(order, m.pieceOf(run.First))
		}
	}
	return order
}

func (m *mender) pieceOf(box int) *piece {
	line := m.sheet.byLine[m.sheet.Page.Boxes[box].Line]
	return line[slices.IndexFunc(line, func(p *piece) bool { return p.has(box) })]
}

// mark changes what is said of some pieces. Each gets one mark of its own, in the place of those that it had.
func (m *mender) mark(pieces []*piece, change func(*lineMark)) {
	s := m.sheet
	for _, p := range pieces {
		own := lineMark{Through: s.strokeOf(p), Start: p.start}
		if p.byHand {
			own.Role = p.role
		}
		change(&own)
		m.marks.Lines = slices.DeleteFunc(m.marks.Lines, func(l lineMark) bool { return s.isOnly(p, l.Through) })
		if own.Role != page.NoRole || own.Start != unsaid {
			m.marks.Lines = append(m.marks.Lines, own)
		}
	}
}

// isOnly reports whether a stroke runs through a piece and no other.
func (s *sheet) isOnly(p *piece, st stroke) bool {
	return s.isOn(p.box, st) && len(s.piecesOn(st)) == 1
}

func (m *mender) setOrder(order []*piece) {
	m.marks.Order = nil
	for _, p := range order {
		m.marks.Order = append(m.marks.Order, m.sheet.strokeOf(p))
	}
}

func (m *mender) step(later bool) error {
	order, from, by := m.shown(), m.chosen[0], -1
	if later {
		from, by = m.chosen[len(m.chosen)-1], 1
	}
	at := slices.Index(order, from) + by
	for at >= 0 && at < len(order) && order[at].dirt {
		at += by
	}
	if at < 0 || at >= len(order) {
		return errors.New("it cannot move further")
	}
	to := order[at]
	if own := m.Regions[m.RegionOf(from.First)].Runs; len(own) > 1 && m.isChosen(own) {
		runs := m.Regions[m.RegionOf(to.First)].Runs
		to = m.pieceOf(runs[(len(runs)-1)*max(by, 0)].First)
	}
	m.setOrder(moved(order, m.chosen, to, later))
	return nil
}

func (m *mender) isChosen(runs []Run) bool {
	return !slices.ContainsFunc(runs, func(r Run) bool { p := m.pieceOf(r.First); return !p.dirt && !slices.Contains(m.chosen, p) })
}

func (m *mender) splitLine(box int) error {
	s, p := m.sheet, m.pieceOf(box)
	joins := len(m.marks.Joins)
	m.marks.Joins = slices.DeleteFunc(m.marks.Joins, func(st stroke) bool { return s.isOn(s.words[box].box, st) })
	if box == s.Page.Lines[p.Line].First {
		if len(m.marks.Joins) == joins {
			return errors.New("select the word that is to start the new line")
		}
		return nil
	}
	before, here := s.words[box-1], s.words[box]
	m.marks.Cuts = append(m.marks.Cuts, s.onPage((before.x1+here.x0)/2, here.y()))
	return nil
}

func (m *mender) joinLines() error {
	s, rows := m.sheet, rowsOf(m.chosen)
	if len(rows) == len(m.chosen) {
		return errors.New("select the parts of a line, which stand side by side")
	}
	for _, row := range rows {
		if len(row) > 1 {
			all := extentOf(row)
			m.marks.Cuts = slices.DeleteFunc(m.marks.Cuts, func(p image.Point) bool { return all.holds(s.at(p)) })
			m.marks.Joins = append(m.marks.Joins, stroke{s.strokeOf(row[0])[0], s.strokeOf(row[len(row)-1])[1]})
		}
	}
	return nil
}

func (m *mender) joinRegions() error {
	first, last := m.RegionOf(m.chosen[0].First), m.RegionOf(m.chosen[len(m.chosen)-1].First)
	if first == last {
		first--
	}
	if first < 0 {
		m.mark(m.chosen[:1], func(l *lineMark) { l.Start = follows }) // from the page before
		return nil
	}
	role := m.Regions[first].Role
	for i, r := range m.Regions[first+1 : last+1] {
		if i+first+1 < last && !slices.ContainsFunc(m.chosen, func(p *piece) bool { return m.RegionOf(p.First) == i+first+1 }) {
			continue
		}
		for k, run := range r.Runs {
			m.mark([]*piece{m.pieceOf(run.First)}, func(l *lineMark) {
				if k == 0 {
					l.Start = follows
				}
				if r.Role != role {
					l.Role = role
				}
			})
		}
	}
	return nil
}

// edgesOfWords finds the columns of a table whose rows may not yet be cut into cells.
func (s *sheet) edgesOfWords(pieces []*piece) []float64 {
	const wordSpace = 1.2 // characters
	var cells []*piece
	for _, p := range pieces {
		first := len(cells)
		for _, w := range s.words[p.First:p.End] {
			if n := len(cells); !w.blank && n > first && w.x0-cells[n-1].x1 < wordSpace*s.pitch {
				cells[n-1].box = cells[n-1].union(w.box)
			} else if !w.blank {
				cells = append(cells, &piece{box: w.box})
			}
		}
	}
	return s.edgesOf(cells)
}

func (m *mender) markTable(pieces []*piece, edges []float64) {
	s, area := m.sheet, extentOf(pieces)
	m.dropTables(area)
	m.mark(pieces, func(l *lineMark) { l.Role = page.NoRole })
	t := tableMark{Corners: [2]image.Point{s.onPage(area.x0, area.y0), s.onPage(area.x1, area.y1)}}
	for _, x := range edges {
		t.Edges = append(t.Edges, s.onPage(x, area.y()))
	}
	m.marks.Tables = append(m.marks.Tables, t)
}

func (m *mender) dropTables(within box) {
	m.marks.Tables = slices.DeleteFunc(m.marks.Tables, func(t tableMark) bool {
		area, _ := m.sheet.tableOf(t)
		return area.across(within) > 0 && area.down(within) > 0
	})
}

func (m *mender) moveEdge(from, onto image.Point) error {
	s := m.sheet
	x, y := s.at(from)
	for _, g := range s.grids {
		area := extentOf(g.pieces)
		if !area.holds(x, y) {
			continue
		}
		edges := slices.DeleteFunc(slices.Clone(g.edges), func(edge float64) bool { return math.Abs(edge-x) < s.pitch })
		if to, _ := s.at(onto); to > area.x0 && to < area.x1 {
			edges = append(edges, to)
		}
		m.markTable(g.pieces, edges)
		return nil
	}
	return errors.New("there is no table there")
}

func (m *mender) unmend() {
	if len(m.chosen) == 0 {
		m.marks = Marks{}
		return
	}
	s, area := m.sheet, extentOf(m.chosen)
	touched := func(st stroke) bool {
		return slices.ContainsFunc(m.chosen, func(p *piece) bool { return s.isOn(p.box, st) })
	}
	m.dropTables(area)
	m.marks.Lines = slices.DeleteFunc(m.marks.Lines, func(l lineMark) bool { return touched(l.Through) })
	m.marks.Joins = slices.DeleteFunc(m.marks.Joins, touched)
	area.x0, area.x1 = area.x0-2*s.pitch, area.x1+2*s.pitch
	m.marks.Cuts = slices.DeleteFunc(m.marks.Cuts, func(p image.Point) bool { return area.holds(s.at(p)) })
}

// Edges returns the edges between the columns of the page's tables, each from its top to its foot.
func (st *Structure) Edges() (edges [][2]image.Point) {
	for _, g := range st.sheet.grids {
		area := extentOf(g.pieces)
		for _, x := range g.edges {
			edges = append(edges, [2]image.Point{st.sheet.onPage(x, area.y0), st.sheet.onPage(x, area.y1)})
		}
	}
	return edges
}

// MarksOf returns the marks that give any reading of a page the roles, paragraphs and tables that one states.
func MarksOf(p *page.Page) Marks {
	s := newSheet(Input{Page: p})
	m := mender{sheet: s, marks: s.Marks}
	tables := map[int][]*piece{}
	for i := range p.Lines {
		whole, b := s.newPiece(i, p.Lines[i].First, p.Lines[i].End), p.Blocks[p.BlockOf(i)]
		mark := lineMark{Through: s.strokeOf(whole), Role: p.Role(i)}
		switch {
		case b.Cell.Table > 0:
			tables[b.Cell.Table] = append(tables[b.Cell.Table], whole)
			continue
		case i == b.First && b.Continues:
			mark.Start = follows
		case i == b.First && b.Role != page.NoRole:
			mark.Start = opens
		}
		if mark.Role != page.NoRole && s.placed {
			m.marks.Lines = append(m.marks.Lines, mark)
		}
	}
	for table := 1; tables[table] != nil && s.placed; table++ {
		m.markTable(tables[table], s.edgesOf(tables[table]))
	}
	return m.marks
}
