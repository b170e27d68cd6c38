package format

import (
	"cmp"
	"image"
	"slices"
	"strconv"
	"strings"

	"catchword/engine/page"
)

// This file spells out pages, lines and words in each markup format. Write uses
// the pages; Rewrite uses the lines and words, for transcriptions.

const xmlDeclaration = `<?xml version="1.0" encoding="UTF-8"?>`

func (x *writer) hocr(pages []*page.Page) {
	x.reserve(pages)
	x.printf("%s\n<!DOCTYPE html>", xmlDeclaration)
	x.start("html", "xmlns", "http://www.w3.org/1999/xhtml")
	x.start("head")
	x.element("title", pages[0].Image)
	x.empty("meta", "http-equiv", "Content-Type", "content", "text/html;charset=utf-8")
	x.empty("meta", "name", "ocr-system", "content", cmp.Or(pages[0].Engine, "Catchword"))
	x.empty("meta", "name", "ocr-capabilities", "content", "ocr_page ocr_photo ocr_carea ocr_par ocr_line ocrx_word ocrp_lang ocrp_poly ocrp_wconf")
	x.end()
	x.start("body")
	frames := map[int]bool{}
	for _, p := range pages {
		frames[p.Frame] = true
	}
	for _, p := range pages {
		name, number := "", ""
		if len(frames) == len(pages) { // hOCR forbids a ppageno that is not unique
			number = "ppageno " + strconv.Itoa(p.Frame)
		}
		if p.Image != "" {
			name = `image "` + strings.ReplaceAll(p.Image, `"`, "") + `"`
		}
		x.start("div", "class", "ocr_page", "id", x.id("", "page"),
			"title", title(name, hocrBox(image.Rect(0, 0, p.Width, p.Height)), number))
		for _, r := range p.Pictures {
			x.element("div", "", "class", "ocr_photo", "id", x.id("", "picture"), "title", hocrBox(r))
		}
		if len(p.Blocks)+len(p.Pictures) == 0 {
			x.text("") // HTML has no <div/>
		}
		for _, b := range p.Blocks {
			x.hocrBlock(b, p.Language, func() {
				for _, l := range p.Lines[b.First:b.End] {
					x.hocrLine(l, wordsOf(p, l))
				}
			})
		}
		x.end()
	}
	x.endAll()
}

func (x *writer) hocrBlock(b page.Block, language string, lines func()) {
	x.start("div", "class", "ocr_carea", "id", x.id("", "area"), "title", hocrBox(b.Rect))
	x.start("p", "class", "ocr_par", "id", x.id(b.ID, "block"), "lang", language, "title", hocrBox(b.Rect))
	lines()
	x.end()
	x.end()
}

func (x *writer) hocrLine(l page.Line, words []page.Box) {
	own := ""
	if !page.Known(page.MeanConfidence(words)) {
		own = property("x_wconf", decimal(l.Confidence, 100))
	}
	x.start("span", "class", "ocr_line", "id", x.id(l.ID, "line"), "title", title(hocrBox(l.Rect), property("poly", pointList(l.Outline, ' ')), own))
	for _, w := range words {
		x.hocrWord(w)
	}
	if len(words) == 0 {
		x.text(l.Text)
	}
	x.end()
}

func (x *writer) hocrWord(w page.Box) {
	x.element("span", w.Text, "class", "ocrx_word", "id", x.id(w.ID, "word"),
		"title", title(hocrBox(w.Rect), property("x_wconf", decimal(w.Confidence, 100))))
}

func hocrBox(r image.Rectangle) string {
	if r == (image.Rectangle{}) {
		return ""
	}
	return "bbox " + pointList([]image.Point{r.Min, r.Max}, ' ')
}

func property(name, value string) string {
	if value == "" {
		return ""
	}
	return name + " " + value
}

func title(properties ...string) string {
	return strings.Join(slices.DeleteFunc(properties, isBlank), "; ")
}

