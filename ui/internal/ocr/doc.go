//go:build !headless

// Package ocr has the dialogs and jobs that tune and run Tesseract.
package ocr
