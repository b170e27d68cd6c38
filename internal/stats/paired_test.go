package stats

import (
	"math"
	"testing"
)

// Student's sleep data of 1908 give t = 4.06 and a one-sided p of 0.0014.
func TestComparisonIsAPairedTTest(t *testing.T) {
	first := []float64{1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4}
	second := []float64{0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2}
	var c, reverse Comparison
	for i := range first {
		c.Add(first[i], second[i], 3)
		reverse.Add(second[i], first[i], 3)
		if i == 0 && c.ShowsGain(0.4) {
			t.Error("one case shows a gain")
		}
	}
	if before, after := c.Means(); math.Abs(before-2.33) > 1e-9 || math.Abs(after-0.75) > 1e-9 {
		t.Errorf("the means are %v and %v", before, after)
	}
	if !c.ShowsGain(0.0015) || c.ShowsGain(0.0013) || reverse.ShowsGain(0.4) {
		t.Error("p is not 0.0014, or a loss counts as a gain")
	}
}
