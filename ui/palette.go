//go:build !headless

package ui

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2"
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
	key  key // zero if it has none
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
	if e.key = (key{name: fyne.KeyName(name), with: alt}); shifted {
		e.key.with |= shift
	}
	return e, nil
}

// typedBy is what a key types, or "".
func (p palette) typedBy(k key) string {
	if i := slices.IndexFunc(p, func(e paletteEntry) bool { return e.key == k }); i >= 0 && k != (key{}) {
		return p[i].text
	}
	return ""
}

func (w *window) paletteText() string {
	return cmp.Or(preferred(w.prefs, "palette", ""), defaultPalette)
}

func (w *window) storedPalette() palette {
	p, err := parsePalette(w.paletteText())
	if err != nil {
		p, _ = parsePalette(defaultPalette)
	}
	return p
}

func (v *linesView) editPalette() {
	text := newField(v.window, "")
	text.MultiLine, text.Scroll = true, fyne.ScrollBoth
	text.SetText(v.paletteText())
	v.showDialog(&dialog{
		title: "The palette", action: "Use this palette",
		text: "Give one character on each line, as itself or by its number, such as U+A75B. After a space may come the key that types it together with Alt, such as S or Shift+S.",
		body: func(p *pen, x, y, width float32) float32 {
			a := area{x, y, width, min(280, v.Canvas().Size().Height-260)}
			p.place(text, a)
			return a.bottom()
		},
		others: []button{{text: "Reset", tap: func() { text.SetText(defaultPalette) }}},
		act: func() error {
			p, err := parsePalette(text.Text)
			if err == nil {
				v.palette = p
				v.prefs.set("palette", text.Text)
				v.refresh()
			}
			return err
		},
	})
	v.Canvas().Focus(text)
}

// paintPalette paints the palette and the keys of the view upward from bottom,
// and returns where they begin.
func (v *linesView) paintPalette(p *pen, x, bottom, width float32) float32 {
	at, y := x, bottom-8
	for _, k := range []struct {
		key
		text string
	}{
		{key{name: fyne.KeyReturn}, "accept"}, {key{name: fyne.KeyReturn, with: ctrl}, "skip"}, {key{name: fyne.KeyU, with: ctrl}, "unusable"},
		{key{name: fyne.KeyUp}, "go back"}, {key{name: fyne.KeyTab}, "next doubtful word"},
	} {
		at = p.text(at, y, k.String(), strong.sized(11.5).in(faint)) + 5
		at = p.link(at, y, k.text, small, "", func() { v.press(k.key) }) + 16
	}
	p.link(x+width-small.width("Edit palette…"), y, "Edit palette…", small.in(accent), "", v.editPalette)

	const side, pitch = 40, 44
	across := max(int((width+pitch-side)/pitch), 1)
	shown := v.palette[:min(len(v.palette), 3*across)]
	top := y - 12 - float32((len(shown)+across-1)/across)*pitch
	for i, e := range shown {
		a := area{x + float32(i%across)*pitch, top + float32(i/across)*pitch, side, side}
		first, _ := utf8.DecodeRuneInString(e.text)
		face, tip, ground := e.text, fmt.Sprintf("%U", first), card
		if unicode.IsMark(first) {
			face, tip = "◌"+face, tip+", which goes over the letter before it"
		}
		if e.key != (key{}) {
			tip = e.key.String() + " types " + tip
		}
		if p.spot(a, tip, func() {
			if editor := v.window.editor(); editor != nil {
				editor.insert(e.text)
			}
		}) {
			ground = well
		}
		p.box(a, ground, rule, 6)
		p.centred(area{a.x, a.y + 1, a.w, 28}, face, printed.sized(19))
		if e.key != (key{}) {
			p.centred(area{a.x, a.y + 27, a.w, 12}, strings.Replace(e.key.String(), "Shift+", "⇧", 1), small.sized(8.5))
		}
	}
	return top
}
