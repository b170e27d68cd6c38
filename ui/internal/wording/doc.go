//go:build !headless

// Package wording writes numbers and figures as the window shows them, and explains each figure.
package wording
