package learn

import (
	"math"
	"slices"
	"testing"
)

func TestConfusion(t *testing.T) {
	var c Confusion
	for _, cell := range []struct {
		n                 int
		predicted, actual bool
	}{{20, true, true}, {10, true, false}, {5, false, true}, {15, false, false}} {
		for range cell.n {
			c.Add(cell.predicted, cell.actual)
		}
	}
	// The raters agree on 0.7 and would by chance on 0.6×0.5 + 0.4×0.5.
	got := []float64{c.Precision(), c.Recall(), c.F1(), c.Accuracy(), c.Kappa(), c.Swap().Precision(), c.Swap().Recall()}
	want := []float64{2.0 / 3, 0.8, 8.0 / 11, 0.7, 0.4, 0.75, 0.6}
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
		t.Errorf("got %v, want %v", got, want)
	}
	if none := (Confusion{TN: 3}); !math.IsNaN(none.F1()) || !math.IsNaN(none.Kappa()) {
		t.Errorf("without positives, F1 is %v and kappa %v; want unknown", none.F1(), none.Kappa())
	}
}

func TestConfusionsPool(t *testing.T) {
	if got := (Confusion{1, 2, 3, 4}).Plus(Confusion{10, 20, 30, 40}); got != (Confusion{11, 22, 33, 44}) {
		t.Errorf("got %+v", got)
	}
}

func TestFolds(t *testing.T) {
	got := Folds([]string{"d", "a", "c", "a", "b", "e"}, 3)
	if want := []int{0, 0, 2, 0, 1, 1}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
