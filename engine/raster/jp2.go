package raster

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"math"
	"math/bits"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"catchword/internal/program"
	"catchword/internal/scratch"
)

const (
	jp2Signature        = "\x00\x00\x00\x0cjP  \r\n\x87\n"
	codestreamSignature = "\xff\x4f\xff\x51"

	// exifUUID begins the box in which ExifTool and exiv2 keep Exif data.
	exifUUID = "JpgTiffExif->JP2"

	// maxBoxes ends the search in a damaged file. A sound one has about ten.
	maxBoxes = 10_000

	// OpenJPEG takes four bytes for each sample of a whole image, and ten for each of a part.
	// An image of more than mostSamples is decoded in bands of bandSamples.
	mostSamples, bandSamples = 20_000_000, 4_000_000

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
			stream := readCodestream(src, at)
			f := reducibleFrame(info, stream.components == 1, func(t tone, factor int) (picture, error) {
				if !whole {
					return picture{}, errCutOff
				}
				return openJPEG(src, stream, t, factor)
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
	levels      int  // how often the image can be halved
	transformed bool // the first of three components is the luminance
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

// bands divides the image into the parts to decode at once, when so many of its components are decoded after some halvings.
func (s codestream) bands(components, halvings int) []image.Rectangle {
	small := shrunk(s.area.Size(), 1<<halvings)
	if small.X*small.Y*components <= mostSamples || s.area.Min != (image.Point{}) {
		return []image.Rectangle{s.area}
	}
	const codeBlock = 64 // its usual height; one that two bands share is decoded twice
	height := max(bandSamples/(small.X*components)/codeBlock, 1) * codeBlock << halvings
	var bands []image.Rectangle
	for y := 0; y < s.area.Max.Y; y += height {
		bands = append(bands, image.Rect(0, y, s.area.Max.X, y+height).Intersect(s.area))
	}
	return bands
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

// openJPEG decodes through opj_decompress, with the sides divided by a power of two.
func openJPEG(src imageData, stream codestream, t tone, factor int) (p picture, err error) {
	if _, err := program.Find("opj_decompress"); err != nil {
		return p, errNoOpenJPEG
	}
	temp, err := scratch.New()
	if err != nil {
		return p, fmt.Errorf("no room to decode JPEG 2000: %w", err)
	}
	defer temp.Remove()
	dir := temp.Dir
	path, err := namedCopy(src, dir)
	if err != nil {
		return p, err
	}
	halvings, components := min(bits.Len(uint(factor))-1, stream.levels), stream.components
	options := []string{"-upsample"} // which fails at a lower level
	if halvings > 0 {
		options = []string{"-r", strconv.Itoa(halvings)}
	}
	if factor > 1 && t == inGrey && stream.transformed {
		options, components = append(options, "-c", "0"), 1
	}
	bands, rest := stream.bands(components, halvings), factor>>halvings
	if len(bands) == 1 {
		return runOpenJPEG(dir, path, t, rest, options)
	}
	if components == 1 {
		t = inGrey
	}
	c := newCanvas(shrunk(stream.area.Size(), 1<<halvings), t, rgb, rest, 1)
	for _, band := range bands {
		region := fmt.Sprintf("%d,%d,%d,%d", band.Min.X, band.Min.Y, band.Max.X, band.Max.Y)
		part, err := runOpenJPEG(dir, path, t, 1, append([]string{"-d", region}, options...))
		if err != nil {
			return p, err
		}
		area, img := image.Rectangle{Min: band.Min.Div(1 << halvings), Max: shrunk(band.Max, 1<<halvings)}, part.image()
		if img.Bounds().Size() != area.Size() {
			return p, fmt.Errorf("%w: OpenJPEG gave a part of another size", errDamaged)
		}
		c.draw(area, img)
	}
	return c.picture(), nil
}

// runOpenJPEG has opj_decompress write a file in dir, and reads that with the sides divided by a factor.
func runOpenJPEG(dir, path string, t tone, factor int, options []string) (p picture, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), openJPEGPatience)
	defer cancel()
	out := filepath.Join(dir, "page.pnm")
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
		p, err = frames[0].decodeSmaller(t, factor)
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
