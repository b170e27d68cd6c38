//go:build !headless

// Package settings holds the curator's choices: how pages are shown and sorted, how lines
// are chosen, and the options with which each collection is opened.
package settings
