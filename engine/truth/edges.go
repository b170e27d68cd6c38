package truth

import (
	"math"
	"unicode"
)

// Costs are in characters by which a line and its text differ in length.
const (
	dropCost     = 0.3 // for each character of a box that is left out of its line
	leftoverCost = 2.5 // for text between two lines that goes to neither
	midLineCost  = 1.5 // for ending where the text has no line break, if it keeps them
	unbrokenCost = 1.0 // for ending inside a word where the OCR saw no hyphen
	misreadCost  = 0.3 // or saw another mark in its place
	margin       = 0.9 // by which the best choice must beat any other
	worstMisfit  = 2
	reach        = 40 // how far from its core a line may end
	shortestLine = 12 // less text than this, left beside a line, is taken to be missing from it
)

// An edge is one way for a line to start or end.
type edge struct {
	at, own int // in the text, and in the line's keys
	misfit  int
	cost    float64
	inWord  bool
}

// settleEdges decides where each line's text starts and ends. The lines are in
// the order of their cores.
func settleEdges(t *text, lines []*ocrLine) {
	lined := keepsLineBreaks(t, lines)
	for i := range len(lines) + 1 {
		var before, after *ocrLine
		gap := span{0, len(t.keys)}
		ends, starts := []edge{{}}, []edge{{at: gap.end}}
		if i > 0 {
			before = lines[i-1]
			gap.start = before.core.text.end
		}
		if i < len(lines) {
			after = lines[i]
			gap.end = after.core.text.start
			starts = t.edges(after, gap, -1, lined)
		}
		if before != nil {
			ends = t.edges(before, gap, +1, lined)
		}
		end, start, endSure, startSure := t.chooseEdges(ends, starts)
		if before != nil {
			before.text.end, before.own.end, before.broken = end.at, end.own, end.inWord
			before.unsure = before.unsure || !endSure || end.inWord && before.hyphen(end.own) == ""
		}
		if after != nil {
			after.text.start, after.own.start, after.unsure = start.at, start.own, !startSure
		}
	}
}

// keepsLineBreaks reports whether the text breaks its lines where the print does.
func keepsLineBreaks(t *text, lines []*ocrLine) bool {
	agree := 0
	for _, l := range lines {
		for at := l.core.text.end; at <= min(l.core.text.end+3, len(t.chars)); at++ {
			if t.breaksAt(at) {
				agree++
				break
			}
		}
	}
	return 2*agree > len(lines)
}

func (t *text) spaceAt(i int) bool  { return i < 0 || i >= len(t.keys) || t.keys[i] == ' ' }
func (t *text) breaksAt(i int) bool { return i < 0 || i >= len(t.chars) || t.chars[i] == "\n" }

// edges lists the places in the gap where l may end, if way is +1, or start, if -1.
func (t *text) edges(l *ocrLine, gap span, way int, lined bool) []edge {
	from, ownFrom, outside := gap.start, l.core.own.end, 0
	if way < 0 {
		from, ownFrom, outside = gap.end, l.core.own.start, -1
	}
	var edges []edge
	for n := range min(gap.len(), reach) + 1 {
		at := from + way*n
		if t.spaceAt(at - 1 - outside) {
			continue
		}
		best := edge{at: at, cost: math.Inf(1)}
		if !t.spaceAt(at+outside) && t.keys[at-1] != '-' {
			best.inWord = true
			if !unicode.IsLetter(t.keys[at-1]) || !unicode.IsLetter(t.keys[at]) {
				continue
			}
		}
		for _, b := range l.boxes {
			own, dropped := b.end, len(l.keys)-b.end
			if way < 0 {
				own, dropped = b.start, b.start
			}
			spare := way * (own - ownFrom)
			if spare < 0 {
				continue
			}
			extra := dropCost * float64(dropped)
			if best.inWord && way > 0 {
				if l.hyphen(own) == "" || spare == 0 {
					extra += unbrokenCost
				} else if spare--; l.keys[own-1] != '-' {
					extra += misreadCost
				}
			}
			if misfit := max(spare-n, n-spare); float64(misfit)+extra < best.cost {
				best.own, best.misfit, best.cost = own, misfit, float64(misfit)+extra
			}
		}
		if lined && !t.breaksAt(at+outside) {
			best.cost += midLineCost
		}
		edges = append(edges, best)
	}
	if edges == nil {
		return []edge{{at: from, own: ownFrom, misfit: reach}}
	}
	return edges
}

// chooseEdges picks the cheapest end for one line together with a start for the
// next, and says of each whether it can be trusted.
func (t *text) chooseEdges(ends, starts []edge) (end, start edge, endSure, startSure bool) {
	cost := func(e, s edge) float64 {
		switch {
		case e.at > s.at:
			return math.Inf(1)
		case t.between(e, s).len() > 0:
			return e.cost + s.cost + leftoverCost
		}
		return e.cost + s.cost
	}
	end, start = ends[0], starts[0]
	for _, e := range ends {
		for _, s := range starts {
			if cost(e, s) < cost(end, start) {
				end, start = e, s
			}
		}
	}
	endSure, startSure = end.misfit <= worstMisfit, start.misfit <= worstMisfit
	for _, e := range ends {
		for _, s := range starts {
			if cost(e, s) < cost(end, start)+margin {
				endSure, startSure = endSure && e.at == end.at, startSure && s.at == start.at
			}
		}
	}
	if left := t.between(end, start); left.len() > 0 {
		endSure = endSure && !end.inWord && t.standsApart(end.at, left, +1)
		startSure = startSure && !start.inWord && t.standsApart(start.at-1, left, -1)
	}
	return end, start, endSure, startSure
}

// between is the text after e and before s, without the spaces around it.
func (t *text) between(e, s edge) span {
	left := span{e.at, s.at}
	if left.len() > 0 && t.spaceAt(left.start) {
		left.start++
	}
	if left.len() > 0 && t.spaceAt(left.end-1) {
		left.end--
	}
	return left
}

// standsApart reports whether leftover text, which begins beside a line at
// next, is a line of its own that the OCR missed, and no part of that line.
func (t *text) standsApart(next int, left span, way int) bool {
	if t.breaksAt(next) {
		return true
	}
	for n := 1; n <= shortestLine; n++ {
		if at := next + way*n; t.breaksAt(at) || at < left.start || at >= left.end {
			return false
		}
	}
	return true
}
