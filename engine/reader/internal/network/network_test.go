package network

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"testing"

	"catchword/internal/matmul"
)

// A reference is what PyTorch computed for a small random network. tools/reader/export.py writes it.
type reference struct {
	Sizes             Sizes
	Weights, Gradient []float32
	Lines             []struct {
		Example
		Scores []float32
		Loss   float64
	}
}

func load(t *testing.T) (*Network, reference, []Example) {
	t.Helper()
	data, err := os.ReadFile("testdata/pytorch.json")
	if err != nil {
		t.Fatal(err)
	}
	var want reference
	if err := json.Unmarshal(data, &want); err != nil {
		t.Fatal(err)
	}
	n, err := New(want.Sizes, want.Weights)
	if err != nil {
		t.Fatal(err)
	}
	var batch []Example
	for _, l := range want.Lines {
		batch = append(batch, l.Example)
	}
	return n, want, batch
}

func compare(t *testing.T, what string, got, want []float32) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s: %d numbers, not %d", what, len(got), len(want))
	}
	for i := range got {
		if !(math.Abs(float64(got[i]-want[i])) <= 5e-4*(1+math.Abs(float64(want[i])))) {
			t.Fatalf("%s: number %d is %g, and PyTorch's %g", what, i, got[i], want[i])
		}
	}
}

func TestScoresArePyTorchs(t *testing.T) {
	n, want, batch := load(t)
	var lines []Line
	for i := range 11 { // more than one batch
		lines = append(lines, batch[i%3].Line)
	}
	seen := 0
	n.Scores(lines, func(i int, scores matmul.Matrix) {
		seen++
		compare(t, "scores", scores.Data[:scores.Rows*scores.Cols], want.Lines[i%3].Scores)
	})
	if seen != len(lines) {
		t.Errorf("%d lines of %d were scored", seen, len(lines))
	}
}

func TestLossAndGradientArePyTorchs(t *testing.T) {
	n, want, batch := load(t)
	trainer := NewTrainer(n)
	for range 2 { // the second time in used memory
		for i, loss := range trainer.measure(batch) {
			compare(t, "loss", []float32{float32(loss)}, []float32{float32(want.Lines[i].Loss)})
		}
		compare(t, "gradient", trainer.gradient.sums, want.Gradient)
	}
}

func TestANewOutputIsLearned(t *testing.T) {
	old, want, batch := load(t)
	before := slices.Clone(want.Weights)
	batch[0].Target = []int{old.Outputs, 2}
	trainer := NewTrainer(old.Widened([]int{1}))
	first, last := trainer.Step(batch, 0.01)[0], 0.0
	for range 300 {
		last = trainer.Step(batch, 0.01)[0]
	}
	if last > 0.8*first || !slices.Equal(before, old.Weights) {
		t.Errorf("the loss went from %g to %g, or the old network was changed", first, last)
	}
}

func TestATextTooLongForItsLineTeachesNothing(t *testing.T) {
	n, _, batch := load(t)
	trainer := NewTrainer(n)
	losses := trainer.measure([]Example{{batch[2].Line, []int{1, 2, 3, 4, 5}}})
	if !math.IsInf(losses[0], 1) || slices.Max(trainer.gradient.sums) != 0 {
		t.Errorf("the loss is %g, and the gradient reaches %g", losses[0], slices.Max(trainer.gradient.sums))
	}
}
