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

	dots := randomBitmap(random, 0.2)
	checkPixels(t, "the lone pixels", dots.lone(), func(p image.Point) bool {
		beside := p.X%64 > 0 && isSet(dots, p.Add(image.Pt(-1, 0))) || p.X%64 < 63 && isSet(dots, p.Add(image.Pt(1, 0)))
		inner := p.Y > 0 && p.Y < testBounds.Max.Y-1
		return inner && isSet(dots, p) && !beside && !isSet(dots, p.Add(image.Pt(0, -1))) && !isSet(dots, p.Add(image.Pt(0, 1)))
	})
	run := randomBitmap(random, 0)
	run.set(3, 61, 130)
	checkPixels(t, "a run", run, func(p image.Point) bool { return p.Y == 3 && p.X >= 61 && p.X <= 130 })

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
