package recognise

import (
	"fmt"
	"image"
	"testing"

	"catchword/engine/page"
)

func TestPairLines(t *testing.T) {
	reading := func(side int, lines ...image.Rectangle) *page.Page {
		p := &page.Page{Width: side, Height: side}
		for _, r := range lines {
			p.AddLine(page.Line{}, page.Box{Text: "word", Rect: r})
		}
		return p
	}
	// At half the size: a line in two pieces, a speck, and the last line.
	left := reading(500, image.Rect(0, 0, 100, 20), image.Rect(110, 0, 200, 20), image.Rect(400, 30, 410, 40), image.Rect(0, 50, 200, 70))
	right := reading(1000, image.Rect(0, 0, 400, 40), image.Rect(0, 50, 400, 90), image.Rect(0, 100, 400, 140))
	if got, want := fmt.Sprint(PairLines(left, right)), "[{[0 1] [0]} {[2] []} {[] [1]} {[3] [2]}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
