//go:build !headless

package widgets

import (
	"slices"
	"sort"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"github.com/rivo/uniseg"

	"catchword/ui/internal/paint"
	"catchword/ui/internal/shell"
)

// A LineEditor edits the transcription of one line. Fyne's Entry would not do:
// its caret steps between a letter and the small e above it, it cannot mark
// words, and it scrolls a long line where this one first sets it smaller, so
// that all of it stays under its image. It gets its keys from the [stage].
type LineEditor struct {
	paint.Drawing
	Hint  string // shown while it is empty
	Ruler *Ruler // optional
	// Above, if set, paints over the print above the field, given the selection in bytes.
	Above    func(p *paint.Pen, from, to int)
	onChange func()

	typing
	Doubtful      []string // words to mark for as long as they stand unchanged
	undone, older []typing
	joinable      bool // the last change was a typed letter, which the next joins in one undo step
	style         paint.Style
	setting       Setting // of the text from first on
	first         int     // the first byte in view, of a line that is too long at any size
}

// typing is a text with its selection, in bytes.
type typing struct {
	Text          string
	caret, anchor int
}

const editorPad = 10

func NewLineEditor(w *shell.Window, onChange func()) *LineEditor {
	e := &LineEditor{Hint: "Type the line as it is printed", onChange: onChange, style: paint.Printed}
	e.Init(w, e, e.paintEditor)
	return e
}

// Load starts on another line.
func (e *LineEditor) Load(text string, doubtful []string) {
	e.typing, e.Doubtful = typing{text, len(text), len(text)}, doubtful
	e.older, e.undone, e.joinable = nil, nil, false
	e.Refresh()
}

// SelectAll selects the text, so that typing replaces it.
func (e *LineEditor) SelectAll() {
	e.anchor = 0
	e.moveTo(len(e.Text), true)
}

func (e *LineEditor) selection() (from, to int) {
	return min(e.caret, e.anchor), max(e.caret, e.anchor)
}

// stops lists where the caret may stand: between characters as a reader counts them.
func (e *LineEditor) stops() []int {
	stops := []int{0}
	for g := uniseg.NewGraphemes(e.Text); g.Next(); {
		_, end := g.Positions()
		stops = append(stops, end)
	}
	return stops
}

// beside is the next stop from the caret, to the left (-1) or the right (1).
func (e *LineEditor) beside(direction int, byWord bool) int {
	switch {
	case byWord && direction < 0:
		return strings.LastIndexByte(strings.TrimRight(e.Text[:e.caret], " "), ' ') + 1
	case byWord:
		word, _, _ := strings.Cut(strings.TrimLeft(e.Text[e.caret:], " "), " ")
		return len(e.Text) - len(strings.TrimLeft(e.Text[e.caret:], " ")) + len(word)
	}
	stops := e.stops()
	i, exact := slices.BinarySearch(stops, e.caret)
	if !exact && direction > 0 {
		i--
	}
	return stops[min(max(i+direction, 0), len(stops)-1)]
}

func (e *LineEditor) moveTo(at int, extend bool) {
	e.caret, e.joinable = at, false
	if !extend {
		e.anchor = at
	}
	e.Refresh()
}

