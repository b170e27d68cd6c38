package raster

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	"math/bits"
	"slices"

	"golang.org/x/image/tiff/lzw"
)

// The values of tagCompression.
const (
	uncompressed = 1
	faxHuffman   = 2
	faxGroup3    = 3
	faxGroup4    = 4
	lzwCoded     = 5
	oldJPEG      = 6
	jpegCoded    = 7
	deflated     = 8
	packBits     = 32773
	oldDeflated  = 32946
)

// A tiffImage is a directory, checked and ready to decode. Its pixels lie in
// chunks: tiles, or strips, which are tiles as wide as the image.
type tiffImage struct {
	directory
	layout
	size, chunk     image.Point
	compression     int
	planes          int // 1, or the number of samples if each has chunks of its own
	offsets, counts []int64
	coded, expanded []byte // buffers for a chunk
}

func (d directory) image() (*tiffImage, error) {
	m := &tiffImage{directory: d, compression: d.number(tagCompression, uncompressed), planes: 1}
	m.size = image.Pt(d.number(tagWidth, 0), d.number(tagHeight, 0))
	if err := m.readLayout(); err != nil {
		return nil, err
	}
	if m.compression == oldJPEG {
		return m, nil
	}
	if d.number(tagPlanar, 1) == 2 {
		m.planes = m.samples
	}

	offsets, counts := uint16(tagTileOffsets), uint16(tagTileByteCounts)
	m.chunk = image.Pt(d.number(tagTileWidth, 0), d.number(tagTileLength, 0))
	if m.chunk == (image.Point{}) {
		offsets, counts = tagStripOffsets, tagStripByteCounts
		m.chunk = m.size
		if rows := d.number(tagRowsPerStrip, 0); rows > 0 {
			m.chunk.Y = min(rows, m.size.Y)
		}
	}
	const usualTile = 4096
	if m.chunk.X < 1 || m.chunk.Y < 1 || m.chunk.X > m.size.X+usualTile || m.chunk.Y > m.size.Y+usualTile {
		return nil, fmt.Errorf("%w: its tiles are %d by %d pixels", errDamaged, m.chunk.X, m.chunk.Y)
	}
	n := m.chunks() * m.planes
	var offsetErr, countErr error
	m.offsets, offsetErr = d.numbers(offsets, n)
	m.counts, countErr = d.numbers(counts, n)
	if errors.Join(offsetErr, countErr) != nil {
		return nil, errCutOff
	}
	if n == 1 && len(m.offsets) == 1 && (len(m.counts) == 0 || m.counts[0] == 0) { // early scanners gave no length
		m.counts = []int64{d.size - m.offsets[0]}
	}
	if len(m.offsets) < n || len(m.counts) < n {
		return nil, fmt.Errorf("%w: it does not say where all its pixels are", errDamaged)
	}
	for i := range n {
		if !d.has(m.offsets[i], m.counts[i]) {
			return nil, errCutOff
		}
		if m.compression == uncompressed && m.counts[i] < int64(m.rowBytes(m.chunk.X))*int64(m.area(i%m.chunks()).Dy()) {
			return nil, errCutOff
		}
	}
	return m, nil
}

