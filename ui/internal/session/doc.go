//go:build !headless

// Package session is what the views share of an open collection: background work,
// edits, jobs, notices, the list of pages, the open page and the selection. Views keep
// no copy of these, so choosing a page or a line in one view moves the others too.
//
// Each part owns its state, which is changed only through its methods.
//
// All of it belongs to Fyne's thread. What may wait for a disk or take more than a frame
// runs on another goroutine: reading through [Tasks.Go], edits through [Edits.Write], and
// long work through [Jobs.Start]. An edit is shown only once the store has it.
package session
