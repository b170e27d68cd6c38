//go:build !headless

package session

import (
	"context"
	"sync"
	"time"

	"catchword/ui/internal/shell"
)

// Tasks runs work off Fyne's thread for as long as the collection is open.
type Tasks struct {
	Ctx      context.Context // ends when the collection is closed
	lastEdit chan struct{}

	win    *shell.Window
	cancel context.CancelFunc
	busy   sync.WaitGroup // goroutines that use the collection
}

// LastEdit is closed when all edits so far are done.
func (t *Tasks) LastEdit() <-chan struct{} { return t.lastEdit }

func newTasks(w *shell.Window) *Tasks {
	t := &Tasks{win: w, lastEdit: make(chan struct{})}
	close(t.lastEdit)
	t.Ctx, t.cancel = context.WithCancel(context.Background())
	return t
}

// Post has f run on Fyne's thread, unless the session has been closed by then.
func (t *Tasks) Post(f func()) {
	t.win.Post(func() {
		if t.Ctx.Err() == nil {
			f()
		}
	})
}

// After has f run on Fyne's thread after a while, unless the session has been closed.
func (t *Tasks) After(delay time.Duration, f func()) {
	time.AfterFunc(delay, func() { t.Post(f) })
}

// Go runs work on another goroutine, and then what it returns on Fyne's
// thread. work may use the collection and the context, and nothing else of the session.
func (t *Tasks) Go(work func() (then func())) {
	t.busy.Go(func() {
		if then := work(); then != nil {
			t.Post(then)
		}
	})
}

// inTurn is like Go, but work waits for all that was given before it,
// and is done even if the session is closed meanwhile.
func (t *Tasks) inTurn(work func() (then func())) {
	before, done := t.lastEdit, make(chan struct{})
	t.lastEdit = done
	t.busy.Go(func() {
		defer close(done)
		<-before
		if then := work(); then != nil {
			t.Post(then)
		}
	})
}
