package quality

import (
	"errors"
	"fmt"
	"image"
	"slices"

	"catchword/engine/learn"
	"catchword/engine/page"
)

// A Model assesses pages. It goes through encoding/json, less its calibration.
// It is never changed, so goroutines may share it.
type Model struct {
	Version    int
	Spelling   *speller
	Estimators [evidences]estimator
	// Trends say how accuracy follows the confidence of other engines.
	Trends [scales]trend

	calibration Calibration
}

const modelVersion = 1

// An estimator estimates accuracy from one kind of evidence.
type estimator struct {
	Features []string
	Formula  formula // gives the rough estimate
	// Correction is what to add to the rough estimate.
	Correction *learn.Forest
	// Miss is how far off to expect the estimate, which is its last input.
	Miss *learn.Forest
	// Below and Above are the reach of the 95% interval, in expected misses.
	Below, Above float64
}

// A trend adds Slope times the excess of a page's confidence over Usual.
type trend struct{ Usual, Slope float64 }

// An Assessment is all that is said of a page.
type Assessment struct {
	// Accuracy estimates the share of the printed characters that the OCR has
	// right, and Low and High are its 95% interval. They are unknown only for a
	// blank page. From the image alone they foretell what Tesseract would get.
	Accuracy, Low, High float64
	// MissedText is the share of the print that the OCR gave no text for, and
	// Missed is where. It takes both the image and the OCR to know.
	MissedText float64
	Missed     []image.Rectangle
	Blank      bool

	Problems []Problem // the gravest first
	Advice   Advice
	Headline string // a few words on the state of the page
	Remedy   string // a sentence on what to do
}

// Assess estimates a page's accuracy and diagnoses it.
func (m *Model) Assess(in Input) Assessment {
	in = in.usable()
	unknown := page.Unknown()
	a := Assessment{Accuracy: unknown, Low: unknown, High: unknown, MissedText: unknown}
	a.Blank = in.blank()
	if a.Blank {
		a.Headline, a.Remedy = "Blank page", "Nothing is printed here."
		if len(in.Page.Boxes) > 0 {
			a.Advice, a.Remedy = Clean, "Nothing is printed here. Cleaning drops what the OCR read from the bare paper."
		}
		return a
	}
	f := describe(&in, m.Spelling, false)
	accuracy, below, above := m.estimate(&in, f)
	c := m.calibration.Curves[in.Evidence.String()]
	a.Accuracy = c.apply(accuracy)
	a.Low, a.High = clamp(a.Accuracy-c.stretch(below)), clamp(a.Accuracy+c.stretch(above))
	if in.Evidence == All {
		a.MissedText, a.Missed = clamp(orElse(share(in.Print.Cover.Missed, in.Print.Print), 0)), in.Print.Cover.Areas
	}
	a.diagnose(&in, f)
	a.advise(&in, f)
	if in.toPage != nil {
		a.onPage(*in.toPage)
	}
	return a
}

// blank needs the image, and yields to an OCR that is sure of a word: a page
// may bear too little print for the survey to see.
func (in *Input) blank() bool {
	if in.Print == nil || !in.Print.Blank {
		return false
	}
	for i, b := range in.Page.Boxes {
		if len(b.Text) >= 3 && in.pText(i) > 0.9 && !(b.Confidence < 0.7) {
			return false
		}
	}
	return true
}

// estimate gives the accuracy before calibration, and the reach of its interval.
func (m *Model) estimate(in *Input, f *features) (accuracy, below, above float64) {
	if in.wordless() {
		return 0, 0, 0.02
	}
	e := &m.Estimators[in.Evidence]
	f.addRough(&e.Formula)
	accuracy = clamp(f.rough + e.Correction.Predict(f.values) + m.Trends[f.scale].at(f))
	miss := e.miss(f.values, accuracy)
	return accuracy, e.Below * miss, e.Above * miss
}

func (t trend) at(f *features) float64 {
	const furthest = 0.2 // from the usual confidence: the trend is not known beyond
	return t.Slope * f.coverage * min(max(orElse(f.confidence, t.Usual)-t.Usual, -furthest), furthest)
}

func (e *estimator) miss(values []float64, accuracy float64) float64 {
	const least = 0.004
	return max(e.Miss.Predict(append(values, accuracy)), least)
}

// featureNames lists the inputs that this version computes.
func featureNames(e Evidence) []string {
	f := describe(&Input{Page: &page.Page{}, Print: &Print{}, Evidence: e}, nil, true)
	f.addRough(&formula{})
	return f.names
}

// Validate reports why a model that was read from a file cannot be used.
func (m *Model) Validate() error {
	if m.Version != modelVersion {
		return fmt.Errorf("the model is of version %d, not %d", m.Version, modelVersion)
	}
	if m.Spelling == nil || len(m.Spelling.Weights) != 1<<spellingBits {
		return errors.New("the spelling model is missing or of the wrong size")
	}
	for i, e := range m.Estimators {
		if err := errors.Join(e.Correction.Validate(), e.Miss.Validate()); err != nil {
			return fmt.Errorf("the estimator for %v evidence: %w", Evidence(i), err)
		}
		n := len(e.Features)
		if !slices.Equal(e.Features, featureNames(Evidence(i))) || e.Correction.Inputs() != n || e.Miss.Inputs() != n+1 {
			return fmt.Errorf("the estimator for %v evidence was trained on other features", Evidence(i))
		}
	}
	return nil
}
