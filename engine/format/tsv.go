package format

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strings"

	"catchword/engine/page"
)

// This file reads Tesseract's TSV. It is not CSV: nothing is quoted, unless a
// spreadsheet or pandas has saved it again.

// The columns, in Tesseract's order.
const (
	tsvLevel = iota
	tsvPage
	tsvBlock
	tsvParagraph
	tsvLine
	tsvWord
	tsvLeft
	tsvTop
	tsvWidth
	tsvHeight
	tsvConfidence
	tsvText
)

var tsvColumns = [...]string{"level", "page_num", "block_num", "par_num", "line_num", "word_num", "left", "top", "width", "height", "conf", "text"}

// A tsvRow is the cells of a row in Tesseract's order.
type tsvRow [len(tsvColumns)]string

// A tsvLayout is how a table is saved.
type tsvLayout struct {
	columns   []int // by cell; -1 for one that is not Tesseract's
	delimiter string
	quoted    bool // as in CSV
}

// findTSVHeader returns the layout and the header's row, from 0, allowing for a
// title above it. The layout is nil if this is no such table.
func findTSVHeader(text string) (*tsvLayout, int32) {
	var n int32
	for row := range rows(text[:min(len(text), 2048)]) {
		if layout := tsvHeader(row); layout != nil {
			return layout, n
		}
		n++
	}
	return nil, 0
}

// tsvHeader returns nil if the row is not the header.
func tsvHeader(row string) *tsvLayout {
	if len(row) > 1024 || !strings.Contains(strings.ToLower(row), "num") {
		return nil
	}
	for _, delimiter := range []string{"\t", ";", ","} {
		layout := &tsvLayout{delimiter: delimiter, quoted: delimiter != "\t" || strings.Contains(row, `"`)}
		found := map[int]bool{-1: true}
		for name := range strings.SplitSeq(row, delimiter) {
			name = strings.ReplaceAll(strings.ToLower(strings.Trim(name, "\" \r\n\ufeff")), " ", "_")
			column := slices.Index(tsvColumns[:], name)
			layout.columns, found[column] = append(layout.columns, column), true
		}
		if len(found) == len(tsvColumns)+1 {
			return layout
		}
	}
	return nil
}

// split also reports whether the row has all its cells. Editors strip the tab
// before an empty text.
func (l *tsvLayout) split(row string) (cells tsvRow, whole bool) {
	row = strings.TrimRight(row, "\r\n")
	for i, column := range l.columns {
		cell, rest, more := l.cut(row)
		if column == tsvText {
			cells[column] = cell
		} else if column >= 0 {
			cells[column] = strings.TrimSpace(cell)
		}
		row = rest
		if !more {
			return cells, i == len(l.columns)-1 || i == len(l.columns)-2 && l.columns[i+1] == tsvText
		}
	}
	return cells, strings.Trim(row, " "+l.delimiter) == ""
}

func (l *tsvLayout) cut(row string) (cell, rest string, more bool) {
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
func (l *tsvLayout) join(cells tsvRow) string {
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
func (r *tsvRow) sound() bool {
	for _, cell := range r[tsvLeft : tsvHeight+1] {
		if v := number(cell); v != math.Round(v) {
			return false
		}
	}
	level := number(r[tsvLevel])
	return level >= 1 && level <= 5
}

func (r *tsvRow) box() image.Rectangle {
	x, y := number(r[tsvLeft]), number(r[tsvTop])
	return rectangle(x, y, x+number(r[tsvWidth]), y+number(r[tsvHeight]))
}

// within reports whether two rows agree from the page down to the given column.
func (r *tsvRow) within(other *tsvRow, column int) bool {
	return slices.Equal(r[tsvPage:column+1], other[tsvPage:column+1])
}

type tsvReader struct {
	*draft
	pages  []*draft
	last   tsvRow
	line   page.Line
	lineAt span
}

// readTSV also reads tables that were filtered down to their word rows. Spans
// count rows, and that of a line ends at its last word.
func readTSV(src string) ([]*draft, error) {
	var r tsvReader
	layout, header := findTSVHeader(src)
	n := int32(-1)
	for row := range rows(src) {
		n++
		if n <= header || isBlank(strings.Trim(row, ",;\"\r\n")) {
			continue
		}
		cells, whole := layout.split(row)
		if !whole || !cells.sound() {
			if tsvHeader(row) != nil {
				continue // tables were joined
			}
			return nil, fmt.Errorf("row %d is cut off, or its level and box are not plain whole numbers", n+1)
		}
		if err := r.row(&cells, span{n, n}); err != nil {
			return nil, err
		}
	}
	if r.draft == nil {
		return nil, errNoPage
	}
	return r.pages, r.endPage()
}

func (r *tsvReader) row(cells *tsvRow, at span) error {
	level := int(number(cells[tsvLevel]))
	fresh := r.draft == nil || level == 1 || !cells.within(&r.last, tsvPage)
	if fresh {
		if err := r.endPage(); err != nil {
			return err
		}
		if len(r.pages) == maxPages {
			return errPages
		}
		r.draft = newDraft(at)
		r.Engine, r.Frame = "tesseract", len(r.pages)
		r.pages = append(r.pages, r.draft)
	}
	if fresh || level < 5 || !cells.within(&r.last, tsvLine) {
		r.addLine(r.line, r.lineAt)
		r.line, r.lineAt = page.Line{Confidence: page.Unknown()}, at
	}
	if level > 3 && !cells.within(&r.last, tsvParagraph) {
		r.addBlock("", image.Rectangle{}, span{})
	}
	switch box := cells.box(); level {
	case 1:
		r.Width, r.Height = box.Max.X, box.Max.Y
	case 3:
		r.addBlock("", box, at)
	case 4:
		r.line.Rect = box
	case 5:
		r.addWord(page.Box{Rect: box, Text: cells[tsvText], Confidence: share(number(cells[tsvConfidence]), 100)}, at)
		r.lineAt.last = at.last
	}
	r.last, r.at.last = *cells, at.last
	if r.full() {
		return errWords
	}
	return nil
}

func (r *tsvReader) endPage() error {
	if r.draft == nil {
		return nil
	}
	r.addLine(r.line, r.lineAt)
	return r.finish()
}
