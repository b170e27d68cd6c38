//go:build !headless

package shell

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"catchword/ui/internal/keyboard"
)

// A Field is a text field that hands on the keys which it has no use for.
type Field struct {
	widget.Entry
	window *Window
}

func NewField(w *Window, placeholder string) *Field {
	f := &Field{window: w}
	f.PlaceHolder = placeholder
	f.Wrapping, f.Scroll = fyne.TextWrap(fyne.TextTruncateClip), fyne.ScrollHorizontalOnly
	f.ExtendBaseWidget(f)
	return f
}

// Set fills the field, with the caret at the end.
func (f *Field) Set(text string) {
	f.CursorColumn = len([]rune(text))
	f.SetText(text)
}

// AcceptsTab lets a dialog move the focus in its own order.
func (f *Field) AcceptsTab() bool { return true }

func (f *Field) TypedKey(k *fyne.KeyEvent) {
	leaves := k.Name == fyne.KeyEscape || k.Name == fyne.KeyTab
	switch k.Name {
	case fyne.KeyPageUp, fyne.KeyPageDown, fyne.KeyUp, fyne.KeyDown:
		leaves = !f.MultiLine
	}
	if !leaves {
		f.Entry.TypedKey(k)
		return
	}
	if len(f.window.Dialogs) == 0 {
		f.window.RestoreFocus()
	}
	f.window.Press(keyboard.Key{Name: k.Name, With: f.window.Modifiers() & keyboard.Shift})
}
