//go:build !headless

package ui

import (
	"errors"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"catchword/app"
)

// settings are the options that the window remembers for each collection.
type settings struct {
	Images, OCR        string
	Lexicons, Patterns []string
	Year               int
}

func settingsKey(path string) string { return "collection " + path }

// withSettings fills in what o leaves open with what was used last time.
func (w *window) withSettings(path string, o app.Options) app.Options {
	s := preferred(w.prefs, settingsKey(path), settings{})
	if o.Images == "" && o.OCR == "" && o.Run == "" {
		o.Images, o.OCR = s.Images, s.OCR
	}
	if len(o.Lexicons)+len(o.Patterns) == 0 {
		o.Lexicons, o.Patterns = s.Lexicons, s.Patterns
	}
	if o.Year == 0 {
		o.Year = s.Year
	}
	return o
}

func (w *window) rememberSettings(path string, o app.Options) {
	absolute := func(paths ...string) []string {
		paths = slices.Clone(paths)
		for i, p := range paths {
			if full, err := filepath.Abs(p); err == nil && p != "" {
				paths[i] = full
			}
		}
		return paths
	}
	w.prefs.set(settingsKey(path), settings{absolute(o.Images)[0], absolute(o.OCR)[0], absolute(o.Lexicons...), absolute(o.Patterns...), o.Year})
}

func (d *desk) askSettings() {
	o := d.options
	o.Lexicons, o.Patterns = slices.Clone(o.Lexicons), slices.Clone(o.Patterns)
	year := newField(d.window, "unknown")
	if o.Year != 0 {
		year.set(strconv.Itoa(o.Year))
	}
	ask := &dialog{title: "Dictionaries and year", action: "Apply", width: 560,
		text: "The dictionaries of the installed Tesseract models are used without any set-up, and grow with your transcriptions."}
	files := func(p *pen, x, y, width float32, name string, paths *[]string) float32 {
		p.text(x, y+12, name, strong)
		p.link(x+width-body.width("Add…"), y+12, "Add…", body.in(accent), "", func() {
			d.choosePath(name, "Add", wantFile, d.root(), nil, func(path string) { *paths = append(*paths, path); ask.refresh() })
		})
		for i, path := range *paths {
			y += 24
			p.text(x, y+12, muted.shortenPath(path, width-70), muted)
			p.link(x+width-body.width("Remove"), y+12, "Remove", body.in(accent), "", func() { *paths = slices.Delete(*paths, i, i+1); ask.refresh() })
		}
		return y + 34
	}
	ask.body = func(p *pen, x, y, width float32) float32 {
		y = files(p, x, y, width, "Your own word lists", &o.Lexicons)
		y = files(p, x, y, width, "Your own spelling patterns", &o.Patterns)
		p.text(x, y+17, "Year of printing, where the files do not say", strong)
		p.place(year, area{x + width - 100, y + 2, 100, fieldHeight})
		return y + 34
	}
	ask.act = func() (err error) {
		if o.Year = 0; strings.TrimSpace(year.Text) != "" {
			if o.Year, err = strconv.Atoi(strings.TrimSpace(year.Text)); err != nil || o.Year < 1400 || o.Year > 2200 {
				return errors.New("the year must be a number such as 1668")
			}
		}
		return ask.then(func() {
			d.prefs.set(settingsKey(d.path), nil)
			d.open(d.path, o)
		})
	}
	year.OnSubmitted = func(string) { ask.submit() }
	d.showDialog(ask)
}

func (d *desk) showNotes() {
	runs, current := d.collection.Runs()
	details := []string{"Folder: " + d.root(), "Store of labels and transcriptions: " + d.collection.StorePath()}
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
	for _, note := range d.notes {
		details = append(details, "", capital(note))
	}
	d.tell(d.collection.Title(), count(d.status.Pages, "page")+". If scans and OCR files were paired wrongly, choose File > Open scans and OCR from separate folders.", details...)
}
