package folder

import (
	"image"

	"catchword/engine/format"
	"catchword/engine/internal/pdfium"
	"catchword/engine/page"
	"catchword/engine/raster"
)

// A Sheet is one page of an entry: its OCR, read and fitted to its image, and
// the files that both came from.
type Sheet struct {
	Name  string
	Index int        // its place in the entry, from 0
	Page  *page.Page // never nil; without OCR it has only the image's size

	HasOCR bool
	Kind   format.Kind
	Run    string // the run that the page was read from
	OCR    string // the file that it was read from
	Within int    // its place in that file, from 0

	Image string // empty if it has none; it may lead into a zip archive
	Frame int    // its place in that file, from 0
	DPI   float64
	// View is the orientation in which the sheet's methods give the pixels, and in
	// which its boxes lie: the one that the OCR was made on, or else the one that viewers show.
	View raster.Orientation

	// Err is why the page failed: its OCR file is unreadable, or it has only
	// an image and that is. ImageErr is why its image is unreadable.
	Err, ImageErr error
	// Misfit is not nil if the OCR was made on an image of other proportions than
	// the one that was found. The sheet then has no Image, so that nothing is
	// measured or cut in the wrong place, and [Sheet.Shown] gives the image alone.
	Misfit error

	found foundImage
}

// A foundImage is the frame that was paired with a page, whether or not the OCR fits it.
type foundImage struct {
	path  string
	frame int
	info  raster.Info
	pdf   *pdfium.Page // nil unless the file is a PDF
}

// Shown returns the sheet with its image as viewers show it, which is the view
// to read again. If its OCR does not lie in that view, it is left out.
func (s Sheet) Shown() Sheet {
	shown := s.found.info.Orientation
	if s.found.path == "" || s.Misfit == nil && s.View == shown {
		return s
	}
	size := s.found.info.Size(shown)
	s.Image, s.Frame, s.DPI, s.View = s.found.path, s.found.frame, s.found.info.DPI, shown
	s.Page = &page.Page{Width: size.X, Height: size.Y, Frame: s.Frame, Year: s.Page.Year}
	s.HasOCR, s.Misfit = false, nil
	return s
}

// usualSize returns the size of the image in the view that [raster.Info] calls usual.
func (f foundImage) usualSize() image.Point { return image.Pt(f.info.Width, f.info.Height) }

// turnTo returns what turns the usual view into another.
func (f foundImage) turnTo(view raster.Orientation) raster.Orientation {
	if view == 0 {
		return raster.AsStored
	}
	return f.info.Usual.Inverse().Then(view)
}
