package quality

import (
	"image"
	"math"
	"slices"

	"catchword/engine/survey"
)

// The levels from which a finding is a problem. Unless a source is named, a
// level was set by eye on the corpus and on the pages that the tests damage,
// and was not fitted.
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
	// A scan is blurred if the edges of its strokes are over 1/softEdges pixels wide, its softness is
	// leastSoftness, and that and the width of an edge come to leastBlur x-heights. Sound pages have 0.25.
	softEdges, leastSoftness, leastBlur = 0.25, 0.14, 0.41
	// Print shows through if leastGhosts of the marks are ghosts, leastForeign of the ink among the lines is
	// not letters, and the two add up to muchShowThrough. Sound pages have a twentieth of each.
	leastGhosts, leastForeign, muchShowThrough = 0.12, 0.1, 0.3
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
	if !damaged && f.misread(in) && !in.modelFits() || !a.has(Turned, LowResolution, Blur) && f.otherType(in) {
		a.note(WrongModel, f.layout.lines)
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
	a.note(InverseVideo, p.Inverse)
	text := []image.Rectangle{p.TextArea}
	if p.blurred() {
		if math.Abs(p.Skew) >= grossSkew && p.Tone.Softness < 1.5*leastSoftness {
			a.note(Skew, text) // turning a scan softens it a little
		} else {
			a.note(Blur, text) // it leaves no letters by which to judge the rest
		}
		return
	}
	a.note(Picture, p.Pictures)
	a.note(Marginalia, p.Notes)
	if math.Abs(p.Skew) >= steepSkew {
		a.note(Skew, text)
	}
	small := p.XHeight < leastXHeight && p.Print > 0
	if !small && !a.has(InverseVideo) && p.showsThrough() {
		a.note(ShowThrough, text) // which is what the specks are, and why letters touch
		return
	}
	a.note(Speckle, p.Specks)
	if small {
		a.note(LowResolution, text) // which is why its letters break and touch
		return
	}
	a.note(BrokenCharacters, p.Broken)
	a.note(TouchingCharacters, p.Touching)
}

func (p *Print) blurred() bool {
	edge := 1 / (p.Grey.Sharpness * p.XHeight)
	return !p.Blank && p.Grey.Sharpness < softEdges && p.Tone.Softness >= leastSoftness && p.Tone.Softness+edge >= leastBlur
}

func (p *Print) showsThrough() bool {
	ghosts, foreign := p.Tone.Ghosts, p.Dirt.Foreign
	return p.Print > leastPrint && ghosts >= leastGhosts && foreign >= leastForeign && ghosts+foreign >= muchShowThrough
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
