//go:build !headless

package ui

import (
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"catchword/app"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/wording"
)

func (w *window) askSettings() {
	ws := w.workspace
	o := ws.folder.Options()
	o.Lexicons, o.Patterns = slices.Clone(o.Lexicons), slices.Clone(o.Patterns)
	year := shell.NewField(w.Window, "unknown")
	if o.Year != 0 {
		year.Set(strconv.Itoa(o.Year))
	}
	ask := &shell.Dialog{Title: "Dictionaries and year", Action: "Apply", Width: 560,
		Text: "The dictionaries of the installed Tesseract models are used without any set-up, and grow with your transcriptions."}
	files := func(p *paint.Pen, x, y, width float32, name string, paths *[]string) float32 {
		p.Text(x, y+12, name, paint.Strong)
		p.Link(x+width-paint.Body.Width("Add…"), y+12, "Add…", paint.Body.In(paint.Accent), "", func() {
			w.ChoosePath(name, "Add", shell.WantFile, ws.folder.Root(), nil, func(path string) {
				*paths = append(*paths, path)
				ask.Refresh()
			})
		})
		for i, path := range *paths {
			y += 24
			p.Text(x, y+12, paint.Muted.ShortenPath(path, width-70), paint.Muted)
			p.Link(x+width-paint.Body.Width("Remove"), y+12, "Remove", paint.Body.In(paint.Accent), "", func() {
				*paths = slices.Delete(*paths, i, i+1)
				ask.Refresh()
			})
		}
		return y + 34
	}
	ask.Body = func(p *paint.Pen, x, y, width float32) float32 {
		y = files(p, x, y, width, "Your own word lists", &o.Lexicons)
		y = files(p, x, y, width, "Your own spelling patterns", &o.Patterns)
		p.Text(x, y+17, "Year of printing, where the files do not say", paint.Strong)
		p.Place(year, paint.Rect(x+width-100, y+2, 100, paint.FieldHeight))
		return y + 34
	}
	ask.Act = func() (err error) {
		o.Year = 0
		if strings.TrimSpace(year.Text) != "" {
			o.Year, err = strconv.Atoi(strings.TrimSpace(year.Text))
			if err != nil || o.Year < 1400 || o.Year > 2200 {
				return errors.New("the year must be a number such as 1668")
			}
		}
		return ask.Then(func() {
			w.open(ws.folder.Path(), o, true)
		})
	}
	year.OnSubmitted = func(string) { ask.Submit() }
	w.ShowDialog(ask)
}

func (w *window) showNotes() {
	ws := w.workspace
	runs, current := ws.collection.Runs()
	details := []string{"Folder: " + ws.folder.Root(), "Store of labels and transcriptions: " + ws.collection.StorePath()}
	for _, r := range runs {
		switch {
		case r.Name == current:
			details = append(details, "The run that is shown: "+r.Dir)
		case r.Truth:
			details = append(details, "Transcriptions that can be imported: "+r.Dir)
		default:
			details = append(details, "Another run: "+r.Dir)
		}
	}
	for _, note := range ws.list.Notes() {
		details = append(details, "", wording.Capital(note))
	}
	w.Tell(ws.collection.Title(), wording.Count(ws.list.Status().Pages, "page")+
		". If scans and OCR files were paired wrongly, choose File > Open scans and OCR from separate folders.", details...)
}

// askTesseract has the curator name the folder that Tesseract is in.
func (w *window) askTesseract() {
	ask := &shell.Dialog{Title: "Where Tesseract is", Action: "Choose a folder…", Dismiss: "Close",
		Text: "Catchword looks for the program tesseract in PATH and in its usual places. Name its folder if it is elsewhere."}
	use := func(dir string) {
		if err := useTesseractIn(dir); err != nil {
			w.Fail("Tesseract was not found", err)
			return
		}
		w.askTesseract()
	}
	dir := strings.Join(app.ProgramFolders(), " and ")
	if dir != "" {
		ask.Text = "Catchword looks for the program tesseract first in " + dir + "."
		ask.Others = []paint.Button{{Text: "Use the usual places", Tap: func() { _ = ask.Then(with(use, "")) }}}
	}
	ask.Act = func() error {
		return ask.Then(func() {
			w.ChoosePath("The folder of the program tesseract", "Choose", shell.WantFolder, w.nearby(), nil, use)
		})
	}
	w.ShowDialog(ask)
}

// useTesseractIn has Tesseract looked for in a folder first, or with "" only in the usual places.
func useTesseractIn(dir string) error {
	if dir == "" {
		return app.SetProgramFolders(nil)
	}
	if _, err := exec.LookPath(filepath.Join(dir, "tesseract")); err != nil {
		return fmt.Errorf("there is no program tesseract in %s", dir)
	}
	return app.SetProgramFolders([]string{dir})
}
