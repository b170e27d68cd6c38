package markup

import (
	"strconv"
	"unicode/utf8"
)

// Declaration is the first row of an XML file in UTF-8.
const Declaration = `<?xml version="1.0" encoding="UTF-8"?>`

// A Writer builds markup with one element a row, and hands out unique IDs.
type Writer struct {
	Newline string // the line end, with the indentation of the outermost element
	Prefix  string // the namespace prefix of every element

	out    []byte
	open   []string // names of the open elements
	inTag  bool     // the last start tag still lacks its ">"
	inline bool     // the open element holds text

	ids   map[string]bool // true if written, false if only reserved
	tried int             // the number in the last ID that was made up
}

// NewWriter returns a writer whose output starts with the prologue.
func NewWriter(prologue string) *Writer {
	return &Writer{Newline: "\n", out: []byte(prologue), ids: map[string]bool{}}
}

// Take returns what has been written, and starts afresh. IDs stay taken.
func (x *Writer) Take() string {
	written := string(x.out)
	x.out = x.out[:0]
	return written
}

func (x *Writer) put(parts ...string) {
	for _, s := range parts {
		x.out = append(x.out, s...)
	}
}

func (x *Writer) breakLine() {
	x.put(x.Newline)
	for range x.open {
		x.put(" ")
	}
}

func (x *Writer) finishTag() {
	if x.inTag {
		x.put(">")
		x.inTag = false
	}
}

// Start opens an element. Attributes are pairs of name and value, and those
// with an empty value are left out.
func (x *Writer) Start(name string, attributes ...string) {
	x.finishTag()
	x.breakLine()
	x.put("<", x.Prefix, name)
	x.open, x.inTag = append(x.open, name), true
	x.Attrs(attributes...)
}

// Attrs adds attributes to the element just started, as [Writer.Start] does.
func (x *Writer) Attrs(attributes ...string) {
	for i := 0; i < len(attributes); i += 2 {
		if attributes[i+1] != "" {
			x.Attr(attributes[i], attributes[i+1])
		}
	}
}

// Attr adds an attribute to the element just started, even with an empty value.
func (x *Writer) Attr(name, value string) {
	x.put(" ", name, `="`)
	x.out = AppendEscaped(x.out, value, true)
	x.put(`"`)
}

// Text writes text into the open element.
func (x *Writer) Text(s string) {
	x.finishTag()
	x.out, x.inline = AppendEscaped(x.out, s, false), true
}

// End closes the open element.
func (x *Writer) End() {
	name := x.open[len(x.open)-1]
	x.open = x.open[:len(x.open)-1]
	if x.inTag {
		x.put("/>")
		x.inTag = false
		return
	}
	if !x.inline {
		x.breakLine()
	}
	x.put("</", x.Prefix, name, ">")
	x.inline = false
}

// EndAll closes all open elements, and returns the whole file.
func (x *Writer) EndAll() []byte {
	for len(x.open) > 0 {
		x.End()
	}
	return append(x.out, '\n')
}

// Empty writes an element without content.
func (x *Writer) Empty(name string, attributes ...string) {
	x.Start(name, attributes...)
	x.End()
}

// Element writes an element that holds only text.
func (x *Writer) Element(name, text string, attributes ...string) {
	x.Start(name, attributes...)
	x.Text(text)
	x.End()
}

// Reserve keeps made-up IDs from taking id, and frees it for [Writer.ID].
func (x *Writer) Reserve(id string) { x.ids[id] = false }

// Occupy marks id as written.
func (x *Writer) Occupy(id string) { x.ids[id] = true }

// ID returns the wanted ID if it is free and valid, or else a new one that starts with kind.
func (x *Writer) ID(wanted, kind string) string {
	local, end := ScanName(wanted, 0)
	taken := wanted == "" || local > 0 || end < len(wanted) || x.ids[wanted]
	for taken {
		x.tried++
		wanted = kind + "_" + strconv.Itoa(x.tried)
		_, taken = x.ids[wanted]
	}
	x.ids[wanted] = true
	return wanted
}

// AppendEscaped appends s as XML text, with U+FFFD for what XML cannot hold.
func AppendEscaped(out []byte, s string, inAttribute bool) []byte {
	for _, r := range s {
		switch {
		case r == '&':
			out = append(out, "&amp;"...)
		case r == '<':
			out = append(out, "&lt;"...)
		case r == '>':
			out = append(out, "&gt;"...)
		case r == '"' && inAttribute:
			out = append(out, "&quot;"...)
		case r < ' ' && !IsSpace(byte(r)) || r == 0xfffe || r == 0xffff:
			out = utf8.AppendRune(out, utf8.RuneError)
		default:
			out = utf8.AppendRune(out, r)
		}
	}
	return out
}
