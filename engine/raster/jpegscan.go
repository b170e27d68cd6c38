package raster

import (
	"bytes"
	"encoding/binary"
	"image"
	"math"
)

// This file decodes the luminance of a sequential JPEG (ITU-T T.81, annex F).
// The colour blocks are stepped over, with no transform and no memory.

const (
	quickBits  = 10  // codes up to this long are found by one look-up
	blockBytes = 264 // more than the longest coded block, with a word to spare
)

// A huffman decodes one of a file's codes.
type huffman struct {
	quick   [1 << quickBits]uint16 // by the next bits: symbol<<8 | length; 0 for a longer code
	end     [17]int32              // by length: one more than its last code
	first   [17]int32              // by length: the index in symbols of its first code, less that code
	symbols []byte
}

// newHuffman reads one table from the front of a segment. It gives nil for a
// wrong one.
func newHuffman(segment []byte) (h *huffman, rest []byte) {
	if len(segment) < 17 {
		return nil, nil
	}
	h = &huffman{symbols: segment[17:]}
	code, count := int32(0), int32(0)
	for length := 1; length <= 16; length++ {
		n := int32(segment[length])
		if code+n > 1<<length || int(count+n) > len(h.symbols) {
			return nil, nil
		}
		h.first[length], h.end[length] = count-code, code+n
		if spare := quickBits - length; spare >= 0 {
			for i := code << spare; i < (code+n)<<spare; i++ {
				h.quick[i] = uint16(h.symbols[h.first[length]+i>>spare])<<8 | uint16(length)
			}
		}
		code, count = (code+n)<<1, count+n
	}
	return h, h.symbols[count:]
}

// long is as quick, for the codes that quick lacks. It gives 0 for no code.
func (h *huffman) long(word uint64) uint16 {
	for length := quickBits + 1; length <= 16; length++ {
		if code := int32(word >> (64 - length)); code < h.end[length] {
			return uint16(h.symbols[h.first[length]+code])<<8 | uint16(length)
		}
	}
	return 0
}

// zigzag gives the place in a block, row by row, of each coefficient in the
// order of the file.
var zigzag = [64]uint8{
	0, 1, 8, 16, 9, 2, 3, 10, 17, 24, 32, 25, 18, 11, 4, 5, 12, 19, 26, 33, 40, 48, 41, 34, 27, 20, 13, 6, 7, 14, 21, 28,
	35, 42, 49, 56, 57, 50, 43, 36, 29, 22, 15, 23, 30, 37, 44, 51, 58, 59, 52, 45, 38, 31, 39, 46, 53, 60, 61, 54, 47, 55, 62, 63,
}

// A lumaDecoder holds the state of one scan.
type lumaDecoder struct {
	tables [][2]*huffman // by channel: for the mean, and for the rest
	steps  [64]int64     // the quantiser in the file's order, scaled as inverseDCT wants

	rest  []byte // the file after this interval
	coded []byte // this interval without its stuffing, then blockBytes zeros
	bit   uint
	mean  int64
	block [64]int64
}

// luminance decodes the file's first channel. It gives nil if the file is of
// an unusual kind, or damaged; the standard decoder then has the last word.
func (h *jpegHeader) luminance(data []byte) *image.Gray {
	d := h.lumaDecoder()
	if d == nil {
		return nil
	}
	across, down := h.channels[0].across, h.channels[0].down
	if len(h.channels) == 1 {
		across, down = 1, 1
	}
	columns, rows := (h.Width+8*across-1)/(8*across), (h.Height+8*down-1)/(8*down)
	img := image.NewGray(image.Rect(0, 0, columns*8*across, rows*8*down))
	d.rest = data[h.data:]
	d.coded = make([]byte, 0, len(d.rest)+blockBytes)
	for unit := range columns * rows {
		if unit == 0 || h.interval > 0 && unit%h.interval == 0 {
			d.restart()
		}
		corner := img.Pix[unit/columns*8*down*img.Stride+unit%columns*8*across:]
		for y := range down {
			for x := range across {
				used, ok := d.readBlock()
				if !ok {
					return nil
				}
				inverseDCT(corner[8*(y*img.Stride+x):], img.Stride, &d.block, used)
			}
		}
		for i, c := range h.channels[1:] {
			for range c.across * c.down {
				if !d.skipBlock(d.tables[i+1]) {
					return nil
				}
			}
		}
	}
	img.Rect.Max = image.Pt(h.Width, h.Height)
	return img
}

