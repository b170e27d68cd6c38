package importer

import (
	"context"
	"image"
	"path/filepath"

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
}

// Corrections imports a CSV file with the columns page, x0, y0, x1, y1 and
// text, or the corrections of another store. A malformed file imports nothing.
func (m *Importer) Corrections(ctx context.Context, path string, progress job.Progress) (Import, error) {
	pl := &plan{action: labels.Action{Name: "Import " + filepath.Base(path)}, source: path}
	var incoming job.ByPage[incomingCorrection]
	var err error
	confirming := true
	if storage.IsStore(path) {
		err = m.readStore(ctx, path, func(name string, e labels.Entered) {
			for _, c := range e.Corrections {
				c.Page = name
				incoming.Add(name, incomingCorrection{c, path})
			}
		})
	} else {
		// The rows of assess and suggest come with the OCR's text, so one that is unchanged says nothing.
		_, lacking := files.ReadTable(path, "p_wrong")
		confirming = lacking != nil
		err = m.readRows(ctx, path, "text", func(where, name string, r image.Rectangle, text string) error {
			text = place.Tidy(text)
			switch text {
			case "":
				pl.Empty++
				return nil
			case place.DeletedText:
				text = ""
			}
			incoming.Add(name, incomingCorrection{labels.Correction{Page: name, Rect: r, Text: text}, where})
			return nil
		})
	}
	if err != nil {
		return Import{}, err
	}
	return m.importPages(ctx, pl, incoming.Names, progress, func(name string, l *input.ParsedPage, e labels.Entered) {
		pl.addCorrections(l, e, incoming.Of[name], confirming)
	})
}

// addCorrections adds one page's corrections. l is nil if there is no such page.
// Unless confirming is set, it passes over those that only repeat the OCR.
func (pl *plan) addCorrections(l *input.ParsedPage, e labels.Entered, incoming []incomingCorrection, confirming bool) {
	if l == nil {
		for _, in := range incoming {
			pl.unplaced("%s: there is no page %s", in.where, in.Page)
			pl.action.PutCorrections = append(pl.action.PutCorrections, in.Correction)
		}
		pl.Corrections += len(incoming)
		return
	}
	records := make([]labels.Correction, len(incoming))
	for i, in := range incoming {
		records[i] = in.Correction
		if in.Size == (image.Point{}) {
			records[i].Size = place.Size(l.Page)
		}
	}
	text := place.NewText(l.Name, l.Page, e, labels.PlaceTruths(l.Page, e.Truths))
	var changes []place.Change
	for i, span := range place.FindCorrections(l.Page, records) {
		c := records[i]
		switch {
		case span == labels.Span{}:
			pl.unplaced("%s: page %s has no word at %s", incoming[i].where, c.Page, describe(c.Rect))
			pl.action.PutCorrections = append(pl.action.PutCorrections, c)
		case !confirming && c.Text == place.Tidy(text.Read(span).Read):
			pl.Unchanged++
			continue
		default:
			if old, ok := text.Correction(span.First); ok && old.Text != c.Text {
				pl.disagreement("page %s, word %s: was %q, now %q", l.Name, describe(old.Rect), old.Text, c.Text)
			}
			changes = append(changes, place.Change{Span: span, Text: c.Text})
		}
		pl.Corrections++
	}
	_ = text.Plan(&pl.action, changes) // fails only for spans that Find does not return
}
