package noise

import (
	"slices"
	"unicode/utf8"

	"catchword/engine/page"
	"catchword/engine/score"
)

// A stamp or a running head comes back on many pages, and a curator labels it on
// few. This file finds its other copies, so that training can learn from them
// and be tested on them. The limits are set by eye.
const (
	leastRepeatLetters = 4    // shorter lines are alike by chance
	mostRepeatErrors   = 0.25 // the edit distance of two copies, over their length
	mostRepeatHeight   = 0.4  // the log of the ratio of their heights
	mostCorrectedLines = 64   // bounds the work; those that were corrected most often come first
)

// A correctedLine is a line whose boxes all have one label, which the model denies for most of them.
type correctedLine struct {
	text   string
	height float32 // as lineFeatures.Height
	label  page.Label
	copies int
}

// withRepeats returns the examples that have labels once the repeats of corrected
// lines are labelled too, and the same examples with the given labels only. A
// line that has any label is left as it is.
func withRepeats(model *Model, examples []Example) (extended, given []Example) {
	corrected := correctedLines(model, labelledOnly(examples))
	for _, e := range examples {
		labels := make([]page.Label, len(e.Measures.rows))
		copy(labels, e.Labels)
		for _, l := range e.Measures.page.Lines {
			own := labels[l.First:l.End]
			at := slices.IndexFunc(corrected, func(c correctedLine) bool { return c.repeatedBy(l.Text, e.Measures.rows[l.First].Line.Height) })
			if at >= 0 && slices.Max(own) == page.Unlabelled {
				copy(own, slices.Repeat([]page.Label{corrected[at].label}, len(own)))
			}
		}
		if slices.Contains(labels, page.Text) || slices.Contains(labels, page.Noise) {
			extended, given = append(extended, Example{Measures: e.Measures, Labels: labels}), append(given, e)
		}
	}
	return extended, given
}

func correctedLines(model *Model, examples []Example) []correctedLine {
	var lines []correctedLine
	index := map[string]int{}
	for k, said := range model.answers(examples) {
		e := examples[k]
		for _, l := range e.Measures.page.Lines {
			label := labelAt(e.Labels, l.First)
			var alike, denied int
			for i := l.First; i < l.End; i++ {
				alike += int(oneIf(labelAt(e.Labels, i) == label))
				denied += int(oneIf(said[i] != label))
			}
			if label == page.Unlabelled || alike < l.End-l.First || 2*denied < alike || spell(l.Text).letters < leastRepeatLetters {
				continue
			}
			key := label.String() + l.Text
			if _, ok := index[key]; !ok {
				index[key] = len(lines)
				lines = append(lines, correctedLine{text: l.Text, height: e.Measures.rows[l.First].Line.Height, label: label})
			}
			lines[index[key]].copies++
		}
	}
	slices.SortStableFunc(lines, func(a, b correctedLine) int { return b.copies - a.copies })
	return lines[:min(len(lines), mostCorrectedLines)]
}

// repeatedBy reports whether a line reads nearly the same, at nearly the same size. An unknown height passes.
func (c correctedLine) repeatedBy(text string, height float32) bool {
	most := int(mostRepeatErrors * float64(len(c.text)))
	if max(len(text)-len(c.text), len(c.text)-len(text)) > most || abs(height-c.height) > mostRepeatHeight {
		return false
	}
	return score.CodePointDistance(c.text, text) <= int(mostRepeatErrors*float64(utf8.RuneCountInString(c.text)))
}
