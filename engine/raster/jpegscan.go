package raster

import (
	"bufio"
	"encoding/binary"
	"errors"
	"image"
	"image/color"
	"io"
	"math"
)

// This file decodes a sequential JPEG (ITU-T T.81, annex F) without holding the file or its planes.
// Where only the luminance is wanted, the colour blocks are stepped over, with no transform.

const (
	quickBits  = 10                      // codes up to this long are found by one look-up
	blockBytes = 264                     // more than the longest coded block, with a word to spare
	unitBytes  = (3*16 + 2) * blockBytes // more than the longest unit, with the zeros after it
	readAhead  = 64 << 10                // bytes of the file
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

// A scanDecoder holds the state of one scan.
type scanDecoder struct {
	planes []jpegPlane // by channel

	file  *bufio.Reader // after what coded holds
	coded []byte        // a part of this interval without its stuffing, then blockBytes zeros
	ended byte          // the marker that coded reaches to; 0 if the interval goes on
	bit   uint
	block [64]int64
}

// A jpegPlane is one channel, with its samples in the current row of units.
type jpegPlane struct {
	jpegChannel
	tables [2]*huffman // for the mean, and for the rest
	steps  [64]int64   // the quantiser in the file's order, scaled as inverseDCT wants
	mean   int64
	pix    []byte // nil if the channel is stepped over
	stride int
}

// decodeRows decodes a row of units at a time, and divides the sides by a factor. It gives nil
// if the file is of an unusual kind, or damaged; the standard decoder then has the last word.
func (h *jpegHeader) decodeRows(src imageData, t tone, factor int) image.Image {
	d := h.scanDecoder()
	if d == nil {
		return nil
	}
	d.file = bufio.NewReaderSize(io.NewSectionReader(src, h.data, src.size-h.data), int(min(src.size, readAhead)))
	model := grey
	if len(d.planes) == 3 {
		model = yCbCr
	}
	c := newCanvas(image.Pt(h.Width, h.Height), t, model, factor, 1)
	unit := image.Pt(8*d.planes[0].across, 8*d.planes[0].down)
	columns := (h.Width + unit.X - 1) / unit.X
	for i := range d.planes {
		if p := &d.planes[i]; i == 0 || !c.isGrey() {
			p.stride = columns * 8 * p.across
			p.pix = make([]byte, p.stride*8*p.down)
		}
	}
	for top, count := 0, 0; top < h.Height; top += unit.Y {
		for column := range columns {
			if count == 0 || h.interval > 0 && count%h.interval == 0 {
				d.restart(count == 0)
			}
			if !d.readUnit(column) {
				return nil
			}
			count++
		}
		for y := top; y < min(top+unit.Y, h.Height); y++ {
			d.copyRow(c, y, y-top)
		}
	}
	if !c.isGrey() {
		for p := c.pix; len(p) >= 4; p = p[4:] {
			p[0], p[1], p[2] = color.YCbCrToRGB(p[0], p[1], p[2])
		}
	}
	return c.picture().pixels
}

func (d *scanDecoder) readUnit(column int) bool {
	if d.ended == 0 && len(d.coded)-int(d.bit>>3) < unitBytes {
		d.refill()
	}
	for i := range d.planes {
		p := &d.planes[i]
		for y := range p.down {
			for x := range p.across {
				if p.pix == nil {
					if !d.skipBlock(p.tables) {
						return false
					}
					continue
				}
				used, ok := d.readBlock(p)
				if !ok {
					return false
				}
				inverseDCT(p.pix[8*(y*p.stride+column*p.across+x):], p.stride, &d.block, used)
			}
		}
	}
	return true
}

// copyRow paints row y of the canvas from a row of the units. Colour is left as Y, Cb and Cr, since less is converted after shrinking.
func (d *scanDecoder) copyRow(c *canvas, y, inUnit int) {
	row, luma := c.row(0, c.size.X, y), &d.planes[0]
	if c.isGrey() {
		copy(row, luma.pix[inUnit*luma.stride:])
		c.finish(c.size.X, y)
		return
	}
	for channel := range d.planes {
		p := &d.planes[channel]
		samples := p.pix[inUnit*p.down/luma.down*p.stride:]
		step := (p.across<<20 + luma.across - 1) / luma.across // samples for each pixel, with 20 bits after the point
		for x := range c.size.X {
			row[4*x+channel] = samples[x*step>>20]
		}
	}
	for i := 3; i < len(row); i += 4 {
		row[i] = 255
	}
	c.finish(c.size.X, y)
}

// scanDecoder gives nil unless the file has one scan, whose first channel is
// luminance at full size.
func (h *jpegHeader) scanDecoder() *scanDecoder {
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
	d, luma := new(scanDecoder), h.channels[0]
	for i, c := range h.channels {
		id, names := h.scan[1+2*i], h.scan[2+2*i]
		tables := [2]*huffman{codes[names>>4], codes[0x10|names&15]}
		if id != c.id || tables[0] == nil || tables[1] == nil ||
			c.across < 1 || c.down < 1 || c.across > min(luma.across, 4) || c.down > min(luma.down, 4) {
			return nil
		}
		if n == 1 {
			c.across, c.down = 1, 1
		}
		d.planes = append(d.planes, jpegPlane{jpegChannel: c, tables: tables})
	}
	for _, segment := range h.quantisers {
		for ; len(segment) > 0; segment = segment[65:] {
			if len(segment) < 65 || segment[0] > 3 { // 16-bit steps
				return nil
			}
			for i := range d.planes {
				if p := &d.planes[i]; segment[0] == p.quantiser {
					p.steps = scaledSteps(segment[1:])
				}
			}
		}
	}
	if d.planes[0].steps[0] == 0 {
		return nil
	}
	return d
}

func scaledSteps(quantiser []byte) (steps [64]int64) {
	for k, at := range zigzag {
		steps[k] = int64(math.Round(float64(quantiser[k]) * dctScale(at/8) * dctScale(at%8) * (1 << dctBits)))
	}
	return steps
}

// restart goes on to the next interval, or starts the first.
func (d *scanDecoder) restart(isFirst bool) {
	for !isFirst && d.ended == 0 {
		d.coded, d.bit = d.coded[:0], 0
		d.refill()
	}
	d.coded, d.bit = d.coded[:0], 0
	if d.ended&^7 == markRestart {
		d.ended = 0
	}
	for i := range d.planes {
		d.planes[i].mean = 0
	}
	d.refill()
}

// refill drops the bytes that were decoded, and takes more, up to the next marker.
// Removing the stuffed zeros first lets every later read be one unaligned load.
func (d *scanDecoder) refill() {
	unread := d.coded[d.bit>>3 : max(len(d.coded)-blockBytes, 0)]
	d.coded, d.bit = append(d.coded[:0], unread...), d.bit&7
	for d.ended == 0 && len(d.coded) < readAhead {
		part, err := d.file.ReadSlice(0xff)
		d.coded = append(d.coded, part...)
		if err == nil {
			d.takeAfterFF()
		} else if !errors.Is(err, bufio.ErrBufferFull) {
			d.ended = markEnd
		}
	}
	d.coded = append(d.coded, make([]byte, blockBytes)...)
}

// takeAfterFF keeps the 0xff that ends d.coded if a stuffed zero follows it. Otherwise it began a marker.
func (d *scanDecoder) takeAfterFF() {
	next, err := d.file.ReadByte()
	for err == nil && next == 0xff {
		next, err = d.file.ReadByte()
	}
	switch {
	case err != nil:
		d.ended = markEnd
	case next != 0:
		d.coded, d.ended = d.coded[:len(d.coded)-1], next
	}
}

func (d *scanDecoder) overrun() bool { return d.bit > 8*uint(len(d.coded)-blockBytes) }

// signed reads the number of the given size from the top of word (T.81, F.2.2.1).
func signed(word uint64, size uint) int64 {
	value := int64(word >> 1 >> ((63 - size) & 63))
	return value - (^int64(word)>>63)&(1<<(size&63)-1)
}

// readBlock fills d.block, which must be clear, and sets a bit of used for each
// place other than the first that it wrote.
func (d *scanDecoder) readBlock(p *jpegPlane) (used uint64, ok bool) {
	coded, bit, table := d.coded, d.bit, p.tables[0]
	word := binary.BigEndian.Uint64(coded[bit>>3:]) << (bit & 7)
	entry := table.quick[word>>(64-quickBits)]
	if entry == 0 {
		entry = table.long(word)
	}
	length, size := uint(entry&63), uint(entry>>8)
	if entry == 0 || size > 15 {
		return 0, false
	}
	p.mean += signed(word<<length, size)
	d.block[0] = p.mean * p.steps[0]
	bit += length + size

	table = p.tables[1]
	for k := uint(1); k < 64; k++ {
		word := binary.BigEndian.Uint64(coded[bit>>3:]) << (bit & 7)
		entry := table.quick[word>>(64-quickBits)]
		if entry == 0 {
			entry = table.long(word)
			if entry == 0 {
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
		d.block[at] = signed(word<<length, size) * p.steps[k]
		used |= 1 << at
	}
	d.bit = bit
	return used, !d.overrun()
}

func (d *scanDecoder) skipBlock(tables [2]*huffman) bool {
	coded, bit, table := d.coded, d.bit, tables[0]
	for k := 0; k < 64; k++ {
		word := binary.BigEndian.Uint64(coded[bit>>3:]) << (bit & 7)
		entry := table.quick[word>>(64-quickBits)]
		if entry == 0 {
			entry = table.long(word)
			if entry == 0 {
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
