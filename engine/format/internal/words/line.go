// Package words keeps a line's words in step with its text: it finds the box of
// each word of a corrected text, and the order of right-to-left words.
package words

import (
	"catchword/engine/format/internal/value"
	"catchword/engine/page"
)

// A Line is a line with its words, of which a wordless line has none.
type Line struct {
	page.Line
	Words []page.Box
	Added int // of a new line, its index among those that an edit adds
}

// ForWriting returns line i as every format writes it: with a baseline if it has
// a position, and with words that spell its text.
func ForWriting(p *page.Page, i int) Line {
	l := Line{Line: p.Lines[i]}
	l.Baseline = p.Baseline(i)
	if !l.Wordless {
		l.Words = Respell(p.Boxes[l.First:l.End], l.Text, l.Angle)
	}
	return l
}

// Outlined is [ForWriting] for the formats whose users need an outline on every line.
func Outlined(p *page.Page, i int) Line {
	l := ForWriting(p, i)
	l.Outline = p.Outline(i)
	return l
}

// Texts returns the text of each line.
func Texts(lines []Line) []string {
	texts := make([]string, len(lines))
	for i, l := range lines {
		texts[i] = l.Text
	}
	return texts
}

// Confidence is the mean confidence of the words, weighted by length, or if none
// has one, the mean of their characters'.
func Confidence(words []page.Box) float64 {
	if c := page.MeanConfidence(words); page.Known(c) {
		return c
	}
	var chars []float32
	for i := range words {
		chars = append(chars, words[i].CharConfidence...)
	}
	return value.Mean(chars)
}

// BlockTurn is the quarter turn, in degrees, that all lines of a block share.
// It is 0 if they differ.
func BlockTurn(lines []page.Line) float64 {
	turn := 0.0
	for i := range lines {
		own := lines[i].Frame().Square().Angle
		if i > 0 && own != turn {
			return 0
		}
		turn = own
	}
	return turn
}
