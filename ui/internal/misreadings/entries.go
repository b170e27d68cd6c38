//go:build !headless

package misreadings

import (
	"cmp"
	"slices"

	"catchword/app"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/shell"
)

// An entryList is the dialog of all transcriptions and corrections.
type entryList struct {
	*rows
	all, found []app.Entry
	search     *shell.Field
	deleting   bool
}

// ShowEntries lists all transcriptions and corrections, to search, revisit and delete.
func (d *Dialogs) ShowEntries() {
	d.listEntries("Transcriptions and corrections", "", "Nothing has been transcribed or corrected yet.", d.folder.Scoped().Entries)
}

// ShowLost lists what was entered on another reading, and has no place in the present one.
func (d *Dialogs) ShowLost() {
	const about = "They were made on another reading of their page, and are not in its text now. " +
		"Go to one to see it on the scan and enter it again, or delete it."
	c := d.folder.Scoped()
	d.listEntries("Entries that lost their place", about, "All that you entered has its place.", func() ([]app.Entry, error) {
		return c.Lost(d.tasks.Ctx)
	})
}

func (d *Dialogs) listEntries(title, about, none string, read func() ([]app.Entry, error)) {
	edits := d.tasks.LastEdit()
	d.tasks.Go(func() func() {
		<-edits
		all, err := read()
		return func() {
			switch {
			case err != nil:
				d.win.Fail("Your entries could not be read", err)
			case len(all) == 0:
				d.notices.Say(none)
			default:
				d.showEntries(title, about, all)
			}
		}
	})
}

func (d *Dialogs) showEntries(title, about string, all []app.Entry) {
	l := &entryList{rows: newRows(d.win), all: all, found: all, search: shell.NewField(d.win, "Find a word or a page")}
	l.count, l.shown = len(all), min(l.shown, max(len(all), 3))
	l.dialog = &shell.Dialog{Title: title, Text: about, Width: 860, Action: "Go to it", Dismiss: "Close", OnKey: l.press}
	l.dialog.Body = func(p *paint.Pen, x, y, width float32) float32 {
		remove := paint.Button{Text: "Delete", Tone: paint.Poor, Tip: "Delete the chosen row. Undo brings it back."}
		if l.count > 0 {
			remove.Tap = func() { d.deleteEntry(l) }
		}
		p.Place(l.search, paint.Rect(x, y+1, width-remove.Width()-8, paint.FieldHeight))
		p.Button(paint.Rect(x+width-remove.Width(), y, remove.Width(), paint.ButtonHeight), remove)
		return l.paint(p, x, y+paint.ButtonHeight+8, width, func(a paint.Area, i int) { paintEntry(p, a, l.found[i]) })
	}
	l.dialog.Act = func() error {
		if l.count == 0 {
			return shell.ErrStayOpen
		}
		return l.dialog.Then(func() { d.revisit(l.found[l.at]) })
	}
	l.search.OnChanged = func(string) { l.filter(0) }
	l.search.OnSubmitted = func(string) { l.dialog.Submit() }
	d.win.ShowDialog(l.dialog)
	d.win.Canvas().Focus(l.search)
}

func (l *entryList) filter(at int) {
	l.found = slices.DeleteFunc(slices.Clone(l.all), func(e app.Entry) bool { return !e.Holds(l.search.Text) })
	l.count = len(l.found)
	l.moveTo(at)
}

func (d *Dialogs) deleteEntry(l *entryList) {
	if l.deleting {
		return
	}
	entry := l.found[l.at]
	l.deleting = true
	d.edits.Write(func() error { return d.collection.DeleteEntries([]app.Entry{entry}) }, func(err error) {
		l.deleting = false
		if err != nil {
			return
		}
		l.all = slices.DeleteFunc(slices.Clone(l.all), func(e app.Entry) bool { return e == entry })
		l.filter(l.at)
		d.open.Reload(nil)
	})
}

// revisit opens an entry's page with its words selected, or its place if no box is there.
func (d *Dialogs) revisit(e app.Entry) {
	d.open.Touch()
	d.screen.Show(session.InPages)
	d.open.GoTo(e.Page, func() {
		r, first, end := e.On(d.open.Page().Page)
		d.selection.Select(session.Span(first, end)...)
		if first == end || e.Lost {
			d.selection.SelectArea(r)
		}
		if e.Lost {
			d.notices.Say("Here you entered " + e.String() + ".")
		}
	})
}

func paintEntry(p *paint.Pen, a paint.Area, e app.Entry) {
	const nameWidth = 170
	y, style := a.Y+a.H/2, paint.Printed.Sized(16)
	p.Text(a.X, y, paint.Muted.ShortenPath(e.Page, nameWidth-10), paint.Muted)
	x := a.X + nameWidth
	if e.IsLabel() {
		x = p.Text(x, y, style.Shorten(e.Read, (a.Right()-x)/2), style.In(paint.Faint))
		p.Text(x+12, y, "labelled as "+e.Text, paint.Muted)
		return
	}
	if e.IsLine() || e.Read == e.Text {
		p.Text(x, y, style.Shorten(e.Text, a.Right()-x), style.In(paint.Good))
		return
	}
	x = p.Text(x, y, style.Shorten(e.Read, (a.Right()-x)/2)+"  →  ", style.In(paint.Faint))
	p.Text(x, y, style.Shorten(cmp.Or(e.Text, app.DeletedText), a.Right()-x), style.In(paint.Accent))
}