func (e *LineEditor) step(direction int, byWord, extend bool) {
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

// Insert puts text in place of the selection.
func (e *LineEditor) Insert(text string) {
	from, to := e.selection()
	e.Replace(from, to, text)
}

func (e *LineEditor) Replace(from, to int, text string) {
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
	e.typing = typing{e.Text[:from] + text + e.Text[to:], from + len(text), from + len(text)}
	e.undone, e.joinable = nil, strings.TrimSpace(text) != ""
	e.Refresh()
	e.onChange()
}

func (e *LineEditor) erase(direction int, byWord bool) {
	from, to := e.selection()
	if from == to {
		other := e.beside(direction, byWord)
		from, to = min(from, other), max(to, other)
	}
	e.Replace(from, to, "")
}

// travel undoes or redoes one change, and reports whether there was one.
func (e *LineEditor) travel(from, to *[]typing) bool {
	if len(*from) == 0 {
		return false
	}
	*to = append(*to, e.typing)
	e.typing, *from, e.joinable = (*from)[len(*from)-1], (*from)[:len(*from)-1], false
	e.Refresh()
	e.onChange()
	return true
}

func (e *LineEditor) Undo() bool { return e.travel(&e.older, &e.undone) }

func (e *LineEditor) Redo() bool { return e.travel(&e.undone, &e.older) }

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

// SelectDoubtful selects the next (1) or previous (-1) marked word, going round.
func (e *LineEditor) SelectDoubtful(direction int) {
	spans := markedWords(e.Text, e.Doubtful)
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

// LineStyle is the size at which a line fits a field. It goes down in steps, so
// that the text does not shiver as it is typed.
func LineStyle(text string, field paint.Area) paint.Style {
	s := paint.Printed.Sized(min(paint.Whole(field.H*0.56), 26))
	for s.Size > 15 && s.Width(text) > field.W-2*editorPad {
		s.Size -= 2
	}
	return s
}

func (e *LineEditor) paintEditor(p *paint.Pen) {
	e.style = LineStyle(e.Text, p.Area)
	e.scroll(p.W - 3*editorPad)
	e.setting = Setting{text: e.Text[e.first:], style: e.style}
	if e.first == 0 {
		e.setting = SetLine(e.Text, p.Area, e.Ruler)
	}
	if e.Above != nil {
		from, to := e.selection()
		e.Above(p, from, to)
	}
	p.Box(p.Area, paint.Well, paint.None, 6)
	if from, to := e.selection(); from < to {
		p.Box(paint.Rect(e.xOf(from), 4, e.xOf(to)-e.xOf(from), p.H-8), paint.AccentWash, paint.Accent, 3)
	}
	if e.Text == "" {
		p.Text(editorPad+4, p.H/2, e.Hint, paint.Muted)
	}
	e.setting.Paint(p, p.Area, e.Doubtful)
	p.Fill(paint.Rect(e.xOf(e.caret), 6, 2, p.H-12), paint.Accent)
}

// scroll keeps the caret in view, and as much of the text as there is room for.
func (e *LineEditor) scroll(room float32) {
	stops := e.stops()
	firstToShow := func(end int) int {
		return stops[sort.Search(len(stops)-1, func(i int) bool { return stops[i] >= end || e.style.Width(e.Text[stops[i]:end]) <= room })]
	}
	if e.style.Width(e.Text) <= room+editorPad {
		e.first = 0
		return
	}
	kept, _ := slices.BinarySearch(stops, min(e.first, e.beside(-1, false), firstToShow(len(e.Text))))
	e.first = max(stops[kept], firstToShow(e.caret))
}

func (e *LineEditor) xOf(at int) float32 {
	return min(e.setting.xOf(min(max(at-e.first, 0), len(e.setting.text))), e.Size().Width-2)
}

func (e *LineEditor) stopAt(x float32) int {
	stops := slices.DeleteFunc(e.stops(), func(stop int) bool { return stop < min(e.first, len(e.Text)) })
	i, _ := slices.BinarySearchFunc(stops, x, func(stop int, x float32) int { return int(e.xOf(stop) - x) })
	if i == len(stops) || i > 0 && x-e.xOf(stops[i-1]) < e.xOf(stops[i])-x {
		i--
	}
	return stops[i]
}

func (e *LineEditor) MouseDown(m *desktop.MouseEvent) {
	e.Window.RestoreFocus()
	e.moveTo(e.stopAt(m.Position.X), m.Modifier&fyne.KeyModifierShift != 0)
}

// DoubleTapped selects a word. It delays no click, since those are taken at MouseDown.
func (e *LineEditor) DoubleTapped(*fyne.PointEvent) {
	e.anchor = strings.LastIndexByte(e.Text[:e.caret], ' ') + 1
	e.caret = e.anchor
	e.moveTo(e.beside(1, true), true)
}

func (e *LineEditor) MouseUp(*desktop.MouseEvent) {}

func (e *LineEditor) Dragged(d *fyne.DragEvent) { e.moveTo(e.stopAt(d.Position.X), true) }

func (e *LineEditor) DragEnd() {}

func (e *LineEditor) Cursor() desktop.Cursor { return desktop.TextCursor }

// Edit handles the keys that move the caret or delete, and reports whether name is one.
func (e *LineEditor) Edit(name fyne.KeyName, byWord, extend bool) bool {
	switch name {
	case fyne.KeyLeft:
		e.step(-1, byWord, extend)
	case fyne.KeyRight:
		e.step(1, byWord, extend)
	case fyne.KeyHome:
		e.moveTo(0, extend)
	case fyne.KeyEnd:
		e.moveTo(len(e.Text), extend)
	case fyne.KeyBackspace:
		e.erase(-1, byWord)
	case fyne.KeyDelete:
		e.erase(1, byWord)
	default:
		return false
	}
	return true
}

// Shortcut handles the keys pressed with Ctrl, and reports whether s is one of its own.
func (e *LineEditor) Shortcut(s fyne.Shortcut) bool {
	from, to := e.selection()
	clipboard := fyne.CurrentApp().Clipboard()
	switch s := s.(type) {
	case *fyne.ShortcutCopy, *fyne.ShortcutCut:
		if from < to {
			clipboard.SetContent(e.Text[from:to])
		}
		if _, cut := s.(*fyne.ShortcutCut); cut {
			e.Insert("")
		}
	case *fyne.ShortcutPaste:
		e.Insert(strings.TrimRight(clipboard.Content(), "\r\n"))
	case *fyne.ShortcutSelectAll:
		e.SelectAll()
	case *desktop.CustomShortcut:
		return s.Modifier&fyne.KeyModifierAlt == 0 && e.Edit(s.KeyName, true, s.Modifier&fyne.KeyModifierShift != 0)
	default:
		return false
	}
	return true
}
