package tesseract

import (
	"image"
	"image/draw"

	"catchword/engine/page"
)

// A Line is the image of one printed line, with its text.
type Line struct {
	Image *image.Gray // from [CutLine]
	Text  string
	Page  string
}

// CutLine copies a line out of its page. It returns nil if the line is not on the page.
func CutLine(gray *image.Gray, t page.Transcription) *image.Gray {
	r := t.Rect.Intersect(gray.Rect)
	if r.Empty() {
		return nil
	}
	line := image.NewGray(image.Rect(0, 0, r.Dx(), r.Dy()))
	draw.Draw(line, line.Rect, gray, r.Min, draw.Src)
	return line
}
