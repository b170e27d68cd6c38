package raster

import (
	"encoding/binary"
	"fmt"
	"image"
	"math"
	"slices"
)

// This file reads the directories of TIFF 6.0 and BigTIFF. x/image/tiff is not
// used for it, since that reads only the first page and no JPEG inside, and
// takes a byte for every pixel of a bilevel page.

// The tags that are read.
const (
	tagSubfileType     = 254
	tagOldSubfileType  = 255
	tagWidth           = 256
	tagHeight          = 257
	tagBitsPerSample   = 258
	tagCompression     = 259
	tagPhotometric     = 262
	tagFillOrder       = 266
	tagStripOffsets    = 273
	tagOrientation     = 274
	tagSamplesPerPixel = 277
	tagRowsPerStrip    = 278
	tagStripByteCounts = 279
	tagXResolution     = 282
	tagYResolution     = 283
	tagPlanar          = 284
	tagT4Options       = 292
	tagResolutionUnit  = 296
	tagPredictor       = 317
	tagColorMap        = 320
	tagTileWidth       = 322
	tagTileLength      = 323
	tagTileOffsets     = 324
	tagTileByteCounts  = 325
	tagSubDirectories  = 330
	tagExtraSamples    = 338
	tagSampleFormat    = 339
	tagJPEGTables      = 347
	tagOldJPEG         = 513
	tagSubsampling     = 530
)

// maxDirectories is the most pages that libtiff, and so any writer, counts.
const maxDirectories = 65535

type tiffFile struct {
	imageData
	order binary.ByteOrder
	word  int64 // bytes in an offset: 4, or 8 in BigTIFF
}

// A directory describes one image of a file.
type directory struct {
	*tiffFile
	entries []byte
}

func isTIFF(head []byte) bool {
	return len(head) >= 4 && slices.Contains([]string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}, string(head[:4]))
}

// tiffFrames lists the pages up to last, or all if last is negative. Thumbnails
// and masks are no pages, unless the file holds one image and nothing else.
func tiffFrames(src imageData, last int) ([]frame, error) {
	file, next, err := openTIFF(src)
	if err != nil {
		return nil, err
	}
	var frames []frame
	var d directory
	// Sound directories do not overlap, so together they fit in the file.
	seen, room := map[int64]bool{}, src.size
	for next != 0 && !seen[next] && (last < 0 || len(frames) <= last) {
		seen[next] = true
		d, next, err = file.directory(next)
		if err != nil && len(frames) > 0 {
			return append(frames, frames[len(frames)-1].lost(err)), nil
		}
		if err != nil {
			return nil, err
		}
		room -= int64(len(d.entries))
		if room < 0 || len(seen) > maxDirectories {
			return nil, fmt.Errorf("%w: its list of pages does not end", errDamaged)
		}
		if d.isPage() {
			f := d.frame(d.orientation())
			f.Plain = len(seen) == 1 && next == 0 && d.isPlain()
			frames = append(frames, f)
		} else if len(seen) == 1 {
			frames = d.pageBelow()
		}
	}
	switch {
	case len(frames) > 0:
		return frames, nil
	case len(seen) == 0:
		return nil, errCutOff
	case len(seen) == 1:
		return []frame{d.frame(d.orientation())}, nil
	}
	return nil, fmt.Errorf("%w: it holds only thumbnails or masks, and no page", errUnsupported)
}

// isPage reports whether the image is neither a reduced copy of another nor a mask.
func (d directory) isPage() bool {
	const reducedOrMask, oldReduced = 1 | 4, 2
	return d.number(tagSubfileType, 0)&reducedOrMask == 0 && d.number(tagOldSubfileType, 0) != oldReduced
}

// pageBelow returns the page, if any, that hangs below a thumbnail, as in TIFF/EP.
// The thumbnail's orientation holds for it unless it has its own.
func (d directory) pageBelow() []frame {
	const mostTried = 8
	offsets, _ := d.numbers(tagSubDirectories, mostTried) // none, if the list is cut off
	for _, offset := range offsets {
		below, _, err := d.directory(offset)
		if err == nil && below.isPage() {
			return []frame{below.frame(orientationOf(below.number(tagOrientation, int(d.orientation()))))}
		}
	}
	return nil
}

// isPlain reports whether the image is in strips of black and white, 8-bit grey
// or 8-bit RGB, in a common coding and with no orientation.
func (d directory) isPlain() bool {
	depth, samples, photometric := d.number(tagBitsPerSample, 1), d.number(tagSamplesPerPixel, 1), d.number(tagPhotometric, -1)
	isGrey := samples == 1 && (depth == 1 || depth == 8) && (photometric == 0 || photometric == 1)
	isRGB := samples == 3 && depth == 8 && photometric == 2 && d.number(tagPlanar, 1) == 1
	codings := []int{uncompressed, faxGroup3, faxGroup4, lzwCoded, deflated, packBits}
	return (isGrey || isRGB) && slices.Contains(codings, d.number(tagCompression, uncompressed)) &&
		d.number(tagTileWidth, 0) == 0 && d.word == 4 && !d.orientation().Changes()
}

