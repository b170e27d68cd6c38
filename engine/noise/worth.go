package noise

import (
	"cmp"
	"slices"

	"catchword/engine/page"
)

// mostDoubtful bounds the boxes of a page that Worth compares each other box with.
const mostDoubtful = 100

// Worth is the value of asking a curator about each box. It is the chance that
// the box is wrong, min(p, 1-p), lessened where the page has similar boxes that are
// more doubtful, whose labels will be precedents for it:
//
//	worth = doubt / (1 + sum(covariance * their doubt) / 10)
//
// The 10 was chosen by hand. Worth is 0 for a box that has a label, and can be
// compared between pages.
func (model *Model) Worth(m *Measures, p Prediction) []float64 {
	worth := make([]float64, len(p.Verdicts))
	var doubtful []int
	for i, v := range p.Verdicts {
		if v.Source == page.Model {
			worth[i] = max(min(v.PText, 1-v.PText), 1e-12)
			if worth[i] > 0.01 {
				doubtful = append(doubtful, i)
			}
		}
	}
	if model.method == Paper { // which follows no precedents
		return worth
	}
	doubt := slices.Clone(worth)
	slices.SortStableFunc(doubtful, func(i, j int) int { return cmp.Compare(doubt[j], doubt[i]) })
	for rank, i := range doubtful {
		var asked float64
		for _, j := range doubtful[:min(rank, mostDoubtful)] {
			asked += float64(m.errorCovariance(i, j)) * doubt[j]
		}
		worth[i] /= 1 + asked/10
	}
	return worth
}
