// Package historical holds the shipped Tesseract model for old prints in Latin
// script. tools/historicalmodel trains it, and engine/tessdata hands it to Tesseract.
package historical

import _ "embed"

// Name is what the model is called wherever a model is named.
const Name = "historical"

// File is the model's .traineddata file, with 8-bit weights.
//
//go:embed historical.traineddata
var File string
