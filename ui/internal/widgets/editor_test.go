//go:build !headless

package widgets

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"catchword/ui/internal/uitest"
)

func TestEditorWorksByCharactersAndWords(t *testing.T) {
	w, _ := uitest.Window(t)
	e := NewLineEditor(w, func() {})
	e.Resize(fyne.NewSize(400, 40))
	e.Load("vnd fu\u0364r das Waſſer", []string{"vnd", "das"})
	for _, step := range []struct {
		name string
		do   func()
		want string
	}{
		{"Tab selects the first doubtful word", func() { e.SelectDoubtful(1); e.Insert("und") }, "und fu\u0364r das Waſſer"},
		{"a letter and its mark are one character", func() { e.step(1, true, false); e.step(-1, false, false); e.erase(-1, false) },
			"und fr das Waſſer"},
		{"Shift+Tab goes round", func() { e.SelectDoubtful(-1); e.Insert("a\nb") }, "und fr a b Waſſer"},
		{"Ctrl+Delete takes a word", func() { e.erase(1, true) }, "und fr a b"},
		{"undo", func() { e.Undo(); e.Undo() }, "und fr das Waſſer"},
		{"redo", func() { e.Redo() }, "und fr a b Waſſer"},
		{"a click sets the caret", func() { e.moveTo(e.stopAt(e.xOf(3)+1), false); e.Insert(",") }, "und, fr a b Waſſer"},
		{"cut and paste", func() {
			e.Edit(fyne.KeyHome, false, true)
			e.Shortcut(&fyne.ShortcutCut{})
			e.Edit(fyne.KeyEnd, false, false)
			e.Shortcut(&fyne.ShortcutPaste{})
		}, " fr a b Waſſerund,"},
	} {
		step.do()
		uitest.Equal(t, step.name, e.Text, step.want)
	}
}

func TestTheCaretStaysInViewInAVeryLongLine(t *testing.T) {
	w, c := uitest.Window(t)
	e := NewLineEditor(w, func() {})
	w.Fill(container.NewWithoutLayout(e))
	e.Resize(fyne.NewSize(400, 40))
	e.Load("The firſt"+strings.Repeat(" and so on", 40)+" to the laſt", nil)
	shown := func() string { return c.Screen() }
	uitest.Equal(t, "the end is shown", strings.HasSuffix(shown(), "to the laſt"), true)
	uitest.Equal(t, "a click at the caret", e.stopAt(e.xOf(e.caret)), len(e.Text))
	e.Edit(fyne.KeyHome, false, false)
	uitest.Equal(t, "the start is shown", strings.HasPrefix(shown(), "The firſt"), true)
}
