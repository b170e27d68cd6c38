// Package ui is Catchword's window. It shows what package app knows and passes
// on what the curator does; it works nothing out by itself.
//
// A [window] lasts as long as the program and holds what does not depend on a
// collection: the menus, the keys, dialogs and preferences. Opening a collection
// makes a [desk], which holds the list of pages, the open page and the
// selection. The four views read the desk and keep no copy of it, so choosing a
// page or a line in one moves the others too.
//
// Whatever the curator can ask for is a row in the table of commands.go. The
// menus, the keys and the list of keys are all made from it.
//
// Widgets and the desk belong to Fyne's thread. Anything that may wait for a
// disk or take more than a frame runs on another goroutine and comes back
// through [window.post]: reading ([desk.background]), edits, which are stored
// one after the other in the order of the keys ([desk.edit]), and long jobs,
// which have progress and Cancel ([desk.start]). An edit is shown only once the
// store has it.
//
// Most of what is on screen is figures, bars and short texts that change
// together. Each such pane is one [drawing]: a widget with a function that paints
// it from the state, which keeps the look in one place and spares the views from
// tracking which label needs which update. Scans are drawn by package overlay,
// as one raster the size of the pane.
//
// With the build tag headless, all of this is left out and [Run] only says so.
package ui

import "catchword/app"

// Options say what the window opens with.
type Options struct {
	Version    string
	Path       string // a collection, or "" for the start screen
	Collection app.Options
}
