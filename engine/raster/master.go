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
// the resolution, as print with lines of the given height allows, and doubles that. A quarter so gives
// a smaller scan: see [Scan.Reduction]. With a height of 0, the letters that a level shows decide.
func (m Image) QuickScan(lineHeight int) (*Scan, error) {
	return asScan(m.readWith(inGrey, func(f frame) (picture, error) { return f.decodeForMeasuring(lineHeight) }))
}

// ScanWithin is [Image.Scan] with the sides divided until at most so many pixels are left: see [Scan.Reduction].
func (m Image) ScanWithin(pixels int) (*Scan, error) {
	return asScan(m.readWith(inGrey, func(f frame) (picture, error) {
		if f.hasLevels && f.Width*f.Height > pixels {
			pixels /= 2 // which leaves room for OpenJPEG
		}
		factor := f.factorFor(pixels)
		p, err := f.decodeSmaller(inGrey, factor)
		if p.bilevel {
			toBlackAndWhite(Gray(p.pixels).Pix)
		}
		p.reduction = factor
		return p, err
	}))
}

func toBlackAndWhite(levels []byte) {
	for i, v := range levels {
		levels[i] = 0
		if v > 128 {
			levels[i] = 255
		}
	}
}

// decodeForMeasuring gives the lowest level that the frame's print allows, doubled, which smooths the edges of strokes.
func (f frame) decodeForMeasuring(lineHeight int) (picture, error) {
	const mostHalvings = 2 // with more, measuring costs more than decoding
	for halvings := mostHalvings; halvings > 0 && f.hasLevels && f.Width*f.Height >= MasterPixels; halvings-- {
		if lineHeight > 0 && lineHeight>>halvings < leastLine {
			continue
		}
		p, err := f.reduced(inGrey, 1<<halvings)
		if err != nil {
			continue // tiles may have fewer levels than the header says
		}
		gray := Gray(p.image())
		if lineHeight == 0 && hasSmallLetters(NewScan(gray)) {
			continue
		}
		reduction := 1 << (halvings - 1)
		larger, size := doubled(gray), shrunk(image.Pt(f.Width, f.Height), reduction)
		if size.X <= larger.Rect.Dx() && size.Y <= larger.Rect.Dy() {
			larger.Rect.Max = size
			return picture{pixels: larger, reduction: reduction}, nil
		}
	}
	return f.decode(inGrey)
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

// Preview is [Image.Decode] for a caller that needs only so many pixels. A master, or any JPEG 2000, comes with its sides
// divided until it has no more. A grey image may keep four times as many, which take the same memory.
func (m Image) Preview(pixels int) (image.Image, error) {
	p, _, err := m.readWith(inColour, func(f frame) (picture, error) {
		if f.Width*f.Height < MasterPixels && !f.hasLevels {
			return f.decode(inColour)
		}
		if f.isGrey {
			pixels = 4 * min(pixels, MaxPixels)
		}
		factor := f.factorFor(pixels)
		p, err := f.decodeSmaller(inColour, factor)
		if err != nil && f.hasLevels && factor > 1 {
			return f.decode(inColour) // tiles may have fewer levels than the header says
		}
		return p, err
	})
	if err != nil {
		return nil, err
	}
	return p.image(), nil
}

// factorFor returns the least factor that the frame's sides can be divided by to leave at most so many pixels.
func (f frame) factorFor(pixels int) int {
	const most = 1024 // more would overflow a canvas's sums
	factor := 1
	for factor < most && f.Width*f.Height/(factor*factor) > pixels {
		if f.hasLevels {
			factor *= 2
		} else {
			factor++
		}
	}
	return factor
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
