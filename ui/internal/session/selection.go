//go:build !headless

package session

import (
	"image"
	"slices"
	"strings"

	"catchword/app"
)

// A Selection is what is marked on the open page.
type Selection struct {
	boxes   []int
	chosen  bool
	drawn   image.Rectangle
	problem int

	screen Screen
	open   *OpenPage
	on     *Shown // the state of the open page that the indices are of
}

// Boxes are the selected ones. Arrows start from the last.
func (sel *Selection) Boxes() []int { return sel.boxes }

// Chosen reports whether the curator made the selection in Pages, and has done nothing with it.
func (sel *Selection) Chosen() bool { return sel.chosen }

// Drawn is an area that was dragged and holds no box.
func (sel *Selection) Drawn() image.Rectangle { return sel.drawn }

// Problem is the highlighted one of the page's problems, or -1.
func (sel *Selection) Problem() int { return sel.problem }

func newSelection(screen Screen, open *OpenPage) *Selection {
	sel := &Selection{problem: -1, screen: screen, open: open}
	open.Turned.Listen(func(p *Shown) {
		if sel.on == nil || sel.on.Name != p.Name {
			*sel = Selection{screen: screen, open: open, on: p}
		}
		sel.problem = -1
		sel.follow(p)
	})
	open.Updated.Listen(func(*Shown) { sel.follow(open.page) })
	return sel
}

// follow keeps the selection on its print in a newer state of the open page, which may be another reading.
func (sel *Selection) follow(p *Shown) {
	if p == nil {
		return
	}
	if p.OCR != sel.on.OCR {
		sel.boxes = app.SameBoxes(sel.on.Page, p.Page, sel.boxes)
	}
	if p.Picture.Bounds() != sel.on.Picture.Bounds() {
		sel.drawn = image.Rectangle{}
	}
	if len(p.Problems) != len(sel.on.Problems) {
		sel.problem = -1
	}
	sel.on = p
}

// Select makes boxes the selection, as the curator asked.
func (sel *Selection) Select(boxes ...int) { sel.choose(boxes, image.Rectangle{}) }

// SelectArea selects a place on the scan that holds no box.
func (sel *Selection) SelectArea(r image.Rectangle) { sel.choose(nil, r) }

func (sel *Selection) choose(boxes []int, area image.Rectangle) {
	sel.boxes, sel.drawn, sel.chosen = boxes, area, true
	sel.open.Touch()
	sel.screen.Redraw()
}

// Lead selects boxes that a queue has led to, and that the curator did not choose.
func (sel *Selection) Lead(boxes ...int) { sel.boxes, sel.chosen = boxes, false }

// Used says that the curator has done something with the selection.
func (sel *Selection) Used() { sel.chosen = false }

// Highlight marks one of the page's problems, or with -1 none.
func (sel *Selection) Highlight(problem int) { sel.problem = problem }

// Last is the box that the inspector shows and arrows start from, or -1.
func (sel *Selection) Last() int {
	if len(sel.boxes) == 0 {
		return -1
	}
	return sel.boxes[len(sel.boxes)-1]
}

// SelectMatches selects the words of the open page that a search finds.
func (sel *Selection) SelectMatches(search string) {
	search = strings.TrimSpace(search)
	if search != "" && sel.open.HasPage() && !strings.Contains(strings.ToLower(sel.open.page.Name), strings.ToLower(search)) {
		sel.boxes = sel.open.page.Matches(search)
	}
}

// Line is the line that holds all of the selection, or -1.
func (sel *Selection) Line() int {
	if !sel.open.HasPage() || len(sel.boxes) == 0 {
		return -1
	}
	boxes := sel.open.page.OCR.Boxes
	line := boxes[sel.boxes[0]].Line
	if slices.ContainsFunc(sel.boxes, func(b int) bool { return boxes[b].Line != line }) {
		return -1
	}
	return line
}

func (sel *Selection) CanTranscribe() bool {
	return sel.Line() >= 0 || sel.open.HasPage() && !sel.drawn.Empty()
}
