package layout

import "image"

const (
	gutterRows   = 15   // the height over which a gutter must stay white: about six lines
	gutterCover  = 0.1  // of the ink beside it: the most that a gutter may hold
	leastEdgeInk = 0.07 // the cover of the print beside a gutter
	edgeShare    = 0.55 // of the ink further in: the least at the edge, which a ragged margin lacks
)

// gutters marks the cells that lie in a white streak beside a straight edge of
// print. They part columns from each other, and marginal notes from the text.
type gutters struct {
	grid
	marked []bool // as cover
}

func findGutters(p *pageInk) *gutters {
	const across = 5 // cells in an x-height
	g := &gutters{grid: p.newGrid(image.Pt(pixels(p.xHeight/across), pixels(p.xHeight)))}
	g.marked = make([]bool, len(g.cover))
	down := make([]runningSums, g.columns)
	for i := range down {
		down[i] = sumUp(g.column(i))
	}
	unit := pixels(p.xHeight / float64(g.cell.X))
	width := pixels(0.4 * float64(unit))
	window := make([]float32, g.columns)
	for top := -gutterRows / 3; top < g.rows; top++ {
		for i := range window {
			window[i] = down[i].mean(top, top+gutterRows)
		}
		sums := sumUp(window)
		for i := range g.columns {
			streak, end := sums.mean(i, i+width), i+width
			left := isEdge(streak, sums.mean(i-unit, i), sums.mean(i-5*unit, i-unit))
			right := isEdge(streak, sums.mean(end, end+unit), sums.mean(end+unit, end+5*unit))
			if left && g.besideLines(down, i-2*unit, i, top) || right && g.besideLines(down, end, end+2*unit, top) {
				g.mark(i, width, top)
			}
		}
	}
	return g
}

func isEdge(streak, edge, inside float32) bool {
	return inside >= leastEdgeInk && edge >= edgeShare*inside && streak <= gutterCover*min(edge, inside)
}

// besideLines reports whether the columns from first up to end have ink in each
// third of the window that starts at top. One or two lines make no edge.
func (g *gutters) besideLines(down []runningSums, first, end, top int) bool {
	const third = gutterRows / 3
	for from := top; from < top+gutterRows; from += third {
		var cover float32
		for _, sums := range down[max(first, 0):min(end, g.columns)] {
			cover += sums.mean(from, from+third)
		}
		if cover < leastEdgeInk/2*float32(end-first) {
			return false
		}
	}
	return true
}

// mark marks the middle of a streak in each row of the window where it is white,
// as it is in the rows above and below. A heading that crosses it stays whole.
func (g *gutters) mark(first, width, top int) {
	const white = 0.15
	middle := min(first+width/2, g.columns-1)
	cover := g.column(middle)
	for row := max(top, 0); row < min(top+gutterRows, g.rows); row++ {
		if max(cover[max(row-1, 0)], cover[row], cover[min(row+1, g.rows-1)]) <= 3*white {
			g.marked[middle*g.rows+row] = true
		}
	}
}

// unmarkAround takes back the gutter that the room of an initial seems to be, and its run into the lines above and below.
func (g *gutters) unmarkAround(initial image.Rectangle) {
	const beyond = 10 // cells: two x-heights
	for column := initial.Min.X / g.cell.X; column < min(initial.Max.X/g.cell.X+beyond, g.columns); column++ {
		first, end := max(initial.Min.Y/g.cell.Y-gutterRows, 0), min(initial.Max.Y/g.cell.Y+gutterRows, g.rows)
		clear(g.marked[column*g.rows:][first:end])
	}
}

// first returns the x of the first gutter on the way from one x to another at
// height y, in pixels. Without one it returns to and false.
func (g *gutters) first(from, to, y int) (int, bool) {
	row := min(max(y/g.cell.Y, 0), g.rows-1)
	step := 1
	if to < from {
		step = -1
	}
	for i := from / g.cell.X; i != to/g.cell.X; i += step {
		if i >= 0 && i < g.columns && g.marked[i*g.rows+row] {
			return i*g.cell.X + g.cell.X/2, true
		}
	}
	return to, false
}

func (g *gutters) between(x0, x1, y int) bool {
	_, found := g.first(x0, x1, y)
	return found
}
