package pagexml

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/parts"
	"catchword/engine/format/internal/value"
	"catchword/engine/page"
)

// What PAGE has no attribute for stands in custom, as groups like "structure {type:heading;}".

// groups yields the settings of each group of that name in an element's custom attribute.
func groups(e markup.Element, name string) func(yield func(map[string]string) bool) {
	return func(yield func(map[string]string) bool) {
		for group := range strings.SplitSeq(e.Attr("custom"), "}") {
			own, list, _ := strings.Cut(group, "{")
			if strings.TrimSpace(own) != name {
				continue
			}
			settings := map[string]string{}
			for pair := range strings.SplitSeq(list, ";") {
				key, setting, _ := strings.Cut(pair, ":")
				settings[strings.TrimSpace(key)] = strings.TrimSpace(setting)
			}
			if !yield(settings) {
				return
			}
		}
	}
}

func custom(e markup.Element, group, key string) string {
	for settings := range groups(e, group) {
		return settings[key]
	}
	return ""
}

func roleOf(e markup.Element) page.Role {
	return cmp.Or(parts.Role(custom(e, "structure", "type")), parts.Role(e.Attr("type")))
}

// block returns what a region states of itself.
func (r *reader) block(e markup.Element) page.Block {
	points := r.coords(e)
	b := page.Block{ID: e.Attr("id"), Rect: page.Enclosing(points), Outline: page.PolygonOf(value.Outline(points)), Role: roleOf(e)}
	b.Continues = value.IsTrue(cmp.Or(e.Attr("continuation"), custom(e, "structure", "continues"))) || e.Attr("type") == "footnote-continued"
	table := slices.IndexFunc(r.tables, func(t markup.Element) bool { return t.Index <= e.Index && e.Index < t.Node().Next })
	if table < 0 {
		return b
	}
	role := e.Child("Roles").Child("TableCellRole")
	b.Role, b.Cell = page.Table, cmp.Or(
		parts.Cell(table+1, role.Attr("rowIndex"), role.Attr("columnIndex"), role.Attr("rowSpan"), role.Attr("colSpan")),
		parts.Cell(table+1, e.Attr("row"), e.Attr("col"), e.Attr("rowSpan"), e.Attr("colSpan")), // Transkribus
		parts.Cell(table+1, strings.Fields(custom(e, "cell", "place"))...))
	return b
}

// styleAttributes are those of TextStyle, in the order of the styles' bits.
var styleAttributes = [...]string{"italic", "bold", "smallCaps", "letterSpaced", "underlined", "strikethrough", "superscript", "subscript"}

// styleIn returns the style of an element that lies in one of the outer style.
func styleIn(e markup.Element, outer page.Style) page.Style {
	if style := e.Child("TextStyle"); style.Exists() {
		return restyled(outer, style.Attr)
	}
	return outer
}

func restyled(s page.Style, setting func(name string) string) page.Style {
	for bit, name := range styleAttributes {
		if stated := setting(name); value.IsTrue(stated) {
			s |= 1 << bit
		} else if stated != "" {
			s &^= 1 << bit
		}
	}
	return s
}

// styleRanges gives the words held back the styles that Transkribus states for stretches of their line's text.
func (r *reader) styleRanges(line markup.Element) {
	for settings := range groups(line, "textStyle") {
		from := value.Size(settings["offset"])
		to, at := from+value.Size(settings["length"]), 0
		for i := range r.Words {
			w := &r.Words[i]
			length := utf8.RuneCountInString(w.Text)
			if middle := at + length/2; from <= middle && middle < to {
				w.Style = restyled(w.Style, func(name string) string { return settings[name] })
			}
			at += length + 1
		}
	}
}

// alternativesOf returns a word's readings besides the main one.
func alternativesOf(e markup.Element) (alternatives []page.Alternative) {
	main := textEquiv(e)
	for c := range e.Children {
		if c != main && c.Name() == "TextEquiv" {
			alternatives = append(alternatives, page.Alternative{Text: c.Child("Unicode").Text(), Probability: value.Share(value.Number(c.Attr("conf")), 1)})
		}
	}
	return alternatives
}

// regionTypes are the types of the roles. Those that the schema lacks are "other", and named in custom.
var regionTypes = [...]string{
	page.Body: "paragraph", page.Heading: "heading", page.Initial: "drop-capital", page.Table: "other", page.Caption: "caption",
	page.Margin: "marginalia", page.Footnote: "footnote", page.RunningHead: "header", page.PageNumber: "page-number",
	page.Signature: "signature-mark", page.Catchword: "catch-word", page.LineNumber: "other",
}

// customStructure is the group that states a role, with a space before it, or "".
func customStructure(role page.Role, continues bool) string {
	settings := ""
	if name := regionTypes[role]; name == "other" {
		settings = "type:" + role.String() + ";"
	} else if name != "" {
		settings = "type:" + name + ";"
	}
	if continues {
		settings += "continues:true;"
	}
	if settings == "" {
		return ""
	}
	return " structure {" + settings + "}"
}

func (x writer) cell(c page.Cell) {
	if c.Table == 0 || x.year < 2019 {
		return
	}
	x.Start("Roles")
	x.Empty("TableCellRole", "rowIndex", strconv.Itoa(c.Row), "columnIndex", strconv.Itoa(c.Column),
		"rowSpan", strconv.Itoa(c.Rows), "colSpan", strconv.Itoa(c.Columns))
	x.End()
}

func (x writer) style(s page.Style) {
	if s == 0 || x.year < 2013 {
		return
	}
	x.Start("TextStyle")
	for bit, name := range styleAttributes {
		x.Attrs(name, value.True(s&(1<<bit) != 0))
	}
	x.End()
}

// readings writes a word's text and its alternatives, which the schemas before 2016 have no room for.
func (x writer) readings(w page.Box) {
	if len(w.Alternatives) == 0 || x.year < 2016 {
		x.text(w.Text, w.Confidence, page.Unstated)
		return
	}
	for i, a := range slices.Concat([]page.Alternative{{Text: w.Text, Probability: w.Confidence}}, w.Alternatives) {
		x.Start("TextEquiv", "index", strconv.Itoa(i+1), "conf", value.Decimal(x.allowed(a.Probability), 1))
		x.Element("Unicode", a.Text)
		x.End()
	}
}
