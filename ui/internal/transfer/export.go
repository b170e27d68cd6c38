//go:build !headless

package transfer

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"time"

	"catchword/app"
	"catchword/app/report"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/prefs"
	"catchword/ui/internal/session"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/wording"
)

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

// ExportCorrections exports the corrected words.
func (d *Dialogs) ExportCorrections() {
	d.exportFile("the corrections", "-corrections.csv", func(_ context.Context, path string, _ app.Progress) error {
		return d.folder.Scoped().ExportCorrections(path)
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
	p, layers, heat := d.open.Page().Page, d.settings.Layers(), d.settings.Heat()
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
	formats := []shell.Option{
		{ID: "same", Name: "In the format that they have, with all else in the files kept"},
		{ID: "hocr", Name: "hOCR"}, {ID: "alto", Name: "ALTO"}, {ID: "page", Name: "PAGE 2019"},
		{ID: "page2013", Name: "PAGE 2013, for Transkribus"}, {ID: "text", Name: "Plain text"},
	}
	o := app.CleanOptions{As: prefs.Get(d.win.Prefs, "clean as", "same")}
	ask := &shell.Dialog{Title: "Export " + what, Action: "Continue",
		Text: "Noise is left out, and your corrections and transcriptions take the place of the OCR's text."}
	toggle := func(on *bool) func() {
		return func() {
			*on = !*on
			ask.Refresh()
		}
	}
	ask.Body = func(p *paint.Pen, x, y, width float32) float32 {
		y = ask.Options(p, x, y, width, formats, &o.As) + 16
		x = p.Chip(x, y, "Today's letters, such as s for ſ", o.Modern, "", toggle(&o.Modern))
		p.Chip(x, y, "With the page images", o.WithImages, "", toggle(&o.WithImages))
		return y + paint.ChipHeight/2
	}
	ask.ChooseBy(formats, &o.As)
	ask.Act = func() error {
		d.win.Prefs.Set("clean as", o.As)
		return ask.Then(func() {
			d.exportFolder(what, "-cleaned", func(ctx context.Context, dir string, progress app.Progress) (app.Export, error) {
				return c.CleanWith(ctx, dir, o, progress)
			})
		})
	}
	d.win.ShowDialog(ask)
}

func (d *Dialogs) ExportTruth() {
	if d.edits.Totals().Truths == 0 {
		d.win.Tell("No line is transcribed yet", "Transcribe some in the Lines view, or import transcriptions, and then export them.")
		return
	}

	d.win.AskOption("Export transcriptions", "What are they for? The first three get an image and a .gt.txt file for each line, and "+
		"the others an XML file and an image for each page.", "truth for", []shell.Option{
		{ID: "tesseract", Name: "Tesseract's tesstrain"}, {ID: "kraken", Name: "kraken"},
		{ID: "calamari", Name: "Calamari"},
		{ID: "escriptorium", Name: "eScriptorium"}, {ID: "transkribus", Name: "Transkribus"},
		{ID: "page", Name: "PAGE 2019"}, {ID: "alto", Name: "ALTO"},
	}, func(target string) {
		d.exportFolder("transcriptions", "-truth", func(ctx context.Context, dir string, progress app.Progress) (app.Export, error) {
			return d.folder.Scoped().ExportTruth(ctx, dir, target, progress)
		})
	})
}
