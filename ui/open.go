//go:build !headless

package ui

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"time"

	"catchword/app"
	"catchword/ui/internal/session"
	"catchword/ui/internal/settings"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/start"
	"catchword/ui/internal/wording"
)

// nearby is the folder at which to start looking for another collection.
func (w *window) nearby() string {
	for _, path := range w.settings.Recent() {
		if !app.IsSample(path) {
			return filepath.Dir(path)
		}
	}
	home, _ := os.UserHomeDir()
	return home
}

func (w *window) ChooseCollection() {
	w.ChoosePath("Open a folder of scans and OCR files", "Open", shell.WantAny, w.nearby(), nil, func(path string) {
		w.OpenCollection(path, app.Options{})
	})
}

func (w *window) chooseSeparateFolders() {
	w.ChoosePath("First, the folder of OCR files", "Continue", shell.WantFolder, w.nearby(), nil, func(ocr string) {
		w.ChoosePath("Now the folder of scans", "Open", shell.WantFolder, filepath.Dir(ocr), nil, func(images string) {
			w.OpenCollection(ocr, app.Options{OCR: ocr, Images: images})
		})
	})
}

func (w *window) chooseResults() {
	w.ChoosePath("Open a file that catchword assess or merge wrote", "Open", shell.WantFile, w.nearby(), nil, func(path string) {
		w.OpenCollection(path, app.Options{})
	})
}

// askFolderOf is for results that do not say where their pages are.
func (w *window) askFolderOf(o app.Options) {
	w.start.Opening = ""
	w.start.Frame.Refresh()
	w.ChoosePath("Where are the pages that "+filepath.Base(o.Results)+" lists?", "Open", shell.WantFolder, filepath.Dir(o.Results), nil,
		func(path string) { w.OpenCollection(path, o) })
}

func (w *window) OpenSample() {
	w.Spawn(func() func() {
		path, err := app.Sample()
		return func() {
			if err != nil {
				w.Fail("The sample book could not be unpacked", err)
				return
			}
			w.OpenCollection(path, app.Options{})
		}
	})
}

// OpenCollection opens a collection with the settings that it had last time, where o has none.
func (w *window) OpenCollection(path string, o app.Options) {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	w.open(path, w.settings.Complete(path, o), true)
}

// open closes the open collection, if there is one, and opens another with exactly the options
// given. They are remembered only if asked for, and only once it has opened.
func (w *window) open(path string, o app.Options, remember bool) {
	if w.start.Opening != "" {
		return
	}
	w.whenIdle(func() {
		began := time.Now()
		o.Write, o.Resume = true, true
		w.start.Opening = path
		w.closeCollection()
		closed := w.closed
		w.Spawn(func() func() {
			<-closed
			folder, worst, isResults := app.Results(path, o)
			if isResults && folder == "" {
				return func() { w.askFolderOf(worst) }
			}
			if isResults {
				path, o = folder, worst
			}
			c, err := app.Open(context.Background(), path, o)
			if err != nil {
				return w.notOpened(err, path, o)
			}
			sitting := session.Resume(c, path, o, began)
			return func() {
				w.settings.SetRecent(cmp.Or(o.Results, path))
				if remember {
					w.settings.Remember(path, o)
				}
				w.opened(sitting)
			}
		})
	})
}

func (w *window) opened(sitting session.Sitting) {
	w.start.Opening = ""
	w.showWorkspace(newWorkspace(w, sitting))
}

// notOpened finds out what can be done about an error, and returns the step that offers it.
// The collection's settings stay: what is missing may be on a drive that is not mounted.
func (w *window) notOpened(err error, path string, o app.Options) (then func()) {
	title := filepath.Base(path) + " could not be opened"
	tell := func() { w.Fail(title, err) }
	_, missing := os.Stat(path)
	plain := settings.Without(o)
	if store, ok := errors.AsType[*app.StoreError](err); ok && errors.Is(err, app.ErrDamaged) {
		made, backedUp := store.Backup()
		tell = func() { w.offerBackup(store, made, backedUp, func() { w.open(path, o, true) }) }
	} else if !ok && missing == nil && settings.NamesFiles(o) {
		text := wording.Capital(err.Error()) + "\n\nIts settings name other folders or files. They are kept for next time."
		tell = func() { w.Ask(title, text, "Open without them", func() { w.open(path, plain, false) }) }
	}
	return func() {
		w.start.Opening = ""
		w.start.Frame.Refresh()
		tell()
	}
}

// leave goes back to the start view, and returns the workspace that was open, or nil.
func (w *window) leave() *workspace {
	ws := w.workspace
	if ws != nil {
		ws.stop()
	}
	w.showWorkspace(nil)
	return ws
}

func (w *window) closeCollection() {
	ws := w.leave()
	if ws == nil {
		return
	}
	closed := make(chan struct{})
	w.closed = closed
	w.Spawn(func() func() {
		defer close(closed)
		err := ws.release()
		w.lateErr = err // for end, which waits for this goroutine
		return func() {
			if err != nil {
				w.lateErr = nil
				w.Fail("The collection was not closed cleanly", err)
			}
		}
	})
}

// switchRun reads the collection again, from another run or with "" from the same.
func (w *window) switchRun(run string) {
	ws := w.workspace
	view, path, o := ws.tab(), ws.folder.Path(), ws.folder.Options()
	leavesFolder := run != "" && o.OCR != ""
	if run != "" {
		o.OCR, o.Run = "", ""
	}
	w.whenIdle(func() {
		began := time.Now()
		w.start.Opening = path
		w.leave()
		w.Spawn(func() func() {
			lost := ws.session.Wait()
			c, err := ws.collection.Reopen(context.Background(), run)
			if err != nil {
				_ = ws.collection.Close() // the first error is the one to tell
				return w.notOpened(errors.Join(err, lost), path, o)
			}
			sitting := session.Resume(c, path, o, began)
			return func() {
				if leavesFolder {
					w.settings.Remember(path, o)
				}
				w.opened(sitting)
				w.workspace.Show(view)
				if lost != nil {
					w.Fail(session.NotSaved, lost)
				}
			}
		})
	})
}

func (w *window) offerBackup(store *app.StoreError, made time.Time, backedUp bool, reopen func()) {
	text, action := "There is no sound backup of it, so you would start with an empty one.", "Start an empty store"
	if backedUp {
		text, action = "The newest sound backup is from "+made.Format("2 January 2006, 15:04")+
			". What was entered after that would be missing.", "Use the backup"
	}
	w.Ask("The store of labels and transcriptions is damaged", text+" The damaged file is kept beside it, under another name.\n\n"+
		store.Path, action, func() {
		w.Spawn(func() func() {
			aside, err := store.Recover()
			return func() {
				if err != nil {
					w.Fail("The store could not be restored", err)
					return
				}
				reopen()
				w.Tell("The damaged store was set aside", aside)
			}
		})
	})
}

// ChooseLibrary downloads a book and opens it.
func (w *window) ChooseLibrary() {
	start.AskLibrary(w.Window, w.options.Version, w.nearby(), func(dir string) { w.OpenCollection(dir, app.Options{}) })
}