func (m *tiffImage) readLayout() error {
	m.samples, m.depth = m.number(tagSamplesPerPixel, 1), m.number(tagBitsPerSample, 1)
	if m.depth < 1 || m.depth > 16 || m.number(tagSampleFormat, 1) == 2 || m.number(tagSampleFormat, 1) == 3 {
		return fmt.Errorf("%w: TIFF with signed, floating-point or %d-bit samples", errUnsupported, m.depth)
	}
	m.top, m.littleEndian = 1<<m.depth-1, m.order.Uint16([]byte{1, 0}) == 1

	usual := 1
	if m.samples >= 3 {
		usual = 2
	} else if m.depth == 1 {
		usual = 0
	}
	switch photometric := m.number(tagPhotometric, usual); photometric {
	case 0:
		m.model = invertedGrey
	case 1, 8, 9: // of L*a*b*, the lightness is read
		m.model = grey
	case 2:
		m.model = rgb
	case 3:
		m.model = indexed
	case 5:
		m.model = cmyk
	case 6:
		m.model = yCbCr
		if m.samples == 1 {
			m.model = grey
		} else if m.compression != jpegCoded && m.compression != oldJPEG && m.number(tagSubsampling, 2) != 1 {
			return fmt.Errorf("%w: TIFF with subsampled colour that is not JPEG", errUnsupported)
		}
	default:
		return fmt.Errorf("%w: TIFF with photometric interpretation %d", errUnsupported, photometric)
	}
	if m.samples < m.model.channels() || m.samples > 8 {
		return fmt.Errorf("%w: it has %d samples a pixel", errDamaged, m.samples)
	}
	extra := m.number(tagExtraSamples, 0)
	m.alpha, m.premultiplied = m.samples > m.model.channels() && (extra == 1 || extra == 2), extra == 1
	if m.model == indexed {
		return m.readPalette()
	}
	return nil
}

func (m *tiffImage) readPalette() error {
	if m.depth > 8 {
		return fmt.Errorf("%w: TIFF with a %d-bit palette", errUnsupported, m.depth)
	}
	n := m.top + 1
	values, err := m.numbers(tagColorMap, 3*n)
	if err != nil {
		return err
	}
	if len(values) < 3*n {
		return fmt.Errorf("%w: its palette is missing", errDamaged)
	}
	shift := 0 // some writers put 8-bit values where 16 are due
	for _, v := range values {
		if v > 255 {
			shift = 8
		}
	}
	m.palette = make([]color.RGBA, 256)
	for i := range n {
		m.palette[i] = color.RGBA{byte(values[i] >> shift), byte(values[n+i] >> shift), byte(values[2*n+i] >> shift), 255}
	}
	return nil
}

func (m *tiffImage) columns() int { return (m.size.X + m.chunk.X - 1) / m.chunk.X }

// chunks is the number of chunks in a plane.
func (m *tiffImage) chunks() int { return m.columns() * ((m.size.Y + m.chunk.Y - 1) / m.chunk.Y) }

// area is the part of the image in chunk i.
func (m *tiffImage) area(i int) image.Rectangle {
	corner := image.Pt(i%m.columns()*m.chunk.X, i/m.columns()*m.chunk.Y)
	return image.Rectangle{corner, corner.Add(m.chunk)}.Intersect(image.Rectangle{Max: m.size})
}

// decode gives the stored pixels, with the sides divided by a factor.
func (m *tiffImage) decode(t tone, factor int) (picture, error) {
	switch {
	case m.compression == oldJPEG:
		return m.decodeOldJPEG(t, factor)
	case m.compression == jpegCoded:
		return m.decodeJPEG(t, factor)
	case m.depth == 1 && m.samples == 1 && m.model != indexed && m.chunk.X == m.size.X:
		p, err := m.decodeRuns()
		if err != nil {
			return p, err
		}
		return p.shrunk(t, factor), nil
	}
	return m.decodePixels(t, factor)
}

func (m *tiffImage) canvas(t tone, factor int) *canvas {
	unfinished := 1
	if m.columns() > 1 {
		unfinished = m.chunk.Y
	}
	return newCanvas(m.size, t, m.model, factor, unfinished)
}

// expandedSize is the number of bytes that chunk i stands for, in all planes.
func (m *tiffImage) expandedSize(i int) int {
	return m.rowBytes(m.chunk.X*m.samples) * m.area(i%m.chunks()).Dy()
}

// openHuge reads chunk i from the file as it is needed, if it is too large to hold and its coding allows that. Else it returns nil.
func (m *tiffImage) openHuge(i int) (io.Reader, error) {
	if m.expandedSize(i) <= largestExpanded || m.number(tagFillOrder, 1) == 2 {
		return nil, nil
	}
	coded := bufio.NewReaderSize(io.NewSectionReader(m, m.offsets[i], m.counts[i]), 1<<16)
	switch m.compression {
	case uncompressed:
		return coded, nil
	case lzwCoded:
		return lzw.NewReader(coded, lzw.MSB, 8), nil
	case deflated, oldDeflated:
		return zlib.NewReader(coded)
	}
	return nil, nil
}

