//go:build !headless

package transcribe

import (
	"cmp"
	"image"
	"slices"

	"catchword/app"
)

// leastSide is the fewest pixels in which print can be read. A thinner drag is a slip of the hand.
const leastSide = 8

func (v *View) clickPlace(at image.Point, _ bool) {
	s := v.open.Page()
	if box := s.Picture.BoxAt(at, v.Scan.Slack()); box >= 0 {
		v.take(s, s.OCR.Boxes[box].Line, image.Rectangle{})
	} else if i := slices.IndexFunc(s.Truths, func(t app.Truth) bool { return at.In(t.Rect) }); i >= 0 {
		v.take(s, -1, s.Truths[i].Rect)
	}
}

// dragPlace gives the line in hand a new box, or if the box lies elsewhere starts a new line.
func (v *View) dragPlace(r image.Rectangle, _ bool) {
	s, c := v.open.Page(), v.Work.Current()
	r = r.Intersect(s.Picture.Bounds())
	if r.Empty() || !s.HasImage || min(r.Dx(), r.Dy()) < leastSide {
		return
	}
	if c != nil && c.Page == s.Name {
		if old := placeOf(c, s); 2*old.Intersect(r).Dy() > min(old.Dy(), r.Dy()) && 2*r.Dx() > old.Dx() {
			v.adjust(r)
			return
		}
	}
	v.take(s, -1, r)
}

// SwitchCorner chooses the other corner of the box for Nudge to move.
func (v *View) SwitchCorner() {
	v.farCorner = !v.farCorner
	edges := "left and top"
	if v.farCorner {
		edges = "right and bottom"
	}
	v.notices.Say("Alt and the arrows now move the " + edges + " edges of the line's box.")
}

// Nudge moves a corner of the line's box by one step.
func (v *View) Nudge(direction image.Point) {
	topLeft, bottomRight := direction, image.Point{}
	if v.farCorner {
		topLeft, bottomRight = bottomRight, topLeft
	}
	s := v.nearPages[v.Work.Current().Page]
	if s == nil || !s.HasImage {
		return
	}
	r := placeOf(v.Work.Current(), s)
	step := func(by image.Point) image.Point { return image.Pt(by.X*max(r.Dy()/4, 1), by.Y*max(r.Dy()/16, 1)) }
	r = (image.Rectangle{r.Min.Add(step(topLeft)), r.Max.Add(step(bottomRight))}).Intersect(s.Picture.Bounds())
	if !r.Empty() {
		v.adjust(r)
	}
}

func (v *View) adjust(r image.Rectangle) {
	c := v.Work.Current()
	if c.On.Empty() {
		v.notices.Say("Plain text has no boxes to adjust.")
		return
	}
	c.Box, c.Reason = r, cmp.Or(c.Reason, "adjusted by you")
	v.changed(c)
	v.screen.Redraw()
}
