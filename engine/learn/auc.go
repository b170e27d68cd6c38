package learn

import (
	"math"

	"catchword/internal/stats"
)

// AUC is the area under the ROC curve: the chance that a positive case scores
// higher than a negative one, with a tie counting half. It is NaN unless there
// are cases of both kinds.
func AUC(scores []float64, positive []bool) float64 {
	var n, rankSum float64
	for i, rank := range stats.Ranks(scores) {
		if positive[i] {
			n++
			rankSum += rank
		}
	}
	pairs := n * (float64(len(scores)) - n)
	if pairs == 0 {
		return math.NaN()
	}
	return (rankSum - n*(n-1)/2) / pairs
}
