package correct

import (
	"context"
	"fmt"
	"slices"

	"catchword/app/internal/assess"
	"catchword/app/internal/job"
	"catchword/app/internal/place"
	"catchword/engine/page"
	"catchword/engine/proofread"
	"catchword/labels"
)

// Correct gives some neighbouring boxes one text. See [place.Text.Plan].
func (e *Editor) Correct(p *assess.Result, c place.Change) (*assess.Result, error) {
	c.Text = place.Tidy(c.Text)
	return e.edit(p, func(s sight) (labels.Action, error) {
		var a labels.Action
		p, c.Span = s.word(c.Span)
		if err := p.Text.Plan(&a, []place.Change{c}); err != nil {
			return a, err
		}
		a.Name = correctionName(p.Text.Read(c.Span).Read, c)
		// The curator's own label of noise would hide what they have just typed.
		wanted := map[int]page.Label{}
		for box := c.First; box < c.End && c.Text != ""; box++ {
			if v := p.Verdicts[box]; v.Label == page.Noise && v.Source == page.Curator {
				wanted[box] = page.Text
			}
		}
		unhidden, err := relabel(p, "", wanted)
		a.DeleteLabels, a.PutLabels = unhidden.DeleteLabels, unhidden.PutLabels
		return a, err
	})
}

func correctionName(read string, c place.Change) string {
	switch c.Text {
	case "":
		return "Delete word"
	case read:
		return "Confirm word"
	default:
		return "Correct word"
	}
}

// Accept gives each place its suggestion, as one action, and returns how many it changed.
// It leaves alone a place that the curator has settled meanwhile, or that no longer reads as it did.
func (e *Editor) Accept(ctx context.Context, places []proofread.Place) (accepted int, err error) {
	var byPage job.ByPage[proofread.Place]
	for _, at := range places {
		byPage.Add(at.Page, at)
	}
	err = e.EditMany(func() (labels.Action, error) {
		var a labels.Action
		for p := range e.Recent.Named(ctx, byPage.Names) {
			var changes []place.Change
			for _, at := range byPage.Of[p.Name] {
				if box := boxOf(p, at); box >= 0 && !p.Text.Settled(box) {
					changes = append(changes, place.Change{Span: labels.Span{First: box, End: box + 1}, Text: at.Suggestion})
				}
			}
			if err := p.Text.Plan(&a, changes); err != nil {
				return a, err
			}
			accepted += len(changes)
		}
		a.Name = fmt.Sprintf("Correct %s", job.Count(accepted, "word", "words"))
		if len(byPage.Names) == 1 {
			a.Page = byPage.Names[0]
		}
		return a, ctx.Err()
	})
	if err != nil {
		return 0, err
	}
	return accepted, nil
}

// boxOf returns the box that has a place's print and still reads as it did, or -1.
func boxOf(p *assess.Result, at proofread.Place) int {
	holds := func(b page.Box) bool {
		return b.Text == at.Text && (at.Rect.Empty() || page.Overlap(b.Rect, at.Rect) >= place.SameBox)
	}
	if at.Box >= 0 && at.Box < len(p.OCR.Boxes) && holds(p.OCR.Boxes[at.Box]) {
		return at.Box
	}
	if at.Rect.Empty() {
		return -1
	}
	return slices.IndexFunc(p.OCR.Boxes, holds)
}
