// Package linescale brings the image of a line to the one size at which the
// built-in reader learns and reads it.
//
// The size of the type is taken from how far the ink lies from its mean height.
// Unlike the line's box, that hardly changes with a speck, a descender or a
// loose outline, and it needs no baseline.
package linescale

import (
	"image"
	"math"
)

// window is the height that is kept, in mean distances of the ink from its mean
// height. The small letters then fill about three eighths of it.
const window = 8.4

// A Line is ink from 0 (paper) to 255, row by row, with a margin of paper at each end.
type Line struct {
	Ink           []uint8
	Width, Height int

	left, step float64 // where column 0 starts in the image, and a column's width there
}

// Source returns the place in the image that a column of the line came from.
func (l *Line) Source(column float64) float64 { return l.left + column*l.step }

// Gray returns the line as black print on white.
func (l *Line) Gray() *image.Gray {
	gray := image.NewGray(image.Rect(0, 0, l.Width, l.Height))
	for i, ink := range l.Ink {
		gray.Pix[i] = 255 - ink
	}
	return gray
}

// A Variation changes a line a little, for learning. Each field is a share by which it differs.
type Variation struct{ Wider, Taller, Lower float64 }

// Scale returns a line of black print on white at the given height, in its own proportions.
func Scale(img *image.Gray, height int) *Line {
	middle, spread := measure(img)
	return resample(img, height, middle, window*spread, 1)
}

// Fit is [Scale], but squeezes wide type to nearer a quarter of the height for each character, which is quicker to read.
func Fit(img *image.Gray, height int, v Variation) *Line {
	const strokesInChar, narrowest = 1.24, 0.68 // the first is within a tenth for most books
	middle, spread := measure(img)
	pitch := strokesInChar * strokeDistance(img, middle, spread) / (window * spread) // in heights
	squeeze := min(max(0.25/pitch, narrowest), 1)
	return resample(img, height, middle-v.Lower*window*spread, window*spread/(1+v.Taller), squeeze*(1+v.Wider)/(1+v.Taller))
}

// strokeDistance returns the mean distance between the strokes that cross the middle of a line.
func strokeDistance(img *image.Gray, middle, spread float64) float64 {
	strokes := 1
	for _, at := range [...]float64{middle - spread/2, middle, middle + spread/2} {
		y := min(max(int(at), 0), img.Rect.Dy()-1)
		inked := false
		for _, v := range img.Pix[y*img.Stride:][:img.Rect.Dx()] {
			if v < 128 && !inked {
				strokes++
			}
			inked = v < 128
		}
	}
	return 3 * float64(img.Rect.Dx()) / float64(strokes)
}

// resample scales the band of rows around middle to a height, and squeezes it.
func resample(img *image.Gray, height int, middle, band, squeeze float64) *Line {
	step := band / float64(height) / squeeze
	margin := height / 5
	width := int(math.Ceil(float64(img.Rect.Dx())/step)) + 2*margin
	l := &Line{Width: width, Height: height, left: -float64(margin) * step, step: step}
	rows := tapsOf(height, middle-band/2, band/float64(height), img.Rect.Dy())
	columns := tapsOf(width, l.left, step, img.Rect.Dx())
	l.Ink = make([]uint8, width*height)
	sums := make([]float32, img.Rect.Dx())
	for y, row := range rows {
		clear(sums)
		for k, weight := range row.weights {
			for x, v := range img.Pix[(row.first+k)*img.Stride:][:len(sums)] {
				sums[x] += weight * float32(255-v)
			}
		}
		for x, column := range columns {
			ink := float32(0.5)
			for k, weight := range column.weights {
				ink += weight * sums[column.first+k]
			}
			l.Ink[y*width+x] = uint8(min(ink, 255))
		}
	}
	return l
}

// measure returns the mean height of the ink and its mean distance from that.
func measure(img *image.Gray) (middle, spread float64) {
	const (
		longestStroke = 2    // of the image's height; a longer run of ink is a rule
		leastSpread   = 0.09 // of the image's height, so that a dash or a rule is not blown up
	)
	height := float64(img.Rect.Dy())
	rows := make([]float64, img.Rect.Dy())
	var total float64
	for y := range rows {
		rows[y] = float64(inkOfLetters(img.Pix[y*img.Stride:][:img.Rect.Dx()], longestStroke*len(rows)))
		total += rows[y]
		middle += rows[y] * (float64(y) + 0.5)
	}
	if total == 0 {
		return height / 2, max(height/4, 1)
	}
	middle /= total
	for y, ink := range rows {
		spread += ink * math.Abs(float64(y)+0.5-middle)
	}
	return middle, max(spread/total, leastSpread*height, 1)
}

// inkOfLetters adds up a row's ink, without runs that are longer than so many pixels.
func inkOfLetters(row []uint8, longest int) (total int) {
	const faintest = 160 // a lighter grey is not counted
	var ink, length int
	for x := 0; x <= len(row); x++ {
		if x < len(row) && row[x] < faintest {
			ink, length = ink+faintest-int(row[x]), length+1
			continue
		}
		if length <= longest {
			total += ink
		}
		ink, length = 0, 0
	}
	return total
}

// taps are the weights of some neighbouring pixels.
type taps struct {
	first   int
	weights []float32
}

// tapsOf returns the taps of n pixels that are step wide, from start on, in a row of size pixels.
// Each is a box at least one pixel wide, which interpolates where it enlarges and averages where it shrinks.
func tapsOf(n int, start, step float64, size int) []taps {
	all := make([]taps, n)
	width := max(step, 1)
	weights := make([]float32, 0, n*(int(width)+2))
	for i := range all {
		from := start + (float64(i)+0.5)*step - width/2
		first := max(int(math.Floor(from)), 0)
		used := len(weights)
		for at := first; at < size && float64(at) < from+width; at++ {
			covered := min(float64(at+1), from+width) - max(float64(at), from)
			weights = append(weights, float32(covered/width))
		}
		all[i] = taps{first, weights[used:]}
	}
	return all
}
