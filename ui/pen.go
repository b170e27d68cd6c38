//go:build !headless

package ui

import (
	"image"
	"image/color"
	"math"
	"sort"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
)

// A pen paints a drawing. What is painted later lies on top.
type pen struct {
	area    // all of the drawing
	drawing *drawing
	objects []fyne.CanvasObject
	spots   []spot
	anchor  *canvas.Rectangle // never seen, and always on the canvas: refreshing it asks for a frame

	boxes   pool[canvas.Rectangle]
	texts   pool[canvas.Text]
	lines   pool[canvas.Line]
	rasters pool[canvas.Raster]
}

// A pool hands out the same objects at each painting.
type pool[T any] struct {
	all  []*T
	used int
}

func (p *pool[T]) next() *T {
	if p.used == len(p.all) {
		p.all = append(p.all, new(T))
	}
	p.used++
	return p.all[p.used-1]
}

func (p *pen) begin(size fyne.Size) {
	if p.anchor == nil {
		p.anchor = &canvas.Rectangle{}
	}
	p.area = area{0, 0, size.Width, size.Height}
	p.objects, p.spots = []fyne.CanvasObject{p.anchor}, nil
	p.boxes.used, p.texts.used, p.lines.used, p.rasters.used = 0, 0, 0, 0
}

// end asks for a frame. Refreshing the drawing as a whole would do that too, but
// would have every scan placed in it drawn and uploaded again.
func (p *pen) end() {
	canvas.Refresh(p.anchor)
	for _, r := range p.rasters.all[:p.rasters.used] {
		r.Refresh()
	}
	for _, r := range p.rasters.all[p.rasters.used:] {
		r.Generator = nil // it may hold a scan
	}
}

func whole(v float32) float32 { return float32(math.Round(float64(v))) }

// place puts any object, such as one of Fyne's widgets, in an area.
func (p *pen) place(o fyne.CanvasObject, a area) {
	o.Move(fyne.NewPos(whole(a.x), whole(a.y)))
	o.Resize(fyne.NewSize(max(whole(a.right())-whole(a.x), 0), max(whole(a.bottom())-whole(a.y), 0)))
	p.objects = append(p.objects, o)
}

// box paints a rectangle with round corners and, unless edge is none, an outline.
func (p *pen) box(a area, fill, edge tone, radius float32) *canvas.Rectangle {
	r := p.boxes.next()
	r.FillColor, r.StrokeColor, r.StrokeWidth, r.CornerRadius = fill.colour(), color.Transparent, 0, radius
	if edge != none {
		r.StrokeColor, r.StrokeWidth = edge.colour(), 1
	}
	p.place(r, a)
	return r
}

func (p *pen) fill(a area, t tone) { p.box(a, t, none, 0) }

func (p *pen) line(from, to fyne.Position, t tone, width float32) {
	l := p.lines.next()
	l.Position1, l.Position2, l.StrokeColor, l.StrokeWidth = from, to, t.colour(), width
	p.objects = append(p.objects, l)
}

// raster has draw fill an image with as many pixels as the area has on screen.
func (p *pen) raster(a area, draw func(dst *image.RGBA, density float64)) {
	r := p.rasters.next()
	r.ScaleMode = canvas.ImageScalePixels
	r.Generator = func(w, h int) image.Image {
		dst := image.NewRGBA(image.Rect(0, 0, max(w, 1), max(h, 1)))
		draw(dst, float64(w)/float64(max(a.w, 1)))
		return dst
	}
	p.place(r, a)
}

// image stretches a picture, which must start at 0,0, over an area.
func (p *pen) image(a area, picture *image.RGBA) {
	r := p.rasters.next()
	r.ScaleMode = canvas.ImageScaleSmooth
	r.Generator = func(int, int) image.Image { return picture }
	p.place(r, a)
}

// text sets one line, with its left end at x and its middle at y, and returns
// where it ends.
func (p *pen) text(x, y float32, text string, s style) float32 {
	size := s.measure(text)
	t := p.texts.next()
	t.Text, t.TextSize, t.Color, t.TextStyle.Bold, t.FontSource = text, s.size, s.tone.colour(), s.bold, s.font()
	t.Move(fyne.NewPos(whole(x), whole(y-size.Height/2+s.drop())))
	t.Resize(size)
	p.objects = append(p.objects, t)
	return x + size.Width
}

// textBefore sets a line that ends at x, and returns where it begins.
func (p *pen) textBefore(x, y float32, text string, s style) float32 {
	x -= s.width(text)
	p.text(x, y, text, s)
	return x
}

func (p *pen) centred(a area, text string, s style) {
	text = s.shorten(text, a.w)
	p.text(a.x+(a.w-s.width(text))/2, a.y+a.h/2, text, s)
}

// paragraph sets wrapped text from y down, and returns where it ends.
func (p *pen) paragraph(x, y, width float32, text string, s style) float32 {
	for _, line := range s.wrap(text, width) {
		p.text(x, y+s.leading()/2, line, s)
		y += s.leading()
	}
	return y
}

// spot gives an area a tip and a click, either of which may be missing, and
// reports whether the pointer is on it.
func (p *pen) spot(a area, tip string, tap func()) (hovered bool) {
	p.spots = append(p.spots, spot{a, tip, tap})
	return tap != nil && a == p.drawing.hovered
}

// needs says how tall the painting came out, so that what holds it can make room.
func (p *pen) needs(height float32) { p.drawing.least.Height = whole(height) }

// fitting is how many of n characters may be kept, if cut(k) is the text with k kept.
func (s style) fitting(n int, width float32, cut func(kept int) string) int {
	return max(sort.Search(min(n, int(width))+1, func(k int) bool { return s.width(cut(k)) > width })-1, 0)
}

// shorten cuts off the end of a text that is too wide.
func (s style) shorten(text string, width float32) string {
	if len(text) < 1000 && s.width(text) <= width {
		return text
	}
	runes := []rune(text)
	cut := func(kept int) string { return string(runes[:kept]) + "…" }
	return cut(s.fitting(len(runes), width, cut))
}

// shortenPath cuts off the start instead, since page names and paths differ at the end.
func (s style) shortenPath(text string, width float32) string {
	if s.width(text) <= width {
		return text
	}
	runes := []rune(text)
	cut := func(kept int) string { return "…" + string(runes[len(runes)-kept:]) }
	return cut(s.fitting(len(runes), width, cut))
}

// wrap breaks text into lines, at spaces and else, as in a long path, anywhere.
// It adds up words, whose widths Fyne remembers, since shaping text is slow.
func (s style) wrap(text string, width float32) []string {
	var lines []string
	space := s.width("n n") - s.width("nn")
	for paragraph := range strings.SplitSeq(text, "\n") {
		line, used := "", float32(0)
		for word := range strings.FieldsSeq(paragraph) {
			if line != "" && used+space+s.width(word) <= width {
				line, used = line+" "+word, used+space+s.width(word)
				continue
			}
			if line != "" {
				lines = append(lines, line)
			}
			for runes := []rune(word); len(runes) > 1 && s.width(word) > width; word = string(runes) {
				n := max(s.fitting(len(runes), width, func(k int) string { return string(runes[:k]) }), 1)
				lines, runes = append(lines, string(runes[:n])), runes[n:]
			}
			line, used = word, s.width(word)
		}
		lines = append(lines, line)
	}
	return lines
}

// height is how tall the text is as a paragraph.
func (s style) height(text string, width float32) float32 {
	return float32(len(s.wrap(text, width))) * s.leading()
}
