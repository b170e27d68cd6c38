// Package samplepage gives tests the pages of the sample book.
package samplepage

import (
	"bytes"
	"image"
	"image/jpeg"
	"io/fs"

	"catchword/assets"
	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/engine/raster"
	"catchword/internal/testkit"
)

// The pages that tests use most.
const (
	Sound    = "0002" // running text with nothing wrong
	Notes    = "0003" // with notes in the margin
	Woodcut  = "0004"
	Speckled = "0005"
	Skewed   = "0007" // by about 2.5 degrees
)

// Scan returns a page's image.
func Scan(name string) *image.Gray {
	return raster.Gray(testkit.Must(jpeg.Decode(bytes.NewReader(testkit.Must(fs.ReadFile(assets.Sample(), name+".jpg"))))))
}

// OCR returns Tesseract's reading of a page.
func OCR(name string) *page.Page {
	pages, _, err := format.Read(testkit.Must(fs.ReadFile(assets.Sample(), name+".hocr")), name+".hocr")
	return testkit.Must(pages, err)[0]
}
