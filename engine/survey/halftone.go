package survey

import (
	"image"
	"slices"

	"catchword/internal/stats"
)

// measureHalftones predicts what an engine's layout analysis will take for a
// picture. It follows Bloomberg's halftone mask, which Tesseract uses: at half
// size, whatever is joined to a solid square of 20 pixels once gaps of three
// are closed. Sizes are in pixels, as the engine's are.
func (s *analysis) measureHalftones(zoneInk float64) {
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
func (s *analysis) frames(masses *bitmap) (all []image.Rectangle) {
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
func (s *analysis) halfSize() *bitmap {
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
	limit := globalThreshold(luma)
	for y := 0; y+1 < s.Height; y += 2 {
		row, upper, lower := b.row(y/2), luma.Pix[y*luma.Stride:][:s.Width], luma.Pix[(y+1)*luma.Stride:][:s.Width]
		for x := 1; x < len(upper); x += 2 {
			below := uint64((int(upper[x-1])-limit)|(int(lower[x])-limit)) >> 63
			row[x>>7] |= below << (x >> 1 & 63)
		}
	}
	return b
}

// globalThreshold returns Otsu's threshold for a sample of the pixels.
func globalThreshold(luma *image.Gray) int {
	const step = 7
	var levels stats.Histogram
	for y := 0; y < luma.Rect.Dy(); y += step {
		for x := 0; x < luma.Rect.Dx(); x += step {
			levels[luma.Pix[y*luma.Stride+x]]++
		}
	}
	threshold, _ := levels.Otsu()
	return threshold
}
