package importer

import (
	"context"
	"image"
	"path/filepath"
	"slices"
	"strings"

	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/place"
	"catchword/app/internal/storage"
	"catchword/engine/files"
	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/engine/truth"
	"catchword/internal/paths"
	"catchword/labels"
)

// An incomingTruth is what one file or row says of a page.
type incomingTruth struct {
	where string
	lines []labels.Truth
	text  string     // of the whole page
	whole bool       // the lines are meant to be all of the page's
	shape *page.Page // the size of the page that the lines were made on; nil if not known

	machine  bool // it seems to be an engine's reading
	unedited bool // it is a row that still has the OCR's text
}

// Truth imports transcriptions from a file or a folder of files: PAGE
// and ALTO by their geometry, plain text by alignment with the OCR, a CSV file
// with the columns page, x0, y0, x1, y1 and text, or another store. The
// collection's own folder stands for the folders of truth in it. With
// labelBoxes it also derives box labels, but never over a curator's.
func (m *Importer) Truth(ctx context.Context, path string, labelBoxes bool, progress job.Progress) (Import, error) {
	if storage.IsStore(path) {
		return m.fromStore(ctx, path, labelBoxes, labels.TruthKind, labels.TextKind, labels.CompleteKind)
	}
	pl := &plan{action: labels.Action{Name: "Import " + filepath.Base(path)}}
	var incoming job.ByPage[incomingTruth]
	var err error
	switch {
	case isTable(path):
		err = m.readRows(ctx, path, "text", &pl.Empty, func(where, name string, r image.Rectangle, row files.Row) error {
			text := place.Tidy(row.Get("text"))
			unedited := text == place.Tidy(row.Get(readColumn))
			line := labels.Truth{Rect: r, Text: text, Imported: true}
			incoming.Add(name, incomingTruth{where: where, lines: []labels.Truth{line}, machine: unedited, unedited: unedited})
			return nil
		})
	default:
		err = m.readTruthFiles(ctx, path, pl, &incoming)
	}
	if err != nil {
		return Import{}, err
	}
	return m.importPages(ctx, pl, incoming.Names, progress, func(name string, l *input.ParsedPage, e labels.Entered) {
		done, whole := pl.addTruths(name, l, e, pl.yielding(l, e, pl.fitting(l, incoming.Of[name])))
		if l == nil || l.Err != nil {
			return
		}
		whole = whole && m.covers(l.Page, done)
		if whole {
			pl.action.Complete = append(pl.action.Complete, name)
		}
		if labelBoxes {
			pl.derive(l, e.Labels, done, whole || e.Complete)
		}
	})
}

// yielding drops the lines of an engine's reading that would replace a person's work. An unedited row says that its
// line was right as it was read then, so it is dropped too if the line now reads otherwise.
func (pl *plan) yielding(l *input.ParsedPage, e labels.Entered, incoming []incomingTruth) []incomingTruth {
	if l == nil || !slices.ContainsFunc(incoming, func(in incomingTruth) bool { return in.machine }) {
		return incoming
	}
	p := l.Page
	text := place.NewText(l.Name, p, e, labels.PlaceTruths(p, e.Truths))
	for i, in := range incoming {
		if !in.machine {
			continue
		}
		incoming[i].lines = slices.DeleteFunc(in.lines, func(t labels.Truth) bool {
			r := t.On(p).Rect
			line := place.LineAt(p, r)
			typed := slices.ContainsFunc(e.Truths, func(old labels.Truth) bool {
				return old.State == labels.Done && place.Fit(p, old.On(p).Rect, r) > 0
			})
			corrected := line >= 0 && slices.ContainsFunc(text.Line(line, nil), func(w place.Word) bool { return w.Text != w.Read })
			stale := in.unedited && (line < 0 || place.Tidy(p.Lines[line].Text) != t.Text)
			if typed || corrected || stale {
				pl.Unchanged++
				return true
			}
			if !in.unedited {
				pl.Machine++
			}
			return false
		})
	}
	return incoming
}

// isTable tells a file of rows from a page's own file, which may also be .tsv.
func isTable(path string) bool {
	if paths.IsDir(path) {
		return false
	}
	if strings.EqualFold(filepath.Ext(path), ".csv") {
		return true
	}
	_, err := files.ReadTable(path, "page", "x0", "y0", "x1", "y1", "text")
	return err == nil
}

