//go:build !headless

package ui

import (
	"slices"
	"sort"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"github.com/rivo/uniseg"
)

// A lineEditor edits the transcription of one line. Fyne's Entry would not do:
// its caret steps between a letter and the small e above it, it cannot mark
// words, and it scrolls a long line where this one first sets it smaller, so
// that all of it stays under its image. It gets its keys from the [stage].
type lineEditor struct {
	drawing
	onChange func()

	typing
	doubtful      []string // words to mark for as long as they stand unchanged
	undone, older []typing
	joinable      bool // the last change was a typed letter, which the next joins in one undo step
	style         style
	first         int // the first byte in view, of a line that is too long at any size
}

// typing is a text with its selection, in bytes.
type typing struct {
	text          string
	caret, anchor int
}

const editorPad = 10

func newLineEditor(w *window, onChange func()) *lineEditor {
	e := &lineEditor{onChange: onChange, style: printed}
	e.init(w, e, e.paintEditor)
	return e
}

// load starts on another line.
func (e *lineEditor) load(text string, doubtful []string) {
	e.typing, e.doubtful = typing{text, len(text), len(text)}, doubtful
	e.older, e.undone, e.joinable = nil, nil, false
	e.Refresh()
}

func (e *lineEditor) selection() (from, to int) {
	return min(e.caret, e.anchor), max(e.caret, e.anchor)
}

// stops lists where the caret may stand: between characters as a reader counts them.
func (e *lineEditor) stops() []int {
	stops := []int{0}
	for g := uniseg.NewGraphemes(e.text); g.Next(); {
		_, end := g.Positions()
		stops = append(stops, end)
	}
	return stops
}

// beside is the next stop from the caret, to the left (-1) or the right (1).
func (e *lineEditor) beside(direction int, byWord bool) int {
	switch {
	case byWord && direction < 0:
		return strings.LastIndexByte(strings.TrimRight(e.text[:e.caret], " "), ' ') + 1
	case byWord:
		word, _, _ := strings.Cut(strings.TrimLeft(e.text[e.caret:], " "), " ")
		return len(e.text) - len(strings.TrimLeft(e.text[e.caret:], " ")) + len(word)
	}
	stops := e.stops()
	i, exact := slices.BinarySearch(stops, e.caret)
	if !exact && direction > 0 {
		i--
	}
	return stops[min(max(i+direction, 0), len(stops)-1)]
}

func (e *lineEditor) moveTo(at int, extend bool) {
	if e.caret, e.joinable = at, false; !extend {
		e.anchor = at
	}
	e.Refresh()
}

func (e *lineEditor) step(direction int, byWord, extend bool) {
	from, to := e.selection()
	switch {
	case extend || from == to:
		e.moveTo(e.beside(direction, byWord), extend)
	case direction < 0:
		e.moveTo(from, false)
	default:
		e.moveTo(to, false)
	}
}

// insert puts text in place of the selection.
func (e *lineEditor) insert(text string) {
	from, to := e.selection()
	e.replace(from, to, text)
}

func (e *lineEditor) replace(from, to int, text string) {
	text = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
	if from == to && text == "" {
		return
	}
	if !e.joinable || from != to {
		e.older = append(e.older, e.typing)
	}
	e.typing = typing{e.text[:from] + text + e.text[to:], from + len(text), from + len(text)}
	e.undone, e.joinable = nil, strings.TrimSpace(text) != ""
	e.Refresh()
	e.onChange()
}

func (e *lineEditor) erase(direction int, byWord bool) {
	from, to := e.selection()
	if from == to {
		other := e.beside(direction, byWord)
		from, to = min(from, other), max(to, other)
	}
	e.replace(from, to, "")
}

// travel undoes or redoes one change, and reports whether there was one.
func (e *lineEditor) travel(from, to *[]typing) bool {
	if len(*from) == 0 {
		return false
	}
	*to = append(*to, e.typing)
	e.typing, *from, e.joinable = (*from)[len(*from)-1], (*from)[:len(*from)-1], false
	e.Refresh()
	e.onChange()
	return true
}

func (e *lineEditor) undo() bool { return e.travel(&e.older, &e.undone) }
func (e *lineEditor) redo() bool { return e.travel(&e.undone, &e.older) }

// markedWords lists where in text the doubtful words stand.
func markedWords(text string, doubtful []string) [][2]int {
	var spans [][2]int
	at := 0
	for word := range strings.SplitSeq(text, " ") {
		if word != "" && slices.Contains(doubtful, word) {
			spans = append(spans, [2]int{at, at + len(word)})
		}
		at += len(word) + 1
	}
	return spans
}

// selectDoubtful selects the next (1) or previous (-1) marked word, going round.
func (e *lineEditor) selectDoubtful(direction int) {
	spans := markedWords(e.text, e.doubtful)
	if len(spans) == 0 {
		return
	}
	if direction < 0 {
		slices.Reverse(spans)
	}
	from, to := e.selection()
	next := spans[max(slices.IndexFunc(spans, func(s [2]int) bool {
		return direction > 0 && s[0] >= to || direction < 0 && s[1] <= from
	}), 0)]
	e.anchor = next[0]
	e.moveTo(next[1], true)
}

