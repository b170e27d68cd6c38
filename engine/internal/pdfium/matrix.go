package pdfium

import (
	"image"
	"math"

	"github.com/klippa-app/go-pdfium/structs"
)

// A Matrix takes x, y to A·x + C·y + E, B·x + D·y + F, as in a PDF.
type Matrix struct{ A, B, C, D, E, F float64 }

func matrixOf(m structs.FPDF_FS_MATRIX) Matrix {
	return Matrix{float64(m.A), float64(m.B), float64(m.C), float64(m.D), float64(m.E), float64(m.F)}
}

func (m Matrix) narrowed() structs.FPDF_FS_MATRIX {
	return structs.FPDF_FS_MATRIX{A: float32(m.A), B: float32(m.B), C: float32(m.C), D: float32(m.D), E: float32(m.E), F: float32(m.F)}
}

func (m Matrix) apply(x, y float64) (float64, float64) {
	return m.A*x + m.C*y + m.E, m.B*x + m.D*y + m.F
}

func (m Matrix) then(n Matrix) Matrix {
	e, f := n.apply(m.E, m.F)
	return Matrix{m.A*n.A + m.B*n.C, m.A*n.B + m.B*n.D, m.C*n.A + m.D*n.C, m.C*n.B + m.D*n.D, e, f}
}

// A box is a rectangle with its sides along the axes.
type box struct{ left, top, right, bottom float64 }

var unitSquare = box{0, 0, 1, 1}

func (b box) width() float64  { return b.right - b.left }
func (b box) height() float64 { return b.bottom - b.top }

func (b box) union(c box) box {
	return box{min(b.left, c.left), min(b.top, c.top), max(b.right, c.right), max(b.bottom, c.bottom)}
}

// overlap is the area that two boxes share.
func (b box) overlap(c box) float64 {
	return max(min(b.right, c.right)-max(b.left, c.left), 0) * max(min(b.bottom, c.bottom)-max(b.top, c.top), 0)
}

// touches reports whether c comes within a tenth of b's shorter side. An empty box touches nothing.
func (b box) touches(c box) bool {
	reach := min(b.width(), b.height()) / 10
	return reach > 0 && box{b.left - reach, b.top - reach, b.right + reach, b.bottom + reach}.overlap(c) > 0
}

// around returns the least box that holds what m makes of b.
func (m Matrix) around(b box) box {
	at := func(x, y float64) box {
		x, y = m.apply(x, y)
		return box{x, y, x, y}
	}
	return at(b.left, b.top).union(at(b.right, b.top)).union(at(b.left, b.bottom)).union(at(b.right, b.bottom))
}

// snapped returns the scaling that lays an image, which m puts on a page, on a rectangle of pixels.
// PDFium rounds an image's place outwards, so it is laid a little inside.
func snapped(m Matrix, pixels image.Rectangle) Matrix {
	const inset = 0.05
	b := m.around(unitSquare)
	x, y := (float64(pixels.Dx())-2*inset)/b.width(), (float64(pixels.Dy())-2*inset)/b.height()
	return Matrix{A: x, D: y, E: float64(pixels.Min.X) + inset - x*b.left, F: float64(pixels.Min.Y) + inset - y*b.top}
}

func round(v float64) int {
	if math.IsNaN(v) {
		return 0
	}
	return int(math.Round(min(max(v, math.MinInt32), math.MaxInt32)))
}
