//go:build !headless

package pages

import (
	"slices"
	"time"

	"catchword/app"
	"catchword/overlay"
	"catchword/ui/internal/keyboard"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/settings"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/wording"
)

// reviewRound is how many boxes are asked about between two trainings.
const reviewRound = 40

// A Review leads through the collection to the boxes most worth a label.
type Review struct {
	Queue    []app.QueuedBox
	at       int
	answered map[app.QueuedBox]bool
	Loading  bool

	pages     *View
	win       *shell.Window
	folder    *session.Folder
	settings  *settings.Settings
	screen    session.Screen
	tasks     *session.Tasks
	list      *session.List
	open      *session.OpenPage
	selection *session.Selection
}

func newReview(s *session.Session, pages *View) *Review {
	return &Review{
		pages: pages, win: s.Win, folder: s.Folder, settings: s.Settings, screen: s.Screen, tasks: s.Tasks, list: s.List,
		open: s.Open, selection: s.Selection,
	}
}

func (r *Review) Start() {
	r.Queue, r.at, r.answered = nil, 0, map[app.QueuedBox]bool{}
	r.selection.Lead()
	r.selection.Highlight(-1)
	r.pages.SetLayers(r.settings.Layers() | overlay.Boxes)
	r.screen.Show(session.InReview)
	r.load()
}

func (r *Review) load() {
	if r.Loading {
		return
	}
	r.Loading = true
	r.screen.Refresh()
	edits := r.tasks.LastEdit()
	r.tasks.Go(func() func() {
		<-edits
		queue, err := r.folder.Scoped().BoxQueue(r.tasks.Ctx, reviewRound)
		return func() {
			r.Loading = false
			switch {
			case r.screen.View() != session.InReview:
			case err != nil:
				r.win.Fail("The boxes to review could not be chosen", err)
			case len(queue) > 0:
				r.Queue, r.at = queue, 0
				r.ShowBox()
			case !r.list.Status().Busy():
				r.screen.Show(session.InPages)
				r.win.Tell("There is no box to review", "Every box has a label, or the collection has no OCR with boxes yet.")
			}
			r.screen.Refresh()
		}
	})
}

// ShowBox shows the box in turn among its surroundings.
func (r *Review) ShowBox() {
	asked, began := r.Queue[r.at], time.Now()
	r.selection.Lead()
	r.open.GoTo(asked.Page, func() {
		if r.screen.View() != session.InReview || asked.Box >= len(r.open.Page().OCR.Boxes) {
			return
		}
		r.selection.Lead(asked.Box)
		r.pages.Scan.Fit(session.Surroundings(r.open.Page().Picture, asked.Box, 6))
		r.win.Stopwatch.Ready("review", began)
		var next []string
		for _, b := range r.Queue[r.at+1 : min(r.at+4, len(r.Queue))] {
			next = append(next, b.Page)
		}
		r.open.ReadAhead(next...)
	})
}

// reviewed goes on if the box in turn is among those just labelled. So the
// curator can mend a neighbour without losing their place.
func (r *Review) reviewed(boxes []int) {
	for _, b := range r.Queue {
		if b.Page == r.open.Page().Name && slices.Contains(boxes, b.Box) {
			r.answered[b] = true
		}
	}
	if len(r.Queue) > 0 && r.answered[r.Queue[r.at]] {
		r.step(1)
	}
}

func (r *Review) reviewedPage() { r.reviewed(session.Span(0, len(r.open.Page().OCR.Boxes))) }

// step goes back one box (-1), or on (1) to the next without an answer.
func (r *Review) step(direction int) {
	if len(r.Queue) == 0 {
		return
	}
	at := max(r.at+direction, 0)
	for direction > 0 && at < len(r.Queue) && r.answered[r.Queue[at]] {
		at++
	}
	if at < len(r.Queue) {
		r.at = at
		r.ShowBox()
		return
	}
	end := &shell.Dialog{Title: "That was this round", Action: "Retrain and go on",
		Text: "You labelled " + wording.Number(len(r.answered)) + " of its " + wording.Count(len(r.Queue), "box") +
			". Retraining now lets the model choose the next round by what it has learned."}
	end.Act = func() error { return end.Then(func() { r.pages.host.Train(r.Start) }) }
	r.screen.Show(session.InPages)
	r.win.ShowDialog(end)
}

// Back returns to the last answer on a page, and reports whether there is one.
func (r *Review) Back(page string) bool {
	for i := min(r.at, len(r.Queue)-1); i >= 0; i-- {
		if b := r.Queue[i]; b.Page == page && r.answered[b] {
			delete(r.answered, b)
			r.at = i
			return true
		}
	}
	return false
}

func (r *Review) paint(p *paint.Pen, a paint.Area) {
	p.Fill(a, paint.AccentWash)
	y := a.Y + a.H/2
	right := a.Right() - 12
	for _, b := range slices.Backward([]paint.Button{
		{Text: "Text", Key: "T", Tone: paint.Good, Tap: func() { r.win.Press(keyboard.Key{Char: 't'}) }},
		{Text: "Noise", Key: "N", Tone: paint.Poor, Tap: func() { r.win.Press(keyboard.Key{Char: 'n'}) }},
		{Text: "Skip", Key: "Tab", Tap: func() { r.step(1) }, Tip: "Shift+Tab goes back."},
		{Text: "Leave", Key: "Esc", Tap: r.pages.Escape},
	}) {
		if a.W < 560 {
			b.Key = ""
		}
		right -= b.Width()
		p.Button(paint.Rect(right, y-15, b.Width(), 30), b)
		right -= 6
	}
	question := "Choosing the boxes…"
	if len(r.Queue) > 0 {
		question = wording.Joined(wording.Number(r.at+1)+" of "+wording.Number(len(r.Queue)), "Is the marked box text or noise?")
		if paint.Strong.Width(question) > right-a.X-18 {
			question = wording.Number(r.at+1) + " of " + wording.Number(len(r.Queue))
		}
	}
	p.Text(a.X+14, y, paint.Strong.Shorten(question, right-a.X-18), paint.Strong)
}
