package quality

import (
	"image"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/language"

	"catchword/engine/survey"
)

// The levels from which a finding is a problem. Unless a source is named, a
// level was set by eye on the corpus and on the pages that the tests damage,
// and was not fitted. docs/methods/diagnosis.md says how often each then fires.
const (
	// muchMissed is the share of the print in no box. It is all the loss that
	// a page at [goodEnough] may have.
	muchMissed = 0.05
	// steepSkew is in degrees. At this slope a line 38 times as long as it is
	// high ends one line lower than it began.
	steepSkew = 1.5
	// leastXHeight is in pixels. Tesseract's FAQ gives it as the size below
	// which there is little chance of an accurate reading.
	leastXHeight = 10
	// A scan is blurred if the edges of its strokes are wider than 1/leastSharpness of the x-height,
	// and than 1/softEdges pixels.
	leastSharpness, softEdges = 2.2, 0.2
	// muchForeignInk is the share of the ink among the lines that is not letters. Sound pages have a twentieth.
	muchForeignInk = 0.2
	// leastLineHeight stands in for leastXHeight where there is no image.
	leastLineHeight = 1.5 * leastXHeight
	// lineOverLetter is the usual height of a line of words, in x-heights.
	lineOverLetter = 1.9
	// leastTextOfPrint is the length of plain text, as a share of what its scan
	// holds, below which text was missed.
	leastTextOfPrint = 0.7
	// leastOfRough is the share of the rough estimate below which the words
	// cannot account for the final one.
	leastOfRough = 0.7
	// fewestLines is how many lines it takes to judge a layout by its boxes.
	fewestLines = 3
	// Without the image a page is speckled if it has fewestSpecks small boxes
	// of noise, and one for every wordsToASpeck words.
	fewestSpecks, wordsToASpeck = 12, 6
)

// The levels from which a page is misread throughout. They were set by eye,
// and are checked on the corpus's own readings and on its Fraktur pages read with `eng`.
const (
	leastToJudge = 100 // characters
	// A poor reading is blamed on the model only if the file names another
	// language than the text's. A wretched one always is.
	poorConfidence, wretchedConfidence   = 0.7, 0.46 // of Tesseract 4 and 5
	poorMisspelling, wretchedMisspelling = 0.1, 0.17 // expected errors for each character, for other engines
	// mostlyWords is the edits to the lexicon, for each letter, below which the
	// words are sound whatever the engine thinks.
	mostlyWords = 0.13
)

// diagnose lists what is found on the page, whatever it costs.
func (a *Assessment) diagnose(in *Input, f *features) {
	if in.Turned || in.toPage != nil {
		a.note(Turned, []image.Rectangle{in.textArea()})
	}
	switch {
	case in.Print != nil:
		a.diagnoseScan(in.Print)
	case in.Evidence == OCR:
		a.diagnoseBoxes(in, f)
	}
	if in.Evidence == Text && f.coverage < leastTextOfPrint {
		a.note(MissedText, []image.Rectangle{in.Print.TextArea})
	}
	if a.MissedText >= muchMissed {
		a.note(MissedText, a.Missed)
	}
	damaged := in.Turned || a.has(LowResolution, Blur, ShowThrough, InverseVideo, TouchingCharacters, BrokenCharacters, Speckle)
	if !damaged && f.misread(in) {
		a.Problems = append(a.Problems, Problem{WrongModel, f.layout.lines})
	}
}

// textArea is where the print is, or the whole page if that is not known.
func (in *Input) textArea() image.Rectangle {
	if in.Print != nil && !in.Print.TextArea.Empty() {
		return in.Print.TextArea
	}
	return in.Page.Bounds()
}

// note adds a problem, unless it is nowhere.
func (a *Assessment) note(kind ProblemKind, where []image.Rectangle) {
	if len(where) > 0 {
		a.Problems = append(a.Problems, Problem{kind, where})
	}
}

func (a *Assessment) has(kinds ...ProblemKind) bool {
	return slices.ContainsFunc(a.Problems, func(p Problem) bool { return slices.Contains(kinds, p.Kind) })
}

// diagnoseScan takes over the findings of package survey, which has their levels.
func (a *Assessment) diagnoseScan(p *Print) {
	a.note(DarkBorder, p.Borders)
	a.note(Picture, p.Pictures)
	a.note(Marginalia, p.Notes)
	a.note(InverseVideo, p.Inverse)
	a.note(Speckle, p.Specks)
	text := []image.Rectangle{p.TextArea}
	explained := a.has(Speckle, InverseVideo, Picture) || p.XHeight < leastXHeight || len(p.Broken) > 0
	if !p.Bilevel && p.Dirt.Foreign >= muchForeignInk && p.Print > leastPrint && !explained {
		a.note(ShowThrough, text)
	}
	if math.Abs(p.Skew) >= steepSkew {
		a.note(Skew, text)
	}
	if p.XHeight < leastXHeight && p.Print > 0 {
		a.note(LowResolution, text) // which is why its letters break and touch
		return
	}
	if p.Grey.Sharpness*p.XHeight < leastSharpness && p.Grey.Sharpness < softEdges && p.Print > leastPrint {
		a.note(Blur, text) // likewise
		return
	}
	a.note(BrokenCharacters, p.Broken)
	a.note(TouchingCharacters, p.Touching)
}

// diagnoseBoxes finds the problems that show without the image.
func (a *Assessment) diagnoseBoxes(in *Input, f *features) {
	l := &f.layout
	if len(l.lines) < fewestLines {
		return
	}
	var words, specks, aside []image.Rectangle
	for i, b := range in.Page.Boxes {
		if l.directions.of(&in.Page.Lines[b.Line]) != 0 {
			continue
		}
		if in.pText(i) >= 0.5 {
			words = append(words, b.Rect)
		} else if float64(b.Rect.Dy()) < l.height {
			specks = append(specks, b.Rect)
		}
	}
	a.note(Marginalia, survey.Marginalia(words, l.height/lineOverLetter, l.skew))
	if len(specks) >= max(len(words)/wordsToASpeck, fewestSpecks) {
		a.note(Speckle, specks)
	}
	if math.Abs(l.skew) >= steepSkew {
		a.note(Skew, []image.Rectangle{l.area})
	}
	if in.Page.UnitsPerInch == 0 && l.height < leastLineHeight {
		a.note(LowResolution, []image.Rectangle{l.area})
	}
	// The words cannot account for so low an estimate, so the engine's pictures do.
	for _, r := range in.Page.Pictures {
		if float64(min(r.Dx(), r.Dy())) > l.height {
			aside = append(aside, r)
		}
	}
	if a.Accuracy < leastOfRough*f.rough {
		a.note(MissedText, aside)
	}
}

// misread reports whether the words are wrong throughout. It asks less where
// the file names a model for another language than the text's. An unknown
// language that the engine reads with confidence is no fault of its model.
func (f *features) misread(in *Input) bool {
	w := &f.words
	poor, wretched := w.misspelt > poorMisspelling, w.misspelt > wretchedMisspelling
	if f.scale == lstmScale {
		poor, wretched = f.confidence < poorConfidence, f.confidence < wretchedConfidence
	}
	sound := w.distance < mostlyWords
	return w.text >= leastToJudge && (wretched && !sound || poor && in.otherLanguage())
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
