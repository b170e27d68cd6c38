//go:build !headless

// Package keyboard names keys, whatever the layout of the keyboard.
package keyboard
