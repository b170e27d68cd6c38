//go:build !headless

// Package team holds the dialogs of working together: the curator's name, assigning
// and handing out pages, taking in a colleague's work, and settling conflicts.
package team

import (
	"context"
	"errors"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"catchword/app"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/wording"
)

// Dialogs opens the dialogs.
type Dialogs struct {
	offered string // the text of the offer to settle conflicts

	win        *shell.Window
	collection *app.Collection
	folder     *session.Folder
	tasks      *session.Tasks
	notices    *session.Notices
	edits      *session.Edits
	jobs       *session.Jobs
	list       *session.List
	open       *session.OpenPage
}

// New makes the dialogs, and tells of any conflicts that are left from the last sitting.
func New(s *session.Session) *Dialogs {
	d := &Dialogs{
		win: s.Win, collection: s.Collection, folder: s.Folder, tasks: s.Tasks, notices: s.Notices, edits: s.Edits, jobs: s.Jobs,
		list: s.List, open: s.Open,
	}
	d.OfferConflicts()
	return d
}

// AskName changes the name that the curator's work bears.
func (d *Dialogs) AskName() { d.askName(func() {}) }

// withName asks for the curator's name, unless they have given it before.
func (d *Dialogs) withName(then func()) {
	if d.collection.CuratorIsNamed() {
		then()
		return
	}
	d.askName(then)
}

func (d *Dialogs) askName(then func()) {
	const about = "Your corrections and marks will bear it, so that colleagues can see who did what."
	ask := &shell.Dialog{Title: "What is your name?", Text: about, Action: "Continue"}
	d.askText(ask, d.collection.Curator(), nil, func(name string) error {
		if name == "" {
			return errors.New("please give a name")
		}
		return d.collection.SetCurator(name)
	}, then)
}

// askText shows a dialog with one field, and some texts to click instead of typing.
func (d *Dialogs) askText(ask *shell.Dialog, text string, offered []string, take func(string) error, then func()) {
	field := shell.NewField(d.win, "A name")
	field.Set(text)
	field.OnSubmitted = func(string) { ask.Submit() }
	ask.Body = func(p *paint.Pen, x, y, width float32) float32 {
		p.Place(field, paint.Rect(x, y, width, paint.FieldHeight))
		y += paint.FieldHeight
		at := x
		for _, name := range offered {
			if at+paint.ChipWidth(name) <= x+width {
				at = p.Chip(at, y+20, name, false, "", func() { field.Set(name) })
			}
		}
		if at > x {
			y += 32
		}
		return y
	}
	ask.Act = func() error {
		if err := take(strings.TrimSpace(field.Text)); err != nil {
			return err
		}
		return ask.Then(then)
	}
	d.win.ShowDialog(ask)
	d.win.Canvas().Focus(field)
	field.TypedShortcut(&fyne.ShortcutSelectAll{})
}

// withAssignments reads who has which pages, once the edits under way are stored.
func (d *Dialogs) withAssignments(then func(names []string, pages map[string][]string)) {
	edits := d.tasks.LastEdit()
	d.tasks.Go(func() func() {
		<-edits
		pages, err := d.collection.Assignments()
		return func() {
			if err != nil {
				d.win.Fail("The assignments could not be read", err)
				return
			}
			then(slices.Sorted(maps.Keys(pages)), pages)
		}
	})
}

// Assign gives the selected pages, or the open one, to a curator.
func (d *Dialogs) Assign() {
	pages := d.list.Targets()
	d.withName(func() {
		d.withAssignments(func(names []string, _ map[string][]string) {
			ask := &shell.Dialog{
				Title: "Assign " + wording.Count(len(pages), "page"), Action: "Assign",
				Text: "Who is to work on them? Leave the name empty for nobody.",
			}
			d.askText(ask, "", names, func(to string) error { d.assign(pages, to); return nil }, func() {})
		})
	})
}

func (d *Dialogs) assign(pages []string, to string) {
	d.edits.Write(func() error { return d.collection.Assign(pages, to) }, func(err error) {
		if err != nil {
			return
		}
		d.open.Reread()
		if to == "" {
			d.notices.Say(wording.Count(len(pages), "page") + ": assigned to nobody.")
			return
		}
		d.notices.Offer(session.Offer{
			Text: wording.Count(len(pages), "page") + ": assigned to " + to + ".", Kind: "assigned", Button: "Hand out…",
			Act: func() { d.handOutTo(to) },
		})
	})
}

// HandOut writes one curator's pages into a folder that they can take away.
func (d *Dialogs) HandOut() {
	d.withAssignments(func(names []string, pages map[string][]string) {
		if len(names) == 0 {
			d.notices.Say("No page is assigned yet. Select pages in the list, and choose Team > Assign.")
			return
		}
		var options []shell.Option
		for _, name := range names {
			options = append(options, shell.Option{ID: name, Name: name + ": " + wording.Count(len(pages[name]), "page")})
		}
		chosen := names[0]
		ask := &shell.Dialog{Title: "Hand out whose pages?", Action: "Continue",
			Text: "They go into a new folder, with their scans and all that was entered. Sync brings the work back."}
		ask.Body = func(p *paint.Pen, x, y, width float32) float32 { return ask.Options(p, x, y, width, options, &chosen) }
		ask.Act = func() error { return ask.Then(func() { d.handOutTo(chosen) }) }
		ask.ChooseBy(options, &chosen)
		d.win.ShowDialog(ask)
	})
}

func (d *Dialogs) handOutTo(name string) {
	offer := d.folder.Root() + "-" + strings.NewReplacer("/", "-", `\`, "-", " ", "-").Replace(name)
	d.win.ChoosePath("A new folder for the pages of "+name, "Hand out", shell.WantNewFolder, offer, nil, func(dir string) {
		d.jobs.Start("Handing out", func(ctx context.Context, progress app.Progress) (func(), error) {
			e, err := d.collection.HandOut(ctx, name, dir, progress)
			return func() {
				d.notices.Offer(session.Offer{
					Text: "Wrote " + wording.Count(e.Pages, "page") + " for " + name + ".", Button: "Show the folder",
					Act: func() { d.win.ShowFolder(dir) },
				})
				d.notices.OfferFailures("could not be handed out", e.Failed)
			}, err
		})
	})
}

// Sync takes in a colleague's work.
func (d *Dialogs) Sync() {
	d.withName(func() {
		const title = "Sync with a colleague's folder, or their catchword.db"
		d.win.ChoosePath(title, "Sync", shell.WantAny, filepath.Dir(d.folder.Root()), []string{".db"}, func(path string) {
			d.jobs.Start("The sync", func(ctx context.Context, _ app.Progress) (func(), error) {
				done, err := d.collection.Sync(ctx, path)
				return func() { d.synced(done) }, err
			})
		})
	})
}

func (d *Dialogs) synced(done app.Import) {
	d.open.Reload(nil)
	summary := done.Summary(false)
	details := slices.Concat(wording.Section("Replaced by their newer work", done.Replaced), wording.Section("Kept for later", done.Unplaced))
	if len(details) == 0 {
		d.notices.Say(summary)
	} else {
		d.notices.Offer(session.Offer{Text: summary, Button: "Details", Act: func() {
			d.win.Tell("The sync", summary+" Undo takes it all back.", details...)
		}})
	}
	d.OfferConflicts()
}
