package proofread

import (
	"slices"

	"github.com/rivo/uniseg"
)

// readerInputs is the number of features that only the built-in reader's words have.
const readerInputs = 7

// appendReader adds what the built-in reader says of a word's characters and alternatives, and of a choice, which
// may be nil. Its doubt about a stop is kept apart, since a word is right whatever stands at its ends.
func (w *wordEvidence) appendReader(x []float32, c *candidate) []float32 {
	if !w.language.model.ofBuiltin {
		return x
	}
	box := &w.Boxes[w.box]
	if len(box.CharConfidence) == 0 {
		return append(x, slices.Repeat([]float32{unknown}, readerInputs)...)
	}
	var mostDoubt, allDoubt, stopDoubt float32
	chars := uniseg.NewGraphemes(box.Text)
	for i := 0; i < len(box.CharConfidence) && chars.Next(); i++ {
		doubt := 1 - box.CharConfidence[i]
		if isLetterOrDigit(chars.Runes()[0]) {
			mostDoubt, allDoubt = max(mostDoubt, doubt), allDoubt+doubt
		} else {
			stopDoubt = max(stopDoubt, doubt)
		}
	}
	var same, other, chosen float32
	for _, a := range box.Alternatives {
		core := Core(a.Text)
		if core == w.text {
			same += float32(a.Probability)
		} else {
			other += float32(a.Probability)
		}
		if c != nil && core == c.text {
			chosen += float32(a.Probability)
		}
	}
	return append(x, mostDoubt, allDoubt, stopDoubt, 1-float32(box.Confidence)-same, other, chosen, w.lineDoubt(box.Line))
}

// lineDoubt is the mean doubt of a line's characters.
func (e *pageEvidence) lineDoubt(line int) float32 {
	var doubt mean
	for _, b := range e.Words(line) {
		for _, confidence := range b.CharConfidence {
			doubt.add(1 - confidence)
		}
	}
	return doubt.value()
}
