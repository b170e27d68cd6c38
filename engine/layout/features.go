package layout

import (
	"image"
	"math"

	"catchword/internal/stats"
)

// A shape is what the network is told of a band's ink. Shares are of the ink on three rows through the band.
type shape struct {
	profile   [profileBins]float64 // the cover from one height above the band to one below it
	crossings float64              // strokes that a row crosses in the length of one height
	large     float64              // the share in large patches
	heights   [5]float64           // the shares in patches of each class of heightClasses
	onBase    float64              // the share in patches that end at the baseline
	onTop     float64              // the share in patches that begin at the band's top
	wide      float64              // the share in patches over four heights wide
	thick     float64              // the share in runs over 0.6 heights long
	stems     float64              // the share of the inked columns that are ink in all three rows
	blank     float64              // the share of the columns that are ink in none
}

const (
	binsInBand  = 5
	profileBins = 3 * binsInBand
	shapeRows   = 3
)

// heightClasses part dust, fragments, small letters, tall letters and what is taller, in band heights.
var heightClasses = [...]float64{0.45, 0.8, 1.25, 2.3}

// rowOf returns the i-th of the rows through a band at x.
func (b *band) rowOf(i, x int) int {
	top, bottom := b.rows(x)
	return top + (bottom-top)*(i+1)/(shapeRows+1)
}

// measurePatches follows the rows through a band, and sorts their ink by the patches that it belongs to.
func (p *pageInk) measurePatches(b *band) {
	const aligned = 0.15 // heights
	s, h, patches := &b.shape, b.height(), p.scan.Components()
	var ink, strokes float64
	chunk := pixels(3 * h)
	for x := b.x0; x < b.x1; x += chunk {
		end := min(x+chunk, b.x1)
		top, bottom := b.rows((x + end) / 2)
		for i := range shapeRows {
			y := b.rowOf(i, (x+end)/2)
			p.eachRun(image.Rect(x, y, end, y+1).Intersect(p.scan.Bounds()), func(_, x0, x1 int, patch int32) {
				r, length := patches[patch].Rect, float64(x1-x0)
				class := 0
				for class < len(heightClasses) && float64(r.Dy()) > heightClasses[class]*h {
					class++
				}
				ink, strokes = ink+length, strokes+1
				s.heights[class] += length
				s.large += length * truth(p.classes[patch] == large)
				s.onBase += length * truth(math.Abs(float64(r.Max.Y-bottom)) <= aligned*h)
				s.onTop += length * truth(math.Abs(float64(r.Min.Y-top)) <= aligned*h)
				s.wide += length * truth(float64(r.Dx()) > 4*h)
				s.thick += length * truth(length > 0.6*h)
			})
		}
	}
	for _, share := range []*float64{&s.large, &s.onBase, &s.onTop, &s.wide, &s.thick} {
		*share /= max(ink, 1)
	}
	for i := range s.heights {
		s.heights[i] /= max(ink, 1)
	}
	s.crossings = strokes / shapeRows / b.length()
}

// measureColumns counts the columns of a band that are blank, and those that a stem fills.
func (p *pageInk) measureColumns(b *band) {
	var byInkedRows [shapeRows + 1]float64
	var columns float64
	for x := b.x0; x < b.x1; x += pixels(b.height() / 8) {
		inked := 0
		for i := range shapeRows {
			if p.at(x, b.rowOf(i, x)) != paper {
				inked++
			}
		}
		byInkedRows[inked]++
		columns++
	}
	b.shape.blank = byInkedRows[0] / columns
	b.shape.stems = byInkedRows[shapeRows] / max(columns-byInkedRows[0], 1)
}

