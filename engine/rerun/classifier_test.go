package rerun

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"catchword/internal/testkit"
)

// ramp has blocks whose accuracy is their dictionary share, and 1 minus their garbage.
func ramp(groups int) []Example {
	var examples []Example
	for i := range 100 {
		v := float64(i) / 100
		block := Block{Dictionary: v, Garbage: 1 - v, Chars: 100}
		examples = append(examples, Example{Block: block, Accuracy: v, Group: fmt.Sprint(i % groups)})
	}
	return examples
}

func TestSufficientAtAnyThreshold(t *testing.T) {
	c := testkit.Must(train(t.Context(), ramp(1), []float64{0.4, 0.6, 0.8}))
	if err := c.Validate(); err != nil {
		t.Fatal(err)
	}
	for _, e := range ramp(1) {
		unlisted := e.Block
		unlisted.Dictionary, unlisted.PageDictionary = math.NaN(), math.NaN()
		for _, b := range []Block{e.Block, unlisted} {
			sufficient := true
			for step := range 17 {
				threshold := float64(step) / 20
				now := c.Sufficient(b, threshold)
				if now && !sufficient || threshold >= 0.4 && math.Abs(e.Accuracy-threshold) > 0.15 && now != (e.Accuracy > threshold) ||
					step == 0 && !now {
					t.Fatalf("at %v, %+v is sufficient: %v", threshold, b, now)
				}
				sufficient = now
			}
		}
	}
	c.Ladders[0].Features = paperFeatures
	if c.Validate() == nil {
		t.Error("a ladder with other features than its networks is valid")
	}
}

func TestClassesAreBalanced(t *testing.T) {
	if w := balance(ramp(1), 0.2); !near(w[0], 50.0/20) || !near(w[99], 50.0/80) {
		t.Errorf("the weights are %v and %v", w[0], w[99])
	}
}

func TestEvaluateClassifiers(t *testing.T) {
	examples := ramp(3)
	examples[0].Made, examples[1].Accuracy = true, math.NaN()
	e := testkit.Must(EvaluateClassifiers(t.Context(), examples, 0.5))
	if e.KNN.Total() != 98 || min(e.KNN.Kappa(), e.Network.Kappa(), e.Classifier.Kappa()) < 0.85 {
		t.Errorf("the answers are %+v", e)
	}
	if _, err := EvaluateClassifiers(t.Context(), ramp(1), 0.5); !errors.Is(err, errTooFew) {
		t.Errorf("one group gives %v", err)
	}
}
