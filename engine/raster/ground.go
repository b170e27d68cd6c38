package raster

import (
	"image"

	"catchword/internal/stats"
)

// The threshold of a grey scan is found in three steps.
//
// The page is divided into cells about a line high, and a bright quantile of
// each stands for its paper. A morphological closing carries the paper across
// cells that heavy type fills.
//
// The pixels of the cells that hold print are divided by their paper, and
// Otsu's method splits them. Borders and empty margins take no part, so their
// size does not move the threshold.
//
// Each cell's threshold is that share of its own paper, except in cells too
// dark to be paper at all, which take the threshold of the page.
const (
	cellsAlong    = 70   // cells along the longer side of a page
	cellSamples   = 16   // samples along each side of a cell
	paperQuantile = 0.75 // of a cell's samples
	inkQuantile   = 0.04
	darkestPaper  = 0.5  // of the page's paper: a darker ground is a border
	faintestMark  = 0.85 // of a cell's paper: a cell with nothing darker holds no print
	highestCut    = 0.76 // of a cell's paper: show-through is brighter
	grainReach    = 4    // standard deviations: how far under the paper its grain is taken to reach
	crispStep     = 0.4  // of a mark's depth: the step between pixels that show-through does not reach
)

// A page has faded if its marks are nearly all fainter than faintestMark, and yet are print.
const (
	fadedMark   = 0.95 // of a cell's paper
	mostlyFaded = 4    // faint cells for each darker one
	leastFaded  = 24   // faint cells, which a line of print fills
	overGrain   = 10   // times the grain: the depth of the marks
	softStep    = 0.25 // as crispStep, for marks that have passed those tests
)

// A ground is the paper of a page, cell by cell.
type ground struct {
	luma                *image.Gray
	side, columns, rows int
	paper, ink          []byte    // by cell
	limit               []float32 // by cell
	stats               GreyStats

	line   []float32 // working space of limits
	blocks []byte
}

func surveyGround(luma *image.Gray) *ground {
	w, h := luma.Rect.Dx(), luma.Rect.Dy()
	side := max((max(w, h)/cellsAlong+cellSamples/2)/cellSamples, 1) * cellSamples
	g := &ground{luma: luma, side: side, columns: (w + side - 1) / side, rows: (h + side - 1) / side}
	g.line, g.blocks = make([]float32, g.columns), make([]byte, (w+block-1)/block)
	g.paper, g.ink = make([]byte, g.columns*g.rows), make([]byte, g.columns*g.rows)
	for cell := range g.paper {
		var levels stats.Histogram
		g.sample(cell, &levels)
		n := levels.Total()
		g.paper[cell], g.ink[cell] = levels.QuantileOf(n, paperQuantile), levels.QuantileOf(n, inkQuantile)
	}
	own := g.paper
	g.paper = g.spread(g.spread(own, brighter), darker)
	typical := g.typicalPaper()
	floor := byte(darkestPaper * float64(typical))

	// A cell on the rim of something brighter than the paper, such as the lid
	// of the scanner, takes the darker side's level.
	nearest := g.spread(g.paper, darker)
	g.paper = g.spread(g.paper, func(a, b byte) byte {
		if b < floor {
			return a
		}
		return min(a, b)
	})

	marked := func(faintest float64) (cells []int) {
		for cell, paper := range g.paper {
			if nearest[cell] > floor && float64(g.ink[cell]) < faintest*float64(min(paper, own[cell])) {
				cells = append(cells, cell)
			}
		}
		return cells
	}
	printed, faint := marked(faintestMark), marked(fadedMark)
	faded := len(faint) > mostlyFaded*len(printed) && len(faint) >= leastFaded && g.standOut(faint) && g.crisp(faint, softStep)
	if faded {
		printed = faint
	}
	share := g.split(printed, typical, faded)
	g.limit = make([]float32, len(g.paper))
	for cell, paper := range g.paper {
		if paper < floor {
			paper = typical
		}
		g.limit[cell] = float32(share) * float32(paper)
	}
	return g
}

func brighter(a, b byte) byte { return max(a, b) }
func darker(a, b byte) byte   { return min(a, b) }

func (g *ground) bounds(cell int) image.Rectangle {
	x, y := cell%g.columns*g.side, cell/g.columns*g.side
	return image.Rect(x, y, x+g.side, y+g.side).Intersect(g.luma.Rect)
}

func (g *ground) sample(cell int, levels *stats.Histogram) {
	r, step := g.bounds(cell), g.side/cellSamples
	for y := r.Min.Y; y < r.Max.Y; y += step {
		row := g.luma.Pix[y*g.luma.Stride:][r.Min.X:r.Max.X]
		for x := 0; x < len(row); x += step {
			levels[row[x]]++
		}
	}
}

// spread folds each cell's level with those of its eight neighbours.
func (g *ground) spread(levels []byte, fold func(sofar, next byte) byte) []byte {
	out := make([]byte, len(levels))
	for y := range g.rows {
		for x := range g.columns {
			v := levels[y*g.columns+x]
			for j := max(y-1, 0); j <= min(y+1, g.rows-1); j++ {
				for _, next := range levels[j*g.columns:][max(x-1, 0):min(x+2, g.columns)] {
					v = fold(v, next)
				}
			}
			out[y*g.columns+x] = v
		}
	}
	return out
}

