//go:build !headless

package transcribe

import (
	"context"
	"image"
	"slices"
	"strings"
	"time"

	"catchword/app"
	"catchword/engine/page"
	"catchword/ui/internal/session"
	"catchword/ui/internal/wording"
)

const (
	queueLength = 40                     // lines chosen at a time
	queueLow    = 6                      // more are chosen when no more than these are left
	draftDelay  = 300 * time.Millisecond // after the last key
)

// An errand is one line that was opened from Pages, where the curator goes on once it is settled.
type errand struct {
	task         *app.LineTask
	proofreading bool
}

func (v *View) TranscribeSelection() {
	fromPages, proofreading := v.screen.View() == session.InPages, v.host.Proofreading()
	v.take(v.open.Page(), v.selection.Line(), v.selection.Drawn())
	if fromPages {
		v.errand = &errand{v.Work.Current(), proofreading}
	}
	v.screen.Show(session.InLines)
}

func (v *View) TranscribePage() {
	v.takePage(v.open.Page())
	v.screen.Show(session.InLines)
}

// Enter is called when the view is shown. It follows a line that the curator
// has just chosen in Pages.
func (v *View) Enter() {
	if line := v.selection.Line(); v.selection.Chosen() && line >= 0 && v.open.Page().OCR.LineVerdict(line, v.open.Page().Verdicts).Label ==
		page.Text {
		v.take(v.open.Page(), line, image.Rectangle{})
	}
	if v.stale || v.Work.Left() <= queueLow {
		v.choose(true)
	}
	v.moved()
}

// choose fills the queue. loose lets it replace the line in hand, if that is untouched.
func (v *View) choose(loose bool) {
	if v.Choosing {
		v.stale = true
		return
	}
	v.Choosing, v.stale = true, false
	id, edits, recalled := v.settings.Strategy().ID, v.tasks.LastEdit(), v.recalled
	v.tasks.Go(func() func() {
		<-edits
		var earlier []app.Truth
		strategy, err := app.ParseStrategy(id)
		if err == nil && !recalled {
			earlier, err = v.folder.Scoped().Transcribed()
		}
		var fresh []app.QueuedLine
		if err == nil {
			fresh, err = v.folder.Scoped().LineQueue(strategy, queueLength, 1)
		}
		return func() {
			v.Choosing = false
			if err != nil {
				v.win.Fail("The lines to transcribe could not be chosen", err)
				return
			}
			v.recalled = true
			v.Work.Recall(earlier)
			v.Work.Rank(fresh, loose)
			if v.screen.View() != session.InLines {
				return
			}
			v.moved()
			if id != v.settings.Strategy().ID || v.stale && !v.list.Status().Busy() {
				v.choose(id != v.settings.Strategy().ID)
			}
		}
	})
}

// surveyed follows a new state of the collection. The lines to come are chosen
// again only once it is complete, so that they do not flicker meanwhile.
func (v *View) surveyed() {
	v.stale = true
	if v.screen.View() == session.InLines && (!v.list.Status().Busy() || v.Work.Left() <= queueLow) {
		v.choose(false)
	}
}

// rerank follows a change of model, or an import.
func (v *View) rerank() {
	v.stale = true
	v.Forget()
}

func (v *View) SetStrategy(id string) {
	v.win.Prefs.Set("strategy", id)
	v.stale = true
	if v.screen.View() == session.InLines {
		v.choose(true)
		v.screen.Refresh()
	}
}

func (v *View) SetGoal(n int) {
	v.win.Prefs.Set("goal", n)
	v.screen.Refresh()
}

// moved follows any change of the line in hand or of its neighbours.
func (v *View) moved() {
	c := v.Work.Current()
	if v.errand != nil && c != v.errand.task {
		v.errand = nil
	}
	if c != v.editing {
		v.editing = c
		if c != nil {
			v.Editor.Load(c.Text, v.doubtfulWords(c))
		}
	}
	if v.screen.View() != session.InLines {
		return
	}
	if began := time.Now(); c != nil {
		v.open.GoTo(c.Page, func() {
			v.win.Stopwatch.Ready("line", began)
			v.selection.Lead()
			if line, _ := c.Locate(v.open.Page().Page); line >= 0 {
				on := &v.open.Page().OCR.Lines[line]
				v.selection.Lead(session.Span(on.First, on.End)...)
			}
		})
	}
	v.fetchNear()
	v.screen.Refresh()
}

