package place

import (
	"image"
	"slices"
	"strings"

	"catchword/engine/page"
	"catchword/labels"
)

// Lost returns what a curator entered on another reading of the page, and this one has no place for. It leaves out
// what no longer matters: a correction that the text now agrees with, and a label of noise where nothing is read.
func (t *Text) Lost() (lost labels.Entered) {
	p, e := t.ocr, t.entered
	for i, c := range e.Corrections {
		if t.spans[i] == (labels.Span{}) && !t.agreesWith(c) {
			lost.Corrections = append(lost.Corrections, c)
		}
	}
	if len(e.Labels) > 0 {
		placed := map[int]bool{}
		for _, i := range labels.PlaceLabels(p, e.Labels) {
			placed[i] = true
		}
		for i, l := range e.Labels {
			if !placed[i] && l.Source == page.Curator && (l.Label == page.Text) == (len(boxesIn(p, Scaled(l.Rect, l.Size, p))) == 0) {
				lost.Labels = append(lost.Labels, l)
			}
		}
	}
	for i, truth := range e.Truths {
		if truth.State == labels.Done && !truth.Imported && truth.OCR != "" && !slices.Contains(t.truthOf, i) {
			lost.Truths = append(lost.Truths, truth)
		}
	}
	return lost
}

// agreesWith reports whether the print of a correction now reads as it says, or is in a transcribed line.
func (t *Text) agreesWith(c labels.Correction) bool {
	boxes := boxesIn(t.ocr, Scaled(c.Rect, c.Size, t.ocr))
	var texts []string
	for _, box := range boxes {
		if _, transcribed := t.transcription(t.ocr.Boxes[box].Line); transcribed {
			return true
		}
		w, corrected := t.Correction(box)
		if !corrected {
			w.Text = t.ocr.Boxes[box].Text
		}
		texts = append(texts, w.Text)
	}
	text := " " + Tidy(strings.Join(texts, " ")) + " "
	if c.Text == "" {
		return c.Word == 0 && text == "  "
	}
	return strings.Contains(text, " "+c.Text+" ")
}

// boxesIn returns the boxes that share half of their area with a rectangle, or half of its own.
func boxesIn(p *page.Page, r image.Rectangle) (boxes []int) {
	for i := range p.Boxes {
		b := p.Boxes[i].Rect
		if b.Overlaps(r) && page.Area(b.Intersect(r)) >= SameBox*min(page.Area(b), page.Area(r)) {
			boxes = append(boxes, i)
		}
	}
	return boxes
}
