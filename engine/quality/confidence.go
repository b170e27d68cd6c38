package quality

import (
	"math"

	"catchword/engine/page"
)

// A scale is a [page.ConfidenceScale] as the model's file counts them, and as the page's figures bear it out.
type scale uint8

const (
	noScale   scale = iota // no confidences, or one for every word
	lstmScale              // Tesseract from version 4 on, on which the model is trained; an improved reading has a model of its own
	tesseract3Scale
	abbyyScale
	otherScale
	scales
)

// highestOfTesseract is just above the 97% that Tesseract's words never pass.
const highestOfTesseract = 0.975

// A word is unsure below the first confidence, and sure from the second. They
// were set by eye, and the trees learn what each share is worth.
const unsureBelow, sureFrom = 0.3, 0.9

func scaleOf(p *page.Page) scale {
	lowest, highest, whole := math.Inf(1), math.Inf(-1), true
	for i := range p.Boxes {
		if c := p.Boxes[i].Confidence; page.Known(c) {
			lowest, highest = min(lowest, c), max(highest, c)
			whole = whole && math.Abs(100*c-math.Round(100*c)) < 1e-3
		}
	}
	producer := p.Producer()
	switch {
	case lowest > highest || lowest == highest && len(p.Boxes) > 3:
		return noScale
	case producer.Scale() == page.ABBYYScale:
		return abbyyScale
	case producer.Scale() == page.Tesseract3Scale:
		return tesseract3Scale
	case producer.Scale() == page.TesseractScale, producer.Improved:
		return lstmScale
	case producer.Engine == page.UnknownEngine && highest <= highestOfTesseract && (whole || p.Engine == ""):
		// A file that was converted from Tesseract's.
		return lstmScale
	default:
		return otherScale
	}
}

// textConfidence is the mean confidence of the boxes, each weighted by its
// characters and its chance of being text. Unlike [page.MeanConfidence] it
// therefore leaves out noise. It is unknown if no box has a confidence.
func textConfidence(in *Input, chars []float64) float64 {
	var sum, n float64
	for i := range in.Page.Boxes {
		if c := in.Page.Boxes[i].Confidence; page.Known(c) {
			w := chars[i] * in.pText(i)
			sum, n = sum+w*c, n+w
		}
	}
	return share(sum, n)
}

func (f *features) addConfidence(in *Input) {
	var all, low, high, doubted, n, text float64
	mean := page.Unknown()
	f.scale = scaleOf(in.Page)
	if f.scale != noScale {
		f.confidence = textConfidence(in, f.words.chars)
	}
	if f.scale == lstmScale {
		mean = f.confidence
		for i := range in.Page.Boxes {
			c, chars := in.Page.Boxes[i].Confidence, f.words.chars[i]
			if !page.Known(c) {
				continue
			}
			w := chars * in.pText(i)
			all, n, text = all+chars*c, n+chars, text+w
			doubted += in.pText(i) * f.words.wrong[i] * (1 - c)
			if c < unsureBelow {
				low += w
			} else if c >= sureFrom {
				high += w
			}
		}
	}
	f.add("confidence", mean)
	f.add("confidence with noise", share(all, n))
	f.doubted = share(doubted, text)
	if in.Page.Producer().Scale() == page.ProbabilityScale && f.scale != noScale {
		f.doubted = expectedErrors(in.Page)
	}
	f.add("misspelt and unsure", f.doubted)
	f.add("unsure", share(low, text))
	f.add("sure", share(high, text))
}

// expectedErrors is the mean doubt of the characters of a page whose confidences are probabilities.
func expectedErrors(p *page.Page) float64 {
	var doubt, chars float64
	for i := range p.Boxes {
		for _, c := range p.Boxes[i].CharConfidence {
			doubt, chars = doubt+1-float64(c), chars+1
		}
	}
	return share(doubt, chars)
}
