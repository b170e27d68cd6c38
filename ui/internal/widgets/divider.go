//go:build !headless

package widgets

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"catchword/ui/internal/paint"
	"catchword/ui/internal/prefs"
	"catchword/ui/internal/shell"
)

// A Divider is the edge of a side pane. Dragging it changes the pane's width,
// which is remembered, and stays the same as the window is resized.
type Divider struct {
	widget.BaseWidget
	prefs        *prefs.Store
	name         string
	Width, Least float32
	shown        float32 // width, as far as there was room
	Chosen       bool    // the width is the curator's
	outward      float32 // 1 if dragging to the right widens the pane, else -1
	changed      func()
}

func NewDivider(w *shell.Window, name string, width, least, outward float32, changed func()) *Divider {
	d := &Divider{prefs: w.Prefs, name: name, Least: least, outward: outward, changed: changed}
	d.Width = float32(prefs.Get(w.Prefs, name, float64(width)))
	d.Chosen = prefs.Get(w.Prefs, name, 0.0) != 0
	d.ExtendBaseWidget(d)
	return d
}

// Within is the pane's width, where there is room for no more than most.
func (d *Divider) Within(most float32) float32 {
	d.shown = max(min(d.Width, most), d.Least)
	return paint.Whole(d.shown)
}

func (d *Divider) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(canvas.NewRectangle(color.Transparent))
}

func (d *Divider) Cursor() desktop.Cursor { return desktop.HResizeCursor }

func (d *Divider) Dragged(e *fyne.DragEvent) {
	d.Width, d.Chosen = d.shown+d.outward*e.Dragged.DX, true
	d.changed()
}

func (d *Divider) DragEnd() {
	d.Width = d.shown
	d.prefs.Set(d.name, float64(d.Width))
}

// PaintDivider paints a divider down the drawing at x.
func PaintDivider(p *paint.Pen, d *Divider, x float32) {
	p.Fill(paint.Rect(x, 0, 1, p.H), paint.Rule)
	p.Place(d, paint.Rect(x-2, 0, 7, p.H))
}
