package raster

import (
	"encoding/binary"
	"image"
)

// MasterPixels is the size from which a scan counts as a master, and is worth decoding in part.
// A quarto page at 400 dpi has about as many.
const MasterPixels = 12_000_000

// What print must keep, in pixels, for its strokes to stay apart: the height of a line, and that of
// its usual letter. Both were set by eye.
const leastLine, leastLetter = 24, 11

// QuickScan is [Image.Scan] for measuring. Of a master in JPEG 2000 it decodes a half or a quarter of
// the resolution, as print with lines of the given height allows, and enlarges that, so places stay
// the same. With a height of 0, the letters that a level shows decide.
func (m Image) QuickScan(lineHeight int) (*Scan, error) {
	const mostHalvings = 2 // with more, measuring costs more than decoding
	return asScan(m.readWith(inGrey, func(f frame) (picture, error) {
		for halvings := mostHalvings; halvings > 0 && f.reduced != nil && f.Width*f.Height >= MasterPixels; halvings-- {
			if lineHeight > 0 && lineHeight>>halvings < leastLine {
				continue
			}
			p, err := f.reduced(inGrey, halvings)
			if err != nil {
				continue // tiles may have fewer levels than the header says
			}
			gray := Gray(p.image())
			if lineHeight == 0 && hasSmallLetters(NewScan(gray)) {
				continue
			}
			if whole := enlarged(gray, image.Pt(f.Width, f.Height), halvings); whole != nil {
				return picture{pixels: whole}, nil
			}
		}
		return f.decode(inGrey)
	}))
}

// hasSmallLetters reports whether most patches of ink that are more than specks are lower than leastLetter.
func hasSmallLetters(s *Scan) bool {
	const speck = 3
	balance := 0
	for _, r := range s.ComponentRects() {
		if r.Dy() >= leastLetter {
			balance--
		} else if r.Dy() > speck {
			balance++
		}
	}
	return balance > 0
}

// enlarged doubles an image until it has a size, at most so many times. It returns nil if that is not enough.
func enlarged(gray *image.Gray, size image.Point, times int) *image.Gray {
	for ; times > 0 && gray.Rect.Dx() < size.X; times-- {
		gray = doubled(gray)
	}
	if gray.Rect.Dx() < size.X || gray.Rect.Dy() < size.Y {
		return nil
	}
	gray.Rect.Max = size
	return gray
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
