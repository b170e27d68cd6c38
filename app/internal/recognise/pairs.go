package recognise

import "catchword/engine/page"

// A LinePair is the lines that two readings of a page have in one place. Either side may have none.
type LinePair struct{ Left, Right []int }

// PairLines sets two readings side by side, in the order of the right one. A left line joins the
// right line that covers most of it, or else gets a row of its own after the left line before it.
// Readings without positions are paired by number.
func PairLines(left, right *page.Page) []LinePair {
	left = left.Scaled(right.Width, right.Height)
	joined := make([][]int, len(right.Lines))
	alone := make([][]int, len(right.Lines)+1) // by the right line that they come before
	last, placed := -1, left.Placed() && right.Placed()
	for i := range left.Lines {
		partner := i
		if placed {
			partner = mostOverlapping(&left.Lines[i], right.Lines)
		}
		if partner < 0 || partner >= len(right.Lines) {
			alone[last+1] = append(alone[last+1], i)
			continue
		}
		joined[partner], last = append(joined[partner], i), partner
	}
	var pairs []LinePair
	for j, before := range alone {
		for _, i := range before {
			pairs = append(pairs, LinePair{Left: []int{i}})
		}
		if j < len(joined) {
			pairs = append(pairs, LinePair{joined[j], []int{j}})
		}
	}
	return pairs
}

// mostOverlapping is the line that shares most with another, if that is a third of the smaller, or -1.
// Neighbouring lines share less: only their ascenders and descenders.
func mostOverlapping(line *page.Line, others []page.Line) int {
	best, most := -1, 0.0
	for j := range others {
		shared := page.Area(line.Rect.Intersect(others[j].Rect))
		if shared > most && 3*shared >= min(page.Area(line.Rect), page.Area(others[j].Rect)) {
			best, most = j, shared
		}
	}
	return best
}
