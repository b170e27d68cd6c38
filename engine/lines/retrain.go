package lines

import (
	"context"
	"fmt"
	"hash/crc32"
	"math"
	"slices"

	"catchword/engine/page"
	"catchword/internal/stats"
)

// A Retraining is the outcome of [Retrain].
type Retraining struct {
	Model  *Model // the one to use from now on
	Kept   bool   // it is newly trained
	Reason string // what was decided and why, in sentences for the curator
}

const (
	// fewestLines is how many transcribed lines it takes to judge a new model.
	fewestLines = 20
	// significance is the level of the test that a new model must pass.
	significance = 0.01
	checkFolds   = 5
)

// Retrain adapts the shipped model to the examples. It keeps the result only if
// lines held out of its training show it to be better than the shipped model,
// and no worse than the current one on the lines that are new to that.
func Retrain(ctx context.Context, shipped, current *Model, examples []Example) (Retraining, error) {
	typed := transcribedLines(examples)
	if len(typed) < fewestLines {
		reason := fmt.Sprintf("It takes %d transcribed lines to show that a new estimate is better, and there are %d.", fewestLines, len(typed))
		return Retraining{Model: current, Reason: reason}, nil
	}
	heldOut, err := heldOutEstimates(ctx, shipped, examples, typed)
	if err != nil {
		return Retraining{}, err
	}
	ofShipped, ofCurrent := estimatesOf(shipped, examples, typed), estimatesOf(current, examples, typed)
	var againstShipped, againstCurrent stats.Comparison
	for k, l := range typed {
		miss := math.Abs(heldOut[k] - l.accuracy)
		againstShipped.Add(math.Abs(ofShipped[k]-l.accuracy), miss, 1)
		if !current.hasLearned(l.key) {
			againstCurrent.Add(math.Abs(ofCurrent[k]-l.accuracy), miss, 1)
		}
	}
	figures := func(c *stats.Comparison, other string) string {
		before, after := c.Means()
		return fmt.Sprintf("On %d lines held out of its training, a new estimate misses by %.1f points and the %s one by %.1f",
			c.Cases(), 100*after, other, 100*before)
	}
	if !againstShipped.ShowsGain(significance) {
		return Retraining{Model: current, Reason: figures(&againstShipped, "shipped") + ", which does not show it to be better."}, nil
	}
	if before, after := againstCurrent.Means(); after > before {
		return Retraining{Model: current, Reason: figures(&againstCurrent, "present") + "."}, nil
	}
	adapted, err := shipped.Adapt(ctx, examples)
	if err != nil {
		return Retraining{}, err
	}
	adapted.Learned = nil
	for _, l := range typed {
		adapted.Learned = append(adapted.Learned, l.key)
	}
	slices.Sort(adapted.Learned)
	return Retraining{Model: adapted, Kept: true, Reason: figures(&againstShipped, "shipped") + "."}, nil
}

// hasLearned reports whether the model may have been adapted to a line. One that
// was adapted and has no list of its lines may have learned any.
func (m *Model) hasLearned(key uint32) bool {
	_, listed := slices.BinarySearch(m.Learned, key)
	return listed || m.Correction != nil && m.Learned == nil
}

// A transcribedLine is a line of an example whose accuracy is known.
type transcribedLine struct {
	example, line int
	accuracy      float64
	key           uint32 // a checksum of the OCR's text
}

func transcribedLines(examples []Example) []transcribedLine {
	var typed []transcribedLine
	for i, e := range examples {
		for line, accuracy := range e.Accuracy {
			if page.Known(accuracy) {
				typed = append(typed, transcribedLine{i, line, accuracy, crc32.ChecksumIEEE([]byte(e.Page.Lines[line].Text))})
			}
		}
	}
	return typed
}

// estimatesOf returns m's estimate for each of the lines, which are in the examples' order.
func estimatesOf(m *Model, examples []Example, typed []transcribedLine) []float64 {
	estimates := make([]float64, len(typed))
	var ofPage []float64
	for k, l := range typed {
		if k == 0 || l.example != typed[k-1].example {
			ofPage = m.Estimate(examples[l.example].Input)
		}
		estimates[k] = ofPage[l.line]
	}
	return estimates
}

// heldOutEstimates estimates each line by a model that was adapted without it.
// Each fold is a run of consecutive lines, so that it holds whole pages where
// there are enough of them.
func heldOutEstimates(ctx context.Context, shipped *Model, examples []Example, typed []transcribedLine) ([]float64, error) {
	var estimates []float64
	for fold := range checkFolds {
		held := typed[fold*len(typed)/checkFolds : (fold+1)*len(typed)/checkFolds]
		adapted, err := shipped.Adapt(ctx, withoutLines(examples, held))
		if err != nil {
			return nil, err
		}
		estimates = append(estimates, estimatesOf(adapted, examples, held)...)
	}
	return estimates, nil
}

// withoutLines returns the examples as if some lines were not transcribed.
func withoutLines(examples []Example, held []transcribedLine) []Example {
	rest := slices.Clone(examples)
	for k, l := range held {
		e := &rest[l.example]
		if k == 0 || l.example != held[k-1].example {
			e.Accuracy, e.Truth = slices.Clone(e.Accuracy), slices.Clone(e.Truth)
		}
		e.Accuracy[l.line] = page.Unknown()
		if e.Truth != nil {
			e.Truth[l.line] = ""
		}
	}
	return rest
}
