//go:build !headless

package session

import (
	"image"
	"slices"
	"strings"
)

// A Selection is what is marked on the open page.
type Selection struct {
	Boxes   []int           // the last is the one that arrows start from
	Chosen  bool            // the curator made the selection in Pages, and has done nothing with it
	Drawn   image.Rectangle // an area that was dragged and holds no box
	Problem int             // the highlighted one of the page's problems, or -1

	screen Screen
	list   *List
	open   *OpenPage
}

// Select makes boxes the selection, as the curator asked.
func (sel *Selection) Select(boxes ...int) {
	sel.Boxes, sel.Drawn, sel.open.Touched, sel.Chosen = boxes, image.Rectangle{}, true, true
	sel.screen.Redraw()
}

// Last is the box that the inspector shows and arrows start from, or -1.
func (sel *Selection) Last() int {
	if len(sel.Boxes) == 0 {
		return -1
	}
	return sel.Boxes[len(sel.Boxes)-1]
}

// SelectMatches selects the words of the open page that the search found.
func (sel *Selection) SelectMatches() {
	search := strings.TrimSpace(sel.list.Query.Search)
	if search != "" && sel.open.HasPage() && !strings.Contains(strings.ToLower(sel.open.Page.Name), strings.ToLower(search)) {
		sel.Boxes = sel.open.Page.Matches(search)
	}
}

// Line is the line that holds all of the selection, or -1.
func (sel *Selection) Line() int {
	if !sel.open.HasPage() || len(sel.Boxes) == 0 {
		return -1
	}
	boxes := sel.open.Page.OCR.Boxes
	line := boxes[sel.Boxes[0]].Line
	if slices.ContainsFunc(sel.Boxes, func(b int) bool { return boxes[b].Line != line }) {
		return -1
	}
	return line
}

func (sel *Selection) CanTranscribe() bool {
	return sel.Line() >= 0 || sel.open.HasPage() && !sel.Drawn.Empty()
}

func (sel *Selection) clear() {
	sel.Boxes, sel.Drawn, sel.Problem, sel.Chosen = nil, image.Rectangle{}, -1, false
}
