package quality

import (
	"math"
	"testing"
)

func TestCorrectionsRaiseTheEstimateButNotToPerfect(t *testing.T) {
	for _, c := range []struct{ accuracy, missed, mended, want float64 }{
		{0.9, 0, 0.02, 0.92},
		{0.99, 0, 0.05, 1 - leastError},
		{0.7, 0.25, 0.2, 0.75},
		{1, 0, 0.01, 1},
	} {
		got := Assessment{Accuracy: c.accuracy, MissedText: c.missed}.Mended(c.mended).Accuracy
		if math.Abs(got-c.want) > 1e-9 {
			t.Errorf("%+v: %v", c, got)
		}
	}
}
