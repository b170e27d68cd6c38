//go:build !headless

package ui

import (
	"image"
	"slices"
	"time"

	"catchword/app"
	"catchword/overlay"
)

// reviewRound is how many boxes are asked about between two trainings.
const reviewRound = 40

// A review leads through the collection to the boxes most worth a label.
type review struct {
	queue    []app.QueuedBox
	at       int
	answered map[app.QueuedBox]bool
	loading  bool
}

func (d *desk) startReview() {
	d.review = review{answered: map[app.QueuedBox]bool{}}
	d.selected, d.chosen, d.problem = nil, false, -1
	d.setLayers(d.layers | overlay.Boxes)
	d.show(inReview)
	d.loadReview()
}

func (d *desk) loadReview() {
	if d.review.loading {
		return
	}
	d.review.loading = true
	d.refresh()
	edits := d.lastEdit
	d.background(func() func() {
		<-edits
		queue, err := d.collection.BoxQueue(d.ctx, reviewRound)
		return func() {
			d.review.loading = false
			switch {
			case d.view != inReview:
			case err != nil:
				d.fail("The boxes to review could not be chosen", err)
			case len(queue) > 0:
				d.review.queue, d.review.at = queue, 0
				d.reviewBox()
			case !d.status.Busy():
				d.show(inPages)
				d.tell("There is no box to review", "Every box has a label, or the collection has no OCR with boxes yet.")
			}
			d.refresh()
		}
	})
}

// reviewBox shows the box in turn among its surroundings.
func (d *desk) reviewBox() {
	r := &d.review
	asked, began := r.queue[r.at], time.Now()
	d.selected = nil
	d.goTo(asked.Page, func() {
		if d.view != inReview || asked.Box >= len(d.sheet.OCR.Boxes) {
			return
		}
		d.selected = []int{asked.Box}
		d.pages.scan.fit(surroundings(d.sheet.picture, asked.Box, 6))
		d.stopwatch.ready("review", began)
		var next []string
		for _, b := range r.queue[r.at+1 : min(r.at+4, len(r.queue))] {
			next = append(next, b.Page)
		}
		d.readAhead(next...)
	})
}

// surroundings is a box with about so many lines of print above and below it.
func surroundings(p *overlay.Picture, box, lines int) image.Rectangle {
	margin := max(p.Bounds().Dy()/50, 1) * lines
	return p.Box(box).Inset(-margin)
}

// reviewed goes on if the box in turn is among those just labelled. So the
// curator can mend a neighbour without losing their place.
func (d *desk) reviewed(boxes []int) {
	r := &d.review
	for _, b := range r.queue {
		if b.Page == d.sheet.Name && slices.Contains(boxes, b.Box) {
			r.answered[b] = true
		}
	}
	if len(r.queue) > 0 && r.answered[r.queue[r.at]] {
		d.stepReview(1)
	}
}

func (d *desk) reviewedPage() { d.reviewed(span(0, len(d.sheet.OCR.Boxes))) }

// stepReview goes back one box (-1), or on (1) to the next without an answer.
func (d *desk) stepReview(direction int) {
	r := &d.review
	if len(r.queue) == 0 {
		return
	}
	at := max(r.at+direction, 0)
	for direction > 0 && at < len(r.queue) && r.answered[r.queue[at]] {
		at++
	}
	if at < len(r.queue) {
		r.at = at
		d.reviewBox()
		return
	}
	end := &dialog{title: "That was this round", action: "Retrain and go on",
		text: "You labelled " + number(len(r.answered)) + " of its " + count(len(r.queue), "box") + ". Retraining now lets the model choose the next round by what it has learned."}
	end.act = func() error { return end.then(func() { d.train("", d.startReview) }) }
	d.show(inPages)
	d.showDialog(end)
}

// back returns to the last answer on a page, and reports whether there is one.
func (r *review) back(page string) bool {
	for i := min(r.at, len(r.queue)-1); i >= 0; i-- {
		if b := r.queue[i]; b.Page == page && r.answered[b] {
			delete(r.answered, b)
			r.at = i
			return true
		}
	}
	return false
}

func (d *desk) paintReview(p *pen, a area) {
	p.fill(a, accentWash)
	y, r := a.y+a.h/2, &d.review
	right := a.right() - 12
	for _, b := range slices.Backward([]button{
		{text: "Text", key: "T", tone: good, tap: func() { d.press(key{char: 't'}) }},
		{text: "Noise", key: "N", tone: poor, tap: func() { d.press(key{char: 'n'}) }},
		{text: "Skip", key: "Tab", tap: func() { d.stepReview(1) }, tip: "Shift+Tab goes back."},
		{text: "Leave", key: "Esc", tap: d.escape},
	}) {
		if a.w < 560 {
			b.key = ""
		}
		right -= b.width()
		p.button(area{right, y - 15, b.width(), 30}, b)
		right -= 6
	}
	question := "Choosing the boxes…"
	if len(r.queue) > 0 {
		question = joined(number(r.at+1)+" of "+number(len(r.queue)), "Is the marked box text or noise?")
		if strong.width(question) > right-a.x-18 {
			question = number(r.at+1) + " of " + number(len(r.queue))
		}
	}
	p.text(a.x+14, y, strong.shorten(question, right-a.x-18), strong)
}
