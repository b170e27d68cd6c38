// Package edit works out what cleaning does to each line and word of a page, in
// terms that serve both for making a new page and for patching the page's file.
package edit

import (
	"image"
	"slices"
	"strings"

	"catchword/engine/format/internal/value"
	"catchword/engine/format/internal/words"
	"catchword/engine/page"
)

// A Change is an edit worked out for one page.
type Change struct {
	Page        *page.Page
	Boxes       map[int][]page.Box // what each changed box becomes, often nothing
	Texts       map[int]string     // of each changed line; "" removes it
	Transcribed map[int]bool       // the lines that now have a person's text, changed or not

	Before, After map[int][]words.Line // new lines, by the line beside them
	Alone         []words.Line         // new lines on a page that had none
}

// Plan drops boxes and replaces the text of lines. A replacement outranks a drop.
func Plan(p *page.Page, drop []bool, replace map[int]string) *Change {
	c := &Change{
		Page: p, Boxes: map[int][]page.Box{}, Texts: map[int]string{}, Transcribed: map[int]bool{},
		Before: map[int][]words.Line{}, After: map[int][]words.Line{},
	}
	for i, l := range p.Lines {
		var kept []int
		for b := l.First; b < l.End; b++ {
			if b < len(drop) && drop[b] {
				c.Boxes[b] = nil
			} else {
				kept = append(kept, b)
			}
		}
		if text, ok := replace[i]; ok {
			c.replace(i, kept, value.Tidy(text))
		} else if len(kept) < l.End-l.First {
			c.Texts[i] = c.spell(l)
		}
	}
	return c
}

// spell returns the line's text with its words dropped or corrected. It keeps the line's
// order and spacing: PAGE may have "a," as two words.
func (c *Change) spell(l page.Line) string {
	boxes := slices.Clone(c.Page.Boxes[l.First:l.End])
	for i := range boxes {
		boxes[i].Line = l.First + i // the box's own index, to know it by after reordering
	}
	if !words.Spell(boxes, l.Text) {
		if ordered := words.Reorder(boxes, l.Text); ordered != nil {
			boxes = ordered
		}
	}
	var text strings.Builder
	rest, spelled := l.Text, words.Spell(boxes, l.Text)
	for _, w := range boxes {
		for i, became := range c.Became(w.Line) {
			if i > 0 {
				text.WriteByte(' ')
			}
			text.WriteString(became.Text)
		}
		rest = strings.TrimPrefix(strings.TrimLeft(rest, " "), w.Text)
		if !spelled || strings.HasPrefix(rest, " ") {
			text.WriteByte(' ')
		}
	}
	return value.Tidy(text.String())
}

// replace puts a transcription in place of a line's kept boxes.
func (c *Change) replace(i int, kept []int, text string) {
	l := c.Page.Lines[i]
	c.Transcribed[i] = true
	if text == l.Text && len(kept) == l.End-l.First {
		return
	}
	c.Texts[i] = text
	switch {
	case text == "":
		for _, b := range kept {
			c.Boxes[b] = nil
		}
	case l.Wordless:
		c.Boxes[l.First] = []page.Box{{ID: l.ID, Rect: l.Rect, Text: text, Confidence: 1}}
	case len(kept) == 0:
		c.Boxes[l.First] = certain(words.Spread(strings.Fields(text), l.Rect, l.Angle))
	default:
		old := make([]page.Box, len(kept))
		for k, b := range kept {
			old[k] = c.Page.Boxes[b]
		}
		for k, became := range words.Align(old, strings.Fields(text), l.Angle) {
			c.Boxes[kept[k]] = certain(became)
		}
	}
}

// certain gives transcribed words their confidence of 1.
func certain(boxes []page.Box) []page.Box {
	for i := range boxes {
		boxes[i].Confidence = 1
	}
	return boxes
}

// Touches reports whether a line of the block is changed, or one is added to it.
func (c *Change) Touches(b page.Block) bool {
	for i := b.First; i < b.End; i++ {
		if _, changed := c.Texts[i]; changed || c.Before[i] != nil || c.After[i] != nil {
			return true
		}
	}
	return false
}

// Became returns what stands in the place of box b, which may be the box itself.
func (c *Change) Became(b int) []page.Box {
	if became, changed := c.Boxes[b]; changed {
		return became
	}
	return c.Page.Boxes[b : b+1]
}

// Line returns line i as changed, which is the zero line if nothing is left of it.
// A line that loses words shrinks to the rest, with its outline and its baseline.
func (c *Change) Line(i int) words.Line {
	l := words.Line{Line: c.Page.Lines[i]}
	text, changed := c.Texts[i]
	if changed && text == "" {
		return words.Line{}
	}
	var extent image.Rectangle
	shrunk := false
	for b := l.First; b < l.End; b++ {
		became := c.Became(b)
		for _, w := range became {
			l.Words, extent = append(l.Words, w), value.Union(extent, w.Rect)
		}
		shrunk = shrunk || len(became) == 0
	}
	if changed {
		l.Text, l.Confidence = text, words.Confidence(l.Words)
	}
	if c.Transcribed[i] {
		l.Author, l.RightToLeft = page.Person, words.IsRightToLeft(l.Text, l.RightToLeft)
	}
	if shrunk && extent != l.Rect && !extent.Empty() {
		l.Shrink(extent)
	}
	if l.Wordless {
		l.Words = nil
	}
	return l
}

// Apply returns the changed page. Blocks shrink to what is left of them.
func (c *Change) Apply() *page.Page {
	q := c.Page.Emptied()
	add := func(lines ...words.Line) {
		for _, l := range lines {
			q.AddLine(l.Line, l.Words...)
		}
	}
	for _, b := range c.Page.Blocks {
		if c.Touches(b) {
			b.Rect, b.Outline = image.Rectangle{}, nil
		}
		q.StartBlock(b)
		for i := b.First; i < b.End; i++ {
			add(c.Before[i]...)
			add(c.Line(i))
			add(c.After[i]...)
		}
	}
	q.AddBlock("", image.Rectangle{})
	add(c.Alone...)
	q.Finish()
	return q
}

// Respell changes the spelling of all text, old and new. Boxes keep their confidence.
func (c *Change) Respell(spell func(string) string) {
	respelled := func(boxes []page.Box) (out []page.Box, differs bool) {
		out = slices.Clone(boxes)
		for i, w := range out {
			if text := spell(w.Text); text != w.Text {
				out[i].Text, out[i].CharConfidence, out[i].Alternatives, differs = text, nil, nil, true
			}
		}
		return out, differs
	}
	respellNew := func(lines []words.Line) {
		for i := range lines {
			lines[i].Text = spell(lines[i].Text)
			lines[i].Words, _ = respelled(lines[i].Words)
		}
	}
	for i, l := range c.Page.Lines {
		text, changed := c.Texts[i]
		if !changed {
			text = l.Text
		}
		if spelled := spell(text); spelled != text {
			c.Texts[i] = spelled
			for b := l.First; b < l.End; b++ {
				if boxes, differs := respelled(c.Became(b)); differs {
					c.Boxes[b] = boxes
				}
			}
		}
		respellNew(c.Before[i])
		respellNew(c.After[i])
	}
	respellNew(c.Alone)
}
