//go:build !headless

package ui

import (
	"errors"
	"os"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"fyne.io/fyne/v2"
	fyneapp "fyne.io/fyne/v2/app"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"

	"catchword/app"
	"catchword/assets"
	_ "catchword/ui/english"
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
	fyneapp.SetMetadata(fyne.AppMetadata{
		ID: appID, Name: "Catchword", Version: o.Version, Icon: icon, Migrations: map[string]bool{"fyneDo": true},
	})
	a := fyneapp.NewWithID(appID)
	w := newWindow(a, o, fyne.Do)
	if os.Getenv("CATCHWORD_TIMINGS") != "" {
		w.stopwatch.log = os.Stderr
	}
	a.Lifecycle().SetOnStarted(w.begin)
	w.SetMaster()
	w.ShowAndRun()
	return w.end()
}

// A window is the program's one window, with or without an open collection.
type window struct {
	fyne.Window
	options   Options
	prefs     *preferences
	do        func(func()) // runs a function on Fyne's thread
	modifiers func() fyne.KeyModifier
	ended     atomic.Bool
	working   sync.WaitGroup // goroutines that must finish before the program does

	stage     *stage
	content   *fyne.Container // the start screen or the desk
	start     *drawing
	tips      *tips
	dialogs   []*dialog
	commands  []*command
	stopwatch stopwatch

	opening string        // the path that is being opened
	closed  chan struct{} // is closed once the last desk has let go of its store
	desk    *desk
}

func newWindow(a fyne.App, o Options, do func(func())) *window {
	w := &window{options: o, do: do, closed: make(chan struct{})}
	w.prefs = loadPreferences(&w.working)
	a.Settings().SetTheme(look(preferred(w.prefs, "theme", "")))
	w.Window = a.NewWindow("Catchword")
	close(w.closed)
	w.modifiers = func() fyne.KeyModifier { return 0 }
	if d, ok := a.Driver().(desktop.Driver); ok {
		w.modifiers = d.CurrentKeyModifiers
	}
	w.stopwatch.post = w.post
	w.tips = newTips(w)
	w.start = w.newDrawing(leastWidth, leastHeight, w.paintStart)
	w.opening = o.Path
	w.content = container.NewStack(w.start)
	w.stage = newStage(w, container.NewStack(w.content, w.tips))
	w.commands = commands()
	menu := w.newMenu()
	w.updateMenu()
	w.SetMainMenu(menu)
	w.SetPadded(false)
	w.SetContent(w.stage)
	w.Resize(fyne.NewSize(float32(preferred(w.prefs, "width", 1280.0)), float32(preferred(w.prefs, "height", 720.0))))
	w.SetCloseIntercept(w.quit)
	w.SetOnDropped(func(_ fyne.Position, dropped []fyne.URI) {
		if len(dropped) > 0 && len(w.dialogs) == 0 {
			w.open(dropped[0].Path(), app.Options{})
		}
	})
	// Fyne sends keys here while nothing has the focus, as in a dialog.
	w.Canvas().SetOnTypedKey(w.stage.TypedKey)
	w.Canvas().SetOnTypedRune(w.stage.TypedRune)
	w.restoreFocus()
	return w
}

// begin opens the collection that the program was started with.
func (w *window) begin() {
	if w.opening = ""; w.options.Path != "" {
		w.open(w.options.Path, w.options.Collection)
	}
}

// end stores what is still in hand, once there is no window any more.
func (w *window) end() error {
	w.ended.Store(true)
	var err error
	if w.desk != nil {
		w.desk.stop()
		err = w.desk.release(true)
	}
	w.working.Wait()
	return err
}

// post has f run on Fyne's thread. Any goroutine may call it.
func (w *window) post(f func()) {
	w.do(func() {
		if !w.ended.Load() {
			f()
		}
	})
}

// after has f run on Fyne's thread once some time has passed.
func (w *window) after(delay time.Duration, f func()) {
	time.AfterFunc(delay, func() { w.post(f) })
}

// spawn runs work on another goroutine, and then what it returns on Fyne's thread.
func (w *window) spawn(work func() (then func())) {
	w.working.Go(func() { w.post(work()) })
}

func (w *window) quit() {
	w.whenIdle(func() {
		w.rememberSize()
		w.Close()
	})
}

func (w *window) rememberSize() {
	size := w.Canvas().Size()
	w.prefs.set("width", float64(size.Width))
	w.prefs.set("height", float64(size.Height))
}

// whenIdle asks before something that would stop a long job or lose typed text.
func (w *window) whenIdle(leave func()) {
	switch d := w.desk; {
	case d != nil && len(d.jobs) > 0:
		w.ask(d.jobs[0].name+" has not finished", "If you leave now it is stopped. Your labels and transcriptions are saved.", "Stop it and leave", leave)
	case d != nil && d.unsaved != nil && d.lines.hasDrafts():
		w.ask("Typed text is not saved", "The store could not be written to, so the lines that you typed last are lost if you leave now.", "Leave", leave)
	default:
		leave()
	}
}

func (w *window) setContent(o fyne.CanvasObject) {
	w.tips.hide()
	w.content.Objects = []fyne.CanvasObject{o}
	w.content.Refresh()
	w.restoreFocus()
	w.updateMenu()
}

func (w *window) setTheme(l look) {
	w.prefs.set("theme", string(l))
	fyne.CurrentApp().Settings().SetTheme(l)
	w.updateMenu()
}

// restoreFocus takes the keys back from a text field, unless a dialog is open.
func (w *window) restoreFocus() {
	if c := w.Canvas(); c.Overlays().Top() == nil && c.Focused() != w.stage {
		c.Focus(w.stage)
	}
}
