package format

import (
	"errors"
	"fmt"
	"strings"
)

// A tree is the elements of an XML or HTML file, as offsets into its text.
//
// Neither library parser fits OCR files. encoding/xml stops at HTML and at
// unescaped text, x/net/html nests <span/> wrongly and swallows words, both are
// several times slower, and neither says where an attribute stands, which
// [Rewrite] needs. This parser takes a "<" for markup only where a well-formed
// tag follows. It reads no DTD, so it expands and fetches no entity.
type tree struct {
	src   string
	nodes []node // in document order; the first is the document itself
	html  bool
}

// A node is an element, or markup without a name, such as a comment. What lies
// between nodes is text.
type node struct {
	start, end      int32 // the whole node
	inner, innerEnd int32 // its content
	name, nameEnd   int32 // its name without a prefix
	next            int32 // the index after its last descendant
	kind            nodeKind
}

type nodeKind uint8

const (
	closed   nodeKind = iota // an element with an end tag
	void                     // an element that is one tag
	unclosed                 // an element ended by the end tag of an ancestor
	cut                      // an element still open at the end of the file
	cdata
	aside // a comment, a declaration or a stray end tag
)

var (
	errCutOff   = errors.New("the file is cut off")
	errDeep     = fmt.Errorf("elements are nested deeper than the limit of %d", maxDepth)
	errElements = fmt.Errorf("the file has more than the limit of %d million elements", maxElements/1_000_000)
)

type parser struct {
	tree
	open []int32 // indices of the open elements, the document first
}

// parse fails only at a limit; the caller decides whether a cut element matters.
func parse(src string, html bool) (*tree, error) {
	tags := strings.Count(src, "<") - strings.Count(src, "</")
	if tags > maxElements {
		return nil, errElements
	}
	p := &parser{tree: tree{src: src, html: html}, open: make([]int32, 1, 16)}
	p.nodes = make([]node, 1, min(tags, 1<<16)+1)
	for at := 0; ; {
		skip := strings.IndexByte(src[at:], '<')
		if at += skip; skip < 0 || at+1 == len(src) {
			break
		}
		switch src[at+1] {
		case '/':
			at = p.endTag(at)
		case '!', '?':
			at = p.declaration(at)
		default:
			at = p.startTag(at)
		}
		if len(p.open) > maxDepth+1 {
			return nil, errDeep
		}
		if len(p.nodes) > maxElements {
			return nil, errElements
		}
		if len(p.nodes) == cap(p.nodes) && len(p.nodes) <= tags {
			// The start of the file has passed, so take room for the rest in one step.
			p.nodes = append(make([]node, 0, tags+1), p.nodes...)
		}
	}
	p.closeFrom(0, len(src), cut)
	return &p.tree, nil
}

// closeFrom ends the open elements from the given depth down at offset at.
func (p *parser) closeFrom(depth, at int, kind nodeKind) {
	for _, i := range p.open[depth:] {
		n := &p.nodes[i]
		n.innerEnd, n.end, n.next, n.kind = int32(at), int32(at), int32(len(p.nodes)), kind
	}
	p.open = p.open[:depth]
}

// leaf adds a node without children, and returns the offset after it.
func (p *parser) leaf(kind nodeKind, start, inner, innerEnd, end int) int {
	p.nodes = append(p.nodes, node{
		start: int32(start), end: int32(end), inner: int32(inner), innerEnd: int32(innerEnd),
		next: int32(len(p.nodes) + 1), kind: kind,
	})
	return end
}

func (p *parser) startTag(at int) int {
	local, nameEnd := scanName(p.src, at+1)
	if nameEnd == at+1 {
		return at + 1
	}
	end, ok := scanTag(p.src, nameEnd)
	if !ok {
		if end-at > 256 {
			return end // going back over long stretches would take quadratic time
		}
		return at + 1
	}
	p.leaf(void, at, end, end, end)
	i := int32(len(p.nodes) - 1)
	p.nodes[i].name, p.nodes[i].nameEnd = int32(local), int32(nameEnd)
	if p.src[end-2] == '/' {
		return end
	}
	if p.html {
		switch name := strings.ToLower(p.src[local:nameEnd]); name {
		case "br", "meta", "link", "img", "hr", "base", "input", "col", "area", "wbr":
			return end
		case "p", "li", "dd", "dt", "td", "th", "tr":
			// HTML lets the next of these end the one before.
			if depth := len(p.open) - 1; strings.EqualFold(element{&p.tree, p.open[depth]}.name(), name) {
				p.closeFrom(depth, at, unclosed)
				p.nodes[p.open[:depth+1][depth]].next = i
			}
		case "script", "style":
			end = rawTextEnd(p.src, end, name)
		}
	}
	p.open = append(p.open, i)
	return end
}

// rawTextEnd finds the end tag of an HTML element whose content is not markup.
func rawTextEnd(src string, at int, name string) int {
	for {
		skip := strings.Index(src[at:], "</")
		if skip < 0 {
			return len(src)
		}
		at += skip + 2
		if strings.EqualFold(src[at:min(len(src), at+len(name))], name) {
			return at - 2
		}
	}
}

