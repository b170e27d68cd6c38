package layout

import (
	"image"
	"slices"
	"testing"
)

func TestBlocksComeInReadingOrder(t *testing.T) {
	for name, want := range map[string][]image.Rectangle{
		"an item's number stays with its line": {
			image.Rect(300, 0, 900, 200), image.Rect(0, 250, 60, 280), image.Rect(100, 250, 900, 280), image.Rect(0, 290, 900, 600),
		},
		"a column's last line comes before the next column": {
			image.Rect(0, 0, 400, 500), image.Rect(0, 600, 300, 630), image.Rect(500, 0, 900, 400),
		},
		"a heading parts the columns above it from those below": {
			image.Rect(0, 0, 400, 200), image.Rect(500, 0, 900, 200), image.Rect(100, 250, 800, 290),
			image.Rect(0, 340, 400, 600), image.Rect(500, 340, 900, 600),
		},
	} {
		var groups []*group
		for _, r := range slices.Backward(want) {
			groups = append(groups, &group{rect: r})
		}
		var got []image.Rectangle
		for _, g := range readingOrder(groups, 20) {
			got = append(got, g.rect)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: %v", name, got)
		}
	}
}
