package quality

import (
	"image"
	"math"
	"slices"

	"catchword/engine/page"
	"catchword/engine/survey"
)

// The levels from which a finding is a problem.
const (
	muchMissed     = 0.05 // of the print
	steepSkew      = 1.5  // degrees
	leastXHeight   = 10   // pixels; Tesseract's accuracy falls quickly below it
	manyMisspelt   = 0.2  // errors for each character
	leastToJudge   = 100  // characters
	lineOverLetter = 1.9  // the height of a line of words, in x-heights
)

// gravity orders the problems by the harm that they usually do.
var gravity = []ProblemKind{
	LowResolution, InverseVideo, MissedText, WrongModel, TouchingCharacters, BrokenCharacters,
	Speckle, Skew, Marginalia, Picture, DarkBorder,
}

func (a *Assessment) diagnose(in *Input, f *features) {
	switch in.Evidence {
	case All, Image:
		a.diagnoseScan(in.Print)
	case OCR:
		a.diagnoseBoxes(in, f)
	}
	if a.MissedText >= muchMissed {
		a.note(MissedText, a.Missed)
	}
	damaged := a.has(LowResolution, InverseVideo, TouchingCharacters, BrokenCharacters, Speckle)
	if !damaged && f.misread() {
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

// misread reports whether the words are wrong throughout. An unknown language
// that the engine reads with confidence is no fault of the engine's model.
func (f *features) misread() bool {
	w := &f.words
	if w.text+w.noise < leastToJudge || f.scale == lstmScale && f.confidence > 0.6 {
		return false
	}
	if page.Known(w.distance) && w.distance < 0.12 {
		return false
	}
	return w.misspelt > manyMisspelt
}
