package learn

import (
	"context"
	"errors"
	"math"
	"slices"
)

// An SVR is an epsilon-insensitive support vector regression. It knows its
// samples only by number and through a kernel, so the caller keeps those that
// Support names, in whatever form suits them.
type SVR struct {
	Support []int     // the samples that have a weight, in rising order
	Weights []float64 // by support sample: alpha less alpha*
	Bias    float64
}

// SVRSettings are the two constants of the loss.
type SVRSettings struct {
	Cost    float64 // C, the price of a unit of error outside the tube
	Epsilon float64 // the error that costs nothing
}

// Predict is Bias plus the sum of Weights[i] * kernel(i), where kernel(i)
// compares the new sample with sample Support[i].
func (s *SVR) Predict(kernel func(i int) float64) float64 {
	sum := s.Bias
	for i, w := range s.Weights {
		sum += w * kernel(i)
	}
	return sum
}

// Validate says whether s is safe to use.
func (s *SVR) Validate() error {
	if len(s.Support) != len(s.Weights) {
		return errors.New("the regression has not one weight for each support vector")
	}
	if sum := s.Predict(func(int) float64 { return 1 }); math.IsNaN(sum) || math.IsInf(sum, 0) {
		return errors.New("the regression has a weight that is not a number")
	}
	return nil
}

// FitSVR fits y, given the kernel between every two samples. It solves the
// dual problem by sequential minimal optimisation, choosing each pair by the
// second-order rule of Fan, Chen and Lin.
func FitSVR(gram [][]float64, y []float64, settings SVRSettings) *SVR {
	all := make([]int, len(y))
	for i := range all {
		all[i] = i
	}
	return fitSVR(gram, y, all, settings)
}

// fitSVR fits the chosen samples only.
//
// It keeps one weight a sample, between -C and C, where the textbook has two
// that are never both positive. A weight that changes sign stops at zero first,
// because the slope of the loss jumps there.
func fitSVR(gram [][]float64, y []float64, chosen []int, settings SVRSettings) *SVR {
	if len(chosen) == 0 {
		return &SVR{}
	}
	d := dual{SVRSettings: settings, weight: make([]float64, len(chosen))}
	for _, i := range chosen {
		row := make([]float64, len(chosen))
		for at, j := range chosen {
			row[at] = gram[i][j]
		}
		d.gram, d.self, d.residual = append(d.gram, row), append(d.self, gram[i][i]), append(d.residual, y[i])
	}
	tolerance := 1e-5 * (slices.Max(d.residual) - slices.Min(d.residual))
	s := new(SVR)
	for range max(1000*len(chosen), 100_000) {
		var done bool
		s.Bias, done = d.step(tolerance)
		if done {
			break
		}
	}
	for at, w := range d.weight {
		if w != 0 {
			s.Support, s.Weights = append(s.Support, chosen[at]), append(s.Weights, w)
		}
	}
	return s
}

// A dual holds the dual problem and its current solution.
type dual struct {
	SVRSettings
	gram     [][]float64
	self     []float64 // the diagonal of gram
	weight   []float64 // they sum to 0
	residual []float64 // y less the prediction without the bias
}

// gain is how fast the objective falls as weight i rises, and loss how fast it
// rises as weight i falls. At the optimum no gain exceeds a loss, and the bias
// lies between them.
func (d *dual) gain(i int) float64 {
	switch w := d.weight[i]; {
	case w >= d.Cost:
		return math.Inf(-1)
	case w < 0:
		return d.residual[i] + d.Epsilon
	}
	return d.residual[i] - d.Epsilon
}

func (d *dual) loss(i int) float64 {
	switch w := d.weight[i]; {
	case w <= -d.Cost:
		return math.Inf(1)
	case w > 0:
		return d.residual[i] - d.Epsilon
	}
	return d.residual[i] + d.Epsilon
}

// step moves weight from one sample to another, unless the optimum is reached.
func (d *dual) step(tolerance float64) (bias float64, done bool) {
	up, gain := 0, math.Inf(-1)
	for i := range d.weight {
		if g := d.gain(i); g > gain {
			up, gain = i, g
		}
	}
	down, least, best, move := -1, math.Inf(1), 0.0, 0.0
	for j, between := range d.gram[up] {
		loss := d.loss(j)
		if loss < least {
			least = loss
		}
		if slope := gain - loss; slope > 0 {
			curve := max(d.self[up]+d.self[j]-2*between, 1e-12)
			if slope*slope > best*curve {
				down, best, move = j, slope*slope/curve, slope/curve
			}
		}
	}
	bias = (gain + least) / 2
	if down < 0 || gain-least <= tolerance {
		return bias, true
	}

	ceiling, floor := d.Cost, -d.Cost
	if d.weight[up] < 0 {
		ceiling = 0
	}
	if d.weight[down] > 0 {
		floor = 0
	}
	headroom, legroom := ceiling-d.weight[up], d.weight[down]-floor
	move = min(move, headroom, legroom)
	d.weight[up] += move
	d.weight[down] -= move
	if move == headroom { // exactly, whatever the rounding
		d.weight[up] = ceiling
	}
	if move == legroom {
		d.weight[down] = floor
	}
	for i, k := range d.gram[up] {
		d.residual[i] -= move * (k - d.gram[down][i])
	}
	return bias, false
}

// SearchSVR cross-validates each of the settings, where folds gives each
// sample's fold, and returns the root mean squared error of each.
func SearchSVR(ctx context.Context, gram [][]float64, y []float64, folds []int, grid []SVRSettings) ([]float64, error) {
	rmse := make([]float64, len(grid))
	for _, fold := range slices.Compact(slices.Sorted(slices.Values(folds))) {
		var train, test []int
		for i, f := range folds {
			if f == fold {
				test = append(test, i)
			} else {
				train = append(train, i)
			}
		}
		for g, settings := range grid {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			s := fitSVR(gram, y, train, settings)
			for _, i := range test {
				miss := y[i] - s.Predict(func(j int) float64 { return gram[i][s.Support[j]] })
				rmse[g] += miss * miss
			}
		}
	}
	for g, sum := range rmse {
		rmse[g] = math.Sqrt(sum / float64(len(y)))
	}
	return rmse, nil
}