func truth(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

// typical describes the long bands of the main type, against which any other is judged.
type typical struct {
	rise, cover, large, crossings, onBase float64
	across, down                          runningSums // their weight by x and by y, at most 1
}

func (p *pageInk) typicalOf(bands []*band) typical {
	var long []*band
	across, down := make([]float32, p.scan.Width), make([]float32, p.scan.Height)
	for _, b := range bands {
		if b.length() < 8 || b.rise <= 0 || math.Abs(b.height()/p.xHeight-1) > 0.3 {
			continue
		}
		long = append(long, b)
		area := b.bounds().Inset(-int(2 * p.xHeight)).Intersect(p.scan.Bounds())
		for x := b.x0; x < b.x1; x++ {
			across[x] += float32(b.rise)
		}
		for y := area.Min.Y; y < area.Max.Y; y++ {
			down[y] += float32(b.weight())
		}
	}
	median := func(of func(*band) float64, otherwise float64) float64 {
		values := make([]stats.Weighted[float64], len(long))
		for i, b := range long {
			values[i] = stats.Weighted[float64]{Value: of(b), Weight: b.weight()}
		}
		return stats.WeightedMedian(values, otherwise)
	}
	// A page without long bands is given the values of clean roman type.
	return typical{
		rise:      median(func(b *band) float64 { return b.rise }, 0.25),
		cover:     median(func(b *band) float64 { return b.cover }, 0.35),
		large:     median(func(b *band) float64 { return b.shape.large }, 0),
		crossings: median(func(b *band) float64 { return b.shape.crossings }, 1.8),
		onBase:    median(func(b *band) float64 { return b.shape.onBase }, 0.7),
		across:    sumUp(scaledToOne(across)),
		down:      sumUp(scaledToOne(down)),
	}
}

func scaledToOne(values []float32) []float32 {
	most := float32(1e-6)
	for _, v := range values {
		most = max(most, v)
	}
	for i := range values {
		values[i] /= most
	}
	return values
}

// features returns the input of the network for a band. None depends on the resolution.
func (p *pageInk) features(b *band) []float64 {
	s, t, h, r := &b.shape, &p.typical, b.height(), b.bounds()
	rough, uneven := b.roughness()
	fromEdge := func(distance int) float64 { return min(max(float64(distance)/p.xHeight, 0), 4) }
	beside := func(x0, x1 int) float64 {
		top, bottom := b.rows(x0)
		return float64(p.scan.Ink(image.Rect(x0, top, x1, bottom))) / (h * float64(x1-x0))
	}
	left, right := beside(b.x0-int(2*h), b.x0), beside(b.x1, b.x1+int(2*h))
	size := math.Log(h / p.xHeight)
	row := []float64{
		size, math.Abs(size), math.Log(h / b.size), math.Log(b.length()),
		b.rise, b.rise / t.rise, b.rise / max(b.cover, 0.01), b.cover, b.cover / t.cover, min(b.valley, 3),
		s.crossings, s.crossings / max(t.crossings, 0.1), s.large, s.onBase, s.onTop, s.wide, s.thick, s.stems, s.blank,
		t.large, t.onBase, rough, uneven, min(left, right), max(left, right),
		math.Abs(b.centre(b.x1)-b.centre(b.x0)) / float64(b.x1-b.x0),
		fromEdge(min(b.x0, p.scan.Width-b.x1)), fromEdge(min(r.Min.Y, p.scan.Height-r.Max.Y)),
		float64(t.across.mean(b.x0, b.x1)), float64(t.down.mean(r.Min.Y, r.Max.Y)),
	}
	row = append(row, s.heights[:]...)
	for _, cover := range s.profile {
		row = append(row, min(cover/max(b.cover, 0.01), 2))
	}
	return row
}

// roughness returns how far a band's crests lie from its middle, in its heights,
// and how much their rise varies, over its mean. Both are means of absolute values.
func (b *band) roughness() (rough, uneven float64) {
	var total float64
	for _, c := range b.crests {
		total += c.rise
	}
	n := float64(len(b.crests))
	for _, c := range b.crests {
		rough += math.Abs(c.y-b.middle.at(int(c.x))) / b.height() / n
		uneven += math.Abs(c.rise-total/n) / total
	}
	return rough, uneven
}
