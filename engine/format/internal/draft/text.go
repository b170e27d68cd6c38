package draft

import (
	"fmt"
	"slices"
	"strings"

	"catchword/engine/format/internal/value"
	"catchword/engine/format/internal/words"
	"catchword/engine/page"
)

// This file decides whose text a line has, and puts right-to-left text in logical order.

// A Note tells the curator how the file was read, once for a whole page.
type Note struct {
	Unit     string // what is counted, in the singular
	Sentence string // with %s for the count and its unit
}

type countedNote struct {
	Note
	count int
}

var (
	staleWords    = Note{"line", "The text of %s differs from that of the words. The line's text was taken."}
	shuffledWords = Note{"line", "The words of %s stand in another order than the line's text has them. The line's text was taken."}
	visualOrder   = Note{"line", "Right-to-left text is stored from the left in %s, and was read in logical order."}
)

// Count counts one more case of a note.
func (d *Draft) Count(n Note) {
	for i := range d.notes {
		if d.notes[i].Note == n {
			d.notes[i].count++
			return
		}
	}
	d.notes = append(d.notes, countedNote{n, 1})
}

func (d *Draft) writeNotes() {
	for _, n := range d.notes {
		counted := fmt.Sprint(n.count, " ", n.Unit)
		if n.count > 1 {
			counted += "s"
		}
		d.Notes = append(d.Notes, fmt.Sprintf(n.Sentence, counted))
	}
}

// followLineText makes the words held back spell their line's own text. Editors
// correct lines, and leave the words under them as the machine read them.
func (d *Draft) followLineText(l *page.Line) {
	switch {
	case words.Spell(d.Words, l.Text):
	case words.Reorder(d.Words, l.Text) != nil:
		d.Count(shuffledWords)
	case strings.Count(l.Text, " ") > MaxWords:
		d.spaces += MaxWords
	default:
		d.Count(staleWords)
		if d.StaleAt == nil {
			d.StaleAt = map[int][]Span{}
		}
		d.StaleAt[len(d.Lines)] = slices.Clone(d.WordAt)
		d.Words = words.Respell(d.Words, l.Text, l.Angle)
		d.WordAt = make([]Span, len(d.Words))
	}
}

// markUncorrected finds the machine's lines on a page that marks its corrections:
// those that have no mark, and still have a confidence below 1.
func (d *Draft) markUncorrected() {
	if !slices.ContainsFunc(d.Lines, func(l page.Line) bool { return l.Author == page.Person }) {
		return
	}
	for i := range d.Lines {
		if l := &d.Lines[i]; l.Author == page.Unstated && l.Confidence < 1 {
			l.Author = page.Machine
		}
	}
}

func (d *Draft) isRightToLeft(l *page.Line) bool {
	text := l.Text
	if text == "" && (l.RightToLeft || slices.ContainsFunc(d.Words, hasRightToLeft)) {
		text = joined(d.Words)
	}
	return words.IsRightToLeft(text, l.RightToLeft)
}

func hasRightToLeft(w page.Box) bool { return words.HasRightToLeft(w.Text) }

func joined(boxes []page.Box) string {
	texts := make([]string, len(boxes))
	for i := range boxes {
		texts[i] = boxes[i].Text
	}
	return strings.Join(texts, " ")
}

// orderFromRight turns the words of a right-to-left line round if the file lists
// them from the left, unless the line's own text has them in the file's order.
func (d *Draft) orderFromRight(l *page.Line) {
	n := len(d.Words)
	if n < 2 || words.Spell(d.Words, l.Text) || !slices.ContainsFunc(d.Words, hasRightToLeft) {
		return
	}
	toFrame := l.Frame().FromPage()
	for i := 1; i < n; i++ {
		before, _ := toFrame.Apply(middle(d.Words[i-1].Rect))
		here, _ := toFrame.Apply(middle(d.Words[i].Rect))
		if here <= before {
			return
		}
	}
	boxes, places := slices.Clone(d.Words), slices.Clone(d.WordAt)
	for i, from := range words.LogicalOrder(boxes) {
		d.Words[i], d.WordAt[i] = boxes[from], places[from]
	}
	d.Count(visualOrder)
}

// spellFromRight turns the letters of right-to-left words round if the file spells
// them from the left. That shows in letters which can only end a word and stand first.
func (d *Draft) spellFromRight() {
	const leastWords, leastRatio = 2, 4 // set by eye: misreadings put few such letters first
	atStart, atEnd := 0, 0
	for i := range d.Lines {
		if d.Lines[i].RightToLeft {
			start, end := words.FinalLetters(d.Lines[i].Text)
			atStart, atEnd = atStart+start, atEnd+end
		}
	}
	if atStart < leastWords || atStart < leastRatio*atEnd {
		return
	}
	for i := range d.Lines {
		l := &d.Lines[i]
		if !l.RightToLeft {
			continue
		}
		boxes := d.Boxes[l.First:l.End]
		for b := range boxes {
			if hasRightToLeft(boxes[b]) {
				boxes[b].Text = value.Tidy(words.Reversed(boxes[b].Text))
				slices.Reverse(boxes[b].CharConfidence)
			}
		}
		l.Text = joined(boxes)
		d.Count(Note{"line", "The letters of %s are stored from the left, and were read from the right."})
	}
}
