package tesseract

import (
	"strings"
	"unicode/utf8"

	"catchword/engine/page"
	"catchword/engine/score"
	"catchword/internal/stats"
)

// A fittedLine is a line whose image and text have been made to say the same,
// judging by a model's reading of it.
//
// The paper's lines were cut for training. Ours have the OCR's rectangles, which
// often take in a marginal note that the curator rightly leaves out, or only
// part of what was transcribed. Such lines teach a network to skip print or to
// invent it.
type fittedLine struct {
	Line storedLine
	Miss float64 // the share of its text that the reading misses
}

// believable leaves out the lines whose image and text have nothing in common.
// A model may misread a whole book, so a line is wrong only if it stands out.
func believable(lines []fittedLine) (kept []storedLine) {
	const (
		unrelated = 0.6 // two different lines of one book differ in about three quarters of their characters
		standsOut = 1.5 // times the book's median
	)
	misses := make([]float64, len(lines))
	for i, l := range lines {
		misses[i] = l.Miss
	}
	limit := max(unrelated, standsOut*stats.Median(misses))
	for _, l := range lines {
		if l.Miss <= limit {
			kept = append(kept, l.Line)
		}
	}
	return kept
}

// The fewest edits that giving up words must save: in the image, and in the curator's text.
const imageGain, textGain = 3, 6

// fit cuts from the ends of the image the words that the text lacks, or else
// from the ends of the text those that the image lacks.
func fit(l storedLine, reading []page.Box) fittedLine {
	read, words := strings.Fields(score.Lenient.Apply(textOf(reading))), strings.Fields(l.Text)
	folded := strings.Fields(score.Lenient.Apply(l.Text))
	if len(read) == len(reading) && len(read) > 0 && len(folded) == len(words) {
		left, margin := l.Box.Min.X, l.Box.Dy()/6
		if first, end := bestSpan(read, folded, imageGain); end-first < len(read) {
			if first > 0 {
				l.Box.Min.X = left + max(reading[first].Rect.Min.X-margin, (reading[first-1].Rect.Max.X+reading[first].Rect.Min.X)/2)
			}
			if end < len(read) {
				l.Box.Max.X = left + min(reading[end-1].Rect.Max.X+margin, (reading[end-1].Rect.Max.X+reading[end].Rect.Min.X)/2)
			}
			read = read[first:end]
		} else if first, end := bestSpan(folded, read, textGain); end-first < len(words) {
			// Print that the model could not read leaves room in the image.
			if reading[0].Rect.Min.X < l.Box.Dy() && reading[len(reading)-1].Rect.Max.X > l.Box.Dx()-l.Box.Dy() {
				l.Text, folded = strings.Join(words[first:end], " "), folded[first:end]
			}
		}
	}
	text := strings.Join(folded, " ")
	return fittedLine{l, float64(score.Distance(text, strings.Join(read, " "))) / float64(max(1, utf8.RuneCountInString(text)))}
}

// bestSpan finds the run of words that is most like the target. Words are given
// up at an end only if that saves at least gain edits, and only for a close match.
func bestSpan(words, target []string, gain int) (first, end int) {
	text := strings.Join(target, " ")
	distance := func(first, end int) int { return score.Distance(strings.Join(words[first:end], " "), text) }
	first, end = 0, len(words)
	least := distance(first, end)
	for i, limit := 1, least-gain; i < end; i++ {
		if d := distance(i, end); d <= limit && d < least {
			first, least = i, d
		}
	}
	for j, limit := end-1, least-gain; j > first; j-- {
		if d := distance(first, j); d <= limit && d < least {
			end, least = j, d
		}
	}
	if 3*least > utf8.RuneCountInString(text) {
		return 0, len(words)
	}
	return first, end
}
