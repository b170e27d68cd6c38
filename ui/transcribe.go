//go:build !headless

package ui

import (
	"cmp"
	"context"
	"image"
	"slices"
	"strings"
	"time"

	"catchword/app"
	"catchword/engine/page"
)

// enter is called when the view is shown. It follows a line that the curator
// has just chosen in Pages.
func (v *linesView) enter() {
	if line := v.selectedLine(); v.chosen && line >= 0 && v.sheet.OCR.LineVerdict(line, v.sheet.Verdicts).Label == page.Text {
		v.take(v.sheet, line, image.Rectangle{})
	}
	if v.stale || v.left() <= queueLow {
		v.choose(true)
	}
	v.moved()
}

// choose fills the queue. loose lets it replace the line in hand, if that is untouched.
func (v *linesView) choose(loose bool) {
	if v.choosing {
		v.stale = true
		return
	}
	v.choosing, v.stale = true, false
	id, edits, recalled := v.strategy().id, v.lastEdit, v.recalled
	v.background(func() func() {
		<-edits
		var earlier []app.Truth
		strategy, err := app.ParseStrategy(id)
		if err == nil && !recalled {
			earlier, err = v.collection.Transcribed()
		}
		var fresh []app.QueuedLine
		if err == nil {
			fresh, err = v.collection.LineQueue(strategy, queueLength, 1)
		}
		return func() {
			if v.choosing = false; err != nil {
				v.fail("The lines to transcribe could not be chosen", err)
				return
			}
			v.recalled = true
			v.recall(earlier)
			v.rank(fresh, loose)
			if v.view != inLines {
				return
			}
			if v.moved(); id != v.strategy().id || v.stale && !v.status.Busy() {
				v.choose(id != v.strategy().id)
			}
		}
	})
}

// surveyed follows a new state of the collection. The lines to come are chosen
// again only once it is complete, so that they do not flicker meanwhile.
func (v *linesView) surveyed() {
	if v.stale = true; v.view == inLines && (!v.status.Busy() || v.left() <= queueLow) {
		v.choose(false)
	}
}

// rerank follows a change of model, or an import.
func (v *linesView) rerank() {
	v.stale = true
	v.forget()
}

func (v *linesView) setStrategy(id string) {
	v.prefs.set("strategy", id)
	if v.stale = true; v.view == inLines {
		v.choose(true)
		v.desk.refresh()
	}
}

func (v *linesView) setGoal(n int) {
	v.prefs.set("goal", n)
	v.desk.refresh()
}

// moved follows any change of the line in hand or of its neighbours.
func (v *linesView) moved() {
	c := v.current()
	if c != v.editing {
		if v.editing = c; c != nil {
			v.editor.load(c.Text, v.doubtfulWords(c))
		}
	}
	if v.view != inLines {
		return
	}
	if began := time.Now(); c != nil {
		v.goTo(c.Page, func() {
			v.stopwatch.ready("line", began)
			v.selected, v.chosen = nil, false
			if line, _ := c.on(v.sheet.Page); line >= 0 {
				v.selected = span(v.sheet.OCR.Lines[line].First, v.sheet.OCR.Lines[line].End)
			}
		})
	}
	v.fetchNear()
	v.desk.refresh()
}

// near are the lines that are in view or soon will be.
func (v *linesView) near() []*queued {
	return v.items[max(v.at-1, 0):min(v.at+v.slots+1, len(v.items))]
}

// fetchNear reads the pages of the near lines, one at a time, and lets go of all others.
func (v *linesView) fetchNear() {
	near := v.near()
	for name := range v.sheets {
		if !slices.ContainsFunc(near, func(q *queued) bool { return q.Page == name }) {
			delete(v.sheets, name)
		}
	}
	i := slices.IndexFunc(near, func(q *queued) bool { _, ok := v.sheets[q.Page]; return !ok })
	if i < 0 || v.reading || v.view != inLines {
		return
	}
	name := near[i].Page
	v.reading = true
	v.fetch(name, func(s *sheet, err error) {
		if v.reading, v.sheets[name] = false, s; err == nil {
			v.update(s)
		}
		v.fetchNear()
		v.refresh()
	})
}

