//go:build !headless

package ui

import (
	"errors"
	"slices"
	"time"

	"catchword/app"
	"catchword/engine/page"
)

const notSaved = "That change was not saved"

// A ledger is what the store holds, in sum.
type ledger struct {
	app.Counts
	newLabels  int
	undo, redo string
}

// readLedger leaves a count at 0 if the store cannot be read. The next edit says why.
func readLedger(c *app.Collection) ledger {
	var l ledger
	l.Counts, _ = c.Counts()
	l.newLabels, _ = c.NewLabels()
	l.undo, l.redo = c.History()
	return l
}

// inTurn is like background, but work waits for all that was given before it,
// and is done even if the desk is closed meanwhile.
func (d *desk) inTurn(work func() (then func())) {
	before, done := d.lastEdit, make(chan struct{})
	d.lastEdit = done
	d.busy.Go(func() {
		defer close(done)
		<-before
		if then := work(); then != nil {
			d.post(then)
		}
	})
}

// edit writes to the store, and then tells done how it went. If it failed, so
// is the curator, and the status bar says so until an edit succeeds.
func (d *desk) edit(write func() error, done func(error)) {
	d.saving++
	d.touched = true
	d.inTurn(func() func() {
		err := write()
		ledger := readLedger(d.collection)
		return func() {
			d.saving--
			d.edition++
			d.ledger, d.unsaved = ledger, err
			if done(err); err != nil {
				d.fail(notSaved, err)
			}
			d.redraw()
		}
	})
	// Most edits are done within a frame, and painting "Saving" would only delay them.
	d.after(200*time.Millisecond, func() {
		if d.saving > 0 {
			d.bottom.Refresh()
		}
	})
}

// editPage is an edit that yields a new state of the open page.
func (d *desk) editPage(name string, write func(*app.Page) (*app.Page, error)) {
	began, old, heat := time.Now(), d.sheet, d.heat
	var edited *sheet
	d.edit(func() error {
		p, err := write(old.Page)
		if err == nil {
			edited = old.with(p, heat)
		}
		return err
	}, func(err error) {
		if err == nil {
			d.update(edited)
			d.stopwatch.ready(name, began)
		}
	})
}

// remember stores a setting of the collection.
func (d *desk) remember(key, value string, done func(error)) {
	d.inTurn(func() func() {
		err := d.collection.SetSetting(key, value)
		return func() { done(err) }
	})
}

func (d *desk) label(l page.Label) {
	switch {
	case len(d.selected) == 0:
		d.say("Select a box first: click one, drag over several, or press Tab.")
		return
	case !d.sheet.OCR.Placed():
		d.say("Plain text has no boxes to label. Its lines can still be transcribed.")
		return
	}
	boxes := slices.Clone(d.selected)
	d.chosen = false
	d.editPage("label", func(p *app.Page) (*app.Page, error) { return d.collection.Label(p, boxes, l) })
	if d.view == inReview && l != page.Unlabelled {
		d.reviewed(boxes)
	}
}

func (d *desk) confirm() {
	if !d.sheet.OCR.Placed() {
		d.say("Plain text has no boxes to label.")
		return
	}
	// Labels that are still on their way change the verdicts of their
	// neighbours. What is confirmed is the page as it was shown.
	d.editPage("confirm", d.collection.Confirm)
	d.say("Every box of " + d.sheet.Name + " is labelled as it was shown. Undo takes that back in one step.")
	if d.view == inReview {
		d.reviewedPage()
	}
}

func (d *desk) undo() {
	if e := d.editor(); e == nil || !e.undo() {
		d.travel("undo", "Undone", d.collection.Undo)
	}
}

func (d *desk) redo() {
	if e := d.editor(); e == nil || !e.redo() {
		d.travel("redo", "Redone", d.collection.Redo)
	}
}

// travel takes a step through the store's history, and shows the page that changed.
func (d *desk) travel(verb, past string, step func() (app.Change, error)) {
	var change app.Change
	d.edit(func() (err error) {
		if change, err = step(); errors.Is(err, app.ErrNothingToDo) {
			return nil
		}
		return err
	}, func(err error) {
		switch {
		case err != nil:
		case change.Name == "":
			d.say("There is nothing to " + verb + ".")
		default:
			d.say(past + ": " + change.Name)
			d.showChange(change)
		}
	})
}

func (d *desk) showChange(change app.Change) {
	switch {
	case change.Page == "" || len(change.Pages) > 1:
		d.reload(nil)
	case d.view == inLines:
		d.lines.undone(change.Page)
	case d.view == inReview && d.review.back(change.Page):
		d.reviewBox()
	default:
		d.lines.forget()
		d.goTo(change.Page, nil)
	}
}

// reload reads everything again, after a change of model or an import. shown, if
// not nil, is called once the open page has changed.
func (d *desk) reload(shown func()) {
	d.edition++
	d.relister.unsorted = true
	d.relist()
	d.lines.rerank()
	if d.wanted != "" {
		d.goTo(d.wanted, shown)
	}
	if d.view == inModel {
		d.model.load()
	}
}
