package app

import (
	"strings"

	"catchword/app/internal/assess"
	"catchword/app/internal/catalogue"
	"catchword/app/internal/job"
)

// A PageStatus is how far a curator says that a page has come.
type PageStatus = assess.PageStatus

// The statuses.
const (
	Unmarked = assess.Unmarked
	PageDone = assess.PageDone
	ToCheck  = assess.ToCheck
)

// SetStatus marks some pages, as one step to undo.
func (c *Collection) SetStatus(names []string, status PageStatus) error {
	pages := job.Count(len(names), "page", "pages")
	action, known := map[PageStatus]string{
		Unmarked: "Unmark " + pages, PageDone: "Mark " + pages + " as done", ToCheck: "Mark " + pages + " to check",
	}[status]
	if !known {
		return WrongCall("%q is not a status: choose done or check", status)
	}
	if err := c.editor.Mark(action, names, assess.StatusMark, string(status)); err != nil {
		return err
	}
	c.catalogue.Amend(names, c.predictor.Version(), func(s *catalogue.Summary) { s.Status = status })
	return nil
}

// SetNote gives a page a note, or with an empty one removes it, as one step to undo.
func (c *Collection) SetNote(name, note string) error {
	note = strings.TrimSpace(note)
	if err := c.editor.Mark("Edit note", []string{name}, assess.NoteMark, note); err != nil {
		return err
	}
	c.catalogue.Amend([]string{name}, c.predictor.Version(), func(s *catalogue.Summary) { s.Note = note })
	return nil
}