func (x *writer) alto(pages []*page.Page) {
	x.reserve(pages)
	x.ids[wholeLine] = true
	first := pages[0]
	x.printf(xmlDeclaration)
	x.start("alto", "xmlns", "http://www.loc.gov/standards/alto/ns-v4#", "xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance",
		"xsi:schemaLocation", "http://www.loc.gov/standards/alto/ns-v4# http://www.loc.gov/standards/alto/v4/alto-4-4.xsd", "SCHEMAVERSION", "4.4")
	x.start("Description")
	x.element("MeasurementUnit", cmp.Or(map[float64]string{254: "mm10", 1200: "inch1200"}[first.UnitsPerInch], "pixel"))
	if first.Image != "" {
		x.start("sourceImageInformation")
		x.element("fileName", first.Image)
		x.end()
	}
	for _, software := range slices.DeleteFunc(slices.Compact([]string{first.Engine, "Catchword"}), isBlank) {
		x.start("Processing", "ID", x.id("", "step"))
		x.start("processingSoftware")
		x.element("softwareName", software)
		x.end()
		x.end()
	}
	x.end()
	if slices.ContainsFunc(pages, func(p *page.Page) bool { return slices.ContainsFunc(p.Lines, isWordless) }) {
		x.start("Tags")
		x.empty("OtherTag", "ID", wholeLine, "LABEL", "whole line", "DESCRIPTION", "The OCR did not part this line into words.")
		x.end()
	}
	x.start("Layout")
	for i, p := range pages {
		x.start("Page", "ID", x.id("", "page"), "PHYSICAL_IMG_NR", strconv.Itoa(i+1))
		if p.Width > 0 && p.Height > 0 {
			x.attr("WIDTH", strconv.Itoa(p.Width))
			x.attr("HEIGHT", strconv.Itoa(p.Height))
		}
		x.start("PrintSpace")
		x.altoBox(p.Bounds())
		for _, b := range p.Blocks {
			x.altoBlock(b, p.Language, func() {
				for _, l := range p.Lines[b.First:b.End] {
					x.altoLine(l, wordsOf(p, l))
				}
			})
		}
		for _, r := range p.Pictures {
			x.start("Illustration", "ID", x.id("", "picture"))
			x.altoBox(r)
			x.end()
		}
		x.end()
		x.end()
	}
	x.endAll()
}

func isWordless(l page.Line) bool { return l.Wordless }

var languageTag = lazyPattern(`^[a-zA-Z]{2,3}(-[a-zA-Z0-9]{1,8})*$`)

func (x *writer) altoBlock(b page.Block, language string, lines func()) {
	x.start("TextBlock", "ID", x.id(b.ID, "block"))
	x.altoBox(b.Rect)
	if language != "" && languageTag().MatchString(language) {
		x.attr("LANG", language)
	}
	lines()
	x.end()
}

func (x *writer) altoLine(l page.Line, words []page.Box) {
	x.start("TextLine", "ID", x.id(l.ID, "line"))
	x.altoBox(l.Rect)
	if len(l.Outline) > 0 {
		x.start("Shape")
		x.empty("Polygon", "POINTS", pointList(l.Outline, ' '))
		x.end()
	}
	x.altoWords(words)
	if len(words) == 0 {
		x.altoString(page.Box{Rect: l.Rect, Text: l.Text, Confidence: l.Confidence}, wholeLine)
	}
	x.end()
}

func (x *writer) altoWords(words []page.Box) {
	for i, w := range words {
		if i > 0 {
			x.empty("SP")
		}
		x.altoString(w, "")
	}
}

func (x *writer) altoString(w page.Box, tag string) {
	x.start("String", "ID", x.id(w.ID, "word"), "TAGREFS", tag)
	x.altoBox(w.Rect)
	x.attr("CONTENT", w.Text)
	if page.Known(w.Confidence) {
		// Always four decimals, which cannot be mistaken for Tesseract's percentages.
		x.attr("WC", strconv.FormatFloat(max(0, min(w.Confidence, 1)), 'f', 4, 64))
	}
	x.end()
}

// altoBox also writes an empty rectangle, since ALTO before 4 requires one.
func (x *writer) altoBox(r image.Rectangle) {
	x.attr("HPOS", strconv.Itoa(r.Min.X))
	x.attr("VPOS", strconv.Itoa(r.Min.Y))
	x.attr("WIDTH", strconv.Itoa(r.Dx()))
	x.attr("HEIGHT", strconv.Itoa(r.Dy()))
}

const pageNamespace = "http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15"

