package survey

import "image"

// A grid holds a value for each cell of a page.
type grid[T any] struct {
	page          image.Rectangle
	dx, dy        int // the size of a cell
	columns, rows int
	cells         []T
}

func newGrid[T any](page image.Rectangle, dx, dy int) *grid[T] {
	g := &grid[T]{page: page, dx: dx, dy: dy, columns: page.Dx()/dx + 1, rows: page.Dy()/dy + 1}
	g.cells = make([]T, g.columns*g.rows)
	return g
}

// at is the cell of a pixel, which must be on the page.
func (g *grid[T]) at(p image.Point) *T { return &g.cells[p.Y/g.dy*g.columns+p.X/g.dx] }

func (g *grid[T]) bounds(cell int) image.Rectangle {
	x, y := cell%g.columns*g.dx, cell/g.columns*g.dy
	return image.Rect(x, y, x+g.dx, y+g.dy).Intersect(g.page)
}

// each visits the cells that r meets.
func (g *grid[T]) each(r image.Rectangle, visit func(*T)) {
	r = r.Intersect(g.page)
	if r.Empty() {
		return
	}
	x0, x1 := r.Min.X/g.dx, (r.Max.X-1)/g.dx
	for y, last := r.Min.Y/g.dy, (r.Max.Y-1)/g.dy; y <= last; y++ {
		for x := x0; x <= x1; x++ {
			visit(&g.cells[y*g.columns+x])
		}
	}
}

func (g *grid[T]) fill(r image.Rectangle, v T) { g.each(r, func(cell *T) { *cell = v }) }

// A patch is some cells that touch.
type patch struct {
	rect  image.Rectangle
	cells []int
}

// patches groups the cells for which in is true, joining them across corners.
func (g *grid[T]) patches(in func(cell int) bool) []patch {
	open := make([]bool, len(g.cells))
	for cell := range open {
		open[cell] = in(cell)
	}
	var all []patch
	for first := range open {
		if !open[first] {
			continue
		}
		open[first] = false
		p := patch{cells: []int{first}}
		for i := 0; i < len(p.cells); i++ {
			p.rect = p.rect.Union(g.bounds(p.cells[i]))
			x, y := p.cells[i]%g.columns, p.cells[i]/g.columns
			for v := max(y-1, 0); v <= min(y+1, g.rows-1); v++ {
				for u := max(x-1, 0); u <= min(x+1, g.columns-1); u++ {
					if next := v*g.columns + u; open[next] {
						open[next] = false
						p.cells = append(p.cells, next)
					}
				}
			}
		}
		all = append(all, p)
	}
	return all
}

// areas covers the cells for which in is true with few rectangles: runs of
// cells, joined downwards while they keep their ends.
func (g *grid[T]) areas(in func(cell int) bool) []image.Rectangle {
	var all []image.Rectangle
	above := map[[2]int]int{}
	for y := range g.rows {
		for x := 0; x < g.columns; x++ {
			var r image.Rectangle
			for ; x < g.columns && in(y*g.columns+x); x++ {
				r = r.Union(g.bounds(y*g.columns + x))
			}
			if r.Empty() {
				continue
			}
			ends := [2]int{r.Min.X, r.Max.X}
			if i, ok := above[ends]; ok && all[i].Max.Y == r.Min.Y {
				all[i].Max.Y = r.Max.Y
			} else {
				above[ends] = len(all)
				all = append(all, r)
			}
		}
	}
	return all
}
