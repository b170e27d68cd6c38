package quality

import (
	"image"
	"slices"
)

// A ProblemKind is something that can be wrong with a page.
//
// To add one, give it a constant at the end of this list, a row in [problems],
// a check in [Assessment.diagnose] and a case in [Assessment.cost]. Without that
// case it costs only the noise around it, and a finding that costs too little is
// dropped. Give it a damage in damage_test.go, and a row in docs/methods/diagnosis.md.
// Lists, charts, filters and the report take it from [ProblemKinds].
type ProblemKind uint8

// The kinds of problem. Their numbers are part of the API.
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
	Turned
	Blur
	ShowThrough
	BlackScan
	ReadingOrder
)

// A Problem is one finding about a page.
type Problem struct {
	Kind ProblemKind
	// Where is in the units of the page's boxes, or of its image. It is empty
	// only for OCR without positions.
	Where []image.Rectangle
}

// A problemText holds what a curator is told about one kind of problem.
type problemText struct {
	kind              ProblemKind
	name, explanation string
	headline          string // set for a problem that repairing the scan removes
}

// problems describes every kind, in the order of the harm that it usually does.
var problems = []problemText{
	{
		kind: BlackScan, name: "black scan",
		explanation: "The scan is black all over. It cannot be read again, and the text cannot be checked against it.",
	},
	{
		kind: Turned, name: "turned",
		explanation: "The scan lies on its side or upside down. OCR that takes it as it lies reads nonsense.",
	},
	{
		kind: LowResolution, name: "low resolution",
		explanation: "The letters have too few pixels to be told apart.",
	},
	{
		kind: Blur, name: "blur",
		explanation: "The scan is out of focus, so the strokes of letters run together.",
	},
	{
		kind: InverseVideo, name: "inverse video",
		explanation: "The print is light on a dark ground, which many OCR engines skip.",
		headline:    "Light print on a dark ground",
	},
	{
		kind: MissedText, name: "missed text",
		explanation: "The page has print for which the OCR gave no text.",
	},
	{
		kind: ReadingOrder, name: "reading order",
		explanation: "The lines may not be in the order in which they are read: columns are mixed, or a table is read down instead of across.",
	},
	{
		kind: WrongModel, name: "wrong model or language",
		explanation: "The print looks sound but the words are not words: the OCR model probably does not know this typeface or language.",
	},
	{
		kind: TouchingCharacters, name: "touching characters",
		explanation: "Letters have run together and their loops have filled, from heavy ink or a scan that is too dark.",
	},
	{
		kind: BrokenCharacters, name: "broken characters",
		explanation: "Letters have fallen into pieces, from faint ink or a scan that is too light.",
	},
	{
		kind: Speckle, name: "speckle",
		explanation: "Specks of dirt or grain lie among the print. " +
			"The OCR reads them as letters, or takes the area for a picture.",
		headline: "Speckle among the print",
	},
	{
		kind: ShowThrough, name: "show-through",
		explanation: "The print of the other side, or a stain, shows between the lines. The OCR runs it into the letters.",
		headline:    "The other side shows through",
	},
	{
		kind: Skew, name: "skew",
		explanation: "The lines slope, so the OCR may cut them apart or mix them up.",
		headline:    "The page is crooked",
	},
	{
		kind: Marginalia, name: "marginalia",
		explanation: "Notes stand in the margin. The OCR tends to miss them or run them into the main text.",
		headline:    "Notes in the margin",
	},
	{
		kind: Picture, name: "picture",
		explanation: "The page has an illustration or ornament, whose lines the OCR may read as words.",
		headline:    "A picture among the print",
	},
	{
		kind: DarkBorder, name: "dark border",
		explanation: "A dark band runs along the edge of the scan. The OCR may read it as words, or lose the print beside it.",
		headline:    "A dark border",
	},
}

// ProblemKinds lists every kind.
func ProblemKinds() []ProblemKind {
	kinds := make([]ProblemKind, len(problems))
	for i := range kinds {
		kinds[i] = ProblemKind(i)
	}
	return kinds
}

// rank is the kind's place in [problems]: 0 for the gravest.
func (k ProblemKind) rank() int {
	return slices.IndexFunc(problems, func(p problemText) bool { return p.kind == k })
}

// String is the problem as commands and the window spell it.
func (k ProblemKind) String() string { return problems[k.rank()].name }

// Explain says what the problem is and what it does to the OCR.
func (k ProblemKind) Explain() string { return problems[k.rank()].explanation }