// lumaDecoder gives nil unless the file has one scan, whose first channel is
// luminance at full size.
func (h *jpegHeader) lumaDecoder() *lumaDecoder {
	n := len(h.channels)
	if h.process != markBaseline && h.process != markExtended || n != 1 && n != 3 ||
		len(h.scan) != 4+2*n || int(h.scan[0]) != n {
		return nil
	}
	if n == 3 && !h.jfif && (h.channels[0].id == 'R' || len(h.adobe) == 1 && h.adobe[0] == 0) {
		return nil
	}
	var codes [256]*huffman
	for _, segment := range h.huffman {
		for len(segment) > 0 {
			name := segment[0]
			codes[name], segment = newHuffman(segment)
		}
	}
	d, luma := new(lumaDecoder), h.channels[0]
	for i, c := range h.channels {
		id, names := h.scan[1+2*i], h.scan[2+2*i]
		tables := [2]*huffman{codes[names>>4], codes[0x10|names&15]}
		if id != c.id || tables[0] == nil || tables[1] == nil ||
			c.across < 1 || c.down < 1 || c.across > min(luma.across, 4) || c.down > min(luma.down, 4) {
			return nil
		}
		d.tables = append(d.tables, tables)
	}
	for _, segment := range h.quantisers {
		for ; len(segment) > 0; segment = segment[65:] {
			if len(segment) < 65 || segment[0] > 3 { // 16-bit steps
				return nil
			}
			if segment[0] == luma.quantiser {
				for k, at := range zigzag {
					d.steps[k] = int64(math.Round(float64(segment[1+k]) * dctScale(at/8) * dctScale(at%8) * (1 << dctBits)))
				}
			}
		}
	}
	if d.steps[0] == 0 {
		return nil
	}
	return d
}

// restart takes the data up to the next marker. Removing the stuffed zeros
// first lets every later read be one unaligned load.
func (d *lumaDecoder) restart() {
	d.coded, d.bit, d.mean = d.coded[:0], 0, 0
	for {
		at := bytes.IndexByte(d.rest, 0xff)
		if at < 0 || at+1 == len(d.rest) {
			d.coded, d.rest = append(d.coded, d.rest...), nil
			break
		}
		d.coded = append(d.coded, d.rest[:at]...)
		next := d.rest[at+1]
		if next == 0xff {
			d.rest = d.rest[at+1:]
			continue
		}
		d.rest = d.rest[at+2:]
		if next != 0 {
			if next&^7 != markRestart {
				d.rest = nil
			}
			break
		}
		d.coded = append(d.coded, 0xff)
	}
	d.coded = append(d.coded, make([]byte, blockBytes)...)
}

func (d *lumaDecoder) overrun() bool { return d.bit > 8*uint(len(d.coded)-blockBytes) }

// signed reads the number of the given size from the top of word (T.81, F.2.2.1).
func signed(word uint64, size uint) int64 {
	value := int64(word >> 1 >> ((63 - size) & 63))
	return value - (^int64(word)>>63)&(1<<(size&63)-1)
}

// readBlock fills d.block, which must be clear, and sets a bit of used for each
// place other than the first that it wrote.
func (d *lumaDecoder) readBlock() (used uint64, ok bool) {
	coded, bit, table := d.coded, d.bit, d.tables[0][0]
	word := binary.BigEndian.Uint64(coded[bit>>3:]) << (bit & 7)
	entry := table.quick[word>>(64-quickBits)]
	if entry == 0 {
		entry = table.long(word)
	}
	length, size := uint(entry&63), uint(entry>>8)
	if entry == 0 || size > 15 {
		return 0, false
	}
	d.mean += signed(word<<length, size)
	d.block[0] = d.mean * d.steps[0]
	bit += length + size

	table = d.tables[0][1]
	for k := uint(1); k < 64; k++ {
		word := binary.BigEndian.Uint64(coded[bit>>3:]) << (bit & 7)
		entry := table.quick[word>>(64-quickBits)]
		if entry == 0 {
			if entry = table.long(word); entry == 0 {
				return 0, false
			}
		}
		length, size, zeros := uint(entry&63), uint(entry>>8&15), uint(entry>>12)
		bit += length + size
		k += zeros
		if size == 0 {
			if zeros < 15 {
				break
			}
			continue
		}
		if k > 63 {
			return 0, false
		}
		at := zigzag[k] & 63
		d.block[at] = signed(word<<length, size) * d.steps[k]
		used |= 1 << at
	}
	d.bit = bit
	return used, !d.overrun()
}

func (d *lumaDecoder) skipBlock(tables [2]*huffman) bool {
	coded, bit, table := d.coded, d.bit, tables[0]
	for k := 0; k < 64; k++ {
		word := binary.BigEndian.Uint64(coded[bit>>3:]) << (bit & 7)
		entry := table.quick[word>>(64-quickBits)]
		if entry == 0 {
			if entry = table.long(word); entry == 0 {
				return false
			}
		}
		size, zeros := uint(entry>>8&15), int(entry>>12)
		bit += uint(entry&63) + size
		if k > 0 && size == 0 && zeros < 15 {
			break
		}
		k, table = k+zeros, tables[1]
	}
	d.bit = bit
	return !d.overrun()
}
