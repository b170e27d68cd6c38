//go:build !headless

package session

import (
	"errors"
	"fmt"
	"sync"
	"time"

	"catchword/app"
	"catchword/ui/internal/shell"
)

const (
	pageSetting  = "page"
	DraftSetting = "drafts"
)

const NotSaved = "That change was not saved"

// Totals are what the store holds, in sum.
type Totals struct {
	app.Counts
	NewLabels  int
	Undo, Redo string
	BackupErr  error // why the last backup failed
}

// readTotals leaves a count at 0 if the store cannot be read. The next edit says why.
// Within a book, only its transcribed lines are counted.
func readTotals(c *app.Collection, inBook bool) Totals {
	var l Totals
	l.Counts, _ = c.Counts()
	l.NewLabels, _ = c.NewLabels()
	l.Undo, l.Redo = c.History()
	if inBook {
		truths, _ := c.Transcribed()
		l.Truths = len(truths)
	}
	l.BackupErr = c.BackupError()
	return l
}

// Edits writes to the store, one edit after the other in the order of the keys.
type Edits struct {
	totals  Totals
	saving  int
	edition int
	unsaved error

	win        *shell.Window
	collection *app.Collection
	screen     Screen
	tasks      *Tasks
	folder     *Folder
	unreported failures
	writing    Signal[struct{}] // the curator has asked for an edit
}

// Totals are what the store holds, in sum.
func (e *Edits) Totals() Totals { return e.totals }

// Saving counts the edits under way.
func (e *Edits) Saving() int { return e.saving }

// Unsaved is why the last edit failed.
func (e *Edits) Unsaved() error { return e.unsaved }

// Edition counts finished edits and changes of model.
func (e *Edits) Edition() int { return e.edition }

func newEdits(w *shell.Window, screen Screen, tasks *Tasks, folder *Folder, totals Totals) *Edits {
	e := &Edits{totals: totals, win: w, collection: folder.collection, screen: screen, tasks: tasks, folder: folder}
	folder.BookChanged.Listen(func(struct{}) {
		e.Remember(bookSetting, folder.bookToStore(), func(error) {})
		e.recount()
	})
	return e
}

// failures holds the errors of edits on their way to Fyne's thread.
type failures struct {
	mu   sync.Mutex
	errs []error
}

func (f *failures) add(err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.errs = append(f.errs, err)
}

func (f *failures) dropFirst() {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.errs = f.errs[1:]
}

func (f *failures) joined() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	return errors.Join(f.errs...)
}

// Write writes to the store, and then tells done how it went. A failure is shown in
// a dialog, and in the status bar until an edit succeeds.
func (e *Edits) Write(write func() error, done func(error)) {
	e.saving++
	e.writing.send(struct{}{})
	e.tasks.inTurn(func() func() {
		err := write()
		if err != nil {
			e.unreported.add(fmt.Errorf("a change was not saved: %w", err))
		}
		totals := e.count()
		return func() {
			e.saving--
			e.edition++
			e.totals, e.unsaved = totals, err
			done(err)
			if err != nil {
				e.unreported.dropFirst()
				e.win.Fail(NotSaved, err)
			}
			e.screen.Redraw()
		}
	})
	// Most edits are done within a frame, and painting "Saving" would only delay them.
	e.tasks.After(200*time.Millisecond, func() {
		if e.saving > 0 {
			e.screen.RefreshStatus()
		}
	})
}

// WhenStored calls then once the edits under way are done, unless the last of them fails.
func (e *Edits) WhenStored(then func()) {
	if e.saving == 0 {
		then()
		return
	}
	e.tasks.inTurn(func() func() {
		return func() {
			if e.unsaved == nil && len(e.win.Dialogs) == 0 {
				then()
			}
		}
	})
}

// Remember stores a setting of the collection. Only the loss of drafts is shown.
func (e *Edits) Remember(key, value string, done func(error)) {
	e.tasks.inTurn(func() func() {
		err := e.collection.SetSetting(key, value)
		if err == nil || key != DraftSetting {
			return func() { done(err) }
		}
		e.unreported.add(fmt.Errorf("the %s were not saved: %w", key, err))
		return func() {
			e.unreported.dropFirst()
			e.unsaved = err
			done(err)
			e.screen.RefreshStatus()
		}
	})
}

// count reads the totals. Any goroutine may call it.
func (e *Edits) count() Totals {
	scoped := e.folder.Scoped()
	return readTotals(scoped, scoped != e.collection)
}

// recount brings the totals up to date.
func (e *Edits) recount() {
	e.tasks.inTurn(func() func() {
		totals := e.count()
		return func() {
			e.counted(totals)
			e.screen.Refresh()
		}
	})
}

func (e *Edits) counted(totals Totals) { e.totals = totals }

// outdate begins a new edition without an edit.
func (e *Edits) outdate() { e.edition++ }
