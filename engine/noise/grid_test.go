package noise

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestTableMatchesPlainSums(t *testing.T) {
	const columns, rows = 13, 9
	random := rand.New(rand.NewPCG(1, 2))
	anywhere := func() cellRect {
		x, y := random.IntN(columns), random.IntN(rows)
		return cellRect{x, y, x + 1 + random.IntN(columns-x), y + 1 + random.IntN(rows-y)}
	}
	var cells [rows][columns]float64
	each := func(w cellRect, visit func(cell *float64)) {
		for y := max(w.y0, 0); y < min(w.y1, rows); y++ {
			for x := max(w.x0, 0); x < min(w.x1, columns); x++ {
				visit(&cells[y][x])
			}
		}
	}
	fast := (&grid{columns: columns, rows: rows}).newSumTable()
	for range 40 {
		w, v := anywhere(), random.Float32()
		fast.paint(w, v)
		each(w, func(cell *float64) { *cell += float64(v) })
	}
	fast.total()
	for range 200 {
		w, want := anywhere().grown(random.IntN(4), random.IntN(4)), 0.0
		each(w, func(cell *float64) { want += *cell })
		near(t, "a rectangle's sum", fast.sum(w), want, 1e-3)
	}
}

func TestLnMatchesTheLibrary(t *testing.T) {
	for v := 1e-6; v < 1e6; v *= 1.013 {
		near(t, "the logarithm", ln(float32(v)), math.Log(v), 0.001)
	}
	if known(ln(0)) || known(ln(-1)) || known(ln(unknown)) {
		t.Error("a number that is not positive has a logarithm")
	}
}
