package files

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// A Row is one row of a table.
type Row struct {
	Line int // in the file, from 1

	cells   []string
	columns map[string]int
}

// Get returns the row's cell in a column, trimmed and with [Guard] undone. It
// is "" if the table has no such column.
func (r Row) Get(column string) string {
	if i, ok := r.columns[columnKey(column)]; ok && i < len(r.cells) {
		return Unguard(r.cells[i])
	}
	return ""
}

// Has reports whether the table has the column.
func (r Row) Has(column string) bool {
	_, ok := r.columns[columnKey(column)]
	return ok
}

// columnKey makes "X0", "x_0" and " x 0" the same.
func columnKey(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || r == '_' || r == '-' || r == '#' {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

// maxTitleRows is how far down a header is looked for.
const maxTitleRows = 100

// ReadTable reads the rows of a CSV file below its header, which is the first
// row that names all the required columns. Commas, semicolons, tabs or bars
// part the cells. Blank rows and repeats of the header are left out.
//
// A row whose cells cannot be told for certain fails the whole table.
func ReadTable(path string, required ...string) ([]Row, error) {
	text, err := ReadText(path)
	if err != nil {
		return nil, err
	}
	rows, err := parseTable(text, required)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return rows, nil
}

func parseTable(text string, required []string) ([]Row, error) {
	s, header, err := findHeader(text, required)
	if err != nil {
		return nil, err
	}
	columns, needed := map[string]int{}, 0
	for i, key := range slices.Backward(header) {
		columns[key] = i
	}
	for _, name := range required {
		i := columns[columnKey(name)]
		if slices.Contains(header[i+1:], header[i]) {
			return nil, fmt.Errorf("row %d: two columns are called %q", s.line-1, name)
		}
		needed = max(needed, i+1)
	}
	var rows []Row
	for s.text != "" {
		line := s.line
		cells, err := s.record()
		if err != nil {
			return nil, fmt.Errorf("row %d: %w", line, err)
		}
		switch filled := trimBlank(cells); {
		case len(filled) == 0:
		case slices.EqualFunc(filled, header, func(cell, key string) bool { return columnKey(cell) == key }):
		case len(filled) > s.width:
			return nil, fmt.Errorf("row %d: it has %d cells but the header has %d; put text that holds %q in quotes", line, len(filled), s.width,
				s.delimiter)
		case len(cells) < needed:
			return nil, fmt.Errorf("row %d: it has only %d of the header's %d cells", line, len(cells), len(header))
		default:
			rows = append(rows, Row{line, cells, columns})
		}
	}
	return rows, nil
}

func trimBlank(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// findHeader returns the keys of the columns, and a scanner at the row below.
func findHeader(text string, required []string) (*scanner, []string, error) {
	if strings.TrimSpace(text) == "" {
		return nil, nil, errors.New("the file is empty")
	}
	missing, nearest := required, 0
	for line := 1; text != "" && line <= maxTitleRows; line++ {
		var row string
		row, text, _ = strings.Cut(text, "\n")
		var best *scanner
		var header []string
		for _, delimiter := range []byte(",;\t|") {
			cells, _ := (&scanner{text: row, delimiter: delimiter}).record() // a title need not be sound CSV
			keys := trimBlank(cells)
			for i := range keys {
				keys[i] = columnKey(keys[i])
			}
			lacks := slices.DeleteFunc(slices.Clone(required), func(name string) bool { return slices.Contains(keys, columnKey(name)) })
			if len(lacks) == 0 && len(keys) > len(header) {
				best, header = &scanner{text, delimiter, line + 1, len(cells)}, keys
			} else if len(lacks) < len(missing) {
				missing, nearest = lacks, line
			}
		}
		if best != nil {
			return best, header, nil
		}
	}
	if nearest == 0 {
		return nil, nil, fmt.Errorf("no header row names the columns %s", strings.Join(required, ", "))
	}
	return nil, nil, fmt.Errorf("row %d: the header lacks the column %s", nearest, strings.Join(missing, ", "))
}

// A scanner reads records. encoding/csv either refuses the bare quotes that
// people type, or with LazyQuotes lets an open quote swallow the rows below.
type scanner struct {
	text      string
	delimiter byte
	line      int
	width     int // of the header
}

var errOpenQuote = errors.New("a cell opens a quote and does not close it")

func (s *scanner) record() (cells []string, err error) {
	for more := true; more; {
		cell, err := s.cell()
		if err != nil {
			return nil, err
		}
		cells = append(cells, strings.TrimSpace(cell))
		more = s.text != "" && s.text[0] == s.delimiter
		s.text = s.text[min(1, len(s.text)):]
	}
	s.line++
	return cells, nil
}

// cell reads up to the next delimiter or line end.
func (s *scanner) cell() (string, error) {
	if quoted, ok := strings.CutPrefix(strings.TrimLeft(s.text, " "), `"`); ok {
		end := closingQuote(quoted)
		if end < 0 {
			return "", errOpenQuote
		}
		breaks := strings.Count(quoted[:end], "\n")
		if rest := strings.TrimLeft(quoted[end+1:], " "); rest == "" || rest[0] == s.delimiter || rest[0] == '\n' {
			s.text, s.line = rest, s.line+breaks
			return strings.ReplaceAll(quoted[:end], `""`, `"`), nil
		}
		if breaks > 0 || strings.IndexByte(quoted[:end], s.delimiter) >= 0 {
			return "", errOpenQuote
		}
		// The cell only begins with a quotation.
	}
	end := 0
	for end < len(s.text) && s.text[end] != s.delimiter && s.text[end] != '\n' {
		end++
	}
	cell := s.text[:end]
	s.text = s.text[end:]
	return cell, nil
}

// closingQuote finds the first quote that is not doubled, or returns -1.
func closingQuote(s string) int {
	for i := 0; i < len(s); i++ {
		if s[i] == '"' {
			if !strings.HasPrefix(s[i+1:], `"`) {
				return i
			}
			i++
		}
	}
	return -1
}
