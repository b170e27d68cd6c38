// Package ui is Catchword's window. It shows what package app knows and passes
// on what the curator does; it works nothing out by itself.
//
// This package only joins the parts under ui/internal. A window lasts as long as the
// program. Opening a collection makes a workspace, which gives each view the parts of a
// session that it uses, and a host for what it asks of other views. Whatever the curator
// can ask for is a row in the table of commands.go.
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
