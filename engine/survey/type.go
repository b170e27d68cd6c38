package survey

import (
	"image"
	"math"

	"gonum.org/v1/gonum/stat"

	"catchword/internal/stats"
)

// Type describes the state of the letters. Lengths are in x-heights, shares
// are of the print, and a figure is NaN if there is no print to measure.
type Type struct {
	Stroke    float64 // the width of a typical stroke
	Strokes   float64 // strokes crossed in one x-height of a line
	Width     float64 // of a typical component
	Leading   float64 // from one line to the next
	Cramped   float64 // the share of print in lines that have no clear space above or below
	Clearance float64 // how much emptier of components it is beside the typical line than within it
	Line      float64 // the length of a typical unbroken chain
	Aligned   float64 // the share of neighbouring letters that are level
	Rough     float64 // the share of a letter's runs that are slivers
	Touching  float64 // the share in components wider than any letter
	Merged    float64 // the share that has no letters, or whose letters span two lines
	Large     float64 // the share in display type
	Small     float64 // the share in type smaller than the main one
	Fragments float64 // pieces of letters, for each x-height of print
	Loops     float64 // open loops, likewise
	Pinholes  float64 // the share of loops that have all but closed
}

// The state of the type is a problem from these levels on.
const (
	manyFragments = 0.4
	muchTouching  = 0.45
)

// Sizes of components and of type, in x-heights.
const (
	tallestLetter = 2.6 // a taller component spans two lines
	widestSingle  = 2.2 // a wider one is letters that touch
	largeType     = 1.3
	smallType     = 0.85
)

// betweenWeight is the area of the lines over that between them, roughly.
const betweenWeight = 0.7

// A typeCell sums up the print in one part of the page.
type typeCell struct {
	print, touching, fragments float64
	ink, fragmentInk           int
}

func (s *analysis) measureType() {
	g := newGrid[typeCell](s.scan.Bounds(), 8*s.unit, 5*s.unit)
	t := &s.Type
	var widths []float64
	var touching, merged, large, small, pairs, aligned float64
	lengths := make([]float64, s.lines)
	for i, p := range s.pieces {
		cell := g.at(centre(p.rect))
		cell.print += p.weight
		lengths[p.line] += p.weight
		w := float64(p.rect.Dx()) / p.size
		if p.component == fromRidge || float64(p.rect.Dy()) > tallestLetter*p.size {
			merged += p.weight
		}
		if w > widestSingle || p.component == fromRidge && s.scan.Ink(p.rect) > p.rect.Dx()*p.rect.Dy()/2 {
			touching += p.weight
			cell.touching += p.weight
		}
		if p.size > largeType*s.XHeight {
			large += p.weight
		} else if p.size < smallType*s.XHeight {
			small += p.weight
		}
		if p.component == fromRidge {
			continue
		}
		widths = append(widths, w)
		if i > 0 && s.pieces[i-1].line == p.line {
			pairs++
			if level(s.pieces[i-1].rect, p.rect) {
				aligned++
			}
		}
	}
	var squares float64
	for _, l := range lengths {
		squares += l * l
	}
	t.Width, t.Line, t.Aligned = stats.Quantile(widths, 0.5), share(squares, s.Print), share(aligned, pairs)
	t.Touching, t.Merged = share(touching, s.Print), share(merged, s.Print)
	t.Large, t.Small = share(large, s.Print), share(small, s.Print)
	t.Fragments = share(s.countFragments(g), s.Print)
	s.measureStrokes()
	s.measureLoops()
	t.Leading = s.leading()
	s.measureClearance()

	s.Touching = s.worstOf(g, func(c typeCell) bool { return c.touching > muchTouching*c.print })
	s.Broken = s.worstOf(g, func(c typeCell) bool {
		// Show-through makes as many fragments, but they hold little of the ink.
		return c.fragments > manyFragments*c.print && 6*c.fragmentInk > c.ink
	})
}

// worstOf gives the parts of the print that are bad, if they are a sixth of it.
func (s *analysis) worstOf(g *grid[typeCell], bad func(typeCell) bool) []image.Rectangle {
	in := func(i int) bool { return g.cells[i].print >= 4 && bad(g.cells[i]) }
	var sum float64
	for i, c := range g.cells {
		if in(i) {
			sum += c.print
		}
	}
	if sum < max(s.Print/6, 30) {
		return nil
	}
	return g.areas(in)
}

