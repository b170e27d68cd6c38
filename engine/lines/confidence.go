package lines

// Engines mean different things by a confidence. The network has learned those
// of Tesseract 4 and 5. Of any engine it takes how a word's confidence compares
// with the rest of its page, and reads that from the characters where it can.

import (
	"math"

	"catchword/engine/page"
)

func isCalibrated(p *page.Page) bool { return p.Producer().Scale() == page.TesseractScale }

// boxConfidence prefers the characters' confidences to the word's, and that to
// the line's. The weakest character counts as much as all together, since one
// is enough to make a word wrong.
func boxConfidence(p *page.Page, b *page.Box) float64 {
	var sum, n float64
	least := 1.0
	for _, c := range b.CharConfidence {
		if c := float64(c); page.Known(c) {
			sum, n, least = sum+c, n+1, min(least, c)
		}
	}
	switch {
	case n > 0:
		return (sum/n + least) / 2
	case page.Known(b.Confidence):
		return b.Confidence
	}
	return p.Lines[b.Line].Confidence
}

// A confidenceScale is the mean and deviation of a page's confidences, each box
// counting once, where [page.MeanConfidence] weights them by length. The
// deviation is 0 if it has none, or gives every word the same.
type confidenceScale struct{ mean, deviation float64 }

func scaleOf(p *page.Page) confidenceScale {
	var n, sum, squares float64
	for i := range p.Boxes {
		if c := boxConfidence(p, &p.Boxes[i]); page.Known(c) {
			n, sum, squares = n+1, sum+c, squares+c*c
		}
	}
	mean := sum / n
	if variance := squares/n - mean*mean; variance > 1e-9 {
		return confidenceScale{mean, math.Sqrt(variance)}
	}
	return confidenceScale{}
}

func hasConfidences(p *page.Page) bool { return scaleOf(p).deviation > 0 }

func (m *measurer) confidence(line *measured, l *page.Line) {
	if m.scale.deviation > 0 {
		m.relativeConfidence(line, l)
	}
	// Among a few words, equal confidences may be chance.
	if m.calibrated && (m.scale.deviation > 0 || len(m.Page.Boxes) < 5) {
		m.calibratedConfidence(line, l)
	}
}

func (m *measurer) relativeConfidence(line *measured, l *page.Line) {
	var sum, chars, low, unknown float32
	least := float32(math.Inf(1))
	for k, box := range m.boxes {
		c := boxConfidence(m.Page, &m.Page.Boxes[l.First+k])
		if !page.Known(c) {
			continue
		}
		z := float32(max(-3, (c-m.scale.mean)/m.scale.deviation))
		sum, chars, least, low = sum+z*box.chars, chars+box.chars, min(least, z), low+box.chars*flag(z < -0.5)
		if line.evidence&lexical != 0 && m.Reading.Words[l.First+k].Distance > 0 {
			unknown += z * box.chars
		}
	}
	if chars > 0 {
		x := &line.x
		line.evidence |= confidence
		x[fRelative], x[fRelativeLeast], x[fRelativeLow], x[fRelativeUnknown] = sum/chars, least, low/chars, unknown/chars
	}
}

func (m *measurer) calibratedConfidence(line *measured, l *page.Line) {
	var sum, chars, byWord, risk, unknown, distance float32
	x := &line.x
	x[fLeast] = 1
	for k, box := range m.boxes {
		c := float32(m.Page.Boxes[l.First+k].Confidence)
		if !page.Known(float64(c)) {
			return
		}
		sum, chars, byWord, risk = sum+c*box.chars, chars+box.chars, byWord+1-c, risk+(1-c)*box.risk
		x[fLeast] = min(x[fLeast], c)
		for i, limit := range [...]float32{0.15, 0.5, 0.8, 0.92} {
			x[fBelow15+i] += box.chars * flag(c < limit)
		}
		if k == 0 {
			x[fConfidenceFirst] = c
		}
		x[fConfidenceLast] = c
		if line.evidence&lexical != 0 {
			d := m.Reading.Words[l.First+k].Distance
			unknown, distance = unknown+(1-c)*flag(d > 0), distance+(1-c)*d
		}
	}
	n := float32(len(m.chars))
	line.evidence |= calibrated
	for f := fBelow15; f <= fBelow92; f++ {
		x[f] /= chars
	}
	x[fConfidence], x[fWordConfidence], x[fDoubtedRisk] = sum/chars, root(byWord, n), root(risk, n)
	x[fDoubtedUnknown], x[fDoubtedDistance] = root(unknown, n), root(distance, n)
}

// byProbabilities estimates a line's accuracy from confidences that are probabilities, or is unknown without them. The two
// figures are a straight line's, fitted to 2,060 lines of held-out books: characters that are lost have no confidence.
func byProbabilities(p *page.Page, line int) float64 {
	const unseenErrors, errorsForDoubt = 0.01, 2
	var doubt, chars float64
	for _, w := range p.Words(line) {
		for _, c := range w.CharConfidence {
			doubt, chars = doubt+1-float64(c), chars+1
		}
	}
	return max(1-unseenErrors-errorsForDoubt*doubt/chars, 0)
}
