package format

import (
	"image"

	"catchword/engine/format/internal/markup"
	"catchword/engine/page"
)

// pdfUnitsPerInch is finer than the points in which Poppler measures, so that
// whole numbers lose nothing that a scan would show.
const pdfUnitsPerInch = 1200

// longestMended bounds, in bytes, the copying of a word that is joined from pieces.
const longestMended = 200

// readPDFText reads what "pdftotext -raw -bbox" prints: the words in the order
// in which the OCR engine wrote them. Lines and blocks are formed here, because
// Poppler takes the wide spaces of justified print for gaps between columns.
func readPDFText(t *markup.Tree) ([]*draft, error) {
	engine := ""
	for e := range t.Root().Child("head").All("meta") {
		if e.Attr("name") == "Producer" {
			engine = e.Attr("content")
		}
	}
	return eachPage(t, "page", func(e markup.Element, d *draft) {
		d.Engine, d.UnitsPerInch = engine, pdfUnitsPerInch
		d.Width, d.Height = coordinate(pdfLength(e, "width")), coordinate(pdfLength(e, "height"))
		var word, line, above image.Rectangle // the last word, its line so far, and the line before
		endLine := func() {
			if !followsInBlock(above, line) {
				d.addBlock("", image.Rectangle{}, spanOf(e))
			}
			d.addLine(page.Line{Rect: line, Confidence: page.Unknown()}, spanOf(e))
			above, line = line, image.Rectangle{}
		}
		for w := range e.All("word") {
			box := page.Box{Rect: pdfBox(w), Text: w.Text(), Confidence: page.Unknown()}
			switch n := len(d.words) - 1; {
			case n < 0:
			case !followsInLine(word, box.Rect):
				endLine()
			case box.Rect.Min.X == word.Max.X && len(d.words[n].Text) < longestMended: // Poppler cuts up a word that slopes
				box.Rect, box.Text = box.Rect.Union(d.words[n].Rect), d.words[n].Text+box.Text
				d.words, d.wordAt = d.words[:n], d.wordAt[:n]
			}
			d.addWord(box, spanOf(w))
			word, line = box.Rect, line.Union(box.Rect)
		}
		endLine()
	})
}

// followsInLine reports whether a word is level with the one before and near
// it, on either side since some scripts run from the right.
func followsInLine(before, r image.Rectangle) bool {
	const widestSpace = 5 // in heights of a word
	level := min(before.Max.Y, r.Max.Y) - max(before.Min.Y, r.Min.Y)
	space := max(r.Min.X-before.Max.X, before.Min.X-r.Max.X)
	return 2*level >= min(before.Dy(), r.Dy()) && space <= widestSpace*max(before.Dy(), r.Dy())
}

// followsInBlock reports whether a line is under the one before, with no room
// for another between them.
func followsInBlock(before, r image.Rectangle) bool {
	return r.Min.X < before.Max.X && before.Min.X < r.Max.X &&
		r.Min.Y > before.Min.Y && r.Min.Y-before.Max.Y <= max(before.Dy(), r.Dy())
}

func pdfLength(e markup.Element, name string) float64 {
	return number(e.Attr(name)) * pdfUnitsPerInch / 72
}

func pdfBox(e markup.Element) image.Rectangle {
	return rectangle(pdfLength(e, "xMin"), pdfLength(e, "yMin"), pdfLength(e, "xMax"), pdfLength(e, "yMax"))
}
