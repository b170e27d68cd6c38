// Package producer names Catchword's own readings, so that the estimates can tell them from other OCR.
package producer

import "strings"

// Improved is the engine that an improved reading names in its file.
const Improved = "tesseract, on lines found by catchword"

// IsImproved reports whether a reading's engine is [Improved], also if another program has added to the name.
func IsImproved(engine string) bool { return strings.Contains(engine, "lines found by catchword") }
