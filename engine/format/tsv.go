package format

import (
	"fmt"
	"image"
	"slices"
	"strings"

	"catchword/engine/page"
)

// This file reads Tesseract's TSV. It is not CSV: nothing is quoted.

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

// A tsvLayout gives for each cell of a row its column, or -1.
type tsvLayout []int

// tsvHeader returns nil if the row is not the header.
func tsvHeader(row string) tsvLayout {
	if len(row) > 1024 {
		return nil
	}
	var layout tsvLayout
	for name := range strings.SplitSeq(row, "\t") {
		layout = append(layout, slices.Index(tsvColumns[:], strings.ToLower(strings.Trim(name, "\" \r\n\ufeff"))))
	}
	for column := range tsvColumns {
		if !slices.Contains(layout, column) {
			return nil
		}
	}
	return layout
}

// split also reports whether the row has all its cells. Editors strip the tab
// before an empty text.
func (l tsvLayout) split(row string) (cells tsvRow, whole bool) {
	row = strings.TrimRight(row, "\r\n")
	for i, column := range l {
		cell, rest, more := strings.Cut(row, "\t")
		if column >= 0 {
			cells[column] = cell
		}
		if row = rest; !more {
			return cells, i == len(l)-1 || i == len(l)-2 && l[i+1] == tsvText
		}
	}
	return cells, true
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
	var layout tsvLayout
	n := int32(-1)
	for row := range rows(src) {
		if n++; isBlank(row) {
			continue
		}
		if layout == nil || !isDigit(row[0]) {
			if header := tsvHeader(row); header != nil {
				layout = header
				continue
			}
		}
		cells, whole := layout.split(row)
		if level := number(cells[tsvLevel]); !whole || !(level >= 1 && level <= 5) {
			return nil, fmt.Errorf("row %d is cut off or is not a row of Tesseract's TSV", n+1)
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
