package structure

import (
	"cmp"
	"math"
	"slices"

	"catchword/engine/page"
)

// A grid is a table's pieces, and the edges between its columns.
type grid struct {
	pieces []*piece
	edges  []float64
}

// findTables gives each piece of a table its cell. What the file states stands, unless a curator marked a table there.
func (s *sheet) findTables() {
	tables := 0
	for _, p := range s.pieces {
		if p.role == page.Table {
			p.cell = s.Page.Blocks[s.Page.BlockOf(p.Line)].Cell
			tables = max(tables, p.cell.Table)
		}
	}
	for _, t := range s.Marks.Tables {
		area, edges := s.tableOf(t)
		inside := those(s.pieces, func(p *piece) bool { return area.holds(p.x(), p.y()) && (!p.byHand || p.role == page.Table) })
		tables++
		s.setCells(inside, edges, tables)
		for _, p := range inside {
			p.given, p.byHand = true, true
		}
	}
	for _, cluster := range s.clusters() {
		for _, pieces := range s.sideBySide(s.filled(cluster)) {
			if edges := s.edgesOf(pieces); len(edges) > 0 && len(rowsOf(pieces)) > 1 {
				tables++
				s.setCells(pieces, edges, tables)
			}
		}
	}
	for _, p := range s.pieces {
		if p.role == page.Table && p.cell.Table == 0 && !p.given {
			p.role = page.Body
		}
	}
}

// clusters gathers the pieces that seem to be cells, and have none yet, by their neighbours.
func (s *sheet) clusters() (clusters [][]*piece) {
	const furthest = 1.9 // steps from row to row
	loose := those(s.fromUp, func(p *piece) bool { return p.role == page.Table && p.cell.Table == 0 })
	links := map[*piece][]*piece{}
	for _, p := range loose {
		for _, o := range []*piece{p.left, p.right, p.above, p.below} {
			if o != nil && o.role == page.Table && o.cell.Table == 0 && o.side == p.side &&
				math.Abs(o.y()-p.y()) < furthest*max(min(p.stack.leading, o.stack.leading), s.leading) {
				links[p], links[o] = append(links[p], o), append(links[o], p)
			}
		}
	}
	seen := map[*piece]bool{}
	for _, p := range loose {
		var cluster []*piece
		for queue := []*piece{p}; len(queue) > 0; queue = queue[1:] {
			if o := queue[0]; !seen[o] {
				seen[o], cluster, queue = true, append(cluster, o), append(queue, links[o]...)
			}
		}
		const fewestCells = 4
		if len(cluster) >= fewestCells || len(cluster) > 0 && p.given {
			clusters = append(clusters, cluster)
		}
	}
	return clusters
}

// filled returns a cluster with all else that lies within it, and with the rows of heads or sums that adjoin it.
func (s *sheet) filled(cluster []*piece) []*piece {
	area := extentOf(cluster)
	free := func(p *piece) bool { return p.cell.Table == 0 && (!p.given || p.role == page.Table) }
	inside := those(s.fromUp, func(p *piece) bool { return free(p) && area.holds(p.x(), p.y()) })
	rows := rowsOf(those(s.fromUp, func(p *piece) bool { return p.across(area) > 0 && !area.holds(p.x(), p.y()) }))
	for _, row := range rows {
		b := extentOf(row)
		adjoins := b.down(area) < s.height/2 && -b.down(area) < 1.5*s.leading
		if adjoins && len(row) > 1 && !slices.ContainsFunc(row, func(p *piece) bool { return !free(p) || !s.mayBeCell(p, area) }) {
			inside = append(inside, row...)
		}
	}
	return inside
}

func (s *sheet) mayBeCell(p *piece, table box) bool {
	const longest, leastOdds = 20, 0.02
	return p.width() < table.width()/2 && p.chars <= longest && p.odds[page.Table] > leastOdds
}

// edgesOf returns where the columns of a table part: in the middle of each gutter that at most a few rows cross.
func (s *sheet) edgesOf(pieces []*piece) (edges []float64) {
	type event struct {
		x    float64
		step int
	}
	var events []event
	for _, p := range pieces {
		events = append(events, event{p.x0, 1}, event{p.x1, -1})
	}
	slices.SortFunc(events, func(a, b event) int { return cmp.Or(cmp.Compare(a.x, b.x), b.step-a.step) })
	few := len(rowsOf(pieces)) / 5
	// An edge lies in the deepest valley between two hills of the count of pieces.
	depth, hill, valley, at := 0, 0, math.MaxInt, 0.0
	for i, e := range events[:max(len(events)-1, 0)] {
		depth += e.step
		switch {
		case valley <= few && depth > 2*valley && hill > 2*valley:
			edges, hill, valley = append(edges, at), depth, math.MaxInt
		case depth >= hill:
			hill, valley = depth, math.MaxInt
		case depth < valley:
			valley, at = depth, (e.x+events[i+1].x)/2
		}
	}
	return edges
}

// sideBySide parts a list that is set in several columns, such as an index of names and pages, whose pattern of
// words and numbers repeats with the words in alphabetical order. Any other table stays whole.
func (s *sheet) sideBySide(pieces []*piece) [][]*piece {
	const sorted = 0.85
	edges := s.edgesOf(pieces)
	if len(edges) < 3 || len(edges)%2 == 0 {
		return [][]*piece{pieces}
	}
	lists := make([][]*piece, (len(edges)+1)/2)
	var fitting, inOrder, entries float64
	for _, p := range pieces {
		column, _ := slices.BinarySearch(edges, p.x())
		lists[column/2] = append(lists[column/2], p)
		fitting += truth(p.digits > p.letters == (column%2 == 1))
		if column%2 == 0 {
			inOrder, entries = inOrder+max(p.stack.alphabetical, p.stack.leads), entries+1
		}
	}
	if fitting < sorted*float64(len(pieces)) || inOrder < sorted*entries {
		return [][]*piece{pieces}
	}
	return lists
}

// setCells numbers the rows and columns of a table's pieces.
func (s *sheet) setCells(pieces []*piece, edges []float64, table int) {
	s.grids = append(s.grids, grid{pieces, edges})
	for row, inRow := range rowsOf(pieces) {
		for _, p := range inRow {
			inset := min(p.width()/2, 2*p.pitch)
			first, _ := slices.BinarySearch(edges, p.x0+inset)
			last, _ := slices.BinarySearch(edges, p.x1-inset)
			p.role, p.cell = page.Table, page.Cell{Table: table, Row: row, Column: first, Rows: 1, Columns: max(last-first, 0) + 1}
		}
	}
}
