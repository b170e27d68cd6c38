package raster

import (
	"encoding/binary"
	"image"
)

// MasterPixels is the size from which a scan counts as a master, and is worth decoding in part.
// A quarto page at 400 dpi has about as many.
const MasterPixels = 12_000_000

// leastLine is the height in pixels that a line of print must keep for its strokes to stay apart. It was set by eye.
const leastLine = 28

// QuickScan is [Image.Scan] for measuring. Of a master in JPEG 2000 it decodes only the resolution
// that print with lines of the given height needs, and enlarges that, so places stay the same.
// A height of 0 is unknown, and allows one halving.
func (m Image) QuickScan(lineHeight int) (*Scan, error) {
	return asScan(m.readWith(inGrey, func(f frame) (picture, error) {
		halvings := 0
		for f.Width*f.Height>>(2*halvings) >= MasterPixels && (lineHeight>>(halvings+1) >= leastLine || lineHeight == 0 && halvings == 0) {
			halvings++
		}
		if f.reduced == nil || halvings == 0 {
			return f.decode(inGrey)
		}
		p, err := f.reduced(inGrey, halvings)
		if err != nil {
			return f.decode(inGrey) // tiles may have fewer levels than the header says
		}
		gray := Gray(p.image())
		for ; halvings > 0 && gray.Rect.Dx() < f.Width; halvings-- {
			gray = doubled(gray)
		}
		if gray.Rect.Dx() < f.Width || gray.Rect.Dy() < f.Height {
			return f.decode(inGrey)
		}
		gray.Rect.Max = image.Pt(f.Width, f.Height)
		return picture{pixels: gray}, nil
	}))
}

// Preview is [Image.Decode] for a caller that needs only so many pixels. It gives a smaller
// image of at least a quarter of that where the coding makes it cheaper, and else the whole.
func (m Image) Preview(pixels int) (image.Image, error) {
	p, _, err := m.readWith(inColour, func(f frame) (picture, error) {
		halvings := 0
		for f.Width*f.Height>>(2*halvings) > max(pixels, 1) {
			halvings++
		}
		if f.reduced != nil && halvings > 0 {
			if p, err := f.reduced(inColour, halvings); err == nil {
				return p, nil
			}
		}
		return f.decode(inColour)
	})
	if err != nil {
		return nil, err
	}
	return p.image(), nil
}

// doubled enlarges an image linearly. Its pixels go to the even places, where JPEG 2000's low band has them.
func doubled(from *image.Gray) *image.Gray {
	width, height := from.Rect.Dx(), from.Rect.Dy()
	const word = 8
	stride := (2*width + word - 1) / word * word
	to := &image.Gray{Pix: make([]byte, stride*2*height), Stride: stride, Rect: image.Rect(0, 0, 2*width, 2*height)}
	for y := range height {
		source, row := from.Pix[y*from.Stride:][:width], to.Pix[2*y*stride:][:stride]
		left := uint16(source[0])
		for x, v := range source[1:] {
			binary.LittleEndian.PutUint16(row[2*x:], left|(left+uint16(v)+1)>>1<<8)
			left = uint16(v)
		}
		binary.LittleEndian.PutUint16(row[2*width-2:], left|left<<8)
		if y > 0 {
			average(to.Pix[(2*y-1)*stride:][:stride], to.Pix[(2*y-2)*stride:][:stride], row)
		}
	}
	copy(to.Pix[(2*height-1)*stride:], to.Pix[(2*height-2)*stride:][:stride])
	return to
}

// average sets each byte of to to the mean of those of a and b, eight at a time.
func average(to, a, b []byte) {
	for i := 0; i < len(to); i += 8 {
		x, y := binary.LittleEndian.Uint64(a[i:]), binary.LittleEndian.Uint64(b[i:])
		binary.LittleEndian.PutUint64(to[i:], x&y+(x^y)>>1&0x7f7f7f7f7f7f7f7f)
	}
}
