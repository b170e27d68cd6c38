//go:build !headless

// Package text is the pane that shows the open page's text beside its scan, and edits its words in place.
//
// The pane keeps no selection of its own: it shows the session's, so the scan and the
// text follow each other. It sets only the lines in view, so a key takes the same
// time on a page of any size.
package text