func (x *writer) pageXML(p *page.Page) {
	x.reserve([]*page.Page{p})
	x.printf(xmlDeclaration)
	x.start("PcGts", "xmlns", pageNamespace, "xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance",
		"xsi:schemaLocation", pageNamespace+" "+pageNamespace+"/pagecontent.xsd")
	x.start("Metadata")
	x.element("Creator", cmp.Or(p.Engine, "Catchword"))
	// The schema requires both times. Real ones would make every export differ from the last.
	x.element("Created", "1970-01-01T00:00:00Z")
	x.element("LastChange", "1970-01-01T00:00:00Z")
	x.element("Comments", "Written by Catchword")
	x.end()
	x.start("Page")
	x.attr("imageFilename", p.Image)
	x.attr("imageWidth", strconv.Itoa(p.Width))
	x.attr("imageHeight", strconv.Itoa(p.Height))
	ids := make([]string, len(p.Blocks))
	if len(p.Blocks) > 0 {
		x.start("ReadingOrder")
		x.start("OrderedGroup", "id", x.id("", "order"))
		for i, b := range p.Blocks {
			ids[i] = x.id(b.ID, "block")
			x.empty("RegionRefIndexed", "index", strconv.Itoa(i), "regionRef", ids[i])
		}
		x.end()
		x.end()
	}
	for i, b := range p.Blocks {
		x.start("TextRegion", "id", ids[i])
		x.pageCoords(b.Rect, nil)
		for _, l := range p.Lines[b.First:b.End] {
			x.pageLine(l, wordsOf(p, l))
		}
		x.pageText(p.BlockText(i), page.Unknown())
		x.end()
	}
	for _, r := range p.Pictures {
		x.start("ImageRegion", "id", x.id("", "picture"))
		x.pageCoords(r, nil)
		x.end()
	}
	x.endAll()
}

func (x *writer) pageLine(l page.Line, words []page.Box) {
	x.start("TextLine", "id", x.id(l.ID, "line"))
	x.pageCoords(l.Rect, l.Outline)
	for _, w := range words {
		x.pageWord(w)
	}
	x.pageText(l.Text, l.Confidence)
	x.end()
}

func (x *writer) pageWord(w page.Box) {
	x.start("Word", "id", x.id(w.ID, "word"))
	x.pageCoords(w.Rect, nil)
	x.pageText(w.Text, w.Confidence)
	x.end()
}

// pageCoords moves points onto the page, as the schema has no negative ones.
func (x *writer) pageCoords(r image.Rectangle, outline []image.Point) {
	points := slices.Clone(outline)
	if len(points) < 3 || enclosing(points) != r {
		points = []image.Point{r.Min, {r.Max.X, r.Min.Y}, r.Max, {r.Min.X, r.Max.Y}}
	}
	for i, p := range points {
		points[i] = image.Pt(max(0, p.X), max(0, p.Y))
	}
	if !x.pointElements {
		x.empty("Coords", "points", pointList(points, ','))
		return
	}
	x.start("Coords")
	for _, p := range points {
		x.empty("Point", "x", strconv.Itoa(p.X), "y", strconv.Itoa(p.Y))
	}
	x.end()
}

func (x *writer) pageText(text string, confidence float64) {
	if x.pointElements {
		x.start("TextEquiv")
		x.element("PlainText", "")
	} else {
		x.start("TextEquiv", "conf", decimal(confidence, 1))
	}
	x.element("Unicode", text)
	x.end()
}

func (x *writer) abbyyLine(l page.Line, words []page.Box) {
	x.start("line", "baseline", strconv.Itoa(l.Rect.Max.Y))
	x.abbyyBox(l.Rect)
	x.start("formatting")
	x.attr("lang", "")
	x.abbyyWords(words)
	if len(words) == 0 {
		x.text(l.Text)
	}
	x.end()
	x.end()
}

// abbyyWords gives each character an equal part of its word's box.
func (x *writer) abbyyWords(words []page.Box) {
	for i, w := range words {
		r := w.Rect
		if i > 0 {
			x.abbyyChar(image.Rect(r.Min.X, r.Min.Y, r.Min.X, r.Max.Y), ' ')
		}
		chars := []rune(w.Text)
		for j, c := range chars {
			x.abbyyChar(image.Rect(r.Min.X+r.Dx()*j/len(chars), r.Min.Y, r.Min.X+r.Dx()*(j+1)/len(chars), r.Max.Y), c)
		}
	}
}

func (x *writer) abbyyChar(r image.Rectangle, c rune) {
	x.start("charParams")
	x.abbyyBox(r)
	x.attr("charConfidence", "100")
	x.text(string(c))
	x.end()
}

func (x *writer) abbyyBox(r image.Rectangle) {
	x.attr("l", strconv.Itoa(r.Min.X))
	x.attr("t", strconv.Itoa(r.Min.Y))
	x.attr("r", strconv.Itoa(r.Max.X))
	x.attr("b", strconv.Itoa(r.Max.Y))
}
