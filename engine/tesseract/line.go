package tesseract

import (
	"image"
	"math/rand/v2"

	"golang.org/x/image/draw"

	"catchword/engine/linecut"
	"catchword/engine/page"
	"catchword/engine/tesseract/lstm"
)

// A Line is the image of one printed line, with its text.
type Line struct {
	Image *image.Gray
	Box   image.Rectangle // where in Image the line stands; empty for all of it
	// Masked is the part Box of Image, in the same coordinates, with the line's
	// neighbours painted out. It may be nil.
	Masked *image.Gray
	Text   string
	Page   string
}

// The most room, in line heights, that a varied cut leaves above a line and below it.
const (
	loosestAmongNeighbours = 1.1 // Tesseract's page layout cuts this loosely where it misjudges a line
	loosestAlone           = 0.3 // a masked line's box is fitted to its ink
)

// NewLine copies a line out of its page for [Tune], as [CutLine] does, and with
// enough of its surroundings to be cut again in many ways. Its Image is nil if
// it is not on the page.
func NewLine(gray *image.Gray, t page.Transcription, pageName string) Line {
	cut := linecut.Cut(gray, t)
	if cut == nil {
		return Line{Text: t.Text, Page: pageName}
	}
	around := cut.Surroundings(gray, min(cut.Image.Rect.Dx(), cut.Image.Rect.Dy())*5/4)
	corner := cut.ToPage(image.Point{}) // so that a level line keeps its place on the page
	around.Rect, cut.Image.Rect = around.Rect.Add(corner), cut.Image.Rect.Add(corner)
	return Line{Image: around, Box: cut.Image.Rect, Masked: cut.Image, Text: t.Text, Page: pageName}
}

// CutLine copies a line out of its page for [WriteLine] or [ReadLines]: turned
// upright, levelled, and masked so that its neighbours do not show. It returns
// nil if the line is not on the page.
func CutLine(gray *image.Gray, t page.Transcription) *image.Gray {
	cut := linecut.Cut(gray, t)
	if cut == nil {
		return nil
	}
	return cut.Image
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

// pictured reports whether the image could be a line of print.
func (l Line) pictured() bool {
	const lowest, narrowest, longest = 8, 4, 150 // pixels, pixels, and its own heights
	b := l.box()
	return b.Dy() >= lowest && b.Dx() >= narrowest && b.Dx() <= longest*b.Dy()
}

// alone returns the line's own image, masked if it can be.
func (l Line) alone() *image.Gray {
	if l.Masked != nil {
		return crop(l.Masked, l.box())
	}
	return crop(l.Image, l.box())
}

// withoutSurroundings keeps only the line's own image.
func (l Line) withoutSurroundings() Line {
	l.Image, l.Masked = l.alone(), nil
	return l
}

// varied shows the line alone, as Catchword cuts it, or among its neighbours,
// as Tesseract's page layout does, since the tuned model will meet both.
func (l Line) varied(height int, random *rand.Rand) lstm.Sample {
	from, loosest := l.Image, loosestAmongNeighbours
	if l.Masked != nil && random.IntN(2) == 0 {
		from, loosest = l.alone(), loosestAlone
	}
	return lstm.Sample{Image: lstm.Vary(lstm.Sample{Image: from, Text: l.Text}, l.box(), height, loosest, random), Text: l.Text}
}

// noTallerThan scales the line down if its box is taller than so many pixels.
func (l Line) noTallerThan(height int) Line {
	own := l.Box.Dy()
	if own <= height {
		return l
	}
	corner := l.Box.Min
	scaled := func(r image.Rectangle) image.Rectangle {
		r = r.Sub(corner)
		return image.Rectangle{Min: r.Min.Mul(height).Div(own), Max: r.Max.Mul(height).Div(own)}
	}
	for _, img := range []**image.Gray{&l.Image, &l.Masked} {
		if *img != nil {
			small := image.NewRGBA(scaled((*img).Rect)) // the scaler is fast only into RGBA
			draw.BiLinear.Scale(small, small.Rect, *img, (*img).Rect, draw.Src, nil)
			*img = image.NewGray(small.Rect)
			for i := range (*img).Pix {
				(*img).Pix[i] = small.Pix[4*i]
			}
		}
	}
	l.Box = scaled(l.Box)
	return l
}

// crop copies the part of gray within r, which keeps its coordinates.
func crop(gray *image.Gray, r image.Rectangle) *image.Gray {
	part := image.NewGray(r.Intersect(gray.Rect))
	for y := part.Rect.Min.Y; y < part.Rect.Max.Y; y++ {
		copy(part.Pix[part.PixOffset(part.Rect.Min.X, y):][:part.Rect.Dx()], gray.Pix[gray.PixOffset(part.Rect.Min.X, y):])
	}
	return part
}
