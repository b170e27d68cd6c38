package place

import (
	"image"
	"strings"

	"catchword/engine/page"
	"catchword/engine/score"
	"catchword/labels"
)

// A State says where a word's text comes from.
type State uint8

// The states.
const (
	AsRead      State = iota // the OCR's
	Noise                    // the OCR's, and cleaning drops it
	Confirmed                // the curator says that the OCR has it right
	Corrected                // the curator's
	Deleted                  // the curator says that nothing is printed there
	Transcribed              // part of a transcribed line
)

// A Word is one box, or the neighbours that a correction joins, with its present text.
type Word struct {
	labels.Span
	Line  int
	Rect  image.Rectangle
	Read  string // the OCR's text
	Text  string // several words where one was split, and none where it was deleted
	State State
}

// A Text is a page's OCR with what was entered about its words. It never changes.
type Text struct {
	name    string
	ocr     *page.Page
	entered labels.Entered
	truthOf []int         // by line
	spans   []labels.Span // by correction
	of      map[int]int   // by box, the index of its correction
}

// NewText places what was entered on a page. truthOf is from [labels.PlaceTruths].
func NewText(name string, p *page.Page, entered labels.Entered, truthOf []int) *Text {
	t := &Text{name: name, ocr: p, entered: entered, truthOf: truthOf, spans: labels.PlaceCorrections(p, entered.Corrections)}
	if len(t.spans) > 0 {
		t.of = map[int]int{}
	}
	for i, s := range t.spans {
		for box := s.First; box < s.End; box++ {
			t.of[box] = i
		}
	}
	return t
}

// Correction returns the corrected, confirmed or deleted word that a box is part of, whether or not its line is transcribed.
func (t *Text) Correction(box int) (Word, bool) {
	i, ok := t.of[box]
	if !ok {
		return Word{}, false
	}
	w := t.Read(t.spans[i])
	w.Text, w.State = t.entered.Corrections[i].Text, Corrected
	switch w.Text {
	case "":
		w.State = Deleted
	case w.Read:
		w.State = Confirmed
	}
	return w, true
}

// Corrections returns the words that have a correction, from the top of the page.
func (t *Text) Corrections() []Word {
	var all []Word
	for _, s := range t.spans {
		if s.First < s.End {
			w, _ := t.Correction(s.First)
			all = append(all, w)
		}
	}
	return all
}

// Read returns some boxes of one line as one word, as the OCR has them.
func (t *Text) Read(s labels.Span) Word {
	first := &t.ocr.Boxes[s.First]
	w := Word{Span: s, Line: first.Line, Rect: first.Rect, Read: first.Text}
	for _, b := range t.ocr.Boxes[s.First+1 : s.End] {
		w.Rect, w.Read = w.Rect.Union(b.Rect), w.Read+" "+b.Text
	}
	w.Text = w.Read
	return w
}

// transcription returns a line's finished transcription.
func (t *Text) transcription(line int) (labels.Truth, bool) {
	if i := t.truthOf[line]; i >= 0 && t.entered.Truths[i].State == labels.Done {
		return t.entered.Truths[i], true
	}
	return labels.Truth{}, false
}

// Settled reports whether the curator has said what a box reads.
func (t *Text) Settled(box int) bool {
	_, corrected := t.of[box]
	_, transcribed := t.transcription(t.ocr.Boxes[box].Line)
	return corrected || transcribed
}

// Line returns a line's words, which cover all of its boxes. A transcription outranks
// corrections, and these outrank every verdict of noise but a curator's. verdicts may be nil.
func (t *Text) Line(line int, verdicts []page.Verdict) []Word {
	if truth, ok := t.transcription(line); ok {
		return t.transcribedWords(line, truth.Text)
	}
	l := &t.ocr.Lines[line]
	all := make([]Word, 0, l.End-l.First)
	for box := l.First; box < l.End; box = all[len(all)-1].End {
		w, corrected := t.Correction(box)
		if !corrected {
			w = t.Read(labels.Span{First: box, End: box + 1})
		}
		noise := verdicts != nil && verdicts[box].Label == page.Noise
		if noise && w.State != Deleted && (!corrected || verdicts[box].Source == page.Curator) {
			w.State = Noise
		}
		all = append(all, w)
	}
	return all
}

// Join returns the texts of some words, with spaces between them.
func Join(all []Word) string {
	var texts []string
	for _, w := range all {
		if w.Text != "" {
			texts = append(texts, w.Text)
		}
	}
	return strings.Join(texts, " ")
}

// Mended counts the wrong characters that a word's correction puts right, as accuracy counts them.
func Mended(w Word) int {
	n := score.Distance(score.Corpus.Apply(w.Read), score.Corpus.Apply(w.Text))
	if w.State == Deleted {
		n++ // the space beside it
	}
	return n
}
