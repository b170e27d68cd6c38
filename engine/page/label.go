package page

import "unicode/utf8"

// A Label says what a box holds. Its values are written to stores.
type Label uint8

// The labels.
const (
	Unlabelled Label = iota
	Text
	Noise
)

// String is the label as files and commands spell it.
func (l Label) String() string {
	switch l {
	case Text:
		return "text"
	case Noise:
		return "noise"
	default:
		return ""
	}
}

// A Source says who gave a box its label. Its values are written to stores.
type Source uint8

// The sources.
const (
	Model   Source = iota
	Curator        // entered or imported by a person
	Derived        // computed from transcribed lines
)

// String is the source as commands spell it.
func (s Source) String() string {
	switch s {
	case Curator:
		return "curator"
	case Derived:
		return "derived"
	default:
		return "model"
	}
}

// A Verdict is the last word on a box: its label if it has one, else the
// model's prediction.
type Verdict struct {
	Label  Label
	Source Source
	PText  float64 // the model's own probability of text, even where a label overrules it
}

// LineVerdict sums up the verdicts of line i's boxes, weighting each by its
// length. The source is the model unless every box has a label.
func (p *Page) LineVerdict(i int, verdicts []Verdict) Verdict {
	line := &p.Lines[i]
	v := Verdict{Label: Text, Source: Curator}
	var chars, noise float64
	for b := line.First; b < line.End; b++ {
		n := float64(utf8.RuneCountInString(p.Boxes[b].Text))
		chars += n
		v.PText += n * verdicts[b].PText
		if verdicts[b].Label == Noise {
			noise += n
		}
		if s := verdicts[b].Source; s == Model || v.Source == Curator {
			v.Source = s
		}
	}
	v.PText /= chars
	if noise > chars/2 {
		v.Label = Noise
	}
	return v
}
