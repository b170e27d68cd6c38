//go:build !headless

package ui

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"image"
	"image/draw"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"catchword/app"
	"catchword/assets"
)

const mostRecent = 6

var iconImage = sync.OnceValue(func() *image.RGBA {
	decoded, err := png.Decode(bytes.NewReader(assets.Icon))
	if err != nil {
		panic("ui: embedded icon: " + err.Error())
	}
	icon := image.NewRGBA(decoded.Bounds())
	draw.Draw(icon, icon.Rect, decoded, image.Point{}, draw.Src)
	return icon
})

func (w *window) paintStart(p *pen) {
	if w.opening != "" {
		p.hint(p.area, "Opening…", w.opening)
		return
	}
	const width = 560
	recent := preferred(w.prefs, "recent", []string{})
	recent = recent[:min(len(recent), max(int(p.h-322)/36, 0))]
	x, y := (p.w-width)/2, max((p.h-310-float32(len(recent))*36)/2, 12)
	p.image(area{x, y, 72, 72}, iconImage())
	p.text(x+88, y+22, "Catchword", huge)
	p.text(x+88, y+54, "See which pages the OCR got wrong and why, and put them right.", muted.sized(14))

	drop := area{x, y + 98, width, 160}
	p.box(drop, card, rule, 12)
	p.hint(drop.inset(0, 8), "Drop a folder of scans and OCR files here",
		"It may hold hOCR, ALTO, PAGE, ABBYY, PDF, plain text or only images. Your files are never changed.",
		button{text: "Open a folder…", key: key{name: "O", with: ctrl}.String(), tone: accent, tap: w.chooseCollection},
		button{text: "Try the sample book", tap: w.openSample})

	if y = drop.bottom() + 28; len(recent) > 0 {
		p.caption(x, y, "Recent")
	}
	for i, path := range recent {
		row := area{x - 8, y + 14 + float32(i)*36, width + 16, 34}
		if p.spot(row, "", func() { w.open(path, app.Options{}) }) {
			p.box(row, well, none, 7)
		}
		end := p.text(x, row.y+17, strong.shorten(filepath.Base(path), width/2), strong.in(accent))
		p.text(end+12, row.y+17, muted.shortenPath(filepath.Dir(path), x+width-end-12), muted)
	}
}

// nearby is the folder at which to start looking for another collection.
func (w *window) nearby() string {
	for _, path := range preferred(w.prefs, "recent", []string{}) {
		if !app.IsSample(path) {
			return filepath.Dir(path)
		}
	}
	home, _ := os.UserHomeDir()
	return home
}

func (w *window) chooseCollection() {
	w.choosePath("Open a folder of scans and OCR files", "Open", wantAny, w.nearby(), nil, func(path string) { w.open(path, app.Options{}) })
}

func (w *window) chooseSeparateFolders() {
	w.choosePath("First, the folder of OCR files", "Continue", wantFolder, w.nearby(), nil, func(ocr string) {
		w.choosePath("Now the folder of scans", "Open", wantFolder, filepath.Dir(ocr), nil, func(images string) {
			w.open(ocr, app.Options{OCR: ocr, Images: images})
		})
	})
}

func (w *window) chooseResults() {
	w.choosePath("Open a file that catchword assess or merge wrote", "Open", wantFile, w.nearby(), nil, func(path string) { w.open(path, app.Options{}) })
}

// askFolderOf is for results that do not say where their pages are.
func (w *window) askFolderOf(o app.Options) {
	w.opening = ""
	w.start.Refresh()
	w.choosePath("Where are the pages that "+filepath.Base(o.Results)+" lists?", "Open", wantFolder, filepath.Dir(o.Results), nil, func(path string) { w.open(path, o) })
}

func (w *window) openSample() {
	w.spawn(func() func() {
		path, err := app.Sample()
		return func() {
			if err != nil {
				w.fail("The sample book could not be unpacked", err)
				return
			}
			w.open(path, app.Options{})
		}
	})
}

