package raster

import (
	"bytes"
	"compress/zlib"
	"encoding/hex"
	"io"
	"strings"
)

const (
	exifPrefix = "Exif\x00\x00"

	// maxExif bounds what is read of a block of Exif data. It is sixteen times what a JPEG can hold.
	maxExif = 1 << 20
)

// exif holds the fields of Exif data that are used.
type exif struct {
	orientation Orientation // 0 where it gives none
	dpi         float64
}

// readExif reads the first directory of Exif data, which is a TIFF file with or
// without exifPrefix before it. Damaged data says nothing: the pixels are still good.
func readExif(data []byte) exif {
	found := exif{dpi: unknown}
	data = bytes.TrimPrefix(data, []byte(exifPrefix))
	if !isTIFF(data) {
		return found
	}
	file, first, err := openTIFF(inMemory(data))
	if err != nil {
		return found
	}
	d, _, err := file.directory(first)
	if err != nil {
		return found
	}
	found.dpi = d.resolution()
	if d.number(tagOrientation, 0) != 0 {
		found.orientation = d.orientation()
	}
	return found
}

// rawProfile returns the Exif data in a tEXt or zTXt chunk of PNG, or nil.
// ImageMagick and exiv2 put it there, as a name, a length and lines of hexadecimal digits.
func rawProfile(kind string, body []byte) []byte {
	keyword, text, _ := bytes.Cut(body, []byte{0})
	if string(keyword) != "Raw profile type exif" && string(keyword) != "Raw profile type APP1" {
		return nil
	}
	if kind == "zTXt" && len(text) > 0 {
		inflated, err := zlib.NewReader(bytes.NewReader(text[1:]))
		if err != nil {
			return nil
		}
		text, _ = io.ReadAll(io.LimitReader(inflated, maxExif)) // the first directory comes early
	}
	words := strings.Fields(string(text))
	if len(words) < 3 {
		return nil
	}
	data, _ := hex.DecodeString(strings.Join(words[2:], "")) // likewise
	return data
}
