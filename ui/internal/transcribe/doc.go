//go:build !headless

// Package transcribe is the Lines view, in which queued lines are transcribed.
package transcribe
