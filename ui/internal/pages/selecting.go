//go:build !headless

package pages

import (
	"image"
	"slices"

	"catchword/app"
	"catchword/engine/page"
	"catchword/ui/internal/session"
)

func (v *View) Label(l page.Label) {
	switch {
	case len(v.selection.Boxes()) == 0:
		v.notices.Say("Select a box first: click one, drag over several, or press Tab.")
		return
	case !v.open.Page().OCR.Placed():
		v.notices.Say("Plain text has no boxes to label. Its lines can still be transcribed.")
		return
	}
	boxes := slices.Clone(v.selection.Boxes())
	v.selection.Used()
	v.open.Edit("label", func(p *app.Page) (*app.Page, error) { return v.collection.Label(p, boxes, l) }, nil)
	if v.screen.View() == session.InReview && l != page.Unlabelled {
		v.Review.reviewed(boxes)
	}
}

func (v *View) Confirm() {
	if !v.open.Page().OCR.Placed() {
		v.notices.Say("Plain text has no boxes to label.")
		return
	}
	// Labels that are still on their way change the verdicts of their
	// neighbours. What is confirmed is the page as it was shown.
	name := v.open.Page().Name
	v.open.Edit("confirm", v.collection.Confirm, func() {
		v.notices.Say("Every box of " + name + " is labelled as it was shown. Undo takes that back in one step.")
	})
	if v.screen.View() == session.InReview {
		v.Review.reviewedPage()
	}
}

func (v *View) clickPage(at image.Point, extend bool) {
	box := v.open.Page().Picture.BoxAt(at, v.Scan.Slack())
	switch i := slices.Index(v.selection.Boxes(), box); {
	case extend && box < 0:
	case extend && i >= 0:
		v.selection.Select(slices.Delete(v.selection.Boxes(), i, i+1)...)
	case extend:
		v.selection.Select(append(v.selection.Boxes(), box)...)
	case box < 0:
		v.selection.Select()
	default:
		v.selection.Select(box)
	}
}

func (v *View) dragPage(r image.Rectangle, extend bool) {
	boxes := v.open.Page().Picture.BoxesIn(r)
	if extend {
		boxes = append(boxes, v.selection.Boxes()...)
		slices.Sort(boxes)
		boxes = slices.Compact(boxes)
	}
	v.selection.Select(boxes...)
	if len(boxes) == 0 && v.open.Page().HasImage {
		v.selection.SelectArea(r.Intersect(v.open.Page().Picture.Bounds()))
		v.Mender.readDrawn()
	}
}

func (v *View) SelectAll() { v.selection.Select(session.Span(0, len(v.open.Page().OCR.Boxes))...) }

func (v *View) Escape() {
	editing := v.Text.Editing()
	v.Text.Cancel()
	if editing {
		return
	}
	v.selection.Highlight(-1)
	v.list.Unpick()
	if v.screen.View() == session.InReview {
		v.screen.Show(session.InPages)
		return
	}
	v.selection.Select()
}

func (v *View) SelectNearest(direction image.Point, extend bool) {
	if v.Text.Editing() {
		v.Text.Step(direction.X + direction.Y)
		return
	}
	box := 0
	if from := v.selection.Last(); from >= 0 {
		box = v.open.Page().Picture.Nearest(from, direction)
		if box < 0 {
			return
		}
	}
	v.Scan.Reveal(v.open.Page().Picture.Box(box))
	if extend {
		v.selection.Select(append(slices.DeleteFunc(v.selection.Boxes(), func(b int) bool { return b == box }), box)...)
	} else {
		v.selection.Select(box)
	}
}

// NextDoubtful goes on (1) or back (-1) to what the model is unsure of: a box of the review,
// or a box of the page that may be noise or, while the text is shown, misread.
func (v *View) NextDoubtful(direction int) {
	var doubtful []int
	if v.open.HasPage() && !v.Text.Editing() && v.screen.View() != session.InReview {
		doubtful = slices.Compact(slices.Sorted(slices.Values(append(v.Text.Doubtful(), v.open.Page().DoubtfulBoxes...))))
	}
	switch {
	case v.Text.Editing():
		v.Text.NextDoubtful(direction)
	case v.screen.View() == session.InReview:
		v.Review.step(direction)
	case !v.open.HasPage():
	case len(doubtful) == 0:
		v.notices.Say("The model doubts no box on this page. PgDn turns the page, and R reviews the whole collection.")
	default:
		i, on := slices.BinarySearch(doubtful, v.selection.Last())
		if on || direction < 0 {
			i += direction
		}
		box := doubtful[(i+len(doubtful))%len(doubtful)]
		v.Scan.Reveal(v.open.Page().Picture.Box(box))
		v.selection.Select(box)
	}
}

// highlight shows where one of the page's problems is, or if it is shown stops showing it.
func (v *View) highlight(problem int) {
	if v.selection.Problem() == problem {
		problem = -1
	}
	v.selection.Highlight(problem)
	v.open.Touch()
	if problem >= 0 {
		v.Scan.FitPage()
	}
	v.screen.Redraw()
}

func (v *View) NextProblem() {
	if len(v.open.Page().Problems) == 0 {
		v.notices.Say("No problem was found on this page.")
		return
	}
	v.highlight(min(v.selection.Problem()+1, len(v.open.Page().Problems)-1))
}
