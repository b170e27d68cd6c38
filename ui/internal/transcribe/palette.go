//go:build !headless

package transcribe

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2"

	"catchword/ui/internal/keyboard"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/prefs"
	"catchword/ui/internal/shell"
)

// defaultPalette is a palette as the curator edits it: on each line a character,
// and the key that types it with Alt.
const defaultPalette = `ſ S
ꝛ R
ß Z
U+0364 E
æ A
œ O
U+0303 N
ã
ẽ
õ
ũ
ę C
ꝑ P
ꝓ Shift+P
ꝗ Q
ꝰ U
⁊ 7
⸗ H
¶ G`

// A palette holds the characters that a keyboard lacks.
type palette []paletteEntry

type paletteEntry struct {
	text string
	key  keyboard.Key // zero if it has none
}

func parsePalette(text string) (palette, error) {
	var p palette
	for i, line := range strings.Split(text, "\n") {
		if fields := strings.Fields(line); len(fields) > 0 {
			e, err := parsePaletteEntry(fields)
			if err == nil && p.typedBy(e.key) != "" {
				err = fmt.Errorf("%s already types %s", e.key, p.typedBy(e.key))
			}
			if err != nil {
				return nil, fmt.Errorf("line %d: %w", i+1, err)
			}
			p = append(p, e)
		}
	}
	return p, nil
}

func parsePaletteEntry(fields []string) (paletteEntry, error) {
	e := paletteEntry{text: fields[0]}
	if hex, ok := strings.CutPrefix(strings.ToUpper(e.text), "U+"); ok {
		code, err := strconv.ParseInt(hex, 16, 32)
		if err != nil || !utf8.ValidRune(rune(code)) || unicode.IsControl(rune(code)) {
			return e, fmt.Errorf("%s is not the number of a character", e.text)
		}
		e.text = string(rune(code))
	}
	if len(fields) == 1 {
		return e, nil
	}
	name, shifted := strings.CutPrefix(strings.TrimPrefix(strings.ToUpper(strings.Join(fields[1:], " ")), "ALT+"), "SHIFT+")
	if len(name) != 1 || !unicode.IsLetter(rune(name[0])) && !unicode.IsDigit(rune(name[0])) {
		return e, fmt.Errorf("the key for %s must be a letter from A to Z or a digit, with or without Shift+", fields[0])
	}
	e.key = (keyboard.Key{Name: fyne.KeyName(name), With: keyboard.Alt})
	if shifted {
		e.key.With |= keyboard.Shift
	}
	return e, nil
}

// typedBy is what a key types, or "".
func (p palette) typedBy(k keyboard.Key) string {
	if i := slices.IndexFunc(p, func(e paletteEntry) bool { return e.key == k }); i >= 0 && k != (keyboard.Key{}) {
		return p[i].text
	}
	return ""
}

func (v *View) paletteText() string {
	return cmp.Or(prefs.Get(v.win.Prefs, "palette", ""), defaultPalette)
}

func (v *View) storedPalette() palette {
	p, err := parsePalette(v.paletteText())
	if err != nil {
		p, _ = parsePalette(defaultPalette)
	}
	return p
}

func (v *View) EditPalette() {
	text := shell.NewField(v.win, "")
	text.MultiLine, text.Scroll = true, fyne.ScrollBoth
	text.SetText(v.paletteText())
	v.win.ShowDialog(&shell.Dialog{
		Title: "The palette", Action: "Use this palette",
		Text: "Give one character on each line, as itself or by its number, such as U+A75B. After a space may come the key that " +
			"types it together with Alt, such as S or Shift+S.",
		Body: func(p *paint.Pen, x, y, width float32) float32 {
			a := paint.Rect(x, y, width, min(280, v.win.Canvas().Size().Height-260))
			p.Place(text, a)
			return a.Bottom()
		},
		Others: []paint.Button{{Text: "Reset", Tap: func() { text.SetText(defaultPalette) }}},
		Act: func() error {
			p, err := parsePalette(text.Text)
			if err == nil {
				v.palette = p
				v.win.Prefs.Set("palette", text.Text)
				v.Refresh()
			}
			return err
		},
	})
	v.win.Canvas().Focus(text)
}

// paintPalette paints the palette and the keys of the view upward from bottom,
// and returns where they begin.
func (v *View) paintPalette(p *paint.Pen, x, bottom, width float32) float32 {
	at, y := x, bottom-8
	for _, k := range []struct {
		keyboard.Key
		text string
	}{
		{keyboard.Key{Name: fyne.KeyReturn}, "accept"}, {keyboard.Key{Name: fyne.KeyReturn, With: keyboard.Ctrl}, "skip"},
		{keyboard.Key{Name: fyne.KeyU, With: keyboard.Ctrl}, "unusable"},
		{keyboard.Key{Name: fyne.KeyUp}, "go back"}, {keyboard.Key{Name: fyne.KeyTab}, "next doubtful word"},
	} {
		at = p.Text(at, y, k.String(), paint.Strong.Sized(11.5).In(paint.Faint)) + 5
		at = p.Link(at, y, k.text, paint.Small, "", func() { v.win.Press(k.Key) }) + 16
	}
	p.Link(x+width-paint.Small.Width("Edit palette…"), y, "Edit palette…", paint.Small.In(paint.Accent), "", v.EditPalette)

	const side, pitch = 40, 44
	across := max(int((width+pitch-side)/pitch), 1)
	shown := v.palette[:min(len(v.palette), 3*across)]
	top := y - 12 - float32((len(shown)+across-1)/across)*pitch
	for i, e := range shown {
		a := paint.Rect(x+float32(i%across)*pitch, top+float32(i/across)*pitch, side, side)
		first, _ := utf8.DecodeRuneInString(e.text)
		face, tip, ground := e.text, fmt.Sprintf("%U", first), paint.Card
		if unicode.IsMark(first) {
			face, tip = "◌"+face, tip+", which goes over the letter before it"
		}
		if e.key != (keyboard.Key{}) {
			tip = e.key.String() + " types " + tip
		}
		if p.Spot(a, tip, func() {
			if editor := v.win.Editor(); editor != nil {
				editor.Insert(e.text)
			}
		}) {
			ground = paint.Well
		}
		p.Box(a, ground, paint.Rule, 6)
		p.Centred(paint.Rect(a.X, a.Y+1, a.W, 28), face, paint.Printed.Sized(19))
		if e.key != (keyboard.Key{}) {
			p.Centred(paint.Rect(a.X, a.Y+27, a.W, 12), strings.Replace(e.key.String(), "Shift+", "⇧", 1), paint.Small.Sized(8.5))
		}
	}
	return top
}

// Typed is what a key types from the palette, or "".
func (v *View) Typed(k keyboard.Key) string { return v.palette.typedBy(k) }
