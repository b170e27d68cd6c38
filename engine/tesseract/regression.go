package tesseract

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"catchword/engine/page"
)

// A Regression is the least-squares line through points, such as checkpoints'
// accuracy against their confidence (Springmann, section 4). The zero value
// stands for points that settle no line.
type Regression struct {
	N                int // points used
	Slope, Intercept float64
	Correlation      float64 // Pearson's r; 0 where y does not vary
	MeanX            float64
	SpreadX          float64 // sum of the squared distances of x from its mean
	Residual         float64 // standard error S_y, the paper's equation 2
}

// Regress fits y to x, leaving out points where either is unknown. It needs
// three points, not all at one x.
func Regress(x, y []float64) Regression {
	var xs, ys []float64
	for i := range min(len(x), len(y)) {
		if page.Known(x[i]) && page.Known(y[i]) {
			xs, ys = append(xs, x[i]), append(ys, y[i])
		}
	}
	if len(xs) < 3 || stat.Variance(xs, nil) < 1e-24 {
		return Regression{}
	}
	r := Regression{N: len(xs), MeanX: stat.Mean(xs, nil)}
	r.Intercept, r.Slope = stat.LinearRegression(xs, ys, nil, false)
	if c := stat.Correlation(xs, ys, nil); page.Known(c) {
		r.Correlation = c
	}
	for i, x := range xs {
		miss := ys[i] - r.Intercept - r.Slope*x
		r.Residual += miss * miss
		r.SpreadX += (x - r.MeanX) * (x - r.MeanX)
	}
	r.Residual = math.Sqrt(r.Residual / float64(r.N-2))
	return r
}

// Interval is the value to expect at x and its 95% prediction interval, by the
// paper's equation 1:
//
//	y ± t(0.975, n-2) S_y sqrt(1 + 1/n + (x - mean)² / Σ(x_i - mean)²)
//
// All three are unknown if there is no line.
func (r Regression) Interval(x float64) (y, low, high float64) {
	if r.N < 3 {
		return page.Unknown(), page.Unknown(), page.Unknown()
	}
	n := float64(r.N)
	t := distuv.StudentsT{Sigma: 1, Nu: n - 2}.Quantile(0.975)
	half := t * r.Residual * math.Sqrt(1+1/n+(x-r.MeanX)*(x-r.MeanX)/r.SpreadX)
	y = r.Intercept + r.Slope*x
	return y, y - half, y + half
}
