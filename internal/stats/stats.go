// Package stats holds the order statistics that several methods share and that
// gonum does not have in the form they need. The shipped models were trained
// on these exact definitions, so a change to one needs `make models`.
package stats

import (
	"cmp"
	"math"
	"slices"
)

// Quantile returns the value of rank round(q(n-1)) among n values, counting
// from 0, or NaN if there are none. It sorts values in place.
//
// gonum's empirical quantile has rank ceil(qn)-1 instead, which for few values
// is not the same from both ends.
func Quantile(values []float64, q float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	slices.Sort(values)
	return values[int(q*float64(len(values)-1)+0.5)]
}

// Median returns the middle one of values, the greater if two are in the
// middle, or zero if there are none. It sorts values in place.
func Median[T cmp.Ordered](values []T) T {
	if len(values) == 0 {
		var zero T
		return zero
	}
	slices.Sort(values)
	return values[len(values)/2]
}

// Weighted is a value with its weight.
type Weighted[T float32 | float64] struct {
	Value, Weight T
}

// WeightedMedian returns the least value that, with all below it, has more
// than half of the weight. Where nothing has weight it returns otherwise. It
// sorts values in place and allocates nothing, unlike gonum's, which needs
// values and weights apart and in float64.
func WeightedMedian[T float32 | float64](values []Weighted[T], otherwise T) T {
	slices.SortFunc(values, func(a, b Weighted[T]) int { return cmp.Compare(a.Value, b.Value) })
	var left T
	for _, v := range values {
		left += v.Weight / 2
	}
	for _, v := range values {
		left -= v.Weight
		if left < 0 {
			return v.Value
		}
	}
	return otherwise
}

// Ranks returns the rank of each value, counting from 0. Equal values share
// the mean of their ranks.
func Ranks(values []float64) []float64 {
	sorted := slices.Sorted(slices.Values(values))
	ranks := make([]float64, len(values))
	for i, v := range values {
		first, _ := slices.BinarySearch(sorted, v)
		end, _ := slices.BinarySearch(sorted, math.Nextafter(v, math.Inf(1)))
		ranks[i] = float64(first+end-1) / 2
	}
	return ranks
}
