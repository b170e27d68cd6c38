//go:build !headless

package text

import (
	"cmp"
	"slices"

	"catchword/app"
	"catchword/engine/page"
	"catchword/ui/internal/paint"
)

const (
	margin    = 12
	headRoom  = 30 // for the caption
	rowHeight = 23
	indent    = 16 // of a line's further rows
	wordGap   = 5
	blockGap  = 8
)

var wordStyle = paint.Printed.Sized(16)

// A setWord is a word with its place, measured from the top left of its line.
type setWord struct {
	app.Word
	shown string
	area  paint.Area
}

// A setLine is a line broken into rows. One that is all noise has no height, unless part of it is selected.
type setLine struct {
	words  []setWord
	height float32
}

// set breaks one of t.lines into rows of the pane's width.
func (t *Pane) set(i int) (set setLine) {
	l, width := t.lines[i], t.Size().Width-2*margin
	if l.Line < 0 {
		return setLine{height: rowHeight}
	}
	words, last := t.page.LineWords(l.Line), t.selection.Last()
	if !slices.ContainsFunc(words, func(w app.Word) bool { return w.State != app.WordNoise || w.First == last }) {
		return set
	}
	var x, y float32
	if t.startsBlock(l.Line) {
		y = blockGap
	}
	for _, w := range words {
		if w.State == app.WordTranscribed && w.Text == "" {
			continue
		}
		shown := wordStyle.Shorten(cmp.Or(w.Text, w.Read), width)
		a := paint.Rect(x, y, wordStyle.Width(shown), rowHeight)
		if x > 0 && a.Right() > width {
			a.X, a.Y = min(indent, width-a.W), y+rowHeight
		}
		x, y = a.Right()+wordGap, a.Y
		if t.page.OCR.Lines[l.Line].RightToLeft {
			a.X = width - a.Right()
		}
		set.words = append(set.words, setWord{w, shown, a})
	}
	set.height = y + rowHeight
	return set
}

func (t *Pane) startsBlock(line int) bool {
	_, found := slices.BinarySearchFunc(t.page.OCR.Blocks, line, func(b page.Block, line int) int { return b.First - line })
	return found && line > 0
}

func (t *Pane) isEdited(i int) bool {
	return t.editing != nil && t.lines[i].Line == t.editing.word.Line
}

// heightOf is a line's height, with the editor if that is under it.
func (t *Pane) heightOf(i int) float32 {
	if t.isEdited(i) {
		return t.set(i).height + cardHeight
	}
	return t.set(i).height
}

// scroll moves the text up by some points, as far as it goes.
func (t *Pane) scroll(by float32) {
	t.top = min(t.top, max(len(t.lines)-1, 0))
	t.above += by
	for t.above < 0 && t.top > 0 {
		t.top--
		t.above += t.heightOf(t.top)
	}
	// Hidden lines at the top are not passed unasked: in another reading of the page they may be text.
	for t.top < len(t.lines)-1 && t.above > 0 && t.above >= t.heightOf(t.top) {
		t.above -= t.heightOf(t.top)
		t.top++
	}
	if t.above < 0 || t.top >= len(t.lines)-1 {
		t.above = 0
	}
}

// reveal scrolls to a line of the OCR unless it is in view. An edited line always
// goes to the same height, so that the eye finds the editor where it was.
func (t *Pane) reveal(line int) {
	at := slices.IndexFunc(t.lines, func(l app.TextLine) bool { return l.Line == line })
	room, bottom := t.Size().Height-headRoom, -t.above
	for i := t.top; i <= at && bottom <= room; i++ {
		bottom += t.heightOf(i)
	}
	hidden := at < t.top || at == t.top && t.above > 0 || bottom > room
	if hidden || t.editing != nil {
		t.top, t.above = at, 0
		t.scroll(t.set(at).height - max(min(room/3, room-cardHeight), rowHeight))
	}
}
