package layout

import (
	"image"
	"math"
	"slices"
)

// A band is a stretch of a ridge that may be a line: the strip between the
// baseline and the tops of the small letters. Lengths are in pixels.
type band struct {
	ridge
	middle      curve
	x0, x1      int
	top, bottom int // from middle; top is negative

	cover  float64 // the share of the band that is ink
	rise   float64 // cover, less that of the flanks
	valley float64 // how far the ink falls inside the band, as a share of rise
	shape  shape
	chance float64 // that it is one line of print

	initial bool
	alone   bool // it is short, clean print that stands apart
}

func (b *band) height() float64 { return float64(b.bottom - b.top) }

// length is in the band's own heights.
func (b *band) length() float64 { return float64(b.x1-b.x0) / b.height() }

// rows returns the first row of the band at x, and the first below it.
func (b *band) rows(x int) (top, bottom int) {
	y := int(math.Round(b.middle.at(x)))
	return y + b.top, y + b.bottom
}

func (b *band) centre(x int) float64 { return b.middle.at(x) + float64(b.top+b.bottom)/2 }

func (b *band) bounds() image.Rectangle {
	low, high := slices.Min(b.middle.knots), slices.Max(b.middle.knots)
	return image.Rect(b.x0, int(low)+b.top, b.x1, int(high)+b.bottom+1)
}

// bandsOfSize returns the bands of type with about the given x-height, in pixels, outside the territory.
func (p *pageInk) bandsOfSize(size float64, taken territory) []*band {
	var bands []*band
	for _, r := range traceRidges(p, size, taken) {
		bands = append(bands, p.bandsOf(r)...)
	}
	return bands
}

// otherSizes are the x-heights at which ridges are traced besides the main one, as
// multiples of it. Each finds type from about 0.75 to 1.35 times its own size.
var otherSizes = []float64{0.42, 0.65, 1.5, 2.3, 3.5, 5.3}

func (p *pageInk) bandsOfOtherSizes(taken territory) []*band {
	var bands []*band
	for _, multiple := range otherSizes {
		// Type under half the main size is sought only where the main type is that of a title.
		tiny := multiple < 0.5 && p.xHeight < float64(max(p.scan.Width, p.scan.Height))/80
		if size := multiple * p.xHeight; size >= leastXHeight && !tiny {
			bands = append(bands, p.bandsOfSize(size, taken)...)
		}
	}
	return bands
}

// bandsOf cuts a ridge to the ink that lies on it, and measures each piece.
func (p *pageInk) bandsOf(r ridge) []*band {
	first, last := r.crests[0], r.last()
	reach := int(1.5 * r.size)
	x0, _ := p.gutters.first(int(first.x), max(int(first.x)-reach, 0), int(first.y))
	x1, _ := p.gutters.first(int(last.x), min(int(last.x)+reach, p.scan.Width), int(last.y))
	return p.bandsWithin(r, x0, min(x1, p.scan.Width))
}

const (
	widestSpace = 2.5  // a wider gap parts two bands, which may be joined again later
	leastLetter = 0.08 // square x-heights of ink in the thinnest letter
	stopReach   = 0.7  // how far a stop or hyphen may stand from the last letter
)

// bandsWithin is bandsOf between two given x.
func (p *pageInk) bandsWithin(r ridge, x0, x1 int) []*band {
	var bands []*band
	marks := p.marksAlong(fitCurve(r.crests, r.size), r.size, x0, x1)
	for len(marks) > 0 {
		first := slices.IndexFunc(marks, func(m mark) bool { return m.letter })
		if first < 0 {
			break
		}
		last := first
		for i := first; i < len(marks) && !marks[i].barrier && float64(marks[i].x0-marks[last].x1) <= widestSpace*r.size; i++ {
			if marks[i].letter {
				last = i
			}
		}
		from, to := marks[first].x0, marks[last].x1
		for _, m := range marks[last+1:] {
			if m.barrier || float64(m.x0-marks[last].x1) > stopReach*r.size {
				break
			}
			to = m.x1
		}
		for _, m := range slices.Backward(marks[:first]) {
			if m.barrier || float64(marks[first].x0-m.x1) > stopReach*r.size/2 {
				break
			}
			from = m.x0
		}
		if b := p.newBand(r, from, to); b != nil {
			bands = append(bands, b)
		}
		marks = marks[last+1:]
	}
	return bands
}

// A mark is a stretch of a ridge in which every column of pixels has ink.
type mark struct {
	x0, x1  int
	letter  bool // it is tall and heavy enough to be one
	barrier bool // the ink goes on far above and below, as in a border or picture
}

