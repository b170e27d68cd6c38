//go:build !headless

package pages

import (
	"image"

	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/widgets"
)

// A textHost does what the text pane asks.
type textHost struct {
	Host
	scan *widgets.ScanView
}

func (h textHost) Reveal(r image.Rectangle) { h.scan.Reveal(r) }

// placePanes shares an area between the scan and its text. A review has no text.
func (v *View) placePanes(p *paint.Pen, a paint.Area) {
	if !v.Text.Shown || v.screen.View() == session.InReview {
		p.Place(v.Scan, a)
		return
	}
	if !v.textEdge.Chosen {
		v.textEdge.Width = a.W / 2
	}
	width := v.textEdge.Within(a.W - 200)
	p.Place(v.Scan, paint.Rect(a.X, a.Y, a.W-width, a.H))
	p.Place(v.Text, paint.Rect(a.Right()-width, a.Y, width, a.H))
	p.Place(v.textEdge, paint.Rect(a.Right()-width-3, a.Y, 6, a.H))
}

// NextMatch goes to the next (1) or previous (-1) word that the search finds: on this page, or else on the next of the list.
func (v *View) NextMatch(direction int) {
	switch next := v.list.Place() + direction; {
	case v.Text.NextMatch(direction):
	case next < 0 || next >= len(v.list.Pages()):
		v.notices.Say("There is no further match.")
	default:
		v.open.GoTo(v.list.Pages()[next].Name, func() { v.Text.NextMatch(direction) })
	}
}
