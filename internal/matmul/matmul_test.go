package matmul

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
)

func random(rows, cols int) Matrix {
	m := Dense(make([]float32, rows*cols), rows, cols)
	for i := range m.Data {
		m.Data[i] = rand.Float32() - 0.5
	}
	return m
}

func TestEveryTilerAgreesWithGonum(t *testing.T) {
	for i, tile := range tilers {
		for _, size := range [][3]int{{1, 1, 1}, {3, 7, 5}, {8, 16, 32}, {9, 4, 33}, {150, 97, 70}} {
			m, k, n := size[0], size[1], size[2]
			for _, transposed := range []bool{false, true} {
				a, b, whole := random(m, k), random(k, n), random(m+1, n+3)
				c, want := whole.Part(0, 2, m, n), slices.Clone(whole.Data)
				form, aStep, bStep := blas.NoTrans, k, n
				if transposed {
					a, b, form, aStep, bStep = random(k, m).T(), random(n, k).T(), blas.Trans, m, k
				}
				gonum.Implementation{}.Sgemm(form, form, m, n, k, 1, a.Data, aStep, b.Data, bStep, 1, want[2:], n+3)
				mulAdd(tile, c, a, new(Packed).Pack(b))
				for at, got := range whole.Data {
					if math.Abs(float64(got-want[at])) > 1e-4 {
						t.Fatalf("tiler %d, size %v, transposed %t: number %d is %g, not %g", i, size, transposed, at, got, want[at])
					}
				}
			}
		}
	}
}

func TestAMatrixThatOutrunsItsDataIsRefused(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("no panic")
		}
	}()
	MulAdd(random(8, 32), Dense(make([]float32, 31), 8, 4), new(Packed).Pack(random(4, 32)))
}

// The sizes are those of an LSTM's input for one line.
func BenchmarkMulAdd(b *testing.B) {
	const m, k, n = 160, 320, 640
	left, right, product := random(m, k), random(k, n), random(m, n)
	run := func(name string, multiply func()) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				multiply()
			}
			b.ReportMetric(2*m*k*n*float64(b.N)/b.Elapsed().Seconds()/1e9, "GFLOP/s")
		})
	}
	run("gonum", func() {
		gonum.Implementation{}.Sgemm(blas.NoTrans, blas.NoTrans, m, n, k, 1, left.Data, k, right.Data, n, 1, product.Data, n)
	})
	packed := new(Packed).Pack(right)
	for i, tile := range tilers {
		run(fmt.Sprint("tiler", i), func() { mulAdd(tile, product, left, packed) })
	}
}
