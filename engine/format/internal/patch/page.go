package patch

import (
	"cmp"
	"iter"
	"slices"

	"catchword/engine/format/internal/codec"
	"catchword/engine/format/internal/draft"
	"catchword/engine/format/internal/edit"
	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/value"
	"catchword/engine/format/internal/words"
	"catchword/engine/page"
)

// A Target is one page of the file with its change.
type Target struct {
	*Patcher
	Draft  *draft.Draft
	Change *edit.Change
}

// A Dialect is what patching a page has to know of its format.
type Dialect interface {
	// WriteWords writes the words that take the place of a box, or with -1 those of a whole line.
	WriteWords(box int, boxes []page.Box)
	// WriteLine writes a new line that goes beside an old one, which may be absent.
	WriteLine(l words.Line, beside markup.Element)
	// AddBlock puts a block on a page that had no line, and calls lines inside it.
	AddBlock(onPage markup.Element, b page.Block, lines func())
	// MendLine brings line i in step with its new text, after its words are.
	// The element is the document if the line is none of its own.
	MendLine(e markup.Element, i int, text string)
	// MendPage brings all else in step.
	MendPage()
}

// Pages makes a change to each of a file's first pages.
func Pages(f *codec.File, changes []*edit.Change, dialect func(Target) Dialect) *Patcher {
	p := &Patcher{Tree: f.Tree, Writer: markup.NewWriter(""), removed: map[int32]bool{}}
	for i := 1; i < len(p.Nodes) && len(changes) > 0; i++ {
		if p.Nodes[i].Kind < markup.CDATA {
			p.Writer.Occupy(idOf(p.At(int32(i))))
		}
	}
	for i, c := range changes {
		one := Target{p, f.Pages[i], c}
		one.patch(dialect(one))
	}
	return p
}

func idOf(e markup.Element) string { return cmp.Or(e.Attr("id"), e.Attr("ID")) }

func (p Target) patch(dialect Dialect) {
	d, c := p.Draft, p.Change
	lines := func(added []words.Line, beside markup.Element) func() {
		return func() {
			for _, l := range added {
				dialect.WriteLine(l, beside)
			}
		}
	}
	for i, l := range d.Lines {
		// A line that is no element is loose words, or a row of a region's text.
		first, last := p.At(d.LineAt[i].First), p.At(d.LineAt[i].First)
		if first.Index == 0 {
			first, last = p.At(d.BoxAt[l.First].First), p.At(d.BoxAt[l.End-1].Last)
		}
		if first.Index == 0 {
			continue
		}
		if added := c.Before[i]; added != nil {
			p.insertBefore(first, lines(added, first))
		}
		if text, changed := c.Texts[i]; changed {
			p.patchLine(dialect, i, text)
		}
		if added := c.After[i]; added != nil {
			p.insertAfter(last, lines(added, last))
		}
	}
	if c.Alone != nil {
		var b page.Block
		for _, l := range c.Alone {
			b.Rect = value.Union(b.Rect, l.Rect)
		}
		dialect.AddBlock(p.At(d.At.First), b, lines(c.Alone, markup.Element{}))
	}
	dialect.MendPage()
}

func (p Target) patchLine(dialect Dialect, i int, text string) {
	d := p.Draft
	l, e := d.Lines[i], p.At(d.LineAt[i].First)
	switch stale := d.StaleAt[i]; {
	case text == "" && e.Index != 0 && e.Index != d.BlockAt[d.BlockOf(i)].First:
		p.Remove(e)
		return
	case stale != nil:
		p.replaceWords(stale, p.Change.Line(i).Words, func(boxes []page.Box) { dialect.WriteWords(-1, boxes) })
	case !l.Wordless:
		for b := l.First; b < l.End; b++ {
			if became, changed := p.Change.Boxes[b]; changed {
				p.replaceWords(d.BoxAt[b:b+1], became, func(boxes []page.Box) { dialect.WriteWords(b, boxes) })
			}
		}
	}
	dialect.MendLine(e, i, text)
}

// replaceWords removes old words, and writes the new ones in the place of the first, whose ID lives on.
func (p Target) replaceWords(old []draft.Span, boxes []page.Box, write func([]page.Box)) {
	for _, word := range old {
		for _, part := range p.parts(word) {
			p.Remove(part)
		}
	}
	if len(boxes) == 0 {
		return
	}
	first := p.At(old[0].First)
	boxes = slices.Clone(boxes)
	boxes[0].ID = idOf(first)
	p.Writer.Reserve(boxes[0].ID)
	p.insertAfter(first, func() { write(boxes) })
	delete(p.removed, first.Index)
}

// parts returns the elements of a word: one, a word and its hyphen, or its
// characters, which are those between that have the name of the first.
func (p Target) parts(word draft.Span) []markup.Element {
	parts := []markup.Element{p.At(word.First)}
	for i := p.Nodes[word.First].Next; i <= word.Last; i++ {
		e := p.At(i)
		isPart := i == word.Last || e.Name() == parts[0].Name()
		if isPart {
			parts = append(parts, e)
		}
		if isPart || e.Name() == "wordRecVariants" {
			i = e.Node().Next - 1
		}
	}
	return parts
}

// CloseGaps removes the spaces that removed words leave over: all at either end
// of the line, and all but one between two words. The line is its words or
// characters and the elements between them, for which it yields true.
func (p *Patcher) CloseGaps(line iter.Seq2[markup.Element, bool]) {
	var spaces []markup.Element
	afterWord, widened := false, false
	settle := func(keep int) {
		for _, space := range spaces[min(keep, len(spaces)):] {
			if widened {
				p.Remove(space)
			}
		}
		spaces, widened = spaces[:0], false
	}
	for e, isSpace := range line {
		switch {
		case isSpace:
			spaces = append(spaces, e)
		case p.removed[e.Index]:
			widened = true
		case afterWord:
			settle(1)
		default:
			settle(0)
			afterWord = true
		}
	}
	settle(0)
}

// KeptLine returns the element of line i, which is absent if the line has none or is removed.
func (p Target) KeptLine(i int) markup.Element {
	text, changed := p.Change.Texts[i]
	if at := p.Draft.LineAt[i].First; at != 0 && (!changed || text != "") {
		return p.At(at)
	}
	return markup.Element{}
}
