package network

import (
	"math"

	"catchword/internal/matmul"
)

// A picture has channels for each pixel, row by row, inside a border of zeros one pixel wide.
// So a row of a convolution's window is a run of numbers, and all the windows along a row are a matrix.
type picture struct {
	data                    []float32
	height, width, channels int
}

func newPicture(height, width, channels int, memory *arena) picture {
	return picture{memory.zeros((height+2)*(width+2), channels).Data, height, width, channels}
}

func (p picture) blank(memory *arena) picture {
	return newPicture(p.height, p.width, p.channels, memory)
}

func (p picture) from(y, x int) []float32 { return p.data[((y+1)*(p.width+2)+x+1)*p.channels:] }

// row returns a row of the picture as a matrix with a row for each pixel.
func (p picture) row(y int) matmul.Matrix { return matmul.Dense(p.from(y, 0), p.width, p.channels) }

// A conv is a convolution followed by max(0, x).
type conv struct {
	dense
	high, wide   int // its window
	down, across int // its steps
	pad          int
}

// windows returns row k of each of the windows that make n pixels of the output's row y.
func (c *conv) windows(in picture, y, k, n int) matmul.Matrix {
	data := in.from(y*c.down+k-c.pad, -c.pad)
	return matmul.Matrix{Data: data, Rows: n, Cols: c.wide * in.channels, RowStep: c.across * in.channels, ColStep: 1}
}

func (c *conv) forward(weights []float32, in picture, memory *arena) picture {
	out := newPicture(in.height/c.down, in.width/c.across, c.cols, memory)
	for y := range out.height {
		c.forwardRow(weights, in, y, out.row(y))
	}
	return out
}

func (c *conv) forwardRow(weights []float32, in picture, y int, out matmul.Matrix) {
	fillRows(out, c.bias(weights))
	for k := range c.high {
		matmul.MulAdd(out, c.windows(in, y, k, out.Rows), &c.packed[k])
	}
	values := out.Data[:out.Rows*out.Cols]
	for i, v := range values {
		// Masking by the sign bit has no branch, which would be mispredicted half of the time.
		bits := math.Float32bits(v)
		values[i] = math.Float32frombits(bits &^ uint32(int32(bits)>>31))
	}
}

// backward adds to the gradient of the weights, and to dIn unless that is empty. It spoils dOut.
func (c *conv) backward(g *gradient, in, out, dOut, dIn picture) {
	for y := range out.height {
		c.backwardRow(g, in, y, out.row(y), dOut.row(y), dIn)
	}
}

func (c *conv) backwardRow(g *gradient, in picture, y int, out, dOut matmul.Matrix, dIn picture) {
	for i, v := range out.Data[:out.Rows*out.Cols] {
		positive := uint32(-int32(math.Float32bits(v)) >> 31)
		dOut.Data[i] = math.Float32frombits(math.Float32bits(dOut.Data[i]) & positive)
	}
	g.addBias(&c.dense, dOut)
	g.scratch.Pack(dOut)
	for k := range c.high {
		matmul.MulAdd(c.band(g.sums, k), c.windows(in, y, k, out.Rows).T(), &g.scratch)
		if dIn.data != nil {
			matmul.MulAdd(c.windows(dIn, y, k, out.Rows), dOut, g.transposed(&c.dense, k))
		}
	}
}
