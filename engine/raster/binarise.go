package raster

import (
	"bytes"
	"encoding/binary"
	"image"
	"math"
)

var (
	unknown = math.NaN()
	noGrey  = GreyStats{unknown, unknown, unknown, unknown, unknown, unknown, unknown}
)

// GreyStats describes the tones of a grey or colour scan. Levels run from 0
// for black to 255 for white, and are those of the printed part of the page.
type GreyStats struct {
	Threshold float64 // the level under which a pixel on typical paper is ink
	Paper     float64 // the level of typical paper
	Ink       float64 // the level of the middle of strokes; Paper if there are none
	Contrast  float64 // (Paper - Ink) / 255
	Sharpness float64 // the mean step between pixels at the edges of strokes, over Paper - Ink
	Grain     float64 // how far the paper's level varies within a small area, over Paper
	Uneven    float64 // how far the paper's level varies across the print, over Paper
}

// NewScan cuts img to black and white. An image of two levels is taken as it
// is. Any other is cut at a share of the brightness of the paper near by, so
// that shadows and stains stay white, while dark borders and dark grounds are
// black, as they are on a bilevel scan.
func NewScan(img image.Image) *Scan {
	luma := Gray(img)
	s := emptyScan(luma.Rect.Dx(), luma.Rect.Dy())
	if level, ok := bilevel(luma); ok {
		limits := bytes.Repeat([]byte{level}, (s.Width+block-1)/block)
		s.cut(luma, func(int) []byte { return limits })
		return s
	}
	g := surveyGround(luma)
	s.Bilevel, s.Luma, s.Grey = false, luma, g.stats
	s.cut(luma, g.limits)
	s.Grey.Sharpness = s.sharpness()
	return s
}

// bilevel reports whether luma has at most two levels, and the level under
// which its pixels are then ink.
func bilevel(luma *image.Gray) (limit byte, ok bool) {
	const (
		leastContrast = 32 // two levels closer than this are both ground
		darkGround    = 64 // a ground under this level is ink
	)
	if luma.Rect.Empty() {
		return 0, true
	}
	a, b := luma.Pix[0], luma.Pix[0]
	for y := range luma.Rect.Dy() {
		row := luma.Pix[y*luma.Stride:][:luma.Rect.Dx()]
		n := bytes.Count(row, []byte{a})
		if n == len(row) {
			continue
		}
		for x := 0; a == b; x++ {
			b = row[x]
		}
		if n+bytes.Count(row, []byte{b}) != len(row) {
			return 0, false
		}
	}
	if max(a, b)-min(a, b) < leastContrast {
		return darkGround, true
	}
	return max(a, b), true
}

// block is the side of the squares that share one threshold: as many pixels as
// are compared in one machine word.
const block = 8

// cut adds every row of luma to s. limits gives the thresholds of the blocks
// that begin at row y.
func (s *Scan) cut(luma *image.Gray, limits func(y int) []byte) {
	packed := make([]byte, (s.Width+block-1)/block)
	var limit []byte
	for y := range s.Height {
		if y%block == 0 {
			limit = limits(y)
		}
		packBelow(packed, luma.Pix[y*luma.Stride:][:s.Width], limit)
		s.black.addBits(packed, s.Width, false)
	}
}

// packBelow sets a bit of packed for each pixel of row that is under the limit
// of its block.
func packBelow(packed, row, limits []byte) {
	whole := len(row) / block
	for i, limit := range limits[:whole] {
		packed[i] = below(binary.LittleEndian.Uint64(row[i*block:]), limit)
	}
	if whole < len(packed) {
		var tail [block]byte
		copy(tail[:], row[whole*block:])
		packed[whole] = below(binary.LittleEndian.Uint64(tail[:]), limits[whole])
	}
}

// below compares eight pixels with limit at once, and gives the answer for the
// lowest byte in the highest bit.
func below(pixels uint64, limit byte) byte {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	limits := uint64(limit) * ones
	lowBitsReach := (pixels | tops) - (limits &^ tops)
	less := (^pixels&limits | ^(pixels^limits)&^lowBitsReach) & tops
	return byte((less >> 7) * 0x8040201008040201 >> 56)
}

// sharpness measures the steps at the ends of stroke-sized runs.
func (s *Scan) sharpness() float64 {
	longest := int32(max(s.Width, s.Height, 500) / 50)
	sum, n := 0, 0
	for y := 0; y < s.Height; y += 4 {
		pix := s.Luma.Pix[y*s.Luma.Stride:]
		for _, r := range s.black.row(y) {
			if r.X0 > 0 && int(r.X1) < s.Width && r.X1-r.X0 >= 2 && r.X1-r.X0 <= longest {
				sum += int(pix[r.X0-1]) - int(pix[r.X0]) + int(pix[r.X1]) - int(pix[r.X1-1])
				n += 2
			}
		}
	}
	if n == 0 || s.Grey.Paper <= s.Grey.Ink {
		return 0
	}
	return min(max(float64(sum)/float64(n)/(s.Grey.Paper-s.Grey.Ink), 0), 1)
}
