package format

import (
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"catchword/engine/format/internal/markup"
	"catchword/engine/page"
)

// Write writes pages as one new file in UTF-8: hOCR 1.2, ALTO 4.4, PAGE 2019,
// Tesseract's TSV or plain text. PAGE holds one page a file. The same pages
// always give the same bytes.
//
// An ID is kept if XML allows it and it is the first of its spelling.
func Write(w io.Writer, k Kind, pages ...*page.Page) error {
	if len(pages) == 0 {
		return errors.New("there is no page to write")
	}
	x := &writer{ids: map[string]bool{}, newline: "\n"}
	switch k {
	case HOCR:
		x.hocr(pages)
	case ALTO:
		x.alto(pages)
	case PAGE:
		if len(pages) > 1 {
			return fmt.Errorf("a PAGE file holds one page, not %d", len(pages))
		}
		x.pageXML(pages[0])
	case TSV:
		x.tsv(pages)
	case Text:
		x.plainText(pages)
	default:
		return fmt.Errorf("files cannot be written as %s", k)
	}
	_, err := w.Write(x.out)
	return err
}

// A writer builds markup with one element a line.
type writer struct {
	out     []byte
	newline string // with the indentation of the outermost element
	prefix  string // of every element
	open    []string
	inTag   bool // the last start tag still lacks its ">"
	inline  bool // the open element holds text

	pointElements bool // write PAGE as its schema of 2010 has it

	ids  map[string]bool // true if written, false if only reserved
	made int             // how many were tried
}

func (x *writer) printf(format string, args ...any) { x.out = fmt.Appendf(x.out, format, args...) }

func (x *writer) breakLine() {
	x.out = append(x.out, x.newline...)
	for range x.open {
		x.out = append(x.out, ' ')
	}
}

func (x *writer) finishTag() {
	if x.inTag {
		x.out, x.inTag = append(x.out, '>'), false
	}
}

// start opens an element. Attributes are pairs of name and value, and those
// with an empty value are left out.
func (x *writer) start(name string, attributes ...string) {
	x.finishTag()
	x.breakLine()
	x.out = append(append(append(x.out, '<'), x.prefix...), name...)
	x.open, x.inTag = append(x.open, name), true
	for i := 0; i < len(attributes); i += 2 {
		if attributes[i+1] != "" {
			x.attr(attributes[i], attributes[i+1])
		}
	}
}

// attr adds an attribute to the element just started.
func (x *writer) attr(name, value string) {
	x.out = append(append(append(x.out, ' '), name...), `="`...)
	x.out = append(appendEscaped(x.out, value, true), '"')
}

func (x *writer) text(s string) {
	x.finishTag()
	x.out, x.inline = appendEscaped(x.out, s, false), true
}

func (x *writer) end() {
	name := x.open[len(x.open)-1]
	x.open = x.open[:len(x.open)-1]
	if x.inTag {
		x.out, x.inTag = append(x.out, "/>"...), false
		return
	}
	if !x.inline {
		x.breakLine()
	}
	x.out, x.inline = append(append(append(append(x.out, "</"...), x.prefix...), name...), '>'), false
}

// endAll ends the file.
func (x *writer) endAll() {
	for len(x.open) > 0 {
		x.end()
	}
	x.out = append(x.out, '\n')
}

// empty writes an element without content.
func (x *writer) empty(name string, attributes ...string) {
	x.start(name, attributes...)
	x.end()
}

// element writes an element that holds only text.
func (x *writer) element(name, text string, attributes ...string) {
	x.start(name, attributes...)
	x.text(text)
	x.end()
}

// appendEscaped puts U+FFFD for what XML cannot hold.
func appendEscaped(out []byte, s string, inAttribute bool) []byte {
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
		case r < ' ' && !markup.IsSpace(byte(r)) || r == 0xfffe || r == 0xffff:
			out = utf8.AppendRune(out, utf8.RuneError)
		default:
			out = utf8.AppendRune(out, r)
		}
	}
	return out
}

