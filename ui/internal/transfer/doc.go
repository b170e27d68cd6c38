//go:build !headless

// Package transfer has the dialogs and jobs that import and export.
package transfer
