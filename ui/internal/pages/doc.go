//go:build !headless

// Package pages is the Pages view: the list, the open page, its inspector, and the review of doubtful boxes.
package pages
