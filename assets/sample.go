package assets

import (
	"embed"
	"io/fs"
)

//go:embed sample/*.jpg sample/*.hocr
var sample embed.FS

// Sample is the sample book, The Honest Hive: ten page images, each beside the
// hOCR that Tesseract read from it, in one folder. cmd/samplebook makes it.
func Sample() fs.FS {
	book, err := fs.Sub(sample, "sample")
	if err != nil {
		panic(err) // only a malformed name fails
	}
	return book
}
