package raster

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"image"
	"math"

	"catchword/engine/internal/pdfium"
	"catchword/internal/program"
)

const (
	jp2Signature        = "\x00\x00\x00\x0cjP  \r\n\x87\n"
	codestreamSignature = "\xff\x4f\xff\x51"

	// exifUUID begins the box in which ExifTool and exiv2 keep Exif data.
	exifUUID = "JpgTiffExif->JP2"

	// iccMethod begins a colour box that holds a profile.
	iccMethod = 2

	// maxBoxes ends the search in a damaged file. A sound one has about ten.
	maxBoxes = 10_000
)

// jp2Frame reads the boxes of a JPEG 2000 file (ITU-T T.800, annex I) as far as
// its codestream. The size is the codestream's, since that is what OpenJPEG
// takes memory for.
func jp2Frame(src imageData) (frame, error) {
	info, whole := Info{DPI: unknown}, true
	afterCodestream, profileAt := src.size, int64(0)
	for at, boxes := int64(0), 0; boxes < maxBoxes; boxes++ {
		box, err := src.bytes(at, 24)
		if err != nil {
			return frame{}, err
		}
		field := func(i int) int64 { return int64(binary.BigEndian.Uint32(box[i:])) }
		if string(box[:4]) == codestreamSignature {
			info.Width, info.Height = int(field(8)-field(16)), int(field(12)-field(20))
			info.Orientation = cmp.Or(info.Orientation, trailingOrientation(src, afterCodestream))
			stream := readCodestream(src, at)
			stream.profileAt = profileAt
			f := reducibleFrame(info, stream.components == 1, func(t tone, factor int) (picture, error) {
				if !whole {
					return picture{}, errCutOff
				}
				return stream.decode(src, t, factor)
			})
			f.hasLevels = true
			return f, nil
		}
		length, header := field(0), int64(8)
		if length == 1 {
			length, header = int64(binary.BigEndian.Uint64(box[8:])), 16
		}
		kind := string(box[4:8])
		if kind == "jp2h" || kind == "res " || kind == "jp2c" {
			whole = src.has(at, length)
			if kind == "jp2c" && whole && length > header {
				afterCodestream = at + length
			}
			at += header
			continue
		}
		if kind == "resc" || kind == "resd" && math.IsNaN(info.DPI) {
			perMetre := float64(field(12)>>16) / float64(field(12)&0xffff) * math.Pow10(int(int8(box[17])))
			info.DPI = resolution(math.Round(perMetre*0.254) / 10)
		}
		if kind == "colr" && header == 8 && box[8] == iccMethod {
			profileAt = at + header
		}
		if kind == "uuid" {
			info.Orientation = cmp.Or(info.Orientation, jp2Orientation(src, at+header, length-header))
		}
		if length < header {
			break
		}
		at += length
	}
	return frame{}, fmt.Errorf("%w: it holds no JPEG 2000 codestream", errDamaged)
}

// jp2Orientation returns the orientation in the body of a uuid box, or 0.
func jp2Orientation(src imageData, at, length int64) Orientation {
	body, _ := src.bytes(at, min(length, maxExif)) // a box that is cut off says nothing
	data, isExif := bytes.CutPrefix(body, []byte(exifUUID))
	if !isExif {
		return 0
	}
	return readExif(data).orientation
}

// trailingOrientation returns the orientation in the boxes from at to the end of the file, or 0.
func trailingOrientation(src imageData, at int64) (found Orientation) {
	for boxes := 0; found == 0 && boxes < maxBoxes; boxes++ {
		head, err := src.bytes(at, 8)
		if err != nil {
			return 0
		}
		length := int64(binary.BigEndian.Uint32(head))
		if string(head[4:]) == "uuid" {
			found = jp2Orientation(src, at+8, length-8)
		}
		at += max(length, 8)
	}
	return found
}

// A codestream is what the SIZ and COD markers say (T.800, A.5.1 and A.6.1). It is zero as far as they are missing.
type codestream struct {
	area        image.Rectangle // on the reference grid
	components  int
	levels      int   // how often the image can be halved
	transformed bool  // the first of three components is the luminance
	profileAt   int64 // where in the file the body of a colour box with a profile begins, or 0
}

func readCodestream(src imageData, at int64) (s codestream) {
	const codingStyle, startOfTile = 0xff52, 0xff90
	size, err := src.bytes(at, 42)
	if err != nil {
		return s
	}
	field := func(i int) int { return int(binary.BigEndian.Uint32(size[i:])) }
	s.area, s.components = image.Rect(field(16), field(20), field(8), field(12)), int(binary.BigEndian.Uint16(size[40:]))
	at += 2
	for range maxBoxes {
		marker, err := src.bytes(at, 10)
		if err != nil || binary.BigEndian.Uint16(marker) == startOfTile {
			break
		}
		if binary.BigEndian.Uint16(marker) == codingStyle {
			s.levels, s.transformed = int(marker[9]), marker[8] == 1 && s.components == 3
			break
		}
		at += 2 + int64(binary.BigEndian.Uint16(marker[2:]))
	}
	return s
}

// findOpenJPEG is replaced by tests of the way without it.
var findOpenJPEG = func() error {
	_, err := program.Find("opj_decompress")
	return err
}

// decode divides the sides by a power of two. It uses OpenJPEG's program where that is installed, which is several
// times as fast on a master, since it is native code and can leave out the colour. Else it uses the copy inside PDFium.
func (s codestream) decode(src imageData, t tone, factor int) (picture, error) {
	if findOpenJPEG() == nil {
		return openJPEG(src, s, t, factor)
	}
	data, err := s.withoutProfile(src)
	if err != nil {
		return picture{}, err
	}
	level := min(factor, 1<<min(s.levels, 30))
	size := shrunk(s.area.Size(), level)
	stated := s.area.Size()
	if s.area.Min == (image.Point{}) {
		stated = size.Mul(level) // PDFium leaves out a level only if the stated size is at least twice what is drawn
	}
	img, err := pdfium.DecodeJPEG2000(context.Background(), data, stated, size, t == inGrey || s.components == 1)
	if err != nil {
		return picture{}, err
	}
	return picture{pixels: img}.shrunk(t, factor/level), nil
}

// withoutProfile returns the file with plain grey or sRGB in place of its ICC profile (T.800, I.5.3.3). Profiles are
// ignored in every format, and OpenJPEG applies a grey one as if to 8 bits, which leaves half of a deeper image black.
func (s codestream) withoutProfile(src imageData) ([]byte, error) {
	const enumerated, sRGB, greyscale = 1, 16, 17
	data, err := src.bytes(0, src.size)
	if err != nil || s.profileAt == 0 {
		return data, err
	}
	space := uint32(sRGB)
	if s.components < 3 {
		space = greyscale
	}
	data[s.profileAt] = enumerated
	binary.BigEndian.PutUint32(data[s.profileAt+3:], space)
	return data, nil
}
