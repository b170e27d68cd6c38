//go:build !headless

package transfer

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"catchword/app"
	"catchword/app/report"
	"catchword/ui/internal/prefs"
	"catchword/ui/internal/session"
	"catchword/ui/internal/settings"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/wording"
)

// A Host does what these dialogs ask of the views.
type Host interface {
	Retrain()
}

// Dialogs asks what to do, and does it as a job.
type Dialogs struct {
	host       Host
	win        *shell.Window
	collection *app.Collection
	settings   *settings.Settings
	folder     *session.Folder
	notices    *session.Notices
	edits      *session.Edits
	jobs       *session.Jobs
	open       *session.OpenPage
}

// New returns the dialogs of a collection.
func New(s *session.Session, host Host) *Dialogs {
	return &Dialogs{
		host: host, win: s.Win, collection: s.Collection, settings: s.Settings, folder: s.Folder, notices: s.Notices, edits: s.Edits,
		jobs: s.Jobs, open: s.Open,
	}
}

// beside is a path to offer for an export. It lies outside the collection, in
// which exported pages would be taken for its own.
func (d *Dialogs) beside(ending string) string {
	dir := prefs.Get(d.win.Prefs, "export folder", "")
	switch {
	case dir != "":
	case app.IsSample(d.folder.Root()): // which lies in a hidden folder
		dir, _ = os.UserHomeDir()
	default:
		dir = filepath.Dir(d.folder.Root())
	}
	return filepath.Join(dir, d.collection.Title()+strings.ReplaceAll(d.folder.InBook("-"), "/", "-")+ending)
}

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

