//go:build !headless

package ui

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// A divider is the edge of a side pane. Dragging it changes the pane's width,
// which is remembered, and stays the same as the window is resized.
type divider struct {
	widget.BaseWidget
	prefs        *preferences
	name         string
	width, least float32
	shown        float32 // width, as far as there was room
	chosen       bool    // the width is the curator's
	outward      float32 // 1 if dragging to the right widens the pane, else -1
	changed      func()
}

func newDivider(w *window, name string, width, least, outward float32, changed func()) *divider {
	d := &divider{prefs: w.prefs, name: name, least: least, outward: outward, changed: changed}
	d.width = float32(preferred(w.prefs, name, float64(width)))
	d.chosen = preferred(w.prefs, name, 0.0) != 0
	d.ExtendBaseWidget(d)
	return d
}

// within is the pane's width, where there is room for no more than most.
func (d *divider) within(most float32) float32 {
	d.shown = max(min(d.width, most), d.least)
	return whole(d.shown)
}

func (d *divider) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(canvas.NewRectangle(color.Transparent))
}

func (d *divider) Cursor() desktop.Cursor { return desktop.HResizeCursor }

func (d *divider) Dragged(e *fyne.DragEvent) {
	d.width, d.chosen = d.shown+d.outward*e.Dragged.DX, true
	d.changed()
}

func (d *divider) DragEnd() {
	d.width = d.shown
	d.prefs.set(d.name, float64(d.width))
}

// divide paints a divider down the drawing at x.
func (p *pen) divide(d *divider, x float32) {
	p.fill(area{x, 0, 1, p.h}, rule)
	p.place(d, area{x - 2, 0, 7, p.h})
}
