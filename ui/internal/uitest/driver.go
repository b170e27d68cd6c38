//go:build !headless

package uitest

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"

	"catchword/ui/internal/command"
	"catchword/ui/internal/keyboard"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/shell"
)

// patience is how long a test waits for the window, on a machine that may be busy.
const patience = time.Minute

// A Driver works a window as a user does. Fyne's test driver would run posted functions
// on the goroutine that posts them. Here they wait for the test's own goroutine, as they
// do for the real window's, so the race detector sees what it would there.
type Driver struct {
	testing.TB
	Held fyne.KeyModifier

	win    *shell.Window
	posted chan func()
}

// NewDriver returns a driver that has no window yet.
func NewDriver(t testing.TB) *Driver { return &Driver{TB: t, posted: make(chan func(), 100000)} }

// Do is the function through which the window posts.
func (c *Driver) Do(f func()) { c.posted <- f }

// Attach gives the driver its window.
func (c *Driver) Attach(w *shell.Window) {
	c.win, w.Modifiers = w, func() fyne.KeyModifier { return c.Held }
}

// Key presses a key that is written as in the table of commands, such as "Ctrl+Z".
func (c *Driver) Key(text string) {
	k := keyboard.Parse(text)
	if k.Char != 0 {
		c.Write(string(k.Char))
		return
	}
	c.Hit(k.With, k.Name)
}

// Await runs what is posted until something holds.
func (c *Driver) Await(what string, holds func() bool) {
	c.Helper()
	for limit := time.After(patience); !holds(); {
		select {
		case f := <-c.posted:
			f()
		case <-limit:
			c.Fatalf("waited in vain for %s; the window shows: %s", what, c.Screen())
		}
	}
}

// objects are those of the top dialog or menu, or without one of the window.
func (c *Driver) objects() []fyne.CanvasObject {
	var all []fyne.CanvasObject
	var walk func(o fyne.CanvasObject)
	walk = func(o fyne.CanvasObject) {
		if !o.Visible() {
			return
		}
		all = append(all, o)
		var children []fyne.CanvasObject
		switch o := o.(type) {
		case *fyne.Container:
			children = o.Objects
		case fyne.Widget:
			children = test.WidgetRenderer(o).Objects()
		}
		for _, child := range children {
			walk(child)
		}
	}
	walk(cmp.Or(c.win.Canvas().Overlays().Top(), c.win.Content()))
	return all
}

// Texts are those of the top dialog or menu, or without one of the window.
func (c *Driver) Texts() []*canvas.Text {
	var texts []*canvas.Text
	for _, o := range c.objects() {
		if text, ok := o.(*canvas.Text); ok {
			texts = append(texts, text)
		}
	}
	return texts
}

func (c *Driver) Screen() string {
	var all []string
	for _, t := range c.Texts() {
		all = append(all, t.Text)
	}
	return strings.Join(all, " ")
}

// See waits until the window shows a text.
func (c *Driver) See(text string) {
	c.Helper()
	c.Await(fmt.Sprintf("%q", text), func() bool { return strings.Contains(c.Screen(), text) })
}

// Tap clicks on the last text that is the given one, or else starts with it.
func (c *Driver) Tap(text string) {
	c.Helper()
	test.TapCanvas(c.win.Canvas(), c.find(text))
}

// RightTap is like Tap with the other button, on a text that a drawing paints.
func (c *Driver) RightTap(text string) {
	c.Helper()
	at, driver := c.find(text), fyne.CurrentApp().Driver()
	for _, o := range slices.Backward(c.objects()) {
		d, ok := o.(*paint.Drawing)
		if corner := driver.AbsolutePositionForObject(o); ok && d.Menu != nil && d.Pen.Contains(at.Subtract(corner)) {
			d.TappedSecondary(&fyne.PointEvent{AbsolutePosition: at})
			return
		}
	}
	c.Fatalf("%q has no menu", text)
}

func (c *Driver) find(text string) fyne.Position {
	c.Helper()
	c.See(text)
	texts := c.Texts()
	slices.Reverse(texts)
	i := slices.IndexFunc(texts, func(t *canvas.Text) bool { return strings.TrimSpace(t.Text) == text })
	if i < 0 {
		i = slices.IndexFunc(texts, func(t *canvas.Text) bool { return strings.HasPrefix(t.Text, text) })
	}
	if i < 0 {
		c.Fatalf("there is no %q to tap in: %s", text, c.Screen())
	}
	return fyne.CurrentApp().Driver().AbsolutePositionForObject(texts[i]).AddXY(4, texts[i].Size().Height/2)
}

// Write types characters into whatever has the focus.
func (c *Driver) Write(text string) {
	for _, r := range text {
		if f := c.win.Canvas().Focused(); f != nil {
			f.TypedRune(r)
		} else {
			c.win.Canvas().OnTypedRune()(r)
		}
	}
}

func (c *Driver) MenuItems() []*fyne.MenuItem {
	var items []*fyne.MenuItem
	var walk func(*fyne.Menu)
	walk = func(m *fyne.Menu) {
		for _, item := range m.Items {
			items = append(items, item)
			if item.ChildMenu != nil {
				walk(item.ChildMenu)
			}
		}
	}
	for _, m := range c.win.MainMenu().Items {
		walk(m)
	}
	return items
}

// Hit presses a key, and routes it as Fyne's desktop driver does: a shortcut
// to the menu and then to the focus, any other key to the focus or the canvas.
func (c *Driver) Hit(with fyne.KeyModifier, name fyne.KeyName) {
	c.Held = with
	defer func() { c.Held = 0 }()
	focused := c.win.Canvas().Focused()
	switch shortcut := (keyboard.Key{Name: name, With: with}).Shortcut(); {
	case with&^keyboard.Shift != 0:
		for _, item := range c.MenuItems() {
			if item.Shortcut != nil && item.Shortcut.ShortcutName() == shortcut.ShortcutName() {
				item.Action()
				return
			}
		}
		if f, ok := focused.(fyne.Shortcutable); ok {
			f.TypedShortcut(shortcut)
		}
	case focused != nil:
		focused.TypedKey(&fyne.KeyEvent{Name: name})
	default:
		c.win.Canvas().OnTypedKey()(&fyne.KeyEvent{Name: name})
	}
}

// Menu chooses an item from the menus.
func (c *Driver) Menu(menu, text string) {
	c.Helper()
	i := slices.IndexFunc(c.win.Commands.Entries, func(e *command.Entry) bool { return e.Menu == menu && e.Text == text })
	if i < 0 || c.win.Commands.Entries[i].Item.Disabled {
		c.Fatalf("%s has no enabled item %q", menu, text)
	}
	c.win.Commands.Entries[i].Item.Action()
}

// GivePath types a path into the file chooser, and presses Enter.
func (c *Driver) GivePath(path string) {
	c.Hit(keyboard.Ctrl, fyne.KeyA)
	c.Write(path)
	c.Hit(0, fyne.KeyReturn)
}
