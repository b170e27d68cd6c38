package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"catchword/engine/format/internal/markup"
	"catchword/engine/internal/gz"
	"catchword/engine/page"
)

// Rewrite writes the original file with an edit applied to each of its first
// pages. What an edit does not touch stays byte for byte, the encoding included.
// A gzipped file is written gzipped.
//
// A line goes with its last word. Blocks stay even when emptied, because other
// files, such as METS, point at them, and the boxes of lines and blocks stay as
// they were.
func Rewrite(w io.Writer, original []byte, name string, edits []Edit) error {
	f, err := open(original, name)
	if err != nil {
		return err
	}
	out, err := f.rewrite(original, edits)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if gz.IsPacked(original) && !gz.IsPacked(out) {
		return gz.Write(w, out)
	}
	_, err = w.Write(out)
	return err
}

func (f *file) rewrite(original []byte, edits []Edit) ([]byte, error) {
	if len(edits) > len(f.pages) {
		return nil, fmt.Errorf("there are edits for %d pages, but the file has %d", len(edits), len(f.pages))
	}
	if f.kind == PDFText {
		return nil, errors.New("a PDF's text layer cannot be rewritten; choose another format")
	}
	changes := make([]*change, len(edits))
	for i, e := range edits {
		changes[i] = e.plan(f.pages[i].Page)
	}
	var text string
	switch f.kind {
	case Text:
		text = f.rewriteText(changes)
	case TSV:
		text = f.rewriteTSV(changes)
	default:
		text = f.rewriteMarkup(changes)
	}
	switch {
	case text == f.src:
		return original, nil
	case f.tree == nil && !f.encoding.Holds(text):
		return []byte(text), nil // without markup there are no character references
	}
	return f.encoding.Encode(text)
}

// A patch puts text in place of a stretch of the file.
type patch struct {
	from, to int32
	text     string
}

// A patcher collects the patches for a markup file.
type patcher struct {
	*markup.Tree
	x       *writer // for new elements
	patches []patch
	removed map[int32]bool // nodes
}

// A dialect is what Rewrite has to know of a markup format.
type dialect struct {
	words func(x *writer, words []page.Box)
	line  func(x *writer, l page.Line, words []page.Box)
	// block writes lines in a new block on a page that had none.
	block func(p *patcher, onPage markup.Element, b page.Block, lines func())
	// setText gives a line its text, where the format states it apart from the words.
	setText func(p *patcher, line markup.Element, text string, wordless bool)
	// spaces yields, in order, a line's words or characters and the elements
	// between them, for which it yields true.
	spaces func(line markup.Element) iter.Seq2[markup.Element, bool]
	// finish mends what else depends on the page's lines.
	finish func(p *patcher, d *draft, c *change)
}

func (f *file) rewriteMarkup(changes []*change) string {
	p := &patcher{Tree: f.tree, x: &writer{ids: map[string]bool{}}, removed: map[int32]bool{}}
	if slices.ContainsFunc(changes, (*change).addsText) {
		p.noteIDs()
		first := p.Root().First("Coords")
		p.x.pointElements = first.Child("Point").Exists() || strings.Contains(p.Source[:p.Root().Node().Inner], "pagecontent/2010")
	}
	format := dialects[f.kind]
	for i, c := range changes {
		p.page(format, f.pages[i], c)
	}
	p.dropReferences()

	slices.SortStableFunc(p.patches, func(a, b patch) int {
		return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(min(a.to-a.from, 1), min(b.to-b.from, 1)))
	})
	var out strings.Builder
	out.Grow(len(p.Source))
	at := int32(0)
	for _, patch := range p.patches {
		// Patches overlap only where a file nests what should not nest.
		out.WriteString(p.Source[at:max(at, patch.from)])
		out.WriteString(patch.text)
		at = max(at, patch.to)
	}
	out.WriteString(p.Source[at:])
	return out.String()
}

func (c *change) addsText() bool {
	for _, words := range c.boxes {
		if len(words) > 0 {
			return true
		}
	}
	return len(c.before)+len(c.after)+len(c.alone) > 0
}

func idOf(e markup.Element) string { return cmp.Or(e.Attr("id"), e.Attr("ID")) }

func (p *patcher) noteIDs() {
	for i := 1; i < len(p.Nodes); i++ {
		if p.Nodes[i].Kind < markup.CDATA {
			p.x.ids[idOf(p.At(int32(i)))] = true
		}
	}
}

func (p *patcher) page(format *dialect, d *draft, c *change) {
	lines := func(added []newLine) func() {
		return func() {
			for _, l := range added {
				format.line(p.x, l.Line, l.words)
			}
		}
	}
	for i, l := range d.Lines {
		// A line that is no element is loose words, or a row of a region's text.
		first, last := p.At(d.lineAt[i].first), p.At(d.lineAt[i].first)
		if first.Index == 0 {
			first, last = p.At(d.boxAt[l.First].first), p.At(d.boxAt[l.End-1].last)
		}
		if first.Index == 0 {
			continue
		}
		if added := c.before[i]; added != nil {
			at := p.indentation(first)
			p.patches = append(p.patches, patch{at, at, p.render(first, lines(added))})
		}
		if text, changed := c.texts[i]; changed {
			p.line(format, d, c, i, text)
		}
		if added := c.after[i]; added != nil {
			p.insertAfter(last, lines(added))
		}
	}
	if c.alone != nil {
		var b page.Block
		for _, l := range c.alone {
			b.Rect = union(b.Rect, l.Rect)
		}
		format.block(p, p.At(d.at.first), b, lines(c.alone))
	}
	if format.finish != nil {
		format.finish(p, d, c)
	}
}

