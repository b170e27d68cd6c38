//go:build !headless

package ocr

import (
	"cmp"
	"context"
	"errors"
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

// A Host does what these dialogs ask of the views.
type Host interface {
	Improve(names []string, model string)
	ShowModel()
	SwitchRun(name string)
	Tuned() // a new model has been tuned
}

// Dialogs asks what to do, and does it as a job.
type Dialogs struct {
	host       Host
	win        *shell.Window
	collection *app.Collection
	folder     *session.Folder
	tasks      *session.Tasks
	edits      *session.Edits
	jobs       *session.Jobs
	list       *session.List
	notices    *session.Notices
}

// New returns the dialogs of a collection.
func New(s *session.Session, host Host) *Dialogs {
	return &Dialogs{
		host: host, notices: s.Notices, win: s.Win, collection: s.Collection, folder: s.Folder, tasks: s.Tasks, edits: s.Edits,
		jobs: s.Jobs, list: s.List,
	}
}

// withModels finds the models: the last tuned one, the built-in reader, and Tesseract's if check, which may be nil, finds it ready.
func (d *Dialogs) withModels(check func() error, then func(models []string)) {
	d.tasks.Go(func() func() {
		models := []string{app.BuiltinModel}
		if installed, err := app.OCRModels(); err == nil && (check == nil || check() == nil) {
			models = append(models, installed...)
		}
		if t, ok := d.folder.Scoped().LastTuned(); ok {
			models = slices.Insert(models, 0, t.File)
		}
		return func() { then(models) }
	})
}

var modelNotes = map[string]string{
	app.BestModel: "whichever reads a few pages best", app.BuiltinModel: "Catchword's own reader",
	"historical": "for Tesseract, 1450 to 1950",
	"eng":        "English", "deu": "German in Roman type", "fra": "French", "lat": "Latin",
	"frk": "German in Fraktur", "Fraktur": "any language in Fraktur", "frm": "Middle French", "enm": "Middle English",
}

func modelLabel(model string) string {
	if note := modelNotes[model]; note != "" {
		return model + " (" + note + ")"
	}
	return session.ModelName(model)
}

// likelyModel is the first of some guesses that names one of the models, else the first model.
func likelyModel(models []string, guesses ...string) string {
	for _, guess := range guesses {
		if i := slices.IndexFunc(models, func(m string) bool { return session.ModelName(m) == session.ModelName(guess) }); i >= 0 {
			return models[i]
		}
	}
	return models[0]
}

// pickModel paints a row of a dialog in which one of the models is chosen.
func (d *Dialogs) pickModel(p *paint.Pen, ask *shell.Dialog, x, y float32, name string, models []string, chosen *string) float32 {
	set := func(model string) { *chosen = model; ask.Refresh() }
	p.MenuChip(p.Text(x, y+14, name, paint.Strong)+12, y+14, paint.ChipText.Shorten(modelLabel(*chosen), 300), true, "",
		func() (items []*fyne.MenuItem) {
			for _, m := range models {
				items = append(items, paint.Choice(modelLabel(m), m == *chosen, func() { set(m) }))
			}
			return append(items, fyne.NewMenuItem("From a file…", func() {
				d.win.ChoosePath("Choose an OCR model", "Choose", shell.WantFile, d.folder.Root(), []string{".reader", ".traineddata"}, set)
			}))
		})
	return y + 34
}

func (d *Dialogs) AskTuning() {
	d.withModels(app.CheckTuning, func(models []string) {
		models = slices.Insert(models, 0, app.BestModel)
		from, way := app.BestModel, "lines"
		if d.edits.Totals().Truths == 0 {
			way = "auto"
		}
		ways := []shell.Option{
			{ID: "lines", Name: "Learn from the " + wording.Count(d.edits.Totals().Truths, "transcribed line"),
				About: "15 lines of one book help, and 60 are enough."},
			{ID: "auto", Name: "Learn without transcriptions",
				About: "The model learns from those of its own readings that look right. This gains less."},
		}
		ask := &shell.Dialog{Title: "Tune the OCR" + d.folder.InBook(" on "), Action: "Tune",
			Text: "The tuned model is saved as a new file. You can go on working meanwhile."}
		ask.Body = func(p *paint.Pen, x, y, width float32) float32 {
			return ask.Options(p, x, d.pickModel(p, ask, x, y, "Start from", models, &from), width, ways, &way)
		}
		ask.ChooseBy(ways, &way)
		ask.Act = func() error {
			if way == "lines" && d.edits.Totals().Truths == 0 {
				return errors.New("no line is transcribed yet: do some in the Lines view first")
			}

			return ask.Then(func() { d.tune(app.TuneOptions{From: from, Auto: way == "auto"}) })
		}
		d.win.ShowDialog(ask)
	})
}

func (d *Dialogs) tune(o app.TuneOptions) {
	book, scoped := d.list.InBook(), d.folder.Scoped()
	if o.From == app.BestModel {
		o.From = ""
	}
	d.jobs.Start(session.TuningJob, func(ctx context.Context, progress app.Progress) (func(), error) {
		t, err := scoped.Tune(ctx, o, progress)
		return func() {
			d.host.Tuned()
			offer := session.Offer{Text: "Tuned. " + session.TuningNews(t), Button: "Show", Act: d.host.ShowModel}
			if t.Best > 0 {
				offer.Button, offer.Act = "Reread the book", func() { d.host.Improve(book, t.File) }
			}
			d.notices.Offer(offer)
			d.notices.OfferFailures("could not be used for tuning", t.Failed)
		}, err
	})
}

// AskOCR offers to read some pages, or with nil all. like is the model to
// suggest, or the run that it made.
func (d *Dialogs) AskOCR(only []string, like string) {
	if only == nil && d.folder.Book() != nil {
		only = d.list.InBook()
	}
	d.withModels(nil, func(models []string) {
		// A tuned model comes first, and is the one to suggest. Without one, the best is tried for.
		at := 0
		if filepath.IsAbs(models[0]) {
			at = 1
		}
		models = slices.Insert(models, at, app.BestModel)
		model, pages := likelyModel(models, strings.TrimPrefix(like, "ocr-")), cmp.Or(len(only), d.list.Status().Pages)
		ask := &shell.Dialog{Title: "Run OCR on " + wording.Count(pages, "page"), Action: "Run OCR",
			Text: "The scans are read into a new folder in the collection. No file is overwritten, and a run that was " +
				"cancelled goes on where it stopped."}
		if only != nil && session.ModelName(model) != strings.TrimPrefix(like, "ocr-") {
			ask.Text += "\n\nThe gain was learned from the run “" + session.RunName(like) +
				"”, whose model is not at hand. Another may gain more or less."
		}
		ask.Body = func(p *paint.Pen, x, y, _ float32) float32 { return d.pickModel(p, ask, x, y, "Model", models, &model) }
		ask.Act = func() error { return ask.Then(func() { d.recognise(app.OCROptions{Model: model, Only: only}) }) }
		d.win.ShowDialog(ask)
	})
}

func (d *Dialogs) recognise(o app.OCROptions) {
	d.jobs.Start(session.OCRJob, func(ctx context.Context, progress app.Progress) (func(), error) {
		r, err := d.collection.ReadPages(ctx, o, progress)
		return func() {
			text := "The OCR has finished: " + wording.Count(r.Read, "page") + " read with " + session.ModelName(r.Model) + "."
			if r.Kept > 0 {
				text += " " + wording.Count(r.Kept, "page") + " kept as before."
			}
			d.notices.Offer(session.Offer{Text: text, Button: "Show the new run", Act: func() { d.host.SwitchRun(r.Run) }})
			d.notices.OfferFailures("could not be read", r.Failed)
		}, err
	})
}
