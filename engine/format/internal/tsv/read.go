// Package tsv reads and writes Tesseract's TSV. It is not CSV: nothing is quoted, unless a
// spreadsheet or pandas has saved it again.
package tsv

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strings"

	"catchword/engine/format/internal/codec"
	"catchword/engine/format/internal/draft"
	"catchword/engine/format/internal/value"
	"catchword/engine/page"
)

// Format is Tesseract's TSV.
var Format = codec.Format{
	Name: "tsv", Title: "Tesseract TSV", Ending: ".tsv", Syntax: codec.Rows,
	Recognise: recognise, Read: read, Write: write, Rewrite: rewrite,
}

func recognise(h codec.Head) bool {
	layout, _ := findHeader(h.Text)
	return h.Root == "" && layout != nil
}

// The columns, in Tesseract's order.
const (
	levelColumn = iota
	pageColumn
	blockColumn
	paragraphColumn
	lineColumn
	wordColumn
	leftColumn
	topColumn
	widthColumn
	heightColumn
	confidenceColumn
	textColumn
)

var columnNames = [...]string{
	"level", "page_num", "block_num", "par_num", "line_num", "word_num", "left", "top", "width", "height", "conf", "text",
}

// A record is the cells of a row in Tesseract's order.
type record [len(columnNames)]string

// A tableLayout is how a table is saved.
type tableLayout struct {
	columns   []int // by cell; -1 for one that is not Tesseract's
	delimiter string
	quoted    bool // as in CSV
}

// findHeader returns the layout and the header's row, from 0, allowing for a
// title above it. The layout is nil if this is no such table.
func findHeader(text string) (*tableLayout, int32) {
	var n int32
	for row := range value.Rows(text[:min(len(text), 2048)]) {
		if layout := readHeader(row); layout != nil {
			return layout, n
		}
		n++
	}
	return nil, 0
}

// readHeader returns nil if the row is not the header.
func readHeader(row string) *tableLayout {
	if len(row) > 1024 || !strings.Contains(strings.ToLower(row), "num") {
		return nil
	}
	for _, delimiter := range []string{"\t", ";", ","} {
		layout := &tableLayout{delimiter: delimiter, quoted: delimiter != "\t" || strings.Contains(row, `"`)}
		found := map[int]bool{-1: true}
		for name := range strings.SplitSeq(row, delimiter) {
			name = strings.ReplaceAll(strings.ToLower(strings.Trim(name, "\" \r\n\ufeff")), " ", "_")
			column := slices.Index(columnNames[:], name)
			layout.columns, found[column] = append(layout.columns, column), true
		}
		if len(found) == len(columnNames)+1 {
			return layout
		}
	}
	return nil
}

// split also reports whether the row has all its cells. Editors strip the tab
// before an empty text.
func (l *tableLayout) split(row string) (cells record, whole bool) {
	row = strings.TrimRight(row, "\r\n")
	for i, column := range l.columns {
		cell, rest, more := l.cut(row)
		if column == textColumn {
			cells[column] = cell
		} else if column >= 0 {
			cells[column] = strings.TrimSpace(cell)
		}
		row = rest
		if !more {
			return cells, i == len(l.columns)-1 || i == len(l.columns)-2 && l.columns[i+1] == textColumn
		}
	}
	return cells, strings.Trim(row, " "+l.delimiter) == ""
}

func (l *tableLayout) cut(row string) (cell, rest string, more bool) {
	for end := 1; l.quoted && end < len(row) && row[0] == '"'; end++ {
		if strings.HasPrefix(row[end:], `""`) {
			end++
		} else if row[end] == '"' {
			_, rest, more = strings.Cut(row[end:], l.delimiter)
			return strings.ReplaceAll(row[1:end], `""`, `"`), rest, more
		}
	}
	return strings.Cut(row, l.delimiter)
}

