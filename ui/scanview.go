//go:build !headless

package ui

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
)

const (
	scanMargin = 10   // points around a page that fits
	zoomStep   = 1.25 // for a key or a notch of the wheel
	wheelNotch = 25   // points, as Fyne reports one
	mostZoom   = 16   // points for each pixel of the scan
)

// A scanView shows a scene that can be zoomed, panned and pointed at. It reports
// clicks and dragged areas in the page's own units, and leaves their meaning to
// its owner.
//
// Its viewport is in points, and is scaled to pixels only as a frame is drawn,
// so nothing else depends on the screen's density.
type scanView struct {
	widget.BaseWidget
	window *window

	onClick func(at image.Point, extend bool)
	onArea  func(r image.Rectangle, extend bool)
	onHover func(at image.Point, pointer fyne.Position)
	onMove  func() // the curator zoomed or panned

	scene  overlay.Scene
	view   overlay.Viewport
	framed image.Rectangle // what stays fitted as the pane is resized; empty once the curator has moved

	raster *canvas.Raster
	frame  *image.RGBA
	band   *canvas.Rectangle // the area being dragged

	button  desktop.MouseButton
	pressed image.Point
	extend  bool
	dragged image.Rectangle
	moved   bool
}

func newScanView(w *window) *scanView {
	s := &scanView{window: w, view: overlay.Viewport{Scale: 1}}
	s.raster = canvas.NewRaster(s.draw)
	s.raster.ScaleMode = canvas.ImageScalePixels // it is drawn pixel for pixel
	s.band = &canvas.Rectangle{StrokeWidth: 1, StrokeColor: accent.in(false), FillColor: color.NRGBA{0x24, 0x59, 0xad, 0x30}}
	s.band.Hide()
	s.ExtendBaseWidget(s)
	return s
}

func (s *scanView) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewWithoutLayout(s.raster, s.band))
}

func (s *scanView) Resize(size fyne.Size) {
	if size == s.Size() {
		return
	}
	s.BaseWidget.Resize(size)
	s.raster.Resize(size)
	s.view.Size = image.Pt(int(size.Width), int(size.Height))
	s.settle()
}

func (s *scanView) draw(width, height int) image.Image {
	bounds := image.Rect(0, 0, max(width, 1), max(height, 1))
	if s.frame == nil || s.frame.Rect != bounds {
		s.frame = image.NewRGBA(bounds)
	}
	if s.scene.Picture != nil {
		scene, view := s.scene, s.view
		scene.Backdrop, scene.Density = table.colour(), float64(width)/float64(max(view.Size.X, 1))
		view.Size, view.Scale = bounds.Max, view.Scale*scene.Density
		scene.Draw(s.frame, view)
		s.window.stopwatch.drawn()
	}
	return s.frame
}

// show changes what is drawn. The view stays where it is.
func (s *scanView) show(scene overlay.Scene) {
	if s.scene = scene; scene.Picture != nil {
		s.raster.Refresh()
	}
}

// fit shows a part of the page, as large as the pane allows.
func (s *scanView) fit(r image.Rectangle) {
	s.framed = r
	s.settle()
}

func (s *scanView) fitPage() {
	if s.scene.Picture != nil {
		s.fit(s.scene.Picture.Bounds())
	}
}

func (s *scanView) settle() {
	if s.scene.Picture == nil {
		return
	}
	if !s.framed.Empty() {
		s.view = overlay.Fit(s.framed, s.view.Size, scanMargin)
	}
	s.view = s.view.Keep(s.scene.Picture.Bounds(), scanMargin)
	s.raster.Refresh()
}

func (s *scanView) moveTo(v overlay.Viewport) {
	s.view, s.framed = v, image.Rectangle{}
	s.window.tips.hide()
	s.settle()
	if s.onMove != nil {
		s.onMove()
	}
}

// reveal pans, if it must, to bring a part of the page into view.
func (s *scanView) reveal(r image.Rectangle) {
	if v := s.view.Reveal(r); v != s.view && s.view.Size.X > 0 {
		s.moveTo(v)
	}
}

// zoomAt changes the scale by a factor, around a position in the pane.
func (s *scanView) zoomAt(factor float64, at fyne.Position) {
	if s.scene.Picture == nil {
		return
	}
	least := overlay.Fit(s.scene.Picture.Bounds(), s.view.Size, scanMargin).Scale
	scale := min(max(s.view.Scale*factor, least), max(mostZoom, least))
	s.moveTo(s.view.Zoom(scale, float64(at.X), float64(at.Y)))
}

