//go:build !headless

// Package prefs remembers named values from one sitting to the next.
package prefs
