//go:build !headless

package ui

import (
	"errors"

	"catchword/app"
	"catchword/ui/internal/pages"
	"catchword/ui/internal/session"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/transcribe"
)

// history undoes and redoes: first what was typed, then what the store holds.
type history struct {
	lines      *transcribe.View
	review     *pages.Review
	win        *shell.Window
	collection *app.Collection
	screen     session.Screen
	notices    *session.Notices
	edits      *session.Edits
	open       *session.OpenPage
}

func newHistory(s *session.Session, l *transcribe.View, r *pages.Review) *history {
	return &history{
		lines: l, review: r, win: s.Win, collection: s.Collection, screen: s.Screen, notices: s.Notices, edits: s.Edits, open: s.Open,
	}
}

func (h *history) undo() {
	if e := h.win.Editor(); e == nil || !e.Undo() {
		h.travel("undo", "Undone", h.collection.Undo)
	}
}

func (h *history) redo() {
	if e := h.win.Editor(); e == nil || !e.Redo() {
		h.travel("redo", "Redone", h.collection.Redo)
	}
}

// travel takes a step through the store's history, and shows the page that changed.
func (h *history) travel(verb, past string, step func() (app.Change, error)) {
	var change app.Change
	h.edits.Write(func() (err error) {
		change, err = step()
		if errors.Is(err, app.ErrNothingToDo) {
			return nil
		}
		return err
	}, func(err error) {
		switch {
		case err != nil:
		case change.Name == "":
			h.notices.Say("There is nothing to " + verb + ".")
		default:
			h.notices.Say(past + ": " + change.Name)
			h.showChange(change)
		}
	})
}

func (h *history) showChange(change app.Change) {
	switch {
	case change.Page == "" || len(change.Pages) > 1:
		h.open.Reload(nil)
	case h.screen.View() == session.InLines:
		h.lines.Undone(change.Page)
	case h.screen.View() == session.InReview && h.review.Back(change.Page):
		h.review.ShowBox()
	default:
		h.lines.Forget()
		h.open.GoTo(change.Page, nil)
	}
}
