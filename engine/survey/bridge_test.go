package survey

import (
	"image"
	"math/rand/v2"
	"testing"
)

var testBounds = image.Rect(0, 0, 192, 24) // three words wide

func randomBitmap(random *rand.Rand, share float64) *bitmap {
	b := newBitmap(testBounds.Dx()-1, testBounds.Dy())
	eachPixel(func(p image.Point) {
		if random.Float64() < share {
			b.row(p.Y)[p.X/64] |= 1 << (p.X % 64)
		}
	})
	return b
}

func eachPixel(visit func(image.Point)) {
	for i := range testBounds.Dx() * testBounds.Dy() {
		visit(image.Pt(i%testBounds.Dx(), i/testBounds.Dx()))
	}
}

func isSet(b *bitmap, p image.Point) bool { return p.In(testBounds) && b.has(p.X, p.Y) }

func checkPixels(t *testing.T, name string, got *bitmap, want func(image.Point) bool) {
	t.Helper()
	eachPixel(func(p image.Point) {
		if isSet(got, p) != want(p) {
			t.Fatalf("%s differs at %v", name, p)
		}
	})
}

func TestBitmapMatchesPixelByPixel(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	inSquare := func(b *bitmap, end image.Point, side int) (n int) {
		for i := range side * side {
			if isSet(b, end.Sub(image.Pt(i%side, i/side))) {
				n++
			}
		}
		return n
	}
	for _, side := range []int{1, 4, 7} {
		thin, thick := randomBitmap(random, 0.02), randomBitmap(random, 0.98)
		dilated, eroded, shifted := thin.clone(), thick.clone(), thin.clone()
		dilated.spread(side, true)
		eroded.spread(side, false)
		shifted.shiftBack(side)
		checkPixels(t, "dilation", dilated, func(p image.Point) bool { return inSquare(thin, p, side) > 0 })
		checkPixels(t, "erosion", eroded, func(p image.Point) bool { return inSquare(thick, p, side) == side*side })
		checkPixels(t, "a shift", shifted, func(p image.Point) bool { return isSet(thin, p.Add(image.Pt(side, side))) })
	}

	seed, mask := randomBitmap(random, 0.01), randomBitmap(random, 0.5)
	reached := map[image.Point]bool{}
	eachPixel(func(from image.Point) {
		if isSet(seed, from) {
			flood(from, false, func(p image.Point) bool {
				take := isSet(mask, p) && !reached[p]
				reached[p] = reached[p] || take
				return take
			})
		}
	})
	seed.fillWithin(mask)
	checkPixels(t, "a fill", seed, func(p image.Point) bool { return reached[p] })
}
