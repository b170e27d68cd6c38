package raster

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"io"
	"math"
	"strings"
)

// The markers of ITU-T T.81, table B.1.
const (
	markBaseline    = 0xc0
	markExtended    = 0xc1
	markProgressive = 0xc2
	markHuffman     = 0xc4
	markRestart     = 0xd0 // and the seven after it
	markEnd         = 0xd9
	markScan        = 0xda
	markQuantisers  = 0xdb
	markInterval    = 0xdd
	markJFIF        = 0xe0
	markExif        = 0xe1
	markAdobe       = 0xee
)

// A jpegHeader is what precedes the first scan.
type jpegHeader struct {
	Info
	process  byte // the marker that began the frame
	depth    int
	channels []jpegChannel
	jfif     bool
	adobe    []byte // the colour transform, where an Adobe segment gives one
	interval int    // units between restart markers; 0 for none

	quantisers, huffman [][]byte // the segments as they are
	scan                []byte
	data                int64 // where the coded data begins
}

type jpegChannel struct {
	id           byte
	across, down int // blocks in a unit
	quantiser    byte
}

func jpegFrame(src imageData) (frame, error) {
	h, err := readJPEGHeader(src)
	if err != nil {
		return frame{}, err
	}
	h.Plain = len(h.channels) == 1 || len(h.channels) == 3
	f := frame{Info: h.Info, isGrey: len(h.channels) == 1}
	f.decode = func(t tone) (picture, error) {
		img, err := h.decode(src, t)
		return picture{pixels: img}, err
	}
	f.reduced = func(t tone, factor int) (picture, error) {
		if err := h.checkCoding(src); err != nil {
			return picture{}, err
		}
		if img := h.decodeRows(src, t, factor); img != nil {
			return picture{pixels: img}, nil
		}
		p, err := f.decode(t)
		if err != nil {
			return p, err
		}
		return p.shrunk(t, factor), nil
	}
	return f, nil
}

func readJPEGHeader(src imageData) (*jpegHeader, error) {
	h := &jpegHeader{Info: Info{DPI: unknown}}
	for at := int64(2); h.scan == nil; {
		head, err := src.bytes(at, 4)
		if err != nil {
			return nil, err
		}
		marker, length := head[1], int64(binary.BigEndian.Uint16(head[2:]))
		if head[0] != 0xff || marker == 0xff || marker == 0 { // padding, which libjpeg passes over too
			more, err := src.bytes(at+1, min(src.size-at-1, 4096))
			if err != nil {
				return nil, err
			}
			if skip := bytes.IndexByte(more, 0xff); skip >= 0 {
				more = more[:skip]
			}
			at += 1 + int64(len(more))
			continue
		}
		if length < 2 || marker >= markRestart && marker <= markEnd {
			return nil, fmt.Errorf("%w: its JPEG header is broken", errDamaged)
		}
		if marker <= markExif || marker == markAdobe {
			body, err := src.bytes(at+4, length-2)
			if err != nil {
				return nil, err
			}
			h.take(marker, body)
		}
		at += 2 + length
		h.data = at
	}
	if h.channels == nil {
		return nil, fmt.Errorf("%w: its JPEG header gives no size", errDamaged)
	}
	return h, nil
}

// take notes what one segment says. A segment too short to say it is ignored.
func (h *jpegHeader) take(marker byte, body []byte) {
	switch {
	case marker == markScan:
		h.scan = body
	case marker == markHuffman:
		h.huffman = append(h.huffman, body)
	case marker == markQuantisers:
		h.quantisers = append(h.quantisers, body)
	case marker == markInterval && len(body) >= 2:
		h.interval = int(binary.BigEndian.Uint16(body))
	case marker == markAdobe && len(body) >= 12 && bytes.HasPrefix(body, []byte("Adobe")):
		h.adobe = body[11:12]
	case marker == markJFIF && len(body) >= 12 && bytes.HasPrefix(body, []byte("JFIF\x00")):
		h.jfif = true
		switch density := float64(binary.BigEndian.Uint16(body[8:])); body[7] {
		case 1:
			h.DPI = resolution(density)
		case 2:
			h.DPI = resolution(density * 2.54)
		}
	case marker == markExif && bytes.HasPrefix(body, []byte(exifPrefix)):
		found := readExif(body)
		h.Orientation = cmp.Or(h.Orientation, found.orientation)
		if math.IsNaN(h.DPI) {
			h.DPI = found.dpi
		}
	case marker>>4 == 0xc && marker != 0xc8 && marker != 0xcc && h.channels == nil &&
		len(body) >= 6 && len(body) >= 6+3*int(body[5]):
		h.process, h.depth = marker, int(body[0])
		h.Height, h.Width = int(binary.BigEndian.Uint16(body[1:])), int(binary.BigEndian.Uint16(body[3:]))
		for i := range int(body[5]) {
			c := body[6+3*i:]
			h.channels = append(h.channels, jpegChannel{c[0], int(c[1] >> 4), int(c[1] & 15), c[2]})
		}
	}
}

// checkCoding refuses what cannot be decoded, before memory is taken for it.
func (h *jpegHeader) checkCoding(src imageData) error {
	if h.process > markProgressive || h.depth != 8 {
		return fmt.Errorf("%w: it is a lossless, arithmetic-coded or 12-bit JPEG", errUnsupported)
	}
	if int64(h.Width)*int64(h.Height)/64 > 8*src.size { // a block takes a bit at least
		return errCutOff
	}
	return nil
}

// decode takes the short way where luminance is enough and the file is of the
// usual kind, and else the standard library's.
func (h *jpegHeader) decode(src imageData, t tone) (image.Image, error) {
	if err := h.checkCoding(src); err != nil {
		return nil, err
	}
	if t == inGrey || len(h.channels) == 1 {
		if luma := h.decodeRows(src, inGrey, 1); luma != nil {
			return luma, nil
		}
	}
	data, err := src.bytes(0, src.size)
	if err != nil {
		return nil, err
	}
	img, err := jpeg.Decode(bytes.NewReader(data))
	if err == nil {
		return img, nil
	}
	// The standard decoder insists on an end marker and on the common kinds of
	// subsampling. A page that can be measured should be shown, if only in grey.
	if luma := h.decodeRows(src, inGrey, 1); luma != nil {
		ended := io.MultiReader(bytes.NewReader(data), bytes.NewReader([]byte{0xff, markEnd}))
		if img, err := jpeg.Decode(ended); err == nil {
			return img, nil
		}
		return luma, nil
	}
	if what, ok := errors.AsType[jpeg.UnsupportedError](err); ok {
		return nil, fmt.Errorf("%w: JPEG with this %s", errUnsupported, strings.TrimPrefix(string(what), "unknown "))
	}
	if !bytes.Contains(data[h.data:], []byte{0xff, markEnd}) {
		return nil, errCutOff
	}
	return nil, damaged(err)
}
