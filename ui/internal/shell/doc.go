//go:build !headless

// Package shell is a window without content. It routes keys, shows dialogs and tips,
// and brings work from other goroutines back to Fyne's thread. It knows nothing of collections.
package shell