// open closes the desk, if there is one, and opens a collection on a new one.
func (w *window) open(path string, o app.Options) {
	if w.opening != "" {
		return
	}
	w.whenIdle(func() {
		began := time.Now()
		if absolute, err := filepath.Abs(path); err == nil {
			path = absolute
		}
		o = w.withSettings(path, o)
		o.Write, o.Resume = true, true
		w.opening = path
		w.closeDesk()
		closed := w.closed
		w.spawn(func() func() {
			<-closed
			if folder, worst, ok := app.Results(path, o); ok && folder == "" {
				return func() { w.askFolderOf(worst) }
			} else if ok {
				path, o = folder, worst
			}
			c, err := app.Open(context.Background(), path, o)
			return w.opened(c, err, path, o, began)
		})
	})
}

// opened reads what a new desk starts with, and returns the step that shows it.
func (w *window) opened(c *app.Collection, err error, path string, o app.Options, began time.Time) (then func()) {
	if err != nil {
		return w.notOpened(err, path, o)
	}
	start := readStart(c)
	return func() {
		w.opening = ""
		w.setRecent(cmp.Or(o.Results, path), true)
		w.rememberSettings(path, o)
		w.desk = newDesk(w, c, path, o, start, began)
		w.SetTitle(c.Title() + " – Catchword")
		w.setContent(w.desk.frame)
	}
}

func (w *window) notOpened(err error, path string, o app.Options) (then func()) {
	tell := func() { w.fail(filepath.Base(path)+" could not be opened", err) }
	if store, ok := errors.AsType[*app.StoreError](err); ok && errors.Is(err, app.ErrDamaged) {
		made, backedUp := store.Backup()
		tell = func() { w.offerBackup(store, made, backedUp, func() { w.open(path, o) }) }
	}
	return func() {
		if w.opening = ""; errors.Is(err, os.ErrNotExist) {
			w.setRecent(path, false)
			w.prefs.set(settingsKey(path), nil) // they may name the file that has gone
		}
		w.start.Refresh()
		tell()
	}
}

func (w *window) offerBackup(store *app.StoreError, made time.Time, backedUp bool, reopen func()) {
	text, action := "There is no sound backup of it, so you would start with an empty one.", "Start an empty store"
	if backedUp {
		text, action = "The newest sound backup is from "+made.Format("2 January 2006, 15:04")+". What was entered after that would be missing.", "Use the backup"
	}
	w.ask("The store of labels and transcriptions is damaged", text+" The damaged file is kept beside it, under another name.\n\n"+store.Path, action, func() {
		w.spawn(func() func() {
			aside, err := store.Recover()
			return func() {
				if err != nil {
					w.fail("The store could not be restored", err)
					return
				}
				reopen()
				w.tell("The damaged store was set aside", aside)
			}
		})
	})
}

// setRecent puts a path at the head of the recent ones, or takes it off the list.
func (w *window) setRecent(path string, keep bool) {
	recent := slices.DeleteFunc(preferred(w.prefs, "recent", []string{}), func(p string) bool { return p == path })
	if keep {
		recent = slices.Insert(recent, 0, path)
	}
	w.prefs.set("recent", recent[:min(len(recent), mostRecent)])
}

// leaveDesk goes back to the start screen, and returns the desk that was open.
func (w *window) leaveDesk() *desk {
	d := w.desk
	if w.desk = nil; d != nil {
		d.stop()
	}
	w.SetTitle("Catchword")
	w.setContent(w.start)
	return d
}

func (w *window) closeDesk() {
	d := w.leaveDesk()
	if d == nil {
		return
	}
	closed := make(chan struct{})
	w.closed = closed
	w.spawn(func() func() {
		defer close(closed)
		err := d.release(true)
		return func() {
			if err != nil {
				w.fail("The collection was not closed cleanly", err)
			}
		}
	})
}

// switchRun reads the collection again, from another run or with "" from the same.
func (d *desk) switchRun(run string) {
	w, view := d.window, d.tab()
	w.whenIdle(func() {
		began := time.Now()
		w.opening = d.path
		w.leaveDesk()
		w.spawn(func() func() {
			_ = d.release(false) // only closing can fail
			c, err := d.collection.Reopen(context.Background(), run)
			if err != nil {
				_ = d.collection.Close() // the first error is the one to tell
			}
			o := d.options
			if run != "" {
				o.OCR, o.Run = "", ""
			}
			show := w.opened(c, err, d.path, o, began)
			return func() {
				if show(); w.desk != nil {
					w.desk.show(view)
				}
			}
		})
	})
}
