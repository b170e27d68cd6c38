package quality

import "image"

// A ProblemKind is something that can be wrong with a page.
type ProblemKind uint8

// The kinds of problem.
const (
	Speckle ProblemKind = iota
	DarkBorder
	Picture
	Marginalia
	Skew
	BrokenCharacters
	TouchingCharacters
	InverseVideo
	MissedText
	LowResolution
	WrongModel
)

// A Problem is one finding about a page.
type Problem struct {
	Kind ProblemKind
	// Where is in the units of the page's boxes, or of its image. It is empty
	// only for OCR without positions.
	Where []image.Rectangle
}

var problemWords = [...]struct{ name, explanation string }{
	Speckle:            {"speckle", "Specks of dirt, grain or show-through lie among the print. The OCR reads them as letters, or takes the area for a picture."},
	DarkBorder:         {"dark border", "A dark band runs along the edge of the scan. The OCR may read it as words, or lose the print beside it."},
	Picture:            {"picture", "The page has an illustration or ornament, whose lines the OCR may read as words."},
	Marginalia:         {"marginalia", "Notes stand in the margin. The OCR tends to miss them or run them into the main text."},
	Skew:               {"skew", "The lines slope, so the OCR may cut them apart or mix them up."},
	BrokenCharacters:   {"broken characters", "Letters have fallen into pieces, from faint ink or a scan that is too light."},
	TouchingCharacters: {"touching characters", "Letters have run together and their loops have filled, from heavy ink or a scan that is too dark."},
	InverseVideo:       {"inverse video", "The print is light on a dark ground, which many OCR engines skip."},
	MissedText:         {"missed text", "The page has print for which the OCR gave no text."},
	LowResolution:      {"low resolution", "The letters have too few pixels to be told apart."},
	WrongModel:         {"wrong model or language", "The print looks sound but the words are not words: the OCR model probably does not know this typeface or language."},
}

// ProblemKinds lists every kind.
func ProblemKinds() []ProblemKind {
	kinds := make([]ProblemKind, len(problemWords))
	for i := range kinds {
		kinds[i] = ProblemKind(i)
	}
	return kinds
}

// String is the problem as commands and the window spell it.
func (k ProblemKind) String() string { return problemWords[k].name }

// Explain says what the problem is and what it does to the OCR.
func (k ProblemKind) Explain() string { return problemWords[k].explanation }
