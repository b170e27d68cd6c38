package repair

import (
	"image"
	"slices"

	"catchword/internal/stats"
)

const white = 255

// The background is measured in cells about a line high. These values are those
// of package raster's threshold, but for darkestPaper, which is lower so that
// print in the shadow of a binding is brightened too.
const (
	cellsAlong    = 70  // cells along the longer side of a page
	cellSamples   = 12  // samples along each side of a cell
	paperQuantile = 0.8 // of a cell's samples
	darkestPaper  = 0.3 // of the page's paper: a darker ground is a border, and stays dark
	evenPaper     = 230 // the paper's level once it is evened out, with room for its grain above
)

// A background is the level of the paper, cell by cell.
type background struct {
	side, columns, rows int
	paper               []byte
}

func measureBackground(img *image.Gray) background {
	w, h := img.Rect.Dx(), img.Rect.Dy()
	b := background{side: max(max(w, h)/cellsAlong, 2*cellSamples)}
	b.columns, b.rows = (w+b.side-1)/b.side, (h+b.side-1)/b.side
	b.paper = make([]byte, b.columns*b.rows)
	var page stats.Histogram
	for cell := range b.paper {
		levels := sample(img, b.bounds(cell), b.side/cellSamples)
		b.paper[cell] = levels.Quantile(paperQuantile)
		// Cells with print count most, so that a wide border is not taken for the paper.
		depth := int32(b.paper[cell] - levels.Quantile(0.05))
		page[b.paper[cell]] += 1 + depth*depth/32
	}
	// A morphological closing carries the paper across cells that heavy type fills.
	b.spread(func(a, b byte) byte { return max(a, b) })
	b.spread(func(a, b byte) byte { return min(a, b) })
	typical := max(page.Quantile(0.5), 1)
	for cell, paper := range b.paper {
		if float64(paper) <= darkestPaper*float64(typical) {
			b.paper[cell] = typical
		}
	}
	return b
}

func (b background) bounds(cell int) image.Rectangle {
	x, y := cell%b.columns*b.side, cell/b.columns*b.side
	return image.Rect(x, y, x+b.side, y+b.side)
}

// sample counts the levels of every step-th pixel of every step-th row within r.
func sample(img *image.Gray, r image.Rectangle, step int) (levels stats.Histogram) {
	r = r.Intersect(img.Rect)
	for y := r.Min.Y; y < r.Max.Y; y += step {
		pix := row(img, y)
		for x := r.Min.X; x < r.Max.X; x += step {
			levels[pix[x]]++
		}
	}
	return levels
}

// spread folds each cell's level with those of its eight neighbours.
func (b background) spread(fold func(a, b byte) byte) {
	before := slices.Clone(b.paper)
	for cell := range b.paper {
		x, y := cell%b.columns, cell/b.columns
		for j := max(y-1, 0); j < min(y+2, b.rows); j++ {
			for i := max(x-1, 0); i < min(x+2, b.columns); i++ {
				b.paper[cell] = fold(b.paper[cell], before[j*b.columns+i])
			}
		}
	}
}

// between gives the two of n cells whose centres lie either side of a pixel,
// and the weight of the second out of 256.
func (b background) between(pixel, n int) (first, second, weight int) {
	at := min(max((pixel-b.side/2)*256/b.side, 0), (n-1)*256)
	return at / 256, min(at/256+1, n-1), at % 256
}

// evenOut returns a copy of img in which each pixel is divided by the level of
// the paper around it, so that shadows and stains are gone.
func evenOut(img *image.Gray) *image.Gray {
	b := measureBackground(img)
	out := image.NewGray(img.Rect)
	gains := make([]int, img.Rect.Dx()) // in 256ths
	for y := range img.Rect.Dy() {
		const rowsPerGain = 4
		if y%rowsPerGain == 0 {
			b.gains(y, gains)
		}
		pix := row(out, y)
		for x, v := range row(img, y) {
			pix[x] = byte(min(int(v)*gains[x]>>8, white))
		}
	}
	return out
}

// gains fills in the factor, in 256ths, that takes the paper to evenPaper at each pixel of row y.
func (b background) gains(y int, gains []int) {
	upper, lower, down := b.between(y, b.rows)
	const columnsPerGain = 4
	for x := 0; x < len(gains); x += columnsPerGain {
		left, right, across := b.between(x, b.columns)
		along := func(row int) int {
			return int(b.paper[row*b.columns+left])*(256-across) + int(b.paper[row*b.columns+right])*across
		}
		gain := evenPaper << 16 / max((along(upper)*(256-down)+along(lower)*down)>>8, 1)
		for i := x; i < min(x+columnsPerGain, len(gains)); i++ {
			gains[i] = gain
		}
	}
}

// A toneCurve gives the new level for each old one.
type toneCurve [256]byte

// ramp returns the curve that is black up to dark, white from light on, and
// straight on either side of middle, which it takes to 128.
func ramp(dark, middle, light float64) *toneCurve {
	var c toneCurve
	for level := range c {
		side := light - middle
		if float64(level) < middle {
			side = middle - dark
		}
		c[level] = byte(min(max(128+128*(float64(level)-middle)/max(side, 0.5), 0), white))
	}
	return &c
}

func negative() *toneCurve {
	var c toneCurve
	for level := range c {
		c[level] = byte(white - level)
	}
	return &c
}

// apply writes src through the curve into dst, which may be src, and returns dst.
func (c *toneCurve) apply(dst, src *image.Gray) *image.Gray {
	for y := range src.Rect.Dy() {
		pix := row(dst, y)
		for x, v := range row(src, y) {
			pix[x] = c[v]
		}
	}
	return dst
}

// blur smooths img in place with the kernel 1 2 1 in both directions. Each pass
// adds half a square pixel to the variance of the blur.
func blur(img *image.Gray, passes int) {
	w, h := img.Rect.Dx(), img.Rect.Dy()
	above, sums := make([]byte, w), make([]uint16, w+2)
	for range passes {
		copy(above, row(img, 0))
		for y := range h {
			pix, below := row(img, y), row(img, min(y+1, h-1))
			for x, v := range pix {
				sums[x+1] = uint16(above[x]) + 2*uint16(v) + uint16(below[x])
			}
			sums[0], sums[w+1] = sums[1], sums[w]
			copy(above, pix)
			for x := range pix {
				pix[x] = byte((sums[x] + 2*sums[x+1] + sums[x+2] + 8) >> 4)
			}
		}
	}
}
