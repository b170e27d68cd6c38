//go:build !headless

package shell

import (
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"catchword/ui/internal/command"
	"catchword/ui/internal/keyboard"
)

// An Editor takes what is typed. Edit and Shortcut report whether they used the key,
// and Undo and Redo whether there was a step to take.
type Editor interface {
	Insert(text string)
	Edit(name fyne.KeyName, byWord, extend bool) bool
	Shortcut(fyne.Shortcut) bool
	Undo() bool
	Redo() bool
}

// Editor is where typing goes now, or nil.
func (w *Window) Editor() Editor {
	if len(w.Dialogs) > 0 || w.Hooks.Editor == nil {
		return nil
	}
	return w.Hooks.Editor()
}

// Press gives a key to the top dialog, else to its command, else to the palette.
func (w *Window) Press(k keyboard.Key) {
	if k.Name == fyne.KeyEnter {
		k.Name = fyne.KeyReturn
	}
	if n := len(w.Dialogs); n > 0 {
		w.Dialogs[n-1].press(k)
		return
	}
	if c := w.Commands.For(k); c != nil {
		w.tips.Hide()
		w.Commands.Perform(c)
		w.Keys.typedPalette = k.With&keyboard.Alt != 0
		return
	}
	editor := w.Editor()
	if editor == nil || w.Hooks.Palette == nil {
		return
	}
	// Most keys, such as Shift alone, type nothing, and must leave the selection as it is.
	if text := w.Hooks.Palette(k); text != "" {
		editor.Insert(text)
		w.Keys.typedPalette = true
	}
}

// choose is what a menu item does. Fyne calls it for the item's shortcut too,
// before the focused field sees the key, and even while a dialog is open.
func (w *Window) choose(c *command.Entry) {
	switch s := c.Item.Shortcut.(type) {
	case *fyne.ShortcutUndo, *fyne.ShortcutSelectAll:
		if f, ok := w.Canvas().Focused().(*Field); ok {
			f.TypedShortcut(s)
			return
		}
		if _, all := s.(*fyne.ShortcutSelectAll); all && w.Editor() != nil {
			w.Editor().Shortcut(s)
			return
		}
	}
	if len(w.Dialogs) == 0 && w.Commands.Available(c) {
		w.tips.Hide()
		w.Commands.Perform(c)
		w.Keys.typedPalette = w.Modifiers()&keyboard.Alt != 0
	}
}

// A KeyCatcher holds everything in the window or in a dialog, and has the focus whenever
// no text field has. So keys work wherever the last click went, and bare keys such as T
// cannot fire while someone types.
type KeyCatcher struct {
	widget.BaseWidget
	window       *Window
	content      fyne.CanvasObject
	typedPalette bool // the last key was taken with Alt, as the palette's are
}

func newKeyCatcher(w *Window, content fyne.CanvasObject) *KeyCatcher {
	c := &KeyCatcher{window: w, content: content}
	c.ExtendBaseWidget(c)
	return c
}

func (c *KeyCatcher) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(c.content) }
func (c *KeyCatcher) AcceptsTab() bool                    { return true }
func (c *KeyCatcher) FocusGained()                        {}
func (c *KeyCatcher) FocusLost()                          { c.holdSpace(fyne.KeySpace, false) }
func (c *KeyCatcher) KeyUp(e *fyne.KeyEvent)              { c.holdSpace(e.Name, false) }

func (c *KeyCatcher) KeyDown(e *fyne.KeyEvent) {
	c.typedPalette = false
	c.holdSpace(e.Name, true)
}

func (c *KeyCatcher) holdSpace(name fyne.KeyName, down bool) {
	w := c.window
	if name == fyne.KeySpace && c == w.Keys && w.Hooks.HoldSpace != nil && w.Editor() == nil {
		w.Hooks.HoldSpace(down)
	}
}

func (c *KeyCatcher) TypedRune(r rune) {
	// On macOS, Option and a letter arrive as a shortcut and then as the system's own character.
	twice := c.typedPalette && c.window.Modifiers()&keyboard.Alt != 0
	c.typedPalette = false
	switch e := c.window.Editor(); {
	case twice:
	case e != nil:
		e.Insert(string(r))
	default:
		c.window.Press(keyboard.Key{Char: unicode.ToLower(r)})
	}
}

func (c *KeyCatcher) TypedKey(k *fyne.KeyEvent) {
	with := c.window.Modifiers() & keyboard.Shift
	if e := c.window.Editor(); k.Name != fyne.KeySpace && (e == nil || !e.Edit(k.Name, false, with != 0)) {
		c.window.Press(keyboard.Key{Name: k.Name, With: with})
	}
}

func (c *KeyCatcher) TypedShortcut(shortcut fyne.Shortcut) {
	k, ok := shortcut.(fyne.KeyboardShortcut)
	if !ok {
		return
	}
	if e := c.window.Editor(); e == nil || !e.Shortcut(shortcut) {
		c.window.Press(keyboard.Key{Name: k.Key(), With: k.Mod()})
	}
}
