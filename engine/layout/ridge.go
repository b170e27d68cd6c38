package layout

import (
	"image"
	"math"
)

const (
	ridgeRows = 6     // rows of cells in the x-height that is sought
	leastRise = 0.045 // how much more of a ridge is ink than of its darker flank
	mostStep  = 0.3   // how far a ridge may rise or fall from one cell to the next
)

// ridgeWeights average a cell with those 1, 2 and 3 cells to either side.
var ridgeWeights = []float32{0.22, 0.19, 0.13, 0.07}

// A crest is a point at the middle of a ridge, in pixels.
type crest struct {
	x, y, rise float64
}

// A ridge is a row of crests, one x-height apart, from left to right.
type ridge struct {
	size   float64 // the x-height that was sought, in pixels
	crests []crest
}

// traceRidges finds the bands of about the given height, in pixels, that hold
// more ink than the half bands above and below them, outside the territory.
func traceRidges(p *pageInk, size float64, taken territory) []ridge {
	g := p.newGrid(image.Pt(pixels(size), pixels(size/ridgeRows)))
	walls := g.walls(p.gutters)
	var ridges []ridge
	var open []int // the ridges that reach the previous column, from the top
	profile := make([]float32, g.rows)
	for column := range g.columns {
		g.average(profile, column, walls)
		var reached []int
		for _, c := range g.crests(sumUp(profile), column, size) {
			if taken.holds(int(c.x), int(c.y-size/4), int(c.y+size/4)) {
				continue
			}
			for len(open) > 0 && ridges[open[0]].last().y < c.y-mostStep*size {
				open = open[1:]
			}
			walled := walls[column*g.rows+min(int(c.y)/g.cell.Y, g.rows-1)]
			index := len(ridges)
			if len(open) > 0 && ridges[open[0]].last().y <= c.y+mostStep*size && !walled {
				index, open = open[0], open[1:]
			} else {
				ridges = append(ridges, ridge{size: size})
			}
			ridges[index].crests = append(ridges[index].crests, c)
			reached = append(reached, index)
		}
		open = reached
	}
	return ridges
}

func (r ridge) last() crest { return r.crests[len(r.crests)-1] }

// walls marks each cell that a gutter parts from the cell to its left.
func (g grid) walls(gutters *gutters) []bool {
	walls := make([]bool, len(g.cover))
	for column := 1; column < g.columns; column++ {
		x := column*g.cell.X + g.cell.X/2
		gutterRow, walled := -1, false
		for row := range g.rows {
			if y := row * g.cell.Y; y/gutters.cell.Y != gutterRow {
				gutterRow, walled = y/gutters.cell.Y, gutters.between(x-g.cell.X, x, y)
			}
			walls[column*g.rows+row] = walled
		}
	}
	return walls
}

// average fills profile with the cover of a column and its neighbours, as far as the nearest wall.
func (g grid) average(profile []float32, column int, walls []bool) {
	for row := range profile {
		at := column*g.rows + row
		sum := ridgeWeights[0] * g.cover[at]
		for i := 1; i < len(ridgeWeights) && column-i >= 0 && !walls[at-(i-1)*g.rows]; i++ {
			sum += ridgeWeights[i] * g.cover[at-i*g.rows]
		}
		for i := 1; i < len(ridgeWeights) && column+i < g.columns && !walls[at+i*g.rows]; i++ {
			sum += ridgeWeights[i] * g.cover[at+i*g.rows]
		}
		profile[row] = sum
	}
}

// crests returns, from the top, the places in a column where a band stands out
// more than any other within two thirds of its height.
func (g grid) crests(sums runningSums, column int, size float64) []crest {
	height := pixels(size / float64(g.cell.Y))
	flank, reach := (height+1)/2, max(2*height/3, 1)
	rises := make([]float32, g.rows+1)
	for top := range g.rows {
		if band := sums.mean(top, top+height); band > leastRise {
			above, below := sums.mean(top-flank, top), sums.mean(top+height, top+height+flank)
			rises[top] = band - (above+below+max(above, below))/3
		}
	}
	var crests []crest
	for top, rise := range rises[:g.rows] {
		highest := rise >= leastRise
		for i := 1; highest && i <= reach; i++ {
			highest = (top < i || rises[top-i] < rise) && rises[min(top+i, g.rows)] <= rise
		}
		if !highest {
			continue
		}
		// The top of the parabola through three rises places the crest between rows.
		before, after := rises[max(top-1, 0)], rises[top+1]
		offset := float64((after - before) / (2*(2*rise-before-after) + 1e-6))
		y := (float64(top) + offset + float64(height)/2) * float64(g.cell.Y)
		crests = append(crests, crest{(float64(column) + 0.5) * float64(g.cell.X), y, float64(rise)})
	}
	return crests
}

// A curve gives a y for each x, in pixels. It is straight between its knots,
// which are evenly spaced, and level beyond them.
type curve struct {
	x0, step float64
	knots    []float64
}

func (c curve) at(x int) float64 {
	t := min(max((float64(x)-c.x0)/c.step, 0), float64(len(c.knots)-1))
	i := min(int(t), len(c.knots)-2)
	return c.knots[i] + (t-float64(i))*(c.knots[i+1]-c.knots[i])
}

// fitCurve smooths crests by local linear regression (Cleveland's lowess), twice,
// the second time discounting crests far from the first curve. Capitals and
// descenders pull single crests up and down, while paper bends slowly. The
// slope is drawn towards 0, which matters only for a few crests.
func fitCurve(crests []crest, size float64) curve {
	const (
		knotStep  = 3
		reach     = 14   // from a knot, of the crests that count
		outlier   = 0.12 // a crest this far from the first curve counts half
		stiffness = 6    // square x-heights added to the variance of x
	)
	c := curve{x0: crests[0].x - size}
	span := crests[len(crests)-1].x + size - c.x0
	c.knots = make([]float64, int(span/(knotStep*size))+2)
	c.step = span / float64(len(c.knots)-1)
	weights := make([]float64, len(crests))
	for pass := range 2 {
		for i, k := range crests {
			weights[i] = k.rise
			if pass > 0 {
				miss := (k.y - c.at(int(k.x))) / (outlier * size)
				weights[i] /= 1 + miss*miss
			}
		}
		for knot := range c.knots {
			var n, sx, sy, sxx, sxy float64
			for i, k := range crests {
				x := (k.x - c.x0 - float64(knot)*c.step) / size
				w := weights[i] * max(1-math.Abs(x)/reach, 1e-6)
				n, sx, sy, sxx, sxy = n+w, sx+w*x, sy+w*k.y, sxx+w*x*x, sxy+w*x*k.y
			}
			meanX, meanY := sx/n, sy/n
			variance := sxx/n - meanX*meanX
			slope := (sxy/n - meanX*meanY) / (variance + stiffness/(1+variance))
			c.knots[knot] = meanY - slope*meanX
		}
	}
	return c
}
