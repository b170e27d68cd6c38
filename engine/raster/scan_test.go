package raster

import (
	"image"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func sameRuns(t testing.TB, got, want *Scan) {
	t.Helper()
	if got.Bounds() != want.Bounds() || got.Bilevel != want.Bilevel {
		t.Fatalf("scan of %v, bilevel %v; want %v, %v", got.Bounds(), got.Bilevel, want.Bounds(), want.Bilevel)
	}
	for y := range got.Height {
		if !slices.Equal(got.Row(y), want.Row(y)) {
			t.Fatalf("row %d is %v, want %v", y, got.Row(y), want.Row(y))
		}
	}
}

func drawBilevel(t *rapid.T) *image.Gray {
	img := image.NewGray(image.Rect(0, 0, rapid.IntRange(0, 140).Draw(t, "width"), rapid.IntRange(0, 30).Draw(t, "height")))
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	ink := rapid.IntRange(0, 10).Draw(t, "tenths of ink")
	for i := range img.Pix {
		if random.IntN(10) >= ink {
			img.Pix[i] = 255
		}
	}
	return img
}

// floodFill is the plain way to components: it gives them, and each pixel's.
func floodFill(img *image.Gray, level byte, corners bool) ([]Component, map[image.Point]int32) {
	var components []Component
	owner := map[image.Point]int32{}
	var fill func(p image.Point, c *Component)
	fill = func(p image.Point, c *Component) {
		if _, seen := owner[p]; seen || !p.In(img.Rect) || img.GrayAt(p.X, p.Y).Y != level {
			return
		}
		owner[p] = int32(len(components))
		c.Area++
		c.Rect = c.Rect.Union(image.Rect(p.X, p.Y, p.X+1, p.Y+1))
		for i := range 9 {
			if corners || i%2 == 1 {
				fill(p.Add(image.Pt(i%3-1, i/3-1)), c)
			}
		}
	}
	for i := range img.Pix {
		var c Component
		fill(image.Pt(i%img.Stride, i/img.Stride), &c)
		if c.Area > 0 {
			components = append(components, c)
		}
	}
	return components, owner
}

func TestComponentsAreThoseOfAFloodFill(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		img := drawBilevel(t)
		s := NewScan(img)
		black, blackOwner := floodFill(img, 0, true)
		white, whiteOwner := floodFill(img, 255, false)
		if !slices.Equal(s.Components(), black) || !slices.Equal(s.WhiteComponents(), white) {
			t.Fatalf("got %v and %v, want %v and %v", s.Components(), s.WhiteComponents(), black, white)
		}
		for y := -1; y <= s.Height; y++ {
			for i, owner := range s.RowComponents(y) {
				if owner != blackOwner[image.Pt(int(s.Row(y)[i].X0), y)] {
					t.Fatalf("black run %d of row %d is in component %d", i, y, owner)
				}
			}
			runs, owners := s.WhiteRow(y)
			for i, owner := range owners {
				if owner != whiteOwner[image.Pt(int(runs[i].X0), y)] {
					t.Fatalf("white run %d of row %d is in component %d", i, y, owner)
				}
			}
		}
	})
}

func TestBilevelPagesAreUntouched(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		img := drawBilevel(t)
		s := NewScan(img)
		if !s.Bilevel || s.Luma != nil || !slices.Equal(s.Image().Pix, img.Pix) {
			t.Fatal("the scan is not the image")
		}
		at := rapid.IntRange(-20, 160)
		r := image.Rectangle{image.Pt(at.Draw(t, "x0"), at.Draw(t, "y0")/4), image.Pt(at.Draw(t, "x1"), at.Draw(t, "y1")/4)}
		want := 0
		for i, v := range img.Pix {
			if v == 0 && image.Pt(i%img.Stride, i/img.Stride).In(r) {
				want++
			}
		}
		if got := s.Ink(r); got != want {
			t.Fatalf("Ink = %d, want %d", got, want)
		}
	})
}

func TestBelowComparesEachPixel(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 1 << 16 {
		pixels, limit, want := random.Uint64(), byte(i), byte(0)
		for x := range 8 {
			if byte(pixels>>(8*x)) < limit {
				want |= 0x80 >> x
			}
		}
		if got := below(pixels, limit); got != want {
			t.Fatalf("below(%016x, %02x) = %08b, want %08b", pixels, limit, got, want)
		}
	}
}
