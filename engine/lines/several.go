package lines

import (
	"image"
	"math"
	"unicode/utf8"

	"catchword/engine/page"
)

// holdsSeveral reports whether line i of a page in its own frames is a box
// around several printed lines. Some engines read all the lines in such a box,
// and its words then stand above each other. Tesseract reads one line of
// garbage, in words that are too tall. If trusted, the confidences are Tesseract's.
func holdsSeveral(p *page.Page, i int, u *usual, trusted bool) bool {
	l := &p.Lines[i]
	if l.Rect.Empty() {
		return false
	}
	if stacked(p.Boxes[l.First:l.End]) {
		return true
	}
	chars := float64(utf8.RuneCountInString(l.Text))
	pitch := width(l.Rect) / chars
	tallness, shape := wordHeight(p, l)/u.wordHeight, pitch/wordHeight(p, l)
	if trusted && page.Known(l.Confidence) {
		return garbledLines(tallness, shape, l.Confidence)
	}
	// Large type is tall and wide alike.
	return tallness/max(pitch/u.pitch, 1) >= doubleHeight
}

// doubleHeight is the height of a line's words, over that of the page's usual
// line, from which they span two lines. Two lines have 2 or more, and one line
// with both ascenders and descenders up to about 1.5.
const doubleHeight = 1.8

// garbledLines judges a box of Tesseract's by the height of its words over the
// usual height, the width of its characters over that height, and its confidence.
//
// The weights are a logistic regression on the OCR lines of the corpus and the
// wider pages, of which 1.1% cover two transcribed lines. The cut-off is low,
// since a book has far more lines than the queue needs.
func garbledLines(tallness, shape, confidence float64) bool {
	const (
		leastChance = 0.03
		// A confident line is never left out, and nor is one of the usual build.
		confident, usualTallness, usualShape = 0.8, 1.1, 0.25
	)
	if confidence >= confident || tallness <= usualTallness && shape >= usualShape {
		return false
	}
	logOdds := -4.58 + 3.63*math.Log(tallness) - 2.12*math.Log(shape) - 5.44*confidence
	return logOdds >= math.Log(leastChance/(1-leastChance))
}

// stacked reports whether one word of a line stands above another. Words of one
// or two characters do not count, since accents and specks are read as such.
func stacked(words []page.Box) bool {
	const shortest, furthest = 3, 60 // characters, and words between the two
	for i := range words {
		if utf8.RuneCountInString(words[i].Text) < shortest {
			continue
		}
		for k := i + 1; k < min(i+furthest, len(words)); k++ {
			if above(words[i].Rect, words[k].Rect) && utf8.RuneCountInString(words[k].Text) >= shortest {
				return true
			}
		}
	}
	return false
}

// above reports whether two boxes share half the width of the narrower, and
// less than a third of the height of the lower.
func above(a, b image.Rectangle) bool {
	across := min(a.Max.X, b.Max.X) - max(a.Min.X, b.Min.X)
	down := min(a.Max.Y, b.Max.Y) - max(a.Min.Y, b.Min.Y)
	return 2*across > min(a.Dx(), b.Dx()) && 3*down < min(a.Dy(), b.Dy())
}