// addTruths adds what came in for one page, and returns the page's finished
// lines as they will then stand. l is nil if there is no such page.
func (pl *plan) addTruths(
	name string, l *input.ParsedPage, e labels.Entered, incoming []incomingTruth,
) (done []page.Transcription, whole bool) {
	p := &page.Page{}
	if l != nil {
		p = l.Page
	}
	var added []labels.Truth
	var from []string // where each was read
	var at []image.Rectangle
	for _, in := range incoming {
		whole = whole || in.whole && len(in.lines) > 0
		lines := in.lines
		if l == nil {
			pl.unplaced("%s: there is no page %s", in.where, name)
		}
		if t, ok := wholeImage(l, in.text); ok && len(lines) == 0 {
			lines, in.text = []labels.Truth{t}, ""
		}
		if in.text != "" {
			pl.Texts++
			pl.action.PutPageTruths = append(pl.action.PutPageTruths, labels.PageTruth{Page: name, Text: in.text})
			if l != nil && len(lines) == 0 {
				lines = pl.align(l, in, e.Truths)
			}
		}
		for _, t := range lines {
			t.Page = name
			if t.Size == (image.Point{}) {
				t.Size = place.Size(p)
			}
			// Within one file, lines that overlap are still separate lines.
			r := t.On(p).Rect
			if i := sameLine(added, at, t.Line, r); i >= 0 && from[i] != in.where {
				added[i], from[i], at[i] = t, in.where, r
			} else {
				added, from, at = append(added, t), append(from, in.where), append(at, r)
			}
		}
	}
	onLine := make([]bool, len(added))
	for line, i := range labels.PlaceTruths(p, added) {
		if i >= 0 {
			onLine[i], added[i].OCR = true, p.Lines[line].Text
		}
	}
	for i, t := range added {
		if l != nil && l.HasOCR && !onLine[i] {
			pl.unplaced("%s: page %s has no OCR line at %s for %q", from[i], name, describe(t.On(p).Rect), t.Text)
		}
		done = append(done, t.On(p))
	}
	if repeats(added, at, e.Truths, p) {
		pl.Lines += len(added)
		return done, false
	}
	keepOrder(added, at, e.Truths, p)
	for _, old := range e.Truths {
		if i := sameLine(added, at, old.Line, old.On(p).Rect); i >= 0 {
			pl.action.DeleteTruths = append(pl.action.DeleteTruths, old)
			if old.State == labels.Done && !old.Imported && old.Text == added[i].Text {
				old.Order, old.Region = added[i].Order, added[i].Region
				added[i] = old // it is still the curator's own
			}
			hasOldText := func(t labels.Truth) bool { return t.Text == old.Text }
			if old.State == labels.Done && !slices.ContainsFunc(added, hasOldText) {
				pl.disagreement("page %s, a line: was %q, now %q", name, old.Text, added[i].Text)
			}
		} else if old.State == labels.Done {
			done = append(done, old.On(p))
		}
	}
	pl.Lines += len(added)
	pl.action.PutTruths = append(pl.action.PutTruths, added...)
	return done, whole
}

// repeats reports whether some lines are just the page's finished ones in their order, as in its own export.
func repeats(added []labels.Truth, at []image.Rectangle, old []labels.Truth, p *page.Page) bool {
	old = slices.DeleteFunc(slices.Clone(old), func(t labels.Truth) bool { return t.State != labels.Done })
	if len(old) != len(added) {
		return false
	}
	for i, t := range place.InOrder(old) {
		r := t.On(p).Rect
		if t.Text != added[i].Text || !at[i].In(r.Inset(-1)) || !r.In(at[i].Inset(-1)) {
			return false
		}
	}
	return true
}

// sameLine finds a line among some transcriptions, or returns -1. Their boxes
// on the page are given, because a newspaper has thousands to go through.
func sameLine(among []labels.Truth, at []image.Rectangle, line int, r image.Rectangle) int {
	for i := range at {
		if (at[i].Overlaps(r) || at[i] == r) && among[i].Line == line && page.Overlap(at[i], r) >= place.SameBox {
			return i
		}
	}
	return -1
}

// align places a page's text on its lines. That is the program's guess, so it
// leaves alone the lines that the curator typed.
func (pl *plan) align(l *input.ParsedPage, in incomingTruth, old []labels.Truth) []labels.Truth {
	if len(l.Page.Lines) == 0 {
		pl.unplaced("%s: page %s has no OCR lines to place its text on; import it again once it has", in.where, l.Name)
		return nil
	}
	byLine, unplaced := truth.AlignLines(l.Page, in.text)
	for _, passage := range unplaced {
		pl.unplaced("%s: no line of page %s reads like %q", in.where, l.Name, passage)
	}
	standing := labels.PlaceTruths(l.Page, old)
	var lines []labels.Truth
	for line, placed := range byLine {
		typed := standing[line] >= 0 && !old[standing[line]].Imported && old[standing[line]].State != labels.Skipped
		if t := place.Truth(l, line); placed.Text != "" && !typed {
			t.Text, t.Imported = place.Tidy(placed.Text), true
			lines = append(lines, place.Moved(t, placed.Rect)) // less any notes and specks at its ends
		}
	}
	return lines
}

// covers reports whether transcriptions lie on at least half of what looks
// like text. A PAGE file may hold only a few chosen lines, as our own export
// does, and the rest of its page must not then count as noise.
func (m *Importer) covers(p *page.Page, done []page.Transcription) bool {
	verdicts := m.Models.Current().Noise().Predict(noise.Measure(p, nil), nil).Verdicts
	var text, covered int
	for box, derived := range truth.DeriveLabels(p, done) {
		if verdicts[box].Label == page.Text {
			text += len(p.Boxes[box].Text)
			if derived != page.Noise {
				covered += len(p.Boxes[box].Text)
			}
		}
	}
	return 2*covered >= text
}

// derive labels boxes by the lines that they lie on. Only where the page is
// transcribed in full is a box that lies on none known to be noise.
func (pl *plan) derive(l *input.ParsedPage, old []labels.Label, done []page.Transcription, whole bool) {
	standing := labels.PlaceLabels(l.Page, old)
	for box, label := range truth.DeriveLabels(l.Page, done) {
		if i := standing[box]; i >= 0 && old[i].Source == page.Curator {
			continue
		} else if i >= 0 && whole {
			pl.action.DeleteLabels = append(pl.action.DeleteLabels, old[i])
		}
		if label == page.Text || label == page.Noise && whole {
			pl.action.PutLabels = append(pl.action.PutLabels, place.Label(l, box, label, page.Derived))
			pl.Derived++
		}
	}
}
