package noise

import (
	"math"
	"slices"

	"catchword/engine/learn"
	"catchword/engine/page"
)

// thresholds are the three rules of Gupta et al. ("Pre-filtering"). A box is
// text if it passes them all, and passes any for which it lacks the evidence.
//
// The paper's own values, 0, 0.95, 2 and 0.01, would call the best words of
// Tesseract 5 noise, so they are fitted anew by the paper's search.
type thresholds struct {
	LowConfidence  float64 `json:"low_confidence"` // text lies strictly between this and the next
	HighConfidence float64 `json:"high_confidence"`
	Aspect         float64 `json:"aspect"` // text's height over its width is less
	Area           float64 `json:"area"`   // at least this share of the page's boxes are smaller than text
}

// ruleInputs holds the figures of a box that the rules test, each NaN where unknown.
type ruleInputs struct{ confidence, aspect, area float64 }

func (t thresholds) passes(b ruleInputs) bool {
	return !(b.confidence <= t.LowConfidence || b.confidence >= t.HighConfidence || b.aspect >= t.Aspect || b.area < t.Area)
}

func (m *Measures) ruleInputs() []ruleInputs {
	boxes := m.page.Boxes
	areas := make([]float64, 0, len(boxes))
	for i := range boxes {
		if m.rects[i].placed() {
			areas = append(areas, page.Area(boxes[i].Rect))
		}
	}
	slices.Sort(areas)
	all := make([]ruleInputs, len(boxes))
	for i := range boxes {
		all[i] = ruleInputs{page.Unknown(), page.Unknown(), page.Unknown()}
		if m.rows[i].Evidence.Confident == 1 {
			all[i].confidence = boxes[i].Confidence
		}
		if m.rects[i].placed() {
			// Boxes of one size share the highest of their ranks.
			rank, _ := slices.BinarySearch(areas, math.Nextafter(page.Area(boxes[i].Rect), math.Inf(1)))
			r := floatRect(boxes[i].Rect)
			all[i].aspect, all[i].area = float64(r.height()/max(r.width(), 1)), float64(rank-1)/float64(len(areas))
		}
	}
	for _, q := range m.parts {
		putBack(all, q.boxes, q.measures.ruleInputs())
	}
	return all
}

// Rules labels each box by the paper's three rules alone.
func (model *Model) Rules(m *Measures) []page.Label {
	labels := make([]page.Label, len(m.rows))
	for i, b := range m.ruleInputs() {
		labels[i] = labelOf(model.thresholds.passes(b))
	}
	return labels
}

func labelOf(text bool) page.Label {
	if text {
		return page.Text
	}
	return page.Noise
}

// fitThresholds tries every combination of thresholds for the best F1 of text.
func fitThresholds(examples []Example) thresholds {
	lows := []float64{-1, 0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5}
	highs := []float64{0.9, 0.95, 0.97, 0.99, 2}
	aspects := []float64{1, 1.5, 2, 2.5, 3, 4, 6, 1000}
	areas := []float64{0, 0.005, 0.01, 0.02, 0.03, 0.05, 0.1}

	// Boxes that fall between the same thresholds are judged together.
	type bin struct {
		like        ruleInputs
		text, noise int
	}
	var bins []bin
	index := map[[4]int]int{}
	place := func(limits []float64, v float64) int {
		if !page.Known(v) {
			return -1
		}
		at, equal := slices.BinarySearch(limits, v)
		return 2*at + int(oneIf(equal))
	}
	for _, e := range examples {
		for i, b := range e.Measures.ruleInputs() {
			label := labelAt(e.Labels, i)
			if label == page.Unlabelled {
				continue
			}
			key := [4]int{place(lows, b.confidence), place(highs, b.confidence), place(aspects, b.aspect), place(areas, b.area)}
			at, ok := index[key]
			if !ok {
				at, index[key], bins = len(bins), len(bins), append(bins, bin{like: b})
			}
			if label == page.Text {
				bins[at].text++
			} else {
				bins[at].noise++
			}
		}
	}
	best, bestF1 := thresholds{}, -1.0
	for _, low := range lows {
		for _, high := range slices.Backward(highs) {
			for _, aspect := range slices.Backward(aspects) {
				for _, area := range areas {
					t := thresholds{low, high, aspect, area}
					var c learn.Confusion
					for _, b := range bins {
						if t.passes(b.like) {
							c.TP, c.FP = c.TP+b.text, c.FP+b.noise
						} else {
							c.FN += b.text
						}
					}
					if c.F1() > bestF1 {
						best, bestF1 = t, c.F1()
					}
				}
			}
		}
	}
	return best
}
