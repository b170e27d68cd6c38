package linescale

import (
	"image"
	"image/draw"
	"math"
	"slices"
	"testing"
)

// strokes draws a row of upright strokes, so many pixels tall, from y = 30 down.
func strokes(tall int) *image.Gray {
	img := image.NewGray(image.Rect(0, 0, 600, 70))
	draw.Draw(img, img.Rect, image.White, image.Point{}, draw.Src)
	for x := 0; x < 600; x += 15 {
		draw.Draw(img, image.Rect(x, 30, x+4, 30+tall), image.Black, image.Point{}, draw.Src)
	}
	return img
}

func TestTypeOfAnySizeComesOutTheSameAndLeadsBack(t *testing.T) {
	for _, tall := range []int{26, 38} {
		l := Scale(strokes(tall), 40)
		inked := 0
		for y := range l.Height {
			if slices.Max(l.Ink[y*l.Width:][:l.Width]) > 127 {
				inked++
			}
		}
		if end := l.Source(float64(l.Width - 8)); inked < 18 || inked > 20 || math.Abs(end-600) > 3 {
			t.Errorf("strokes of %d pixels fill %d rows, and end at %.0f", tall, inked, end)
		}
	}
}

func TestARuleAboveALineDoesNotChangeItsSize(t *testing.T) {
	ruled := strokes(26)
	draw.Draw(ruled, image.Rect(0, 4, 600, 9), image.Black, image.Point{}, draw.Src)
	if got, want := Scale(ruled, 40).Width, Scale(strokes(26), 40).Width; got != want {
		t.Errorf("it is %d wide, and %d without the rule", got, want)
	}
}
