package markup

import (
	"html"
	"iter"
	"strings"
)

// An Element is a place in a tree. The zero element stands for one that is
// absent: it has no name, attributes, children or text, so look-ups can be chained.
type Element struct {
	Tree  *Tree
	Index int32
}

// At returns the element with the given index in Nodes.
func (t *Tree) At(i int32) Element { return Element{t, i} }

// Document is the element around the whole file.
func (t *Tree) Document() Element { return Element{t, 0} }

// Root is the first element of the file.
func (t *Tree) Root() Element {
	for e := range t.Document().Children {
		return e
	}
	return Element{}
}

// Exists is false for the zero element.
func (e Element) Exists() bool { return e.Tree != nil }

// Node says where the element stands. The element must exist.
func (e Element) Node() *Node { return &e.Tree.Nodes[e.Index] }

// Name is the element's name without a prefix. Namespaces are not looked at,
// because producers invent their own.
func (e Element) Name() string {
	if !e.Exists() {
		return ""
	}
	n := e.Node()
	return e.Tree.Source[n.name:n.nameEnd]
}

// Prefix is the element's namespace prefix with its colon, or "".
func (e Element) Prefix() string { return e.Tree.Source[e.Node().Start+1 : e.Node().name] }

// Children yields the elements directly inside e.
func (e Element) Children(yield func(Element) bool) {
	if !e.Exists() {
		return
	}
	nodes := e.Tree.Nodes
	for i := e.Index + 1; i < nodes[e.Index].Next; i = nodes[i].Next {
		if nodes[i].Kind < CDATA && !yield(Element{e.Tree, i}) {
			return
		}
	}
}

// Child is the first element of that name directly inside e.
func (e Element) Child(name string) Element {
	for c := range e.Children {
		if c.Name() == name {
			return c
		}
	}
	return Element{}
}

// All yields the outermost elements of that name inside e.
func (e Element) All(name string) iter.Seq[Element] {
	return func(yield func(Element) bool) {
		if !e.Exists() {
			return
		}
		for i := e.Index + 1; i < e.Node().Next; i++ {
			if c := (Element{e.Tree, i}); c.Name() == name {
				if !yield(c) {
					return
				}
				i = c.Node().Next - 1
			}
		}
	}
}

// First is the first element of that name at any depth inside e.
func (e Element) First(name string) Element {
	for c := range e.All(name) {
		return c
	}
	return Element{}
}

// An Attribute is a name, which starts at offset Start, and its value as written, which starts at At.
type Attribute struct {
	Name, Raw string
	Start, At int
}

// Value is the attribute's value with its references resolved.
func (a Attribute) Value() string { return unescape(a.Raw) }

// Attributes yields those of e's attributes that have a value.
func (e Element) Attributes(yield func(Attribute) bool) {
	if !e.Exists() {
		return
	}
	s := e.Tree.Source[:e.Node().Inner]
	for at := int(e.Node().nameEnd); ; {
		n := strings.IndexByte(s[at:], '=')
		if n < 0 {
			return
		}
		nameEnd := at + n
		for nameEnd > at && IsSpace(s[nameEnd-1]) {
			nameEnd--
		}
		start := nameEnd
		for start > at && !IsSpace(s[start-1]) {
			start--
		}
		from := skipSpace(s, at+n+1)
		to := from
		if s[from] == '"' || s[from] == '\'' {
			from, to = from+1, min(closingQuote(s, from), len(s)-1)
			at = to + 1
		} else {
			for to < len(s)-1 && !IsSpace(s[to]) {
				to++
			}
			at = to
		}
		name := s[start:nameEnd]
		if e.Tree.HTML && name != "" && name[0] < 'a' {
			name = strings.ToLower(name)
		}
		if !yield(Attribute{name, s[from:to], start, from}) {
			return
		}
	}
}

// Attribute finds an attribute by its name.
func (e Element) Attribute(name string) (Attribute, bool) {
	for a := range e.Attributes {
		if a.Name == name {
			return a, true
		}
	}
	return Attribute{}, false
}

// Attr is the value of an attribute, or "".
func (e Element) Attr(name string) string {
	a, _ := e.Attribute(name)
	return a.Value()
}

// Content yields in order each stretch of text directly inside e, with the zero
// element, and each child, with no text.
func (e Element) Content(yield func(string, Element) bool) {
	if !e.Exists() {
		return
	}
	src, nodes := e.Tree.Source, e.Tree.Nodes
	at := nodes[e.Index].Inner
	for i := e.Index + 1; i < nodes[e.Index].Next; i = nodes[i].Next {
		c := &nodes[i]
		if c.Start > at && !yield(unescape(src[at:c.Start]), Element{}) {
			return
		}
		if c.Kind == CDATA && !yield(src[c.Inner:c.InnerEnd], Element{}) || c.Kind < CDATA && !yield("", Element{e.Tree, i}) {
			return
		}
		at = c.End
	}
	if end := nodes[e.Index].InnerEnd; end > at {
		yield(unescape(src[at:end]), Element{})
	}
}

// IsLeaf reports whether e holds nothing but text.
func (e Element) IsLeaf() bool { return e.Node().Next == e.Index+1 }

// Text is the text directly inside e.
func (e Element) Text() string {
	if e.Exists() && e.IsLeaf() {
		return unescape(e.Tree.Source[e.Node().Inner:e.Node().InnerEnd])
	}
	var b strings.Builder
	for text := range e.Content {
		b.WriteString(text)
	}
	return b.String()
}

// unescape resolves character references and the entities of HTML. Unlike
// html.UnescapeString it insists on the semicolon, because "&not" and "&reg"
// also come about when a producer leaves recognised text unescaped.
func unescape(s string) string {
	if strings.IndexByte(s, '&') < 0 {
		return s
	}
	var b strings.Builder
	for {
		before, after, found := strings.Cut(s, "&")
		b.WriteString(before)
		if !found {
			return b.String()
		}
		n := strings.IndexAny(after[:min(len(after), 33)], ";&")
		if n > 0 && after[n] == ';' {
			if char, ok := entity(s[len(before) : len(before)+n+2]); ok {
				b.WriteString(char)
				s = after[n+1:]
				continue
			}
		}
		b.WriteByte('&')
		s = after
	}
}

func entity(reference string) (string, bool) {
	// These few spare most runs the loading of HTML's table of entities.
	switch reference {
	case "&amp;":
		return "&", true
	case "&lt;":
		return "<", true
	case "&gt;":
		return ">", true
	case "&quot;":
		return `"`, true
	case "&apos;", "&#39;":
		return "'", true
	}
	char := html.UnescapeString(reference)
	return char, char == ";" || !strings.HasSuffix(char, ";")
}
