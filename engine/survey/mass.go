package survey

import (
	"image"
	"slices"

	"catchword/engine/page"
)

// findMasses finds the borders and the pictures, and removes the short chains
// that their grain has formed by chance.
func (s *analysis) findMasses() {
	side := max(max(s.Width, s.Height)/100, 4)
	g := newGrid[massCell](s.scan.Bounds(), side, side)
	s.weighCells(g)
	lengths := make([]float64, s.lines)
	for _, p := range s.pieces {
		lengths[p.line] += p.weight
	}
	for _, p := range s.pieces {
		if lengths[p.line] >= longLine || p.component == fromWhite {
			g.each(grow(p.rect, 0, int(p.size/2)), func(c *massCell) { c.print = true })
		}
	}
	s.findBorders(g)
	s.findPictures(g)
	s.pieces = slices.DeleteFunc(s.pieces, func(p piece) bool {
		c := g.at(centre(p.rect))
		chance := lengths[p.line] < longLine && p.component != fromWhite && (c.border || c.picture || c.fringe)
		chance = chance || p.component == fromRidge && c.picture && lengths[p.line] < 2*longLine
		if chance && p.component >= 0 {
			s.letter[p.component] = false
		}
		return chance
	})
	var stray float64
	for i, c := range g.cells {
		if inner := g.bounds(i).In(grow(g.page, -s.Width/8, -s.Height/8)); inner && !c.border && !c.print {
			stray += float64(c.marks)
		}
	}
	s.Dirt.Stray = stray / max(page.Area(g.page), 1)
}

// longLine is the length in x-heights from which a chain counts as print even
// inside a border or a picture.
const longLine = 9

type massCell struct {
	ink   int32
	marks int32 // the ink of components that are not specks
	large int32 // the ink of components much larger than letters

	print, border, fringe, picture bool
}

// weighCells sums the ink of each cell, sampling every other row.
func (s *analysis) weighCells(g *grid[massCell]) {
	side := int32(g.dx)
	speck := max(s.unit/2, g.dx/3)
	for y := 0; y < s.Height; y += 2 {
		cells, owners := g.cells[y/g.dy*g.columns:], s.scan.RowComponents(y)
		for i, r := range s.scan.Row(y) {
			box := s.black[owners[i]].Rect
			extent := max(box.Dx(), box.Dy())
			for x := r.X0 / side; r.X0 < r.X1; x++ {
				end := min(r.X1, (x+1)*side)
				n, c := 2*(end-r.X0), &cells[x]
				c.ink += n
				if extent > speck {
					c.marks += n
				}
				if extent > 3*s.unit && !s.letter[owners[i]] {
					c.large += n
				}
				r.X0 = end
			}
		}
	}
}

// findBorders takes for a border any long, dark patch near an edge.
func (s *analysis) findBorders(g *grid[massCell]) {
	inner := grow(g.page, -s.Width/25, -s.Height/25)
	var area float64
	for _, p := range g.patches(func(i int) bool {
		return float64(g.cells[i].large) > 0.6*page.Area(g.bounds(i)) && !g.cells[i].print
	}) {
		if p.rect.In(inner) || 4*p.rect.Dx() < s.Width && 4*p.rect.Dy() < s.Height {
			continue
		}
		for _, i := range p.cells {
			g.cells[i].border = true
			area += page.Area(g.bounds(i))
			g.each(grow(g.bounds(i), 2*g.dx, 2*g.dy), func(c *massCell) { c.fringe = true })
		}
	}
	s.Dirt.Border = area / max(page.Area(g.page), 1)
	var white float64
	for _, p := range s.pieces {
		if p.component == fromWhite {
			white += page.Area(p.rect)
		}
	}
	const ( // shares of the page
		leastBorder     = 0.015
		negativeGround  = 0.3 // a page this dark, with so much white print, is a negative
		negativeLetters = 0.02
	)
	negative := s.Dirt.Border > negativeGround && white > negativeLetters*page.Area(g.page)
	if s.Dirt.Border > leastBorder && !negative {
		s.Borders = g.areas(func(i int) bool { return g.cells[i].border })
	}
}

// findPictures takes for a picture any broad patch of ink that is neither
// print nor border, and is drawn in lines longer than a letter's.
func (s *analysis) findPictures(g *grid[massCell]) {
	least := max(4*s.unit, 4*g.dx)
	var area float64
	for _, p := range g.patches(func(i int) bool {
		c := g.cells[i]
		return !c.print && !c.fringe && float64(c.marks) > 0.1*page.Area(g.bounds(i))
	}) {
		var marks, large, cells, print int
		for _, i := range p.cells {
			marks, large = marks+int(g.cells[i].marks), large+int(g.cells[i].large)
		}
		g.each(p.rect, func(c *massCell) {
			cells++
			if c.print {
				print++
			}
		})
		short, long := min(p.rect.Dx(), p.rect.Dy()), max(p.rect.Dx(), p.rect.Dy())
		edge := !p.rect.Overlaps(grow(g.page, -s.Width/10, -s.Height/12))
		inverse := slices.ContainsFunc(s.Inverse, func(r image.Rectangle) bool { return r.Overlaps(grow(p.rect, g.dx, g.dy)) })
		small := short < least || long < 2*least
		hollow := 20*len(p.cells) < 9*cells
		printed := 5*print > cells
		grainy := 3*large < marks
		if small || hollow || printed || grainy || edge || inverse {
			continue
		}
		g.each(p.rect, func(c *massCell) { c.picture = true })
		s.Pictures = append(s.Pictures, p.rect)
		area += page.Area(p.rect)
	}
	s.Dirt.Picture = area / max(page.Area(g.page), 1)
}
