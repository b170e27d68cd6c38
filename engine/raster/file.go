package raster

import (
	"fmt"
	"image"
	_ "image/jpeg"
	_ "image/png"
	"os"
	"path/filepath"
	"strings"

	_ "golang.org/x/image/tiff"
)

// MaxPixels is the size of the largest image that is read.
const MaxPixels = 400_000_000

// Info is what the header of a file says of one frame.
type Info struct {
	Width, Height int
	DPI           float64 // NaN where the file does not say
}

// IsImage reports whether name has the ending of an image that can be read.
func IsImage(name string) bool {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".jpg", ".jpeg", ".jpe", ".jfif", ".png", ".tif", ".tiff", ".jp2", ".j2k", ".jpx", ".jpf":
		return true
	}
	return false
}

// Stat describes each frame of a file, without decoding any.
func Stat(path string) ([]Info, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	c, _, err := image.DecodeConfig(f)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return []Info{{c.Width, c.Height, unknown}}, nil
}

// Decode reads a frame for display.
func Decode(path string, frame int) (image.Image, error) {
	if frame != 0 {
		return nil, fmt.Errorf("%s: there is no page %d", path, frame+1)
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	img, _, err := image.Decode(f)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return img, nil
}

// DecodeGray reads the luminance of a frame.
func DecodeGray(path string, frame int) (*image.Gray, error) {
	img, err := Decode(path, frame)
	if err != nil {
		return nil, err
	}
	return Gray(img), nil
}

// ReadScan reads a frame and cuts it to black and white, as [NewScan] does.
func ReadScan(path string, frame int) (*Scan, error) {
	img, err := DecodeGray(path, frame)
	if err != nil {
		return nil, err
	}
	return NewScan(img), nil
}
