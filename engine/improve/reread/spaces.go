package reread

import (
	"image"
	"math"
	"unicode"
	"unicode/utf8"

	"catchword/engine/page"
)

// A word's ink may be this much narrower or wider than its characters are on average in its line.
// The values were set by eye: "ill" is about half as wide as the average, and "mm" under twice.
const (
	narrowestWord = 0.55
	widestWord    = 1.7
)

// farthestSpace is how many x-heights from the model's own a space is looked for.
const farthestSpace = 4

// A space is a column at which a word may end.
type space struct {
	at     int
	worth  float64 // in columns; once linked, with that of the words and spaces before it
	before *space
}

// wordEnds returns the column at which each word ends. It takes the spaces that are worth most
// together, less the columns by which they make a word too narrow or too wide for its text.
func wordEnds(words []page.Box, columns []column, xHeight float64) []int {
	characters := len(words) - 1
	for _, w := range words {
		characters += utf8.RuneCountInString(w.Text)
	}
	pitch := float64(inkBox(columns, 0, len(columns)).Dx()) / float64(characters)
	gaps := gapsOf(columns)
	starts := []space{{}}
	for i, w := range words {
		ends := []space{{at: len(columns)}}
		if i+1 < len(words) {
			ends = spacesBetween(w.Rect, words[i+1].Rect, gaps, len(columns), xHeight)
		}
		least, most := widthOf(w.Text, pitch)
		for k := range ends {
			ends[k].link(starts, columns, least, most)
		}
		starts = ends
	}
	ends := make([]int, len(words))
	last := &starts[0]
	for i := len(words) - 1; i >= 0; i-- {
		ends[i] = last.at
		last = last.before
	}
	return ends
}

// link chooses the start of the word that ends at s. If every start lies beyond s, the word is empty.
func (s *space) link(starts []space, columns []column, least, most float64) {
	best := math.Inf(-1)
	for k := range starts {
		start := &starts[k]
		width := float64(inkBox(columns, start.at, s.at).Dx())
		overlap := float64(max(start.at-s.at, 0))
		worth := start.worth - 2*max(least-width, width-most, 0) - 2*overlap
		if worth > best {
			best, s.before = worth, start
		}
	}
	s.at = max(s.at, s.before.at)
	s.worth += best
}

// widthOf returns the least and the most columns that a word's ink is expected to take. Punctuation may take none.
func widthOf(text string, pitch float64) (least, most float64) {
	for _, r := range text {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			least += narrowestWord * pitch
		}
		most += widestWord * pitch
	}
	return least, most + pitch
}

// A gap is a run of blank columns with ink on both sides.
type gap struct{ start, end int }

func gapsOf(columns []column) []gap {
	var gaps []gap
	afterInk := -1
	for x, c := range columns {
		if c.blank() {
			continue
		}
		if afterInk >= 0 && x > afterInk {
			gaps = append(gaps, gap{afterInk, x})
		}
		afterInk = x + 1
	}
	return gaps
}

// spacesBetween lists the columns that may part two words: the middles of the gaps near the start of
// the second. A gap is worth its width less half its distance. Where the words touch, the model's own space serves.
func spacesBetween(first, second image.Rectangle, gaps []gap, width int, xHeight float64) []space {
	right := min(max(second.Min.X, 0), width)
	left := min(max(first.Max.X, 0), right)
	spaces := []space{{at: (left + right) / 2, worth: -xHeight / 4}}
	for _, g := range gaps {
		distance := float64(max(g.start-right, left-g.end, 0))
		if distance < farthestSpace*xHeight {
			spaces = append(spaces, space{at: (g.start + g.end) / 2, worth: float64(g.end-g.start) - distance/2})
		}
	}
	return spaces
}
