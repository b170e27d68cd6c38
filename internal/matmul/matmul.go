// Package matmul multiplies matrices of float32, for the built-in reader.
//
// gonum's Sgemm is many times slower on such matrices (see BenchmarkMulAdd), so
// the innermost step, one tile of the product, is written in assembly for
// AVX-512, AVX2 and arm64. A plain Go tile serves other processors, and the
// others are tested against it.
package matmul

import "sync"

// The size of a tile of the product.
const (
	TileRows = 8
	tileCols = 32
)

// A Matrix is a view of some numbers: the one in row i and column j is Data[i*RowStep+j*ColStep].
type Matrix struct {
	Data             []float32
	Rows, Cols       int
	RowStep, ColStep int
}

// Dense returns the matrix whose rows follow each other in data.
func Dense(data []float32, rows, cols int) Matrix { return Matrix{data, rows, cols, cols, 1} }

// T returns the transpose, which shares the numbers.
func (m Matrix) T() Matrix { return Matrix{m.Data, m.Cols, m.Rows, m.ColStep, m.RowStep} }

// Row returns a row of a matrix whose ColStep is 1.
func (m Matrix) Row(i int) []float32 { return m.Data[i*m.RowStep:][:m.Cols] }

// Part returns so many rows and columns, from row i and column j on.
func (m Matrix) Part(i, j, rows, cols int) Matrix {
	return Matrix{m.Data[i*m.RowStep+j*m.ColStep:], rows, cols, m.RowStep, m.ColStep}
}

// check panics unless the whole matrix lies within its data, since the assembly checks nothing.
func (m Matrix) check() { _ = m.Data[(m.Rows-1)*m.RowStep+(m.Cols-1)*m.ColStep] }

// A Packed is a right-hand factor, laid out in panels that are one tile wide.
type Packed struct {
	data       []float32
	rows, cols int
}

// Pack copies m into p, reusing p's memory.
func (p *Packed) Pack(m Matrix) *Packed {
	size := m.Rows * ((m.Cols + tileCols - 1) / tileCols * tileCols)
	if cap(p.data) < size {
		p.data = make([]float32, size)
	}
	p.data, p.rows, p.cols = p.data[:size], m.Rows, m.Cols
	for j := 0; j < m.Cols; j += tileCols {
		cols := min(tileCols, m.Cols-j)
		for i := range m.Rows {
			to, from := p.data[j*m.Rows+i*tileCols:][:tileCols], m.Data[i*m.RowStep+j*m.ColStep:]
			clear(to[cols:])
			if m.ColStep == 1 {
				copy(to, from[:cols])
				continue
			}
			for k := range cols {
				to[k] = from[k*m.ColStep]
			}
		}
	}
	return p
}

// MulAdd adds a times b to c, whose ColStep must be 1.
func MulAdd(c, a Matrix, b *Packed) { mulAdd(tilers[len(tilers)-1], c, a, b) }

// A tiler adds to a tile of c the product of TileRows rows of a and one panel, over depth columns of a.
type tiler func(c []float32, cRow int, a []float32, aRow, aCol int, panel []float32, depth int)

func mulAdd(tile tiler, c, a Matrix, b *Packed) {
	if a.Cols != b.rows || c.Rows != a.Rows || c.Cols != b.cols || c.ColStep != 1 {
		panic("matmul: the shapes do not fit")
	}
	if c.Rows == 0 || c.Cols == 0 || a.Cols == 0 {
		return
	}
	a.check()
	c.check()
	const blockRows = 16 * TileRows // of a; they stay in the cache while the panels pass
	for first := 0; first < c.Rows; first += blockRows {
		for j := 0; j < c.Cols; j += tileCols {
			panel := b.data[j*b.rows:][:tileCols*b.rows]
			for i := first; i < min(first+blockRows, c.Rows); i += TileRows {
				if i+TileRows <= c.Rows && j+tileCols <= c.Cols {
					tile(c.Data[i*c.RowStep+j:], c.RowStep, a.Data[i*a.RowStep:], a.RowStep, a.ColStep, panel, a.Cols)
				} else {
					edgeTile(tile, c, a, panel, i, j)
				}
			}
		}
	}
}

// edgeTile does a tile that sticks out of c. It works on the last whole rows of a, or on each row alone if there are too few.
func edgeTile(tile tiler, c, a Matrix, panel []float32, i, j int) {
	product := scratch.Get().(*[TileRows * tileCols]float32)
	defer scratch.Put(product)
	top := min(i, c.Rows-TileRows)
	if top >= 0 {
		clear(product[:])
		tile(product[:], tileCols, a.Data[top*a.RowStep:], a.RowStep, a.ColStep, panel, a.Cols)
	}
	for row := i; row < min(i+TileRows, c.Rows); row++ {
		from := product[:]
		if top >= 0 {
			from = product[(row-top)*tileCols:]
		} else {
			clear(product[:])
			tile(product[:], tileCols, a.Data[row*a.RowStep:], 0, a.ColStep, panel, a.Cols)
		}
		to := c.Row(row)[j:min(j+tileCols, c.Cols)]
		for k := range to {
			to[k] += from[k]
		}
	}
}

var scratch = sync.Pool{New: func() any { return new([TileRows * tileCols]float32) }}

func plainTile(c []float32, cRow int, a []float32, aRow, aCol int, panel []float32, depth int) {
	for i := range TileRows {
		for j := 0; j < tileCols; j += 4 {
			var s0, s1, s2, s3 float32
			for k := range depth {
				v, b := a[i*aRow+k*aCol], panel[k*tileCols+j:][:4]
				s0, s1, s2, s3 = s0+v*b[0], s1+v*b[1], s2+v*b[2], s3+v*b[3]
			}
			to := c[i*cRow+j:][:4]
			to[0], to[1], to[2], to[3] = to[0]+s0, to[1]+s1, to[2]+s2, to[3]+s3
		}
	}
}

// tilers are those that this processor can run, the fastest last.
var tilers = append([]tiler{plainTile}, assembled()...)

// inQuarters makes a tiler of a function that does 4 rows and 16 columns. Its steps are in bytes.
func inQuarters(quarter func(c *float32, cRow int, a *float32, aRow, aCol int, panel *float32, depth int)) tiler {
	return func(c []float32, cRow int, a []float32, aRow, aCol int, panel []float32, depth int) {
		for i := 0; i < TileRows; i += 4 {
			for j := 0; j < tileCols; j += 16 {
				quarter(&c[i*cRow+j], 4*cRow, &a[i*aRow], 4*aRow, 4*aCol, &panel[j], depth)
			}
		}
	}
}
