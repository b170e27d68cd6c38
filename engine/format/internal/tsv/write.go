package tsv

import (
	"image"
	"strconv"
	"strings"

	"catchword/engine/format/internal/value"
	"catchword/engine/format/internal/words"
	"catchword/engine/page"
)

type writer struct {
	out     []byte
	newline string
}

func write(pages []*page.Page) ([]byte, error) {
	x := &writer{[]byte(strings.Join(columnNames[:], "\t") + "\n"), "\n"}
	layout := &tableLayout{delimiter: "\t"}
	for column := range columnNames {
		layout.columns = append(layout.columns, column)
	}
	for n, p := range pages {
		row := record{pageColumn: strconv.Itoa(n + 1), blockColumn: "0", paragraphColumn: "0", lineColumn: "0"}
		x.row(layout, row, 1, 0, page.Box{Rect: image.Rect(0, 0, p.Width, p.Height)})
		for i, b := range p.Blocks {
			row[blockColumn], row[paragraphColumn], row[lineColumn] = strconv.Itoa(i+1), "0", "0"
			x.row(layout, row, 2, 0, page.Box{Rect: b.Rect})
			row[paragraphColumn] = "1"
			x.row(layout, row, 3, 0, page.Box{Rect: b.Rect})
			for j, l := range p.Lines[b.First:b.End] {
				row[lineColumn] = strconv.Itoa(j + 1)
				x.line(layout, row, l.Rect, words.Respell(p.Boxes[l.First:l.End], l.Text, l.Angle))
			}
		}
	}
	return x.out, nil
}

func (x *writer) line(layout *tableLayout, row record, r image.Rectangle, boxes []page.Box) {
	x.row(layout, row, 4, 0, page.Box{Rect: r})
	for i, w := range boxes {
		x.row(layout, row, 5, i+1, w)
	}
}

// row takes the numbers of page, block, paragraph and line from row.
func (x *writer) row(layout *tableLayout, row record, level, word int, b page.Box) {
	numbers := map[int]int{
		levelColumn: level, wordColumn: word,
		leftColumn: b.Rect.Min.X, topColumn: b.Rect.Min.Y, widthColumn: b.Rect.Dx(), heightColumn: b.Rect.Dy(),
	}
	for column, v := range numbers {
		row[column] = strconv.Itoa(v)
	}
	row[confidenceColumn], row[textColumn] = "-1", value.Tidy(b.Text)
	if level == 5 && page.Known(b.Confidence) {
		row[confidenceColumn] = value.Decimal(b.Confidence, 100)
	}
	x.out = append(append(x.out, layout.join(row)...), x.newline...)
}
