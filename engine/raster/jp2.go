package raster

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"catchword/internal/program"
)

const (
	jp2Signature        = "\x00\x00\x00\x0cjP  \r\n\x87\n"
	codestreamSignature = "\xff\x4f\xff\x51"

	// exifUUID begins the box in which ExifTool and exiv2 keep Exif data.
	exifUUID = "JpgTiffExif->JP2"

	// maxBoxes ends the search in a damaged file. A sound one has about ten.
	maxBoxes = 10_000

	// openJPEGPatience is many times what an image of MaxPixels needs.
	openJPEGPatience = 30 * time.Minute
)

// jp2Frame reads the boxes of a JPEG 2000 file (ITU-T T.800, annex I) as far as
// its codestream. The size is the codestream's, since that is what OpenJPEG
// takes memory for.
func jp2Frame(src imageData) (frame, error) {
	info, whole := Info{DPI: unknown}, true
	afterCodestream := src.size
	for at, boxes := int64(0), 0; boxes < maxBoxes; boxes++ {
		box, err := src.bytes(at, 24)
		if err != nil {
			return frame{}, err
		}
		field := func(i int) int64 { return int64(binary.BigEndian.Uint32(box[i:])) }
		if string(box[:4]) == codestreamSignature {
			info.Width, info.Height = int(field(8)-field(16)), int(field(12)-field(20))
			info.Orientation = cmp.Or(info.Orientation, trailingOrientation(src, afterCodestream))
			reduced := func(t tone, halvings int) (picture, error) {
				if !whole {
					return picture{}, errCutOff
				}
				return openJPEG(src, t, reduction(src, at, t, halvings)...)
			}
			return frame{info, func(t tone) (picture, error) { return reduced(t, 0) }, reduced}, nil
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

// reduction returns OpenJPEG's options for decoding less of the codestream at an offset: fewer
// levels, and for a reduced grey image one component. It reads the SIZ and COD markers (T.800, A.5.1 and A.6.1).
func reduction(src imageData, at int64, t tone, halvings int) []string {
	const codingStyle, startOfTile = 0xff52, 0xff90
	size, err := src.bytes(at, 42)
	for at += 2; err == nil && halvings > 0; {
		var marker []byte
		marker, err = src.bytes(at, 10)
		if err != nil || binary.BigEndian.Uint16(marker) == startOfTile {
			break
		}
		if binary.BigEndian.Uint16(marker) != codingStyle {
			at += 2 + int64(binary.BigEndian.Uint16(marker[2:]))
			continue
		}
		options := []string{"-r", strconv.Itoa(min(halvings, int(marker[9])))}
		// After the colour transform, the first of three components is the luminance.
		if transformed := marker[8] == 1; t == inGrey && transformed && binary.BigEndian.Uint16(size[40:]) == 3 {
			options = append(options, "-c", "0")
		}
		return options
	}
	return nil
}

// namedCopy returns a path of a file with the data for OpenJPEG, which runs in dir.
// It writes a file there if there is none, or if its own path cannot be passed.
func namedCopy(src imageData, dir string) (string, error) {
	name := "page.jp2"
	if start, _ := src.bytes(0, 4); string(start) == codestreamSignature {
		name = "page.j2k"
	}
	if src.path == "" {
		data, err := src.bytes(0, src.size)
		if err != nil {
			return "", err
		}
		return name, os.WriteFile(filepath.Join(dir, name), data, 0o600)
	}
	path, err := filepath.Abs(src.path) // which cannot be taken for an option
	if err != nil || program.CanPass(path) {
		return path, err
	}
	return name, program.Stage(path, filepath.Join(dir, name))
}

// openJPEG decodes through opj_decompress, which reads and writes only named files.
func openJPEG(src imageData, t tone, options ...string) (p picture, err error) {
	if _, err := program.Find("opj_decompress"); err != nil {
		return p, errNoOpenJPEG
	}
	dir, err := os.MkdirTemp("", "catchword-jp2-")
	if err != nil {
		return p, fmt.Errorf("no room to decode JPEG 2000: %w", err)
	}
	defer os.RemoveAll(dir)
	path, err := namedCopy(src, dir)
	if err != nil {
		return p, err
	}

	ctx, cancel := context.WithTimeout(context.Background(), openJPEGPatience)
	defer cancel()
	out := filepath.Join(dir, "page.pnm")
	if options == nil {
		options = []string{"-upsample"} // which fails at a lower level
	}
	options = append(options, "-i", path, "-o", filepath.Base(out))
	said, err := program.Command(ctx, dir, "opj_decompress", options...).CombinedOutput()
	if err != nil {
		return p, fmt.Errorf("OpenJPEG could not decode it: %s", complaint(string(said), err))
	}
	f, err := os.Open(out)
	if err != nil {
		return p, errors.New("OpenJPEG wrote no image for it")
	}
	defer f.Close()
	stat, err := f.Stat()
	if err != nil {
		return p, err
	}
	frames, err := readHeader(imageData{f, stat.Size(), out}, 0)
	if err == nil {
		err = frames[0].check()
	}
	if err == nil {
		p, err = frames[0].decode(t)
	}
	if err != nil {
		return p, fmt.Errorf("what OpenJPEG wrote for it is unreadable; %s may be full: %w", os.TempDir(), err)
	}
	return p, nil
}

// complaint picks the first error from what OpenJPEG printed.
func complaint(said string, exit error) string {
	for line := range strings.Lines(said) {
		if _, what, found := strings.Cut(line, "ERROR"); found {
			return strings.Trim(what, "]-> \r\n")
		}
	}
	return exit.Error()
}
