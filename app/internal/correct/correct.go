package correct

import (
	"context"
	"fmt"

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
	return e.edit(p, func(p *assess.Result) (labels.Action, error) {
		var a labels.Action
		if err := p.Text.Plan(&a, []place.Change{c}); err != nil {
			return a, err
		}
		a.Name = correctionName(p.Text.Read(c.Span).Read, c)
		// The curator's own label of noise would hide what they have just typed.
		for box := c.First; box < c.End && c.Text != ""; box++ {
			if v := p.Verdicts[box]; v.Label == page.Noise && v.Source == page.Curator {
				a.PutLabels = append(a.PutLabels, place.Label(p.Parsed, box, page.Text, page.Curator))
			}
		}
		return a, nil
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
				if at.Box >= 0 && at.Box < len(p.OCR.Boxes) && p.OCR.Boxes[at.Box].Text == at.Text && !p.Text.Settled(at.Box) {
					changes = append(changes, place.Change{Span: labels.Span{First: at.Box, End: at.Box + 1}, Text: at.Suggestion})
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
