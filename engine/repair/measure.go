package repair

import (
	"math"

	"catchword/engine/raster"
)

// Skew and x-height are measured on the profiles of narrow upright strips of
// the page. A profile needs no whole letters, so it serves where the print has
// run together or fallen to dust.
const (
	stripsAlong = 64 // strips along the longer side of a page
	stripsInSet = 12 // strips that are summed to judge an angle: less than a column of a newspaper
	maxSkew     = 15 // degrees
)

// strips holds the ink in each row of each strip, leaving out runs too long to be strokes.
type strips struct {
	width int
	ink   [][]float32 // by strip, then row
}

func newStrips(scan *raster.Scan) strips {
	s := strips{width: max(max(scan.Width, scan.Height)/stripsAlong, 16)}
	s.ink = make([][]float32, (scan.Width+s.width-1)/s.width)
	for i := range s.ink {
		s.ink[i] = make([]float32, scan.Height)
	}
	for y := range scan.Height {
		for _, r := range scan.Row(y) {
			if length := int(r.X1 - r.X0); length <= 2*s.width {
				s.ink[int(r.X0+r.X1-1)/2/s.width][y] += float32(length)
			}
		}
	}
	return s
}

// sets returns the profiles of each n neighbouring strips, summed along lines
// that fall by the given degrees.
func (s strips) sets(n int, degrees float64) [][]float32 {
	fall := math.Tan(degrees*math.Pi/180) * float64(s.width)
	var sets [][]float32
	for i, ink := range s.ink {
		if i%n == 0 {
			sets = append(sets, make([]float32, len(ink)))
		}
		sum := sets[len(sets)-1]
		offset := int(math.Round(fall * (float64(i%n) - float64(n-1)/2)))
		for y := max(-offset, 0); y < min(len(ink), len(ink)-offset); y++ {
			sum[y] += ink[y+offset]
		}
	}
	return sets
}

// sharpness is the sum of the squared steps in the profiles of the sets. It is
// greatest where the angle is that of the lines.
func (s strips) sharpness(degrees float64) float64 {
	reach := max(s.width/8, 2)
	var total float64
	for _, profile := range s.sets(stripsInSet, degrees) {
		for y := reach; y < len(profile); y++ {
			step := profile[y] - profile[y-reach]
			total += float64(step * step)
		}
	}
	return total
}

// skew returns the degrees by which the lines fall to the right, to a tenth. It
// is 0 unless some angle is clearly sharper than the typical one.
func (s strips) skew() float64 {
	const clearly = 1.15 // pages without print stay under this
	var best, most, sum float64
	try := func(degrees float64) {
		sharpness := s.sharpness(degrees)
		sum += sharpness
		if sharpness > most {
			best, most = degrees, sharpness
		}
	}
	for degrees := -maxSkew; degrees <= maxSkew; degrees++ {
		try(float64(degrees))
	}
	if most <= clearly*sum/(2*maxSkew+1) {
		return 0
	}
	for _, step := range []float64{0.5, 0.2, 0.1} {
		around := best
		try(around - step)
		try(around + step)
	}
	return math.Round(best*10) / 10
}

// xHeight returns the height of the band that best explains the profiles, as
// one that is darker than the half bands above and below it. It is 0 without ink.
func (s strips) xHeight(skew float64) float64 {
	const least, growth = 5, 1.08
	sets := s.sets(4, skew)
	for _, profile := range sets {
		for y := 1; y < len(profile); y++ {
			profile[y] += profile[y-1]
		}
	}
	var best, most float64
	for height := least; height <= 4*s.width; height = max(height+1, int(float64(height)*growth)) {
		flank := (height + 1) / 2
		var energy float64
		for _, sums := range sets {
			for y := flank; y+height+flank < len(sums); y++ {
				band := (sums[y+height] - sums[y]) / float32(height)
				beside := max(sums[y]-sums[y-flank], sums[y+height+flank]-sums[y+height]) / float32(flank)
				if rise := band - beside; rise > 0 {
					energy += float64(rise * rise)
				}
			}
		}
		if energy > most {
			best, most = float64(height), energy
		}
	}
	return best
}