// zoom changes the scale around the selection if it is in view, else the middle.
func (s *scanView) zoom(factor float64) {
	around := image.Rectangle{Max: s.view.Size}
	if len(s.scene.Selected) > 0 {
		if on := s.view.ToScreen(s.scene.Selected[0]); on.In(around) {
			around = on
		}
	}
	s.zoomAt(factor, fyne.NewPos(float32(around.Min.X+around.Max.X)/2, float32(around.Min.Y+around.Max.Y)/2))
}

// slack is how near a pointer must come to a box, in the page's units.
func (s *scanView) slack() int { return int(4 / s.view.Scale) }

func (s *scanView) toPage(at fyne.Position) image.Point {
	return s.view.ToPage(float64(at.X), float64(at.Y))
}

func (s *scanView) Scrolled(e *fyne.ScrollEvent) {
	dx, dy := float64(e.Scrolled.DX), float64(e.Scrolled.DY)
	switch held := s.window.modifiers(); {
	case held&(fyne.KeyModifierControl|fyne.KeyModifierSuper) != 0:
		s.zoomAt(math.Pow(zoomStep, min(max(dy/wheelNotch, -3), 3)), e.Position)
	case held&fyne.KeyModifierShift != 0 && dx == 0:
		s.moveTo(s.view.Pan(2*dy, 0))
	default:
		s.moveTo(s.view.Pan(2*dx, 2*dy))
	}
}

func (s *scanView) MouseDown(e *desktop.MouseEvent) {
	s.window.tips.hide()
	s.window.restoreFocus()
	s.button, s.pressed, s.moved = e.Button, s.toPage(e.Position), false
	s.extend = e.Modifier&(fyne.KeyModifierShift|fyne.KeyModifierShortcutDefault) != 0
}

func (s *scanView) MouseUp(e *desktop.MouseEvent) {
	if e.Button == desktop.MouseButtonPrimary && s.button == e.Button && !s.moved && s.scene.Picture != nil {
		s.onClick(s.pressed, s.extend)
	}
}

func (s *scanView) Dragged(e *fyne.DragEvent) {
	if s.button == desktop.MouseButtonTertiary {
		s.moveTo(s.view.Pan(float64(e.Dragged.DX), float64(e.Dragged.DY)))
		return
	}
	s.dragged = image.Rectangle{Min: s.pressed, Max: s.toPage(e.Position)}.Canon()
	on := s.view.ToScreen(s.dragged).Intersect(image.Rectangle{Max: s.view.Size})
	// A hand that shakes during a click has not dragged.
	if s.moved = s.moved || on.Dx()+on.Dy() > 8; s.moved {
		s.band.Move(fyne.NewPos(float32(on.Min.X), float32(on.Min.Y)))
		s.band.Resize(fyne.NewSize(float32(on.Dx()), float32(on.Dy())))
		s.band.Show()
		s.band.Refresh()
	}
}

func (s *scanView) DragEnd() {
	s.band.Hide()
	if s.moved && s.scene.Picture != nil {
		s.onArea(s.dragged, s.extend)
	}
}

func (s *scanView) MouseIn(e *desktop.MouseEvent) { s.MouseMoved(e) }

func (s *scanView) MouseMoved(e *desktop.MouseEvent) {
	if s.onHover != nil && s.scene.Picture != nil {
		s.onHover(s.toPage(e.Position), e.AbsolutePosition)
	}
}

func (s *scanView) MouseOut() { s.window.tips.hide() }

// excerpt paints the part r of a scene, as large as fits in an area.
func (p *pen) excerpt(a area, scene overlay.Scene, r image.Rectangle, ground tone) {
	p.raster(a, func(dst *image.RGBA, density float64) {
		scene.Backdrop, scene.Density = ground.colour(), density
		scene.Draw(dst, overlay.Fit(r, dst.Rect.Max, 0))
	})
}

// fitted is the largest area of the given proportions that lies in the middle of a.
func fitted(size image.Point, a area) area {
	scale := min(a.w/float32(max(size.X, 1)), a.h/float32(max(size.Y, 1)))
	return a.inset((a.w-scale*float32(size.X))/2, (a.h-scale*float32(size.Y))/2)
}
