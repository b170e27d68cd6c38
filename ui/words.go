//go:build !headless

package ui

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"catchword/engine/page"
)

const unknownMark = "–"

func percent(share float64) string {
	if !page.Known(share) {
		return unknownMark
	}
	return fmt.Sprintf("%.0f%%", 100*share)
}

// finePercent is for figures in which a tenth of a point matters.
func finePercent(share float64) string {
	if !page.Known(share) {
		return unknownMark
	}
	return fmt.Sprintf("%.1f%%", 100*share)
}

// points is a change in a share.
func points(change float64) string {
	if !page.Known(change) {
		return unknownMark
	}
	return fmt.Sprintf("%+.1f points", 100*change)
}

// number groups the digits of a count by thousands.
func number(n int) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// count is a number with its noun: "1 box", "2 boxes".
func count(n int, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "x"):
		noun += "es"
	default:
		noun += "s"
	}
	return number(n) + " " + noun
}

// counts lists numbers with their nouns, and leaves out those that are 0.
func counts(all ...counted) string {
	var parts []string
	for _, c := range all {
		if c.n > 0 {
			parts = append(parts, count(c.n, c.noun))
		}
	}
	return strings.Join(parts, ", ")
}

type counted struct {
	n    int
	noun string
}

func capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

// timeLeft estimates the rest of a job from its pace so far, or is empty while
// it is too early to say.
func timeLeft(spent time.Duration, done, total int) string {
	if done <= 0 || done >= total || spent < 3*time.Second {
		return ""
	}
	left := time.Duration(float64(spent) * float64(total-done) / float64(done))
	switch {
	case left < 55*time.Second:
		return fmt.Sprintf("about %d s left", int(left.Seconds())/5*5+5)
	case left < 90*time.Minute:
		return fmt.Sprintf("about %.0f min left", left.Minutes())
	default:
		return fmt.Sprintf("about %.0f h left", left.Hours())
	}
}

// joined puts the parts that are not empty on one line.
func joined(parts ...string) string {
	var kept []string
	for _, part := range parts {
		if part != "" {
			kept = append(kept, part)
		}
	}
	return strings.Join(kept, "  ·  ")
}

// The explanations of the figures. Each is the tip of its figure wherever that
// is shown, and together they are the glossary under Help.
const (
	aboutAccuracy   = "The share of the page's printed characters that the OCR text has right. Noise and missed text count against it. It is an estimate: 19 pages in 20 lie within the range given."
	aboutNoise      = "Boxes that hold no print: specks, borders, pictures or show-through that the OCR read as words. Cleaning removes them."
	aboutMissed     = "The share of the page's print that no box covers. It can only be told from the scan."
	aboutConfidence = "How sure the OCR engine said it was. Engines differ in what they mean by it, and can be sure and wrong."
	aboutLexicality = "How close the text comes to words of the dictionary, allowing for historical spelling. It needs a dictionary for the language."
	aboutLanguage   = "The language whose dictionary fits the text best."
	aboutGain       = "How much a rerun is expected to add to the accuracy. It is learned at Retrain from pages that have two runs and transcriptions."
	aboutPrecision  = "Of the boxes that the model calls noise, the share that are noise."
	aboutRecall     = "Of the boxes that are noise, the share that the model finds."
	aboutF1         = "Precision and recall in one figure, which is high only if both are."
	aboutError      = "Wrong, missing and extra characters, as a share of the characters in the transcriptions."
	aboutRun        = "One OCR reading of the collection. Labels and transcriptions carry over from one run to another."
)

var glossary = [][2]string{
	{"Accuracy", aboutAccuracy}, {"Noise", aboutNoise}, {"Missed text", aboutMissed},
	{"Confidence", aboutConfidence}, {"Lexicality", aboutLexicality}, {"Gain", aboutGain},
	{"Precision", aboutPrecision}, {"Recall", aboutRecall}, {"F1", aboutF1},
	{"Character error", aboutError}, {"Run", aboutRun},
}
