// Package rows writes results as a table, as CSV or as JSON lines, joins the
// files that shards wrote, and reads rows back.
//
// Everything streams. A row's text depends on nothing but the row, even in a
// table, whose columns have fixed widths. So the shards of a job, end to end
// under one header, are byte for byte what a single run writes.
package rows

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rivo/uniseg"

	"catchword/engine/files"
)

// A Format is a way to write rows.
type Format string

// The formats.
const (
	Table Format = "table"
	CSV   Format = "csv"
	JSON  Format = "json"
)

// ParseFormat reads "table", "csv" or "json".
func ParseFormat(name string) (Format, error) {
	if f := Format(strings.ToLower(name)); f == Table || f == CSV || f == JSON {
		return f, nil
	}
	return "", fmt.Errorf("unknown format %q: choose table, csv or json", name)
}

// listSeparator joins the items of a list in one cell of CSV.
const listSeparator = ";"

// widths are those of a table's columns where the key's own is too narrow.
var widths = map[string]int{
	"page": 28, "id": 12, "x0": 5, "y0": 5, "x1": 5, "y1": 5, "advice": 19, "source": 7,
	"cer": 5, "wer": 5, "gain": 6, "chars": 6, "text": 48, "problems": 32,
	"recipe": 24, "model": 16,
}

// trailing are the keys of long texts, which a table puts last in this order.
var trailing = []string{"text", "problems", "confusions", "reason", "error"}

// repeated is the key that only repeats the text, so that an edited row shows it. A table is not edited, and leaves it out.
const repeated = "ocr"

// A Writer writes rows under fixed keys. Its first error is kept for Flush.
type Writer struct {
	out    *bufio.Writer
	csv    *csv.Writer
	format Format
	keys   []string
	order  []int // of a table's columns
	line   []byte
}

// NewWriter writes the header, if the format has one.
func NewWriter(out io.Writer, format Format, keys []string) *Writer {
	w := &Writer{out: bufio.NewWriterSize(out, 64<<10), format: format, keys: keys}
	w.csv = csv.NewWriter(w.out)
	header := make([]any, len(keys))
	for i, key := range keys {
		header[i] = key
		if key != repeated {
			w.order = append(w.order, i)
		}
	}
	slices.SortStableFunc(w.order, func(a, b int) int {
		return cmp.Compare(slices.Index(trailing, keys[a]), slices.Index(trailing, keys[b]))
	})
	if format != JSON {
		_ = w.Write(header...)
	}
	return w
}

// Write writes one row, a value for each key: a string, int, float64, bool or
// []string. nil and NaN are null, as are the keys after the last value.
func (w *Writer) Write(values ...any) error {
	values = append(values, make([]any, len(w.keys)-len(values))...)
	for i, v := range values {
		if f, ok := v.(float64); ok && (math.IsNaN(f) || math.IsInf(f, 0)) {
			values[i] = nil
		}
	}
	w.line = w.line[:0]
	switch w.format {
	case CSV:
		cells := make([]string, len(values))
		for i, v := range values {
			cells[i] = csvCell(v)
		}
		return w.csv.Write(cells)
	case JSON:
		w.jsonLine(values)
	default:
		w.tableLine(values)
	}
	w.line = append(w.line, '\n')
	_, err := w.out.Write(w.line)
	return err
}

// Fail writes the row of a failed page: its name under the first key, the
// cause under the last, and null between.
func (w *Writer) Fail(page string, cause error) error {
	values := make([]any, len(w.keys))
	values[0], values[len(values)-1] = page, cause.Error()
	return w.Write(values...)
}

// Flush writes what is buffered.
func (w *Writer) Flush() error {
	w.csv.Flush()
	return w.out.Flush()
}

// number has six decimals at most, which is beyond what any figure can tell.
func number(f float64) string {
	f = math.Round(f*1e6) / 1e6
	if f == 0 {
		return "0" // and never -0
	}
	return strconv.FormatFloat(f, 'f', -1, 64)
}

func csvCell(v any) string {
	switch v := v.(type) {
	case nil:
		return ""
	case string:
		return files.Guard(v)
	case []string:
		return files.Guard(strings.Join(v, listSeparator))
	case float64:
		return number(v)
	default:
		return fmt.Sprint(v)
	}
}

func (w *Writer) jsonLine(values []any) {
	separator := byte('{')
	for i, v := range values {
		w.line = append(append(append(w.line, separator, '"'), w.keys[i]...), '"', ':')
		separator = ','
		switch v := v.(type) {
		case float64:
			w.line = append(w.line, number(v)...)
		case int:
			w.line = strconv.AppendInt(w.line, int64(v), 10)
		case []string:
			w.appendJSON(append([]string{}, v...)) // an empty list is not null
		default:
			w.appendJSON(v)
		}
	}
	w.line = append(w.line, '}')
}

// appendJSON also escapes the controls that JSON allows but terminals obey.
func (w *Writer) appendJSON(v any) {
	text, _ := json.Marshal(v) // cannot fail for strings, booleans and nil
	for _, r := range string(text) {
		if r >= 0x7f && r <= 0x9f {
			w.line = fmt.Appendf(w.line, `\u%04x`, r)
		} else {
			w.line = utf8.AppendRune(w.line, r)
		}
	}
}

func (w *Writer) tableLine(values []any) {
	used := 0
	for _, i := range w.order {
		cell := tableCell(values[i])
		w.line = append(w.line, cell...)
		if values[i] != nil || w.keys[i] != "error" {
			used = len(w.line)
		}
		gap := max(widths[w.keys[i]], len(w.keys[i])) - uniseg.StringWidth(cell)
		w.line = append(w.line, strings.Repeat(" ", max(gap, 0)+2)...)
	}
	w.line = w.line[:used]
}

func tableCell(v any) string {
	switch v := v.(type) {
	case nil:
		return "-"
	case string:
		return files.Printable(strings.ReplaceAll(v, "\n", " "))
	case []string:
		return cmp.Or(files.Printable(strings.Join(v, ", ")), "-")
	case float64:
		return strconv.FormatFloat(v, 'f', 3, 64)
	default:
		return fmt.Sprint(v)
	}
}
