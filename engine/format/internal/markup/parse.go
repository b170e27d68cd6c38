// Package markup parses XML and HTML leniently, into offsets into the file's text.
//
// Neither library parser fits OCR files. encoding/xml stops at HTML and at
// unescaped text, x/net/html nests <span/> wrongly and swallows words, both are
// several times slower, and neither says where an attribute stands, which is
// needed to edit a file in place. This parser takes a "<" for markup only where
// a well-formed tag follows. It reads no DTD, so it expands and fetches no entity.
package markup

import (
	"errors"
	"fmt"
	"strings"
)

// The limits bound the stack of a reader that recurses, and the memory of a tree
// to 320 MB. Both were set by eye, far above any real file.
const (
	MaxDepth    = 256
	MaxElements = 10_000_000
)

// A Tree is the elements of an XML or HTML file.
type Tree struct {
	Source string
	Nodes  []Node // in document order; the first is the document itself
	HTML   bool
}

// A Node is an element, or markup without a name, such as a comment. What lies
// between nodes is text.
type Node struct {
	Start, End      int32 // the whole node
	Inner, InnerEnd int32 // its content
	name, nameEnd   int32 // its name without a prefix
	Next            int32 // the index after its last descendant
	Kind            NodeKind
}

// A NodeKind says how a node ended, or that it is no element.
type NodeKind uint8

// The kinds. Those before CDATA are elements.
const (
	Closed   NodeKind = iota // an element with an end tag
	Void                     // an element that is one tag
	Unclosed                 // an element ended by the end tag of an ancestor
	Cut                      // an element still open at the end of the file
	CDATA
	Aside // a comment, a declaration or a stray end tag
)

var (
	ErrCutOff   = errors.New("the file is cut off")
	errDeep     = fmt.Errorf("elements are nested deeper than the limit of %d", MaxDepth)
	errElements = fmt.Errorf("the file has more than the limit of %d million elements", MaxElements/1_000_000)
)

type parser struct {
	Tree
	open []int32 // indices of the open elements, the document first
}