// countFragments counts the components within lines that are too low for a
// letter and too large for dust. Speckle falls on the lines and between them
// alike, so those between count against them.
func (s *analysis) countFragments(g *grid[typeCell]) (n float64) {
	for _, c := range s.black {
		w, h := float64(c.Rect.Dx())/s.XHeight, float64(c.Rect.Dy())/s.XHeight
		at := centre(c.Rect)
		if h > 6 || max(w, h) <= 0.2 || !*s.zones.at(at) {
			continue
		}
		cell := g.at(at)
		cell.ink += c.Area
		switch {
		case h >= 0.75:
		case *s.bands.at(at):
			cell.fragments, cell.fragmentInk, n = cell.fragments+1, cell.fragmentInk+c.Area, n+1
		default:
			cell.fragments, n = cell.fragments-betweenWeight, n-betweenWeight
		}
	}
	return max(n, 0)
}

func (s *analysis) measureStrokes() {
	const step = 3
	counts := make([]float64, 2*s.unit)
	var runs, slivers float64
	for y := 0; y < s.Height; y += step {
		owners := s.scan.RowComponents(y)
		for i, r := range s.scan.Row(y) {
			if s.letter[owners[i]] {
				counts[min(int(r.X1-r.X0), len(counts)-1)]++
				runs++
			}
		}
	}
	// The median, as if the runs of each length were spread over a pixel.
	stroke, left := math.NaN(), runs/2
	for length, n := range counts {
		if n > 0 && left <= n {
			stroke = float64(length) - 0.5 + left/n
			break
		}
		left -= n
	}
	for length, n := range counts {
		slivers += n * min(max(stroke/2-float64(length)+0.5, 0), 1)
	}
	s.Type.Stroke, s.Type.Rough = stroke/s.XHeight, share(slivers, runs)
	s.Type.Strokes = share(step*runs/s.XHeight, s.Print)
}

func (s *analysis) measureLoops() {
	var loops, pinholes float64
	for _, c := range s.scan.WhiteComponents() {
		if c.Rect.Dy() > 2*s.unit || !*s.bands.at(centre(c.Rect)) {
			continue
		}
		if float64(c.Area) < 0.02*s.XHeight*s.XHeight {
			pinholes++
		} else {
			loops++
		}
	}
	s.Type.Loops, s.Type.Pinholes = share(loops, s.Print), share(pinholes, loops+pinholes)
}

// leading is the lag at which the strokes of the page best repeat downwards.
func (s *analysis) leading() float64 {
	g := s.strokes
	best, most := math.NaN(), int64(0)
	for lag := 6; lag <= 16; lag++ {
		var sum int64
		for i := 0; i+lag*g.columns < len(g.cells); i += 3 {
			sum += int64(g.cells[i]) * int64(g.cells[i+lag*g.columns])
		}
		if sum > most {
			best, most = float64(lag*g.dy)/s.XHeight, sum
		}
	}
	return best
}

// measureClearance sees the lines as a layout analysis does, by the bounds of
// their components. It can follow a line only if the line stands clear.
func (s *analysis) measureClearance() {
	g := newGrid[uint8](s.scan.Bounds(), s.unit, max(s.unit/6, 1))
	for _, c := range s.black {
		if h := c.Rect.Dy(); 4*h >= s.unit && h < 6*s.unit && c.Rect.Dx() < 12*s.unit {
			g.each(grow(c.Rect, s.unit, 0), func(n *uint8) { *n = min(*n+1, 200) })
		}
	}
	depth := func(x, y int) float64 { return float64(*g.at(image.Pt(x, min(max(y, 0), s.Height-1)))) }
	// The emptiest level that lies within reach of y, in the direction of step.
	gap := func(x, y, step int) float64 {
		least := math.Inf(1)
		for k := 0; k*g.dy <= s.unit; k++ {
			least = min(least, depth(x, y+k*step))
		}
		return least
	}
	var contrasts []float64
	var cramped float64
	for _, p := range s.pieces {
		at := centre(p.rect)
		beside := max(gap(at.X, at.Y-s.unit/2, -g.dy), gap(at.X, at.Y+s.unit/2, g.dy))
		contrasts = append(contrasts, depth(at.X, at.Y)-beside)
		if beside > 0 {
			cramped += p.weight
		}
	}
	s.Type.Cramped, s.Type.Clearance = share(cramped, s.Print), stat.Mean(contrasts, nil)
}
