//go:build !headless

package text

import (
	"cmp"
	"image"
	"slices"
	"strings"
	"unicode/utf8"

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
	style paint.Style
	gap   image.Rectangle // missed print, if it is no word
}

// A setLine is a line broken into rows. One that is all noise has no height, unless part of it is selected.
type setLine struct {
	words       []setWord
	top, height float32   // top is the gap above its first row
	edges       []float32 // of the columns, if it is a row of a table
}

// isApart reports whether a role is shown apart from the text, under its name.
func isApart(role page.Role) bool { return role.IsNote() || role.IsFurniture() || role == page.Caption }

func roleName(role page.Role) string { return strings.ReplaceAll(role.String(), "-", " ") }

func styleOf(role page.Role) paint.Style {
	switch {
	case role == page.Heading:
		return wordStyle.Sized(19)
	case role.IsFurniture() || role == page.LineNumber:
		return wordStyle.Sized(14).In(paint.Muted.Tone)
	case isApart(role):
		return wordStyle.Sized(14)
	}
	return wordStyle
}

// set breaks one of t.lines into rows of the pane's width, or of its cells'.
func (t *Pane) set(i int) (set setLine) {
	l, width, last := t.lines[i], t.Size().Width-2*margin, t.selection.Last()
	if l.Line < 0 {
		return setLine{height: rowHeight}
	}
	if !slices.ContainsFunc(wordsOf(t.page, l), func(w app.Word) bool { return w.State != app.WordNoise || w.First == last }) {
		return set
	}
	if l.Opens && i > 0 {
		set.top = blockGap
	}
	if isApart(l.Role) {
		width -= paint.Small.Width(roleName(l.Role)) + wordGap
	}
	if l.Columns > 0 {
		set.edges = t.edgesOf(i, width)
	}
	pen := typesetter{right: width, y: set.top}
	for k, run := range l.Runs {
		if l.Columns > 0 && (k == 0 || run.Column != l.Runs[k-1].Column) {
			column := min(run.Column, l.Columns-1)
			pen = typesetter{left: set.edges[column] + wordGap, right: set.edges[column+1] - wordGap, y: set.top}
		}
		for _, w := range t.page.RunWords(run) {
			backward := t.page.OCR.Lines[run.Line].RightToLeft
			set.words = append(set.words, pen.setGaps(t.page.Gaps, w, true, backward)...)
			if w.State != app.WordTranscribed || w.Text != "" {
				set.words = append(set.words, pen.set(w, run.Role, backward))
			}
			set.words = append(set.words, pen.setGaps(t.page.Gaps, w, false, backward)...)
		}
		set.height = max(set.height, pen.y+rowHeight)
	}
	return set
}

// A typesetter sets words between two edges. x counts from the left one.
type typesetter struct{ left, right, x, y float32 }

func (s *typesetter) set(w app.Word, role page.Role, backward bool) setWord {
	style, width := styleOf(role), max(s.right-s.left, 1)
	shown := style.Shorten(cmp.Or(w.Text, w.Read), width)
	a := paint.Rect(s.x, s.y, style.Width(shown), rowHeight)
	if role == page.LineNumber {
		a.X = max(a.X, width-a.W)
	}
	if s.x > 0 && a.Right() > width {
		a.X, a.Y = min(indent, width-a.W), s.y+rowHeight
	}
	s.x, s.y = a.Right()+wordGap, a.Y
	if role == page.Initial {
		s.x -= wordGap // it joins its word
	}
	if backward {
		a.X = width - a.Right()
	}
	a.X += s.left
	return setWord{Word: w, shown: shown, area: a, style: style}
}

// setGaps sets the missed print that stands just before a word, or just after it.
func (s *typesetter) setGaps(gaps []app.Gap, w app.Word, leading, backward bool) (all []setWord) {
	for _, g := range gaps {
		if g.Leading == leading && g.Word >= w.First && g.Word < w.End {
			mark := s.set(app.Word{Text: " ? "}, page.Body, backward)
			mark.gap = g.Rect
			all = append(all, mark)
		}
	}
	return all
}

// edgesOf returns the edges of the columns of the table that one of t.lines is a row of. They
// are as wide as their longest cells, or share the pane's width in that proportion.
func (t *Pane) edgesOf(i int, width float32) []float32 {
	const perCharacter = 8.5 // points; a guess serves, and needs no setting of the whole table
	for i > 0 && !t.lines[i].Opens {
		i--
	}
	edges := make([]float32, t.lines[i].Columns+1)
	for k := i; k < len(t.lines) && (k == i || !t.lines[k].Opens); k++ {
		for _, run := range t.lines[k].Runs {
			chars := 0
			for _, b := range t.page.OCR.Boxes[run.First:run.End] {
				chars += utf8.RuneCountInString(b.Text) + 1
			}
			right := min(run.Column+1, len(edges)-1)
			edges[right] = max(edges[right], perCharacter*float32(chars)+2*wordGap)
		}
	}
	for c := 1; c < len(edges); c++ {
		edges[c] += edges[c-1]
	}
	shrink := min(width/max(edges[len(edges)-1], 1), 1)
	for c := range edges {
		edges[c] *= shrink
	}
	return edges
}

func (t *Pane) isEdited(i int) bool { return t.editing != nil && t.lines[i].Has(t.editing.word.First) }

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

// reveal scrolls to the line of a box unless it is in view. An edited line always
// goes to the same height, so that the eye finds the editor where it was.
func (t *Pane) reveal(box int) {
	at := max(slices.IndexFunc(t.lines, func(l app.PrintedLine) bool { return l.Has(box) }), 0)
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
