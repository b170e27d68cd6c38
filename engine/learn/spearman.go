package learn

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"catchword/internal/stats"
)

// Spearman is the correlation of the ranks of x and y, in which ties share
// their mean rank. It is NaN for fewer than two pairs, or if either is constant.
func Spearman(x, y []float64) float64 {
	if len(x) < 2 {
		return math.NaN()
	}
	return stat.Correlation(stats.Ranks(x), stats.Ranks(y), nil)
}
