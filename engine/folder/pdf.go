package folder

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"html"
	"image"
	"image/color"
	"io"
	"os"
	"path/filepath"

	"catchword/engine/folder/internal/peek"
	"catchword/engine/format"
	"catchword/engine/internal/pdfium"
	"catchword/engine/page"
	"catchword/engine/raster"
	"catchword/internal/scratch"
)

func readPDF(ctx context.Context, path string, words bool) (pdfium.Document, error) {
	if err := peek.CheckRegular(path); err != nil {
		return pdfium.Document{}, withPath(path, err)
	}
	return pdfium.Read(ctx, path, words)
}

// pdfHeader gives each page of a PDF the size at which its scan is drawn pixel for pixel.
func pdfHeader(doc pdfium.Document, err error) imageHeader {
	h := imageHeader{pdf: doc.Pages, err: err}
	for _, p := range doc.Pages {
		turn := raster.Clockwise(p.Rotate)
		h.frames = append(h.frames, raster.Info{Width: p.Pixels.X, Height: p.Pixels.Y, DPI: p.DPI, Orientation: turn, Usual: turn})
	}
	return h
}

// pdfText forms the lines of each page's text layer, and takes the words out of the document, whose pages sheets keep.
func pdfText(doc pdfium.Document, path string) ([]*page.Page, error) {
	pages := make([]*page.Page, len(doc.Pages))
	for i, p := range doc.Pages {
		var layer bytes.Buffer // in the form of [format.PDFText]
		fmt.Fprintf(&layer, `<html><head><meta charset="utf-8"/><meta name="Producer" content="%s"/></head>`, html.EscapeString(doc.Producer))
		fmt.Fprintf(&layer, `<body><doc><page width="%f" height="%f">`, p.Width, p.Height)
		for _, w := range p.Words {
			fmt.Fprintf(&layer, `<word xMin="%f" yMin="%f" xMax="%f" yMax="%f">%s</word>`,
				w.Left, w.Top, w.Right, w.Bottom, html.EscapeString(w.Text))
		}
		layer.WriteString("</page></doc></body></html>")
		read, _, err := format.Read(layer.Bytes(), path)
		if err != nil {
			return nil, err
		}
		pages[i], doc.Pages[i].Words = read[0], nil
		pages[i].Frame = i
	}
	return pages, nil
}

// problemOf is why a page of a PDF cannot be read, or nil.
func problemOf(p *pdfium.Page, path string) error {
	if p.Problem == "" {
		return nil
	}
	return fmt.Errorf("%s: %s", path, p.Problem)
}

// draw draws the sheet's page of a PDF in the sheet's view, at a size that is given in the usual view.
func (s Sheet) draw(ctx context.Context, size image.Point, gray bool) (image.Image, error) {
	if float64(size.X)*float64(size.Y) > raster.MaxPixels {
		return nil, fmt.Errorf("%s: page %d has %d by %d pixels, more than the limit of %d megapixels",
			s.Image, s.Frame+1, size.X, size.Y, raster.MaxPixels/1_000_000)
	}
	img, err := pdfium.Draw(ctx, s.Image, *s.found.pdf, size, gray)
	if err != nil {
		return nil, err
	}
	return s.found.turnTo(s.View).Apply(img), nil
}

// errMustDraw says that a page of a PDF cannot be had from the file that it holds.
var errMustDraw = errors.New("the page must be drawn")

// fromStored reads the JPEG or JPEG 2000 file that is all of a PDF's page, in the sheet's view.
// That takes a small part of the time and memory of drawing the page.
func fromStored[T any](ctx context.Context, s Sheet, read func(raster.Image) (T, error)) (none T, err error) {
	stored := s.found.pdf.Stored
	if stored == nil {
		return none, errMustDraw
	}
	data, err := pdfium.StoredFile(ctx, s.Image, *s.found.pdf)
	if err != nil {
		return none, errMustDraw
	}
	temp, err := scratch.New()
	if err != nil {
		return none, errMustDraw
	}
	defer temp.Remove()
	path := filepath.Join(temp.Dir, "scan")
	if os.WriteFile(path, data, 0o600) != nil {
		return none, errMustDraw
	}
	shown := orientationOf(stored)
	frames, err := raster.Stat(path)
	if err != nil || frames[0].Size(shown) != stored.Place.Size() {
		return none, errMustDraw
	}
	result, err := read(raster.Image{Path: path, View: shown.Then(s.found.turnTo(s.View))})
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF): // PDFium would draw the rest grey
		return none, fmt.Errorf("%s: page %d: its image is cut off", s.Image, s.Frame+1)
	case err != nil:
		return none, errMustDraw
	}
	return result, nil
}

func orientationOf(stored *pdfium.Stored) raster.Orientation {
	o := raster.AsStored
	if stored.Sideways {
		o = raster.Transposed
	}
	if stored.ReversesX {
		o = o.Then(raster.Mirrored)
	}
	if stored.ReversesY {
		o = o.Then(raster.Flipped)
	}
	return o
}

// isCropped reports whether a PDF's page shows only a part of the file that it holds.
func (s Sheet) isCropped() bool {
	stored := s.found.pdf.Stored
	return stored != nil && stored.Place != image.Rectangle{Max: s.found.usualSize()}
}

// pdfGray reads the luminance of the sheet's page of a PDF.
func (s Sheet) pdfGray(ctx context.Context) (*image.Gray, error) {
	gray, err := fromStored(ctx, s, func(m raster.Image) (*image.Gray, error) {
		whole, err := m.Gray()
		if err != nil {
			return nil, err
		}
		return unlessDark(s.shownPart(whole))
	})
	if !errors.Is(err, errMustDraw) {
		return gray, err
	}
	img, err := s.draw(ctx, s.found.usualSize(), true)
	if err != nil {
		return nil, err
	}
	return raster.Gray(img), nil
}

// shownPart cuts a stored image to its page.
func (s Sheet) shownPart(whole *image.Gray) *image.Gray {
	if !s.isCropped() {
		return whole
	}
	place := s.found.pdf.Stored.Place
	part := s.found.turnTo(s.View).Rect(image.Rectangle{Max: s.found.usualSize()}.Sub(place.Min), place.Size())
	cut := image.NewGray(image.Rectangle{Max: part.Size()})
	for y := range part.Dy() {
		copy(cut.Pix[y*cut.Stride:][:part.Dx()], whole.Pix[whole.PixOffset(part.Min.X, part.Min.Y+y):])
	}
	return cut
}

// pdfPicture reads the sheet's page of a PDF for display: its stored file by read, or else drawn at a size.
func (s Sheet) pdfPicture(size image.Point, read func(raster.Image) (image.Image, error)) (image.Image, error) {
	ctx := context.Background()
	if !s.isCropped() {
		img, err := fromStored(ctx, s, func(m raster.Image) (image.Image, error) {
			img, err := read(m)
			if err != nil {
				return nil, err
			}
			return unlessDark(img)
		})
		if !errors.Is(err, errMustDraw) {
			return img, err
		}
	}
	return s.draw(ctx, size, false)
}

// unlessDark refuses a stored image that is mostly dark, since its page may draw it inverted.
func unlessDark[T image.Image](img T) (T, error) {
	const steps = 32
	size, dark := img.Bounds().Size(), 0
	for i := range steps * steps {
		pixel := img.At(i%steps*size.X/steps, i/steps*size.Y/steps)
		if color.GrayModel.Convert(pixel).(color.Gray).Y < 128 {
			dark++
		}
	}
	if 2*dark > steps*steps {
		return img, errMustDraw
	}
	return img, nil
}
