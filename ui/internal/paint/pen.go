//go:build !headless

package paint

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
)

// A Pen paints a drawing. What is painted later lies on top.
type Pen struct {
	Area    // all of the drawing
	Drawing *Drawing
	Objects []fyne.CanvasObject
	Spots   []spot
	Stops   []Stop            // in the order of painting
	anchor  *canvas.Rectangle // never seen, and always on the canvas: refreshing it asks for a frame

	boxes   pool[canvas.Rectangle]
	Texts   pool[canvas.Text]
	Lines   pool[canvas.Line]
	rasters pool[canvas.Raster]
}

// A pool hands out the same objects at each painting.
type pool[T any] struct {
	All  []*T
	Used int
}

func (p *pool[T]) next() *T {
	if p.Used == len(p.All) {
		p.All = append(p.All, new(T))
	}
	p.Used++
	return p.All[p.Used-1]
}

func (p *Pen) begin(size fyne.Size) {
	if p.anchor == nil {
		p.anchor = &canvas.Rectangle{}
	}
	p.Area = Area{0, 0, size.Width, size.Height}
	p.Objects, p.Spots, p.Stops = []fyne.CanvasObject{p.anchor}, nil, nil
	p.boxes.Used, p.Texts.Used, p.Lines.Used, p.rasters.Used = 0, 0, 0, 0
}

// end asks for a frame. Refreshing the drawing as a whole would do that too, but
// would have every scan placed in it drawn and uploaded again.
func (p *Pen) end() {
	canvas.Refresh(p.anchor)
	for _, r := range p.rasters.All[:p.rasters.Used] {
		r.Refresh()
	}
	for _, r := range p.rasters.All[p.rasters.Used:] {
		r.Generator = nil // it may hold a scan
	}
}

func Whole(v float32) float32 { return float32(math.Round(float64(v))) }

// Place puts any object, such as one of Fyne's widgets, in an area.
func (p *Pen) Place(o fyne.CanvasObject, a Area) {
	o.Move(fyne.NewPos(Whole(a.X), Whole(a.Y)))
	o.Resize(fyne.NewSize(max(Whole(a.Right())-Whole(a.X), 0), max(Whole(a.Bottom())-Whole(a.Y), 0)))
	p.Objects = append(p.Objects, o)
	if field, ok := o.(textField); ok {
		p.Stops = append(p.Stops, Stop{Area: a, Field: field})
	}
}

// Box paints a rectangle with round corners and, unless edge is none, an outline.
func (p *Pen) Box(a Area, fill, edge Tone, radius float32) *canvas.Rectangle {
	r := p.boxes.next()
	r.FillColor, r.StrokeColor, r.StrokeWidth, r.CornerRadius = fill.Colour(), color.Transparent, 0, radius
	if edge != None {
		r.StrokeColor, r.StrokeWidth = edge.Colour(), 1
	}
	p.Place(r, a)
	return r
}

func (p *Pen) Fill(a Area, t Tone) { p.Box(a, t, None, 0) }

func (p *Pen) Line(from, to fyne.Position, t Tone, width float32) {
	l := p.Lines.next()
	l.Position1, l.Position2, l.StrokeColor, l.StrokeWidth = from, to, t.Colour(), width
	p.Objects = append(p.Objects, l)
}

// Raster has draw fill an image with as many pixels as the area has on screen.
func (p *Pen) Raster(a Area, draw func(dst *image.RGBA, density float64)) {
	r := p.rasters.next()
	r.ScaleMode = canvas.ImageScalePixels
	r.Generator = func(w, h int) image.Image {
		dst := image.NewRGBA(image.Rect(0, 0, max(w, 1), max(h, 1)))
		draw(dst, float64(w)/float64(max(a.W, 1)))
		return dst
	}
	p.Place(r, a)
}

// Image stretches a picture, which must start at 0,0, over an area.
func (p *Pen) Image(a Area, picture *image.RGBA) {
	r := p.rasters.next()
	r.ScaleMode = canvas.ImageScaleSmooth
	r.Generator = func(int, int) image.Image { return picture }
	p.Place(r, a)
}

// Text sets one line, with its left end at x and its middle at y, and returns
// where it ends.
func (p *Pen) Text(x, y float32, text string, s Style) float32 {
	size := s.measure(text)
	t := p.Texts.next()
	t.Text, t.TextSize, t.Color, t.TextStyle.Bold, t.FontSource = text, s.Size, s.Tone.Colour(), s.Bold, s.font()
	t.Move(fyne.NewPos(Whole(x), Whole(y-size.Height/2+s.drop())))
	t.Resize(size)
	p.Objects = append(p.Objects, t)
	return x + size.Width
}

// TextBefore sets a line that ends at x, and returns where it begins.
func (p *Pen) TextBefore(x, y float32, text string, s Style) float32 {
	x -= s.Width(text)
	p.Text(x, y, text, s)
	return x
}

func (p *Pen) Centred(a Area, text string, s Style) {
	text = s.Shorten(text, a.W)
	p.Text(a.X+(a.W-s.Width(text))/2, a.Y+a.H/2, text, s)
}

// Paragraph sets wrapped text from y down, and returns where it ends.
func (p *Pen) Paragraph(x, y, width float32, text string, s Style) float32 {
	for _, line := range s.wrap(text, width) {
		p.Text(x, y+s.Leading()/2, line, s)
		y += s.Leading()
	}
	return y
}

// Spot gives an area a tip and a click, either of which may be missing, and
// reports whether the pointer is on it.
func (p *Pen) Spot(a Area, tip string, tap func()) (hovered bool) {
	p.Spots = append(p.Spots, spot{a, tip, tap})
	if tap != nil {
		p.Stops = append(p.Stops, Stop{Area: a, Tap: tap})
	}
	return tap != nil && a == p.Drawing.hovered
}

// Needs says how tall the painting came out, so that what holds it can make room.
func (p *Pen) Needs(height float32) { p.Drawing.Least.Height = Whole(height) }

type textField interface {
	fyne.Focusable
	SelectedText() string
}

// RGBA copies an image into the form that [Pen.Image] needs.
func RGBA(src image.Image) *image.RGBA {
	dst := image.NewRGBA(image.Rectangle{Max: src.Bounds().Size()})
	draw.Draw(dst, dst.Rect, src, src.Bounds().Min, draw.Src)
	return dst
}