// lineStyle is the size at which a line fits a field. It goes down in steps, so
// that the text does not shiver as it is typed.
func lineStyle(text string, field area) style {
	s := printed.sized(min(whole(field.h*0.56), 26))
	for s.size > 15 && s.width(text) > field.w-2*editorPad {
		s.size -= 2
	}
	return s
}

// transcription paints a line's text in a field, with its doubtful words underlined.
func (p *pen) transcription(field area, text string, doubtful []string, s style) {
	x, y := field.x+editorPad, field.y+field.h/2
	p.text(x, y, s.shorten(text, field.w-editorPad), s)
	for _, span := range markedWords(text, doubtful) {
		if from, to := x+s.width(text[:span[0]]), x+s.width(text[:span[1]]); to < field.right() {
			p.fill(area{from, y + s.size*0.58, to - from, 2}, fair)
		}
	}
}

func (e *lineEditor) paintEditor(p *pen) {
	e.style = lineStyle(e.text, p.area)
	e.scroll(p.w - 3*editorPad)
	p.box(p.area, well, none, 6)
	if from, to := e.selection(); from < to {
		p.box(area{e.xOf(from), 4, e.xOf(to) - e.xOf(from), p.h - 8}, accentWash, accent, 3)
	}
	if e.text == "" {
		p.text(editorPad+4, p.h/2, "Type the line as it is printed", muted)
	}
	p.transcription(p.area, e.text[e.first:], e.doubtful, e.style)
	p.fill(area{e.xOf(e.caret), 6, 2, p.h - 12}, accent)
}

// scroll keeps the caret in view, and as much of the text as there is room for.
func (e *lineEditor) scroll(room float32) {
	stops := e.stops()
	firstToShow := func(end int) int {
		return stops[sort.Search(len(stops)-1, func(i int) bool { return stops[i] >= end || e.style.width(e.text[stops[i]:end]) <= room })]
	}
	if e.style.width(e.text) <= room+editorPad {
		e.first = 0
		return
	}
	kept, _ := slices.BinarySearch(stops, min(e.first, e.beside(-1, false), firstToShow(len(e.text))))
	e.first = max(stops[kept], firstToShow(e.caret))
}

func (e *lineEditor) xOf(at int) float32 {
	return min(editorPad+e.style.width(e.text[min(e.first, at):at]), e.Size().Width-2)
}

func (e *lineEditor) stopAt(x float32) int {
	stops := slices.DeleteFunc(e.stops(), func(stop int) bool { return stop < min(e.first, len(e.text)) })
	i, _ := slices.BinarySearchFunc(stops, x, func(stop int, x float32) int { return int(e.xOf(stop) - x) })
	if i == len(stops) || i > 0 && x-e.xOf(stops[i-1]) < e.xOf(stops[i])-x {
		i--
	}
	return stops[i]
}

func (e *lineEditor) MouseDown(m *desktop.MouseEvent) {
	e.window.restoreFocus()
	e.moveTo(e.stopAt(m.Position.X), m.Modifier&fyne.KeyModifierShift != 0)
}

// DoubleTapped selects a word. It delays no click, since those are taken at MouseDown.
func (e *lineEditor) DoubleTapped(*fyne.PointEvent) {
	e.anchor = strings.LastIndexByte(e.text[:e.caret], ' ') + 1
	e.caret = e.anchor
	e.moveTo(e.beside(1, true), true)
}

func (e *lineEditor) MouseUp(*desktop.MouseEvent) {}
func (e *lineEditor) Dragged(d *fyne.DragEvent)   { e.moveTo(e.stopAt(d.Position.X), true) }
func (e *lineEditor) DragEnd()                    {}
func (e *lineEditor) Cursor() desktop.Cursor      { return desktop.TextCursor }

// edit handles the keys that move the caret or delete, and reports whether name is one.
func (e *lineEditor) edit(name fyne.KeyName, byWord, extend bool) bool {
	switch name {
	case fyne.KeyLeft:
		e.step(-1, byWord, extend)
	case fyne.KeyRight:
		e.step(1, byWord, extend)
	case fyne.KeyHome:
		e.moveTo(0, extend)
	case fyne.KeyEnd:
		e.moveTo(len(e.text), extend)
	case fyne.KeyBackspace:
		e.erase(-1, byWord)
	case fyne.KeyDelete:
		e.erase(1, byWord)
	default:
		return false
	}
	return true
}

// shortcut handles the keys pressed with Ctrl, and reports whether s is one of its own.
func (e *lineEditor) shortcut(s fyne.Shortcut) bool {
	from, to := e.selection()
	clipboard := fyne.CurrentApp().Clipboard()
	switch s := s.(type) {
	case *fyne.ShortcutCopy, *fyne.ShortcutCut:
		if from < to {
			clipboard.SetContent(e.text[from:to])
		}
		if _, cut := s.(*fyne.ShortcutCut); cut {
			e.insert("")
		}
	case *fyne.ShortcutPaste:
		e.insert(strings.TrimRight(clipboard.Content(), "\r\n"))
	case *fyne.ShortcutSelectAll:
		e.anchor = 0
		e.moveTo(len(e.text), true)
	case *desktop.CustomShortcut:
		return s.Modifier&fyne.KeyModifierAlt == 0 && e.edit(s.KeyName, true, s.Modifier&fyne.KeyModifierShift != 0)
	default:
		return false
	}
	return true
}
