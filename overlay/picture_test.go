package overlay

import (
	"image"
	"image/color"
	"slices"
	"testing"

	"catchword/engine/page"
)

func TestBoxAt(t *testing.T) {
	p := smallPage()
	p.AddLine(page.Line{}, page.Box{Text: "border", Rect: image.Rect(0, 0, 130, 260)})
	picture := NewPicture(p, nil)
	for _, c := range []struct {
		name        string
		at          image.Point
		slack, want int
	}{
		{"a word", image.Pt(150, 100), 0, 4},
		{"a word inside a larger box", image.Pt(50, 50), 4, 0},
		{"the larger box", image.Pt(10, 10), 4, 10},
		{"beside a speck", image.Pt(367, 222), 4, 9},
		{"too far from it", image.Pt(360, 222), 4, -1},
	} {
		if got := picture.BoxAt(c.at, c.slack); got != c.want {
			t.Errorf("%s: box %d, want %d", c.name, got, c.want)
		}
	}
}

func TestBoxesIn(t *testing.T) {
	if got := NewPicture(smallPage(), nil).BoxesIn(image.Rect(110, 30, 400, 110)); !slices.Equal(got, []int{1, 2, 4, 5}) {
		t.Errorf("got %v", got)
	}
}

func TestNearest(t *testing.T) {
	picture := NewPicture(smallPage(), nil)
	for direction, want := range map[image.Point]int{{-1, 0}: 3, {1, 0}: 5, {0, -1}: 1, {0, 1}: 7} {
		if got := picture.Nearest(4, direction); got != want {
			t.Errorf("from the middle towards %v: box %d, want %d", direction, got, want)
		}
	}
	if got := picture.Nearest(0, image.Pt(0, -1)); got != -1 {
		t.Errorf("above the first line: box %d", got)
	}
}

func TestPlainTextIsSetBesideItsScan(t *testing.T) {
	picture := NewPicture(smallPage().TextOnly(), flat(color.White, 300, 500))
	for box := range 10 {
		if r := picture.Box(box); r.Empty() || r.Min.X < 300 || !r.In(picture.Bounds()) || picture.BoxAt(middle(r), 0) != box {
			t.Errorf("box %d is at %v of %v", box, r, picture.Bounds())
		}
	}
}

func TestViewport(t *testing.T) {
	bounds := image.Rect(0, 0, 1000, 2000)
	v := Fit(bounds, image.Pt(800, 520), 10)
	if got := v.ToScreen(bounds); got != image.Rect(275, 10, 525, 510) {
		t.Errorf("the fitted page is at %v", got)
	}
	zoomed := v.Zoom(2, 300, 100)
	if got := zoomed.ToPage(300, 100); got != image.Pt(100, 360) {
		t.Errorf("after zooming, %v lies under the pointer", got)
	}
	if got := zoomed.Pan(1e6, 1e6).Keep(bounds, 10).ToScreen(bounds).Min; got != image.Pt(10, 10) {
		t.Errorf("the page can be dragged to %v", got)
	}
	if near := image.Rect(100, 360, 120, 380); zoomed.Reveal(near) != zoomed {
		t.Error("revealing what is in view moved the page")
	}
	if far := image.Rect(900, 1900, 950, 1950); !zoomed.Reveal(far).ToScreen(far).In(image.Rect(0, 0, 800, 520)) {
		t.Error("revealing did not bring the box into view")
	}
}
