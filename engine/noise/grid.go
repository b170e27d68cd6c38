package noise

// A grid cuts the part of the page that has boxes into squares of about one
// text height. With running sums over it, the sum in any rectangle of cells
// costs four look-ups, however many boxes there are and however they are piled.
type grid struct {
	x, y, size    float32 // its corner and the side of a cell, in text heights
	columns, rows int
	cells         []cellRect // what each box covers: at least one cell, if it has a place
}

// A cellRect is a rectangle of cells.
type cellRect struct{ x0, y0, x1, y1 int }

func (w cellRect) area() float32 { return float32((w.x1 - w.x0) * (w.y1 - w.y0)) }

func (w cellRect) grown(x, y int) cellRect { return cellRect{w.x0 - x, w.y0 - y, w.x1 + x, w.y1 + y} }

func newGrid(rects []frameRect, guess []float32) grid {
	var all, words frameRect
	for i, s := range rects {
		if s.placed() {
			all = all.union(s)
			if guess[i] > 0.5 {
				words = words.union(s)
			}
		}
	}
	if words.placed() { // so that one wild box cannot coarsen the grid
		const margin = 100 // text heights beyond the words, which is more than any page has
		all = frameRect{max(all.x0, words.x0-margin), max(all.y0, words.y0-margin), min(all.x1, words.x1+margin), min(all.y1, words.y1+margin)}
	}
	most := float32(8000 + 16*len(rects)) // cells, so that the work grows with the boxes and not with the area
	g := grid{x: all.x0, y: all.y0, cells: make([]cellRect, len(rects))}
	g.size = max(1, root(all.width()*all.height()/most), 8*max(all.width(), all.height())/most)
	g.columns, g.rows = int(all.width()/g.size)+1, int(all.height()/g.size)+1
	for i, s := range rects {
		if s.placed() {
			c := &g.cells[i]
			c.x0, c.x1 = span((s.x0-g.x)/g.size, (s.x1-g.x)/g.size, g.columns)
			c.y0, c.y1 = span((s.y0-g.y)/g.size, (s.y1-g.y)/g.size, g.rows)
		}
	}
	return g
}

// span rounds an interval to at least one of n whole steps.
func span(from, to float32, n int) (first, end int) {
	first, end = min(max(int(from+0.5), 0), n), min(max(int(to+0.5), 0), n)
	if end <= first {
		first = min(max(int((from+to)/2), 0), n-1)
		end = first + 1
	}
	return first, end
}

// A sumTable holds a quantity for each cell. Rectangles are painted on it, it is
// totalled once, and then it gives the sum in any rectangle.
type sumTable struct {
	columns, rows int
	values        []float64
}

func (g *grid) newSumTable() sumTable {
	return sumTable{g.columns, g.rows, make([]float64, (g.columns+2)*(g.rows+2))}
}

// paint adds v to every cell of w, by marking its corners.
func (t *sumTable) paint(w cellRect, v float32) {
	top, foot := t.values[(w.y0+1)*(t.columns+2)+1:], t.values[(w.y1+1)*(t.columns+2)+1:]
	top[w.x0] += float64(v)
	top[w.x1] -= float64(v)
	foot[w.x0] -= float64(v)
	foot[w.x1] += float64(v)
}

// total sums twice: from corners to cells, and from cells to running sums.
func (t *sumTable) total() {
	stride := t.columns + 2
	for range 2 {
		for y := 1; y <= t.rows; y++ {
			above, row := t.values[(y-1)*stride:y*stride], t.values[y*stride:(y+1)*stride]
			var run float64
			for x, v := range row {
				run += v
				row[x] = run + above[x]
			}
		}
	}
}

// sum is the total in w, which may reach beyond the grid.
func (t *sumTable) sum(w cellRect) float32 {
	x0, x1 := max(w.x0, 0), min(w.x1, t.columns)
	top, foot := max(w.y0, 0)*(t.columns+2), min(w.y1, t.rows)*(t.columns+2)
	return float32(t.values[foot+x1] - t.values[foot+x0] - t.values[top+x1] + t.values[top+x0])
}
