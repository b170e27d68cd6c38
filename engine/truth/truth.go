// Package truth holds transcriptions against OCR.
//
// A transcription says where a printed line stands and what it reads. From a
// page's transcriptions follow the OCR's errors, each line's accuracy, and
// which boxes are text. A page's plain text has no positions, and gets them by
// alignment with the OCR.
//
// Accuracies here count code points under [score.Corpus], which is how the
// corpus that the shipped models learned from defines them.
package truth

import (
	"cmp"
	"image"
	"slices"
	"strings"
	"unicode/utf8"

	"catchword/engine/page"
	"catchword/engine/score"
)

// Lines takes a page of ground truth, such as a PAGE or ALTO file, as transcriptions.
func Lines(p *page.Page) []page.Transcription {
	ts := make([]page.Transcription, len(p.Lines))
	for i, l := range p.Lines {
		ts[i] = page.Transcription{Rect: l.Rect, Outline: l.Outline, Text: l.Text}
	}
	return ts
}

// LinesUnder is for each box the transcription that it lies on, or -1. It lies
// on the one that covers most of it, if all together cover a quarter.
func LinesUnder(p *page.Page, ts []page.Transcription) []int {
	printed := newPrintedLines(ts)
	lines := make([]int, len(p.Boxes))
	for i := range p.Boxes {
		line, share := printed.under(p.Boxes[i].Rect)
		lines[i] = line
		if share < 0.25 {
			lines[i] = -1
		}
	}
	return lines
}

// Errors counts the OCR's errors on a page that ts transcribes in full, and the
// characters of ts. Each transcription is compared with the words that lie on
// it. A word that lies on none costs its characters and a space. Boxes marked in
// drop, which may be nil, are left out.
func Errors(p *page.Page, ts []page.Transcription, drop []bool) (errors, chars int) {
	words := make([][]*page.Box, len(ts))
	for i, line := range LinesUnder(p, ts) {
		switch b := &p.Boxes[i]; {
		case drop != nil && drop[i]:
		case line >= 0:
			words[line] = append(words[line], b)
		default:
			errors += utf8.RuneCountInString(score.Corpus.Apply(b.Text)) + 1
		}
	}
	for i, t := range ts {
		slices.SortStableFunc(words[i], func(a, b *page.Box) int { return cmp.Compare(a.Rect.Min.X, b.Rect.Min.X) })
		texts := make([]string, len(words[i]))
		for k, b := range words[i] {
			texts[k] = b.Text
		}
		e, n := compare(t.Text, strings.Join(texts, " "))
		errors, chars = errors+e, chars+n
	}
	return errors, chars
}

func compare(truth, ocr string) (errors, chars int) {
	truth = score.Corpus.Apply(truth)
	return score.CodePointDistance(truth, score.Corpus.Apply(ocr)), utf8.RuneCountInString(truth)
}

// TextAccuracy is the accuracy of ocr against truth, from 0 to 1. Any run of
// white space counts as one space.
func TextAccuracy(truth, ocr string) float64 {
	return score.Accuracy(compare(oneLine(truth), oneLine(ocr)))
}

func oneLine(s string) string { return strings.Join(strings.Fields(s), " ") }

// PageAccuracy is the accuracy of the whole page against its plain text.
func PageAccuracy(p *page.Page, text string) float64 { return TextAccuracy(text, p.Text()) }

// LineTexts is for each line the text of the transcription that it overlaps
// most, by at least half of their union. It is empty where there is none, and so
// throughout a page without positions.
func LineTexts(p *page.Page, ts []page.Transcription) []string {
	printed := newPrintedLines(ts)
	texts := make([]string, len(p.Lines))
	for i, l := range p.Lines {
		most := 0.5
		for k := range printed.meeting(l.Rect) {
			if o := page.Overlap(l.Rect, ts[k].Rect); o >= most {
				texts[i], most = ts[k].Text, o
			}
		}
	}
	return texts
}

// DeriveLabels labels the boxes of a page that ts transcribes in full. Text lies
// at least half on lines and is at most two lines tall. Noise lies under a tenth
// on lines or is over three lines tall. Other boxes get no label, and nor does
// any where the boxes or the transcriptions have no positions.
func DeriveLabels(p *page.Page, ts []page.Transcription) []page.Label {
	labels := make([]page.Label, len(p.Boxes))
	printed := newPrintedLines(ts)
	if len(printed.order) == 0 {
		return labels
	}
	for i, b := range p.Boxes {
		if b.Rect == (image.Rectangle{}) {
			continue
		}
		line, share := printed.under(b.Rect)
		switch tall := float64(b.Rect.Dy()); {
		case share < 0.1 || tall > 3*printed.height[line]:
			labels[i] = page.Noise
		case share >= 0.5 && tall <= 2*printed.height[line]:
			labels[i] = page.Text
		}
	}
	return labels
}
