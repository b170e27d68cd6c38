// Package djvu reads the hidden text of DjVu XML, as djvutoxml and the Internet Archive write it.
package djvu

import (
	"cmp"
	"image"
	"strings"

	"catchword/engine/format/internal/codec"
	"catchword/engine/format/internal/draft"
	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/value"
	"catchword/engine/page"
)

// Format is DjVu XML.
var Format = codec.Format{
	Name: "djvu", Title: "DjVu XML", Ending: ".xml", Syntax: codec.XML,
	Recognise: func(h codec.Head) bool { return h.Root == "djvuxml" },
	Read:      read,
}

func read(f *codec.File) ([]*draft.Draft, error) {
	return draft.EachPage(f.Tree, "OBJECT", func(e markup.Element, d *draft.Draft) {
		d.Width, d.Height = value.Size(e.Attr("width")), value.Size(e.Attr("height"))
		for param := range e.All("PARAM") {
			if param.Attr("name") == "PAGE" {
				d.Image = param.Attr("value")
			}
		}
		readZone(d, e.Child("HIDDENTEXT"))
	})
}

// readZone reads a column, region, paragraph or line. A file may leave out any
// level, and has its text in the lowest one.
func readZone(d *draft.Draft, e markup.Element) {
	if !e.Exists() || d.Full() {
		return
	}
	if e.Name() != "LINE" {
		d.StartBlock("", boxOf(e), draft.SpanOf(e))
	}
	for c := range e.Children {
		if c.Name() == "WORD" {
			readWord(d, c)
		} else {
			readZone(d, c)
		}
	}
	l := page.Line{Rect: boxOf(e), Confidence: page.Unknown()}
	if len(d.Words) == 0 {
		l.Text = e.Text()
	}
	d.EndLine(l, draft.SpanOf(e))
}

func readWord(d *draft.Draft, e markup.Element) {
	w := page.Box{Rect: boxOf(e), Text: e.Text(), Confidence: value.Share(value.Number(e.Attr("x-confidence")), 100)}
	var spelled strings.Builder
	for c := range e.Children {
		spelled.WriteString(strings.TrimSpace(c.Text()))
		w.Rect = value.Union(w.Rect, boxOf(c))
	}
	w.Text = cmp.Or(spelled.String(), w.Text)
	d.AddWord(w, draft.SpanOf(e))
}

// boxOf reads coords, which are left, bottom, right and top, from the top left of the page.
func boxOf(e markup.Element) image.Rectangle {
	return page.Enclosing(value.AppendPoints(nil, e.Attr("coords")))
}
