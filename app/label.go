package app

import (
	"errors"
	"fmt"
	"image"

	"catchword/engine/page"
	"catchword/labels"
)

// sameBox is the overlap from which two rectangles are one box or line.
const sameBox = 0.5

var errNoPositions = errors.New("plain text has no boxes to label")

// Label labels some boxes of a page, or with [page.Unlabelled] removes their
// labels. When it returns without an error the edit is on the disk, and the
// page returned shows it.
func (c *Collection) Label(p *Page, boxes []int, label page.Label) (*Page, error) {
	return c.edit(p, func(p *Page) (labels.Action, error) {
		name := fmt.Sprintf("Label %s as %s", count(len(boxes), "box", "boxes"), label)
		if label == page.Unlabelled {
			name = "Unlabel " + count(len(boxes), "box", "boxes")
		}
		wanted := make(map[int]page.Label, len(boxes))
		for _, box := range boxes {
			wanted[box] = label
		}
		return p.relabel(name, wanted)
	})
}

// Confirm says that the rest of the page is right: each box that the curator
// has not labelled gets the label that p shows for it, in one step.
func (c *Collection) Confirm(shown *Page) (*Page, error) {
	return c.edit(shown, func(p *Page) (labels.Action, error) {
		wanted := map[int]page.Label{}
		for box, v := range p.Verdicts {
			if v.Source != page.Curator {
				wanted[box] = shown.Verdicts[box].Label
			}
		}
		return p.relabel("Confirm page", wanted)
	})
}

// relabel is the action that gives boxes the wanted labels. A label made on
// another reading may hold for several of this one's boxes; where it has to
// go, those that were not asked about keep it as their own.
func (p *Page) relabel(name string, wanted map[int]page.Label) (labels.Action, error) {
	a := labels.Action{Name: name}
	if len(wanted) > 0 && !p.OCR.Placed() {
		return a, errNoPositions
	}
	old := p.entered.Labels
	placed := labels.PlaceLabels(p.OCR, old)
	gone := map[int]bool{}
	for box, label := range wanted {
		if box < 0 || box >= len(placed) {
			return a, fmt.Errorf("page %s has no box %d", p.Name, box)
		}
		if i := placed[box]; i >= 0 && !gone[i] {
			same := page.Overlap(scaled(old[i].Rect, old[i].Size, p.OCR), p.OCR.Boxes[box].Rect) >= sameBox
			if gone[i] = same || label == page.Unlabelled; gone[i] {
				a.DeleteLabels = append(a.DeleteLabels, old[i])
			}
		}
		if label != page.Unlabelled {
			a.PutLabels = append(a.PutLabels, p.leaf.label(box, label, page.Curator))
		}
	}
	asked := map[image.Rectangle]bool{} // twin boxes share one label
	for box := range wanted {
		asked[p.OCR.Boxes[box].Rect] = true
	}
	for box, i := range placed {
		if gone[i] && !asked[p.OCR.Boxes[box].Rect] {
			a.PutLabels = append(a.PutLabels, p.leaf.label(box, old[i].Label, old[i].Source))
		}
	}
	return a, nil
}

func (l *leaf) label(box int, label page.Label, source page.Source) labels.Label {
	b := &l.Page.Boxes[box]
	return labels.Label{Page: l.Name, Rect: b.Rect, Size: sizeOf(l.Page), OCR: b.Text, Label: label, Source: source}
}

// edit stores the action that plan makes of the page as it now stands.
func (c *Collection) edit(p *Page, plan func(*Page) (labels.Action, error)) (*Page, error) {
	c.editing.Lock()
	defer c.editing.Unlock()
	p = c.current(p)
	a, err := plan(p)
	if err != nil {
		return nil, err
	}
	a.Page = p.Name
	if err := c.do(a); err != nil {
		return nil, err
	}
	return c.current(p), nil
}

func (c *Collection) do(a labels.Action) error {
	if err := c.writable(); err != nil {
		return err
	}
	defer c.version.Add(1)
	return c.store.Do(a)
}

// Undo reverses the last edit or import, also one from before a restart.
func (c *Collection) Undo() (Change, error) { return c.travel((*labels.Store).Undo) }

// Redo repeats what was last undone.
func (c *Collection) Redo() (Change, error) { return c.travel((*labels.Store).Redo) }

// History names what Undo and Redo would do, or is "" where there is nothing.
func (c *Collection) History() (undo, redo string) {
	if c.store == nil {
		return "", ""
	}
	return c.store.History()
}

func (c *Collection) travel(step func(*labels.Store) (Change, error)) (Change, error) {
	if err := c.writable(); err != nil {
		return Change{}, err
	}
	c.editing.Lock()
	defer c.editing.Unlock()
	change, err := step(c.store)
	if err != nil {
		return change, err
	}
	c.version.Add(1)
	if p, ok := c.recent.pages.Get(change.Page); ok && len(change.Pages) == 1 {
		c.current(p)
	} else {
		c.catalogue.again()
	}
	return change, nil
}

func sizeOf(p *page.Page) image.Point { return image.Pt(p.Width, p.Height) }

// scaled moves a rectangle from a page of some size onto p.
func scaled(r image.Rectangle, size image.Point, p *page.Page) image.Rectangle {
	return labels.Truth{Rect: r, Size: size}.On(p).Rect
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