func (p *parser) endTag(at int) int {
	local, nameEnd := scanName(p.src, at+2)
	end := skipSpace(p.src, nameEnd) + 1
	if nameEnd == at+2 || end > len(p.src) || p.src[end-1] != '>' {
		return at + 1
	}
	name := p.src[local:nameEnd]
	for depth := len(p.open) - 1; depth > 0; depth-- {
		i := p.open[depth]
		if open := (element{&p.tree, i}).name(); open == name || p.html && strings.EqualFold(open, name) {
			p.closeFrom(depth, at, unclosed)
			p.nodes[i].end, p.nodes[i].kind = int32(end), closed
			return end
		}
	}
	return p.leaf(aside, at, at, at, end)
}

// declaration reads what begins with "<!" or "<?".
func (p *parser) declaration(at int) int {
	rest := p.src[at:]
	until := func(kind nodeKind, opening, closing string) int {
		inner := at + len(opening)
		n := strings.Index(p.src[inner:], closing)
		if n < 0 {
			return p.leaf(aside, at, at, at, len(p.src))
		}
		return p.leaf(kind, at, inner, inner+n, inner+n+len(closing))
	}
	switch {
	case strings.HasPrefix(rest, "<!--"):
		// It is recognised text if the next tag, with no end to the comment, ends a span.
		next := strings.IndexByte(rest[1:], '<') + 1
		if p.html && next > 0 && strings.HasPrefix(rest[next:], "</span>") && !strings.Contains(rest[:next], "-->") {
			return at + next
		}
		return until(aside, "<!--", "-->")
	case strings.HasPrefix(rest, "<![CDATA["):
		return until(cdata, "<![CDATA[", "]]>")
	case hasPrefixFold(rest, "<!DOCTYPE"):
		return p.leaf(aside, at, at, at, at+doctypeLength(rest))
	case rest[1] == '?':
		// In HTML it is more likely recognised text, unless it ends as an instruction does.
		_, target := scanName(rest, 2)
		if n := strings.IndexAny(rest[2:], "<>") + 2; !p.html || target > 2 && n > 2 && rest[n-1:n+1] == "?>" {
			return until(aside, "<?", "?>")
		}
	}
	return at + 1
}

// doctypeLength measures a document type declaration with its internal subset.
func doctypeLength(s string) int {
	depth := 0
	for i := 0; i < len(s); i++ {
		closing := ""
		switch c := s[i]; {
		case strings.HasPrefix(s[i:], "<!--"):
			closing = "-->"
		case c == '"' || c == '\'':
			closing = s[i : i+1]
		case c == '<':
			depth++
		case c == '>':
			if depth--; depth == 0 {
				return i + 1
			}
		}
		if closing != "" {
			n := strings.Index(s[i+1:], closing)
			if n < 0 {
				break
			}
			i += n + len(closing)
		}
	}
	return len(s)
}

// scanName reads an ASCII name, and returns where its local part starts and
// where it ends. No OCR format has other names, but recognised text does.
func scanName(s string, at int) (local, end int) {
	for local, end = at, at; end < len(s); end++ {
		switch c := s[end]; {
		case c|0x20 >= 'a' && c|0x20 <= 'z' || c == '_':
		case end > at && c == ':':
			local = end + 1
		case end > at && (isDigit(c) || c == '-' || c == '.'):
		default:
			return local, end
		}
	}
	return local, end
}

// scanTag finds the end of a start tag whose name ends at the given offset.
// If it is no tag, the result is how far that took to see.
func scanTag(s string, at int) (end int, ok bool) {
	if at < len(s) && !isSpace(s[at]) && s[at] != '>' && !strings.HasPrefix(s[at:], "/>") {
		return at, false
	}
	for ; at < len(s); at++ {
		switch s[at] {
		case '>':
			return at + 1, true
		case '<':
			return at, false
		case '=':
			if v := skipSpace(s, at+1); v < len(s) && (s[v] == '"' || s[v] == '\'') {
				at = closingQuote(s, v)
			}
		}
	}
	return len(s), false
}

// closingQuote finds the end of the value whose quote opens at s[at], or
// len(s). A quote that text follows at once is taken as part of the value, as
// in title='image "l'an.png"', which Tesseract 3 wrote.
func closingQuote(s string, at int) int {
	quote := s[at]
	for {
		n := strings.IndexByte(s[at+1:], quote)
		if n < 0 {
			return len(s)
		}
		if at += n + 1; at+1 == len(s) || isSpace(s[at+1]) || s[at+1] == '>' || s[at+1] == '/' {
			return at
		}
		if _, end := scanName(s, at+1); end > at+1 && end < len(s) && s[end] == '=' {
			return at // only the space before the next attribute is missing
		}
	}
}

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }
func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func skipSpace(s string, at int) int {
	for at < len(s) && isSpace(s[at]) {
		at++
	}
	return at
}

func hasPrefixFold(s, prefix string) bool {
	return len(s) >= len(prefix) && strings.EqualFold(s[:len(prefix)], prefix)
}
