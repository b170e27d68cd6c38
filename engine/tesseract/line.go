package tesseract

import (
	"image"
	"image/draw"
	"slices"

	"golang.org/x/image/vector"

	"catchword/engine/page"
)

// A Line is the image of one printed line, with its text.
type Line struct {
	Image *image.Gray
	Box   image.Rectangle // where in Image the line stands; empty for all of it
	Text  string
	Page  string
}

// NewLine copies a line out of its page for [Tune], with enough of its
// surroundings to be cut again in many ways. Its Image is nil if it is not on the page.
func NewLine(gray *image.Gray, t page.Transcription, pageName string) Line {
	l := Line{Box: t.Rect.Canon().Intersect(gray.Rect), Text: t.Text, Page: pageName}
	if !l.Box.Empty() {
		l.Image = crop(gray, l.Box.Inset(-l.Box.Dy()*5/4))
	}
	return l
}

func (l Line) box() image.Rectangle {
	switch {
	case l.Image == nil:
		return image.Rectangle{}
	case l.Box.Empty():
		return l.Image.Rect
	default:
		return l.Box.Intersect(l.Image.Rect)
	}
}

// crop copies the part of gray within r, which keeps its coordinates.
func crop(gray *image.Gray, r image.Rectangle) *image.Gray {
	part := image.NewGray(r.Intersect(gray.Rect))
	draw.Draw(part, part.Rect, gray, part.Rect.Min, draw.Src)
	return part
}

// CutLine copies a line out of its page for [WriteLine]. What lies outside its
// outline, if it has one, is painted in the paper's shade. It returns nil if
// the line is not on the page.
func CutLine(gray *image.Gray, t page.Transcription) *image.Gray {
	line := crop(gray, t.Rect.Canon())
	if line.Rect.Empty() {
		return nil
	}
	corner := line.Rect.Min
	line.Rect = line.Rect.Sub(corner)
	if len(t.Outline) < 3 {
		return line
	}
	shape := vector.NewRasterizer(line.Rect.Dx(), line.Rect.Dy())
	for i, p := range t.Outline {
		x, y := float32(p.X-corner.X), float32(p.Y-corner.Y)
		if i == 0 {
			shape.MoveTo(x, y)
		}
		shape.LineTo(x, y)
	}
	shape.ClosePath()
	inside := image.NewAlpha(line.Rect)
	shape.Draw(inside, inside.Rect, image.Opaque, image.Point{})
	if slices.Max(inside.Pix) == 0 {
		return line // an outline that misses its own rectangle says nothing
	}
	_, paper := shades(line)
	for i, a := range inside.Pix {
		if a < 128 {
			line.Pix[i] = paper
		}
	}
	return line
}

// shades estimates the grey of the ink and of the paper, which covers most of a line.
func shades(line *image.Gray) (ink, paper uint8) {
	var counts [256]int
	for y := line.Rect.Min.Y; y < line.Rect.Max.Y; y++ {
		for _, v := range line.Pix[line.PixOffset(line.Rect.Min.X, y):][:line.Rect.Dx()] {
			counts[v]++
		}
	}
	darker, all := 0, line.Rect.Dx()*line.Rect.Dy()
	for v, n := range counts {
		if darker <= all/30 {
			ink = uint8(v)
		}
		if darker <= all*2/3 {
			paper = uint8(v)
		}
		darker += n
	}
	return ink, paper
}