func (p *patcher) line(format *dialect, d *draft, c *change, i int, text string) {
	l, e := d.Lines[i], p.At(d.lineAt[i].first)
	if text == "" && e.Index != 0 && e.Index != d.blockAt[blockOf(d.Page, i)].first {
		p.remove(e)
		return
	}
	format.setText(p, e, text, l.Wordless)
	if l.Wordless {
		return
	}
	replaced := map[int32]bool{}
	for b := l.First; b < l.End; b++ {
		words, changed := c.boxes[b]
		if !changed {
			continue
		}
		parts := p.parts(d.boxAt[b])
		for _, part := range parts {
			p.remove(part)
		}
		if len(words) > 0 {
			p.x.ids[idOf(parts[0])] = false
			if words[0].ID != idOf(parts[0]) {
				words = append([]page.Box{words[0]}, words[1:]...)
				words[0].ID = idOf(parts[0])
			}
			p.insertAfter(parts[0], func() { format.words(p.x, words) })
			replaced[parts[0].Index] = true
		}
	}
	if format.spaces != nil {
		p.closeGaps(format.spaces(e), replaced)
	}
	for node := range replaced {
		delete(p.removed, node) // its ID lives on
	}
}

func blockOf(p *page.Page, line int) int {
	i, _ := slices.BinarySearchFunc(p.Blocks, line, func(b page.Block, line int) int { return b.End - 1 - line })
	return i
}

// parts returns the elements of a word: one, an ALTO word and its hyphen, or
// ABBYY's characters.
func (p *patcher) parts(word span) []markup.Element {
	parts := []markup.Element{p.At(word.first)}
	for i := p.Nodes[word.first].Next; i <= word.last; i++ {
		switch e := p.At(i); {
		case i == word.last || e.Name() == "charParams":
			parts = append(parts, e)
			fallthrough
		case e.Name() == "wordRecVariants":
			i = e.Node().Next - 1
		}
	}
	return parts
}

// closeGaps removes the spaces that removed words leave over: all at either end
// of the line, and all but one between two words.
func (p *patcher) closeGaps(line iter.Seq2[markup.Element, bool], replaced map[int32]bool) {
	var spaces []markup.Element
	afterWord, widened := false, false
	settle := func(keep int) {
		for _, space := range spaces[min(keep, len(spaces)):] {
			if widened {
				p.remove(space)
			}
		}
		spaces, widened = spaces[:0], false
	}
	for e, isSpace := range line {
		switch {
		case isSpace:
			spaces = append(spaces, e)
		case p.removed[e.Index] && !replaced[e.Index]:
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

// indentation is the offset of the white space before e.
func (p *patcher) indentation(e markup.Element) int32 {
	at := e.Node().Start
	for at > 0 && markup.IsSpace(p.Source[at-1]) {
		at--
	}
	return at
}

// remove takes the white space before e with it, unless that alone parts two words.
func (p *patcher) remove(e markup.Element) {
	from, to := e.Node().Start, e.Node().End
	if rest := p.Source[to:]; !p.HTML || rest == "" || markup.IsSpace(rest[0]) || strings.HasPrefix(rest, "</") {
		from = p.indentation(e)
	}
	p.patches, p.removed[e.Index] = append(p.patches, patch{from, to, ""}), true
}

// render returns what write writes, with the prefix and indentation of like.
func (p *patcher) render(like markup.Element, write func()) string {
	p.x.out, p.x.prefix, p.x.newline = p.x.out[:0], "", "\n"
	if like.Index > 0 {
		space := p.Source[p.indentation(like):like.Node().Start]
		if i := strings.LastIndexByte(space, '\n'); i >= 0 {
			p.x.newline = space[len(strings.TrimSuffix(space[:i], "\r")):]
		}
		p.x.prefix = like.Prefix()
	}
	write()
	return string(p.x.out)
}

func (p *patcher) insertAfter(e markup.Element, write func()) {
	p.patches = append(p.patches, patch{e.Node().End, e.Node().End, p.render(e, write)})
}

// setContent replaces e's content from the given offset on.
func (p *patcher) setContent(e markup.Element, from int32, content string) {
	if n := e.Node(); n.Kind == markup.Void && strings.HasSuffix(p.Source[:n.End], "/>") {
		p.patches = append(p.patches, patch{n.End - 2, n.End, ">" + content + "</" + e.Prefix() + e.Name() + ">"})
	} else {
		p.patches = append(p.patches, patch{from, n.InnerEnd, content})
	}
}

func (p *patcher) setText(e markup.Element, text string) {
	p.setContent(e, e.Node().Inner, string(appendEscaped(nil, text, false)))
}

func (p *patcher) appendInside(e markup.Element, write func()) {
	p.setContent(e, e.Node().InnerEnd, p.render(e, write))
}

// setAttribute does nothing if e lacks the attribute.
func (p *patcher) setAttribute(e markup.Element, name, value string) {
	if a, ok := e.Attribute(name); ok {
		escaped := strings.ReplaceAll(string(appendEscaped(nil, value, true)), "'", "&#39;")
		p.patches = append(p.patches, patch{int32(a.At), int32(a.At + len(a.Raw)), escaped})
	}
}
