package quality

import (
	"catchword/engine/lexicon"
	"catchword/engine/noise"
	"catchword/engine/page"
)

// Input is what is known of one page. Any part may be missing.
type Input struct {
	Page     *page.Page
	Verdicts []page.Verdict // by box
	Columns  []noise.Column
	Reading  *lexicon.Reading
	Print    *Print // nil without an image
	// Allographs is Bhowmik's estimate, or unknown: see [NeedsAllographs].
	Allographs float64
	Evidence   Evidence // the most that may be used
	HasOCR     bool     // an OCR file exists, even if it has no words
	Book       string   // its folder: a [Calibration] is of one book
	// NoImage says that the page has no scan at all, whatever the evidence, so that it cannot be read again.
	NoImage bool
	// Turned says that the scan's print is not upright in the view that was
	// measured, and that the OCR, if there is one, did not turn it.
	Turned bool

	settled bool // it has been through [Input.usable]
	// toPage maps places back to the page if [Input.upright] turned it, else it is nil.
	toPage *page.Transform
}

// usable drops what the evidence excludes, and lowers the evidence to what is
// really there, and turns the page upright. Plain text with a scan counts as
// text, but keeps the scan.
func (in Input) usable() Input {
	if in.settled {
		return in
	}
	in.settled = true
	if in.Page == nil || in.Evidence == Image && in.Print != nil {
		in.Page, in.Reading, in.HasOCR = &page.Page{}, nil, false
	}
	if in.Evidence == OCR || in.Evidence == Text {
		in.Print = nil
	}
	in.Turned = in.Turned || in.Print != nil && in.Print.Turned
	boxes := len(in.Page.Boxes)
	if len(in.Verdicts) != boxes {
		in.Verdicts = nil
	}
	if in.Reading != nil && len(in.Reading.Words) != boxes {
		in.Reading = nil
	}
	switch {
	case in.Print != nil && !in.HasOCR && boxes == 0:
		in.Evidence = Image
	case in.Evidence == Text || boxes > 0 && !in.Page.Placed():
		in.Evidence = Text
	case in.Print == nil || len(in.Print.Cover.Under) != boxes:
		in.Evidence = OCR
	}
	in.upright()
	return in
}

// wordless reports whether there is an OCR to judge, and it has read nothing.
func (in *Input) wordless() bool { return in.Evidence != Image && len(in.Page.Boxes) == 0 }

// pText is the chance that a box is text. A label settles it.
func (in *Input) pText(box int) float64 {
	if in.Verdicts == nil {
		return 1
	}
	switch v := in.Verdicts[box]; {
	case v.Source == page.Model && page.Known(v.PText):
		return v.PText
	case v.Label == page.Noise:
		return 0
	default:
		return 1
	}
}

// An Example is a page whose accuracy is known.
type Example struct {
	Input
	Accuracy float64
	// Weight is the share of the page on which Accuracy was measured; 0 stands
	// for 1.
	Weight float64
	Group  string // examples of one group are never split between training and test
	// JaroWinkler is the similarity of the OCR's text and the true one, for
	// [Evaluate]; 0 if it was not measured.
	JaroWinkler float64
}

func (e *Example) weight() float64 {
	if e.Weight > 0 {
		return e.Weight
	}
	return 1
}
