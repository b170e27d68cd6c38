//go:build !headless

package widgets

import (
	"image"
	"image/color"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"catchword/overlay"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/shell"
)

const (
	scanMargin = 10   // points around a page that fits
	ZoomStep   = 1.25 // for a key or a notch of the wheel
	WheelNotch = 25   // points, as Fyne reports one
	mostZoom   = 16   // points for each pixel of the scan
)

// A ScanView shows a scene that can be zoomed, panned and pointed at. It reports
// clicks and dragged areas in the page's own units, and leaves their meaning to
// its owner.
//
// Its viewport is in points, and is scaled to pixels only as a frame is drawn,
// so nothing else depends on the screen's density.
type ScanView struct {
	widget.BaseWidget
	window *shell.Window

	OnClick  func(at image.Point, extend bool)
	OnArea   func(r image.Rectangle, extend bool)
	OnHover  func(at image.Point, pointer fyne.Position)
	OnResize func(image.Rectangle) // an edge of Resizable was dragged
	// Grabs reports whether a drag from a place carries something, and OnDrop is told where that went.
	Grabs  func(at image.Point) bool
	OnDrop func(from, onto image.Point)
	OnMove func() // the curator zoomed or panned

	Scene  overlay.Scene
	View   overlay.Viewport
	framed image.Rectangle // what stays fitted as the pane is resized; empty once the curator has moved

	Resizable image.Rectangle // a part of the page whose edges can be dragged, or empty

	raster *canvas.Raster
	frame  *image.RGBA
	band   *canvas.Rectangle // the area being dragged

	button  desktop.MouseButton
	pressed image.Point
	extend  bool
	dragged image.Rectangle
	moved   bool
	carries bool
	pointer image.Point // where the drag has come to
	held    edges       // of Resizable: those under the pointer, or being dragged
}

func NewScanView(w *shell.Window) *ScanView {
	s := &ScanView{window: w, View: overlay.Viewport{Scale: 1}}
	s.raster = canvas.NewRaster(s.Draw)
	s.raster.ScaleMode = canvas.ImageScalePixels // it is drawn pixel for pixel
	s.band = &canvas.Rectangle{StrokeWidth: 1, StrokeColor: paint.Accent.In(false), FillColor: color.NRGBA{0x24, 0x59, 0xad, 0x30}}
	s.band.Hide()
	s.ExtendBaseWidget(s)
	return s
}

func (s *ScanView) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewWithoutLayout(s.raster, s.band))
}

func (s *ScanView) Resize(size fyne.Size) {
	if size == s.Size() {
		return
	}
	s.BaseWidget.Resize(size)
	s.raster.Resize(size)
	s.View.Size = image.Pt(int(size.Width), int(size.Height))
	s.settle()
}

func (s *ScanView) Draw(width, height int) image.Image {
	bounds := image.Rect(0, 0, max(width, 1), max(height, 1))
	if s.frame == nil || s.frame.Rect != bounds {
		s.frame = image.NewRGBA(bounds)
	}
	if s.Scene.Picture != nil {
		scene, view := s.Scene, s.View
		scene.Backdrop, scene.Density = paint.Backdrop.Colour(), float64(width)/float64(max(view.Size.X, 1))
		view.Size, view.Scale = bounds.Max, view.Scale*scene.Density
		scene.Draw(s.frame, view)
		s.window.Stopwatch.Drawn()
	}
	return s.frame
}

// SetScene changes what is drawn. The view stays where it is.
func (s *ScanView) SetScene(scene overlay.Scene) {
	s.Scene = scene
	if scene.Picture != nil {
		s.raster.Refresh()
	}
}

// Fit shows a part of the page, as large as the pane allows.
func (s *ScanView) Fit(r image.Rectangle) {
	s.framed = r
	s.settle()
}

func (s *ScanView) FitPage() {
	if s.Scene.Picture != nil {
		s.Fit(s.Scene.Picture.Bounds())
	}
}

func (s *ScanView) settle() {
	if s.Scene.Picture == nil {
		return
	}
	if !s.framed.Empty() {
		s.View = overlay.Fit(s.framed, s.View.Size, scanMargin)
	}
	s.View = s.View.Keep(s.Scene.Picture.Bounds(), scanMargin)
	s.raster.Refresh()
}

func (s *ScanView) moveTo(v overlay.Viewport) {
	s.View, s.framed = v, image.Rectangle{}
	s.window.Tips().Hide()
	s.settle()
	if s.OnMove != nil {
		s.OnMove()
	}
}

// Reveal pans, if it must, to bring a part of the page into view.
func (s *ScanView) Reveal(r image.Rectangle) {
	if v := s.View.Reveal(r); v != s.View && s.View.Size.X > 0 {
		s.moveTo(v)
	}
}

// zoomAt changes the scale by a factor, around a position in the pane.
func (s *ScanView) zoomAt(factor float64, at fyne.Position) {
	if s.Scene.Picture == nil {
		return
	}
	least := overlay.Fit(s.Scene.Picture.Bounds(), s.View.Size, scanMargin).Scale
	scale := min(max(s.View.Scale*factor, least), max(mostZoom, least))
	s.moveTo(s.View.Zoom(scale, float64(at.X), float64(at.Y)))
}

