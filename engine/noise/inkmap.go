package noise

import (
	"image"

	"catchword/engine/raster"
	"catchword/internal/stats"
)

// An inkMap sorts the patches of ink on a scan into kinds, and maps where each
// kind lies. It takes only the text height from the boxes, because on the worst
// pages they are all noise and the print has none.
type inkMap struct {
	scan       *raster.Scan
	components []raster.Component
	patches    []patch
	letter     float32 // the height of the page's letters, in pixels
	grid       grid    // in pixels
	tables     [patchKinds]sumTable

	strip, row float32     // the print in the fullest column and row of cells
	middle     image.Point // the cell at the middle of the print
	printShare float32
}

type patchKind uint8

const (
	otherPatch patchKind = iota
	speckPatch
	printPatch // one of a row of level patches of like size
	massPatch  // far larger than a letter
	patchKinds
)

// The limits of the kinds, in letter heights, set by eye on the corpus.
const (
	massHeight, massWidth = 4, 8
	speckSize             = 0.35
	fewestLetters         = 20 // patches of print; with fewer, a letter is taken as 0.6 text heights
)

// A patch holds what is known of one connected component of ink.
type patch struct {
	height, width float32 // logs, in letter heights
	kind          patchKind
	foreign       bool  // it reaches well outside lastBox
	lastBox       int32 // the last that met it, from 1
}

func newInkMap(scan *raster.Scan, textHeight float32) *inkMap {
	s := &inkMap{scan: scan, components: scan.Components()}
	s.patches = make([]patch, len(s.components))
	s.findPrint(textHeight)
	size := max(s.letter, float32(max(scan.Width, scan.Height))/300)
	s.grid = grid{size: size, columns: int(float32(scan.Width)/size) + 1, rows: int(float32(scan.Height)/size) + 1}
	for k := range s.tables {
		s.tables[k] = s.grid.newSumTable()
	}
	for i, c := range s.components {
		p := &s.patches[i]
		h, w := float32(c.Rect.Dy())/s.letter, float32(c.Rect.Dx())/s.letter
		p.height, p.width = ln(min(h, 30)), ln(min(w, 30))
		ink := float32(c.Area) / size / size
		switch {
		case p.kind == printPatch:
		case h > massHeight || w > massWidth:
			p.kind = massPatch
			continue // its rectangle does not say where its ink is
		case max(h, w) < speckSize:
			p.kind, ink = speckPatch, 1
		}
		cells := s.cells(c.Rect)
		s.tables[p.kind].paint(cells, ink/cells.area())
	}
	s.paintMass()
	for k := range s.tables {
		s.tables[k].total()
	}
	s.findMiddle()
	return s
}

func (s *inkMap) cells(r image.Rectangle) (c cellRect) {
	g := &s.grid
	c.x0, c.x1 = span(float32(r.Min.X)/g.size, float32(r.Max.X)/g.size, g.columns)
	c.y0, c.y1 = span(float32(r.Min.Y)/g.size, float32(r.Max.Y)/g.size, g.rows)
	return c
}

// findPrint links each patch to the next one on its right if they are close,
// level and alike: within one height, with tops or feet within a fifth of it, and
// neither 2.5 times as tall as the other. Chains of three or more are print.
func (s *inkMap) findPrint(textHeight float32) {
	least := max(4, min(int(textHeight/4), s.scan.Height/250))
	next := make([]int32, len(s.components))
	for i, c := range s.components {
		next[i] = -1
		r, h := c.Rect, c.Rect.Dy()
		if h < least || h > max(s.scan.Height/12, int(2*textHeight)) || r.Dx() > 6*h || c.Area*8 < h*r.Dx() {
			continue
		}
		y := r.Min.Y + h/2
		row, owners := s.scan.Row(y), s.scan.RowComponents(y)
		for k := raster.FirstAfter(row, r.Max.X-h/4); k < len(row) && int(row[k].X0) < r.Max.X+h; k++ {
			q := s.components[owners[k]].Rect
			level := func(a, b int) bool { return 5*max(a-b, b-a) <= min(h, q.Dy()) }
			if q.Min.X > r.Min.X && q.Dy() < 5*h/2 && h < 5*q.Dy()/2 && (level(r.Min.Y, q.Min.Y) || level(r.Max.Y, q.Max.Y)) {
				next[i] = owners[k]
				break
			}
		}
	}
	var heights []weighted
	for a, b := range next {
		if b >= 0 && next[b] >= 0 {
			s.patches[a].kind, s.patches[b].kind, s.patches[next[b]].kind = printPatch, printPatch, printPatch
			h := float32(s.components[a].Rect.Dy())
			heights = append(heights, weighted{Value: h, Weight: h})
		}
	}
	s.letter = max(0.6*textHeight, 2)
	if len(heights) >= fewestLetters {
		s.letter = stats.WeightedMedian(heights, s.letter)
	}
}

