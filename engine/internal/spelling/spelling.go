// Package spelling gives the chance that a character of OCR text is wrong, from
// the characters around it: "ft" in Latin is mostly a misread "ſt". It learns
// from real misreadings, so it tells old spelling from errors, which a
// dictionary cannot, and it needs no lexicon.
//
// The model is a logistic regression on hashed contexts:
//
//	chance = 1 / (1 + exp(-(prior + step × Σ table[slot])))
//
// The caller chooses the contexts and hashes each to a slot. The page estimate
// looks within words in any language, and the line estimate across words in the
// page's language.
package spelling

import (
	"iter"
	"math"

	"catchword/engine/score"
)

// A Table holds a weight for each slot, as a signed byte.
type Table = []byte

// A Scale says what the weights of a table mean.
type Scale struct {
	prior, step float64
	reach       int
	chances     []float32 // by the sum of the weights, from -reach on
}

// NewScale makes a scale on which a character in contexts never seen has the
// log odds prior, and a weight of 1 adds step. Sums of weights are held to the
// range from -reach to reach.
func NewScale(prior, step float64, reach int) *Scale {
	s := &Scale{prior: prior, step: step, reach: reach, chances: make([]float32, 2*reach+1)}
	for i := range s.chances {
		s.chances[i] = float32(logistic(prior + float64(i-reach)*step))
	}
	return s
}

func logistic(x float64) float64 { return 1 / (1 + math.Exp(-x)) }

// Chance returns the chance that a character with these slots is wrong.
func (s *Scale) Chance(t Table, slots []uint32) float32 {
	sum := s.reach
	for _, slot := range slots {
		sum += int(int8(t[slot]))
	}
	return s.chances[min(max(sum, 0), len(s.chances)-1)]
}

// learningRate is AdaGrad's. It was set by eye on the corpus.
const learningRate = 0.15

// Learn returns a table that has moved from start towards the characters, by
// one step of AdaGrad for each. A character is its slots and whether it is wrong.
func (s *Scale) Learn(start Table, characters iter.Seq2[[]uint32, bool]) Table {
	type weight struct{ value, squares float64 }
	weights := make([]weight, len(start))
	for i, w := range start {
		weights[i].value = float64(int8(w)) * s.step
	}
	for slots, wrong := range characters {
		odds := s.prior
		for _, slot := range slots {
			odds += weights[slot].value
		}
		slope := logistic(odds)
		if wrong {
			slope--
		}
		for _, slot := range slots {
			w := &weights[slot]
			w.squares += slope * slope
			w.value -= learningRate * slope / math.Sqrt(w.squares+1)
		}
	}
	learned := make(Table, len(start))
	for i, w := range weights {
		learned[i] = byte(int8(min(max(math.Round(w.value/s.step), -math.MaxInt8), math.MaxInt8)))
	}
	return learned
}

// Wrong reports for each character that was read whether it is wrong. A missing
// character counts against the next, or at the end against the last.
func Wrong(read, truth []string) []bool {
	if len(read) == 0 {
		return nil
	}
	wrong := make([]bool, len(read))
	at := 0
	for _, op := range score.Edits(read, truth) {
		if op != score.Keep {
			wrong[min(at, len(read)-1)] = true
		}
		if op != score.Insert {
			at++
		}
	}
	return wrong
}
