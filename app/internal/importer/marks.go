package importer

import (
	"context"
	"errors"
	"strings"

	"catchword/app/internal/assess"
	"catchword/app/internal/storage"
	"catchword/labels"
)

// addMarks takes the pages' statuses and notes along, if the import is from another store.
// Its status replaces ours. Its note is added to ours, unless one holds the other.
func (m *Importer) addMarks(ctx context.Context, pl *plan) error {
	if !storage.IsStore(pl.source) {
		return nil
	}
	var failed error
	err := m.readStore(ctx, pl.source, func(name string, theirs labels.Entered) {
		if len(theirs.Marks) == 0 {
			return
		}
		ours, err := m.Store.Page(name)
		failed = errors.Join(failed, err)
		old, status := ours.Marks[assess.StatusMark], theirs.Marks[assess.StatusMark]
		if status != "" {
			pl.action.PutMarks = append(pl.action.PutMarks, labels.Mark{Page: name, Key: assess.StatusMark, Value: status})
		}
		if status != "" && old != "" && old != status {
			pl.disagreement("page %s: its status was %s, and is now %s", name, old, status)
		}
		note := joinNotes(ours.Marks[assess.NoteMark], theirs.Marks[assess.NoteMark])
		pl.action.PutMarks = append(pl.action.PutMarks, labels.Mark{Page: name, Key: assess.NoteMark, Value: note})
	})
	return errors.Join(err, failed)
}

func joinNotes(ours, theirs string) string {
	switch {
	case strings.Contains(ours, theirs):
		return ours
	case strings.Contains(theirs, ours):
		return theirs
	default:
		return ours + "\n" + theirs
	}
}
