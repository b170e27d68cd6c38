//go:build !headless

package session

import (
	"time"

	"catchword/app"
	"catchword/ui/internal/settings"
	"catchword/ui/internal/shell"
)

// A Session joins the parts of an open collection. A view takes those that it uses.
type Session struct {
	Win        *shell.Window
	Collection *app.Collection
	Settings   *settings.Settings
	Screen     Screen

	Folder    *Folder
	Tasks     *Tasks
	Notices   *Notices
	Edits     *Edits
	Jobs      *Jobs
	List      *List
	Open      *OpenPage
	Selection *Selection
	Checks    *Checks
}

// A Sitting is a collection that has just been opened, with what its store remembers of the last time.
type Sitting struct {
	Collection   *app.Collection
	Path         string
	Options      app.Options
	Began        time.Time // when the curator asked for it
	Page, Drafts string
	Book         *string
	Totals       Totals
}

// Resume reads the store, so it belongs on another goroutine than Fyne's.
func Resume(c *app.Collection, path string, o app.Options, began time.Time) Sitting {
	book := storedBook(c)
	return Sitting{c, path, o, began, c.Setting(pageSetting), c.Setting(DraftSetting), book,
		readTotals(c.Within(app.Scope{Book: book}), book != nil)}
}

// New makes the parts. Each knows only those that are made before it, and tells the later ones by signals.
func New(w *shell.Window, chosen *settings.Settings, screen Screen, sitting Sitting) *Session {
	c, tasks := sitting.Collection, newTasks(w)
	folder := &Folder{path: sitting.Path, options: sitting.Options, collection: c}
	folder.keepTo(sitting.Book)
	notices := &Notices{tasks: tasks, screen: screen}
	edits := newEdits(w, screen, tasks, folder, sitting.Totals)
	open := &OpenPage{
		began: sitting.Began, win: w, collection: c, settings: chosen, screen: screen, tasks: tasks, notices: notices, edits: edits,
	}
	edits.writing.Listen(func(struct{}) { open.Touch() })
	return &Session{
		Win: w, Collection: c, Settings: chosen, Screen: screen,
		Tasks: tasks, Folder: folder, Notices: notices, Edits: edits, Open: open,
		Jobs:      &Jobs{win: w, screen: screen, tasks: tasks, notices: notices, edits: edits},
		Checks:    newChecks(c, tasks, edits),
		Selection: newSelection(screen, open),
		List:      newList(w, screen, tasks, folder, open, chosen.Order()),
	}
}

// Start begins the survey, and returns to a page unless its name is "".
func (s *Session) Start(page string) {
	s.Collection.Survey(func() { s.Tasks.Post(s.List.Relist) })
	if page != "" && s.Folder.options.Results == "" {
		s.Open.Touch()
		s.Open.GoTo(page, nil)
	}
}

// Stop ends all work but the edits.
func (s *Session) Stop() {
	s.Open.savePlace()
	s.Tasks.cancel()
}

// Wait waits for what Stop left running, and returns the errors of edits that failed too
// late to be shown. It may be called from any goroutine.
func (s *Session) Wait() error {
	s.Tasks.busy.Wait()
	return s.Edits.unreported.joined()
}
