package noise

import (
	"cmp"
	"slices"

	"catchword/engine/page"
)

// A model's mistakes come in families: a row of ornaments, the edge of the
// facing page, a note in the margin. So a label that surprises the model is a
// precedent for the boxes of its page that are like it, at once and without
// retraining. This is Gaussian process classification around the model's own
// log odds, with kinship as the covariance. The paper has nothing of the kind.

// mostPrecedents bounds the work on a page with very many labels.
const mostPrecedents = 64

// The variances of the model's error in log odds, by what two boxes share.
const (
	ownError    = 2   // a box's alone
	pageError   = 0.5 // of like boxes anywhere on the page
	lineError   = 1   // of like boxes in one line
	nearbyError = 3   // of like boxes that touch, and half as much at nearby
	nearby      = 4   // text heights
)

// kinship is the covariance of the model's errors on two boxes of a page.
func (m *Measures) kinship(i, j int) float32 {
	a, b := &m.rows[i], &m.rows[j]
	var unlike float32
	add := func(x, y, weight float32) {
		if d := (x - y) * weight; known(d) {
			unlike += d * d
		}
	}
	add(a.Shape.Height, b.Shape.Height, 3)
	add(a.Spelling.Length, b.Spelling.Length, 0.5)
	add(a.Body.Strip, b.Body.Strip, 3)
	add(a.Body.Beside, b.Body.Beside, 0.5)
	add(a.Around.Row, b.Around.Row, 2)
	add(a.Company.Line, b.Company.Line, 2)
	add(a.Ink.Print, b.Ink.Print, 1)
	add(a.Ink.Thickness, b.Ink.Thickness, 2)
	add(a.Ink.Darkness, b.Ink.Darkness, 4)
	var near float32
	if s, t := m.spots[i], m.spots[j]; s.placed() && t.placed() {
		dx, dy := s.centre()-t.centre(), s.middle()-t.middle()
		near = 1 / (1 + (dx*dx+dy*dy)/(nearby*nearby))
	}
	like := 1 / (1 + unlike/4)
	return like * like * (pageError + nearbyError*near + lineError*flag(m.page.Boxes[i].Line == m.page.Boxes[j].Line))
}

// followPrecedents moves the log odds of each box by the labels of the others.
func (m *Measures) followPrecedents(odds []float32, labels []page.Label) {
	var precedents []int
	for i := range odds {
		if labelAt(labels, i) != page.Unlabelled {
			precedents = append(precedents, i)
		}
	}
	if len(precedents) > mostPrecedents {
		expected := func(i int) float32 { return odds[i] * (2*flag(labels[i] == page.Text) - 1) }
		slices.SortStableFunc(precedents, func(i, j int) int { return cmp.Compare(expected(i), expected(j)) })
		precedents = precedents[:mostPrecedents]
	}
	for k, pull := range m.pulls(precedents, odds, labels) {
		if abs(pull) < 0.01 {
			continue
		}
		for i := range odds {
			if i != precedents[k] {
				odds[i] += pull * m.kinship(i, precedents[k])
			}
		}
	}
}

// pulls finds the most probable correction: the one in which each precedent
// pulls as hard as its label still surprises. It solves for one at a time.
func (m *Measures) pulls(precedents []int, odds []float32, labels []page.Label) []float32 {
	n := len(precedents)
	kin, pulls, now := make([]float32, n*n), make([]float32, n), make([]float32, n)
	for a, i := range precedents {
		now[a] = odds[i]
		for b, j := range precedents[:a+1] {
			kin[a*n+b] = m.kinship(i, j) + ownError*flag(a == b)
			kin[b*n+a] = kin[a*n+b]
		}
	}
	for range 12 {
		for a, i := range precedents {
			change := (flag(labels[i] == page.Text) - sigmoid(now[a]) - pulls[a]) / (1 + kin[a*n+a]/4)
			pulls[a] += change
			for b, k := range kin[a*n : (a+1)*n] {
				now[b] += change * k
			}
		}
	}
	return pulls
}
