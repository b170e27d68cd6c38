//go:build !headless

// Package start is the view that is shown while no collection is open.
package start
