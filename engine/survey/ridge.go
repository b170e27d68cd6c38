package survey

import "image"

// Ridges are sought in cells an x-height wide and a quarter as high.
const (
	ridgeRows   = 4    // rows of cells in a ridge
	ridgeReach  = 2    // cells to either side that are averaged
	ridgeRise   = 0.17 // how much more of a ridge is ink than of its darker flank
	ridgeLength = 8    // the fewest cells in a ridge
	// Strokes that a row of pixels crosses in one x-height of print.
	fewestStrokes, mostStrokes = 0.9, 4.5
)

// countInk sums up the ink of each cell, and the runs short enough to be strokes.
func (s *analysis) countInk() {
	dx, dy := s.unit, max((s.unit+2)/ridgeRows, 1)
	s.ink, s.strokes = newGrid[int32](s.scan.Bounds(), dx, dy), newGrid[int32](s.scan.Bounds(), dx, dy)
	width := int32(dx)
	for y := range s.Height {
		row := y / dy * s.ink.columns
		ink, strokes, owners := s.ink.cells[row:], s.strokes.cells[row:], s.scan.RowComponents(y)
		for i, r := range s.scan.Row(y) {
			x := r.X0 / width
			if n := r.X1 - r.X0; n <= width && 12*n >= width && 3*s.black[owners[i]].Rect.Dy() >= dx {
				strokes[x]++
			}
			for ; r.X0 < r.X1; x++ {
				end := min(r.X1, (x+1)*width)
				ink[x] += end - r.X0
				r.X0 = end
			}
		}
	}
}

// findRidges adds the print that has no letters to chain.
func (s *analysis) findRidges() {
	s.countInk()
	g := s.ink
	crest := s.crests()
	taken := newGrid[bool](g.page, g.dx, g.dy)
	for _, p := range s.pieces {
		taken.fill(p.rect, true)
	}
	for _, ridge := range g.patches(func(cell int) bool { return crest[cell] }) {
		if ridge.rect.Dx() < ridgeLength*g.dx || len(ridge.cells)*g.dx > 2*ridge.rect.Dx() {
			continue
		}
		for x := ridge.rect.Min.X; x < ridge.rect.Max.X; x += g.dx {
			for y := ridge.rect.Min.Y; y < ridge.rect.Max.Y; y += g.dy {
				cell := y/g.dy*g.columns + x/g.dx
				if !crest[cell] || taken.cells[cell+2*g.columns] || s.strokesDown(cell) < fewestStrokes {
					continue
				}
				r := image.Rect(x, y, x+g.dx, y+ridgeRows*g.dy).Intersect(g.page)
				taken.fill(r, true)
				s.pieces = append(s.pieces, piece{r, float64(s.unit), 1, s.lines, fromRidge})
			}
		}
		s.lines++
	}
}

// strokesDown is the mean number of strokes in the rows of pixels of a ridge
// that begins at cell.
func (s *analysis) strokesDown(cell int) float64 {
	var n int32
	for i := range ridgeRows {
		n += s.strokes.cells[cell+i*s.strokes.columns]
	}
	return float64(n) / float64(ridgeRows*s.strokes.dy)
}

// crests marks the cells at which the top of a ridge lies.
func (s *analysis) crests() []bool {
	g := s.ink
	const window = 2*ridgeReach + 1
	wide := make([]float32, len(g.cells)) // the share of ink around each cell
	scale := 1 / float32(window*g.dx*g.dy)
	for cell := ridgeReach; cell < len(wide)-ridgeReach; cell++ {
		var sum int32
		for _, n := range g.cells[cell-ridgeReach : cell+ridgeReach+1] {
			sum += n
		}
		wide[cell] = float32(sum) * scale
	}
	down := g.columns
	rise := make([]float32, len(wide))
	for cell := 3 * down; cell < len(wide)-7*down; cell++ {
		top := (wide[cell] + wide[cell+down] + wide[cell+2*down] + wide[cell+3*down]) / ridgeRows
		if top > ridgeRise {
			above, below := wide[cell-3*down]+wide[cell-2*down], wide[cell+5*down]+wide[cell+6*down]
			rise[cell] = top - max(above, below)/2
		}
	}
	crest := make([]bool, len(wide))
	for cell := 3 * down; cell < len(wide)-7*down; cell++ {
		if r := rise[cell]; r < ridgeRise || r <= rise[cell-down] || r < rise[cell+down] {
			continue
		}
		var strokes float64
		for i := -ridgeReach; i <= ridgeReach; i++ {
			strokes += s.strokesDown(cell+i) / window
		}
		crest[cell] = strokes >= fewestStrokes && strokes <= mostStrokes
	}
	return crest
}
