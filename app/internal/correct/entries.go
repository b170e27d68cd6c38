package correct

import (
	"context"
	"fmt"
	"image"
	"slices"
	"strings"

	"catchword/app/internal/assess"
	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/place"
	"catchword/app/internal/storage"
	"catchword/labels"
)

// An Entry is a transcription, a correction or a label, as a list shows it.
type Entry struct {
	Page       string
	Read, Text string // Text is empty for a deleted word, and "noise" or "text" for a label
	Lost       bool   // it has lost its place: see [Lost]

	truth      *labels.Truth
	correction *labels.Correction
	label      *labels.Label
}

// IsLine reports whether the entry is a transcription.
func (e Entry) IsLine() bool { return e.truth != nil }

// IsLabel reports whether the entry is a label.
func (e Entry) IsLabel() bool { return e.label != nil }

// String says what was entered, and on what.
func (e Entry) String() string {
	switch {
	case e.IsLine():
		return fmt.Sprintf("the line %q", e.Text)
	case e.IsLabel():
		return fmt.Sprintf("the label %s on %q", e.Text, e.Read)
	case e.Text == "":
		return fmt.Sprintf("the deletion of %q", e.Read)
	case e.Read == "":
		return fmt.Sprintf("the correction %q", e.Text)
	}
	return fmt.Sprintf("the correction of %q to %q", e.Read, e.Text)
}

// On returns where the entry stands on its page, and the boxes that it now holds for. There may be none.
func (e Entry) On(p *assess.Page) (r image.Rectangle, first, end int) {
	if e.label != nil {
		return place.Scaled(e.label.Rect, e.label.Size, p.OCR), 0, 0
	}
	if e.correction != nil {
		s := labels.PlaceCorrections(p.OCR, []labels.Correction{*e.correction})[0]
		return place.Scaled(e.correction.Rect, e.correction.Size, p.OCR), s.First, s.End
	}
	if line := slices.Index(labels.PlaceTruths(p.OCR, []labels.Truth{*e.truth}), 0); line >= 0 {
		first, end = p.OCR.Lines[line].First, p.OCR.Lines[line].End
	}
	return e.truth.On(p.OCR).Rect, first, end
}

// Holds reports whether the entry's page, reading or text has every word of a search.
func (e Entry) Holds(search string) bool {
	wanted := assess.SearchWords(search)
	if len(wanted) == 0 {
		return true
	}
	text := strings.Join(assess.SearchWords(e.Page+" "+e.Read+" "+e.Text), " ")
	return !slices.ContainsFunc(wanted, func(w string) bool { return !strings.Contains(text, w) })
}

// Entries lists a store's transcriptions and corrections, page by page.
func Entries(store *storage.Store) (all []Entry, err error) {
	err = store.Each(func(name string, e labels.Entered) error {
		e.Labels = nil
		all = append(all, entriesOf(name, e, false)...)
		return nil
	})
	return all, err
}

func entriesOf(name string, e labels.Entered, lost bool) (all []Entry) {
	for _, t := range e.Truths {
		if t.State == labels.Done {
			all = append(all, Entry{Page: name, Read: t.OCR, Text: t.Text, Lost: lost, truth: &t})
		}
	}
	for _, c := range e.Corrections {
		all = append(all, Entry{Page: name, Read: c.OCR, Text: c.Text, Lost: lost, correction: &c})
	}
	for _, l := range e.Labels {
		all = append(all, Entry{Page: name, Read: l.OCR, Text: l.Label.String(), Lost: lost, label: &l})
	}
	return all
}

// LostOn lists what was entered on another reading of a page, and has no place in this one.
func LostOn(p *assess.Result) []Entry { return entriesOf(p.Name, p.Text.Lost(), true) }

// Lost is [LostOn] for all pages of a store that exist. It measures none of them.
func Lost(ctx context.Context, from *input.Files, store *storage.Store) (all []Entry, err error) {
	names, err := store.Pages()
	if err != nil {
		return nil, err
	}
	for l := range from.ReadNamed(ctx, from.Workers(), names) {
		e, err := store.Page(l.Name)
		if err != nil {
			return nil, err
		}
		if l.Err == nil {
			text := place.NewText(l.Name, l.Page, e, labels.PlaceTruths(l.Page, e.Truths))
			all = append(all, entriesOf(l.Name, text.Lost(), true)...)
		}
	}
	return all, ctx.Err()
}

// Delete removes some entries, as one action.
func (e *Editor) Delete(entries []Entry) error {
	a := labels.Action{Name: "Delete " + job.Count(len(entries), "entry", "entries")}
	for _, entry := range entries {
		a.Page = entry.Page
		if entry.truth != nil {
			a.DeleteTruths = append(a.DeleteTruths, *entry.truth)
		}
		if entry.label != nil {
			a.DeleteLabels = append(a.DeleteLabels, *entry.label)
		}
		if entry.correction != nil {
			a.DeleteCorrections = append(a.DeleteCorrections, *entry.correction)
		}
	}
	return e.EditMany(func() (labels.Action, error) { return a, nil })
}
