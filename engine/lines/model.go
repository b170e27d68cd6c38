// Package lines estimates how well each line was read, and chooses the lines
// whose transcription will teach an OCR engine most. It follows Springmann, Fink
// and Schulz (2016), sections 4 and 6.
//
// The paper takes mean confidence or lexicality as the measure of a line. Here
// they are inputs, with others, to a small network that has learned accuracy
// itself. One further input is the risk of each character, from a table of the
// contexts in which OCR tends to be wrong. A curator's transcriptions move that
// table towards the faults of their own book, and correct the network's output.
package lines

import (
	"errors"
	"math"
	"slices"
	"unicode/utf8"

	"catchword/engine/learn"
	"catchword/engine/lexicon"
	"catchword/engine/page"
)

// An Input is what is known of one page. All but Page may be nil.
type Input struct {
	Page     *page.Page
	Verdicts []page.Verdict // by box
	Reading  *lexicon.Reading
}

// A Model estimates the accuracy of lines. It is never changed once made.
type Model struct {
	Features []string // the network's inputs, so that a model of another version is refused
	Risks    riskTable
	// Network gives the root of a line's error rate, on which scale the many
	// nearly right lines differ as much as the few bad ones.
	Network *learn.MLP
	// Scatter is the mean square by which the network misses.
	Scatter float64
	// Correction, in an adapted model, weighs the terms that are added to the network's output.
	Correction []float64 `json:",omitempty"`
	// Learned holds sorted checksums of the lines that [Retrain] adapted it to.
	Learned []uint32 `json:",omitempty"`
}

// Validate reports what is wrong with a model that was read from a file.
func (m *Model) Validate() error {
	if m == nil || m.Network == nil {
		return errors.New("the line model is missing")
	}
	if !slices.Equal(m.Features, featureNames()) {
		return errors.New("the line model is from another version of Catchword: train it again")
	}
	if err := m.Network.Validate(); err != nil {
		return err
	}
	if n := len(m.Features); m.Network.Inputs() != n || len(m.Network.Mean) != n || m.Network.Outputs() != 1 ||
		len(m.Risks) != riskSlots || m.Correction != nil && len(m.Correction) != n+2 {
		return errors.New("the line model is damaged")
	}
	return nil
}

// Estimate returns each line's accuracy, from 0 to 1, on whatever evidence the
// input has. What the verdicts call noise cannot be right, which caps it.
func (m *Model) Estimate(in Input) []float64 {
	if in.Page == nil || len(in.Page.Lines) == 0 {
		return nil
	}
	x := measure(in, m.Risks).rows()
	estimates := make([]float64, len(in.Page.Lines))
	var terms []float64
	probabilities := in.Page.Producer().Scale() == page.ProbabilityScale
	for i, out := range m.Network.PredictRows(x) {
		if accuracy := byProbabilities(in.Page, i); probabilities && page.Known(accuracy) {
			estimates[i] = min(accuracy, 1-noiseShare(in, i))
			continue
		}
		root := float64(out)
		if m.Correction != nil {
			terms = m.terms(terms[:0], x[i*inputs:(i+1)*inputs], root)
			for k, w := range m.Correction {
				root += w * terms[k]
			}
		}
		estimates[i] = min(m.accuracy(root), 1-noiseShare(in, i))
		if l := &in.Page.Lines[i]; in.hasLexicon() && !l.Wordless {
			estimates[i] *= 1 - in.Reading.Unvouched(l.First, l.End) // the network has seen only lines that are print
		}
	}
	return estimates
}

// accuracy is the mean accuracy of lines that get this output. The scatter
// fades towards 0, where a plain sum would deny that any line is perfect.
func (m *Model) accuracy(root float64) float64 {
	root = math.Log1p(math.Exp(40*min(root, 2))) / 40 // never negative, and keeps the order
	return max(0, 1-root*root-m.Scatter*root/(root+0.05))
}

// noiseShare is the share of the line's characters that are in boxes of noise.
func noiseShare(in Input, line int) float64 {
	if in.Verdicts == nil {
		return 0
	}
	l := &in.Page.Lines[line]
	var noise, chars int
	for b := l.First; b < l.End; b++ {
		n := utf8.RuneCountInString(in.Page.Boxes[b].Text) + 1
		chars += n
		if in.Verdicts[b].Label == page.Noise {
			noise += n
		}
	}
	return float64(noise) / float64(chars)
}

// The levels of [Doubtful], set by eye. A shorter word than shortestVouched is
// in every word list, whether it was read right or not.
const (
	doubtedBelow, sureFrom = 0.5, 0.9 // confidence
	shortestVouched        = 4        // letters
)

// Doubtful returns the boxes of a line that a transcriber should look at first:
// noise, words that the engine doubts and the lexicon does not vouch for, and
// unknown words that the engine is not sure of.
func Doubtful(in Input, line int) []int {
	var boxes []int
	confident := hasConfidences(in.Page)
	l := &in.Page.Lines[line]
	for b := l.First; b < l.End; b++ {
		var word lexicon.Word
		if in.hasLexicon() {
			word = in.Reading.Words[b]
		}
		c := weakest(&in.Page.Boxes[b])
		if !confident {
			c = page.Unknown()
		}
		vouched := word.Chars >= shortestVouched && word.Distance == 0
		noise := in.Verdicts != nil && in.Verdicts[b].Label == page.Noise
		if noise || c < doubtedBelow && !vouched || word.Distance > 0 && !(c >= sureFrom) {
			boxes = append(boxes, b)
		}
	}
	return boxes
}

// weakest is the box's confidence, or that of its least sure character.
func weakest(b *page.Box) float64 {
	if len(b.CharConfidence) == 0 || page.Known(b.Confidence) {
		return b.Confidence
	}
	return float64(slices.Min(b.CharConfidence))
}

func (in Input) hasLexicon() bool {
	r := in.Reading
	return r != nil && !r.Thin && len(r.Words) > 0 && page.Known(float64(r.Words[0].Distance))
}
