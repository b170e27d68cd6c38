package stats

import (
	"math"
	"slices"
	"testing"
)

func TestQuantileTakesTheNearestRank(t *testing.T) {
	for q, want := range map[float64]float64{0: 10, 0.1: 10, 0.2: 20, 0.5: 30, 0.9: 50, 1: 50} {
		if got := Quantile([]float64{50, 20, 10, 40, 30}, q); got != want {
			t.Errorf("quantile %v is %v, want %v", q, got, want)
		}
	}
	if got := Quantile(nil, 0.5); !math.IsNaN(got) {
		t.Errorf("the quantile of nothing is %v", got)
	}
}

func TestMedianTakesTheGreaterOfTwo(t *testing.T) {
	got := []int{Median([]int{4, 1, 3, 2}), Median([]int{9, 1, 5}), Median[int](nil)}
	if !slices.Equal(got, []int{3, 5, 0}) {
		t.Errorf("the medians are %v", got)
	}
}

func TestWeightedMedian(t *testing.T) {
	for _, c := range []struct {
		values []Weighted[float64]
		want   float64
	}{
		{[]Weighted[float64]{{9, 1}, {1, 1}, {5, 1}}, 5},
		{[]Weighted[float64]{{9, 3}, {1, 1}, {5, 1}}, 9},
		{[]Weighted[float64]{{9, 1}, {1, 1}}, 9},
		{[]Weighted[float64]{{9, 0}}, -1},
		{nil, -1},
	} {
		if got := WeightedMedian(c.values, -1); got != c.want {
			t.Errorf("the median of %v is %v, want %v", c.values, got, c.want)
		}
	}
}

func TestRanksShareTies(t *testing.T) {
	if got := Ranks([]float64{7, 3, 7, 9, 1}); !slices.Equal(got, []float64{2.5, 1, 2.5, 4, 0}) {
		t.Errorf("the ranks are %v", got)
	}
}

func TestOtsuSplitsInkFromPaper(t *testing.T) {
	h := Histogram{20: 5, 30: 5, 200: 50, 220: 40}
	if first, last := h.Otsu(); first != 31 || last != 200 {
		t.Errorf("the thresholds are %d to %d, want 31 to 200", first, last)
	}
	flat := Histogram{128: 100}
	if first, last := flat.Otsu(); first != 0 || last != 0 {
		t.Errorf("one level is split at %d to %d", first, last)
	}
}

func TestHistogramQuantile(t *testing.T) {
	h := Histogram{20: 5, 30: 5, 200: 50, 220: 40}
	got := []byte{h.Quantile(0), h.Quantile(0.05), h.Quantile(0.5), h.Quantile(0.99), new(Histogram).Quantile(0.5)}
	if !slices.Equal(got, []byte{20, 30, 200, 220, 255}) {
		t.Errorf("the quantiles are %v", got)
	}
}