// reserve keeps made-up IDs from taking one that the pages bring.
func (x *writer) reserve(pages []*page.Page) {
	for _, p := range pages {
		for i := range p.Blocks {
			x.ids[p.Blocks[i].ID] = false
		}
		for i := range p.Lines {
			x.ids[p.Lines[i].ID] = false
		}
		for i := range p.Boxes {
			x.ids[p.Boxes[i].ID] = false
		}
	}
}

// id returns the wanted ID if it is free and valid, or else a new one.
func (x *writer) id(wanted, kind string) string {
	if local, end := markup.ScanName(wanted, 0); wanted == "" || local > 0 || end < len(wanted) || x.ids[wanted] {
		for taken := true; taken; _, taken = x.ids[wanted] {
			x.made++
			wanted = kind + "_" + strconv.Itoa(x.made)
		}
	}
	x.ids[wanted] = true
	return wanted
}

// decimal writes a confidence out of scale to four digits, or "" if unknown.
func decimal(confidence, scale float64) string {
	if !page.Known(confidence) {
		return ""
	}
	return strconv.FormatFloat(math.Round(max(0, min(confidence, 1))*1e4)*scale/1e4, 'f', -1, 64)
}

// pointList writes each point as x, the separator and y.
func pointList(points []image.Point, separator byte) string {
	var out []byte
	for i, p := range points {
		if i > 0 {
			out = append(out, ' ')
		}
		out = strconv.AppendInt(append(strconv.AppendInt(out, int64(p.X), 10), separator), int64(p.Y), 10)
	}
	return string(out)
}

// wordsOf returns a line's words, and nil if it has none.
func wordsOf(p *page.Page, l page.Line) []page.Box {
	if l.Wordless {
		return nil
	}
	return p.Boxes[l.First:l.End]
}

// plainText gives a page without text one line end, since an empty file is a
// failed page.
func (x *writer) plainText(pages []*page.Page) {
	for _, p := range pages {
		x.printf("%s\n", p.Text())
		if len(pages) > 1 {
			x.printf("\f")
		}
	}
}

func (x *writer) tsv(pages []*page.Page) {
	x.printf("%s\n", strings.Join(tsvColumns[:], "\t"))
	layout := &tsvLayout{delimiter: "\t"}
	for column := range tsvColumns {
		layout.columns = append(layout.columns, column)
	}
	for n, p := range pages {
		row := tsvRow{tsvPage: strconv.Itoa(n + 1), tsvBlock: "0", tsvParagraph: "0", tsvLine: "0"}
		x.tsvRow(layout, row, 1, 0, page.Box{Rect: image.Rect(0, 0, p.Width, p.Height)})
		for i, b := range p.Blocks {
			row[tsvBlock], row[tsvParagraph], row[tsvLine] = strconv.Itoa(i+1), "0", "0"
			x.tsvRow(layout, row, 2, 0, page.Box{Rect: b.Rect})
			row[tsvParagraph] = "1"
			x.tsvRow(layout, row, 3, 0, page.Box{Rect: b.Rect})
			for j, l := range p.Lines[b.First:b.End] {
				row[tsvLine] = strconv.Itoa(j + 1)
				x.tsvLine(layout, row, l.Rect, p.Boxes[l.First:l.End])
			}
		}
	}
}

func (x *writer) tsvLine(layout *tsvLayout, row tsvRow, r image.Rectangle, words []page.Box) {
	x.tsvRow(layout, row, 4, 0, page.Box{Rect: r})
	for i, w := range words {
		x.tsvRow(layout, row, 5, i+1, w)
	}
}

// tsvRow takes the numbers of page, block, paragraph and line from row.
func (x *writer) tsvRow(layout *tsvLayout, row tsvRow, level, word int, b page.Box) {
	for column, v := range map[int]int{tsvLevel: level, tsvWord: word, tsvLeft: b.Rect.Min.X, tsvTop: b.Rect.Min.Y, tsvWidth: b.Rect.Dx(), tsvHeight: b.Rect.Dy()} {
		row[column] = strconv.Itoa(v)
	}
	row[tsvConfidence], row[tsvText] = "-1", tidy(b.Text)
	if level == 5 && page.Known(b.Confidence) {
		row[tsvConfidence] = decimal(b.Confidence, 100)
	}
	x.out = append(append(x.out, layout.join(row)...), x.newline...)
}
