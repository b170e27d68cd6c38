//go:build !headless

package text

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"catchword/app"
	"catchword/ui/internal/session"
)

// barWidth is the strip at the right edge in which a drag scrolls.
const barWidth = 10

func (t *Pane) targetAt(at fyne.Position) (target, bool) {
	i := slices.IndexFunc(t.targets, func(one target) bool { return one.Contains(at) })
	if i < 0 || at.Y < headRoom {
		return target{}, false
	}
	return t.targets[i], true
}

// MouseDown selects a word or a gap, and edits one that is already selected. With Shift it selects up to the word.
func (t *Pane) MouseDown(e *desktop.MouseEvent) {
	t.win.RestoreFocus()
	on, ok := t.targetAt(e.Position)
	t.pressed = -1
	switch boxes := t.selection.Boxes(); {
	case !ok || !t.open.HasPage():
	case !on.gap.Empty() && on.gap == t.selection.Drawn():
		t.Edit()
	case !on.gap.Empty():
		t.chooseGap(app.TextLine{Rect: on.gap})
	case e.Modifier&fyne.KeyModifierShift != 0 && len(boxes) > 0:
		t.chooseBetween(boxes[0], on.word.First)
	case slices.Equal(boxes, session.Span(on.word.First, on.word.End)):
		t.Edit()
	default:
		t.pressed = on.word.First
		t.choose(session.Span(on.word.First, on.word.End)...)
	}
}

// chooseBetween selects the boxes from one to another, which may come before it.
func (t *Pane) chooseBetween(from, to int) {
	boxes := session.Span(min(from, to), max(from, to)+1)
	if to < from {
		slices.Reverse(boxes)
	}
	t.choose(boxes...)
}

func (t *Pane) chooseGap(l app.TextLine) {
	t.host.Reveal(l.Rect)
	t.selection.SelectArea(l.Rect)
}

// NextGap selects the page's next missed print, going round.
func (t *Pane) NextGap() {
	t.Leave()
	s := t.open.Page()
	type stop struct {
		row int
		app.TextLine
	}
	var stops []stop
	for row, l := range s.Printed() {
		if l.Line < 0 && l.Text == "" {
			stops = append(stops, stop{row, l.TextLine})
		}
		for _, g := range s.Gaps {
			if l.Has(g.Word) {
				stops = append(stops, stop{row, app.TextLine{Rect: g.Rect}})
			}
		}
	}
	if len(stops) == 0 {
		t.notices.Say("No missed print was found on this page.")
		return
	}
	next := stops[(slices.IndexFunc(stops, func(at stop) bool { return at.Rect == t.selection.Drawn() })+1)%len(stops)]
	t.top, t.above = max(next.row-3, 0), 0
	t.chooseGap(next.TextLine)
}

// MouseUp implements [desktop.Mouseable].
func (t *Pane) MouseUp(*desktop.MouseEvent) {}

// Dragged selects the words from where the drag began, or at the right edge scrolls.
func (t *Pane) Dragged(e *fyne.DragEvent) {
	on, ok := t.targetAt(e.Position)
	switch size := t.Size(); {
	case t.pressed >= 0 && ok && on.gap.Empty() && on.word.First != t.selection.Last():
		t.chooseBetween(t.pressed, on.word.First)
	case t.pressed < 0 && e.Position.X > size.Width-2*barWidth:
		share := (e.Position.Y - headRoom) / (size.Height - headRoom)
		t.top, t.above = max(int(share*float32(len(t.lines))), 0), 0
		t.Refresh()
	}
}

// DragEnd implements [v2.Draggable].
func (t *Pane) DragEnd() { t.pressed = -1 }

// Scrolled implements [v2.Scrollable].
func (t *Pane) Scrolled(e *fyne.ScrollEvent) {
	t.scroll(-2 * e.Scrolled.DY)
	t.Refresh()
}
