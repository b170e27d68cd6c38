package format

import (
	"html"
	"iter"
	"strings"
)

// An element is a place in a tree. The zero element stands for one that is
// absent: it has no name, attributes, children or text, so look-ups can be chained.
type element struct {
	t *tree
	i int32
}

func (t *tree) document() element { return element{t, 0} }

// root is the first element of the file.
func (t *tree) root() element {
	for e := range t.document().children {
		return e
	}
	return element{}
}

func (e element) exists() bool { return e.t != nil }
func (e element) node() *node  { return &e.t.nodes[e.i] }

// name is the element's name without a prefix. Namespaces are not looked at,
// because producers invent their own.
func (e element) name() string {
	if !e.exists() {
		return ""
	}
	n := e.node()
	return e.t.src[n.name:n.nameEnd]
}

// prefix is the element's namespace prefix with its colon, or "".
func (e element) prefix() string { return e.t.src[e.node().start+1 : e.node().name] }

// children yields the elements directly inside e.
func (e element) children(yield func(element) bool) {
	if !e.exists() {
		return
	}
	nodes := e.t.nodes
	for i := e.i + 1; i < nodes[e.i].next; i = nodes[i].next {
		if nodes[i].kind < cdata && !yield(element{e.t, i}) {
			return
		}
	}
}

// child is the first element of that name directly inside e.
func (e element) child(name string) element {
	for c := range e.children {
		if c.name() == name {
			return c
		}
	}
	return element{}
}

// all yields the outermost elements of that name inside e.
func (e element) all(name string) iter.Seq[element] {
	return func(yield func(element) bool) {
		if !e.exists() {
			return
		}
		for i := e.i + 1; i < e.node().next; i++ {
			if c := (element{e.t, i}); c.name() == name {
				if !yield(c) {
					return
				}
				i = c.node().next - 1
			}
		}
	}
}

// first is the first element of that name at any depth inside e.
func (e element) first(name string) element {
	for c := range e.all(name) {
		return c
	}
	return element{}
}

// An attribute is a name and its value as written, which starts at offset at.
type attribute struct {
	name, raw string
	start, at int
}

func (a attribute) value() string { return unescape(a.raw) }

// attributes yields those of e's attributes that have a value.
func (e element) attributes(yield func(attribute) bool) {
	if !e.exists() {
		return
	}
	s := e.t.src[:e.node().inner]
	for at := int(e.node().nameEnd); ; {
		n := strings.IndexByte(s[at:], '=')
		if n < 0 {
			return
		}
		nameEnd := at + n
		for nameEnd > at && isSpace(s[nameEnd-1]) {
			nameEnd--
		}
		start := nameEnd
		for start > at && !isSpace(s[start-1]) {
			start--
		}
		from := skipSpace(s, at+n+1)
		to := from
		if s[from] == '"' || s[from] == '\'' {
			from, to = from+1, min(closingQuote(s, from), len(s)-1)
			at = to + 1
		} else {
			for to < len(s)-1 && !isSpace(s[to]) {
				to++
			}
			at = to
		}
		name := s[start:nameEnd]
		if e.t.html && name != "" && name[0] < 'a' {
			name = strings.ToLower(name)
		}
		if !yield(attribute{name, s[from:to], start, from}) {
			return
		}
	}
}

func (e element) attribute(name string) (attribute, bool) {
	for a := range e.attributes {
		if a.name == name {
			return a, true
		}
	}
	return attribute{}, false
}

// attr is the value of an attribute, or "".
func (e element) attr(name string) string {
	a, _ := e.attribute(name)
	return a.value()
}

// content yields in order each stretch of text directly inside e, with the zero
// element, and each child, with no text.
func (e element) content(yield func(string, element) bool) {
	if !e.exists() {
		return
	}
	src, nodes := e.t.src, e.t.nodes
	at := nodes[e.i].inner
	for i := e.i + 1; i < nodes[e.i].next; i = nodes[i].next {
		c := &nodes[i]
		if c.start > at && !yield(unescape(src[at:c.start]), element{}) {
			return
		}
		if c.kind == cdata && !yield(src[c.inner:c.innerEnd], element{}) || c.kind < cdata && !yield("", element{e.t, i}) {
			return
		}
		at = c.end
	}
	if end := nodes[e.i].innerEnd; end > at {
		yield(unescape(src[at:end]), element{})
	}
}

// isLeaf reports whether e holds nothing but text.
func (e element) isLeaf() bool { return e.node().next == e.i+1 }

// text is the text directly inside e.
func (e element) text() string {
	if e.exists() && e.isLeaf() {
		return unescape(e.t.src[e.node().inner:e.node().innerEnd])
	}
	var b strings.Builder
	for text := range e.content {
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
