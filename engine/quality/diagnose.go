package quality

import (
	"image"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/language"

	"catchword/engine/survey"
)

// The levels from which a finding is a problem.
const (
	muchMissed     = 0.05 // of the print
	steepSkew      = 1.5  // degrees
	leastXHeight   = 10   // pixels; Tesseract's accuracy falls quickly below it
	leastToJudge   = 100  // characters
	lineOverLetter = 1.9  // the height of a line of words, in x-heights
)

// gravity orders the problems by the harm that they usually do.
var gravity = []ProblemKind{
	LowResolution, InverseVideo, MissedText, WrongModel, TouchingCharacters, BrokenCharacters,
	Speckle, Skew, Marginalia, Picture, DarkBorder,
}

func (a *Assessment) diagnose(in *Input, f *features) {
	switch {
	case in.Print != nil:
		a.diagnoseScan(in.Print)
	case in.Evidence == OCR:
		a.diagnoseBoxes(in, f)
	}
	if in.Evidence == Text && f.coverage < 0.7 { // far less text than print, wherever it is
		a.note(MissedText, []image.Rectangle{in.Print.TextArea})
	}
	if a.MissedText >= muchMissed {
		a.note(MissedText, a.Missed)
	}
	damaged := a.has(LowResolution, InverseVideo, TouchingCharacters, BrokenCharacters, Speckle)
	if !damaged && f.misread(in) {
		a.Problems = append(a.Problems, Problem{WrongModel, f.layout.lines})
	}
	slices.SortFunc(a.Problems, func(p, q Problem) int { return slices.Index(gravity, p.Kind) - slices.Index(gravity, q.Kind) })
}

func (a *Assessment) note(kind ProblemKind, where []image.Rectangle) {
	if len(where) > 0 {
		a.Problems = append(a.Problems, Problem{kind, where})
	}
}

func (a *Assessment) has(kinds ...ProblemKind) bool {
	return slices.ContainsFunc(a.Problems, func(p Problem) bool { return slices.Contains(kinds, p.Kind) })
}

func (a *Assessment) diagnoseScan(p *Print) {
	a.note(DarkBorder, p.Borders)
	a.note(Picture, p.Pictures)
	a.note(Marginalia, p.Notes)
	a.note(InverseVideo, p.Inverse)
	a.note(Speckle, p.Specks)
	text := []image.Rectangle{p.TextArea}
	if math.Abs(p.Skew) >= steepSkew {
		a.note(Skew, text)
	}
	if p.XHeight < leastXHeight && p.Print > 0 {
		a.note(LowResolution, text) // which is why its letters break and touch
		return
	}
	a.note(BrokenCharacters, p.Broken)
	a.note(TouchingCharacters, p.Touching)
}

// diagnoseBoxes finds the problems that show without the image.
func (a *Assessment) diagnoseBoxes(in *Input, f *features) {
	l := &f.layout
	if len(l.lines) < 3 {
		return
	}
	var words, specks, aside []image.Rectangle
	for i, b := range in.Page.Boxes {
		if in.pText(i) >= 0.5 {
			words = append(words, b.Rect)
		} else if float64(b.Rect.Dy()) < l.height {
			specks = append(specks, b.Rect)
		}
	}
	a.note(Marginalia, survey.Marginalia(words, l.height/lineOverLetter, l.skew))
	if len(specks) >= max(len(words)/6, 12) {
		a.note(Speckle, specks)
	}
	if math.Abs(l.skew) >= steepSkew {
		a.note(Skew, []image.Rectangle{l.area})
	}
	if in.Page.UnitsPerInch == 0 && l.height < 1.5*leastXHeight {
		a.note(LowResolution, []image.Rectangle{l.area})
	}
	// The words cannot account for so low an estimate, so the engine's pictures do.
	for _, r := range in.Page.Pictures {
		if float64(min(r.Dx(), r.Dy())) > l.height {
			aside = append(aside, r)
		}
	}
	if a.Accuracy < 0.7*f.rough {
		a.note(MissedText, aside)
	}
}

// misread reports whether the words are wrong throughout. It asks less where
// the file names a model for another language than the text's. An unknown
// language that the engine reads with confidence is no fault of its model.
func (f *features) misread(in *Input) bool {
	w := &f.words
	poor, wretched := w.misspelt > 0.1, w.misspelt > 0.17
	if f.scale == lstmScale {
		poor, wretched = f.confidence < 0.7, f.confidence < 0.46
	}
	mostlyWords := w.distance < 0.13
	return w.text >= leastToJudge && (wretched && !mostlyWords || poor && in.otherLanguage())
}

// otherLanguage reports whether the text is in none of the file's languages.
// Models for a script or an old form of a language, such as frk, may fit any.
func (in *Input) otherLanguage() bool {
	if in.Reading == nil || in.Reading.Language == "" {
		return false
	}
	for model := range strings.SplitSeq(in.Page.Language, "+") {
		base, err := language.ParseBase(model)
		if code := base.String(); err != nil || len(code) != 2 || code == in.Reading.Language {
			return false
		}
	}
	return true
}
