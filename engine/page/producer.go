package page

import (
	"regexp"
	"strings"
)

// A Producer is the program that made a reading, as far as its file tells. The zero value is an unknown one.
type Producer struct {
	Engine Engine
	// Improved marks a reading that Catchword made of a repaired scan, on lines that it found itself.
	Improved bool
}

// An Engine is a family of recognisers.
type Engine uint8

// The engines.
const (
	UnknownEngine Engine = iota
	Tesseract            // from version 4 on
	Tesseract3           // and earlier
	ABBYY
	Ocropus // and its descendants, kraken and Calamari
	Builtin // Catchword's own reader
)

// A ConfidenceScale is a way of meaning confidence. The same figure on two scales says very different things.
type ConfidenceScale uint8

// The scales.
const (
	UnknownScale     ConfidenceScale = iota // higher is surer, and no more is known
	TesseractScale                          // that of its networks, which never passes 0.97
	Tesseract3Scale                         // a distance from its prototypes of letters
	ABBYYScale                              // the rank of a character among its variants
	ProbabilityScale                        // the chance that the text is right
)

// Scale says what the producer means by a confidence.
func (p Producer) Scale() ConfidenceScale {
	switch p.Engine {
	case Tesseract:
		return TesseractScale
	case Tesseract3:
		return Tesseract3Scale
	case ABBYY:
		return ABBYYScale
	case Builtin:
		return ProbabilityScale
	}
	return UnknownScale
}

// Files name their producer in free text, so these words are part of the formats that Catchword writes.
const (
	builtinName  = "catchword reader"
	improvedMark = "on lines found by catchword"
)

var engineNames = [...]string{
	UnknownEngine: "", Tesseract: "tesseract", Tesseract3: "tesseract 3", ABBYY: "ABBYY", Ocropus: "ocropus", Builtin: builtinName,
}

// String is a value for [Page.Engine] that [Page.Producer] reads back.
func (p Producer) String() string {
	if p.Improved {
		return engineNames[p.Engine] + ", " + improvedMark
	}
	return engineNames[p.Engine]
}

var oldTesseract = regexp.MustCompile(`tesseract(-ocr)?[ \-_]*v?[0-3]\b`)

// Producer reads the page's Engine, to which other programs may have added their names.
func (p *Page) Producer() Producer {
	name := strings.ToLower(p.Engine)
	has := func(word string) bool { return strings.Contains(name, word) }
	made := Producer{Improved: has(improvedMark)}
	switch {
	case has(builtinName):
		made.Engine = Builtin
	case has("abbyy") || has("finereader"):
		made.Engine = ABBYY
	case has("tesseract") && oldTesseract.MatchString(name):
		made.Engine = Tesseract3
	case has("tesseract"):
		made.Engine = Tesseract
	case has("ocropus") || has("kraken") || has("calamari"):
		made.Engine = Ocropus
	}
	return made
}
