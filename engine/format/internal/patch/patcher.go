// Package patch edits the text of a markup file in place, so that all which an
// edit does not touch stays as it is. A [Patcher] knows elements and attributes;
// [Pages] makes a page's changes with it, and asks a format's [Dialect] for the rest.
package patch

import (
	"cmp"
	"slices"
	"strings"

	"catchword/engine/format/internal/markup"
)

// A Patcher collects the patches for a markup file.
type Patcher struct {
	*markup.Tree
	Writer  *markup.Writer // for new elements
	patches []replacement
	removed map[int32]bool // nodes
}

// A replacement puts text in place of a stretch of the file.
type replacement struct {
	from, to int32
	text     string
}

func (p *Patcher) replace(from, to int32, text string) {
	p.patches = append(p.patches, replacement{from, to, text})
}

// String returns the patched file.
func (p *Patcher) String() string {
	// At one offset, insertions come before removals.
	slices.SortStableFunc(p.patches, func(a, b replacement) int {
		return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(min(a.to-a.from, 1), min(b.to-b.from, 1)))
	})
	var out strings.Builder
	out.Grow(len(p.Source))
	at := int32(0)
	for _, r := range p.patches {
		// Patches overlap only where a file nests what should not nest.
		out.WriteString(p.Source[at:max(at, r.from)])
		out.WriteString(r.text)
		at = max(at, r.to)
	}
	out.WriteString(p.Source[at:])
	return out.String()
}

// spaceBefore is the offset at which the white space before an offset starts.
func (p *Patcher) spaceBefore(at int32) int32 {
	for at > 0 && markup.IsSpace(p.Source[at-1]) {
		at--
	}
	return at
}

// Remove takes out e, and the white space before it unless that alone parts two words.
func (p *Patcher) Remove(e markup.Element) {
	from, to := e.Node().Start, e.Node().End
	if rest := p.Source[to:]; !p.HTML || rest == "" || markup.IsSpace(rest[0]) || strings.HasPrefix(rest, "</") {
		from = p.spaceBefore(from)
	}
	p.replace(from, to, "")
	p.removed[e.Index] = true
}

// render returns what write writes, with the prefix and indentation of like.
func (p *Patcher) render(like markup.Element, write func()) string {
	x := p.Writer
	x.Prefix, x.Newline = "", "\n"
	if like.Index > 0 {
		space := p.Source[p.spaceBefore(like.Node().Start):like.Node().Start]
		if i := strings.LastIndexByte(space, '\n'); i >= 0 {
			x.Newline = space[len(strings.TrimSuffix(space[:i], "\r")):]
		}
		x.Prefix = like.Prefix()
	}
	write()
	return x.Take()
}

func (p *Patcher) insertBefore(e markup.Element, write func()) {
	at := p.spaceBefore(e.Node().Start)
	p.replace(at, at, p.render(e, write))
}

func (p *Patcher) insertAfter(e markup.Element, write func()) {
	p.replace(e.Node().End, e.Node().End, p.render(e, write))
}

// setContent replaces e's content from the given offset on.
func (p *Patcher) setContent(e markup.Element, from int32, content string) {
	if n := e.Node(); n.Kind == markup.Void && strings.HasSuffix(p.Source[:n.End], "/>") {
		p.replace(n.End-2, n.End, ">"+content+"</"+e.Prefix()+e.Name()+">")
	} else {
		p.replace(from, n.InnerEnd, content)
	}
}

// SetText replaces all that e holds.
func (p *Patcher) SetText(e markup.Element, text string) {
	p.setContent(e, e.Node().Inner, string(markup.AppendEscaped(nil, text, false)))
}

// AppendInside puts what write writes at the end of e.
func (p *Patcher) AppendInside(e markup.Element, write func()) {
	p.setContent(e, e.Node().InnerEnd, p.render(e, write))
}

// SetAttribute changes an attribute's value. It does nothing if e lacks the attribute.
func (p *Patcher) SetAttribute(e markup.Element, name, text string) {
	if a, ok := e.Attribute(name); ok {
		escaped := strings.ReplaceAll(string(markup.AppendEscaped(nil, text, true)), "'", "&#39;")
		p.replace(int32(a.At), int32(a.At+len(a.Raw)), escaped)
	}
}

// RemoveAttribute takes out an attribute, if e has it.
func (p *Patcher) RemoveAttribute(e markup.Element, name string) {
	a, ok := e.Attribute(name)
	if !ok {
		return
	}
	end := a.At + len(a.Raw)
	if quote := p.Source[a.At-1]; quote == '"' || quote == '\'' {
		end++
	}
	p.replace(p.spaceBefore(int32(a.Start)), int32(end), "")
}

// PutAttribute sets an attribute, and adds it if e lacks it.
func (p *Patcher) PutAttribute(e markup.Element, name, text string) {
	if _, ok := e.Attribute(name); ok {
		p.SetAttribute(e, name, text)
		return
	}
	at := e.Node().Start + int32(len("<"+e.Prefix()+e.Name()))
	p.replace(at, at, " "+name+`="`+string(markup.AppendEscaped(nil, text, true))+`"`)
}