func (d *Dialogs) importing(work func(context.Context, app.Progress) (app.Import, error)) {
	d.jobs.Start("The import", func(ctx context.Context, progress app.Progress) (func(), error) {
		done, err := work(ctx, progress)
		return func() {
			d.open.Reload(nil)
			details := slices.Concat(wording.Section("Could not be read", session.Failures(done.Failed)),
				wording.Section("Kept, but found no place on any page", done.Unplaced),
				wording.Section("Replaced something else", done.Disagreements))
			for i := range details {
				details[i] = d.folder.Brief(details[i])
			}
			d.announceImport(done, details)
		}, err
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

// exportFile asks for a file's name, and has write make it.
func (d *Dialogs) exportFile(what, ending string, write func(ctx context.Context, path string, progress app.Progress) error) {
	d.win.ChoosePath("Export "+what, "Export", shell.WantNewFile, d.beside(ending), []string{filepath.Ext(ending)}, func(path string) {
		d.win.Prefs.Set("export folder", filepath.Dir(path))
		d.jobs.Start("Exporting "+what, func(ctx context.Context, progress app.Progress) (func(), error) {
			return func() { d.notices.Say("Exported " + what + " to " + path) }, write(ctx, path, progress)
		})
	})
}

// exportFolder asks for a folder's name, and has write fill it.
func (d *Dialogs) exportFolder(what, ending string, write func(ctx context.Context, dir string, progress app.Progress) (app.Export,
	error)) {
	d.win.ChoosePath("Export "+what+" into a folder", "Export", shell.WantNewFolder, d.beside(ending), nil, func(dir string) {
		d.win.Prefs.Set("export folder", filepath.Dir(dir))
		d.jobs.Start("Exporting "+what, func(ctx context.Context, progress app.Progress) (func(), error) {
			done, err := write(ctx, dir, progress)
			return func() {
				text := wording.Count(done.Pages, "page") + " with " + wording.Count(done.Lines, "transcribed line") + " went to " +
					dir + "."
				if done.Removed > 0 {
					text += " " + wording.Capital(wording.Count(done.Removed, "box")) + " of noise left out."
				}
				d.notices.Offer(session.Offer{Text: "Exported " + what + ": " + text, Button: "Show", Act: func() {
					d.win.ShowFolder(dir)
				}})
				d.notices.OfferFailures("could not be exported", done.Failed)
			}, err
		})
	})
}

func (d *Dialogs) ExportLabels() {
	d.exportFile("the labels", "-labels.csv", func(_ context.Context, path string, _ app.Progress) error {
		return d.folder.Scoped().ExportLabels(path)
	})
}

func (d *Dialogs) ExportModel() {
	d.exportFile("the model", ".model", func(_ context.Context, path string, _ app.Progress) error {
		return d.collection.ExportModel(path)
	})
}

func (d *Dialogs) ExportReport() {
	d.exportFile("the report", "-report.html", func(ctx context.Context, path string, progress app.Progress) error {
		for s := d.collection.Status(); s.Busy(); s = d.collection.Status() {
			progress("Assessing for the report", max(s.Pages-s.Waiting, 0), s.Pages)
			select {
			case <-ctx.Done():
				return ctx.Err()
			case <-time.After(session.ProgressEvery):
			}
		}
		return report.Write(ctx, d.folder.Scoped(), path, progress)
	})
}

func (d *Dialogs) ExportPicture() {
	p, layers, heat := d.open.Page.Page, d.settings.Layers, d.settings.Heat
	d.exportFile("the picture", "-"+strings.ReplaceAll(p.Name, "/", "-")+".png",
		func(_ context.Context, path string, _ app.Progress) error {
			return d.collection.ExportPicture(p, layers, heat, path)
		})
}

// ExportClean exports the pages of the chosen book, or all.
func (d *Dialogs) ExportClean() {
	d.exportClean(d.folder.Scoped(), "cleaned pages"+d.folder.InBook(" of "))
}

// ExportPages exports some pages, cleaned.
func (d *Dialogs) ExportPages(names []string) {
	d.exportClean(d.collection.Within(app.Scope{Pages: names}), wording.Count(len(names), "cleaned page"))
}

func (d *Dialogs) exportClean(c *app.Collection, what string) {
	d.win.AskOption("Export "+what, "Noise is left out, and transcribed lines take the place of the OCR's.", "clean as",
		[]shell.Option{
			{ID: "same", Name: "In the format that they have", About: "Everything else in the files is kept."},
			{ID: "hocr", Name: "hOCR", About: ""}, {ID: "alto", Name: "ALTO", About: ""}, {ID: "page", Name: "PAGE", About: ""},
			{ID: "text", Name: "Plain text", About: ""},
		}, func(format string) {
			d.exportFolder(what, "-cleaned", func(ctx context.Context, dir string, progress app.Progress) (app.Export, error) {
				return c.Clean(ctx, dir, format, progress)
			})
		})
}

func (d *Dialogs) ExportTruth() {
	if d.edits.Totals.Truths == 0 {
		d.win.Tell("No line is transcribed yet", "Transcribe some in the Lines view, or import transcriptions, and then export them.")
		return
	}
	const lines = "An image and a .gt.txt file for each line."
	d.win.AskOption("Export transcriptions", "What are they for?", "truth for", []shell.Option{
		{ID: "tesseract", Name: "Tesseract's tesstrain", About: lines}, {ID: "kraken", Name: "kraken", About: lines},
		{ID: "calamari", Name: "Calamari", About: lines},
		{ID: "page", Name: "PAGE", About: "An XML file for each page, as eScriptorium, Transkribus and OCR-D read it."},
	}, func(target string) {
		d.exportFolder("transcriptions", "-truth", func(ctx context.Context, dir string, progress app.Progress) (app.Export, error) {
			return d.folder.Scoped().ExportTruth(ctx, dir, target, progress)
		})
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

// ImportCorrections imports corrected words.
func (d *Dialogs) ImportCorrections() {
	d.win.ChoosePath("Import corrections from a CSV file", "Import", shell.WantFile, d.folder.Root(), nil, func(path string) {
		d.importing(func(ctx context.Context, progress app.Progress) (app.Import, error) {
			return d.collection.ImportCorrections(ctx, path, progress)
		})
	})
}

// ExportCorrections exports the corrected words.
func (d *Dialogs) ExportCorrections() {
	d.exportFile("the corrections", "-corrections.csv", func(_ context.Context, path string, _ app.Progress) error {
		return d.folder.Scoped().ExportCorrections(path)
	})
}
