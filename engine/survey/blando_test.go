package survey

import (
	"cmp"
	"image"
	"math/rand/v2"
	"slices"
	"testing"

	"catchword/engine/raster"
)

func TestBlandoFactors(t *testing.T) {
	// The mean black component is 4 by 8, so the zone of 0.75 has 3 by 6 cells.
	// Three are occupied, one of them twice.
	black := []image.Point{{1, 1}, {1, 1}, {3, 6}, {2, 4}, {4, 2}, {13, 34}}
	white := []image.Point{{3, 3}, {1, 4}, {4, 1}, {12, 4}}
	b := blandoOf(black, white)
	near(t, "the white speckle factor", b.WhiteSpeckle, 1.0/4, 0)
	near(t, "the zone of 0.5", b.Zones[2], 2.0/8, 0)
	near(t, "the zone of 0.75", b.Zones[3], 3.0/18, 0)
	near(t, "the zone of 1", b.Zones[4], 4.0/32, 0)
	near(t, "the white size", b.WhiteSize, 5, 0)
	near(t, "black to white", b.BlackToWhite, 1.5, 0)
}

func TestBlandoRules(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*Blando)
		want   Verdict
	}{
		"just within every limit":   {func(*Blando) {}, Good},
		"199 components":            {func(b *Blando) { b.Components, b.WhiteSpeckle = 199, 1 }, TooLittlePrint},
		"white speckle":             {func(b *Blando) { b.WhiteSpeckle = 0.1 }, Poor},
		"broken characters":         {func(b *Blando) { b.Zones[brokenZone] = 0.7 }, Poor},
		"inverse video":             {func(b *Blando) { b.WhiteSize, b.BlackToWhite = 30, 1 }, Poor},
		"large loops in many":       {func(b *Blando) { b.WhiteSize = 30 }, Good},
		"300 white letters":         {func(b *Blando) { b.Components, b.WhiteSize, b.BlackToWhite = 90, 40, 0.3 }, Poor},
		"30 white letters":          {func(b *Blando) { b.Components, b.WhiteSize, b.BlackToWhite = 9, 40, 0.3 }, TooLittlePrint},
		"no components of any kind": {func(b *Blando) { *b = blandoOf(nil, nil) }, TooLittlePrint},
	} {
		b := Blando{Components: 200, WhiteSpeckle: 0.099, WhiteSize: 29, BlackToWhite: 1.5}
		b.Zones[brokenZone] = 0.69
		c.change(&b)
		if b.Verdict() != c.want {
			t.Errorf("%s: %v, want %v", name, b.Verdict(), c.want)
		}
	}
}

// flood visits the pixels joined to from for which take is true. It must then
// turn false.
func flood(from image.Point, corners bool, take func(image.Point) bool) {
	if !take(from) {
		return
	}
	for dy := -1; dy <= 1; dy++ {
		for dx := -1; dx <= 1; dx++ {
			if corners || dx*dy == 0 {
				flood(from.Add(image.Pt(dx, dy)), corners, take)
			}
		}
	}
}

func TestWhiteComponentsMatchAFloodFill(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	order := func(a, b image.Rectangle) int {
		return cmp.Or(a.Min.X-b.Min.X, a.Min.Y-b.Min.Y, a.Max.X-b.Max.X, a.Max.Y-b.Max.Y)
	}
	for range 50 {
		img := paper(40, 30)
		for i := range img.Pix {
			if random.IntN(3) > 0 {
				img.Pix[i] = 0
			}
		}
		got := slices.DeleteFunc(whiteRects(raster.NewScan(img)), image.Rectangle.Empty)
		var want []image.Rectangle
		for i := range img.Pix {
			var r image.Rectangle
			flood(image.Pt(i%40, i/40), true, func(p image.Point) bool {
				if img.GrayAt(p.X, p.Y).Y == 0 {
					return false
				}
				img.Pix[img.PixOffset(p.X, p.Y)], r = 0, r.Union(image.Rectangle{p, p.Add(image.Pt(1, 1))})
				return true
			})
			if !r.Empty() {
				want = append(want, r)
			}
		}
		slices.SortFunc(got, order)
		slices.SortFunc(want, order)
		if !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}
