package noise

import (
	"math"
	"math/rand/v2"
	"slices"

	"catchword/engine/page"
)

// A view is a training page as it might have come with less evidence, or from
// another engine.
type view struct {
	Example
	weight float32
}

// views returns the page itself and, by chance, some poorer copies.
func views(e Example, random *rand.Rand) []view {
	all := []view{{e, 1}}
	m := e.Measures
	add := func(chance float64, weight float32, change func() (*page.Page, []page.Label)) {
		if random.Float64() < chance {
			p, labels := change()
			all = append(all, view{Example{Measures: Measure(p, nil), Labels: labels}, weight})
		}
	}
	if !m.page.Placed() {
		return all
	}
	add(1, 1, func() (*page.Page, []page.Label) { return m.page, e.Labels })
	add(0.3, 1, func() (*page.Page, []page.Label) { return rescaled(m.page, random), e.Labels })
	add(0.3, 1, func() (*page.Page, []page.Label) { return m.page.TextOnly(), e.Labels })
	add(0.5, 1, func() (*page.Page, []page.Label) { return withoutWords(rescaled(m.page, random), e.Labels) })
	return all
}

// rescaled returns p with no confidences, or with them on another scale.
func rescaled(p *page.Page, random *rand.Rand) *page.Page {
	q := *p
	q.Boxes = slices.Clone(p.Boxes)
	none, power, floor := random.IntN(2) == 0, math.Exp(2*random.Float64()-0.5), 0.7*random.Float64()
	for i := range q.Boxes {
		c := &q.Boxes[i].Confidence
		if *c = floor + (1-floor)*math.Pow(*c, power); none {
			*c = page.Unknown()
		}
	}
	return &q
}

// withoutWords returns p with a box for each line, labelled as most of its characters are.
func withoutWords(p *page.Page, labels []page.Label) (*page.Page, []page.Label) {
	q := &page.Page{Width: p.Width, Height: p.Height}
	var lineLabels []page.Label
	for _, b := range p.Blocks {
		q.AddBlock(b.ID, b.Rect)
		for _, l := range p.Lines[b.First:b.End] {
			var chars [page.Noise + 1]int
			for i := l.First; i < l.End; i++ {
				chars[labelAt(labels, i)] += len(p.Boxes[i].Text)
			}
			lineLabels = append(lineLabels, page.Label(slices.Index(chars[:], slices.Max(chars[:]))))
			l.Confidence = page.MeanConfidence(p.Boxes[l.First:l.End])
			q.AddLine(l)
		}
	}
	return q, lineLabels
}
