//go:build !headless

package widgets

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
)

// edgeReach is how near, in points, the pointer must come to take hold of an edge.
const edgeReach = 5

// edges names sides of a rectangle: -1 for left or top, 1 for right or bottom, 0 for neither.
type edges image.Point

// moved is a rectangle with these edges moved. It keeps at least one pixel.
func (e edges) moved(r image.Rectangle, by image.Point) image.Rectangle {
	move := func(side int, low, high *int, by int) {
		switch side {
		case -1:
			*low = min(*low+by, *high-1)
		case 1:
			*high = max(*high+by, *low+1)
		}
	}
	move(e.X, &r.Min.X, &r.Max.X, by.X)
	move(e.Y, &r.Min.Y, &r.Max.Y, by.Y)
	return r
}

// edgesAt finds the edges of Resizable at a position in the pane.
func (s *ScanView) edgesAt(position fyne.Position) edges {
	on, at := s.View.ToScreen(s.Resizable), image.Pt(int(position.X), int(position.Y))
	if s.Resizable.Empty() || !at.In(on.Inset(-edgeReach)) {
		return edges{}
	}
	side := func(at, low, high int) int {
		inward := min(edgeReach, (high-low)/4) // the middle of a thin box is not an edge
		switch {
		case at <= low+inward:
			return -1
		case at >= high-inward:
			return 1
		}
		return 0
	}
	return edges{side(at.X, on.Min.X, on.Max.X), side(at.Y, on.Min.Y, on.Max.Y)}
}

func (s *ScanView) Cursor() desktop.Cursor {
	switch {
	case s.held.X != 0 && s.held.Y != 0:
		return desktop.CrosshairCursor
	case s.held.X != 0:
		return desktop.HResizeCursor
	case s.held.Y != 0:
		return desktop.VResizeCursor
	}
	return desktop.DefaultCursor
}
