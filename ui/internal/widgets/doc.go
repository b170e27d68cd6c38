//go:build !headless

// Package widgets has the parts that views share: the scan, the line editor and the divider.
// They know nothing of collections.
package widgets
