// Package abbyy reads the XML of ABBYY FineReader, schemas 6 to 10. It has characters and
// no words, and its flags for a word's start cannot be trusted, so words end at spaces.
package abbyy

import (
	"bytes"
	"image"
	"iter"
	"strings"
	"unicode"

	"catchword/engine/format/internal/codec"
	"catchword/engine/format/internal/draft"
	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/parts"
	"catchword/engine/format/internal/value"
	"catchword/engine/page"
)

// Format is ABBYY's XML.
var Format = codec.Format{
	Name: "abbyy", Title: "ABBYY XML", Ending: ".xml", Syntax: codec.XML, Recognise: recognise, Read: read, Rewrite: rewrite,
}

var pageTag = value.LazyPattern(`<(\w+:)?page\s[^>]*\bresolution\s*=`)

func recognise(h codec.Head) bool {
	start := h.Rest[:min(len(h.Rest), codec.HeadLength)]
	return h.Root == "document" && (strings.Contains(strings.ToLower(start), "abbyy") || pageTag().MatchString(start))
}

type reader struct {
	*draft.Draft
	languages draft.Tally
	roles     map[string]page.Role
	tables    int
	grid      parts.Grid

	word   page.Box
	wordIn draft.Span
	text   []byte
	scores float64 // the sum of the word's confidences, without rounding
}

func read(f *codec.File) ([]*draft.Draft, error) {
	t, root := f.Tree, f.Tree.Root()
	engine, roles := root.Attr("producer"), paragraphRoles(root)
	return draft.EachPage(t, "page", func(e markup.Element, d *draft.Draft) {
		r := reader{Draft: d, roles: roles}
		d.Engine, d.Width, d.Height = engine, value.Size(e.Attr("width")), value.Size(e.Attr("height"))
		for block := range e.All("block") {
			if block.Attr("blockType") == "Picture" {
				box, _ := readBox(block)
				d.AddPicture(box)
			}
			r.tables, r.grid = r.tables+1, parts.Grid{}
			r.block(block, page.Cell{})
		}
		d.Language = r.languages.Leader
	})
}

func readBox(e markup.Element) (box image.Rectangle, confidence float64) {
	l, t, r, b := page.Unknown(), page.Unknown(), page.Unknown(), page.Unknown()
	confidence = page.Unknown()
	for a := range e.Attributes {
		switch a.Name {
		case "l":
			l = value.Number(a.Raw)
		case "t":
			t = value.Number(a.Raw)
		case "r":
			r = value.Number(a.Raw)
		case "b":
			b = value.Number(a.Raw)
		case "charConfidence":
			confidence = value.Share(value.Number(a.Raw), 100)
		}
	}
	return value.Rectangle(l, t, r, b), confidence
}

// chars yields the characters of a line's reading, without those of the
// variants that it may list.
func chars(line markup.Element) iter.Seq[markup.Element] {
	return func(yield func(markup.Element) bool) {
		for run := range line.Children {
			if run.Name() == "charParams" && !yield(run) {
				return
			}
			for c := range run.Children {
				if c.Name() == "charParams" && !yield(c) {
					return
				}
			}
		}
	}
}

func (r *reader) line(e markup.Element, angle float64) {
	if r.Full() {
		return
	}
	r.run(e, 0)
	r.endWord()
	var text strings.Builder
	for run := range e.Children {
		if len(r.Words) == 0 {
			text.WriteString(run.Text())
		}
		r.languages.Add(run.Attr("lang"), int(run.Node().Next-run.Index))
	}
	box, _ := readBox(e)
	l := page.Line{ID: e.Attr("id"), Rect: box, Angle: angle, Text: text.String(), Confidence: page.Unknown()}
	r.SetFlatBaseline(&l, value.Number(e.Attr("baseline")))
	r.EndLine(l, draft.SpanOf(e))
}

// run reads the characters in a line, or in one of its runs of one style.
func (r *reader) run(e markup.Element, style page.Style) {
	for c := range e.Children {
		switch c.Name() {
		case "charParams":
			r.char(c, style)
		case "wordRecVariants":
			r.word.Alternatives = variants(c)
		default:
			r.run(c, styleOf(c))
		}
	}
}

// char gives a word the style of its first letter or figure.
func (r *reader) char(e markup.Element, style page.Style) {
	char := strings.TrimSpace(e.Text())
	if char == "" {
		r.endWord()
		return
	}
	if len(r.text) == 0 {
		r.wordIn.First = e.Index
	}
	if !bytes.ContainsFunc(r.text, func(c rune) bool { return unicode.IsLetter(c) || unicode.IsDigit(c) }) {
		r.word.Style = style
	}
	box, confidence := readBox(e)
	r.text, r.wordIn.Last, r.word.Rect = append(r.text, char...), e.Index, value.Union(r.word.Rect, box)
	if page.Known(confidence) {
		r.word.CharConfidence = append(r.word.CharConfidence, float32(confidence))
		r.scores += confidence
	}
}

func (r *reader) endWord() {
	r.word.Text, r.word.Confidence = string(r.text), r.scores/float64(len(r.word.CharConfidence))
	r.AddWord(r.word, r.wordIn)
	r.word, r.text, r.scores = page.Box{}, r.text[:0], 0
}

// angles are those of print, by the orientation of its text element.
var angles = map[string]float64{"RotatedClockwise": -90, "RotatedUpsidedown": 180, "RotatedUpsideDown": 180, "RotatedCounterclockwise": 90}

// block reads the paragraphs at any depth in e. Those of a table lie in its cells.
func (r *reader) block(e markup.Element, cell page.Cell) {
	for c := range e.Children {
		switch c.Name() {
		case "par":
			r.Start(page.Block{Role: r.roles[c.Attr("style")], Cell: cell}, draft.SpanOf(c))
			for line := range c.All("line") {
				r.line(line, angles[e.Attr("orientation")])
			}
		case "row":
			r.grid.StartRow()
			r.block(c, cell)
		case "cell":
			r.block(c, r.grid.Next(r.tables, c.Attr("rowSpan"), c.Attr("colSpan")))
		default:
			r.block(c, cell)
		}
	}
}
