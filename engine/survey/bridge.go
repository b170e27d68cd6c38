package survey

import (
	"image"
	"math/bits"
	"slices"
)

// measureBridges foresees what an engine's layout analysis will take for a
// picture. It follows Bloomberg's halftone mask, which Tesseract uses: at half
// size, whatever is joined to a solid square of 20 pixels once gaps of three
// are closed. Sizes are in pixels, as the engine's are.
func (s *sheet) measureBridges(zoneInk float64) {
	ink := s.halfSize()
	seed := ink.clone()
	seed.spread(20, false)
	mask := ink.clone()
	mask.spread(4, true)
	mask.spread(4, false)
	mask.shiftBack(3)
	seed.fillWithin(mask)

	frames := s.frames(seed)
	var bridged, framed float64
	for _, p := range s.pieces {
		if slices.ContainsFunc(frames, centre(p.rect).In) {
			framed += p.weight
		}
		r := image.Rectangle{p.rect.Min.Div(2), p.rect.Max.Div(2)}
		y := centre(r).Y
		for x := r.Min.X; x < r.Max.X; x++ {
			if seed.has(x, y) {
				bridged += p.weight
				break
			}
		}
	}
	d := &s.Dirt
	d.Bridged, d.Framed = share(bridged, s.Print), share(framed, s.Print)
	d.Masses = share(4*float64(seed.count()), float64(s.Width*s.Height))

	text := newBitmap(s.Width/2+1, s.Height/2+1)
	for _, r := range s.zones.areas(func(i int) bool { return s.zones.cells[i] }) {
		for y := r.Min.Y / 2; y < r.Max.Y/2; y++ {
			text.set(y, int32(r.Min.X/2), int32(r.Max.X-1)/2)
		}
	}
	area, black := float64(text.count()), float64(ink.countIn(text))
	d.Black, d.Clotted = share(black, area), share(float64(mask.countIn(text)), area)
	d.Darkened, d.Dust = share(4*black, zoneInk), share(float64(ink.lone().countIn(text)*s.unit*s.unit), 4*area)
}

// frames gives the bounds of the larger masses.
func (s *sheet) frames(masses *bitmap) (all []image.Rectangle) {
	const side = 16 // pixels, so that a byte of the bitmap spans a cell
	g := newGrid[bool](s.scan.Bounds(), side, side)
	for y := 0; y < s.Height; y += 4 {
		cells := g.cells[y/side*g.columns:][:g.columns]
		for i, w := range masses.row(y / 2) {
			for x := 8 * i; w != 0 && x < len(cells); x, w = x+1, w>>8 {
				cells[x] = cells[x] || w&0xff != 0
			}
		}
	}
	for _, p := range g.patches(func(i int) bool { return g.cells[i] }) {
		if 8*p.rect.Dx() > s.Width && 8*p.rect.Dy() > s.Height {
			all = append(all, p.rect)
		}
	}
	return all
}

// halfSize cuts the page at one threshold, and sets a bit wherever any of four
// pixels is ink. Of a grey page it looks at two of the four.
func (s *sheet) halfSize() *bitmap {
	b := newBitmap(s.Width/2+1, s.Height/2+1)
	luma := s.scan.Luma
	if luma == nil {
		for y := range s.Height {
			for _, r := range s.scan.Row(y) {
				b.set(y/2, r.X0/2, (r.X1-1)/2)
			}
		}
		return b
	}
	limit := int(otsu(luma))
	for y := 0; y+1 < s.Height; y += 2 {
		row, upper, lower := b.row(y/2), luma.Pix[y*luma.Stride:][:s.Width], luma.Pix[(y+1)*luma.Stride:][:s.Width]
		for x := 1; x < len(upper); x += 2 {
			below := uint64((int(upper[x-1])-limit)|(int(lower[x])-limit)) >> 63
			row[x>>7] |= below << (x >> 1 & 63)
		}
	}
	return b
}

// otsu is the level that best parts a sample of the pixels in two.
func otsu(luma *image.Gray) byte {
	var counts [256]float64
	var n, sum float64
	for y := 0; y < luma.Rect.Dy(); y += 7 {
		for x := 0; x < luma.Rect.Dx(); x += 7 {
			level := luma.Pix[y*luma.Stride+x]
			counts[level]++
			n, sum = n+1, sum+float64(level)
		}
	}
	var best, dark, darkSum float64
	var limit byte
	for level, count := range counts {
		gap := darkSum/dark - (sum-darkSum)/(n-dark)
		if between := dark * (n - dark) * gap * gap; between > best {
			best, limit = between, byte(level)
		}
		dark, darkSum = dark+count, darkSum+count*float64(level)
	}
	return limit
}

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
