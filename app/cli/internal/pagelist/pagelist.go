// Package pagelist reads the value of the flag --pages: page names with commas
// between them, or a file of names.
//
// A file may also hold rows that assess wrote, in any format, with or without
// their header. So the output of grep, jq or a spreadsheet's filter can be
// passed as it is.
package pagelist

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"catchword/engine/files"
)

// key is the column that holds a page's name.
const key = "page"

// A List is a set of page names. The nil List stands for all pages.
type List struct {
	names []string
	has   map[string]bool
}

// Of returns the list of the given names, without blanks and repeats.
func Of(names ...string) *List {
	l := &List{names: []string{}, has: map[string]bool{}}
	for _, name := range names {
		if name != "" && !l.has[name] {
			l.names = append(l.names, name)
			l.has[name] = true
		}
	}
	return l
}

// Parse reads the file that arg names, or else takes arg for names with commas
// between them. A name that holds a comma is quoted, as in CSV. A file that
// names no page is an error, since doing nothing would pass for success.
func Parse(arg string) (*List, error) {
	if strings.Trim(arg, ", ") == "" {
		return nil, errors.New("no page is named")
	}
	info, err := os.Stat(arg)
	if err != nil && looksLikeFile(arg) {
		return nil, fmt.Errorf("%s: there is no such file of page names", arg)
	}
	if err != nil || info.IsDir() {
		return Of(slices.Concat(records(arg, ',')...)...), nil
	}
	text, err := files.ReadText(arg)
	if err != nil {
		return nil, err
	}
	names, err := namesIn(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", arg, err)
	}
	if list := Of(names...); len(list.names) > 0 {
		return list, nil
	}
	return nil, fmt.Errorf("%s names no page", arg)
}

// Has reports whether a page is on the list.
func (l *List) Has(name string) bool { return l == nil || l.has[name] }

// Names returns the names in the order given. It is nil only for the nil List.
func (l *List) Names() []string {
	if l == nil {
		return nil
	}
	return l.names
}

func looksLikeFile(arg string) bool {
	return slices.Contains([]string{".csv", ".tsv", ".json", ".jsonl", ".txt"}, strings.ToLower(filepath.Ext(arg)))
}

func namesIn(text string) ([]string, error) {
	text = strings.TrimSpace(text)
	if jsonStart.MatchString(text) {
		return namesInJSON(text)
	}
	text = fromHeader(separatorLine.ReplaceAllString(text, ""))
	first, _, _ := strings.Cut(text, "\n")
	rows := split(text, first)
	if len(rows) == 0 {
		return nil, nil
	}
	column := slices.IndexFunc(rows[0], isKey)
	hasHeader := column >= 0
	var names []string
	for _, cells := range rows {
		switch {
		case hasHeader && slices.Equal(cells, rows[0]): // shards repeat it
		case hasHeader && column < len(cells):
			names = append(names, files.Unguard(cells[column]))
		case hasHeader:
		case tableGap.MatchString(first) || hasFigures(cells):
			names = append(names, files.Unguard(cells[0]))
		default:
			names = append(names, cells...)
		}
	}
	return names, nil
}

func isKey(cell string) bool { return strings.EqualFold(cell, key) }

// fromHeader drops the title rows that a spreadsheet may have above its header.
func fromHeader(text string) string {
	const mostTitleRows = 100
	rest := text
	for range mostTitleRows {
		line, after, _ := strings.Cut(rest, "\n")
		if rows := split(line, line); len(rows) > 0 && slices.ContainsFunc(rows[0], isKey) {
			return rest
		}
		rest = after
	}
	return text
}

var (
	separatorLine = regexp.MustCompile(`(?i)^"?sep=.{1,2}"?[,;]*\s*(\n|$)`) // Excel's
	jsonStart     = regexp.MustCompile(`^(\{|\[\s*[\]{"])`)
	tableGap      = regexp.MustCompile(`\S(  +|\t)\S`)
	cellGap       = regexp.MustCompile(`  +|\t`)
	share         = regexp.MustCompile(`^-?[01][.,]\d+$`)
)

// split cuts text into rows of cells, by the separator that its first line shows.
func split(text, first string) [][]string {
	switch {
	case strings.Count(first, ",,") == 0 && tableGap.MatchString(first):
		var rows [][]string
		for line := range strings.Lines(text) {
			rows = append(rows, cellGap.Split(strings.Trim(line, " \r\n"), -1))
		}
		return rows
	case strings.Contains(first, "|") && !strings.ContainsAny(first, ",;"):
		return records(text, '|')
	case strings.Count(first, ";") > strings.Count(first, ","): // as a spreadsheet saves it in much of Europe
		return records(text, ';')
	}
	return records(text, ',')
}

func records(text string, separator rune) [][]string {
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.TrimLeadingSpace = separator, -1, true, true
	rows, _ := r.ReadAll() // with these settings every text is CSV
	for _, cells := range rows {
		for i, cell := range cells {
			cells[i] = strings.TrimSpace(cell)
		}
	}
	return rows
}

// hasFigures tells a row of results, which has a share or a null after its
// page, from a line of names. The last cell does not count as a null, since a
// line of names may end in a comma.
func hasFigures(cells []string) bool {
	return slices.ContainsFunc(cells[1:], share.MatchString) || slices.Contains(cells[:len(cells)-1], "")
}

// namesInJSON takes rows, names, and arrays of either.
func namesInJSON(text string) ([]string, error) {
	var names []string
	decoder := json.NewDecoder(strings.NewReader(text))
	for {
		var value any
		err := decoder.Decode(&value)
		if errors.Is(err, io.EOF) {
			return names, nil
		}
		if err != nil {
			return nil, fmt.Errorf("its JSON is damaged: %w", err)
		}
		items, isArray := value.([]any)
		if !isArray {
			items = []any{value}
		}
		for _, item := range items {
			if row, isRow := item.(map[string]any); isRow {
				item = row[key]
			}
			name, isName := item.(string)
			if !isName {
				return nil, fmt.Errorf("one of its rows has no %q", key)
			}
			names = append(names, name)
		}
	}
}
