//go:build !headless

package paint

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// A Host is the window that drawings are shown in.
type Host interface {
	Canvas() fyne.Canvas
	Tips() *Tips
	RestoreFocus()
	After(time.Duration, func())
}

// An Area is a rectangle in points.
type Area struct{ X, Y, W, H float32 }

func (a Area) Right() float32 { return a.X + a.W }

func (a Area) Bottom() float32 { return a.Y + a.H }

func (a Area) Inset(dx, dy float32) Area { return Area{a.X + dx, a.Y + dy, a.W - 2*dx, a.H - 2*dy} }

func (a Area) Contains(at fyne.Position) bool {
	return at.X >= a.X && at.X < a.Right() && at.Y >= a.Y && at.Y < a.Bottom()
}

// A spot is a part of a drawing that explains itself, answers a click, or both.
type spot struct {
	Area
	Tip string
	Tap func()
}

// A Drawing is a widget that is painted by a function. The function runs at each
// Refresh and change of size, and so always shows the state and the theme of the
// moment. It paints with Fyne's own canvas objects, which are used again.
type Drawing struct {
	widget.BaseWidget
	Window Host
	Paint  func(*Pen)
	Menu   func() []*fyne.MenuItem // what a right click offers; optional
	Least  fyne.Size               // a paint function may set it, once it knows how tall it is

	Pen     Pen
	hovered Area
}

// Init prepares a drawing that is embedded in the widget outer.
func (d *Drawing) Init(w Host, outer fyne.Widget, paint func(*Pen)) {
	d.Window, d.Paint, d.Pen.Drawing = w, paint, d
	d.ExtendBaseWidget(outer)
}

// spotAt is the uppermost spot at a position, or the zero spot.
func (d *Drawing) spotAt(at fyne.Position) spot {
	for _, s := range slices.Backward(d.Pen.Spots) {
		if s.Contains(at) {
			return s
		}
	}
	return spot{}
}

func (d *Drawing) Tapped(e *fyne.PointEvent) {
	d.Window.Tips().Hide()
	d.Window.RestoreFocus()
	if s := d.spotAt(e.Position); s.Tap != nil {
		s.Tap()
	}
}

func (d *Drawing) TappedSecondary(e *fyne.PointEvent) {
	if d.Menu != nil {
		d.Window.Tips().Hide()
		widget.ShowPopUpMenuAtPosition(fyne.NewMenu("", d.Menu()...), d.Window.Canvas(), e.AbsolutePosition)
	}
}

func (d *Drawing) MouseIn(e *desktop.MouseEvent) { d.MouseMoved(e) }

func (d *Drawing) MouseMoved(e *desktop.MouseEvent) {
	if s := d.spotAt(e.Position); s.Area != d.hovered {
		d.hover(s.Area)
		d.Window.Tips().show(s.Tip, Body, e.AbsolutePosition)
	}
}

func (d *Drawing) MouseOut() {
	d.hover(Area{})
	d.Window.Tips().Hide()
}

func (d *Drawing) hover(a Area) {
	lit := func(s spot) bool { return s.Tap != nil && (s.Area == a || s.Area == d.hovered) }
	changed := slices.ContainsFunc(d.Pen.Spots, lit)
	d.hovered = a
	if changed {
		d.Refresh()
	}
}

func (d *Drawing) Cursor() desktop.Cursor {
	if slices.ContainsFunc(d.Pen.Spots, func(s spot) bool { return s.Tap != nil && s.Area == d.hovered }) {
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}

func (d *Drawing) CreateRenderer() fyne.WidgetRenderer { return &drawingRenderer{Drawing: d} }

type drawingRenderer struct {
	*Drawing
	painted fyne.Size
}

func (r *drawingRenderer) Destroy() {}

func (r *drawingRenderer) MinSize() fyne.Size { return r.Least }

func (r *drawingRenderer) Objects() []fyne.CanvasObject { return r.Pen.Objects }

func (r *drawingRenderer) Layout(size fyne.Size) {
	if size != r.painted {
		r.Refresh()
	}
}

func (r *drawingRenderer) Refresh() {
	r.painted = r.Size()
	if r.painted.Width <= 0 {
		return
	}
	r.Pen.begin(r.painted)
	r.Paint(&r.Pen)
	r.Pen.end()
}

// Rect returns the area with a top left corner, a width and a height.
func Rect(x, y, w, h float32) Area { return Area{x, y, w, h} }

// A Stop is a place that Tab leads to: a part to click, or a text field.
type Stop struct {
	Area
	Tap   func()
	Field fyne.Focusable
}
