//go:build !headless

package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// An area is a rectangle in points.
type area struct{ x, y, w, h float32 }

func (a area) right() float32  { return a.x + a.w }
func (a area) bottom() float32 { return a.y + a.h }

func (a area) inset(dx, dy float32) area { return area{a.x + dx, a.y + dy, a.w - 2*dx, a.h - 2*dy} }

func (a area) contains(at fyne.Position) bool {
	return at.X >= a.x && at.X < a.right() && at.Y >= a.y && at.Y < a.bottom()
}

// A spot is a part of a drawing that explains itself, answers a click, or both.
type spot struct {
	area
	tip string
	tap func()
}

// A drawing is a widget that is painted by a function. The function runs at each
// Refresh and change of size, and so always shows the state and the theme of the
// moment. It paints with Fyne's own canvas objects, which are used again.
type drawing struct {
	widget.BaseWidget
	window *window
	paint  func(*pen)
	least  fyne.Size // a paint function may set it, once it knows how tall it is

	pen     pen
	hovered area
}

// newDrawing makes a drawing that needs at least the given size.
func (w *window) newDrawing(width, height float32, paint func(*pen)) *drawing {
	d := &drawing{}
	d.init(w, d, paint)
	d.least = fyne.NewSize(width, height)
	return d
}

// init prepares a drawing that is embedded in the widget outer.
func (d *drawing) init(w *window, outer fyne.Widget, paint func(*pen)) {
	d.window, d.paint, d.pen.drawing = w, paint, d
	d.ExtendBaseWidget(outer)
}

// spotAt is the uppermost spot at a position, or the zero spot.
func (d *drawing) spotAt(at fyne.Position) spot {
	for _, s := range slices.Backward(d.pen.spots) {
		if s.contains(at) {
			return s
		}
	}
	return spot{}
}

func (d *drawing) Tapped(e *fyne.PointEvent) {
	d.window.tips.hide()
	d.window.restoreFocus()
	if s := d.spotAt(e.Position); s.tap != nil {
		s.tap()
	}
}

func (d *drawing) MouseIn(e *desktop.MouseEvent) { d.MouseMoved(e) }

func (d *drawing) MouseMoved(e *desktop.MouseEvent) {
	if s := d.spotAt(e.Position); s.area != d.hovered {
		d.hover(s.area)
		d.window.tips.show(s.tip, body, e.AbsolutePosition)
	}
}

func (d *drawing) MouseOut() {
	d.hover(area{})
	d.window.tips.hide()
}

func (d *drawing) hover(a area) {
	lit := func(s spot) bool { return s.tap != nil && (s.area == a || s.area == d.hovered) }
	changed := slices.ContainsFunc(d.pen.spots, lit)
	if d.hovered = a; changed {
		d.Refresh()
	}
}

func (d *drawing) Cursor() desktop.Cursor {
	if slices.ContainsFunc(d.pen.spots, func(s spot) bool { return s.tap != nil && s.area == d.hovered }) {
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}

func (d *drawing) CreateRenderer() fyne.WidgetRenderer { return &drawingRenderer{drawing: d} }

type drawingRenderer struct {
	*drawing
	painted fyne.Size
}

func (r *drawingRenderer) Destroy()                     {}
func (r *drawingRenderer) MinSize() fyne.Size           { return r.least }
func (r *drawingRenderer) Objects() []fyne.CanvasObject { return r.pen.objects }

func (r *drawingRenderer) Layout(size fyne.Size) {
	if size != r.painted {
		r.Refresh()
	}
}

func (r *drawingRenderer) Refresh() {
	if r.painted = r.Size(); r.painted.Width <= 0 {
		return
	}
	r.pen.begin(r.painted)
	r.paint(&r.pen)
	r.pen.end()
}
