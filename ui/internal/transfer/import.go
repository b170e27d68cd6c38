//go:build !headless

package transfer

import (
	"context"
	"path/filepath"
	"slices"

	"catchword/app"
	"catchword/ui/internal/session"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/wording"
)

func (d *Dialogs) ImportLabels() {
	d.win.ChoosePath("Import labels from a CSV file, or another curator's catchword.db", "Import", shell.WantFile, d.folder.Root(), nil,
		func(path string) {
			d.importing(func(ctx context.Context, progress app.Progress) (app.Import, error) {
				return d.collection.ImportLabels(ctx, path, progress)
			})
		})
}

func (d *Dialogs) ImportTruth() {
	start := d.folder.Root()
	runs, _ := d.collection.Runs()
	if i := slices.IndexFunc(runs, func(r app.Run) bool { return r.Truth }); i >= 0 {
		start = runs[i].Dir
	}
	d.win.AskOption("Import transcriptions",
		"They may be PAGE, ALTO or plain text files, a CSV file, or another curator's catchword.db.", "import truth", []shell.Option{
			{ID: "lines", Name: "Only the transcriptions", About: ""},
			{ID: "boxes", Name: "Also label boxes by them", About: "Boxes on transcribed lines become text, and those far from any " +
				"become noise. Use this only if the pages are transcribed in full. Your own labels stay."},
		}, func(what string) {
			d.win.ChoosePath("Import transcriptions from a file or a folder", "Import", shell.WantAny, start, nil, func(path string) {
				d.importing(func(ctx context.Context, progress app.Progress) (app.Import, error) {
					return d.collection.ImportTruth(ctx, path, what == "boxes", progress)
				})
			})
		})
}

// ImportCorrections imports corrected words.
func (d *Dialogs) ImportCorrections() {
	d.win.ChoosePath("Import corrections from a CSV file", "Import", shell.WantFile, d.folder.Root(), nil, func(path string) {
		d.importing(func(ctx context.Context, progress app.Progress) (app.Import, error) {
			return d.collection.ImportCorrections(ctx, path, progress)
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

func (d *Dialogs) importing(work func(context.Context, app.Progress) (app.Import, error)) {
	d.jobs.Start("The import", func(ctx context.Context, progress app.Progress) (func(), error) {
		done, err := work(ctx, progress)
		return func() {
			d.open.Reload(nil)
			details := slices.Concat(wording.Section("Could not be read", session.Failures(done.Failed)),
				wording.Section("Kept, but found no place on any page", done.Unplaced),
				wording.Section("Replaced something else", done.Disagreements), wording.Section("Notes", done.Notes))
			for i := range details {
				details[i] = d.folder.Brief(details[i])
			}
			d.announceImport(done, details)
		}, err
	})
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
