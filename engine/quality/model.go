package quality

import (
	"errors"
	"fmt"
	"image"
	"math"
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
	forecast    func() *Forecast // may be nil
	improved    func() *Model    // for improved readings; nil if this model takes them too
	builtin     func() *Model    // likewise for those of them that the built-in reader made
}

// WithImproved returns the model with another for the readings that improve makes. That has
// learned their habits: it takes few words for noise, and is less sure of itself than Tesseract's models are.
// The forecast gives [Assessment.Reach]. Both are asked for only when a page needs them.
func (m *Model) WithImproved(improved func() *Model, forecast func() *Forecast) *Model {
	both := *m
	both.improved, both.forecast = improved, forecast
	return &both
}

// WithBuiltin returns the model with another for the built-in reader's readings, whose confidences are probabilities.
func (m *Model) WithBuiltin(builtin func() *Model) *Model {
	both := *m
	both.builtin = builtin
	return &both
}

func (m *Model) reach(in Input, accuracy float64) float64 {
	if m.forecast == nil || in.Print == nil || in.isImproved() {
		return page.Unknown()
	}
	return max(m.forecast().Accuracy(in, accuracy), accuracy)
}

// isImproved reports whether improve made a reading.
func (in *Input) isImproved() bool {
	return (in.Evidence == All || in.Evidence == OCR) && in.Page.Producer().Improved
}

// estimating returns the model whose estimators take a page.
func (m *Model) estimating(in *Input) *Model {
	if m.builtin != nil && in.isImproved() && in.Page.Producer().Engine == page.Builtin {
		return m.builtin()
	}
	if m.improved != nil && in.isImproved() {
		return m.improved()
	}
	return m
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
	Spans        []span // by feature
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
	// Reach is the accuracy that improving the page is expected to give. It is unknown without the
	// image, and for a reading that is already improved.
	Reach float64
	// Unfamiliar says that the page is unlike those that the estimate was trained on. Its interval is then wider.
	Unfamiliar bool

	Problems []Problem // those that cost accuracy, the costliest first
	Advice   Advice
	Headline string // a few words on the state of the page
	Remedy   string // a sentence on what to do
}

// Assess estimates a page's accuracy and diagnoses it.
func (m *Model) Assess(in Input) Assessment {
	if in.Print.TooDark() && (in.Evidence == All || in.Evidence == Image) {
		return m.assessBlack(in)
	}
	in = in.usable()
	unknown := page.Unknown()
	a := Assessment{Accuracy: unknown, Low: unknown, High: unknown, MissedText: unknown, Reach: unknown}
	a.Blank = in.blank()
	if a.Blank {
		a.Headline, a.Remedy = "Blank page", "Nothing is printed here."
		if len(in.Page.Boxes) > 0 {
			a.Advice, a.Remedy = Clean, "Nothing is printed here. Cleaning drops what the OCR read from the bare paper."
		}
		return a
	}
	f := describe(&in, m.estimating(&in).Spelling, false)
	accuracy, below, above := m.estimating(&in).estimate(&in, f)
	a.Unfamiliar = f.novelty > usualNovelty+1
	a.Accuracy, below, above = m.calibration.apply(&in, f, accuracy, below, above)
	a.Low, a.High = clamp(a.Accuracy-below), clamp(a.Accuracy+above)
	if in.Evidence == All {
		a.MissedText, a.Missed = clamp(orElse(share(in.Print.Cover.Missed, in.Print.Print), 0)), in.Print.Cover.Areas
	}
	a.diagnose(&in, f)
	a.Reach = m.reach(in, a.Accuracy)
	a.advise(&in, f)
	a.keepCostly(&in, f)
	if in.Evidence == All {
		a.addGaps(&in)
	}
	if in.toPage != nil {
		a.onPage(*in.toPage)
	}
	return a
}

// assessBlack estimates a page by its OCR alone, and names its scan as the problem.
func (m *Model) assessBlack(in Input) Assessment {
	whole := image.Rect(0, 0, in.Print.Width, in.Print.Height)
	if in.Evidence == Image {
		in.Page, in.Reading = nil, nil
	}
	in.Print, in.Evidence = nil, OCR
	a := m.Assess(in)
	a.Reach = a.Accuracy
	a.Problems = slices.Insert(a.Problems, 0, Problem{BlackScan, []image.Rectangle{whole}})
	a.say(Rescan, "The scan is black", "No print can be made out. Scan the page again.")
	return a
}

// addGaps counts as missed the ink in the lines that is in no word. It comes last,
// since the levels of the diagnosis were set without it.
func (a *Assessment) addGaps(in *Input) {
	var length float64
	for _, r := range in.Print.Gaps {
		length += max(float64(r.Dx())/in.Print.XHeight, 1)
	}
	a.MissedText = clamp(a.MissedText + orElse(share(length, in.Print.Print), 0))
	a.Missed = slices.Concat(a.Missed, in.Print.Gaps)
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
	accuracy = belowOne(f.rough + e.Correction.Predict(f.values) + m.Trends[f.scale].at(f))
	f.novelty = e.novelty(f)
	miss := e.miss(f.values, accuracy) * (1 + widening*max(f.novelty-usualNovelty, 0))
	if in.Turned && in.Evidence != Image && accuracy > turnedAccuracy {
		return turnedAccuracy, turnedAccuracy, max(turnedAccuracy, accuracy-turnedAccuracy)
	}
	return accuracy, e.Below * miss, e.Above * miss
}

// turnedAccuracy is what chance gives a page that was read upside down. The trees have seen none.
const turnedAccuracy = 0.15

// leastError is the least that an estimate allows for. No evidence short of a transcription shows
// a page to be faultless, and the best of the corpus have an error in 300 characters.
const leastError = 0.002

// belowOne bounds an estimate without making pages tie.
func belowOne(accuracy float64) float64 {
	const softness = 0.003
	wrong := (1 - accuracy - leastError) / softness
	if wrong > 20 {
		return clamp(accuracy)
	}
	return 1 - leastError - softness*math.Log1p(math.Exp(wrong))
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
		if e.Features == nil && Evidence(i) > OCR {
			continue // the model of improved readings has no others
		}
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
