//go:build !headless

// Package help has the dialogs of the Help menu.
package help
