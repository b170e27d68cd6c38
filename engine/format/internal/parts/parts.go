// Package parts knows what the formats and their users call the parts of a page, and the styles of words.
package parts

import (
	"cmp"
	"fmt"
	"image"
	"strings"
	"unicode"

	"catchword/engine/format/internal/value"
	"catchword/engine/page"
)

// roles has the names of PAGE, SegmOnto, ABBYY, Azure, Textract and our own, in lower case and without punctuation.
var roles = index(map[page.Role]string{
	page.Body:        "body paragraph main mainzone layouttext layoutlist",
	page.Heading:     "heading headline title sectionheading headingline mainzonehead mainzoneheading layouttitle layoutsectionheader",
	page.Initial:     "initial dropcapital dropcap dropcapitalzone dropcapitalline",
	page.Table:       "table tablezone tabletext tableheading layouttable",
	page.Caption:     "caption picturecaption tablecaption graphiczonelegend graphiczonehead tablezonehead",
	page.Margin:      "margin marginalia margintextzone",
	page.Footnote:    "footnote footnotecontinued margintextzonefootnote",
	page.RunningHead: "runninghead runningtitle runningtitlezone header pageheader layoutheader rt",
	page.PageNumber:  "pagenumber numbering numberingzone layoutpagenumber",
	page.Signature:   "signature signatures signaturemark quiremarkszone",
	page.Catchword:   "catchword quiremarkszonecatchword quiremarkszonecatchwords",
	page.LineNumber:  "linenumber numberingzoneline numberingzonetextnumber numberingzoneverse",
})

var styles = index(map[page.Style]string{
	page.Italic: "italic italics oblique em i", page.Bold: "bold strong b", page.SmallCaps: "smallcaps", page.Spaced: "spaced letterspaced",
	page.Underlined: "underlined underline u", page.Struck: "struck strikethrough strikeout linethrough s",
	page.Superscript: "superscript super sup", page.Subscript: "subscript sub",
})

func index[T comparable](names map[T]string) map[string]T {
	byName := map[string]T{}
	for meant, list := range names {
		for name := range strings.FieldsSeq(list) {
			byName[name] = meant
		}
	}
	return byName
}

func plain(name string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

// Role is the role that a name stands for, or none. One of SegmOnto's with an unknown subtype counts as its type.
func Role(name string) page.Role {
	if name == "" {
		return page.NoRole
	}
	role := roles[plain(strings.TrimPrefix(name, "CustomLine"))]
	if end := strings.Index(name, "Zone"); end >= 0 {
		role = cmp.Or(role, roles[plain(name[:end])+"zone"])
	}
	return role
}

// SegmOnto is the name of a block's role in that vocabulary. Subtypes are ours where it has none.
func SegmOnto(r page.Role) string {
	return [...]string{
		page.Body: "MainZone", page.Heading: "MainZone:head", page.Initial: "DropCapitalZone", page.Table: "TableZone",
		page.Caption: "GraphicZone:legend", page.Margin: "MarginTextZone", page.Footnote: "MarginTextZone:footnote",
		page.RunningHead: "RunningTitleZone", page.PageNumber: "NumberingZone", page.Signature: "QuireMarksZone:signature",
		page.Catchword: "QuireMarksZone:catchwords", page.LineNumber: "NumberingZone:line",
	}[r]
}

// Style is the styles that a list of names stands for. Unknown names are passed over.
func Style(names string) (s page.Style) {
	for name := range strings.FieldsSeq(names) {
		s |= styles[plain(name)]
	}
	return s
}

// SpellCell gives a cell as its row, its column, and the rows and columns that it spans.
func SpellCell(c page.Cell) string {
	return fmt.Sprint(c.Row, c.Column, c.Rows, c.Columns)
}

// Cell makes a cell of a table from the numbers that [SpellCell] gives. It is the zero cell if the row or column is missing.
func Cell(table int, numbers ...string) page.Cell {
	const most = 10_000 // rows or columns; far above any printed table
	var n [4]int
	for i := range n {
		if i < len(numbers) && value.Number(numbers[i]) >= 0 {
			n[i] = min(value.Coordinate(value.Number(numbers[i])), most)
		} else if i < 2 {
			return page.Cell{}
		}
	}
	return page.Cell{Table: max(table, 1), Row: n[0], Column: n[1], Rows: max(n[2], 1), Columns: max(n[3], 1)}
}

// Runs yields the page's blocks as first and end: the cells of a table together, and any other block alone.
func Runs(p *page.Page) func(yield func(first, end int) bool) {
	return func(yield func(first, end int) bool) {
		for first := 0; first < len(p.Blocks); {
			end, table := first+1, p.Blocks[first].Cell.Table
			for table > 0 && end < len(p.Blocks) && p.Blocks[end].Cell.Table == table {
				end++
			}
			if !yield(first, end) {
				return
			}
			first = end
		}
	}
}

// Extent is the rectangle around some blocks.
func Extent(blocks []page.Block) (all image.Rectangle) {
	for _, b := range blocks {
		all = value.Union(all, b.Rect)
	}
	return all
}