// typicalPaper is the median paper of the cells, those with a deep mark
// counting most, so that neither a wide border nor a wide white mount is taken
// for the paper.
func (g *ground) typicalPaper() byte {
	var levels stats.Histogram
	for cell, paper := range g.paper {
		depth := max(int32(paper)-int32(g.ink[cell]), 0)
		levels[paper] += 1 + int32(paper)/16 + depth*depth/32
	}
	return levels.Quantile(0.5)
}

// split finds the share of the paper's level under which a pixel is ink, and
// fills in the figures of the page.
func (g *ground) split(printed []int, typical byte, faded bool) float64 {
	const unit = 200 // the paper's level once pixels are divided by it
	var byPaper [256]*stats.Histogram
	var papers, shares stats.Histogram
	for _, cell := range printed {
		paper := g.paper[cell]
		if byPaper[paper] == nil {
			byPaper[paper] = new(stats.Histogram)
		}
		g.sample(cell, byPaper[paper])
		papers[paper]++
	}
	for paper, levels := range byPaper {
		if levels != nil {
			for level, n := range levels {
				shares[min((level*unit+paper/2)/paper, 255)] += n
			}
		}
	}

	paper := float64(typical)
	g.stats = GreyStats{Threshold: highestCut * paper, Paper: paper, Ink: paper}
	if len(printed) == 0 {
		return highestCut
	}
	first, last := shares.Otsu()
	cut := (first + last) / 2 // of equal splits, the middle one
	share := float64(cut) / unit
	if share > highestCut && !faded && !g.crisp(printed, crispStep) {
		middle := int(shares.Quantile(0.5))
		deviation := int(shares.Quantile(0.84)) - middle
		cut = max(min(highestCut*unit, middle-grainReach*deviation), darkestPaper*unit)
		share = float64(cut) / unit
	}
	dark, light := shares, shares
	clear(dark[cut:])
	clear(light[:cut])
	g.stats.Threshold = share * paper
	if dark.Total() > 0 {
		g.stats.Ink = float64(dark.Quantile(0.25)) / unit * paper
	}
	g.stats.Contrast = (paper - g.stats.Ink) / 255
	g.stats.Grain = float64(light.Quantile(0.9)-light.Quantile(0.5)) / unit
	g.stats.Uneven = float64(papers.Quantile(0.95)-papers.Quantile(0.05)) / paper
	return share
}

// crisp tells faded print from show-through, which is as faint but blurred by
// the paper that it shines through, and from grain, which has no strokes: in
// most marked cells, some step between neighbouring pixels must make up much
// of the mark's depth, while the mean step is far smaller.
func (g *ground) crisp(printed []int, leastStep float64) bool {
	count := 0
	for _, cell := range printed {
		r := g.bounds(cell)
		steepest, sum, n := 0, 0, 0
		for y := r.Min.Y; y < r.Max.Y; y += 2 {
			row := g.luma.Pix[y*g.luma.Stride:][r.Min.X:r.Max.X]
			for x := 1; x < len(row); x++ {
				step := max(int(row[x])-int(row[x-1]), int(row[x-1])-int(row[x]))
				steepest, sum, n = max(steepest, step), sum+step, n+1
			}
		}
		depth := int(g.paper[cell]) - int(g.ink[cell])
		if float64(steepest) >= leastStep*float64(depth) && 4*sum < n*depth {
			count++
		}
	}
	return 2*count > len(printed)
}

// standOut reports whether most of some marks are far deeper than the paper's grain, which is the median step
// between pixels. Fading dims the grain with the print, whereas show-through lies in the full grain.
func (g *ground) standOut(marked []int) bool {
	var steps, depths stats.Histogram
	for _, cell := range marked {
		r := g.bounds(cell)
		for y := r.Min.Y; y < r.Max.Y; y += 4 {
			row := g.luma.Pix[y*g.luma.Stride:][r.Min.X:r.Max.X]
			for x := 1; x < len(row); x++ {
				steps[max(row[x], row[x-1])-min(row[x], row[x-1])]++
			}
		}
		depths[g.paper[cell]-g.ink[cell]]++
	}
	return int(depths.Quantile(0.5)) >= overGrain*max(int(steps.Quantile(0.5)), 2)
}

// limits interpolates the thresholds of the blocks that begin at row y.
func (g *ground) limits(y int) []byte {
	above, under, t := g.between(y, g.rows)
	for x := range g.line {
		g.line[x] = g.limit[above*g.columns+x]*(1-t) + g.limit[under*g.columns+x]*t
	}
	for i := range g.blocks {
		left, right, t := g.between(i*block, g.columns)
		g.blocks[i] = byte(min(g.line[left]*(1-t)+g.line[right]*t+0.5, 255))
	}
	return g.blocks
}

// between gives the two of n cells whose centres the block at a pixel lies
// between, and how far it is towards the second.
func (g *ground) between(pixel, n int) (first, second int, t float32) {
	at := max((float32(pixel)+block/2)/float32(g.side)-0.5, 0)
	first = min(int(at), n-1)
	return first, min(first+1, n-1), at - float32(first)
}
