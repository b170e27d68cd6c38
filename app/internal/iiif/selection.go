package iiif

import (
	"cmp"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"catchword/app/internal/job"
	"catchword/engine/files"
)

// A selection is the pages that are wanted. An empty one is all of them.
type selection []pageRange

// A pageRange counts from 1, and is of one book's folder or, if that is "", of every book.
type pageRange struct {
	book        string
	first, last int
}

var rangePattern = regexp.MustCompile(`^(?:(.+)/)?(\d{1,9})(?:\s*(-)\s*(\d{0,9}))?$`)

// parseSelection reads page numbers and ranges with commas, or a file of them, which may be a table with a page column.
func parseSelection(given string) (selection, error) {
	items := strings.Split(given, ",")
	if info, err := os.Stat(given); err == nil && info.Mode().IsRegular() {
		items, err = readPageList(given)
		if err != nil {
			return nil, err
		}
	}
	var s selection
	for _, item := range items {
		item = strings.TrimSpace(item)
		if item == "" {
			continue
		}
		found := rangePattern.FindStringSubmatch(item)
		if found == nil {
			return nil, job.WrongCall("%q is neither a file nor a page number or range, such as 7 or 10-20", item)
		}
		r := pageRange{book: found[1]}
		r.first, _ = strconv.Atoi(found[2]) // the pattern admits only digits
		r.last = r.first
		if found[3] != "" {
			r.last, _ = strconv.Atoi(cmp.Or(found[4], strconv.Itoa(maxPages)))
		}
		if r.first < 1 || r.last < r.first {
			return nil, job.WrongCall("%q names no page: they count upwards from 1", item)
		}
		s = append(s, r)
	}
	if s == nil && given != "" {
		return nil, job.WrongCall("%q names no page", given)
	}
	return s, nil
}

func readPageList(path string) ([]string, error) {
	if table, err := files.ReadTable(path, "page"); err == nil {
		items := make([]string, len(table))
		for i, row := range table {
			items[i] = row.Get("page")
		}
		return items, nil
	}
	text, err := files.ReadText(path)
	return strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == '\n' || r == '\r' }), err
}

func (s selection) has(book string, number int) bool {
	return s == nil || slices.ContainsFunc(s, func(r pageRange) bool {
		return (r.book == "" || r.book == book) && r.first <= number && number <= r.last
	})
}
