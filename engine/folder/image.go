package folder

import (
	"context"
	"errors"
	"image"
	"image/png"
	"os"

	"catchword/engine/folder/internal/names"
	"catchword/engine/folder/internal/poppler"
	"catchword/engine/raster"
)

// errNoImage is returned for the pixels of a sheet that has no image.
var errNoImage = errors.New("the page has no image")

func (s Sheet) checkImage() error {
	if s.Image == "" {
		return errNoImage
	}
	return s.ImageErr
}

// Scan reads the sheet's image and cuts it to black and white.
func (s Sheet) Scan() (*raster.Scan, error) {
	if err := s.checkImage(); err != nil {
		return nil, err
	}
	if !poppler.IsPDF(s.Image) {
		return raster.ReadScan(s.Image, s.Frame)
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
	if poppler.IsPDF(s.Image) {
		return poppler.Render(context.Background(), s.Image, s.Frame, s.size, false)
	}
	return raster.Decode(s.Image, s.Frame)
}

// Gray reads the luminance of the sheet's image.
func (s Sheet) Gray() (*image.Gray, error) { return s.gray(context.Background()) }

func (s Sheet) gray(ctx context.Context) (*image.Gray, error) {
	if err := s.checkImage(); err != nil {
		return nil, err
	}
	if !poppler.IsPDF(s.Image) {
		return raster.DecodeGray(s.Image, s.Frame)
	}
	img, err := poppler.Render(ctx, s.Image, s.Frame, s.size, true)
	if err != nil {
		return nil, err
	}
	return raster.Gray(img), nil
}

// ImageFile returns a file that holds just the sheet's image and that
// Tesseract reads: Sheet.Image itself if that will do, else a new file in
// scratch, which the caller may delete.
func (s Sheet) ImageFile(ctx context.Context, scratch string) (string, error) {
	if err := s.checkImage(); err != nil {
		return "", err
	}
	if file := names.Describe(names.Base(s.Image)); s.frames <= 1 && file.Class == names.Image && file.Rank < names.RankJPEG2000 {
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
