package stats

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// A Comparison sets the errors of two models on the same cases side by side.
// The zero value is ready to use.
type Comparison struct {
	before, after, weights []float64
}

// Add records both models' errors on one case, and how much the case counts.
func (c *Comparison) Add(before, after, weight float64) {
	c.before, c.after, c.weights = append(c.before, before), append(c.after, after), append(c.weights, weight)
}

// Cases returns the number of cases.
func (c *Comparison) Cases() int { return len(c.weights) }

// Means returns each model's weighted mean error, or NaN if there are no cases.
func (c *Comparison) Means() (before, after float64) {
	var total float64
	for i, w := range c.weights {
		before, after, total = before+w*c.before[i], after+w*c.after[i], total+w
	}
	return before / total, after / total
}

// ShowsGain reports whether the second model's errors are smaller, by a
// one-sided paired t test at the given level, such as 0.05. With differences d,
// their weighted mean m and n cases,
//
//	t = Σ w d / sqrt(n/(n-1) Σ w² (d-m)²)
//
// has n-1 degrees of freedom. Fewer than two cases show nothing.
func (c *Comparison) ShowsGain(level float64) bool {
	n := float64(c.Cases())
	before, after := c.Means()
	if n < 2 || !(after < before) {
		return false
	}
	var sum, squares float64
	for i, w := range c.weights {
		d := c.before[i] - c.after[i]
		off := w * (d - (before - after))
		sum, squares = sum+w*d, squares+off*off
	}
	return sum >= distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(1-level)*math.Sqrt(squares*n/(n-1))
}
