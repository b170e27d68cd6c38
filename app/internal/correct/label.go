package correct

import (
	"errors"
	"fmt"
	"image"
	"maps"

	"catchword/app/internal/assess"
	"catchword/app/internal/job"
	"catchword/app/internal/place"
	"catchword/engine/page"
	"catchword/labels"
)

var errNoPositions = errors.New("plain text has no boxes to label")

// Label labels some boxes of a page, or with [page.Unlabelled] removes their
// labels. When it returns without an error the edit is on the disk, and the
// page returned shows it.
func (e *Editor) Label(p *assess.Result, boxes []int, label page.Label) (*assess.Result, error) {
	return e.edit(p, func(s sight) (labels.Action, error) {
		name := fmt.Sprintf("Label %s as %s", job.Count(len(boxes), "box", "boxes"), label)
		if label == page.Unlabelled {
			name = "Unlabel " + job.Count(len(boxes), "box", "boxes")
		}
		wanted := make(map[int]page.Label, len(boxes))
		for _, box := range boxes {
			wanted[box] = label
		}
		now, left := s.boxes(wanted)
		a, err := relabel(s.now, name, now)
		if err != nil || len(left) == 0 {
			return a, err
		}
		rest, err := relabel(s.seen, name, left)
		a.DeleteLabels, a.PutLabels = append(a.DeleteLabels, rest.DeleteLabels...), append(a.PutLabels, rest.PutLabels...)
		return a, err
	})
}

// Confirm says that the rest of the page is right: each box that the curator
// has not labelled gets the label that p shows for it, in one step.
func (e *Editor) Confirm(shown *assess.Result) (*assess.Result, error) {
	return e.edit(shown, func(s sight) (labels.Action, error) {
		wanted := map[int]page.Label{}
		for box, v := range shown.Verdicts {
			wanted[box] = v.Label
		}
		wanted, _ = s.boxes(wanted)
		maps.DeleteFunc(wanted, func(box int, _ page.Label) bool { return s.now.Verdicts[box].Source == page.Curator })
		return relabel(s.now, "Confirm page", wanted)
	})
}

// relabel is the action that gives boxes the wanted labels. A label made on
// another reading may hold for several of this one's boxes; where it has to
// go, those that were not asked about keep it as their own.
func relabel(p *assess.Result, name string, wanted map[int]page.Label) (labels.Action, error) {
	a := labels.Action{Name: name}
	if len(wanted) > 0 && !p.OCR.Placed() {
		return a, errNoPositions
	}
	old := p.Entered.Labels
	placed := labels.PlaceLabels(p.OCR, old)
	gone := map[int]bool{}
	for box, label := range wanted {
		if box < 0 || box >= len(placed) {
			return a, fmt.Errorf("page %s has no box %d", p.Name, box)
		}
		if i := placed[box]; i >= 0 && !gone[i] {
			same := page.Overlap(place.Scaled(old[i].Rect, old[i].Size, p.OCR), p.OCR.Boxes[box].Rect) >= place.SameBox
			gone[i] = same || label == page.Unlabelled
			if gone[i] {
				a.DeleteLabels = append(a.DeleteLabels, old[i])
			}
		}
		if label != page.Unlabelled {
			a.PutLabels = append(a.PutLabels, place.Label(p.Parsed, box, label, page.Curator))
		}
	}
	asked := map[image.Rectangle]bool{} // twin boxes share one label
	for box := range wanted {
		asked[p.OCR.Boxes[box].Rect] = true
	}
	for box, i := range placed {
		if gone[i] && !asked[p.OCR.Boxes[box].Rect] {
			a.PutLabels = append(a.PutLabels, place.Label(p.Parsed, box, old[i].Label, old[i].Source))
		}
	}
	return a, nil
}
