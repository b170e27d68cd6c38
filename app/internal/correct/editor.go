// Package correct leads a curator to what is wrong, and stores what they enter.
//
// An [Editor] makes each label, correction or transcription one transaction and one step to undo.
// A [Proofreader] finds the misread words. It judges a word by the rest of its book, so it first counts
// the book's words, and keeps the counts of the last few books. The curator's corrections and
// transcriptions in a book act at once, without any training.
package correct

import (
	"context"
	"sync"

	"catchword/app/internal/assess"
	"catchword/app/internal/storage"
	"catchword/labels"
)

// An Editor makes a collection's edits, one at a time.
type Editor struct {
	Store  *storage.Store
	Recent *assess.RecentPages
	// Invalidate is called after a change to pages that were not predicted again.
	Invalidate func()

	mu sync.Mutex // held from reading the store to writing what follows from it
}

// edit stores the action that plan makes of a page that the curator saw, and returns the page as it then stands.
func (e *Editor) edit(seen *assess.Result, plan func(sight) (labels.Action, error)) (*assess.Result, error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	now, err := e.Recent.Page(context.Background(), seen.Name)
	if err != nil {
		now = e.Recent.Current(seen) // its file has gone, and the curator's work must not
	}
	s := sight{now, now}
	if !sameReading(seen.OCR, now.OCR) {
		s.seen = seen.With(now.Entered)
	}
	a, err := plan(s)
	if err != nil {
		return nil, err
	}
	a.Page = now.Name
	if err := e.Store.Do(a); err != nil {
		return nil, err
	}
	return e.Recent.Current(now), nil
}

// Merge takes in the work of other copies of the store.
func (e *Editor) Merge(m labels.Merge) (labels.Merged, error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	merged, err := e.Store.Merge(m)
	if err == nil && !m.Trial {
		e.Invalidate()
	}
	return merged, err
}

// EditMany stores the action that plan makes, which may concern any pages. No other edit comes between the two.
func (e *Editor) EditMany(plan func() (labels.Action, error)) error {
	e.mu.Lock()
	defer e.mu.Unlock()
	a, err := plan()
	if err != nil {
		return err
	}
	if err := e.Store.Do(a); err != nil {
		return err
	}
	e.Invalidate()
	return nil
}

// Undo reverses the last edit or import, also one from before a restart.
func (e *Editor) Undo() (labels.Change, error) { return e.step(e.Store.Undo) }

// Redo repeats what was last undone.
func (e *Editor) Redo() (labels.Change, error) { return e.step(e.Store.Redo) }

func (e *Editor) step(move func() (labels.Change, error)) (labels.Change, error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	change, err := move()
	if err != nil {
		return change, err
	}
	if len(change.Pages) != 1 || !e.Recent.Refresh(change.Page) {
		e.Invalidate()
	}
	return change, nil
}
