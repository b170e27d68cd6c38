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

// New makes the parts and gives each those that it uses.
func New(w *shell.Window, chosen *settings.Settings, screen Screen, sitting Sitting) *Session {
	c := sitting.Collection
	tasks, open, selection := newTasks(w), &OpenPage{}, &Selection{}
	folder := &Folder{Path: sitting.Path, Options: sitting.Options, collection: c}
	folder.keepTo(sitting.Book)
	notices := &Notices{tasks: tasks, screen: screen}
	edits := &Edits{Totals: sitting.Totals, win: w, collection: c, screen: screen, tasks: tasks, open: open, folder: folder}
	jobs := &Jobs{win: w, screen: screen, tasks: tasks, notices: notices, edits: edits}
	list := &List{Gains: map[string]int{}, Improving: map[string]bool{},
		Query: app.Query{Sort: chosen.Order()}, Status: app.Status{Listing: true},
		win: w, collection: c, screen: screen, tasks: tasks, open: open, folder: folder}
	*open = OpenPage{Began: sitting.Began, win: w, collection: c, settings: chosen, screen: screen,
		tasks: tasks, notices: notices, edits: edits, list: list, selection: selection}
	*selection = Selection{Problem: -1, screen: screen, list: list, open: open}
	folder.edits, folder.list = edits, list
	return &Session{
		Win: w, Collection: c, Settings: chosen, Screen: screen,
		Folder: folder,
		Tasks:  tasks, Notices: notices, Edits: edits, Jobs: jobs, List: list, Open: open, Selection: selection,
		Checks: newChecks(c, tasks, edits),
	}
}

// Start begins the survey, and returns to a page unless its name is "".
func (s *Session) Start(page string) {
	s.Collection.Survey(func() { s.Tasks.Post(s.List.Relist) })
	if page != "" && s.Folder.Options.Results == "" {
		s.Open.Touched = true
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
