package correct

import (
	"image"
	"slices"
	"strings"

	"catchword/app/internal/assess"
	"catchword/app/internal/job"
	"catchword/app/internal/place"
	"catchword/app/internal/storage"
	"catchword/labels"
)

// An Entry is a transcription or a correction, as a list shows it.
type Entry struct {
	Page       string
	Read, Text string // Text is empty for a deleted word

	truth      *labels.Truth
	correction *labels.Correction
}

// IsLine reports whether the entry is a transcription.
func (e Entry) IsLine() bool { return e.truth != nil }

// On returns where the entry stands on its page, and the boxes that it now holds for. There may be none.
func (e Entry) On(p *assess.Page) (r image.Rectangle, first, end int) {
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
		for _, t := range e.Truths {
			if t.State == labels.Done {
				all = append(all, Entry{Page: name, Read: t.OCR, Text: t.Text, truth: &t})
			}
		}
		for _, c := range e.Corrections {
			all = append(all, Entry{Page: name, Read: c.OCR, Text: c.Text, correction: &c})
		}
		return nil
	})
	return all, err
}

// Delete removes some entries, as one action.
func (e *Editor) Delete(entries []Entry) error {
	a := labels.Action{Name: "Delete " + job.Count(len(entries), "entry", "entries")}
	for _, entry := range entries {
		a.Page = entry.Page
		if entry.truth != nil {
			a.DeleteTruths = append(a.DeleteTruths, *entry.truth)
		}
		if entry.correction != nil {
			a.DeleteCorrections = append(a.DeleteCorrections, *entry.correction)
		}
	}
	return e.EditMany(func() (labels.Action, error) { return a, nil })
}
