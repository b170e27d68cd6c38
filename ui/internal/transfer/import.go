//go:build !headless

package transfer

import (
	"context"
	"path/filepath"
	"slices"

	"catchword/app"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/wording"
)

func (d *Dialogs) ImportLabels() {
	d.win.ChoosePath("Import labels from a CSV file, or another curator's catchword.db", "Import", shell.WantFile, d.folder.Root(), nil,
		func(path string) {
			d.importing(path, func(ctx context.Context, c *app.Collection, progress app.Progress) (app.Import, error) {
				return c.ImportLabels(ctx, path, progress)
			})
		})
}

func (d *Dialogs) ImportTruth() {
	start, want := d.folder.Root(), shell.WantChosen // the collection itself holds a machine's reading, so it is no default
	runs, _ := d.collection.Runs()
	if i := slices.IndexFunc(runs, func(r app.Run) bool { return r.Truth }); i >= 0 {
		start, want = runs[i].Dir, shell.WantAny
	}
	d.win.AskOption("Import transcriptions",
		"They may be PAGE, ALTO or plain text files, a CSV file, or another curator's catchword.db.", "import truth", []shell.Option{
			{ID: "lines", Name: "Only the transcriptions", About: ""},
			{ID: "boxes", Name: "Also label boxes by them", About: "Boxes on transcribed lines become text, and those far from any " +
				"become noise. Use this only if the pages are transcribed in full. Your own labels stay."},
		}, func(what string) {
			d.win.ChoosePath("Import transcriptions from a file or a folder", "Import", want, start, nil, func(path string) {
				d.importing(path, func(ctx context.Context, c *app.Collection, progress app.Progress) (app.Import, error) {
					return c.ImportTruth(ctx, path, what == "boxes", progress)
				})
			})
		})
}

// ImportCorrections imports corrected words.
func (d *Dialogs) ImportCorrections() {
	d.win.ChoosePath("Import corrections from a CSV file", "Import", shell.WantFile, d.folder.Root(), nil, func(path string) {
		d.importing(path, func(ctx context.Context, c *app.Collection, progress app.Progress) (app.Import, error) {
			return c.ImportCorrections(ctx, path, progress)
		})
	})
}

func (d *Dialogs) ImportModel() {
	d.win.ChoosePath("Import a model", "Import", shell.WantFile, filepath.Dir(d.beside("")), nil, func(path string) {
		d.jobs.Start("The import", func(context.Context, app.Progress) (func(), error) {
			return func() {
				d.open.Reload(nil)
				d.notices.Say(filepath.Base(path) + " is now the model in use.")
			}, d.collection.ImportModel(path)
		})
	})
}

// An importWork imports into a collection, or into its [app.Collection.Trial].
type importWork func(context.Context, *app.Collection, app.Progress) (app.Import, error)

// importing tries an import, and makes it once the curator has seen what it would do.
func (d *Dialogs) importing(path string, work importWork) {
	d.jobs.Start("The import", func(ctx context.Context, progress app.Progress) (func(), error) {
		trial, err := work(ctx, d.collection.Trial(), progress)
		return func() { d.confirmImport(path, trial, func() { d.makeImport(work) }) }, err
	})
}

// confirmImport lets Enter make an import, unless it replaces someone's work or seems to be a machine's reading.
func (d *Dialogs) confirmImport(path string, trial app.Import, proceed func()) {
	ask := d.win.Report("Import "+filepath.Base(path)+"?", trial.Summary(true), d.details(trial))
	if trial.Machine > 0 {
		ask.Text += " These lines seem to be a machine's reading. Import them only if a person has corrected them."
	}
	if trial.Machine+len(trial.Replaced) > 0 {
		ask.Others = []paint.Button{{Text: "Import all the same", Tone: paint.Poor, Tap: func() { _ = ask.Then(proceed) }}}
	} else {
		ask.Action, ask.Act = "Import", func() error { return ask.Then(proceed) }
	}
	d.win.ShowDialog(ask)
}

func (d *Dialogs) makeImport(work importWork) {
	d.jobs.Start("The import", func(ctx context.Context, progress app.Progress) (func(), error) {
		done, err := work(ctx, d.collection, progress)
		return func() {
			d.open.Reload(nil)
			d.announceImport(done, d.details(done))
			d.host.OfferConflicts()
		}, err
	})
}

func (d *Dialogs) details(done app.Import) []string {
	var conflicts []string
	if done.Conflicts > 0 {
		conflicts = done.Disagreements
	}
	details := slices.Concat(wording.Section("Replaced", done.Replaced), wording.Section("Changed by both of you", conflicts),
		wording.Section("Could not be read", session.Failures(done.Failed)),
		wording.Section("Kept, but found no place on any page", done.Unplaced), wording.Section("Notes", done.Notes))
	for i := range details {
		details[i] = d.folder.Brief(details[i])
	}
	return details
}

func (d *Dialogs) announceImport(done app.Import, details []string) {
	what := wording.Counts(wording.Counted{N: done.Labels, Noun: "label"}, wording.Counted{N: done.Lines, Noun: "line"},
		wording.Counted{N: done.Corrections, Noun: "correction"},
		wording.Counted{N: done.Texts, Noun: "page text"}, wording.Counted{N: done.Derived, Noun: "derived label"})
	news := d.win.Report("Nothing was imported", "", details)
	if what != "" {
		news.Title, news.Text = "Imported "+what, "Retrain to learn from them. Undo takes the whole import back."
		news.Action, news.Dismiss, news.Act = "Retrain", "Close", func() error { return news.Then(d.host.Retrain) }
	}
	if done.Empty > 0 {
		news.Title += "; " + wording.Count(done.Empty, "empty row") + " passed over"
	}
	switch {
	case len(details) > 0:
		d.notices.Offer(session.Offer{Text: news.Title + ", with remarks.", Button: "Details", Act: func() { d.win.ShowDialog(news) }})
	case what != "":
		d.notices.Offer(session.Offer{Text: news.Title + ". Undo takes it all back.", Button: "Retrain", Act: d.host.Retrain})
	default:
		d.notices.Say(news.Title + ".")
	}
}