// Parse fails only at a limit; the caller decides whether a cut element matters.
func Parse(src string, html bool) (*Tree, error) {
	tags := strings.Count(src, "<") - strings.Count(src, "</")
	if tags > MaxElements {
		return nil, errElements
	}
	p := &parser{Tree: Tree{Source: src, HTML: html}, open: make([]int32, 1, 16)}
	p.Nodes = make([]Node, 1, min(tags, 1<<16)+1)
	for at := 0; ; {
		skip := strings.IndexByte(src[at:], '<')
		at += skip
		if skip < 0 || at+1 == len(src) {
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
		if len(p.open) > MaxDepth+1 {
			return nil, errDeep
		}
		if len(p.Nodes) > MaxElements {
			return nil, errElements
		}
		if len(p.Nodes) == cap(p.Nodes) && len(p.Nodes) <= tags {
			// The start of the file has passed, so take room for the rest in one step.
			p.Nodes = append(make([]Node, 0, tags+1), p.Nodes...)
		}
	}
	p.closeFrom(0, len(src), Cut)
	return &p.Tree, nil
}

// closeFrom ends the open elements from the given depth down at offset at.
func (p *parser) closeFrom(depth, at int, kind NodeKind) {
	for _, i := range p.open[depth:] {
		n := &p.Nodes[i]
		n.InnerEnd, n.End, n.Next, n.Kind = int32(at), int32(at), int32(len(p.Nodes)), kind
	}
	p.open = p.open[:depth]
}

// leaf adds a node without children, and returns the offset after it.
func (p *parser) leaf(kind NodeKind, start, inner, innerEnd, end int) int {
	p.Nodes = append(p.Nodes, Node{
		Start: int32(start), End: int32(end), Inner: int32(inner), InnerEnd: int32(innerEnd),
		Next: int32(len(p.Nodes) + 1), Kind: kind,
	})
	return end
}

func (p *parser) startTag(at int) int {
	local, nameEnd := ScanName(p.Source, at+1)
	if nameEnd == at+1 {
		return at + 1
	}
	end, ok := scanTag(p.Source, nameEnd)
	if !ok {
		if end-at > 256 {
			return end // going back over long stretches would take quadratic time
		}
		return at + 1
	}
	p.leaf(Void, at, end, end, end)
	i := int32(len(p.Nodes) - 1)
	p.Nodes[i].name, p.Nodes[i].nameEnd = int32(local), int32(nameEnd)
	if p.Source[end-2] == '/' {
		return end
	}
	if p.HTML {
		switch name := strings.ToLower(p.Source[local:nameEnd]); name {
		case "br", "meta", "link", "img", "hr", "base", "input", "col", "area", "wbr":
			return end
		case "p", "li", "dd", "dt", "td", "th", "tr":
			// HTML lets the next of these end the one before.
			if depth := len(p.open) - 1; strings.EqualFold(Element{&p.Tree, p.open[depth]}.Name(), name) {
				p.closeFrom(depth, at, Unclosed)
				p.Nodes[p.open[:depth+1][depth]].Next = i
			}
		case "script", "style":
			end = rawTextEnd(p.Source, end, name)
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
	local, nameEnd := ScanName(p.Source, at+2)
	end := skipSpace(p.Source, nameEnd) + 1
	if nameEnd == at+2 || end > len(p.Source) || p.Source[end-1] != '>' {
		return at + 1
	}
	name := p.Source[local:nameEnd]
	for depth := len(p.open) - 1; depth > 0; depth-- {
		i := p.open[depth]
		if open := (Element{&p.Tree, i}).Name(); open == name || p.HTML && strings.EqualFold(open, name) {
			p.closeFrom(depth, at, Unclosed)
			p.Nodes[i].End, p.Nodes[i].Kind = int32(end), Closed
			return end
		}
	}
	return p.leaf(Aside, at, at, at, end)
}

// declaration reads what begins with "<!" or "<?".
func (p *parser) declaration(at int) int {
	rest := p.Source[at:]
	until := func(kind NodeKind, opening, closing string) int {
		inner := at + len(opening)
		n := strings.Index(p.Source[inner:], closing)
		if n < 0 {
			return p.leaf(Aside, at, at, at, len(p.Source))
		}
		return p.leaf(kind, at, inner, inner+n, inner+n+len(closing))
	}
	switch {
	case strings.HasPrefix(rest, "<!--"):
		// It is recognised text if the next tag, with no end to the comment, ends a span.
		next := strings.IndexByte(rest[1:], '<') + 1
		if p.HTML && next > 0 && strings.HasPrefix(rest[next:], "</span>") && !strings.Contains(rest[:next], "-->") {
			return at + next
		}
		return until(Aside, "<!--", "-->")
	case strings.HasPrefix(rest, "<![CDATA["):
		return until(CDATA, "<![CDATA[", "]]>")
	case HasPrefixFold(rest, "<!DOCTYPE"):
		return p.leaf(Aside, at, at, at, at+doctypeLength(rest))
	case rest[1] == '?':
		// In HTML it is more likely recognised text, unless it ends as an instruction does.
		_, target := ScanName(rest, 2)
		if n := strings.IndexAny(rest[2:], "<>") + 2; !p.HTML || target > 2 && n > 2 && rest[n-1:n+1] == "?>" {
			return until(Aside, "<?", "?>")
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
			depth--
			if depth == 0 {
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

// ScanName reads an ASCII name, and returns where its local part starts and
// where it ends. No OCR format has other names, but recognised text does.
func ScanName(s string, at int) (local, end int) {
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
	if at < len(s) && !IsSpace(s[at]) && s[at] != '>' && !strings.HasPrefix(s[at:], "/>") {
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
		at += n + 1
		if at+1 == len(s) || IsSpace(s[at+1]) || s[at+1] == '>' || s[at+1] == '/' {
			return at
		}
		if _, end := ScanName(s, at+1); end > at+1 && end < len(s) && s[end] == '=' {
			return at // only the space before the next attribute is missing
		}
	}
}

// IsSpace reports whether c is white space to XML.
func IsSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func skipSpace(s string, at int) int {
	for at < len(s) && IsSpace(s[at]) {
		at++
	}
	return at
}

// HasPrefixFold is strings.HasPrefix without regard to letter case.
func HasPrefixFold(s, prefix string) bool {
	return len(s) >= len(prefix) && strings.EqualFold(s[:len(prefix)], prefix)
}

// RootName returns the local name of the first element, and the text after it.
func RootName(text string) (name, rest string) {
	for {
		text = text[skipSpace(text, 0):]
		closing := ""
		switch {
		case strings.HasPrefix(text, "<!--"):
			closing = "-->"
		case strings.HasPrefix(text, "<?"):
			closing = ">"
		case HasPrefixFold(text, "<!DOCTYPE"):
			text = text[doctypeLength(text):]
			continue
		case strings.HasPrefix(text, "<"):
			local, end := ScanName(text, 1)
			return text[local:end], text[end:]
		default:
			return "", ""
		}
		_, text, _ = strings.Cut(text, closing)
	}
}
