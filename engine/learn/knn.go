package learn

import (
	"errors"
	"math"
	"slices"
)

// A KNN predicts from the K samples nearest to a row, by Euclidean distance
// once every column has been scaled to run from 0 to 1. Of samples equally far
// the earlier counts as nearer.
//
// A NaN in a sample stands for its column's mean. A NaN in a row to predict
// leaves that column out of the distance.
type KNN struct {
	K          int
	Low, Scale []float64 // a scaled value is (x - Low) × Scale
	X          []float64 // scaled rows, laid end to end
	Y, Weights []float64 // one for each row
}

// NewKNN keeps the samples, of which there must be at least one. Their weights
// must be positive.
func NewKNN(k int, rows [][]float64, y, weights []float64) *KNN {
	columns := len(rows[0])
	m := &KNN{K: k, Low: make([]float64, columns), Scale: make([]float64, columns),
		X: make([]float64, len(rows)*columns), Y: slices.Clone(y), Weights: slices.Clone(weights)}
	for c := range columns {
		low, high, sum, n := math.Inf(1), math.Inf(-1), 0.0, 0.0
		for _, row := range rows {
			if v := row[c]; !math.IsNaN(v) {
				low, high, sum, n = min(low, v), max(high, v), sum+v, n+1
			}
		}
		if high <= low {
			continue // a column that never varies tells nothing
		}
		m.Low[c], m.Scale[c] = low, 1/(high-low)
		for r, row := range rows {
			v := row[c]
			if math.IsNaN(v) {
				v = sum / n
			}
			m.X[r*columns+c] = (v - low) * m.Scale[c]
		}
	}
	return m
}

// Validate reports what is wrong with a model that was read from a file.
func (m *KNN) Validate() error {
	switch {
	case m == nil || m.K < 1 || len(m.Y) == 0 || len(m.Low) == 0:
		return errors.New("the nearest-neighbour model is empty")
	case len(m.Scale) != len(m.Low) || len(m.Weights) != len(m.Y) || len(m.X) != len(m.Y)*len(m.Low):
		return errors.New("the nearest-neighbour model's tables differ in size")
	case slices.ContainsFunc(m.Weights, func(w float64) bool { return !(w > 0) }):
		return errors.New("the nearest-neighbour model has a weight that is not positive")
	}
	return nil
}

// Predict returns the weighted mean of the nearest samples' values.
func (m *KNN) Predict(x []float64) float64 { return m.Mean(m.Nearest(x)) }

// Nearest returns the indices of the K nearest samples, the nearest first.
func (m *KNN) Nearest(x []float64) []int {
	scaled := make([]float64, len(m.Low))
	for c := range scaled {
		scaled[c] = (x[c] - m.Low[c]) * m.Scale[c]
	}
	return m.search(scaled, -1)
}

// NearestOthers is like Nearest for one of the samples, which is itself left out.
func (m *KNN) NearestOthers(sample int) []int {
	return m.search(m.X[sample*len(m.Low):][:len(m.Low)], sample)
}

func (m *KNN) search(x []float64, except int) []int {
	var known []int
	for c, v := range x {
		if !math.IsNaN(v) {
			known = append(known, c)
		}
	}
	k := min(m.K, len(m.Y))
	nearest, distances := make([]int, 0, k+1), make([]float64, 0, k+1)
	for r := range m.Y {
		row, distance := m.X[r*len(x):][:len(x)], 0.0
		for _, c := range known {
			d := row[c] - x[c]
			distance += float64(d * d) // not fused, so that ties fall alike on every processor
		}
		if r == except || len(nearest) == k && distance >= distances[k-1] {
			continue
		}
		at := len(nearest)
		for at > 0 && distances[at-1] > distance {
			at--
		}
		n := min(len(nearest)+1, k)
		nearest, distances = slices.Insert(nearest, at, r)[:n], slices.Insert(distances, at, distance)[:n]
	}
	return nearest
}

// Mean is the weighted mean of some samples' values, and NaN for none.
func (m *KNN) Mean(samples []int) float64 {
	var sum, weight float64
	for _, r := range samples {
		sum, weight = sum+m.Weights[r]*m.Y[r], weight+m.Weights[r]
	}
	return sum / weight
}
