package app

import (
	"context"
	"fmt"
	"image"
	"io"
	"path/filepath"
	"strings"

	"catchword/app/rows"
	"catchword/engine/files"
	"catchword/engine/page"
	"catchword/labels"
)

// An incomingLabel is a label to import, and where it was read.
type incomingLabel struct {
	labels.Label
	where string
}

// ImportLabels imports a CSV file with the columns page, x0, y0, x1, y1 and
// label, or the labels of another store. A malformed file imports nothing.
func (c *Collection) ImportLabels(ctx context.Context, path string, progress Progress) (Import, error) {
	var incoming byPages[incomingLabel]
	var err error
	if isStore(path) {
		err = c.readStore(ctx, path, func(name string, e labels.Entered) {
			for _, l := range e.Labels {
				l.Page = name
				incoming.add(name, incomingLabel{l, path})
			}
		})
	} else {
		err = c.readRows(ctx, path, "label", func(where, name string, r image.Rectangle, value string) error {
			label, err := parseLabel(value)
			incoming.add(name, incomingLabel{labels.Label{Page: name, Rect: r, Label: label, Source: page.Curator}, where})
			return err
		})
	}
	if err != nil {
		return Import{}, err
	}
	im := &importer{action: labels.Action{Name: "Import " + filepath.Base(path)}}
	return c.importPages(ctx, im, incoming.names, progress, func(name string, l *leaf, e labels.Entered) {
		im.addLabels(l, e.Labels, incoming.of[name])
	})
}

func parseLabel(value string) (page.Label, error) {
	for _, label := range []page.Label{page.Text, page.Noise} {
		if strings.EqualFold(strings.TrimSpace(value), label.String()) {
			return label, nil
		}
	}
	return page.Unlabelled, fmt.Errorf("the label is %q, but must be text or noise", value)
}

// addLabels adds one page's labels. l is nil if there is no such page.
func (im *importer) addLabels(l *leaf, old []labels.Label, incoming []incomingLabel) {
	if l == nil {
		for _, in := range incoming {
			im.unplaced("%s: there is no page %s", in.where, in.Page)
			im.action.PutLabels = append(im.action.PutLabels, in.Label)
		}
		im.Labels += len(incoming)
		return
	}
	boxOf := boxesOf(l.Page, incoming)
	standing := labels.PlaceLabels(l.Page, old)
	latest := map[int]labels.Label{} // by box
	for i, in := range incoming {
		if in.Size == (image.Point{}) {
			in.Size = sizeOf(l.Page)
		}
		box := boxOf[i]
		if box < 0 {
			im.unplaced("%s: page %s has no box at %s", in.where, in.Page, describe(in.Rect))
		} else {
			// Stored on the box itself, so that of two rows for it the later wins.
			if page.Overlap(scaled(in.Rect, in.Size, l.Page), l.Page.Boxes[box].Rect) >= sameBox {
				in.Label = l.label(box, in.Label.Label, in.Source)
			}
			latest[box] = in.Label
		}
		im.action.PutLabels = append(im.action.PutLabels, in.Label)
		im.Labels++
	}
	for box, i := range standing {
		now, ok := latest[box]
		if !ok || i < 0 || now.Source == page.Derived && old[i].Source == page.Curator {
			continue
		}
		if old[i].Label != now.Label && old[i].Source == page.Curator {
			b := &l.Page.Boxes[box]
			im.disagreement("page %s, box %s %q: was %s, now %s", l.Name, describe(b.Rect), b.Text, old[i].Label, now.Label)
		}
		if page.Overlap(scaled(old[i].Rect, old[i].Size, l.Page), scaled(now.Rect, now.Size, l.Page)) >= sameBox {
			im.action.DeleteLabels = append(im.action.DeleteLabels, old[i])
		}
	}
}

// boxesOf finds a box for each label, or -1. Several may find the same box.
func boxesOf(p *page.Page, incoming []incomingLabel) []int {
	exact := make(map[image.Rectangle]int, len(p.Boxes))
	for box := range p.Boxes {
		exact[p.Boxes[box].Rect] = box
	}
	boxOf := make([]int, len(incoming))
	var waiting []int
	for i, in := range incoming {
		var ok bool
		if boxOf[i], ok = exact[scaled(in.Rect, in.Size, p)]; !ok || !p.Placed() {
			boxOf[i], waiting = -1, append(waiting, i)
		}
	}
	// Placing gives each box to one label, so repeat it for those that lost.
	for len(waiting) > 0 {
		ls := make([]labels.Label, len(waiting))
		for k, i := range waiting {
			ls[k] = incoming[i].Label
		}
		for box, k := range labels.PlaceLabels(p, ls) {
			if k >= 0 {
				boxOf[waiting[k]] = box
			}
		}
		var left []int
		for _, i := range waiting {
			if boxOf[i] < 0 {
				left = append(left, i)
			}
		}
		if len(left) == len(waiting) {
			break
		}
		waiting = left
	}
	return boxOf
}

// WriteLabels writes every label with the columns that ImportLabels reads.
func (c *Collection) WriteLabels(out io.Writer, format rows.Format) error {
	w := rows.NewWriter(out, format, []string{"page", "x0", "y0", "x1", "y1", "label"})
	err := c.eachEntered(func(name string, e labels.Entered) (err error) {
		for _, l := range e.Labels {
			err = w.Write(name, l.Rect.Min.X, l.Rect.Min.Y, l.Rect.Max.X, l.Rect.Max.Y, l.Label.String())
		}
		return err
	})
	if err != nil {
		return err
	}
	return w.Flush()
}

// ExportLabels writes every label to a CSV file.
func (c *Collection) ExportLabels(path string) error {
	if err := c.CheckOutput(path); err != nil {
		return err
	}
	return files.WriteAtomic(path, func(w io.Writer) error { return c.WriteLabels(w, rows.CSV) })
}
