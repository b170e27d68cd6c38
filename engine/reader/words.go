package reader

import (
	"image"
	"slices"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
	"golang.org/x/text/unicode/norm"

	"catchword/engine/page"
	"catchword/engine/reader/internal/network"
	"catchword/engine/reader/internal/search"
	"catchword/internal/linescale"
)

// A word keeps at most so many alternatives, each at least so likely.
const mostAlternatives, leastAlternative = 3, 0.002

// boxesOf places the words of a line in its image.
func boxesOf(words []search.Word, scaled *linescale.Line, size image.Point) []page.Box {
	const halfChar = 1.5 // frames
	column := func(frame float64) int { return min(max(int(scaled.Source(frame*network.Frame)), 0), size.X) }
	var boxes []page.Box
	for _, w := range words {
		w.Chars = w.Chars[firstPrinted(w.Chars):]
		if len(w.Chars) == 0 {
			continue
		}
		first, last := float64(w.Chars[0].Frame)+0.5, float64(w.Chars[len(w.Chars)-1].Frame)+0.5
		box := page.Box{
			Rect: image.Rect(column(first-halfChar), 0, column(last+halfChar), size.Y),
			Text: norm.NFC.String(w.Text()), Confidence: min(w.Confidence, 1), CharConfidence: charConfidences(w),
		}
		for _, a := range w.Alternatives {
			if a.Text != "" && a.Probability >= leastAlternative && len(box.Alternatives) < mostAlternatives {
				box.Alternatives = append(box.Alternatives, page.Alternative{Text: norm.NFC.String(a.Text), Probability: a.Probability})
			}
		}
		boxes = append(boxes, box)
	}
	return boxes
}

// firstPrinted skips accents that have no letter.
func firstPrinted(chars []search.Char) int {
	if i := slices.IndexFunc(chars, func(c search.Char) bool { return !unicode.IsMark(c.Rune) }); i >= 0 {
		return i
	}
	return len(chars)
}

// charConfidences gives each character the least confidence of its letter and accents.
func charConfidences(w search.Word) []float32 {
	var confidences []float32
	rest := w.Chars
	for chars := uniseg.NewGraphemes(w.Text()); chars.Next(); {
		least := 1.0
		for range chars.Runes() {
			least, rest = min(least, rest[0].Confidence), rest[1:]
		}
		confidences = append(confidences, float32(least))
	}
	return confidences
}

// SureText returns the stretches of a line's words that are sure enough for [Reader.Knowing].
func SureText(words []page.Box) []string {
	const sure = 0.9
	var text strings.Builder
	for _, w := range words {
		if w.Confidence >= sure {
			text.WriteString(w.Text + " ")
		} else {
			text.WriteString("\n")
		}
	}
	stretches := strings.FieldsFunc(text.String(), func(r rune) bool { return r == '\n' })
	for i := range stretches {
		stretches[i] = strings.TrimSpace(stretches[i])
	}
	return stretches
}

func textOf(words []page.Box) string {
	texts := make([]string, len(words))
	for i, w := range words {
		texts[i] = w.Text
	}
	return strings.Join(texts, " ")
}
