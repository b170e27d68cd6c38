//go:build !headless

package ui

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"catchword/app"
	"catchword/app/report"
)

// beside is a path to offer for an export. It lies outside the collection, in
// which exported pages would be taken for its own.
func (d *desk) beside(ending string) string {
	dir := preferred(d.prefs, "export folder", "")
	switch {
	case dir != "":
	case app.IsSample(d.root()): // which lies in a hidden folder
		dir, _ = os.UserHomeDir()
	default:
		dir = filepath.Dir(d.root())
	}
	return filepath.Join(dir, d.collection.Title()+ending)
}

func failures(failed []app.Failure) []string {
	var lines []string
	for _, f := range failed {
		lines = append(lines, f.Page+": "+f.Err.Error())
	}
	return lines
}

// section is some details under a headline, or nothing if there are none.
func section(headline string, details []string) []string {
	if len(details) == 0 {
		return nil
	}
	return append(append([]string{headline + " (" + number(len(details)) + "):"}, details...), "")
}

func (d *desk) importLabels() {
	d.choosePath("Import labels from a CSV file, or another curator's catchword.db", "Import", wantFile, d.root(), nil, func(path string) {
		d.importing(func(ctx context.Context, progress app.Progress) (app.Import, error) {
			return d.collection.ImportLabels(ctx, path, progress)
		})
	})
}

func (d *desk) importTruth() {
	start := d.root()
	runs, _ := d.collection.Runs()
	if i := slices.IndexFunc(runs, func(r app.Run) bool { return r.Truth }); i >= 0 {
		start = runs[i].Dir
	}
	d.askOption("Import transcriptions", "They may be PAGE, ALTO or plain text files, a CSV file, or another curator's catchword.db.", "import truth", []option{
		{"lines", "Only the transcriptions", ""},
		{"boxes", "Also label boxes by them", "Boxes on transcribed lines become text, and those far from any become noise. Use this only if the pages are transcribed in full. Your own labels stay."},
	}, func(what string) {
		d.choosePath("Import transcriptions from a file or a folder", "Import", wantAny, start, nil, func(path string) {
			d.importing(func(ctx context.Context, progress app.Progress) (app.Import, error) {
				return d.collection.ImportTruth(ctx, path, what == "boxes", progress)
			})
		})
	})
}

func (d *desk) importing(work func(context.Context, app.Progress) (app.Import, error)) {
	d.start("The import", func(ctx context.Context, progress app.Progress) (func(), error) {
		done, err := work(ctx, progress)
		return func() {
			d.reload(nil)
			details := slices.Concat(section("Could not be read", failures(done.Failed)),
				section("Kept, but found no place on any page", done.Unplaced), section("Replaced something else", done.Disagreements))
			for i := range details {
				details[i] = d.brief(details[i])
			}
			news := d.report("Nothing was imported", "", details)
			if what := counts(counted{done.Labels, "label"}, counted{done.Lines, "line"}, counted{done.Texts, "page text"}, counted{done.Derived, "derived label"}); what != "" {
				news.title, news.text = "Imported "+what, "Retrain to learn from them. Undo takes the whole import back."
				news.action, news.dismiss, news.act = "Retrain", "Close", func() error { return news.then(d.retrain) }
			}
			d.showDialog(news)
		}, err
	})
}

func (d *desk) importModel() {
	d.choosePath("Import a model", "Import", wantFile, filepath.Dir(d.beside("")), nil, func(path string) {
		d.start("The import", func(context.Context, app.Progress) (func(), error) {
			return func() {
				d.reload(nil)
				d.say(filepath.Base(path) + " is now the model in use.")
			}, d.collection.ImportModel(path)
		})
	})
}

