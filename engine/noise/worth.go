package noise

import (
	"cmp"
	"slices"

	"catchword/engine/page"
)

// mostDoubtful bounds the boxes of a page that Worth compares each other box with.
const mostDoubtful = 100

// Worth is the value of asking a curator about each box. It is the chance that
// the box is wrong, lessened where the page has more doubtful boxes of the same
// family, whose answers will be precedents for it. It is 0 for a box that has a
// label, and can be compared between pages.
func (model *Model) Worth(m *Measures, p Prediction) []float64 {
	worth := make([]float64, len(p.Verdicts))
	var doubtful []int
	for i, v := range p.Verdicts {
		if v.Source == page.Model {
			if worth[i] = max(min(v.PText, 1-v.PText), 1e-12); worth[i] > 0.01 {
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
			asked += float64(m.kinship(i, j)) * doubt[j]
		}
		worth[i] /= 1 + asked/10
	}
	return worth
}