// open gives the uncompressed bytes of chunk i. They can be read until the next chunk of its plane is opened.
func (m *tiffImage) open(i int) (io.Reader, error) {
	huge, err := m.openHuge(i)
	if err != nil {
		return nil, damaged(err)
	}
	if huge != nil {
		return huge, nil
	}
	if m.planes > 1 {
		m.coded = nil // the other planes' chunks are still being read
	}
	m.coded = slices.Grow(m.coded[:0], int(m.counts[i]))[:m.counts[i]]
	data := m.coded
	if n, err := m.ReadAt(data, m.offsets[i]); n < len(data) {
		return nil, err
	}
	if m.number(tagFillOrder, 1) == 2 {
		for j, b := range data {
			data[j] = bits.Reverse8(b)
		}
	}
	switch m.compression {
	case uncompressed:
		return bytes.NewReader(data), nil
	case lzwCoded:
		if len(data) > 1 && data[0] == 0 && data[1]&1 == 1 {
			return nil, fmt.Errorf("%w: TIFF with the LZW coding of before TIFF 5", errUnsupported)
		}
		if size := m.expandedSize(i); m.planes == 1 && size <= largestExpanded {
			m.expanded = slices.Grow(m.expanded[:0], size+lzwMargin)[:size+lzwMargin]
			if whole := expandLZW(m.expanded, data); whole != nil {
				return bytes.NewReader(whole), nil
			}
		}
		return lzw.NewReader(bytes.NewReader(data), lzw.MSB, 8), nil
	case deflated, oldDeflated:
		r, err := zlib.NewReader(bytes.NewReader(data))
		if err != nil {
			return nil, damaged(err)
		}
		return r, nil
	case packBits:
		return &unpacker{data: data}, nil
	case faxHuffman, faxGroup3, faxGroup4:
		if m.depth != 1 || m.samples != 1 {
			return nil, fmt.Errorf("%w: it is fax-coded but not bilevel", errDamaged)
		}
		coding := group4
		switch m.compression {
		case faxHuffman:
			coding = modifiedHuffman
		case faxGroup3:
			coding = group3 + faxCoding(m.number(tagT4Options, 0)&1)
		}
		return newFax(data, coding, m.chunk.X), nil
	}
	return nil, fmt.Errorf("%w: TIFF with compression %d; save it with LZW, Deflate, Group 4 or JPEG",
		errUnsupported, m.compression)
}

// decodeRuns reads bilevel strips without making pixels.
func (m *tiffImage) decodeRuns() (picture, error) {
	s := emptyScan(m.size.X, m.size.Y)
	packed, invert := make([]byte, m.rowBytes(s.Width)), m.model == grey
	for i := range m.chunks() {
		r, err := m.open(i)
		if err != nil {
			return picture{}, err
		}
		for range m.area(i).Dy() {
			if f, ok := r.(*fax); ok {
				err = f.next()
				s.black.addChanges(f.changes, f.width, invert)
			} else {
				_, err = io.ReadFull(r, packed)
				s.black.addBits(packed, s.Width, invert)
			}
			if err != nil {
				return picture{}, damaged(err)
			}
		}
	}
	return picture{scan: s}, nil
}

