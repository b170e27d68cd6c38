package quality

import (
	"fmt"
	"slices"
	"strings"
)

// Evidence says what an estimate may rest on.
type Evidence uint8

// The kinds of evidence.
const (
	All   Evidence = iota // the OCR file and the scan
	OCR                   // the OCR file: text, boxes and confidences
	Text                  // the OCR's text alone
	Image                 // the scan alone
	evidences
)

var evidenceNames = []string{All: "all", OCR: "ocr", Text: "text", Image: "image"}

// String is the evidence as commands spell it.
func (e Evidence) String() string { return evidenceNames[e] }

// ParseEvidence is the inverse of [Evidence.String], in any letter case.
func ParseEvidence(name string) (Evidence, error) {
	i := slices.Index(evidenceNames, strings.ToLower(strings.TrimSpace(name)))
	if i < 0 {
		return All, fmt.Errorf("unknown evidence %q: choose one of %s", name, strings.Join(evidenceNames, ", "))
	}
	return Evidence(i), nil
}

// NeedsAllographs reports whether an estimate from e uses [Input.Allographs],
// which is costly to measure. Beside the OCR it adds nothing.
func NeedsAllographs(e Evidence) bool { return e == Image }
