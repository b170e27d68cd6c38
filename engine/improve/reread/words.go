package reread

import (
	"image"

	"catchword/engine/page"
)

// inkLevel is the grey under which a pixel of a repaired image is ink.
const inkLevel = 128

// A column is the ink in one column of a line's image: its first row and the row after its last.
type column struct{ top, bottom int }

func (c column) blank() bool { return c.bottom == 0 }

func columnsOf(line *image.Gray) []column {
	columns := make([]column, line.Rect.Dx())
	for y := range line.Rect.Dy() {
		for x, v := range line.Pix[y*line.Stride:][:len(columns)] {
			if v >= inkLevel {
				continue
			}
			if columns[x].blank() {
				columns[x].top = y
			}
			columns[x].bottom = y + 1
		}
	}
	return columns
}

// fitWords returns the words with boxes that are tight on the ink of their line,
// and do not overlap. A model's own come from the steps of its network, and
// often miss a letter or take in the next word. Words without ink are left out.
func fitWords(words []page.Box, line *image.Gray, xHeight float64) []page.Box {
	if len(words) > 1 && words[0].Rect.Min.X > words[len(words)-1].Rect.Min.X {
		return words // the script runs from right to left
	}
	columns := columnsOf(line)
	if len(words) > 0 {
		clearBeyond(columns, words[0].Rect.Min.X, words[len(words)-1].Rect.Max.X, xHeight)
	}
	var fitted []page.Box
	from := 0
	for i, to := range wordEnds(words, columns, xHeight) {
		w := words[i]
		w.Rect = inkBox(columns, from, to)
		if !w.Rect.Empty() {
			fitted = append(fitted, w)
		}
		from = to
	}
	return fitted
}

// clearBeyond blanks what stands apart from the words that were read, such as dirt that the model passed over.
func clearBeyond(columns []column, first, end int, xHeight float64) {
	const reach = 0.8 // x-heights
	for _, g := range gapsOf(columns) {
		switch {
		case float64(first-g.start) > reach*xHeight:
			clear(columns[:g.start])
		case float64(g.end-end) > reach*xHeight:
			clear(columns[g.end:])
		}
	}
}

// inkBox encloses the ink of the columns from first up to end.
func inkBox(columns []column, first, end int) image.Rectangle {
	var box image.Rectangle
	for x := first; x < end; x++ {
		if !columns[x].blank() {
			box = box.Union(image.Rect(x, columns[x].top, x+1, columns[x].bottom))
		}
	}
	return box
}
