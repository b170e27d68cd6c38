//go:build !headless

// Package paint is the window's look: colours, text styles, and a pen that paints
// boxes, text, chips and buttons.
//
// Most of what is on screen is figures, bars and short texts that change together.
// Each such pane is one [Drawing]: a widget with a function that paints it from the
// state. So no view has to track which label needs which update.
package paint
