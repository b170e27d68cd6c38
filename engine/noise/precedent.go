package noise

import (
	"cmp"
	"slices"

	"catchword/engine/page"
)

// A model's mistakes come in groups: a row of ornaments, the edge of the facing
// page, a note in the margin. So a label that contradicts the model also moves
// the similar boxes of its page, at once and without retraining. It is called a
// precedent. This is Gaussian process classification around the model's own
// log odds, with errorCovariance as its kernel. It is not in the paper.

// mostPrecedents bounds the work on a page with very many labels.
const mostPrecedents = 64

// The variances of the model's error in log odds, by what two boxes share. They
// were chosen by hand on the corpus, as were the weights in errorCovariance.
const (
	ownError    = 2   // a box's alone
	pageError   = 0.5 // of like boxes anywhere on the page
	lineError   = 1   // of like boxes in one line
	nearbyError = 3   // of like boxes that touch, and half as much at nearby
	nearby      = 4   // text heights
)

// errorCovariance is the covariance of the model's errors on two boxes of a page:
//
//	(pageError + nearbyError / (1 + (d/nearby)²) + lineError [same line]) / (1 + u²/4)²
//
// where d is their distance and u the weighted distance of nine of their
// features. Unknown features, and d for boxes without a position, are left out.
func (m *Measures) errorCovariance(i, j int) float32 {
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
	if s, t := m.rects[i], m.rects[j]; s.placed() && t.placed() {
		dx, dy := s.centre()-t.centre(), s.middle()-t.middle()
		near = 1 / (1 + (dx*dx+dy*dy)/(nearby*nearby))
	}
	like := 1 / (1 + unlike/4)
	return like * like * (pageError + nearbyError*near + lineError*oneIf(m.page.Boxes[i].Line == m.page.Boxes[j].Line))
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
		expected := func(i int) float32 { return odds[i] * (2*oneIf(labels[i] == page.Text) - 1) }
		slices.SortStableFunc(precedents, func(i, j int) int { return cmp.Compare(expected(i), expected(j)) })
		precedents = precedents[:mostPrecedents]
	}
	for k, pull := range m.pulls(precedents, odds, labels) {
		if abs(pull) < 0.01 {
			continue
		}
		for i := range odds {
			if i != precedents[k] {
				odds[i] += pull * m.errorCovariance(i, precedents[k])
			}
		}
	}
}

// pulls returns the weight of each precedent in the most probable correction. It
// solves pull = label - sigmoid(odds + K pull), for the covariances K and a label
// of 1 for text, by twelve damped Gauss-Seidel sweeps.
func (m *Measures) pulls(precedents []int, odds []float32, labels []page.Label) []float32 {
	n := len(precedents)
	kin, pulls, now := make([]float32, n*n), make([]float32, n), make([]float32, n)
	for a, i := range precedents {
		now[a] = odds[i]
		for b, j := range precedents[:a+1] {
			kin[a*n+b] = m.errorCovariance(i, j) + ownError*oneIf(a == b)
			kin[b*n+a] = kin[a*n+b]
		}
	}
	for range 12 {
		for a, i := range precedents {
			change := (oneIf(labels[i] == page.Text) - sigmoid(now[a]) - pulls[a]) / (1 + kin[a*n+a]/4)
			pulls[a] += change
			for b, k := range kin[a*n : (a+1)*n] {
				now[b] += change * k
			}
		}
	}
	return pulls
}
