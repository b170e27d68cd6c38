//go:build !headless

package ui

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

const (
	ctrl  = fyne.KeyModifierShortcutDefault
	shift = fyne.KeyModifierShift
	alt   = fyne.KeyModifierAlt
)

// A key is a named key with modifiers, or else a character, which is the same
// whatever the keyboard's layout and however it has to be typed.
type key struct {
	name fyne.KeyName
	with fyne.KeyModifier
	char rune
}

var keyNames = map[fyne.KeyName]string{
	fyne.KeyReturn: "Enter", fyne.KeyBackspace: "Backspace", fyne.KeyEscape: "Esc", fyne.KeyPageUp: "PgUp", fyne.KeyPageDown: "PgDn",
	fyne.KeyLeft: "←", fyne.KeyRight: "→", fyne.KeyUp: "↑", fyne.KeyDown: "↓",
}

func (k key) String() string {
	if k.char != 0 {
		return string(unicode.ToUpper(k.char))
	}
	var text strings.Builder
	for _, m := range []struct {
		fyne.KeyModifier
		text string
	}{{fyne.KeyModifierControl, "Ctrl+"}, {fyne.KeyModifierSuper, "Cmd+"}, {alt, "Alt+"}, {shift, "Shift+"}} {
		if k.with&m.KeyModifier != 0 {
			text.WriteString(m.text)
		}
	}
	return text.String() + cmp.Or(keyNames[k.name], string(k.name))
}

// shortcut is the key as Fyne reports it, and as a menu shows it.
func (k key) shortcut() fyne.Shortcut {
	switch {
	case k.char != 0:
		return &desktop.CustomShortcut{KeyName: fyne.KeyName(k.String())}
	case k == key{name: fyne.KeyZ, with: ctrl}:
		return &fyne.ShortcutUndo{}
	case k == key{name: fyne.KeyA, with: ctrl}:
		return &fyne.ShortcutSelectAll{}
	default:
		return &desktop.CustomShortcut{KeyName: k.name, Modifier: k.with}
	}
}

// press runs the command that a key has in the view that is shown.
func (w *window) press(k key) {
	if k.name == fyne.KeyEnter {
		k.name = fyne.KeyReturn
	}
	if n := len(w.dialogs); n > 0 {
		w.dialogs[n-1].press(k)
		return
	}
	for _, c := range w.commands {
		if slices.Contains(c.keys, k) && c.available(w) {
			c.perform(w)
			return
		}
	}
	if e := w.editor(); e != nil {
		e.insert(w.desk.lines.palette.typedBy(k))
	}
}

// editor is the line that is being transcribed, if keys should go to it.
func (w *window) editor() *lineEditor {
	if d := w.desk; d != nil && len(w.dialogs) == 0 && d.view == inLines && d.lines.current() != nil {
		return d.lines.editor
	}
	return nil
}

// The stage holds everything in the window, and has the focus whenever no text
// field has. So keys work wherever the last click went, and bare keys such as T
// cannot fire while someone types.
type stage struct {
	widget.BaseWidget
	window  *window
	content fyne.CanvasObject
}

func newStage(w *window, content fyne.CanvasObject) *stage {
	s := &stage{window: w, content: content}
	s.ExtendBaseWidget(s)
	return s
}

func (s *stage) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(s.content) }
func (s *stage) AcceptsTab() bool                    { return true }
func (s *stage) FocusGained()                        {}
func (s *stage) FocusLost()                          { s.holdSpace(fyne.KeySpace, false) }
func (s *stage) KeyDown(e *fyne.KeyEvent)            { s.holdSpace(e.Name, true) }
func (s *stage) KeyUp(e *fyne.KeyEvent)              { s.holdSpace(e.Name, false) }

func (s *stage) holdSpace(name fyne.KeyName, down bool) {
	if d := s.window.desk; name == fyne.KeySpace && d != nil && d.view&onPage != 0 {
		d.showBare(down)
	}
}

func (s *stage) TypedRune(r rune) {
	if e := s.window.editor(); e != nil {
		e.insert(string(r))
		return
	}
	s.window.press(key{char: unicode.ToLower(r)})
}

func (s *stage) TypedKey(k *fyne.KeyEvent) {
	with := s.window.modifiers() & shift
	if e := s.window.editor(); k.Name != fyne.KeySpace && (e == nil || !e.edit(k.Name, false, with != 0)) {
		s.window.press(key{name: k.Name, with: with})
	}
}

func (s *stage) TypedShortcut(shortcut fyne.Shortcut) {
	k, ok := shortcut.(fyne.KeyboardShortcut)
	if !ok {
		return
	}
	if e := s.window.editor(); e == nil || !e.shortcut(shortcut) {
		s.window.press(key{name: k.Key(), with: k.Mod()})
	}
}

// A field is a text field that hands on the keys which it has no use for.
type field struct {
	widget.Entry
	window *window
}

func newField(w *window, placeholder string) *field {
	f := &field{window: w}
	f.PlaceHolder = placeholder
	f.Wrapping, f.Scroll = fyne.TextWrap(fyne.TextTruncateClip), fyne.ScrollHorizontalOnly
	f.ExtendBaseWidget(f)
	return f
}

// set fills the field, with the caret at the end.
func (f *field) set(text string) {
	f.CursorColumn = len([]rune(text))
	f.SetText(text)
}

func (f *field) TypedKey(k *fyne.KeyEvent) {
	if k.Name != fyne.KeyEscape && (f.MultiLine || !slices.Contains([]fyne.KeyName{fyne.KeyPageUp, fyne.KeyPageDown, fyne.KeyUp, fyne.KeyDown}, k.Name)) {
		f.Entry.TypedKey(k)
		return
	}
	f.window.restoreFocus()
	f.window.press(key{name: k.Name})
}