// decodePixels reads any layout, a row at a time.
func (m *tiffImage) decodePixels(t tone, factor int) (picture, error) {
	predictor := m.number(tagPredictor, 1)
	if m.compression != lzwCoded && m.compression != deflated && m.compression != oldDeflated {
		predictor = 1
	}
	if predictor > 2 || predictor == 2 && m.depth%8 != 0 {
		return picture{}, fmt.Errorf("%w: TIFF with predictor %d on %d-bit samples", errUnsupported, predictor, m.depth)
	}
	c := m.canvas(t, factor)
	together := m.samples / m.planes
	raw, wide := make([]byte, m.rowBytes(m.chunk.X*together)), make([]byte, m.chunk.X*together)
	joined := make([]byte, m.chunk.X*m.samples)
	fused := predictor == 2 && c.isGrey() && m.model == rgb && m.depth == 8 && together == 3 && m.planes == 1
	readers := make([]io.Reader, m.planes)
	for i := range m.chunks() {
		for plane := range readers {
			var err error
			readers[plane], err = m.open(plane*m.chunks() + i)
			if err != nil {
				return picture{}, err
			}
		}
		area := m.area(i)
		for y := area.Min.Y; y < area.Max.Y; y++ {
			var samples []byte
			for plane, r := range readers {
				if _, err := io.ReadFull(r, raw); err != nil {
					return picture{}, damaged(err)
				}
				if predictor == 2 && !fused {
					m.accumulate(raw, together)
				}
				samples = m.widen(wide, raw)
				if m.planes > 1 {
					for x, v := range samples {
						joined[x*m.planes+plane] = v
					}
					samples = joined
				}
			}
			if fused {
				accumulateLuminance(c.row(area.Min.X, area.Max.X, y), raw)
			} else {
				c.paint(area.Min.X, area.Max.X, y, samples, &m.layout)
			}
			c.finish(area.Max.X, y)
		}
	}
	return c.picture(), nil
}

// accumulate undoes the predictor, which writes each sample as its difference
// from that of the pixel before.
func (m *tiffImage) accumulate(raw []byte, samples int) {
	if m.depth == 8 {
		for i := samples; i < len(raw); i++ {
			raw[i] += raw[i-samples]
		}
		return
	}
	for i := 2 * samples; i < len(raw); i += 2 {
		m.order.PutUint16(raw[i:], m.order.Uint16(raw[i:])+m.order.Uint16(raw[i-2*samples:]))
	}
}

// accumulateLuminance undoes the predictor of RGB and takes the luminance in one pass, as most colour masters need.
//
// The channels are summed side by side in one word, and one product weighs them in 256ths. That is within a level of [luminance].
func accumulateLuminance(levels, raw []byte) {
	const lanes = 0xff_00ff_00ff          // green, blue and red
	const weights = 77<<32 | 29<<16 | 150 // red, blue and green
	var sums uint64
	add := func(pixel uint32) byte {
		sums = (sums + (uint64(pixel)|uint64(pixel)<<24)&lanes) & lanes
		return byte((sums*weights + 128<<32) >> 40)
	}
	x := 0
	for ; x+4 < len(levels); x += 4 { // four pixels share one check of the bounds
		s, to := (*[13]byte)(raw[3*x:]), (*[4]byte)(levels[x:])
		to[0] = add(binary.LittleEndian.Uint32(s[0:]))
		to[1] = add(binary.LittleEndian.Uint32(s[3:]))
		to[2] = add(binary.LittleEndian.Uint32(s[6:]))
		to[3] = add(binary.LittleEndian.Uint32(s[9:]))
	}
	for ; x < len(levels); x++ {
		levels[x] = add(uint32(raw[3*x]) | uint32(raw[3*x+1])<<8 | uint32(raw[3*x+2])<<16)
	}
}

// An unpacker reads PackBits (TIFF 6.0, section 9).
type unpacker struct {
	data, ready []byte
	repeated    [128]byte
}

func (u *unpacker) Read(p []byte) (int, error) {
	for len(u.ready) == 0 {
		if len(u.data) < 2 {
			return 0, io.EOF
		}
		switch n := int(int8(u.data[0])); {
		case n >= 0:
			end := min(n+2, len(u.data))
			u.ready, u.data = u.data[1:end], u.data[end:]
		case n == -128:
			u.data = u.data[1:]
		default:
			u.ready = u.repeated[:1-n]
			for i := range u.ready {
				u.ready[i] = u.data[1]
			}
			u.data = u.data[2:]
		}
	}
	n := copy(p, u.ready)
	u.ready = u.ready[n:]
	return n, nil
}