// exportFile asks for a file's name, and has write make it.
func (d *desk) exportFile(what, ending string, write func(ctx context.Context, path string, progress app.Progress) error) {
	d.choosePath("Export "+what, "Export", wantNewFile, d.beside(ending), []string{filepath.Ext(ending)}, func(path string) {
		d.prefs.set("export folder", filepath.Dir(path))
		d.start("Exporting "+what, func(ctx context.Context, progress app.Progress) (func(), error) {
			return func() { d.say("Exported " + what + " to " + path) }, write(ctx, path, progress)
		})
	})
}

// exportFolder asks for a folder's name, and has write fill it.
func (d *desk) exportFolder(what, ending string, write func(ctx context.Context, dir string, progress app.Progress) (app.Export, error)) {
	d.choosePath("Export "+what+" into a folder", "Export", wantNewFolder, d.beside(ending), nil, func(dir string) {
		d.prefs.set("export folder", filepath.Dir(dir))
		d.start("Exporting "+what, func(ctx context.Context, progress app.Progress) (func(), error) {
			done, err := write(ctx, dir, progress)
			return func() {
				text := count(done.Pages, "page") + " with " + count(done.Lines, "transcribed line") + " went to " + dir + "."
				if done.Removed > 0 {
					text += " " + capital(count(done.Removed, "box")) + " of noise left out."
				}
				d.tell("Exported "+what, text, section("Failed", failures(done.Failed))...)
			}, err
		})
	})
}

func (d *desk) exportLabels() {
	d.exportFile("the labels", "-labels.csv", func(_ context.Context, path string, _ app.Progress) error { return d.collection.ExportLabels(path) })
}

func (d *desk) exportModel() {
	d.exportFile("the model", ".model", func(_ context.Context, path string, _ app.Progress) error { return d.collection.ExportModel(path) })
}

func (d *desk) exportReport() {
	d.exportFile("the report", "-report.html", func(ctx context.Context, path string, progress app.Progress) error {
		for s := d.collection.Status(); s.Busy(); s = d.collection.Status() {
			progress("Assessing for the report", max(s.Pages-s.Waiting, 0), s.Pages)
			select {
			case <-ctx.Done():
				return ctx.Err()
			case <-time.After(progressEvery):
			}
		}
		return report.Write(ctx, d.collection, path, progress)
	})
}

func (d *desk) exportPicture() {
	p, layers, heat := d.sheet.Page, d.layers, d.heat
	d.exportFile("the picture", "-"+strings.ReplaceAll(p.Name, "/", "-")+".png", func(_ context.Context, path string, _ app.Progress) error {
		return d.collection.ExportPicture(p, layers, heat, path)
	})
}

func (d *desk) exportClean() {
	d.askOption("Export cleaned pages", "Noise is left out, and transcribed lines take the place of the OCR's.", "clean as", []option{
		{"same", "In the format that they have", "Everything else in the files is kept."},
		{"hocr", "hOCR", ""}, {"alto", "ALTO", ""}, {"page", "PAGE", ""}, {"text", "Plain text", ""},
	}, func(format string) {
		d.exportFolder("cleaned pages", "-cleaned", func(ctx context.Context, dir string, progress app.Progress) (app.Export, error) {
			return d.collection.Clean(ctx, dir, format, progress)
		})
	})
}

func (d *desk) exportTruth() {
	if d.ledger.Truths == 0 {
		d.tell("No line is transcribed yet", "Transcribe some in the Lines view, or import transcriptions, and then export them.")
		return
	}
	const lines = "An image and a .gt.txt file for each line."
	d.askOption("Export transcriptions", "What are they for?", "truth for", []option{
		{"tesseract", "Tesseract's tesstrain", lines}, {"kraken", "kraken", lines}, {"calamari", "Calamari", lines},
		{"page", "PAGE", "An XML file for each page, as eScriptorium, Transkribus and OCR-D read it."},
	}, func(target string) {
		d.exportFolder("transcriptions", "-truth", func(ctx context.Context, dir string, progress app.Progress) (app.Export, error) {
			return d.collection.ExportTruth(ctx, dir, target, progress)
		})
	})
}
