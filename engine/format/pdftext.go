package format

import (
	"image"

	"catchword/engine/page"
)

// pdfUnitsPerInch is finer than the points in which Poppler measures, so that
// whole numbers lose nothing that a scan would show.
const pdfUnitsPerInch = 1200

// readPDFText reads what "pdftotext -bbox-layout" prints.
func readPDFText(t *tree) ([]*draft, error) {
	engine := ""
	for e := range t.root().child("head").all("meta") {
		if e.attr("name") == "Producer" {
			engine = e.attr("content")
		}
	}
	return eachPage(t, "page", func(e element, d *draft) {
		d.Engine, d.UnitsPerInch = engine, pdfUnitsPerInch
		d.Width, d.Height = coordinate(pdfLength(e, "width")), coordinate(pdfLength(e, "height"))
		for block := range e.all("block") {
			d.addBlock("", pdfBox(block), block.span())
			for line := range block.all("line") {
				for word := range line.all("word") {
					d.addWord(page.Box{Rect: pdfBox(word), Text: word.text(), Confidence: page.Unknown()}, word.span())
				}
				d.addLine(page.Line{Rect: pdfBox(line), Confidence: page.Unknown()}, line.span())
			}
		}
	})
}

func pdfLength(e element, name string) float64 { return number(e.attr(name)) * pdfUnitsPerInch / 72 }

func pdfBox(e element) image.Rectangle {
	return rectangle(pdfLength(e, "xMin"), pdfLength(e, "yMin"), pdfLength(e, "xMax"), pdfLength(e, "yMax"))
}
