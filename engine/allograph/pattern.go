package allograph

import (
	"image"
	"math"
	"slices"
)

// Section II-B of the paper: two marks match if their sizes are compatible and
// their normalised cross-correlation is high.
const (
	leastCorrelation = 0.85 // rho'
	widestRatio      = 4    // of widths and of heights: 1 / AR
)

// The paper scales one mark to the size of the other for every comparison, by
// wavelets. Here each is scaled once, to a square of this side, by averaging,
// which is the approximation of the Haar wavelet.
const side = 8

const (
	terms = 24  // of the 63 cosine terms; a multiple of four, for [lanes]
	unit  = 127 // the length of a pattern's vector

	// reach is the squared distance within which patterns match. For vectors of
	// length 1 it is 2 - 2 rho.
	reach = (2 - 2*leastCorrelation) * unit * unit
)

// A Pattern is a mark's size and shape.
//
// The shape is its grey levels less their mean, scaled to one length, so that
// correlation is a matter of distance. It is kept as the terms of a cosine
// transform, coarse ones first, and the finest are dropped.
type Pattern struct {
	Width, Height uint16
	Terms         [terms]int8
}

// cosines is the orthonormal basis, by frequency and place.
var cosines = func() (basis [side][side]float32) {
	for f := range side {
		for x := range side {
			basis[f][x] = float32(math.Sqrt(float64(min(f+1, 2))/side) * math.Cos(math.Pi*float64(f*(2*x+1))/(2*side)))
		}
	}
	return basis
}()

// coarseFirst orders the pairs of frequencies, leaving out the mean.
var coarseFirst = func() []image.Point {
	var order []image.Point
	for i := 1; i < side*side; i++ {
		order = append(order, image.Pt(i%side, i/side))
	}
	slices.SortStableFunc(order, func(a, b image.Point) int { return a.X*a.X + a.Y*a.Y - b.X*b.X - b.Y*b.Y })
	return order[:terms]
}()

// thumbnail averages the part r of img down, or repeats it up, to a square. It
// reads the same number of pixels whatever the size.
func thumbnail(img *image.Gray, r image.Rectangle) (levels [side][side]float32) {
	const each = 4 // samples along a side of one cell
	var columns [side * each]int
	for i := range columns {
		columns[i] = r.Min.X + (2*i+1)*r.Dx()/(2*len(columns))
	}
	for i := range columns {
		row := img.Pix[(r.Min.Y+(2*i+1)*r.Dy()/(2*len(columns)))*img.Stride:]
		for x := range side {
			c := columns[x*each:][:each]
			levels[i/each][x] += float32(int(row[c[0]]) + int(row[c[1]]) + int(row[c[2]]) + int(row[c[3]]))
		}
	}
	return levels
}

// patternOf describes the part r of img. It reports false if that is all one
// level, for which correlation means nothing.
func patternOf(img *image.Gray, r image.Rectangle) (Pattern, bool) {
	levels := thumbnail(img, r)
	var across [side][side]float32 // by frequency across, then row
	for y := range side {
		for f := range side {
			across[f][y] = dot(&cosines[f], &levels[y])
		}
	}
	var shape [terms]float32
	var length float32
	for i, f := range coarseFirst {
		shape[i] = dot(&cosines[f.Y], &across[f.X])
		length += shape[i] * shape[i]
	}
	if length < 1 {
		return Pattern{}, false
	}
	p := Pattern{Width: uint16(min(r.Dx(), math.MaxUint16)), Height: uint16(min(r.Dy(), math.MaxUint16))}
	scale := unit / math.Sqrt(float64(length))
	for i, v := range shape {
		p.Terms[i] = int8(math.RoundToEven(float64(v) * scale))
	}
	return p, true
}

func dot(a, b *[side]float32) (sum float32) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}

// compatible is equation 4 of the paper.
func (p *Pattern) compatible(width, height uint16) bool {
	return widestRatio*int(min(p.Width, width)) >= int(max(p.Width, width)) &&
		widestRatio*int(min(p.Height, height)) >= int(max(p.Height, height))
}
