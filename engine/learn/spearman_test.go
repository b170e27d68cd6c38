package learn

import (
	"math"
	"testing"
)

func TestSpearmanSharesTiedRanks(t *testing.T) {
	// The ranks are 1, 2.5, 2.5, 4 and 1, 3, 2, 4: r = 4.5 / sqrt(4.5 * 5).
	if got := Spearman([]float64{1, 7, 7, 90}, []float64{0.1, 0.5, 0.2, 0.6}); math.Abs(got-math.Sqrt(0.9)) > 1e-12 {
		t.Errorf("got %v, want %v", got, math.Sqrt(0.9))
	}
	if got := Spearman([]float64{1, 1}, []float64{1, 2}); !math.IsNaN(got) {
		t.Errorf("a constant gives %v, want NaN", got)
	}
}
