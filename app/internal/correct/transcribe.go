package correct

import (
	"errors"
	"fmt"
	"image"
	"slices"

	"catchword/app/internal/assess"
	"catchword/app/internal/place"
	"catchword/engine/page"
	"catchword/labels"
)

// A Line names a printed line on a page.
type Line struct {
	Index int             // among the OCR's lines, or -1 for print that the OCR missed
	Box   image.Rectangle // the curator's own box; empty if the OCR line's will do
	// Earlier are boxes that a drawn line had before, the latest last.
	Earlier []image.Rectangle
}

// Stored returns the index of the line's record in p.Truths, or -1.
func (l Line) Stored(p *assess.Page) int {
	if l.Index >= 0 {
		return assess.ResultOf(p).TruthOf[l.Index]
	}
	for _, box := range slices.Backward(l.Earlier) {
		if i := slices.IndexFunc(p.Truths, func(t labels.Truth) bool { return t.Rect == box }); i >= 0 {
			return i
		}
	}
	return place.TruthAt(p.OCR, p.Truths, l.Box)
}

// Settle stores what became of a line: its text if it is [labels.Done], or that it
// was skipped or is unusable. Skipping a transcribed line changes nothing.
func (e *Editor) Settle(p *assess.Result, line Line, state labels.State, text string) (*assess.Result, error) {
	line.Box, text = line.Box.Canon(), place.Tidy(text)
	name := "Transcribe line"
	switch {
	case state == labels.Skipped:
		name, text = "Skip line", ""
	case state != labels.Done:
		name, text, state = "Mark line as unusable", "", labels.Unusable
	case text == "":
		return nil, errors.New("the transcription is empty; skip the line, or mark it as unusable")
	}
	return e.edit(p, func(s sight) (labels.Action, error) {
		a := labels.Action{Name: name}
		p, line := s.line(line)
		if line.Index >= len(p.OCR.Lines) || line.Index < 0 && line.Box.Empty() {
			return a, fmt.Errorf("page %s has no line %d", p.Name, line.Index)
		}
		earlier := line.Stored(p.Page)
		if earlier < 0 && line.Index < 0 {
			earlier = redrawn(p.Truths, line.Box, text)
		}
		if earlier >= 0 {
			if state == labels.Skipped && p.Truths[earlier].State == labels.Done {
				return a, nil
			}
			a.DeleteTruths = []labels.Truth{p.Entered.Truths[earlier]}
		}
		t := record(p, line, earlier)
		t.Text, t.State = text, state
		a.PutTruths = []labels.Truth{t}
		return a, nil
	})
}

// redrawn finds the transcription that a drawn box only resizes, or returns -1.
// It has the same text, and the two share at least half of the smaller box.
func redrawn(truths []labels.Truth, box image.Rectangle, text string) int {
	return slices.IndexFunc(truths, func(t labels.Truth) bool {
		shared := page.Area(t.Rect.Intersect(box))
		return t.Text == text && shared > 0 && 2*shared >= min(page.Area(t.Rect), page.Area(box))
	})
}

// Shape returns where a line stands on a page and how it runs, as Settle would store it.
func (l Line) Shape(p *assess.Result) page.Transcription {
	return record(p, l, l.Stored(p.Page)).On(p.OCR)
}

// record is the line's record without its text. It keeps the shape and the place
// in the reading order of an earlier one, which is an index in p.Truths or -1.
func record(p *assess.Result, line Line, earlier int) labels.Truth {
	t := labels.Truth{Page: p.Name, Size: place.Size(p.OCR)}
	if line.Index >= 0 {
		t = place.Truth(p.Parsed, line.Index)
	}
	if earlier >= 0 {
		old := p.Truths[earlier]
		t.Order, t.Region = old.Order, old.Region
		if line.Index < 0 {
			t.OCR, t.Over = old.OCR, old.Over
		}
		if !old.Rect.Empty() && (line.Index < 0 || !t.Rect.Empty()) {
			t = place.WithShape(place.Moved(t, old.Rect), old.On(p.OCR))
		}
	}
	if line.Index < 0 {
		return place.Oriented(place.Resized(t, line.Box), p.OCR)
	}
	return place.Oriented(place.Moved(t, line.Box), p.OCR)
}