// forget has the pages read again.
func (v *linesView) forget() {
	clear(v.sheets)
	v.fetchNear()
}

// update takes in a newer state of a page.
func (v *linesView) update(s *sheet) {
	for _, q := range v.items {
		if q.Page == s.Name && q.saving == 0 {
			q.follow(s.Page)
		}
	}
	if slices.ContainsFunc(v.near(), func(q *queued) bool { return q.Page == s.Name }) {
		v.sheets[s.Name] = s
	}
	switch c := v.current(); {
	case c == nil || c != v.editing || c.Page != s.Name:
	case c.Text != v.editor.text:
		v.editor.load(c.Text, v.doubtfulWords(c))
	default:
		v.editor.doubtful = v.doubtfulWords(c)
	}
}

// doubtfulWords are the words of a line that are likely to be misread, until it is done.
func (v *linesView) doubtfulWords(q *queued) []string {
	s := v.sheets[q.Page]
	if s == nil || q.settled && q.state == app.Done {
		return nil
	}
	var words []string
	if line, _ := q.on(s.Page); line >= 0 {
		for _, box := range s.DoubtfulWords(line) {
			words = append(words, s.OCR.Boxes[box].Text)
		}
	}
	return words
}

func (v *linesView) step(by int) {
	if at := min(max(v.at+by, 0), len(v.items)-1); at >= 0 && at != v.at {
		v.goToLine(at)
	}
}

func (v *linesView) goToLine(at int) {
	if v.at = at; v.left() <= queueLow {
		v.choose(false)
	}
	v.moved()
}

// typed follows a change in the editor.
func (v *linesView) typed() {
	c := v.current()
	c.Text = v.editor.text
	v.changed(c)
}

func (v *linesView) changed(q *queued) {
	if !q.draft {
		q.draft = true
		v.refresh()
	}
	v.changes++
	changes := v.changes
	v.after(draftDelay, func() {
		if changes == v.changes {
			v.saveDrafts()
		}
	})
}

func (v *linesView) saveDrafts() {
	drafts := v.drafts()
	if drafts == v.savedDrafts {
		return
	}
	v.savedDrafts = drafts
	v.remember(draftSetting, drafts, func(err error) {
		if err != nil {
			v.savedDrafts, v.unsaved = "?", err
			v.bottom.Refresh()
		}
	})
}

func (v *linesView) revert() { v.editor.replace(0, len(v.editor.text), v.current().OCR) }

// settle stores the line in hand and goes on at once, so that typing never
// waits for the disk. If storing fails the line comes back, with its text.
func (v *linesView) settle(state app.TruthState) {
	q := v.current()
	if state == app.Done && strings.TrimSpace(q.Text) == "" {
		v.say("The line is empty. Type it, skip it, or mark it as unusable.")
		return
	}
	began, line, heat := time.Now(), *q, v.heat
	var edited *sheet
	q.saving++
	v.edit(func() error {
		// A line that was accepted is stored even if the window closes.
		p, err := v.collection.Page(context.WithoutCancel(v.ctx), line.Page)
		if err != nil {
			return err
		}
		if at, box := line.on(p); state == app.Done {
			p, err = v.collection.Transcribe(p, at, box, line.Text)
		} else {
			p, err = v.collection.SetAside(p, at, box, state)
		}
		if err == nil {
			edited = newSheet(v.collection, p, heat)
		}
		return err
	}, func(err error) {
		if q.saving--; err != nil {
			q.draft = true
			v.goToLine(slices.Index(v.items, q))
			return
		}
		// What was typed into a skipped line is kept for when it comes round again.
		q.draft = q.draft && (state == app.Skipped || q.Text != line.Text)
		v.desk.update(edited)
		v.saveDrafts()
		v.stopwatch.ready("transcribe", began)
		if state == app.Done && !line.settled && v.ledger.Truths == v.goal() {
			v.say("That makes " + count(v.goal(), "line") + ": enough to tune Tesseract, in the Model view.")
		}
	})
	next := v.at + 1
	for next < len(v.items) && v.items[next].finished() {
		next++
	}
	v.goToLine(next)
}