func (p *pageInk) marksAlong(middle curve, size float64, x0, x1 int) []mark {
	var marks []mark
	half, far := pixels(size/2), pixels(2.2*size)
	step := pixels(size / 12)
	area, top, bottom := 0, 0, 0
	for x := x0; x < x1; x += step {
		y := int(middle.at(x))
		count, first, last := 0, half, -half
		for dy := -half; dy <= half; dy += step {
			if p.at(x, y+dy) != paper {
				count, first, last = count+1, min(first, dy), dy
			}
		}
		if count == 0 {
			continue
		}
		barrier := count*step > 2*half && p.solid(x, y-far, y+far)
		if n := len(marks); n == 0 || marks[n-1].x1 < x-step || marks[n-1].barrier != barrier {
			marks = append(marks, mark{x0: x, barrier: barrier})
			area, top, bottom = 0, first, last
		}
		area, top, bottom = area+count*step*step, min(top, first), max(bottom, last)
		m := &marks[len(marks)-1]
		m.x1 = min(x+step, x1)
		m.letter = !barrier && float64(area) >= leastLetter*size*size && float64(bottom-top) >= 0.55*size
	}
	return marks
}

// solid reports whether the column x is all ink from y0 up to y1.
func (p *pageInk) solid(x, y0, y1 int) bool {
	for y := y0; y < y1; y++ {
		if p.at(x, y) == paper {
			return false
		}
	}
	return true
}

// newBand measures the stretch of a ridge from x0 up to x1. It returns nil if no crest lies there.
func (p *pageInk) newBand(r ridge, x0, x1 int) *band {
	b := &band{ridge: ridge{size: r.size}, x0: x0, x1: x1}
	for _, c := range r.crests {
		if c.x >= float64(x0)-r.size/2 && c.x <= float64(x1)+r.size/2 {
			b.crests = append(b.crests, c)
		}
	}
	if len(b.crests) == 0 {
		return nil
	}
	b.middle = fitCurve(b.crests, r.size)
	reach := pixels(1.8 * r.size)
	b.fit(p.profile(b, reach), reach)
	p.measurePatches(b)
	p.measureColumns(b)
	return b
}

// profile returns the cover of each row from reach above the middle of a band to reach below.
func (p *pageInk) profile(b *band, reach int) runningSums {
	cover := make([]float32, 2*reach)
	chunk, step := pixels(b.size), pixels(b.size/10)
	for x := b.x0; x < b.x1; x += chunk {
		end := min(x+chunk, b.x1)
		top := int(math.Round(b.middle.at((x+end)/2))) - reach
		weight := float32(end-x) / float32((end-x+step-1)/step) / float32(b.x1-b.x0)
		for y := max(top, 0); y < min(top+len(cover), p.scan.Height); y++ {
			count, classes := 0, p.class[y*p.scan.Width:][x:end]
			for i := 0; i < len(classes); i += step {
				count += int(classes[i]|classes[i]>>1) & 1
			}
			cover[y-top] += float32(count) * weight
		}
	}
	return sumUp(cover)
}

// fit sets the band's top and bottom at the steepest steps of its profile, and measures its ink.
func (b *band) fit(sums runningSums, reach int) {
	edge := pixels(0.25 * b.size)
	steepest := func(direction int) int {
		best, most := 0, float32(math.Inf(-1))
		for distance := pixels(0.25 * b.size); distance <= pixels(0.85*b.size); distance++ {
			y := reach + direction*distance
			step := float32(direction) * (sums.mean(y-edge, y) - sums.mean(y, y+edge))
			if step > most {
				best, most = y, step
			}
		}
		return best
	}
	top, bottom := steepest(-1), steepest(1)
	b.top, b.bottom = top-reach, bottom-reach
	flank := pixels(0.4 * b.height())
	above, below := sums.mean(top-flank, top), sums.mean(bottom, bottom+flank)
	b.cover = float64(sums.mean(top, bottom))
	b.rise = b.cover - float64(above+below+max(above, below))/3

	lowest, window := b.cover, pixels(0.15*b.height())
	for y := top + window; y+2*window <= bottom; y++ {
		lowest = min(lowest, float64(sums.mean(y, y+window)))
	}
	b.valley = (b.cover - lowest) / max(b.rise, 1e-3)

	height := bottom - top
	for i := range b.shape.profile {
		from := top - height + i*height/binsInBand
		b.shape.profile[i] = float64(sums.mean(from, from+pixels(b.height()/binsInBand)))
	}
}
