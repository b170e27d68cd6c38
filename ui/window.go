//go:build !headless

package ui

import (
	"errors"
	"io/fs"
	"os"
	"runtime"
	"syscall"

	"fyne.io/fyne/v2"
	fyneapp "fyne.io/fyne/v2/app"

	"catchword/app"
	"catchword/assets"
	_ "catchword/ui/english"
	"catchword/ui/internal/help"
	"catchword/ui/internal/prefs"
	"catchword/ui/internal/session"
	"catchword/ui/internal/settings"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/start"
)

const appID = "org.catchword.Catchword"

// With its menus and title, the smallest window fits 1920 by 1080 at scale 2.
const leastWidth, leastHeight = 940, 470

// Run shows the window, and returns when it has been closed. It must be called
// from the main goroutine.
func Run(o Options) error {
	if runtime.GOOS == "linux" && os.Getenv("DISPLAY") == "" && os.Getenv("WAYLAND_DISPLAY") == "" {
		return errors.New("there is no display to open the window on; catchword --help lists the commands that need none")
	}
	icon := fyne.NewStaticResource("icon.png", assets.Icon)
	about := fyne.AppMetadata{Name: "Catchword", Version: o.Version, Icon: icon, Migrations: map[string]bool{"fyneDo": true}}
	// An app that is made with an ID keeps a file of preferences. Fyne rewrites that in place and
	// reports an EOF whenever it finds it empty. Package prefs is used instead, so the ID comes later.
	fyneapp.SetMetadata(about)
	a := fyneapp.NewWithID("")
	about.ID = appID
	fyneapp.SetMetadata(about)
	w := newWindow(a, o, fyne.Do)
	if os.Getenv("CATCHWORD_TIMINGS") != "" {
		w.Stopwatch.Log = os.Stderr
	}
	a.Lifecycle().SetOnStarted(w.begin)
	w.SetMaster()
	w.ShowAndRun()
	return w.end()
}

// A window shows the start view or one open collection.
type window struct {
	*shell.Window
	options   Options
	settings  *settings.Settings
	help      *help.Dialogs
	start     *start.View
	workspace *workspace    // nil while the start view is shown
	closed    chan struct{} // is closed once the last collection has let go of its store
	lateErr   error         // what went wrong in closing it, until that has been shown
}

func newWindow(a fyne.App, o Options, do func(func())) *window {
	w := &window{Window: shell.New(a, app.Preferences(), app.SavePreferences, do), options: o, closed: make(chan struct{})}
	close(w.closed)
	w.settings, w.help = settings.Load(w.Prefs), help.New(w.Window, o.Version)
	w.start = start.New(w.Window, w.settings, w, fyne.NewSize(leastWidth, leastHeight))
	w.start.Opening = o.Path
	w.SetCommands(w.commands(), w.view)
	w.showWorkspace(nil)
	w.Resize(fyne.NewSize(prefs.Get[float32](w.Prefs, "width", 1280), prefs.Get[float32](w.Prefs, "height", 720)))
	w.SetCloseIntercept(w.quit)
	w.SetOnDropped(func(_ fyne.Position, dropped []fyne.URI) {
		if len(dropped) > 0 && len(w.Dialogs) == 0 {
			w.OpenCollection(dropped[0].Path(), app.Options{})
		}
	})
	return w
}

func (w *window) view() session.View {
	if w.workspace == nil {
		return 0
	}
	return w.workspace.view
}

// showWorkspace gives the window, its menus and its keys to a collection, or with nil to the start view.
func (w *window) showWorkspace(ws *workspace) {
	w.workspace = ws
	if ws == nil {
		w.Hooks = shell.Hooks{Advise: advise}
		w.SetTitle("Catchword")
		w.Fill(w.start.Frame)
	} else {
		w.Hooks = shell.Hooks{Advise: advise, Editor: ws.editor, Palette: ws.lines.Typed, HoldSpace: ws.holdSpace, Folder: ws.folder.Root}
		w.SetTitle(ws.collection.Title() + " – Catchword")
		w.Fill(ws.frame)
	}
	w.Commands.Rebind(w.commands())
}

// begin opens the collection that the program was started with.
func (w *window) begin() {
	w.start.Opening = ""
	if w.options.Path != "" {
		w.OpenCollection(w.options.Path, w.options.Collection)
	}
}

// end stores what is still in hand, once there is no window any more, and returns
// what failed too late to be shown.
func (w *window) end() error {
	var err error
	if ws := w.workspace; ws != nil {
		ws.stop()
		err = ws.release()
	}
	w.End()
	return errors.Join(w.lateErr, err)
}

func (w *window) quit() {
	w.whenIdle(func() {
		size := w.Canvas().Size()
		w.Prefs.Set("width", size.Width)
		w.Prefs.Set("height", size.Height)
		w.Close()
	})
}

// whenIdle waits for the edits under way, and asks before something that would stop
// a long job or lose typed text. If an edit fails, the window stays and says so.
func (w *window) whenIdle(leave func()) {
	ws := w.workspace
	if ws == nil {
		leave()
		return
	}
	ws.edits.WhenStored(func() {
		switch {
		case ws.jobs.Any():
			w.Ask(ws.jobs.All()[0].Name()+" has not finished", "If you leave now it is stopped. Your labels and transcriptions are saved.",
				"Stop it and leave", leave)
		case ws.edits.Unsaved() != nil && ws.lines.Work.HasDrafts():
			w.Ask("Typed text is not saved",
				"The store could not be written to, so the lines that you typed last are lost if you leave now.", "Leave", leave)
		default:
			leave()
		}
	})
}

// advise says what will help against an error, or "".
func advise(err error) string {
	switch {
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT), errors.Is(err, syscall.EFBIG):
		return "The disk is full. Make room on it and try again. All that was saved before is safe."
	case errors.Is(err, app.ErrLocked):
		return "Another Catchword window or command is using this collection. Close it, or wait for it to finish, and try again."
	case errors.Is(err, app.ErrDamaged):
		return "The store is damaged, so nothing more is written to it. Close the collection and open it again to go back to the " +
			"newest backup."
	case errors.Is(err, fs.ErrPermission):
		return "You do not have permission to use this file or folder."
	}
	return ""
}
