//go:build !headless

// Package lines is the Lines view, in which queued lines are transcribed.
package lines
