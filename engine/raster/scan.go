package raster

import (
	"encoding/binary"
	"image"
	"math/bits"
	"sync"
)

// A Run is the pixels of one row from X0 up to, but not including, X1.
type Run struct{ X0, X1 int32 }

// A Scan is a page cut to black and white. It is never altered once made, and
// goroutines may share it; so may they the slices that its methods return,
// which callers must not change.
type Scan struct {
	Width, Height int
	DPI           float64     // NaN where the file does not say
	Bilevel       bool        // the image had two levels only, and was taken as it is
	Grey          GreyStats   // all NaN if Bilevel
	Luma          *image.Gray // the image before the cut, from 0,0; nil if Bilevel

	// Reduction is how many of the image's pixels lie along one of the scan's, if it was made smaller for measuring. Else it is 0.
	Reduction int

	black, white layer
}

// A layer is the runs of one colour, and their components once asked for.
type layer struct {
	runs []Run
	ends []int32 // row y is runs[ends[y]:ends[y+1]]

	once       sync.Once
	owner      []int32 // by run
	components []Component
}

// Bounds is the whole page.
func (s *Scan) Bounds() image.Rectangle { return image.Rect(0, 0, s.Width, s.Height) }

// Row gives the black runs of row y from left to right. They are not empty
// and do not touch. A row outside the page has none.
func (s *Scan) Row(y int) []Run {
	if y < 0 || y >= s.Height {
		return nil
	}
	return s.black.row(y)
}

// Ink counts the black pixels in r, which may reach beyond the page.
func (s *Scan) Ink(r image.Rectangle) int {
	r = r.Intersect(s.Bounds())
	x0, x1 := int32(r.Min.X), int32(r.Max.X)
	ink := 0
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row := s.black.row(y)
		for i := FirstAfter(row, r.Min.X); i < len(row) && row[i].X0 < x1; i++ {
			ink += int(min(row[i].X1, x1) - max(row[i].X0, x0))
		}
	}
	return ink
}

// FirstAfter is the index of the first run of row that has a pixel at or to
// the right of x, or len(row) if none has.
func FirstAfter(row []Run, x int) int {
	low, high := 0, len(row)
	for low < high {
		if mid := int(uint(low+high) >> 1); int(row[mid].X1) <= x {
			low = mid + 1
		} else {
			high = mid
		}
	}
	return low
}

// Image draws the scan with ink as 0 and paper as 255.
func (s *Scan) Image() *image.Gray {
	img := image.NewGray(s.Bounds())
	for y := range s.Height {
		s.drawRow(img.Pix[y*img.Stride:][:s.Width], y)
	}
	return img
}

func (s *Scan) drawRow(pix []byte, y int) {
	for filled := copy(pix, []byte{255}); filled < len(pix); filled *= 2 {
		copy(pix[filled:], pix[:filled])
	}
	for _, r := range s.black.row(y) {
		clear(pix[r.X0:r.X1])
	}
}

// emptyScan returns a bilevel scan whose rows are yet to be added.
func emptyScan(width, height int) *Scan {
	s := &Scan{Width: width, Height: height, DPI: unknown, Bilevel: true, Grey: noGrey}
	s.black.ends = make([]int32, 1, height+1)
	s.black.runs = make([]Run, 0, min(width*height/32, 1<<18))
	return s
}

func (l *layer) row(y int) []Run { return l.runs[l.ends[y]:l.ends[y+1]:l.ends[y+1]] }

func (l *layer) endRow() { l.ends = append(l.ends, int32(len(l.runs))) }

// addBits adds a row of packed pixels, the leftmost in the highest bit. Set
// bits are ink, or clear ones if invert is true.
func (l *layer) addBits(packed []byte, width int, invert bool) {
	var flip, last uint64
	if invert {
		flip = ^flip
	}
	runs, start := l.runs, int32(-1)
	for x := 0; x < width; x += 64 {
		var word uint64
		if rest := packed[x/8:]; len(rest) >= 8 {
			word = binary.BigEndian.Uint64(rest)
		} else {
			var tail [8]byte
			copy(tail[:], rest)
			word = binary.BigEndian.Uint64(tail[:])
		}
		word ^= flip
		if width-x < 64 {
			word &^= ^uint64(0) >> (width - x)
		}
		for changes := bits.Reverse64(word ^ (word>>1 | last<<63)); changes != 0; changes &= changes - 1 {
			if at := int32(x + bits.TrailingZeros64(changes)); start < 0 {
				start = at
			} else {
				runs, start = append(runs, Run{start, at}), -1
			}
		}
		last = word & 1
	}
	if start >= 0 {
		runs = append(runs, Run{start, int32(width)})
	}
	l.runs = runs
	l.endRow()
}
