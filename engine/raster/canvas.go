package raster

import (
	"image"
	"image/draw"
)

// A canvas is the image that a decoder fills, grey or in colour. One that shrinks holds only the
// last few rows at full size, and each of its pixels is the mean of a square of the decoder's.
type canvas struct {
	size   image.Point // of the decoder's image
	depth  int         // bytes a pixel: 1 for grey, 4 for RGBA
	factor int         // the side of the squares
	pix    []byte      // the result
	recent []byte      // the rows being painted, in a ring; pix itself if factor is 1
	sums   []uint32    // by column and channel, over the finished rows of the current squares
}

// newCanvas returns a canvas that shrinks by a factor, for a decoder that has at most so many unfinished rows.
func newCanvas(size image.Point, t tone, model colourModel, factor, unfinished int) *canvas {
	c := &canvas{size: size, depth: 4, factor: factor}
	if t == inGrey || model == grey || model == invertedGrey {
		c.depth = 1
	}
	small := shrunk(size, factor)
	c.pix = make([]byte, small.X*small.Y*c.depth)
	c.recent = c.pix
	if factor > 1 {
		c.recent, c.sums = make([]byte, size.X*min(unfinished, size.Y)*c.depth), make([]uint32, size.X*c.depth)
	}
	return c
}

// shrunk divides a size by a factor, rounding up.
func shrunk(size image.Point, factor int) image.Point {
	return size.Add(image.Pt(factor-1, factor-1)).Div(factor)
}

func (c *canvas) isGrey() bool { return c.depth == 1 }

// row returns the bytes of the pixels of row y from x0 to x1.
func (c *canvas) row(x0, x1, y int) []byte {
	return c.recent[y*c.size.X*c.depth%len(c.recent):][x0*c.depth : x1*c.depth]
}

// finish says that row y has been painted up to x1. Rows must reach the right edge in order.
func (c *canvas) finish(x1, y int) {
	if c.factor == 1 || x1 < c.size.X {
		return
	}
	addTo(c.sums, c.row(0, x1, y))
	rows := y%c.factor + 1
	if rows < c.factor && y < c.size.Y-1 {
		return
	}
	width := shrunk(c.size, c.factor).X
	out := c.pix[y/c.factor*width*c.depth:]
	for x := range width {
		square := c.sums[x*c.factor*c.depth : min((x+1)*c.factor, c.size.X)*c.depth]
		count := uint32(rows * min(c.factor, c.size.X-x*c.factor))
		for channel := range c.depth {
			sum := count / 2
			for i := channel; i < len(square); i += c.depth {
				sum += square[i]
			}
			out[x*c.depth+channel] = byte(sum / count)
		}
	}
	clear(c.sums)
}

func addTo(sums []uint32, row []byte) {
	sums = sums[:len(row)]
	for i, v := range row {
		sums[i] += uint32(v)
	}
}

// draw paints an area from the top left of img, and finishes its rows.
func (c *canvas) draw(area image.Rectangle, img image.Image) {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		row, from := c.row(area.Min.X, area.Max.X, y), image.Pt(0, y-area.Min.Y)
		if gray, ok := img.(*image.Gray); ok && c.isGrey() {
			copy(row, gray.Pix[gray.PixOffset(from.X, from.Y):])
		} else {
			to := c.imageOf(row, image.Pt(area.Dx(), 1))
			draw.Draw(to, to.Bounds(), img, from, draw.Src)
		}
		c.finish(area.Max.X, y)
	}
}

func (c *canvas) imageOf(pix []byte, size image.Point) draw.Image {
	if c.isGrey() {
		return &image.Gray{Pix: pix, Stride: size.X, Rect: image.Rectangle{Max: size}}
	}
	return &image.RGBA{Pix: pix, Stride: 4 * size.X, Rect: image.Rectangle{Max: size}}
}

func (c *canvas) picture() picture {
	return picture{pixels: c.imageOf(c.pix, shrunk(c.size, c.factor))}
}

// shrunk returns the picture smaller by a factor. It serves the codings that can only be decoded whole.
func (p picture) shrunk(t tone, factor int) picture {
	if factor == 1 {
		return p
	}
	if p.scan != nil {
		c := newCanvas(p.scan.Bounds().Size(), inGrey, grey, factor, 1)
		for y := range p.scan.Height {
			p.scan.drawRow(c.row(0, p.scan.Width, y), y)
			c.finish(p.scan.Width, y)
		}
		return picture{pixels: c.picture().pixels, bilevel: true}
	}
	img := p.pixels
	if _, isGrey := img.(*image.Gray); isGrey || t == inGrey {
		img, t = Gray(img), inGrey
	}
	c := newCanvas(img.Bounds().Size(), t, rgb, factor, 1)
	c.draw(img.Bounds(), img)
	return c.picture()
}
