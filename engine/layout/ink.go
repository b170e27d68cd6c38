package layout

import (
	"image"
	"slices"

	"catchword/engine/raster"
)

// The classes of a pixel.
const (
	paper   = iota // also specks and rules
	letter         // in a patch of ink no taller than two lines that touch
	large          // in a taller patch: a picture, an initial, large type, or print that has run together
	massive        // in a row of ink too long for any letter
)

const (
	speckSide   = 0.22 // a patch of less ink than this squared is left out of the search for lines
	largeHeight = 4.6  // a taller patch is large
	longestRun  = 7    // a longer row of ink is a rule, a border or a blot
	ruleLength  = 5    // a rule is at least this long,
	ruleShape   = 9    // and this many times as long as it is wide
)

// pageInk is the ink of a page, sorted for finding lines.
type pageInk struct {
	scan    *raster.Scan
	xHeight float64
	class   []byte         // by pixel, row after row
	classes []byte         // by component
	strokes [][]raster.Run // by row, the runs of class letter or large
	gutters *gutters
	typical typical
}

// newPageInk sorts a page's ink, and leaves out what lies wholly in one of some places.
func newPageInk(scan *raster.Scan, xHeight float64, without ...image.Rectangle) *pageInk {
	p := &pageInk{scan: scan, xHeight: xHeight, class: make([]byte, scan.Width*scan.Height)}
	for _, c := range scan.Components() {
		class := classify(c, xHeight)
		if slices.ContainsFunc(without, c.Rect.In) {
			class = paper
		}
		p.classes = append(p.classes, class)
	}
	p.strokes = make([][]raster.Run, scan.Height)
	for y := range scan.Height {
		owners, pixels := scan.RowComponents(y), p.class[y*scan.Width:]
		p.strokes[y] = make([]raster.Run, 0, len(owners))
		for i, r := range scan.Row(y) {
			class := p.classes[owners[i]]
			if class == paper || class == large && p.isRuling(&scan.Components()[owners[i]], r, y) {
				continue
			}
			if float64(r.X1-r.X0) > longestRun*xHeight {
				class = massive
			} else {
				p.strokes[y] = append(p.strokes[y], r)
			}
			for x := r.X0; x < r.X1; x++ {
				pixels[x] = class
			}
		}
	}
	p.gutters = findGutters(p)
	for _, r := range without {
		p.gutters.unmarkAround(r)
	}
	return p
}

// isRuling reports whether a run of ink is part of a rule in a table's grid, or in a frame. Letters may touch those.
func (p *pageInk) isRuling(c *raster.Component, r raster.Run, y int) bool {
	const widest, reach = 0.4, 2.2 // of an upright rule, and how far it must go on up or down
	if float64(min(c.Rect.Dx(), c.Rect.Dy())) < ruleLength*p.xHeight || ruleShape*c.Area > c.Rect.Dx()*c.Rect.Dy() {
		return false
	}
	if length := float64(r.X1 - r.X0); length > widest*p.xHeight {
		return length > longestRun*p.xHeight
	}
	x, far := int(r.X0+r.X1)/2, pixels(reach*p.xHeight)
	return p.scan.Ink(image.Rect(x, y-far, x+1, y)) == far || p.scan.Ink(image.Rect(x, y, x+1, y+far)) == far
}

func classify(c raster.Component, xHeight float64) byte {
	w, h := float64(c.Rect.Dx())/xHeight, float64(c.Rect.Dy())/xHeight
	area := float64(c.Area) / (xHeight * xHeight)
	switch {
	case area < speckSide*speckSide:
		return paper
	case h > ruleLength && h > ruleShape*w, w > ruleLength && h < 0.6:
		return paper
	case h > largeHeight:
		return large
	}
	return letter
}

// at returns the class of a pixel, which is paper outside the page.
func (p *pageInk) at(x, y int) byte {
	if uint(x) >= uint(p.scan.Width) || uint(y) >= uint(p.scan.Height) {
		return paper
	}
	return p.class[y*p.scan.Width+x]
}

// A grid holds the share of each cell of a page that strokes cover.
type grid struct {
	cell          image.Point // in pixels
	columns, rows int
	cover         []float32 // column after column
}

func (p *pageInk) newGrid(cell image.Point) grid {
	g := grid{cell: cell, columns: (p.scan.Width + cell.X - 1) / cell.X, rows: (p.scan.Height + cell.Y - 1) / cell.Y}
	g.cover = make([]float32, g.columns*g.rows)
	width, unit := int32(cell.X), 1/float32(cell.X*cell.Y)
	for y, runs := range p.strokes {
		cover := g.cover[y/cell.Y:]
		for _, r := range runs {
			for column := r.X0 / width; r.X0 < r.X1; column++ {
				end := min(r.X1, (column+1)*width)
				cover[int(column)*g.rows] += float32(end-r.X0) * unit
				r.X0 = end
			}
		}
	}
	return g
}

func (g grid) column(i int) []float32 { return g.cover[i*g.rows:][:g.rows] }

// runningSums holds at i the sum of the first i of some values.
type runningSums []float32

func sumUp(values []float32) runningSums {
	sums := make(runningSums, len(values)+1)
	for i, v := range values {
		sums[i+1] = sums[i] + v
	}
	return sums
}

// mean is that of the values from first up to end, where those beyond either end count as 0.
func (s runningSums) mean(first, end int) float32 {
	last := len(s) - 1
	return (s[min(max(end, 0), last)] - s[min(max(first, 0), last)]) / float32(max(end-first, 1))
}

// pixels rounds a length to whole pixels, at least one.
func pixels(length float64) int { return max(int(length+0.5), 1) }
