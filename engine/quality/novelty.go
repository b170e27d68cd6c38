package quality

import (
	"unicode"

	"catchword/engine/page"
	"catchword/internal/stats"
)

// Trees cannot tell that a page lies beyond all that they were fitted to, and their intervals stay
// narrow there. So each estimator keeps the range of each feature, and counts the features outside it.

// A span is the range of a feature on the training pages, without the outer half percent at each end.
type span struct{ Low, High float64 }

const (
	// usualNovelty is reached by one in twenty held-out pages of the kinds that were trained on.
	usualNovelty = 2
	// widening is the share by which the interval grows for each unit of novelty above the usual.
	widening = 0.25
	// scriptNovelty is what a script counts for of which the training had few books or none.
	scriptNovelty = 4
	// mostNovelty bounds the widening at threefold.
	mostNovelty = usualNovelty + 2/widening
)

func spansOf(rows []row) []span {
	const tail = 0.005
	spans := make([]span, len(rows[0].values))
	for k := range spans {
		var values []float64
		for _, r := range rows {
			if page.Known(r.values[k]) {
				values = append(values, r.values[k])
			}
		}
		if len(values) > 0 {
			spans[k] = span{stats.Quantile(values, tail), stats.Quantile(values, 1-tail)}
		}
	}
	return spans
}

// novelty counts the features that lie outside their spans. One counts in full from a tenth of its span beyond.
func (e *estimator) novelty(f *features) float64 {
	const full = 0.1
	novelty := scriptNovelty * min(2*f.otherScript, 1)
	for k, s := range e.Spans {
		if beyond := max(s.Low-f.values[k], f.values[k]-s.High); beyond > 0 && s.High > s.Low {
			novelty += min(beyond/(full*(s.High-s.Low)), 1)
		}
	}
	return min(novelty, mostNovelty)
}

// otherScriptShare is the share of a page's letters that are not Latin.
func otherScriptShare(p *page.Page) float64 {
	const firstOther = 0x370 // Greek; all letters before it are Latin
	var letters, others float64
	for i := range p.Boxes {
		for _, r := range p.Boxes[i].Text {
			if r >= 'A' && unicode.IsLetter(r) {
				letters++
				if r >= firstOther && !unicode.Is(unicode.Latin, r) {
					others++
				}
			}
		}
	}
	return others / max(letters, 1)
}