// lost stands for the page after f where its directory cannot be read. The
// pages before it stay usable, and the loss shows as one page that fails.
func (f frame) lost(err error) frame {
	return frame{Info: f.Info, decode: func(tone) (picture, error) { return picture{}, err }}
}

// openTIFF reads the file's header, and gives the place of its first directory.
func openTIFF(src imageData) (*tiffFile, int64, error) {
	head, err := src.bytes(0, 16)
	if err != nil {
		return nil, 0, err
	}
	f := &tiffFile{src, binary.BigEndian, 4}
	if head[0] == 'I' {
		f.order = binary.LittleEndian
	}
	if f.order.Uint16(head[2:]) == '+' {
		f.word = 8
	}
	return f, f.integer(head[f.word:], f.word), nil
}

func (f *tiffFile) integer(b []byte, size int64) int64 {
	switch size {
	case 1:
		return int64(b[0])
	case 2:
		return int64(f.order.Uint16(b))
	case 4:
		return int64(f.order.Uint32(b))
	}
	return int64(min(f.order.Uint64(b), math.MaxInt64/32))
}

func (f *tiffFile) entrySize() int64 { return 4 + 2*f.word }

// directory reads the one at offset, and gives the place of the next, or 0.
func (f *tiffFile) directory(offset int64) (d directory, next int64, err error) {
	countSize := int64(2)
	if f.word == 8 {
		countSize = 8
	}
	count, err := f.bytes(offset, countSize)
	if err != nil {
		return d, 0, err
	}
	size := f.integer(count, countSize) * f.entrySize()
	entries, err := f.bytes(offset+countSize, size)
	if err != nil {
		return d, 0, err
	}
	if link, err := f.bytes(offset+countSize+size, f.word); err == nil { // some writers leave the last one out
		next = f.integer(link, f.word)
	}
	return directory{f, entries}, next, nil
}

// value gives the bytes of at most limit items of a tag, and the size of one.
// An absent tag has none.
func (d directory) value(tag uint16, limit int64) (data []byte, size int64, err error) {
	for e := d.entries; len(e) > 0; e = e[d.entrySize():] {
		if d.order.Uint16(e) != tag {
			continue
		}
		switch d.order.Uint16(e[2:]) {
		case 1, 2, 6, 7:
			size = 1
		case 3, 8:
			size = 2
		case 4, 9, 13:
			size = 4
		case 5, 16, 18:
			size = 8
		default:
			continue
		}
		count, field := d.integer(e[4:], d.word), e[4+d.word:]
		if count*size <= d.word {
			return field[:min(count, limit)*size], size, nil
		}
		data, err = d.bytes(d.integer(field, d.word), min(count, limit)*size)
		return data, size, err
	}
	return nil, 1, nil
}

func (d directory) numbers(tag uint16, limit int) ([]int64, error) {
	data, size, err := d.value(tag, int64(limit))
	values := make([]int64, int64(len(data))/size)
	for i := range values {
		values[i] = d.integer(data[int64(i)*size:], size)
	}
	return values, err
}

// number gives the first item of a tag, or the default if it has none.
func (d directory) number(tag uint16, otherwise int) int {
	data, size, _ := d.value(tag, 1)
	if len(data) == 0 {
		return otherwise
	}
	return int(min(d.integer(data, size), math.MaxInt32))
}

func (d directory) orientation() Orientation { return orientationOf(d.number(tagOrientation, 1)) }

func (d directory) resolution() float64 {
	tag := uint16(tagXResolution)
	if d.orientation().Sideways() {
		tag = tagYResolution
	}
	data, _, _ := d.value(tag, 1)
	if len(data) != 8 {
		return unknown
	}
	dots := float64(d.order.Uint32(data)) / float64(d.order.Uint32(data[4:]))
	switch d.number(tagResolutionUnit, 2) {
	case 2:
		return resolution(dots)
	case 3:
		return resolution(math.Round(dots*25.4) / 10)
	}
	return unknown
}

func (d directory) frame(o Orientation) frame {
	size := o.Size(image.Pt(d.number(tagWidth, 0), d.number(tagHeight, 0)))
	info := Info{Width: size.X, Height: size.Y, DPI: d.resolution(), Orientation: o, Usual: o}
	const indexedColour = 3
	isGrey := d.number(tagSamplesPerPixel, 1) == 1 && d.number(tagPhotometric, 1) != indexedColour
	return reducibleFrame(info, isGrey, func(t tone, factor int) (picture, error) {
		img, err := d.image()
		if err != nil {
			return picture{}, err
		}
		return img.decode(t, factor)
	})
}
