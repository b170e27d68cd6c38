package importer

import (
	"context"
	"fmt"
	"image"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/place"
	"catchword/app/internal/storage"
	"catchword/engine/files"
	"catchword/engine/page"
	"catchword/labels"
)

// An incomingLabel is a label to import, and where it was read.
type incomingLabel struct {
	labels.Label
	where     string
	predicted bool // the row still has the label that the model gave it
}

// Labels imports a CSV file with the columns page, x0, y0, x1, y1 and
// label, or the labels of another store. A malformed file imports nothing.
func (m *Importer) Labels(ctx context.Context, path string, progress job.Progress) (Import, error) {
	if storage.IsStore(path) {
		return m.fromStore(ctx, path, false, labels.LabelKind)
	}
	pl := &plan{action: labels.Action{Name: "Import " + filepath.Base(path)}}
	var incoming job.ByPage[incomingLabel]
	err := m.readRows(ctx, path, "label", &pl.Empty, func(where, name string, r image.Rectangle, row files.Row) error {
		label, err := parseLabel(row.Get("label"))
		l := labels.Label{Page: name, Rect: r, OCR: row.Get(readColumn), Label: label, Source: page.Curator}
		if strings.EqualFold(row.Get("source"), page.Derived.String()) {
			l.Source = page.Derived
		}
		incoming.Add(name, incomingLabel{l, where, isPrediction(row, label)})
		return err
	})
	if err != nil {
		return Import{}, err
	}
	return m.importPages(ctx, pl, incoming.Names, progress, func(name string, l *input.ParsedPage, e labels.Entered) {
		pl.addLabels(l, e.Labels, incoming.Of[name])
	})
}

func isPrediction(row files.Row, label page.Label) bool {
	pText, err := strconv.ParseFloat(strings.Replace(row.Get("p_text"), ",", ".", 1), 64)
	return err == nil && strings.EqualFold(row.Get("source"), page.Model.String()) && (pText >= 0.5) == (label == page.Text)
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
func (pl *plan) addLabels(l *input.ParsedPage, old []labels.Label, incoming []incomingLabel) {
	rows := len(incoming)
	incoming = withoutKnownLabels(l, old, incoming)
	pl.Labels += rows - len(incoming)
	if l == nil {
		for _, in := range incoming {
			pl.unplaced("%s: there is no page %s", in.where, in.Page)
			pl.action.PutLabels = append(pl.action.PutLabels, in.Label)
		}
		pl.Labels += len(incoming)
		return
	}
	boxOf := boxesOf(l.Page, incoming)
	standing := labels.PlaceLabels(l.Page, old)
	latest := map[int]labels.Label{} // by box
	for i, in := range incoming {
		if in.Size == (image.Point{}) {
			in.Size = place.Size(l.Page)
		}
		box := boxOf[i]
		// A prediction that was let stand holds for the very box that it was made for, and never against a curator.
		if in.predicted && (box < 0 || l.Page.Boxes[box].Rect != in.Rect || standing[box] >= 0 && old[standing[box]].Source == page.Curator) {
			pl.Unchanged++
			continue
		}
		if box < 0 {
			pl.unplaced("%s: page %s has no box at %s", in.where, in.Page, describe(in.Rect))
		} else {
			// A row that was exported as derived, and then changed, is the curator's.
			if was := standing[box]; was >= 0 && old[was].Source == page.Derived && old[was].Label != in.Label.Label {
				in.Source = page.Curator
			}
			// Stored on the box itself, so that of two rows for it the later wins.
			if page.Overlap(place.Scaled(in.Rect, in.Size, l.Page), l.Page.Boxes[box].Rect) >= place.SameBox {
				in.Label = place.Label(l, box, in.Label.Label, in.Source)
			}
			latest[box] = in.Label
		}
		pl.action.PutLabels = append(pl.action.PutLabels, in.Label)
		pl.Labels++
	}
	for box, i := range standing {
		now, ok := latest[box]
		if !ok || i < 0 || now.Source == page.Derived && old[i].Source == page.Curator {
			continue
		}
		if old[i].Label != now.Label && old[i].Source == page.Curator {
			b := &l.Page.Boxes[box]
			pl.disagreement("page %s, the box %q: was %s, now %s", l.Name, b.Text, old[i].Label, now.Label)
		}
		if page.Overlap(place.Scaled(old[i].Rect, old[i].Size, l.Page), place.Scaled(now.Rect, now.Size, l.Page)) >= place.SameBox {
			pl.action.DeleteLabels = append(pl.action.DeleteLabels, old[i])
		}
	}
}

// withoutKnownLabels leaves out the rows that only repeat a stored label, as those of the store's own export do.
func withoutKnownLabels(l *input.ParsedPage, stored []labels.Label, incoming []incomingLabel) []incomingLabel {
	known := map[image.Rectangle]labels.Label{}
	for _, old := range stored {
		if l != nil {
			old.Rect = place.Scaled(old.Rect, old.Size, l.Page)
		}
		known[old.Rect] = old
	}
	return slices.DeleteFunc(incoming, func(in incomingLabel) bool {
		old, ok := known[in.Rect]
		same := ok && old.Label == in.Label.Label && old.Source == in.Source
		if !same {
			delete(known, in.Rect)
		}
		return same
	})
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
		boxOf[i], ok = exact[place.Scaled(in.Rect, in.Size, p)]
		if !ok || !p.Placed() {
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
