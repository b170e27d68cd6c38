package importer

import (
	"context"
	"image"
	"path/filepath"
	"slices"

	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/place"
	"catchword/app/internal/storage"
	"catchword/engine/files"
	"catchword/labels"
)

// An incomingCorrection is a correction to import, and where it was read.
type incomingCorrection struct {
	labels.Correction
	where string
	// mayBeUnedited is set for a row of assess or suggest that does not say what the OCR read, as earlier releases wrote them.
	mayBeUnedited bool
}

// Corrections imports a CSV file with the columns page, x0, y0, x1, y1 and
// text, or the corrections of another store. A malformed file imports nothing.
func (m *Importer) Corrections(ctx context.Context, path string, progress job.Progress) (Import, error) {
	if storage.IsStore(path) {
		return m.fromStore(ctx, path, false, labels.CorrectionKind)
	}
	pl := &plan{action: labels.Action{Name: "Import " + filepath.Base(path)}}
	var incoming job.ByPage[incomingCorrection]
	err := m.readRows(ctx, path, "text", &pl.Empty, func(where, name string, r image.Rectangle, row files.Row) error {
		c := labels.Correction{Page: name, Rect: r, OCR: place.Tidy(row.Get(readColumn)), Text: place.Tidy(row.Get("text"))}
		if c.Text == c.OCR {
			pl.Unchanged++
			return nil
		}
		if c.Text == place.DeletedText {
			c.Text = ""
		}
		incoming.Add(name, incomingCorrection{c, where, row.Has("p_wrong") && !row.Has(readColumn)})
		return nil
	})
	if err != nil {
		return Import{}, err
	}
	return m.importPages(ctx, pl, incoming.Names, progress, func(name string, l *input.ParsedPage, e labels.Entered) {
		rows := incoming.Of[name]
		if l != nil {
			rows = m.withoutUnedited(pl, l, rows)
		}
		pl.addCorrections(l, e, rows)
	})
}

// withoutUnedited passes over the rows that may be unedited, and that some run of the page reads just so.
func (m *Importer) withoutUnedited(pl *plan, l *input.ParsedPage, rows []incomingCorrection) []incomingCorrection {
	if !slices.ContainsFunc(rows, func(in incomingCorrection) bool { return in.mayBeUnedited }) {
		return rows
	}
	type word struct {
		rect image.Rectangle
		text string
	}
	read := map[word]bool{}
	readings := []input.ParsedPage{*l}
	for _, run := range m.Readings.Runs(*l) {
		other, _ := m.Readings.In(*l, run)
		readings = append(readings, other)
	}
	for _, p := range readings {
		for _, b := range p.Page.Boxes {
			read[word{b.Rect, place.Tidy(b.Text)}] = true
		}
	}
	before := len(rows)
	rows = slices.DeleteFunc(rows, func(in incomingCorrection) bool { return in.mayBeUnedited && read[word{in.Rect, in.Text}] })
	pl.Unchanged += before - len(rows)
	return rows
}

// addCorrections adds one page's corrections. l is nil if there is no such page.
func (pl *plan) addCorrections(l *input.ParsedPage, e labels.Entered, incoming []incomingCorrection) {
	pl.Corrections += len(incoming)
	incoming = withoutKnown(l, e.Corrections, incoming)
	if l == nil {
		for _, in := range incoming {
			pl.unplaced("%s: there is no page %s", in.where, in.Page)
			pl.action.PutCorrections = append(pl.action.PutCorrections, in.Correction)
		}
		return
	}
	records := make([]labels.Correction, len(incoming))
	for i, in := range incoming {
		records[i] = in.Correction
		records[i].Size = place.Size(l.Page)
	}
	text := place.NewText(l.Name, l.Page, e, labels.PlaceTruths(l.Page, e.Truths))
	var changes []place.Change
	for i, span := range place.FindCorrections(l.Page, records) {
		c := records[i]
		if span == (labels.Span{}) {
			pl.unplaced("%s: page %s has no word at %s for %q", incoming[i].where, c.Page, describe(c.Rect), c.Text)
			pl.action.PutCorrections = append(pl.action.PutCorrections, c)
			continue
		}
		if old, ok := text.Correction(span.First); ok && old.Text != c.Text {
			pl.disagreement("page %s, the word %q: was %q, now %q", l.Name, old.Read, old.Text, c.Text)
		}
		changes = append(changes, place.Change{Span: span, Text: c.Text})
	}
	_ = text.Plan(&pl.action, changes) // fails only for spans that Find does not return
}

// withoutKnown leaves out the rows that only repeat a stored correction, as those of the store's own export do.
// Such a correction may have been outranked since, by a transcription or on another reading, and must stay so.
func withoutKnown(l *input.ParsedPage, stored []labels.Correction, incoming []incomingCorrection) []incomingCorrection {
	known := map[image.Rectangle]string{}
	for _, c := range stored {
		if l != nil {
			c.Rect = place.Scaled(c.Rect, c.Size, l.Page)
		}
		r, _ := place.CorrectionRow(c)
		known[r] = c.Text
	}
	return slices.DeleteFunc(incoming, func(in incomingCorrection) bool {
		text, ok := known[in.Rect]
		if ok && text != in.Text {
			delete(known, in.Rect) // a later row may change it back
		}
		return ok && text == in.Text
	})
}
