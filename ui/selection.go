//go:build !headless

package ui

import (
	"image"
	"slices"
	"strings"
)

// selectBoxes makes boxes the selection, as the curator asked.
func (d *desk) selectBoxes(boxes ...int) {
	d.selected, d.drawn, d.touched, d.chosen = boxes, image.Rectangle{}, true, true
	d.redraw()
}

// lastSelected is the box that the inspector shows and arrows start from, or -1.
func (d *desk) lastSelected() int {
	if len(d.selected) == 0 {
		return -1
	}
	return d.selected[len(d.selected)-1]
}

func (d *desk) clickPage(at image.Point, extend bool) {
	box := d.sheet.picture.BoxAt(at, d.pages.scan.slack())
	switch i := slices.Index(d.selected, box); {
	case extend && box < 0:
	case extend && i >= 0:
		d.selectBoxes(slices.Delete(d.selected, i, i+1)...)
	case extend:
		d.selectBoxes(append(d.selected, box)...)
	case box < 0:
		d.selectBoxes()
	default:
		d.selectBoxes(box)
	}
}

func (d *desk) dragPage(r image.Rectangle, extend bool) {
	boxes := d.sheet.picture.BoxesIn(r)
	if extend {
		boxes = append(boxes, d.selected...)
		slices.Sort(boxes)
		boxes = slices.Compact(boxes)
	}
	if d.selectBoxes(boxes...); len(boxes) == 0 && d.sheet.HasImage {
		d.drawn = r.Intersect(d.sheet.picture.Bounds())
		d.redraw()
	}
}

// span lists the boxes from first up to end.
func span(first, end int) []int {
	boxes := make([]int, end-first)
	for i := range boxes {
		boxes[i] = first + i
	}
	return boxes
}

func (d *desk) selectAll() { d.selectBoxes(span(0, len(d.sheet.OCR.Boxes))...) }

func (d *desk) escape() {
	d.problem = -1
	if d.view == inReview {
		d.show(inPages)
		return
	}
	d.selectBoxes()
}

func (d *desk) selectNearest(direction image.Point, extend bool) {
	box := 0
	if from := d.lastSelected(); from >= 0 {
		if box = d.sheet.picture.Nearest(from, direction); box < 0 {
			return
		}
	}
	d.pages.scan.reveal(d.sheet.picture.Box(box))
	if extend {
		d.selectBoxes(append(slices.DeleteFunc(d.selected, func(b int) bool { return b == box }), box)...)
	} else {
		d.selectBoxes(box)
	}
}

// nextDoubtful goes on (1) or back (-1) to what the model is unsure of: a word
// of the line, a box of the review, or a box of the page.
func (d *desk) nextDoubtful(direction int) {
	switch {
	case d.view == inLines:
		d.lines.editor.selectDoubtful(direction)
	case d.view == inReview:
		d.stepReview(direction)
	case !d.hasPage():
	case len(d.sheet.doubtful) == 0:
		d.say("The model doubts no box on this page. PgDn turns the page, and R reviews the whole collection.")
	default:
		doubtful := d.sheet.doubtful
		i, on := slices.BinarySearch(doubtful, d.lastSelected())
		if on || direction < 0 {
			i += direction
		}
		box := doubtful[(i+len(doubtful))%len(doubtful)]
		d.pages.scan.reveal(d.sheet.picture.Box(box))
		d.selectBoxes(box)
	}
}

// selectMatches selects the words of the open page that the search found.
func (d *desk) selectMatches() {
	search := strings.TrimSpace(d.query.Search)
	if search != "" && d.hasPage() && !strings.Contains(strings.ToLower(d.sheet.Name), strings.ToLower(search)) {
		d.selected = d.sheet.Matches(search)
	}
}

// highlight shows where one of the page's problems is, or if it is shown stops showing it.
func (d *desk) highlight(problem int) {
	if d.problem == problem {
		problem = -1
	}
	if d.problem, d.touched = problem, true; problem >= 0 {
		d.pages.scan.fitPage()
	}
	d.redraw()
}

func (d *desk) nextProblem() {
	if len(d.sheet.Problems) == 0 {
		d.say("No problem was found on this page.")
		return
	}
	d.highlight(min(d.problem+1, len(d.sheet.Problems)-1))
}

// selectedLine is the line that holds all of the selection, or -1.
func (d *desk) selectedLine() int {
	if !d.hasPage() || len(d.selected) == 0 {
		return -1
	}
	boxes := d.sheet.OCR.Boxes
	line := boxes[d.selected[0]].Line
	if slices.ContainsFunc(d.selected, func(b int) bool { return boxes[b].Line != line }) {
		return -1
	}
	return line
}

func (d *desk) canTranscribe() bool { return d.selectedLine() >= 0 || d.hasPage() && !d.drawn.Empty() }

func (d *desk) transcribeSelection() {
	d.lines.take(d.sheet, d.selectedLine(), d.drawn)
	d.show(inLines)
}

func (d *desk) transcribePage() {
	d.lines.takePage(d.sheet)
	d.show(inLines)
}
