package noise

import (
	"catchword/engine/learn"
	"catchword/engine/page"
)

// This file is the full method's form of the "Local iterative relabeling" of
// Gupta et al. Neighbours count by their probability of text and not by their
// label, so that a doubtful box cannot drag others along.

// sure is the log odds, about 400 to 1 and set by eye, beyond which the first network's answer is final.
// Most boxes are plainly text, and leaving them out of the rounds saves most of
// the work and lets the second network study the hard ones alone.
const sure = 6

// A firstLook is a network's log odds of text for each box of a page. The last
// one is kept, because no label changes it and a page is predicted after each.
type firstLook struct {
	network *learn.MLP
	odds    []float32
}

func (m *Measures) firstLook(network *learn.MLP) []float32 {
	look := m.look.Load()
	if look == nil || look.network != network {
		look = &firstLook{network, logOdds(network, flat(m.rows))}
		m.look.Store(look)
	}
	return look.odds
}

// A relabelling holds the state of the full method's rounds on one page.
type relabelling struct {
	around  *surroundings
	weights []float32  // what each box counts for as a neighbour
	open    []int      // the boxes that are looked at again
	rows    []features // theirs
}

// newRelabelling opens the boxes that are not sure, and any others asked for.
func newRelabelling(m *Measures, first []float32, also func(box int) bool) *relabelling {
	r := &relabelling{around: newSurroundings(m), weights: make([]float32, len(first))}
	for i, odds := range first {
		r.weights[i] = sigmoid(odds)
		if abs(odds) < sure || also(i) {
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

// relabel returns each box's log odds of text: the mean of the first network's
// and the second's. Round n moves the weights 1/(n+1) of the way to the new
// probabilities, so that two boxes cannot keep flipping each other.
func (model *Model) relabel(m *Measures, labels []page.Label) (odds []float32, rounds int, settled bool) {
	first := m.firstLook(model.first)
	odds = append(odds, first...)
	r := newRelabelling(m, first, m.nearCorrections(first, labels))
	for !settled && rounds < maxRounds {
		rounds++
		fixLabelled(r.weights, labels)
		r.describe()
		settled = true
		for k, second := range logOdds(model.second, flat(r.rows)) {
			i := r.open[k]
			now := (first[i] + second) / 2
			if now >= 0 != (odds[i] >= 0) && labelAt(labels, i) == page.Unlabelled {
				settled = false
			}
			odds[i] = now
			r.weights[i] += (sigmoid(now) - r.weights[i]) / float32(rounds+1)
		}
	}
	return odds, rounds, settled
}

// nearCorrections returns a test for the boxes that lie by one whose label goes
// against the first look.
func (m *Measures) nearCorrections(first []float32, labels []page.Label) func(box int) bool {
	var corrected sumTable
	lines := map[int]bool{}
	for i, odds := range first {
		if label := labelAt(labels, i); label != page.Unlabelled && label != labelOf(odds >= 0) {
			if len(lines) == 0 {
				corrected = m.grid.newSumTable()
			}
			lines[m.page.Boxes[i].Line] = true
			corrected.paint(m.grid.cells[i], 1)
		}
	}
	if len(lines) == 0 {
		return func(int) bool { return false }
	}
	corrected.total()
	return func(i int) bool {
		return m.rects[i].placed() && corrected.sum(m.grid.cells[i].grown(2, 2)) > 0.5 || lines[m.page.Boxes[i].Line]
	}
}