// undone follows Undo or Redo on a page, and goes to the line that it concerned.
func (v *linesView) undone(name string) {
	v.fetch(name, func(s *sheet, err error) {
		if err != nil {
			return
		}
		for i, q := range v.items {
			if now := *q; q.Page == name && q.saving == 0 {
				if now.follow(s.Page); now.settled != q.settled || now.state != q.state || now.Text != q.Text {
					v.at = i
				}
			}
		}
		v.desk.update(s)
		v.moved()
	})
}

// take starts on a line of a page, or with -1 on a box around print that the OCR missed.
func (v *linesView) take(s *sheet, line int, box image.Rectangle) {
	q := &queued{Page: s.Name, Line: -1, On: box, Reason: "drawn by you", pinned: true}
	if line >= 0 {
		q = queuedLine(s, line, "chosen by you")
	} else {
		q.follow(s.Page)
	}
	v.chosen, v.sheets[s.Name] = false, s
	v.bring(q)
	v.moved()
}

func (v *linesView) takePage(s *sheet) {
	var items []*queued
	for line := range s.OCR.Lines {
		if q := queuedLine(s, line, "its page was chosen by you"); !q.finished() && s.OCR.LineVerdict(line, s.Verdicts).Label == page.Text {
			items = append(items, q)
		}
	}
	if v.chosen = false; len(items) == 0 {
		v.say("No line of " + s.Name + " is left to transcribe.")
		return
	}
	v.bring(items...)
	v.moved()
}

func (v *linesView) clickPlace(at image.Point, _ bool) {
	s := v.sheet
	if box := s.picture.BoxAt(at, v.scan.slack()); box >= 0 {
		v.take(s, s.OCR.Boxes[box].Line, image.Rectangle{})
	} else if i := slices.IndexFunc(s.Truths, func(t app.Truth) bool { return at.In(t.Rect) }); i >= 0 {
		v.take(s, -1, s.Truths[i].Rect)
	}
}

// dragPlace gives the line in hand a new box, or if the box lies elsewhere starts a new line.
func (v *linesView) dragPlace(r image.Rectangle, _ bool) {
	s, c := v.sheet, v.current()
	if r = r.Intersect(s.picture.Bounds()); r.Empty() || !s.HasImage {
		return
	}
	if c != nil && c.Page == s.Name {
		if old := c.place(s); 2*old.Intersect(r).Dy() > min(old.Dy(), r.Dy()) {
			v.adjust(r)
			return
		}
	}
	v.take(s, -1, r)
}

// nudge moves the corners of the line's box by some steps.
func (v *linesView) nudge(topLeft, bottomRight image.Point) {
	s := v.sheets[v.current().Page]
	if s == nil || !s.HasImage {
		return
	}
	r := v.current().place(s)
	step := func(by image.Point) image.Point { return image.Pt(by.X*max(r.Dy()/4, 1), by.Y*max(r.Dy()/16, 1)) }
	if r = (image.Rectangle{r.Min.Add(step(topLeft)), r.Max.Add(step(bottomRight))}).Intersect(s.picture.Bounds()); !r.Empty() {
		v.adjust(r)
	}
}

func (v *linesView) adjust(r image.Rectangle) {
	c := v.current()
	if c.On.Empty() {
		v.say("Plain text has no boxes to adjust.")
		return
	}
	c.Box, c.Reason = r, cmp.Or(c.Reason, "adjusted by you")
	v.changed(c)
	v.redraw()
}
