package noise

import (
	"slices"

	"catchword/engine/internal/outside"
	"catchword/engine/page"
)

// Footers are the last lines of some pages of a book, among which a library's stamp repeats.
type Footers = outside.Footers

// A foreignPart is print that lies outside the page's frame. No network can know it by its looks.
type foreignPart struct {
	boxes  []int
	reason string
}

// foreignOdds are the highest log odds of text that such print gets: about one in twenty.
const foreignOdds = -3

func findForeign(p *page.Page, repeats func(line string) bool) (parts []foreignPart) {
	if strip := outside.FacingStrip(p); len(strip) > 0 {
		parts = append(parts, foreignPart{strip, "It lies in a strip of the facing page, which the edge of the scan cuts off."})
	}
	if stamp := outside.Stamp(p, repeats); len(stamp) > 0 {
		parts = append(parts, foreignPart{stamp, "It is part of a library's stamp under the page."})
	}
	return parts
}

// excludeForeign makes noise of the foreign parts, but for one in which a box is labelled text.
func (m *Measures) excludeForeign(odds []float32, labels []page.Label) {
	for _, part := range m.foreign {
		if slices.ContainsFunc(part.boxes, func(i int) bool { return labelAt(labels, i) == page.Text }) {
			continue
		}
		for _, i := range part.boxes {
			odds[i] = min(odds[i], foreignOdds)
		}
	}
}

// foreignReasons says which foreign parts hold a box.
func (m *Measures) foreignReasons(box int) (reasons []string) {
	for _, part := range m.foreign {
		if slices.Contains(part.boxes, box) {
			reasons = append(reasons, part.reason)
		}
	}
	return reasons
}
