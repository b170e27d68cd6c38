package edit

import (
	"errors"
	"fmt"
	"image"
	"slices"

	"catchword/app/internal/place"
	"catchword/app/internal/predict"
	"catchword/engine/page"
	"catchword/labels"
)

// Transcribe stores the true text of a line. rect is the line's box if the
// curator adjusted it, else empty. For print that the OCR missed, line is -1
// and rect is the box that they drew.
func (e *Editor) Transcribe(p *predict.Result, line int, rect image.Rectangle, text string) (*predict.Result, error) {
	if text = place.Tidy(text); text == "" {
		return nil, errors.New("the transcription is empty; skip the line, or mark it as unusable")
	}
	return e.settle(p, "Transcribe line", line, rect, text, labels.Done)
}

// SetAside takes a line out of the queue: a [Skipped] one until the others are
// done, an [Unusable] one for good. Skipping a transcribed line changes nothing.
func (e *Editor) SetAside(p *predict.Result, line int, rect image.Rectangle, state labels.State) (*predict.Result, error) {
	if state == labels.Skipped {
		return e.settle(p, "Skip line", line, rect, "", labels.Skipped)
	}
	return e.settle(p, "Mark line as unusable", line, rect, "", labels.Unusable)
}

func (e *Editor) settle(p *predict.Result, name string, line int, rect image.Rectangle, text string, state labels.State) (*predict.Result, error) {
	return e.edit(p, func(p *predict.Result) (labels.Action, error) {
		a := labels.Action{Name: name}
		rect = rect.Canon()
		if line >= len(p.OCR.Lines) || line < 0 && rect.Empty() {
			return a, fmt.Errorf("page %s has no line %d", p.Name, line)
		}
		t := labels.Truth{Page: p.Name, Rect: rect, Size: place.Size(p.OCR)}
		earlier := slices.IndexFunc(p.Truths, func(old labels.Truth) bool { return page.Overlap(old.Rect, rect) >= place.SameBox })
		if line >= 0 {
			t, earlier = place.Truth(p.Parsed, line), p.TruthOf[line]
			if earlier >= 0 {
				t = place.Moved(t, p.Truths[earlier].Rect, p.Truths[earlier].Outline)
			}
			t = place.Moved(t, rect, nil)
		}
		if earlier >= 0 {
			if state == labels.Skipped && p.Truths[earlier].State == labels.Done {
				return a, nil
			}
			a.DeleteTruths = []labels.Truth{p.Entered.Truths[earlier]}
		}
		t.Text, t.State = text, state
		a.PutTruths = []labels.Truth{t}
		return a, nil
	})
}