func (v *View) Step(by int) {
	if at := min(max(v.Work.At+by, 0), len(v.Work.Tasks)-1); at >= 0 && at != v.Work.At {
		v.goToLine(at)
	}
}

func (v *View) goToLine(at int) {
	v.Work.At = at
	if v.Work.Left() <= queueLow {
		v.choose(false)
	}
	v.moved()
}

// typed follows a change in the editor.
func (v *View) typed() {
	c := v.Work.Current()
	c.Text = v.Editor.Text
	v.changed(c)
}

func (v *View) changed(q *app.LineTask) {
	if !q.Draft {
		q.Draft = true
		v.Refresh()
	}
	v.changes++
	changes := v.changes
	v.tasks.After(draftDelay, func() {
		if changes == v.changes {
			v.SaveDrafts()
		}
	})
}

func (v *View) SaveDrafts() {
	drafts := v.Work.Drafts()
	if drafts == v.savedDrafts {
		return
	}
	v.savedDrafts = drafts
	v.edits.Remember(session.DraftSetting, drafts, func(err error) {
		if err != nil {
			v.savedDrafts = "?"
		}
	})
}

func (v *View) Revert() { v.Editor.Replace(0, len(v.Editor.Text), v.Work.Current().OCR) }

// Settle stores the line in hand and goes on at once, so that typing never
// waits for the disk. If storing fails the line comes back, with its text.
func (v *View) Settle(state app.TruthState) {
	q := v.Work.Current()
	if state == app.Done && strings.TrimSpace(q.Text) == "" {
		v.notices.Say("The line is empty. Type it, skip it, or mark it as unusable.")
		return
	}
	began, line, heat, errand := time.Now(), q.Send(), v.settings.Heat(), v.errand
	var edited *session.Shown
	v.edits.Write(func() error {
		// A line that was accepted is stored even if the window closes.
		p, err := v.collection.Page(context.WithoutCancel(v.tasks.Ctx), line.Page)
		if err == nil {
			p, err = v.collection.Settle(p, line, state)
		}
		if err == nil {
			edited = session.Prepare(v.collection, p, heat)
		}
		return err
	}, func(err error) {
		q.Saved(line, state, err)
		if err != nil {
			v.goToLine(slices.Index(v.Work.Tasks, q))
			v.screen.Show(session.InLines)
			return
		}
		v.open.Update(edited)
		v.SaveDrafts()
		v.win.Stopwatch.Ready("transcribe", began)
		if goal := v.settings.Goal(); state == app.Done && !line.Settled && v.edits.Totals().Truths == goal {
			v.notices.Offer(session.Offer{Text: "That makes " + wording.Count(goal, "line") + ": enough to tune the OCR.",
				Button: "Tune…", Act: v.host.AskTuning})
		}
	})
	if errand != nil {
		v.screen.Show(session.InPages)
	}
	v.goToLine(v.Work.Next())
	if errand != nil && errand.proofreading && line.Line >= 0 {
		v.host.ResumeAfter(line.Page, line.Line)
	}
}

// Undone follows Undo or Redo on a page, and goes to the line that it concerned.
func (v *View) Undone(name string) {
	v.open.Fetch(name, func(s *session.Shown, err error) {
		if err != nil {
			return
		}
		if changed := v.Work.Follow(s.Page); changed >= 0 {
			v.Work.At = changed
		}
		v.open.Update(s)
		v.moved()
	})
}

// take starts on a line of a page, or with -1 on a box around print that the OCR missed.
func (v *View) take(s *session.Shown, line int, box image.Rectangle) {
	q := app.TaskOfBox(s.Page, box, "drawn by you")
	if line >= 0 {
		q = app.TaskOfLine(s.Page, line, "chosen by you")
	}
	v.nearPages[s.Name] = s
	v.selection.Used()
	v.Work.Bring(q)
	v.moved()
}

func (v *View) takePage(s *session.Shown) {
	items := app.TasksOfPage(s.Page, "its page was chosen by you")
	v.selection.Used()
	if len(items) == 0 {
		v.notices.Say("No line of " + s.Name + " is left to transcribe.")
		return
	}
	v.Work.Bring(items...)
	v.moved()
}

// changeBook starts the queue afresh. Only what is half typed or on its way to the store stays.
func (v *View) changeBook() {
	v.Work.Tasks = slices.DeleteFunc(v.Work.Tasks, func(t *app.LineTask) bool { return !t.Draft && t.Saving == 0 })
	v.Work.At, v.recalled, v.stale = 0, false, true
	if v.screen.View() == session.InLines {
		v.choose(true)
		v.moved()
	}
}