func (s *inkMap) paintMass() {
	step := max(int(s.grid.size/8), 1)
	for y := 0; y < s.scan.Height; y += step {
		owners := s.scan.RowComponents(y)
		for k, run := range s.scan.Row(y) {
			if s.patches[owners[k]].kind == massPatch {
				c := s.cells(image.Rect(int(run.X0), y, int(run.X1), y+1))
				s.tables[massPatch].paint(c, float32(run.X1-run.X0)*float32(step)/s.grid.size/s.grid.size/c.area())
			}
		}
	}
}

func (s *inkMap) findMiddle() {
	g, printed := &s.grid, &s.tables[printPatch]
	whole := cellRect{0, 0, g.columns, g.rows}
	all := printed.sum(whole)
	s.printShare = all / (all + s.tables[otherPatch].sum(whole) + 1)
	s.strip, s.row = 0.1, 0.1
	for x := range g.columns {
		s.strip = max(s.strip, printed.sum(cellRect{x, 0, x + 1, g.rows}))
		if printed.sum(cellRect{0, 0, x, g.rows}) <= all/2 {
			s.middle.X = x
		}
	}
	for y := range g.rows {
		s.row = max(s.row, printed.sum(cellRect{0, y, g.columns, y + 1}))
		if printed.sum(cellRect{0, 0, g.columns, y}) <= all/2 {
			s.middle.Y = y
		}
	}
}

// around measures the ink about r.
func (s *inkMap) around(r image.Rectangle, f *inkFeatures) {
	g, c := &s.grid, s.cells(r)
	printed, mass := &s.tables[printPatch], &s.tables[massPatch]
	// Print is measured against the page's fullest strip, so that bold and faint pages look alike.
	usual := max(s.strip/float32(g.rows), 0.02)
	ring := func(t *sumTable, x, y int) float32 {
		w := c.grown(x, y)
		return (t.sum(w) - t.sum(c)) / (w.area() - c.area())
	}
	f.PrintLevel, f.PrintNear, f.PrintFar = root(ring(printed, 5, 0)/usual), root(ring(printed, 3, 3)/usual), root(ring(printed, 8, 8)/usual)
	f.PrintStrip = root((printed.sum(cellRect{c.x0, 0, c.x1, g.rows}) - printed.sum(c)) / float32(c.x1-c.x0) / s.strip)
	f.PrintRow = root(printed.sum(cellRect{0, c.y0, g.columns, c.y1}) / float32(c.y1-c.y0) / s.row)
	above, below := printed.sum(cellRect{0, 0, g.columns, c.y1}), printed.sum(cellRect{0, c.y0, g.columns, g.rows})
	f.PrintBeyond = root(root(min(above, below) / (printed.sum(cellRect{0, 0, g.columns, g.rows}) + 0.1)))
	f.MassTouching, f.MassNear, f.MassFar = root(ring(mass, 1, 1)), root(ring(mass, 3, 3)), root(ring(mass, 8, 8))
	across := cellRect{min(c.x1, s.middle.X), c.y0 - 2, max(c.x0, s.middle.X), c.y1 + 2}
	down := cellRect{c.x0 - 2, min(c.y1, s.middle.Y), c.x1 + 2, max(c.y0, s.middle.Y)}
	f.MassBetween = ln(0.1 + max(mass.sum(across), 0)/float32(across.y1-across.y0) + max(mass.sum(down), 0)/float32(down.x1-down.x0))
	f.SpecksNear, f.OtherNear = ln(0.05+max(ring(&s.tables[speckPatch], 3, 3), 0)), root(ring(&s.tables[otherPatch], 3, 3)/usual)
	f.PagePrint = s.printShare
}
