package survey

import (
	"math/bits"
	"slices"
)

// A bitmap packs 64 pixels in a word, the leftmost in the lowest bit.
type bitmap struct {
	stride int
	words  []uint64
}

func newBitmap(width, height int) *bitmap {
	stride := width/64 + 1
	return &bitmap{stride, make([]uint64, stride*height)}
}

func (b *bitmap) clone() *bitmap     { return &bitmap{b.stride, slices.Clone(b.words)} }
func (b *bitmap) row(y int) []uint64 { return b.words[y*b.stride:][:b.stride] }
func (b *bitmap) has(x, y int) bool  { return b.words[y*b.stride+x/64]>>(x%64)&1 != 0 }

func (b *bitmap) count() (n int) {
	for _, w := range b.words {
		n += bits.OnesCount64(w)
	}
	return n
}

// set sets the pixels of row y from first to last.
func (b *bitmap) set(y int, first, last int32) {
	row := b.row(y)
	for x := first; x <= last; x = x | 63 + 1 {
		row[x/64] |= ^uint64(0) << (x % 64) & (^uint64(0) >> (63 - min(last-x&^63, 63)))
	}
}

func (b *bitmap) countIn(area *bitmap) (n int) {
	for i, w := range b.words {
		n += bits.OnesCount64(w & area.words[i])
	}
	return n
}

// lone gives the pixels that have no neighbour at any side, taking each word of
// a row by itself.
func (b *bitmap) lone() *bitmap {
	lone := &bitmap{b.stride, make([]uint64, len(b.words))}
	for i := b.stride; i < len(b.words)-b.stride; i++ {
		w := b.words[i]
		lone.words[i] = w &^ (w<<1 | w>>1 | b.words[i-b.stride] | b.words[i+b.stride])
	}
	return lone
}

// spread sets each pixel to whether any, or else all, of the square that ends
// at it are set. Beyond the bitmap none is.
func (b *bitmap) spread(side int, anyOf bool) {
	join := func(a, c uint64) uint64 {
		if anyOf {
			return a | c
		}
		return a & c
	}
	for done := 1; done < side; {
		by := min(done, side-done)
		for y := len(b.words)/b.stride - 1; y >= 0; y-- {
			var carry uint64
			row := b.row(y)
			for i, w := range row {
				row[i], carry = join(w, w<<by|carry), w>>(64-by)
			}
		}
		for i := len(b.words) - 1; i >= 0; i-- {
			var above uint64
			if i >= by*b.stride {
				above = b.words[i-by*b.stride]
			}
			b.words[i] = join(b.words[i], above)
		}
		done += by
	}
}

// shiftBack moves the picture up and to the left.
func (b *bitmap) shiftBack(by int) {
	clear(b.words[copy(b.words, b.words[min(by*b.stride, len(b.words)):]):])
	for i := range b.words {
		b.words[i] >>= by
		if (i+1)%b.stride != 0 {
			b.words[i] |= b.words[i+1] << (64 - by)
		}
	}
}

// fillWithin grows b through the pixels of mask that it is connected to, in
// sweeps down and up. The last turns of a long spiral are given up.
func (b *bitmap) fillWithin(mask *bitmap) {
	const sweeps = 12
	rows := len(b.words) / b.stride
	for sweep, before := 0, -1; sweep < sweeps; sweep++ {
		last := b.row(sweep % 2 * (rows - 1))
		for k := range rows {
			y := k
			if sweep%2 == 1 {
				y = rows - 1 - k
			}
			fillRow(b.row(y), last, mask.row(y))
			last = b.row(y)
		}
		n := b.count()
		if n == before {
			return
		}
		before = n
	}
}

// fillRow sets in row each run of mask that meets row or its neighbour. Adding
// a bit to a run carries it to the run's end.
func fillRow(row, neighbour, mask []uint64) {
	var carry uint64
	for i, m := range mask {
		seed := (row[i] | neighbour[i] | carry) & m
		row[i] = seed | m&^(m+seed)
		carry = row[i] >> 63
	}
	carry = 0
	for i := len(mask) - 1; i >= 0; i-- {
		m := bits.Reverse64(mask[i])
		seed := (bits.Reverse64(row[i]) | carry) & m
		row[i] = bits.Reverse64(seed | m&^(m+seed))
		carry = row[i] & 1
	}
}
