package noise

import (
	"image"
	"math"
	"slices"

	"catchword/engine/page"
)

// This file is the column segmentation of Gupta et al. The paper says only that
// "dominant troughs" part the columns. Here a trough is dominant if it is under
// a fifth as high as the text on both sides, and both are wide enough to be
// columns.

// A Column is a column of text, or one page of an opening.
type Column struct {
	// Outline runs clockwise from the top left, as the print is read, in the
	// page's units. Its sides lean as the gutters do.
	Outline [4]image.Point
}

// Columns returns the page's columns from left to right, and none if its boxes
// have no positions. The caller must not change them.
func (m *Measures) Columns() []Column { return m.columns() }

const (
	rayPoints = 1000 // as in the paper
	raySlants = 31   // 3° to each side, in steps of 0.2°, as in the paper
)

// The limits of a column, set by eye.
const (
	narrowestColumn = 4 // text heights
	fewestLines     = 3 // boxes that a ray through it meets
	troughDepth     = 5 // a gutter meets fewer boxes than the columns beside it by this factor
)

// A ray runs down the page through (x, y).
type ray struct{ x, y, lean float64 }

func (r ray) at(y float64) float64 { return r.x + r.lean*(y-r.y) }

// columnOf counts the gutters to the left of the middle of r.
func columnOf(gutters []ray, r image.Rectangle) (column int) {
	x, y := centreOf(r)
	for column < len(gutters) && gutters[column].at(y) < x {
		column++
	}
	return column
}

func centreOf(r image.Rectangle) (x, y float64) {
	return (float64(r.Min.X) + float64(r.Max.X)) / 2, (float64(r.Min.Y) + float64(r.Max.Y)) / 2
}

// findGutters returns the rays that part the columns of the text boxes.
func findGutters(text []image.Rectangle, textHeight float64) []ray {
	var all image.Rectangle
	for _, r := range text {
		all = all.Union(r)
	}
	if all.Empty() {
		return nil
	}
	counts, rays := castRays(text, all)
	narrowest := max(int(min(narrowestColumn*textHeight/float64(all.Dx()), 1)*rayPoints), 20)
	var gutters []ray
	var split func(from, to int)
	split = func(from, to int) {
		if to-from <= 2*narrowest {
			return
		}
		if at, ok := deepestTrough(counts[from:to], narrowest); ok {
			split(from, from+at)
			gutters = append(gutters, rays[from+at])
			split(from+at, to)
		}
	}
	split(0, rayPoints)
	return gutters
}

// castRays gives, for evenly spaced points across the text, the ray that meets
// the fewest boxes and their number. The top and bottom fifths are left out.
// Each box marks where the rays of a slant start and stop meeting it, and a
// running sum does the rest.
func castRays(text []image.Rectangle, all image.Rectangle) (counts []int32, rays []ray) {
	left, step := float64(all.Min.X), float64(all.Dx())/rayPoints
	_, middle := centreOf(all)
	text = slices.DeleteFunc(slices.Clone(text), func(r image.Rectangle) bool {
		_, y := centreOf(r)
		return math.Abs(y-middle) > 0.3*float64(all.Dy())
	})
	counts, rays = make([]int32, rayPoints), make([]ray, rayPoints)
	for k := range raySlants {
		slant := (k + 1) / 2 * (k%2*2 - 1) // upright first, so that it wins ties
		lean := math.Tan(float64(slant) * 0.2 * math.Pi / 180)
		var marks [rayPoints + 1]int32
		point := func(x float64) int { return min(max(int(math.Ceil((x-left)/step)), 0), rayPoints) }
		for _, r := range text {
			a, b := lean*(float64(r.Min.Y)-middle), lean*(float64(r.Max.Y)-middle)
			if a > b {
				a, b = b, a
			}
			marks[point(float64(r.Min.X)-b)]++
			marks[point(float64(r.Max.X)-a)]--
		}
		var met int32
		for i := range counts {
			met += marks[i]
			if k == 0 || met < counts[i] {
				counts[i], rays[i] = met, ray{left + float64(i)*step, middle, lean}
			}
		}
	}
	return counts, rays
}

// deepestTrough finds the middle of the lowest dominant trough that leaves
// room for a column on each side.
func deepestTrough(counts []int32, narrowest int) (at int, ok bool) {
	// The height of the text on a side is that of its fullest stretch, so that
	// a few words in a row make no column.
	sums := make([]int32, len(counts)+1)
	for i, c := range counts {
		sums[i+1] = sums[i] + c
	}
	right := make([]int32, len(counts)+1)
	for i := len(counts) - narrowest; i >= 0; i-- {
		right[i] = max(right[i+1], sums[i+narrowest]-sums[i])
	}
	var left int32
	for i := narrowest; i < len(counts)-narrowest; i++ {
		left = max(left, sums[i]-sums[i-narrowest])
		lower := float64(min(left, right[i])) / float64(narrowest)
		if lower >= fewestLines && float64(counts[i]) < lower/troughDepth && (!ok || counts[i] < counts[at]) {
			at, ok = i, true
		}
	}
	end := at
	for ok && end < len(counts)-narrowest && counts[end] == counts[at] {
		end++
	}
	return (at + end) / 2, ok
}

// findColumns outlines the columns of the boxes that look like words. Short
// words help to fill the profile, but do not stretch an outline.
func (m *Measures) findColumns() []Column {
	var text, words []image.Rectangle
	for i, s := range m.rects {
		if r := m.page.Boxes[i].Rect; page.Area(r) > 0 && s.height() > 0.4 && s.height() < 2.5 {
			text = append(text, r)
			if m.guess[i] > 0.4 {
				words = append(words, r)
			}
		}
	}
	gutters := findGutters(text, float64(m.frame.unit))
	members := make([][]image.Rectangle, len(gutters)+1)
	for _, r := range words {
		c := columnOf(gutters, r)
		members[c] = append(members[c], r)
	}
	var columns []Column
	for c, rects := range members {
		if len(rects) > 0 {
			columns = append(columns, m.outline(rects, gutters[max(c-1, 0):c], gutters[c:min(c+1, len(gutters))]))
		}
	}
	return columns
}

// outline encloses the boxes, without crossing the gutter, if any, on each side.
func (m *Measures) outline(rects []image.Rectangle, before, after []ray) Column {
	lean := -float64(m.frame.slope)
	left, right := ray{x: math.Inf(1), lean: lean}, ray{x: math.Inf(-1), lean: lean}
	top, foot := math.MaxInt, math.MinInt
	for _, r := range rects {
		_, y := centreOf(r)
		left.x, right.x = min(left.x, float64(r.Min.X)-lean*y), max(right.x, float64(r.Max.X)-lean*y)
		top, foot = min(top, r.Min.Y), max(foot, r.Max.Y)
	}
	corner := func(side ray, y int) image.Point {
		x := side.at(float64(y))
		for _, g := range before {
			x = max(x, g.at(float64(y)))
		}
		for _, g := range after {
			x = min(x, g.at(float64(y)))
		}
		return m.toPage.Point(image.Pt(int(math.Round(x)), y))
	}
	return Column{[4]image.Point{corner(left, top), corner(right, top), corner(right, foot), corner(left, foot)}}
}
