package learn

import "math"

// A Confusion counts the answers of a yes-or-no classifier against the truth.
// A figure whose denominator is zero is NaN.
type Confusion struct{ TP, FP, FN, TN int }

// Add counts one answer.
func (c *Confusion) Add(predicted, actual bool) {
	switch {
	case predicted && actual:
		c.TP++
	case predicted:
		c.FP++
	case actual:
		c.FN++
	default:
		c.TN++
	}
}

// Plus pools the answers of c and d.
func (c Confusion) Plus(d Confusion) Confusion {
	return Confusion{c.TP + d.TP, c.FP + d.FP, c.FN + d.FN, c.TN + d.TN}
}

// Swap is the same answers with the other class as the positive one.
func (c Confusion) Swap() Confusion { return Confusion{TP: c.TN, FP: c.FN, FN: c.FP, TN: c.TP} }

// Total is the number of answers.
func (c Confusion) Total() int { return c.TP + c.FP + c.FN + c.TN }

// Precision is TP / (TP + FP).
func (c Confusion) Precision() float64 { return ratio(c.TP, c.TP+c.FP) }

// Recall is TP / (TP + FN).
func (c Confusion) Recall() float64 { return ratio(c.TP, c.TP+c.FN) }

// F1 is 2 TP / (2 TP + FP + FN), the harmonic mean of precision and recall.
func (c Confusion) F1() float64 { return ratio(2*c.TP, 2*c.TP+c.FP+c.FN) }

// Accuracy is the share of right answers.
func (c Confusion) Accuracy() float64 { return ratio(c.TP+c.TN, c.Total()) }

// Kappa is Cohen's: how far the accuracy is on the way from chance to 1.
func (c Confusion) Kappa() float64 {
	tp, fp, fn, tn := float64(c.TP), float64(c.FP), float64(c.FN), float64(c.TN)
	return 2 * (tp*tn - fn*fp) / ((tp+fp)*(fp+tn) + (tp+fn)*(fn+tn))
}

func ratio(part, whole int) float64 {
	if whole == 0 {
		return math.NaN()
	}
	return float64(part) / float64(whole)
}
