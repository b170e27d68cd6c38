package folder

import (
	"cmp"
	"context"
	"errors"
	"image"
	"image/png"
	"os"

	"catchword/engine/folder/internal/names"
	"catchword/engine/raster"
)

// errNoImage is returned for the pixels of a sheet that has no image.
var errNoImage = errors.New("the page has no image")

func (s Sheet) checkImage() error {
	if s.Image == "" {
		return cmp.Or(s.Misfit, errNoImage)
	}
	return s.ImageErr
}

func (s Sheet) frame() raster.Image { return raster.Image{Path: s.Image, Frame: s.Frame, View: s.View} }

// fileOnDisk returns the archive of an image inside one, and any other path as it is.
func fileOnDisk(path string) string {
	if archive, _, ok := raster.SplitZip(path); ok {
		return archive
	}
	return path
}

// Scan reads the sheet's image and cuts it to black and white.
func (s Sheet) Scan() (*raster.Scan, error) {
	if err := s.checkImage(); err != nil {
		return nil, err
	}
	if s.found.pdf == nil {
		return s.frame().Scan()
	}
	gray, err := s.Gray()
	if err != nil {
		return nil, err
	}
	scan := raster.NewScan(gray)
	scan.DPI = s.DPI
	return scan, nil
}

// Picture reads the sheet's image for display.
func (s Sheet) Picture() (image.Image, error) {
	if err := s.checkImage(); err != nil {
		return nil, err
	}
	if s.found.pdf != nil {
		return s.pdfPicture(s.found.usualSize(), raster.Image.Decode)
	}
	return s.frame().Decode()
}

// Gray reads the luminance of the sheet's image.
func (s Sheet) Gray() (*image.Gray, error) { return s.gray(context.Background()) }

func (s Sheet) gray(ctx context.Context) (*image.Gray, error) {
	if err := s.checkImage(); err != nil {
		return nil, err
	}
	if s.found.pdf == nil {
		return s.frame().Gray()
	}
	return s.pdfGray(ctx)
}

// isPlainFile reports whether Tesseract, given the file s.Image, sees just the sheet's pixels.
func (s Sheet) isPlainFile() bool {
	file := names.Describe(names.Base(s.Image))
	common := file.Class == names.Image && file.Rank < names.RankJPEG2000
	return common && s.found.info.Plain && !s.found.turnTo(s.View).Changes() && fileOnDisk(s.Image) == s.Image
}

// ImageFile returns a file that holds just the sheet's image, in its view, and
// that Tesseract reads: Sheet.Image itself if that will do, else a new file in
// scratch, which the caller may delete.
func (s Sheet) ImageFile(ctx context.Context, scratch string) (string, error) {
	if err := s.checkImage(); err != nil {
		return "", err
	}
	if s.isPlainFile() {
		return s.Image, nil
	}
	gray, err := s.gray(ctx)
	if err != nil {
		return "", err
	}
	f, err := os.CreateTemp(scratch, "page-*.png")
	if err != nil {
		return "", err
	}
	encoder := png.Encoder{CompressionLevel: png.BestSpeed}
	if err := errors.Join(encoder.Encode(f, gray), f.Close()); err != nil {
		return "", errors.Join(err, os.Remove(f.Name()))
	}
	return f.Name(), nil
}
