package hocr

import (
	"cmp"
	"math"
	"net/url"
	"strconv"
	"strings"

	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/parts"
	"catchword/engine/format/internal/value"
	"catchword/engine/page"
)

// hOCR has classes for a few roles only, so ours is also stated as x_role, with x_cell and x_continues.
// Alternatives are written as x_alternatives and not as <del>, which most programs would take for more of the word.

// areaClass is the class of the area around a block, for the roles that have one.
var areaClass = map[page.Role]string{
	page.RunningHead: "ocr_header", page.PageNumber: "ocr_pageno", page.Signature: "ocr_footer", page.Catchword: "ocr_footer",
	page.Caption: "ocr_caption", page.Table: "ocr_table", page.Margin: "ocr_textfloat", page.Footnote: "ocr_textfloat",
}

func roleOfClass(classes string) page.Role {
	for class := range strings.FieldsSeq(classes) {
		switch class {
		case "ocr_header":
			return page.RunningHead
		case "ocr_pageno":
			return page.PageNumber
		case "ocr_caption":
			return page.Caption
		case "ocr_table":
			return page.Table
		case "ocr_title":
			return page.Heading
		case "ocr_dropcap":
			return page.Initial
		}
	}
	return page.NoRole
}

// lineRole is the role that a line's own class states. Tesseract's classes of lines
// are guesses, and most lines that it calls a header or a caption are neither.
func (r *reader) lineRole(e markup.Element, tag tagInfo) page.Role {
	if tag.level != floatLevel || r.engine == "" || strings.Contains(strings.ToLower(r.engine), "tesseract") {
		return page.NoRole
	}
	return roleOfClass(e.Attr("class"))
}

// A grid counts the cells of an HTML table as they are met.
type grid struct {
	parts.Grid
	table int
}

// enter returns what is known of the blocks in an element, given what is known around it.
func (r *reader) enter(e markup.Element, tag tagInfo, b page.Block) page.Block {
	if tag.level == lineLevel || tag.level == floatLevel && !holds(e, lineLevel, floatLevel) {
		return b
	}
	b.Role = cmp.Or(roleOfClass(e.Attr("class")), b.Role)
	switch strings.ToLower(e.Name()) {
	case "h1", "h2", "h3", "h4", "h5", "h6":
		b.Role = page.Heading
	case "table":
		r.grid = grid{table: r.grid.table + 1}
	case "tr":
		r.grid.StartRow()
	case "td", "th":
		b.Cell = r.grid.Next(r.grid.table, e.Attr("rowspan"), e.Attr("colspan"))
	}
	return b
}

// block returns the block that an element states, within what is known around it.
func (r *reader) block(tag tagInfo) page.Block {
	b := tag.within
	b.ID = tag.id
	for name, setting := range properties(tag.title).each {
		switch name {
		case "bbox":
			b.Rect = bbox(setting)
		case "poly":
			b.Outline = page.PolygonOf(value.Outline(value.AppendPoints(nil, setting)))
		case "x_role":
			b.Role = parts.Role(setting)
		case "x_continues":
			b.Continues = value.IsTrue(setting)
		case "x_cell":
			table, rest := value.NextField(setting)
			b.Cell = parts.Cell(value.Size(table), strings.Fields(rest)...)
		}
	}
	return b
}

func blockTitle(b page.Block) string {
	cell := ""
	if b.Cell.Table > 0 {
		cell = strconv.Itoa(b.Cell.Table) + " " + parts.SpellCell(b.Cell)
	}
	return title(spellBox(b.Rect), property("poly", value.PointList(b.Outline.Points(), ' ')),
		property("x_role", b.Role.String()), property("x_cell", cell), property("x_continues", value.True(b.Continues)))
}

// styleOf is the style that an element's name or its CSS gives to the text in it.
func styleOf(e markup.Element) page.Style {
	style := parts.Style(e.Name())
	for rule := range strings.SplitSeq(e.Attr("style"), ";") {
		name, setting, _ := strings.Cut(rule, ":")
		switch strings.TrimSpace(name) {
		case "font-style", "font-weight", "font-variant", "text-decoration", "vertical-align":
			style |= parts.Style(setting)
		case "letter-spacing":
			if strings.ContainsAny(setting, "123456789") && !strings.Contains(setting, "-") {
				style |= page.Spaced
			}
		}
	}
	return style
}

// css has the rule for each style, in the order of their bits.
var css = [...]string{
	"font-style:italic", "font-weight:bold", "font-variant:small-caps", "letter-spacing:0.2em",
	"text-decoration:underline", "text-decoration:line-through", "vertical-align:super", "vertical-align:sub",
}

func spellStyle(s page.Style) string {
	var rules []string
	for bit, rule := range css {
		if s&(1<<bit) != 0 {
			rules = append(rules, rule)
		}
	}
	return strings.Join(rules, ";")
}

// spellAlternatives gives each text, escaped as in a URL, and its probability in percent, or "-".
func spellAlternatives(alternatives []page.Alternative) string {
	var fields []string
	for _, a := range alternatives {
		fields = append(fields, escaper.Replace(a.Text), cmp.Or(value.Decimal(a.Probability, 100), "-"))
	}
	return strings.Join(fields, " ")
}

var escaper = strings.NewReplacer("%", "%25", " ", "%20", ";", "%3B", ",", "%2C", `"`, "%22")

func readAlternatives(setting string) (alternatives []page.Alternative) {
	fields := strings.Fields(setting)
	for i := 1; i < len(fields); i += 2 {
		if text, err := url.PathUnescape(fields[i-1]); err == nil {
			alternatives = append(alternatives, page.Alternative{Text: text, Probability: value.Share(value.Number(fields[i]), 100)})
		}
	}
	return alternatives
}

// A rejection is a <del>, with the stretch of its word's text that was preferred to it.
type rejection struct {
	markup.Element
	from, to int
}

// alternatives returns the word just gathered with each rejection in its place. Their nlp is the negative logarithm of their probability.
func (r *reader) alternatives(word string) (alternatives []page.Alternative) {
	const most = 32 // more are no help to anyone
	for _, d := range r.rejected[:min(len(r.rejected), most)] {
		probability := value.Share(math.Exp(-value.Number(properties(d.Attr("title")).get("nlp"))), 1)
		if text := strings.TrimSpace(d.Text()); text != "" {
			alternatives = append(alternatives, page.Alternative{Text: word[:d.from] + text + word[d.to:], Probability: probability})
		}
	}
	return alternatives
}

func spellConfidences(confidences []float32) string {
	fields := make([]string, len(confidences))
	for i, c := range confidences {
		fields[i] = value.Decimal(float64(c), 100)
	}
	return strings.Join(fields, " ")
}
