//go:build !headless

package shell

import (
	"net/url"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"

	"catchword/ui/internal/command"
	"catchword/ui/internal/keyboard"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/prefs"
)

// A Window is the program's one window.
type Window struct {
	fyne.Window
	Prefs     *prefs.Store
	Commands  *command.Table
	Dialogs   []*Dialog // the last lies on top
	Keys      *KeyCatcher
	Stopwatch Stopwatch
	Modifiers func() fyne.KeyModifier // those that are held down
	Hooks     Hooks

	tips    *paint.Tips
	content *fyne.Container
	do      func(func()) // runs a function on Fyne's thread
	ended   atomic.Bool
	working sync.WaitGroup // goroutines that must finish before the program does
}

// Hooks are what a window asks of its content. Any may be nil.
type Hooks struct {
	Editor    func() Editor             // where typing goes, or nil
	Palette   func(keyboard.Key) string // what a key types into the editor, if it has no command
	HoldSpace func(down bool)
	Folder    func() string      // the folder that is being worked on, or ""
	Advise    func(error) string // what will help against an error, or ""
}

// New makes a window with its saved preferences. do runs a function on Fyne's thread.
func New(a fyne.App, saved []byte, save func([]byte) error, do func(func())) *Window {
	w := &Window{do: do, content: container.NewStack(), Modifiers: func() fyne.KeyModifier { return 0 }}
	w.Prefs = prefs.Load(saved, save, &w.working)
	a.Settings().SetTheme(w.Theme())
	w.Window = a.NewWindow("Catchword")
	if d, ok := a.Driver().(desktop.Driver); ok {
		w.Modifiers = d.CurrentKeyModifiers
	}
	w.Stopwatch.post = w.Post
	w.tips = paint.NewTips(w)
	w.Keys = newKeyCatcher(w, container.NewStack(w.content, w.tips))
	w.SetCommands(nil, func() command.Views { return 0 })
	w.SetPadded(false)
	w.SetContent(w.Keys)
	// Fyne sends keys here while nothing has the focus.
	w.Canvas().SetOnTypedKey(w.Keys.TypedKey)
	w.Canvas().SetOnTypedRune(w.Keys.TypedRune)
	w.RestoreFocus()
	return w
}

// SetCommands makes the menus and keys. shown tells which view is shown.
func (w *Window) SetCommands(commands []command.Command, shown func() command.Views) {
	w.Commands = command.NewTable(commands, shown, w.choose)
	if len(commands) > 0 {
		w.SetMainMenu(w.Commands.Bar)
	}
}

// Fill makes an object the window's content.
func (w *Window) Fill(o fyne.CanvasObject) {
	w.tips.Hide()
	w.content.Objects = []fyne.CanvasObject{o}
	w.content.Refresh()
	w.RestoreFocus()
}

// Tips is the layer on which explanations are shown.
func (w *Window) Tips() *paint.Tips { return w.tips }

// Theme is the theme that the curator chose.
func (w *Window) Theme() paint.Theme { return paint.Theme(prefs.Get(w.Prefs, "theme", "")) }

// SetTheme changes the theme and remembers it.
func (w *Window) SetTheme(t paint.Theme) {
	w.Prefs.Set("theme", string(t))
	fyne.CurrentApp().Settings().SetTheme(t)
}

// End drops all that is posted from now on, and waits for what was spawned.
func (w *Window) End() {
	w.ended.Store(true)
	for _, d := range w.Dialogs {
		if d.OnClose != nil {
			d.OnClose()
		}
	}
	w.working.Wait()
}

// Ended reports whether End has been called.
func (w *Window) Ended() bool { return w.ended.Load() }

// NewDrawing makes a drawing that needs at least the given size.
func (w *Window) NewDrawing(width, height float32, draw func(*paint.Pen)) *paint.Drawing {
	d := &paint.Drawing{}
	d.Init(w, d, draw)
	d.Least = fyne.NewSize(width, height)
	return d
}

// Post has f run on Fyne's thread. Any goroutine may call it.
func (w *Window) Post(f func()) {
	w.do(func() {
		if !w.ended.Load() {
			f()
		}
	})
}

// After has f run on Fyne's thread once some time has passed.
func (w *Window) After(delay time.Duration, f func()) {
	time.AfterFunc(delay, func() { w.Post(f) })
}

// Spawn runs work on another goroutine, and then what it returns on Fyne's thread.
func (w *Window) Spawn(work func() (then func())) {
	w.working.Go(func() { w.Post(work()) })
}

// RestoreFocus takes the keys back from a text field, to the top dialog or else the window.
func (w *Window) RestoreFocus() {
	c := w.Canvas()
	keys, over := w.Keys, fyne.CanvasObject(nil)
	if n := len(w.Dialogs); n > 0 {
		keys, over = w.Dialogs[n-1].keys, w.Dialogs[n-1].popUp
	}
	if c.Overlays().Top() == over && c.Focused() != keys {
		c.Focus(keys)
	}
}

// ShowFolder opens a folder in the system's file manager.
func (w *Window) ShowFolder(dir string) {
	path := filepath.ToSlash(dir)
	if !strings.HasPrefix(path, "/") {
		path = "/" + path // it starts with a drive
	}
	if err := fyne.CurrentApp().OpenURL(&url.URL{Scheme: "file", Path: path}); err != nil {
		w.Tell("No file manager could be started", "The folder is "+dir, err.Error())
	}
}
