package assess

import (
	"image"
	"slices"
	"sync"

	"catchword/app/internal/place"
	"catchword/engine/format"
	"catchword/engine/page"
)

// Now is a page as it now stands: without its noise, with corrections and transcriptions in place
// of the OCR's text, and with transcribed lines where they are read. The text pane, search and the
// exports all take the text from it, so that what a curator sees is what is written. It never changes.
type Now struct {
	// Edit turns the OCR, or the file that it came from, into this page.
	Edit format.Edit
	// Removed counts the boxes that are dropped as noise.
	Removed int
	// Page returns the page on its own.
	Page func() *page.Page
	// Lines are in reading order. They include those of the OCR of which nothing is left.
	Lines []TextLine

	text     *place.Text
	verdicts []page.Verdict
	covered  []bool // by box: a transcription has taken its place
}

// A TextLine is a line of the OCR, or print that the OCR missed.
type TextLine struct {
	Line int // in the OCR, or -1
	Rect image.Rectangle
	Text string // of missed print, once it is transcribed
}

func newNow(p *Result) *Now {
	c := clean(p)
	n := &Now{Edit: c.edit, Removed: c.removed, text: p.Text, verdicts: p.Verdicts, covered: c.covered}
	n.Page = sync.OnceValue(func() *page.Page { return n.Edit.Apply(p.OCR) })
	for _, i := range n.Edit.Order(p.OCR) {
		added := i - len(p.OCR.Lines)
		switch {
		case added < 0 && !slices.Contains(c.addedFrom, i):
			n.Lines = append(n.Lines, TextLine{Line: i, Rect: p.OCR.Lines[i].Rect})
		case added < 0: // it has moved
		case c.addedFrom[added] >= 0:
			n.Lines = append(n.Lines, TextLine{Line: c.addedFrom[added], Rect: p.OCR.Lines[c.addedFrom[added]].Rect})
		default:
			n.Lines = append(n.Lines, TextLine{Line: -1, Rect: n.Edit.Add[added].Rect, Text: n.Edit.Add[added].Text})
		}
	}
	return n
}

// Words returns the words of a line of the OCR, which cover all of its boxes.
func (n *Now) Words(line int) []place.Word {
	words := n.text.Line(line, n.verdicts)
	for i, w := range words {
		if w.State != place.Transcribed && w.State != place.Deleted && slices.Contains(n.covered[w.First:w.End], true) {
			words[i].State = place.Noise
		}
	}
	return words
}
