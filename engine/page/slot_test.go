package page

import (
	"image"
	"testing"
)

func TestWhereAMissedLineIsRead(t *testing.T) {
	at := func(x0, x1, row int) image.Rectangle { return image.Rect(x0, 30*row, x1, 30*row+24) }
	heading := at(100, 900, 0)
	left, right := func(row int) image.Rectangle { return at(100, 490, row) }, func(row int) image.Rectangle { return at(510, 900, row) }
	type rects = []image.Rectangle
	for name, c := range map[string]struct {
		lines  rects
		missed image.Rectangle
		want   Slot
	}{
		"in its own column":         {rects{left(1), left(2), left(3), right(1), right(3)}, right(2), Slot{3, true}},
		"at the head of a column":   {rects{heading, left(1), left(2), right(2)}, right(1), Slot{3, false}},
		"above all":                 {rects{left(1), left(2)}, heading, Slot{0, false}},
		"a later column":            {rects{left(1), left(2), left(3)}, right(2), Slot{2, true}},
		"an earlier column":         {rects{right(1), right(2), right(3)}, left(2), Slot{0, false}},
		"an initial":                {rects{heading, at(160, 900, 1), at(160, 900, 2)}, image.Rect(100, 30, 155, 84), Slot{1, false}},
		"the line after an initial": {rects{heading, image.Rect(100, 30, 155, 84), at(160, 900, 2)}, at(160, 900, 1), Slot{2, false}},
		"the rest of a line":        {rects{heading, left(1), at(100, 900, 2)}, right(1), Slot{1, true}},
		"the start of a line":       {rects{heading, right(1), at(100, 900, 2)}, left(1), Slot{1, false}},
		"over a line's first words": {rects{heading, at(100, 900, 1)}, left(1), Slot{1, false}},
		"a short line of a note":    {rects{left(1), left(2), at(495, 600, 1)}, at(495, 540, 2), Slot{2, true}},
		"on an empty page":          {nil, heading, Slot{-1, true}},
	} {
		// The answer is the same for a script that runs from the right, and where y counts from the bottom.
		for _, flip := range []image.Point{{1, 1}, {-1, 1}, {1, -1}} {
			flipped := func(r image.Rectangle) image.Rectangle {
				return image.Rect(flip.X*r.Min.X, flip.Y*r.Min.Y, flip.X*r.Max.X, flip.Y*r.Max.Y)
			}
			p := &Page{Upward: flip.Y < 0}
			for _, r := range c.lines {
				p.Lines = append(p.Lines, Line{Rect: flipped(r), RightToLeft: flip.X < 0})
			}
			if got := p.SlotFor(flipped(c.missed)); got != c.want {
				t.Errorf("%s, flipped by %v: got %+v, want %+v", name, flip, got, c.want)
			}
		}
	}
}
