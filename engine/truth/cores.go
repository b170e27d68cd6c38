package truth

import (
	"cmp"
	"maps"
	"slices"
	"unicode"
)

// A match is a stretch of the text that a stretch of a line reads. Its score is
// the characters that agree less the edits, and 0 for no match.
type match struct {
	text, own span
	score     int
}

const (
	gram        = 4    // characters in the snippets by which lines are looked up
	longestLine = 1000 // characters; anything longer is no printed line
	taken       = -1   // in place of a key that is part of a core
)

// A finder gives each part of a text to at most one line.
type finder struct {
	free   []rune
	places map[[gram]rune][]int
}

// findCores sets the core of every line that has one. Lines that match one place
// well go first, wherever it is. The rest, which are short, garbled or repeated,
// must fit in beside a neighbour or match all but exactly.
func findCores(t *text, lines []*ocrLine) {
	f := finder{free: slices.Clone(t.keys), places: map[[gram]rune][]int{}}
	for i := 0; i+gram <= len(t.keys); i++ {
		g := [gram]rune(t.keys[i:])
		f.places[g] = append(f.places[g], i)
	}
	lines = slices.DeleteFunc(slices.Clone(lines), func(l *ocrLine) bool {
		return len(l.keys) > longestLine || !slices.ContainsFunc(l.keys, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })
	})
	longestFirst := slices.Clone(lines)
	slices.SortStableFunc(longestFirst, func(a, b *ocrLine) int { return len(b.keys) - len(a.keys) })
	for _, enough := range []func(length int) int{
		func(length int) int { return max(12, length/2) },
		func(length int) int { return min(max(gram, length*3/4), max(10, length/4)) },
	} {
		for _, l := range longestFirst {
			if l.core.score == 0 {
				f.take(l, f.anywhere(l), enough(len(l.keys)))
			}
		}
		f.besideNeighbours(lines)
	}
}

func (f *finder) take(l *ocrLine, m match, enough int) {
	if m.score < enough {
		return
	}
	l.core = m
	for i := m.text.start; i < m.text.end; i++ {
		f.free[i] = taken
	}
}

// anywhere returns the line's best match, unless another is nearly as good.
func (f *finder) anywhere(l *ocrLine) match {
	const bin, common, tries = 16, 64, 3
	votes := map[int]int{}
	for i := 0; i+gram <= len(l.keys); i++ {
		if places := f.places[[gram]rune(l.keys[i:])]; len(places) <= common {
			for _, at := range places {
				if f.free[at] != taken {
					votes[max(0, at-i)/bin]++
				}
			}
		}
	}
	bins := slices.SortedFunc(maps.Keys(votes), func(a, b int) int { return cmp.Or(votes[b]-votes[a], a-b) })
	var best, second match
	for _, b := range bins[:min(tries, len(bins))] {
		m := f.within(l, span{(b - 1) * bin, (b+2)*bin + len(l.keys)})
		if m.score > best.score {
			best, m = m, best
		}
		if apart := m.text.end <= best.text.start || m.text.start >= best.text.end; apart && m.score > second.score {
			second = m
		}
	}
	if 5*second.score > 4*best.score {
		return match{}
	}
	return best
}

// besideNeighbours tries each line without a core just after the last line
// before it that has one, and then just before the next.
func (f *finder) besideNeighbours(lines []*ocrLine) {
	try := func(l *ocrLine, s span) {
		if n := len(l.keys); l.core.score == 0 {
			f.take(l, f.within(l, s), max(min(n, 4), n/5))
		}
	}
	const slack = 12
	at := 0
	for _, l := range lines {
		try(l, span{at, at + len(l.keys) + slack})
		if l.core.score > 0 {
			at = l.core.text.end
		}
	}
	at = len(f.free)
	for _, l := range slices.Backward(lines) {
		try(l, span{at - len(l.keys) - slack, at})
		if l.core.score > 0 {
			at = l.core.text.start
		}
	}
}

// within is the first best local alignment of the line with the free text in s
// (Smith and Waterman). It neither starts nor ends with a space.
func (f *finder) within(l *ocrLine, s span) match {
	type cell struct{ score, text, own int } // and where the alignment starts
	var best match
	row := make([]cell, len(l.keys)+1)
	for i := max(0, s.start); i < min(s.end, len(f.free)); i++ {
		key := f.free[i]
		if key == taken {
			clear(row)
			continue
		}
		var diagonal cell
		for j, own := range l.keys {
			c := diagonal
			diagonal = row[j+1]
			switch {
			case key != own:
				c.score--
			case c.score > 0:
				c.score++
			case key != ' ':
				c = cell{1, i, j}
			}
			if key == own && key != ' ' && c.score > best.score {
				best = match{span{c.text, i + 1}, span{c.own, j + 1}, c.score}
			}
			for _, gap := range [...]cell{row[j], diagonal} {
				gap.score--
				if gap.score > c.score {
					c = gap
				}
			}
			c.score = max(0, c.score)
			row[j+1] = c
		}
	}
	return best
}
