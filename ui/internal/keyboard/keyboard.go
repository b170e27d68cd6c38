//go:build !headless

package keyboard

import (
	"cmp"
	"image"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
)

var Arrows = []struct {
	Key       fyne.KeyName
	Name      string
	Direction image.Point
}{
	{fyne.KeyLeft, "left", image.Pt(-1, 0)}, {fyne.KeyRight, "right", image.Pt(1, 0)},
	{fyne.KeyUp, "up", image.Pt(0, -1)}, {fyne.KeyDown, "down", image.Pt(0, 1)},
}

const (
	Ctrl  = fyne.KeyModifierShortcutDefault
	Shift = fyne.KeyModifierShift
	Alt   = fyne.KeyModifierAlt
)

// A Key is a named key with modifiers, or else a character, which is the same
// whatever the keyboard's layout and however it has to be typed.
type Key struct {
	Name fyne.KeyName
	With fyne.KeyModifier
	Char rune
}

var keyNames = map[fyne.KeyName]string{
	fyne.KeyReturn: "Enter", fyne.KeyBackspace: "Backspace", fyne.KeyEscape: "Esc", fyne.KeyPageUp: "PgUp", fyne.KeyPageDown: "PgDn",
	fyne.KeyLeft: "←", fyne.KeyRight: "→", fyne.KeyUp: "↑", fyne.KeyDown: "↓",
}

func (k Key) String() string {
	if k.Char != 0 {
		return string(unicode.ToUpper(k.Char))
	}
	var text strings.Builder
	for _, m := range []struct {
		fyne.KeyModifier
		text string
	}{{fyne.KeyModifierControl, "Ctrl+"}, {fyne.KeyModifierSuper, "Cmd+"}, {Alt, "Alt+"}, {Shift, "Shift+"}} {
		if k.With&m.KeyModifier != 0 {
			text.WriteString(m.text)
		}
	}
	return text.String() + cmp.Or(keyNames[k.Name], string(k.Name))
}

// Shortcut is the key as Fyne reports it, and as a menu shows it.
func (k Key) Shortcut() fyne.Shortcut {
	switch {
	case k.Char != 0:
		return &desktop.CustomShortcut{KeyName: fyne.KeyName(k.String())}
	case k == Key{Name: fyne.KeyZ, With: Ctrl}:
		return &fyne.ShortcutUndo{}
	case k == Key{Name: fyne.KeyA, With: Ctrl}:
		return &fyne.ShortcutSelectAll{}
	default:
		return &desktop.CustomShortcut{KeyName: k.Name, Modifier: k.With}
	}
}

// Parse reads a key as [Key.String] writes it, such as "T", "Ctrl+Shift+Z" or "PgDn".
// Ctrl stands for Cmd on macOS.
func Parse(text string) Key {
	var k Key
	for prefix, modifier := modifierOf(text); modifier != 0; prefix, modifier = modifierOf(text) {
		k.With |= modifier
		text = text[len(prefix):]
	}
	for name, shown := range keyNames {
		if shown == text {
			k.Name = name
			return k
		}
	}
	if k.With == 0 && len(text) == 1 {
		return Key{Char: unicode.ToLower(rune(text[0]))}
	}
	k.Name = fyne.KeyName(text)
	return k
}

func modifierOf(text string) (string, fyne.KeyModifier) {
	for prefix, modifier := range map[string]fyne.KeyModifier{"Ctrl+": Ctrl, "Alt+": Alt, "Shift+": Shift} {
		if strings.HasPrefix(text, prefix) {
			return prefix, modifier
		}
	}
	return "", 0
}
