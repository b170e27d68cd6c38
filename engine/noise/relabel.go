package noise

import "catchword/engine/page"

// sure is the log odds beyond which the full method's first look is final.
// Most boxes are plainly text, and leaving them out of the rounds saves most of
// the work and lets the second network study the hard ones alone.
const sure = 6

// A relabelling is the full method at work on one page.
type relabelling struct {
	around  *surroundings
	odds    []float32 // each box's log odds of text
	weights []float32 // what each counts for as a neighbour
	open    []int     // the boxes that are looked at again
	rows    []features
}

func newRelabelling(m *Measures, first, lean []float32) *relabelling {
	r := &relabelling{around: newSurroundings(m), odds: make([]float32, len(first)), weights: make([]float32, len(first))}
	for i, odds := range first {
		r.odds[i] = odds + lean[i]
		r.weights[i] = sigmoid(r.odds[i])
		if odds < sure && odds > -sure {
			r.open = append(r.open, i)
		}
	}
	r.rows = make([]features, len(r.open))
	for k, i := range r.open {
		r.rows[k] = m.rows[i]
	}
	return r
}

// describe measures the open boxes' surroundings as the weights now have them.
func (r *relabelling) describe() {
	r.around.weigh(r.weights)
	for k, i := range r.open {
		r.around.describe(i, &r.rows[k])
	}
}

// relabel returns each box's log odds of text, with lean added.
func (model *Model) relabel(m *Measures, labels []page.Label, lean []float32) (odds []float32, rounds int, settled bool) {
	first := logOdds(model.First, flat(m.rows))
	r := newRelabelling(m, first, lean)
	for !settled && rounds < maxRounds {
		rounds++
		fix(r.weights, labels)
		r.describe()
		settled = true
		for k, second := range logOdds(model.Relabel, flat(r.rows)) {
			i := r.open[k]
			now := (first[i]+second)/2 + lean[i]
			if now >= 0 != (r.odds[i] >= 0) && labelAt(labels, i) == page.Unlabelled {
				settled = false
			}
			r.odds[i] = now
			r.weights[i] += (sigmoid(now) - r.weights[i]) / float32(rounds+1)
		}
	}
	return r.odds, rounds, settled
}
