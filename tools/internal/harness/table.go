package harness

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"unicode/utf8"
)

// A Table is a title and rows of cells. It prints as Markdown with aligned columns.
type Table struct {
	title string
	rows  [][]string // the first holds the heads
}

// NewTable starts a table with the heads of its columns.
func NewTable(title string, heads ...string) *Table {
	return &Table{title: title, rows: [][]string{heads}}
}

// Row adds a row. A float64 is written with three decimals, a []string gives a
// cell for each of its strings, and anything else is written as by fmt.Sprint.
// Cells missing at the end are left empty.
func (t *Table) Row(cells ...any) {
	var row []string
	for _, cell := range cells {
		switch v := cell.(type) {
		case float64:
			row = append(row, Fixed(v, 3))
		case []string:
			row = append(row, v...)
		default:
			row = append(row, fmt.Sprint(v))
		}
	}
	t.rows = append(t.rows, row)
}

// Print writes the title and the table, each followed by an empty line.
func (t *Table) Print(w io.Writer) error {
	var widths []int
	for _, row := range t.rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, len("---"))
			}
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	rule := make([]string, len(widths))
	for i, width := range widths {
		rule[i] = strings.Repeat("-", width)
	}
	text := []byte(t.title + "\n\n")
	for _, row := range slices.Insert(slices.Clone(t.rows), 1, rule) {
		cells := make([]string, len(widths))
		copy(cells, row)
		for i, cell := range cells {
			text = fmt.Appendf(text, "| %-*s ", widths[i], cell)
		}
		text = append(text, "|\n"...)
	}
	_, err := w.Write(append(text, '\n'))
	return err
}

// Fixed writes v with so many decimals. An unknown figure (NaN) is an empty cell.
func Fixed(v float64, decimals int) string {
	if math.IsNaN(v) {
		return ""
	}
	return fmt.Sprintf("%.*f", decimals, v)
}

// Percent writes a share from 0 to 1 as "93.5%". An unknown share is an empty cell.
func Percent(share float64) string {
	if math.IsNaN(share) {
		return ""
	}
	return Fixed(100*share, 1) + "%"
}
