package raster

import (
	"bytes"
	"fmt"
	"image"
	"slices"
)

// decodeJPEG reads chunks that are each a JPEG stream, less the tables that
// they share (TIFF Technical Note 2).
func (m *tiffImage) decodeJPEG(t tone, factor int) (picture, error) {
	if m.planes > 1 {
		return picture{}, fmt.Errorf("%w: TIFF with a JPEG stream for each colour", errUnsupported)
	}
	tables, _, err := m.value(tagJPEGTables, 1<<16)
	if err != nil {
		return picture{}, err
	}
	start := []byte{0xff, 0xd8}
	tables = bytes.TrimSuffix(bytes.TrimPrefix(tables, start), []byte{0xff, markEnd})

	// The stream does not say what its colours are, since the directory does.
	// An Adobe segment tells the decoder.
	var adobe []byte
	if m.model == rgb || m.model == cmyk {
		adobe = []byte("\xff\xee\x00\x0eAdobe\x00\x64\x00\x00\x00\x00\x00")
	}
	c := m.canvas(t, factor)
	for i := range m.chunks() {
		data, err := m.bytes(m.offsets[i], m.counts[i])
		if err != nil {
			return picture{}, err
		}
		data = bytes.TrimPrefix(data, start)
		stream := slices.Concat(start, adobe, tables, data)
		if h, err := readJPEGHeader(inMemory(stream)); err == nil && len(h.channels) == 3 && h.channels[0].across > 1 {
			stream = slices.Concat(start, tables, data) // subsampled, so not RGB, whatever the directory says
		}
		if err := m.paintJPEG(c, m.area(i), stream, t); err != nil {
			return picture{}, err
		}
	}
	return c.picture(), nil
}

// decodeOldJPEG reads the withdrawn coding of TIFF 6.0, section 22, where the
// file holds one whole JPEG stream, as those of office scanners do.
func (m *tiffImage) decodeOldJPEG(t tone, factor int) (picture, error) {
	at := int64(m.number(tagOldJPEG, m.number(tagStripOffsets, 0)))
	stream, err := m.bytes(at, min(m.imageData.size-at, 4*int64(m.size.X)*int64(m.size.Y)+1<<20))
	if err != nil {
		return picture{}, err
	}
	if !bytes.HasPrefix(stream, []byte{0xff, 0xd8}) {
		return picture{}, fmt.Errorf("%w: TIFF with old-style JPEG in pieces", errUnsupported)
	}
	m.chunk = m.size
	c := m.canvas(t, factor)
	return c.picture(), m.paintJPEG(c, m.area(0), stream, t)
}

func (m *tiffImage) paintJPEG(c *canvas, area image.Rectangle, stream []byte, t tone) error {
	h, err := readJPEGHeader(inMemory(stream))
	if err != nil {
		return err
	}
	const unit = 32 // writers may round up to whole units
	if h.Width < area.Dx() || h.Height < area.Dy() || h.Width > m.chunk.X+unit || h.Height > m.chunk.Y+unit {
		return fmt.Errorf("%w: the JPEG inside it has another size", errDamaged)
	}
	img, err := h.decode(inMemory(stream), t)
	if err != nil {
		return err
	}
	// Adobe's own files hold CMYK inverted, and the decoder undoes that.
	if inks, ok := img.(*image.CMYK); ok {
		invert(inks.Pix)
	}
	if c.isGrey() {
		luma := Gray(img)
		if m.model == invertedGrey {
			invert(luma.Pix)
		}
		img = luma
	}
	c.draw(area, img)
	return nil
}

func invert(pix []byte) {
	for i := range pix {
		pix[i] = ^pix[i]
	}
}