// join is the reverse of split, without the line end.
func (l *tableLayout) join(cells record) string {
	row := make([]string, len(l.columns))
	for i, column := range l.columns {
		if column >= 0 {
			row[i] = cells[column]
		}
		if l.quoted && strings.ContainsAny(row[i], `"`+l.delimiter) {
			row[i] = `"` + strings.ReplaceAll(row[i], `"`, `""`) + `"`
		}
	}
	return strings.Join(row, l.delimiter)
}

// sound reports whether the level and box are the whole numbers that Tesseract
// writes. A spreadsheet's "1,261" must not pass for 1.
func (r *record) sound() bool {
	for _, cell := range r[leftColumn : heightColumn+1] {
		if v := value.Number(cell); v != math.Round(v) {
			return false
		}
	}
	level := value.Number(r[levelColumn])
	return level >= 1 && level <= 5
}

func (r *record) box() image.Rectangle {
	x, y := value.Number(r[leftColumn]), value.Number(r[topColumn])
	return value.Rectangle(x, y, x+value.Number(r[widthColumn]), y+value.Number(r[heightColumn]))
}

// within reports whether two rows agree from the page down to the given column.
func (r *record) within(other *record, column int) bool {
	return slices.Equal(r[pageColumn:column+1], other[pageColumn:column+1])
}

type reader struct {
	*draft.Draft
	pages  []*draft.Draft
	last   record
	line   page.Line
	lineAt draft.Span
}

// read also reads tables that were filtered down to their word rows. Spans
// count rows, and that of a line ends at its last word.
func read(f *codec.File) ([]*draft.Draft, error) {
	src := f.Source
	var r reader
	layout, header := findHeader(src)
	n := int32(-1)
	for row := range value.Rows(src) {
		n++
		if n <= header || value.IsBlank(strings.Trim(row, ",;\"\r\n")) {
			continue
		}
		cells, whole := layout.split(row)
		if !whole || !cells.sound() {
			if readHeader(row) != nil {
				continue // tables were joined
			}
			return nil, fmt.Errorf("row %d is cut off, or its level and box are not plain whole numbers", n+1)
		}
		if err := r.row(&cells, draft.Span{First: n, Last: n}); err != nil {
			return nil, err
		}
	}
	if r.Draft == nil {
		return nil, draft.ErrNoPage
	}
	return r.pages, r.endPage()
}

func (r *reader) row(cells *record, at draft.Span) error {
	level := int(value.Number(cells[levelColumn]))
	fresh := r.Draft == nil || level == 1 || !cells.within(&r.last, pageColumn)
	if fresh {
		if err := r.endPage(); err != nil {
			return err
		}
		if len(r.pages) == draft.MaxPages {
			return draft.ErrPages
		}
		r.Draft = draft.New(at)
		r.Engine, r.Frame = "tesseract", len(r.pages)
		r.pages = append(r.pages, r.Draft)
	}
	if fresh || level < 5 || !cells.within(&r.last, lineColumn) {
		r.EndLine(r.line, r.lineAt)
		r.line, r.lineAt = page.Line{Confidence: page.Unknown()}, at
	}
	if level > 3 && !cells.within(&r.last, paragraphColumn) {
		r.StartBlock("", image.Rectangle{}, draft.Span{})
	}
	switch box := cells.box(); level {
	case 1:
		r.Width, r.Height = box.Max.X, box.Max.Y
	case 3:
		r.StartBlock("", box, at)
	case 4:
		r.line.Rect = box
	case 5:
		r.AddWord(page.Box{Rect: box, Text: cells[textColumn], Confidence: value.Share(value.Number(cells[confidenceColumn]), 100)}, at)
		r.lineAt.Last = at.Last
	}
	r.last, r.At.Last = *cells, at.Last
	if r.Full() {
		return draft.ErrWords
	}
	return nil
}

func (r *reader) endPage() error {
	if r.Draft == nil {
		return nil
	}
	r.EndLine(r.line, r.lineAt)
	return r.Done()
}
