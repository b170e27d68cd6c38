package survey

import (
	"image"
	"math"
	"slices"

	"catchword/internal/stats"
)

// Marginalia finds side notes among rectangles of print, be they letters or
// words: a narrow, thinly filled strip beside the text, with a gutter between.
// skew is in degrees.
func Marginalia(print []image.Rectangle, xHeight, skew float64) []image.Rectangle {
	var all image.Rectangle
	for _, r := range print {
		all = all.Union(r)
	}
	if all.Empty() || !(xHeight > 0) {
		return nil
	}
	const mostBins = 2000
	shear := math.Tan(skew * math.Pi / 180)
	lean := math.Abs(shear) * float64(all.Dy())
	step := max(xHeight/4, (float64(all.Dx())+2*lean)/mostBins)
	bin := func(x, y int) int { return int((float64(x-all.Min.X) + lean + shear*float64(y-all.Min.Y)) / step) }
	depth := make([]float64, int((float64(all.Dx())+2*lean)/step)+2) // of print in each bin, in x-heights
	for _, r := range print {
		if !r.Empty() {
			y := centre(r).Y
			for b := bin(r.Min.X, y); b <= bin(r.Max.X-1, y); b++ {
				depth[b] += min(float64(r.Dy())/xHeight, 1.5)
			}
		}
	}
	letter := max(int(xHeight/step), 1)
	right := gutter(depth, letter)
	slices.Reverse(depth)
	left := len(depth) - 1 - gutter(depth, letter)

	var notes []image.Rectangle
	for _, outside := range []func(int) bool{func(b int) bool { return b < left }, func(b int) bool { return b > right }} {
		var side []image.Rectangle
		for _, r := range print {
			if c := centre(r); !r.Empty() && outside(bin(c.X, c.Y)) {
				side = append(side, r)
			}
		}
		rows := slices.DeleteFunc(joinRows(side, int(2*xHeight)), func(r image.Rectangle) bool {
			return float64(r.Dx()) < 3*xHeight
		})
		if len(rows) >= 3 {
			notes = append(notes, rows...)
		}
	}
	return notes
}

// gutter is the bin that parts the text from notes on its right, or the last
// if there are none. letter is the number of bins in an x-height.
func gutter(depth []float64, letter int) int {
	none := len(depth) - 1
	filled := slices.DeleteFunc(slices.Clone(depth), func(d float64) bool { return d == 0 })
	full := stats.Quantile(filled, 0.75)
	first := slices.IndexFunc(depth, func(d float64) bool { return d >= full/2 })
	end := none
	for end > 0 && depth[end] == 0 {
		end--
	}
	mean := func(from, to int) (sum float64) {
		for _, d := range depth[max(from, 0):min(to, len(depth))] {
			sum += d
		}
		return sum / float64(to-from)
	}
	// A note takes at most a quarter of the width; a wider strip is a column.
	for b := max(end-(end-first)*27/100, 0); b < end-2*letter; b++ {
		text, notes := mean(b-4*letter, b), mean(b+1, b+1+5*letter)
		// The outer one of a newspaper's many columns is as narrow, but full, and holds some twenty letters.
		column := end-b >= 18*letter && mean(b+1, end) >= 0.6*mean(b-(end-b), b)
		if !column && text >= 0.55*full && notes >= 1 && depth[b] <= 0.4*notes && depth[b] <= 0.15*full {
			return b
		}
	}
	return none
}
