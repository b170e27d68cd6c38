package learn

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestKNNScalesAndWeighs(t *testing.T) {
	nan := math.NaN()
	// Scaled, the samples are at 0,0; 1,0; 0,1; and 1/3,1. The last two columns tell nothing.
	rows := [][]float64{{0, 0, 7, nan}, {1, 0, 7, nan}, {0, 1000, 7, nan}, {nan, 1000, 7, nan}}
	m := NewKNN(2, rows, []float64{10, 20, 30, 40}, []float64{1, 3, 1, 4})
	if err := m.Validate(); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		x    []float64
		want float64
	}{
		{[]float64{0.9, 100, 0, 5}, (3*20 + 10) / 4.0},
		{[]float64{0.3, 900, 7, nan}, (4*40 + 30) / 5.0},
		{[]float64{0, nan, nan, nan}, (10 + 30) / 2.0},
	} {
		if got := m.Predict(c.x); math.Abs(got-c.want) > 1e-12 {
			t.Errorf("%v gives %v, want %v", c.x, got, c.want)
		}
	}
	m.Y = m.Y[1:]
	if m.Validate() == nil {
		t.Error("a model with a row missing is valid")
	}
}

func TestKNNAgainstSorting(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := append(rapid.SliceOf(rapid.IntRange(0, 8)).Draw(t, "values"), 0, 8)
		var rows [][]float64
		var others []int
		for i, v := range values {
			rows, others = append(rows, []float64{float64(v)}), append(others, i)
		}
		k, own := rapid.IntRange(1, 9).Draw(t, "k"), rapid.IntRange(0, len(values)-1).Draw(t, "own")
		others = slices.Delete(others, own, own+1)
		far := func(i int) int { return max(values[i]-values[own], values[own]-values[i]) }
		slices.SortStableFunc(others, func(a, b int) int { return cmp.Compare(far(a), far(b)) })
		ones := slices.Repeat([]float64{1}, len(rows))
		if got, want := NewKNN(k, rows, ones, ones).NearestOthers(own), others[:min(k, len(others))]; !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}
