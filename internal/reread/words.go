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
// and do not overlap. Tesseract's own come from the steps of its network, and
// often miss a letter or take in the next word. Words without ink are left out.
func fitWords(words []page.Box, line *image.Gray, xHeight float64) []page.Box {
	if len(words) > 1 && words[0].Rect.Min.X > words[len(words)-1].Rect.Min.X {
		return words // the script runs from right to left
	}
	columns := columnsOf(line)
	var fitted []page.Box
	from := 0
	for i, w := range words {
		to := len(columns)
		if i+1 < len(words) {
			to = spaceBetween(columns, from, w.Rect, words[i+1].Rect, xHeight)
		}
		w.Rect = inkBox(columns, from, to)
		if !w.Rect.Empty() {
			fitted = append(fitted, w)
		}
		from = to
	}
	return fitted
}

// spaceBetween returns the column, at or after from, that parts two words: the
// middle of the widest gap near the start of the second. Each column of
// distance counts against a gap as half a column of width does for it.
func spaceBetween(columns []column, from int, first, second image.Rectangle, xHeight float64) int {
	right := min(max(second.Min.X, from), len(columns))
	left := right
	if first.Max.X < right {
		left = max(first.Max.X, from)
	}
	best, most := (left+right)/2, -xHeight/4
	for start := from; start < len(columns) && float64(start-right) < xHeight; start++ {
		if !columns[start].blank() {
			continue
		}
		end := start
		for end < len(columns) && columns[end].blank() {
			end++
		}
		distance := max(start-right, left-end, 0)
		worth := float64(end-start) - float64(distance)/2
		if start > from && end < len(columns) && worth > most && float64(distance) < xHeight {
			best, most = (start+end)/2, worth
		}
		start = end
	}
	return best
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