// Zoom changes the scale around the selection if it is in view, else the middle.
func (s *ScanView) Zoom(factor float64) {
	around := image.Rectangle{Max: s.View.Size}
	if len(s.Scene.Selected) > 0 {
		if on := s.View.ToScreen(s.Scene.Selected[0]); on.In(around) {
			around = on
		}
	}
	s.zoomAt(factor, fyne.NewPos(float32(around.Min.X+around.Max.X)/2, float32(around.Min.Y+around.Max.Y)/2))
}

// Slack is how near a pointer must come to a box, in the page's units.
func (s *ScanView) Slack() int { return int(4 / s.View.Scale) }

func (s *ScanView) ToPage(at fyne.Position) image.Point {
	return s.View.ToPage(float64(at.X), float64(at.Y))
}

func (s *ScanView) Scrolled(e *fyne.ScrollEvent) {
	dx, dy := float64(e.Scrolled.DX), float64(e.Scrolled.DY)
	switch held := s.window.Modifiers(); {
	case held&(fyne.KeyModifierControl|fyne.KeyModifierSuper) != 0:
		s.zoomAt(math.Pow(ZoomStep, min(max(dy/WheelNotch, -3), 3)), e.Position)
	case held&fyne.KeyModifierShift != 0 && dx == 0:
		s.moveTo(s.View.Pan(2*dy, 0))
	default:
		s.moveTo(s.View.Pan(2*dx, 2*dy))
	}
}

func (s *ScanView) MouseDown(e *desktop.MouseEvent) {
	s.window.Tips().Hide()
	s.window.RestoreFocus()
	s.button, s.pressed, s.moved = e.Button, s.ToPage(e.Position), false
	s.held = s.edgesAt(e.Position)
	s.extend = e.Modifier&(fyne.KeyModifierShift|fyne.KeyModifierShortcutDefault) != 0
	s.carries = !s.extend && s.Grabs != nil && s.Scene.Picture != nil && s.Grabs(s.pressed)
}

func (s *ScanView) MouseUp(e *desktop.MouseEvent) {
	if e.Button == desktop.MouseButtonPrimary && s.button == e.Button && !s.moved && s.Scene.Picture != nil && s.OnClick != nil {
		s.OnClick(s.pressed, s.extend)
	}
}

func (s *ScanView) Dragged(e *fyne.DragEvent) {
	if s.button == desktop.MouseButtonTertiary {
		s.moveTo(s.View.Pan(float64(e.Dragged.DX), float64(e.Dragged.DY)))
		return
	}
	s.dragged = image.Rectangle{Min: s.pressed, Max: s.ToPage(e.Position)}.Canon()
	if s.held != (edges{}) {
		s.dragged = s.held.moved(s.Resizable, s.ToPage(e.Position).Sub(s.pressed))
	}
	on := s.View.ToScreen(s.dragged).Intersect(image.Rectangle{Max: s.View.Size})
	// A hand that shakes during a click has not dragged.
	s.moved = s.moved || on.Dx()+on.Dy() > 8
	s.pointer = s.ToPage(e.Position)
	if s.carries {
		const reach = 40 // of the bar that shows where it will land
		on = image.Rect(-reach, -1, reach, 2).Add(image.Pt(int(e.Position.X), int(e.Position.Y)))
	}
	if s.moved {
		s.band.Move(fyne.NewPos(float32(on.Min.X), float32(on.Min.Y)))
		s.band.Resize(fyne.NewSize(float32(on.Dx()), float32(on.Dy())))
		s.band.Show()
		s.band.Refresh()
	}
}

func (s *ScanView) DragEnd() {
	s.band.Hide()
	switch {
	case !s.moved || s.Scene.Picture == nil:
	case s.held != edges{}:
		if r := s.dragged.Intersect(s.Scene.Picture.Bounds()); !r.Empty() {
			s.OnResize(r)
		}
	case s.carries:
		s.OnDrop(s.pressed, s.pointer)
	case s.OnArea != nil:
		s.OnArea(s.dragged, s.extend)
	}
}

func (s *ScanView) MouseIn(e *desktop.MouseEvent) { s.MouseMoved(e) }

func (s *ScanView) MouseMoved(e *desktop.MouseEvent) {
	if !s.band.Visible() && e.Button == 0 {
		s.held = s.edgesAt(e.Position)
	}
	if s.OnHover != nil && s.Scene.Picture != nil {
		s.OnHover(s.ToPage(e.Position), e.AbsolutePosition)
	}
}

func (s *ScanView) MouseOut() { s.window.Tips().Hide() }

// PaintExcerpt paints the part r of a scene, as large as fits in an area.
func PaintExcerpt(p *paint.Pen, a paint.Area, scene overlay.Scene, r image.Rectangle, ground paint.Tone) {
	p.Raster(a, func(dst *image.RGBA, density float64) {
		scene.Backdrop, scene.Density = ground.Colour(), density
		scene.Draw(dst, overlay.Fit(r, dst.Rect.Max, 0))
	})
}
