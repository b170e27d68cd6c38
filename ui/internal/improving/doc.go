//go:build !headless

// Package improving has the job that improves pages, the view that compares two readings
// of a page, and the view in which a scan is repaired by hand.
package improving
