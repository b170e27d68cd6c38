// Package pdftext reads what "pdftotext -raw -bbox" prints: a PDF's words in the order in which
// the OCR engine wrote them. Package folder hands over a PDF's words in the same form. Lines and blocks
// are formed here, because viewers take the wide spaces of justified print for gaps between columns.
package pdftext

import (
	"image"
	"strings"
	"unicode/utf8"

	"catchword/engine/format/internal/codec"
	"catchword/engine/format/internal/draft"
	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/value"
	"catchword/engine/format/internal/words"
	"catchword/engine/page"
)

// Format is a PDF's text layer.
var Format = codec.Format{
	Name: "pdf", Title: "a PDF's text layer", Ending: ".html", Syntax: codec.HTML,
	Recognise: func(h codec.Head) bool { return h.IsHTML() && strings.Contains(h.Rest, "<doc>") },
	Read:      read,
}

// unitsPerInch is finer than the points in which Poppler measures, so that
// whole numbers lose nothing that a scan would show.
const unitsPerInch = 1200

// longestMended bounds, in bytes, the copying of a word that is joined from pieces.
const longestMended = 200

func read(f *codec.File) ([]*draft.Draft, error) {
	engine := ""
	for e := range f.Tree.Root().Child("head").All("meta") {
		if e.Attr("name") == "Producer" {
			engine = e.Attr("content")
		}
	}
	return draft.EachPage(f.Tree, "page", func(e markup.Element, d *draft.Draft) {
		d.Engine, d.UnitsPerInch = engine, unitsPerInch
		d.Width, d.Height = value.Coordinate(length(e, "width")), value.Coordinate(length(e, "height"))
		addLines(d, wholeWords(e))
	})
}

// wholeWords joins the pieces into which Poppler cuts a word that slopes, and the
// single letters that it makes of a word that is written from the right.
func wholeWords(onPage markup.Element) []page.Box {
	var boxes []page.Box
	var before image.Rectangle
	for e := range onPage.All("word") {
		piece := page.Box{Rect: box(e), Text: e.Text(), Confidence: page.Unknown()}
		if value.IsBlank(piece.Text) {
			continue
		}
		if n := len(boxes) - 1; n >= 0 && len(boxes[n].Text) < longestMended && continues(before, piece) {
			boxes[n].Rect, boxes[n].Text = boxes[n].Rect.Union(piece.Rect), boxes[n].Text+piece.Text
		} else {
			boxes = append(boxes, piece)
		}
		before = piece.Rect
	}
	return boxes
}

// continues reports whether a piece touches the one before. Only a single letter may touch it on the left.
func continues(before image.Rectangle, piece page.Box) bool {
	r := piece.Rect
	touch := func(a, b int) bool { return max(a-b, b-a) <= 1 } // rounding may part them
	letter := utf8.RuneCountInString(piece.Text) == 1
	if followsInLine(before, r) && (r.Min.X == before.Max.X || letter && touch(r.Max.X, before.Min.X)) {
		return true
	}
	sameColumn := r.Min.X == before.Min.X && r.Max.X == before.Max.X
	return sameColumn && (r.Min.Y == before.Max.Y || r.Max.Y == before.Min.Y) && letter && words.HasRightToLeft(piece.Text)
}

func length(e markup.Element, name string) float64 {
	return value.Number(e.Attr(name)) * unitsPerInch / 72
}

func box(e markup.Element) image.Rectangle {
	return value.Rectangle(length(e, "xMin"), length(e, "yMin"), length(e, "xMax"), length(e, "yMax"))
}
