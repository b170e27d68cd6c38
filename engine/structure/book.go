package structure

import (
	"slices"
	"strings"
	"unicode/utf8"

	"catchword/engine/page"
	"catchword/engine/score"
)

// Neighbours are the edges of the two pages before a page and the two after it, in
// that order. One that is not known is nil.
type Neighbours [4]*Edges

// distances are how many pages on each of the [Neighbours] lies.
var distances = [len(Neighbours{})]int{-2, -1, 1, 2}

// Around returns the neighbours of the page at an index of a book. It asks only for pages that the book has.
func Around(pages, at int, edges func(int) *Edges) (n Neighbours) {
	for i, d := range distances {
		if at+d >= 0 && at+d < pages {
			n[i] = edges(at + d)
		}
	}
	return n
}

// Edges are what stands at the top and the foot of a page.
type Edges struct {
	heads, feet []string // the letters of its outer lines
	numbers     []int    // that stand alone or at an end of those lines
	open        bool     // its text ends in the middle of a sentence
}

// EdgesOf returns the edges of a page. They keep nothing of it in memory.
func EdgesOf(p *page.Page) *Edges {
	const outer, longLine = 4, 20 // lines, and bytes
	var lines []*page.Line
	for i := range p.Lines {
		if l := &p.Lines[i]; bare(l.Text) != "" {
			lines = append(lines, l)
		}
	}
	if !p.Upward {
		slices.SortStableFunc(lines, func(a, b *page.Line) int { return a.Rect.Min.Y + a.Rect.Max.Y - b.Rect.Min.Y - b.Rect.Max.Y })
	}
	e := &Edges{}
	for i, l := range lines {
		if i < outer {
			e.heads = append(e.heads, strings.Clone(folded(l.Text)))
		}
		if i >= len(lines)-outer {
			e.feet = append(e.feet, strings.Clone(folded(l.Text)))
			if len(l.Text) >= longLine {
				e.open = !wordingOf(l.Text).stop
			}
		}
		if i < outer-1 || i >= len(lines)-2 {
			e.numbers = append(e.numbers, endNumbers(l.Text)...)
		}
	}
	return e
}

func endNumbers(text string) (numbers []int) {
	core := bare(text)
	first, _, _ := strings.Cut(core, " ")
	for _, word := range []string{first, core[strings.LastIndexByte(core, ' ')+1:]} {
		if n := numberIn(bare(word)); n > 0 {
			numbers = append(numbers, n)
		}
	}
	return numbers
}

// likeness is the share of the longer of two texts that the other has too.
func likeness(a, b string) float64 {
	longer := max(utf8.RuneCountInString(a), utf8.RuneCountInString(b), 1)
	if 2*min(len(a), len(b)) < max(len(a), len(b)) {
		return 0
	}
	return 1 - float64(score.CodePointDistance(a, b))/float64(longer)
}

// repeats is how like a text is to an outer line of a page nearby, at the top or else at the foot.
func (n Neighbours) repeats(letters string, top bool) (most float64) {
	const shortest = 4
	for _, e := range n {
		if e == nil || len(letters) < shortest {
			continue
		}
		lines := e.feet
		if top {
			lines = e.heads
		}
		for _, line := range lines {
			most = max(most, likeness(letters, line))
		}
	}
	return most
}

// counts reports whether a text has a number from which that of a page nearby follows.
func (n Neighbours) counts(text string) bool {
	for _, own := range endNumbers(text) {
		for i, e := range n {
			if e != nil && (slices.Contains(e.numbers, own+distances[i]) || slices.Contains(e.numbers, own+2*distances[i])) {
				return true
			}
		}
	}
	return false
}

// catches is how like a text is to the start of one of the next page's first lines.
func (n Neighbours) catches(letters string) (most float64) {
	next := n[2]
	if next == nil || len(letters) < 2 {
		return 0
	}
	length := utf8.RuneCountInString(letters)
	for _, line := range next.heads {
		start := []rune(line)
		most = max(most, likeness(letters, string(start[:min(length, len(start))])))
	}
	return most
}
