package folder

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"hash/maphash"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"catchword/engine/folder/internal/names"
	"catchword/engine/folder/internal/pairing"
	"catchword/engine/folder/internal/peek"
)

// A list has a line for each entry, with these fields between tabs. Paths
// count from the collection, so that a node may mount it elsewhere. A field
// that would break its line is quoted as a Go string.
const listHeader = "page\tocr\timage\tyear\tmore"

// listMore is the last field, in JSON. Few entries have one.
type listMore struct {
	Readings []Reading `json:",omitempty"`
	Images   []string  `json:",omitempty"`
	Skipped  []int     `json:",omitempty"`
	Others   []string  `json:",omitempty"`
	Error    string    `json:",omitempty"`
}

// WriteList writes the list that Options.Files reads.
func (f *Folder) WriteList(ctx context.Context, w io.Writer) error {
	out := bufio.NewWriter(w)
	if _, err := fmt.Fprintln(out, listHeader); err != nil {
		return err
	}
	for e := range f.Entries(ctx) {
		more := listMore{Images: e.images, Skipped: e.skipped, Others: e.otherImages}
		if len(e.Readings) > 0 && (len(e.Readings[0].Later) > 0 || e.Readings[0].Run != pairing.Beside || len(e.Readings) > 1) {
			more.Readings = e.Readings
		}
		if e.Err != nil {
			more.Error = e.Err.Error()
		}
		extra, err := json.Marshal(more.withPaths(f.relative))
		if err != nil {
			return err
		}
		year := ""
		if e.Year != 0 {
			year = strconv.Itoa(e.Year)
		}
		fields := []string{quote(e.Name), quote(f.relative(e.OCR)), quote(f.relative(e.Image)), year, strings.TrimPrefix(string(extra), "{}")}
		if _, err := fmt.Fprintln(out, strings.Join(fields, "\t")); err != nil {
			return err
		}
	}
	return cmp.Or(ctx.Err(), out.Flush())
}

// withPaths returns a copy in which every path has been changed.
func (m listMore) withPaths(change func(string) string) listMore {
	out := listMore{Skipped: m.Skipped, Error: m.Error}
	for _, path := range m.Images {
		out.Images = append(out.Images, change(path))
	}
	for _, path := range m.Others {
		out.Others = append(out.Others, change(path))
	}
	for _, r := range m.Readings {
		changed := Reading{Run: r.Run, File: change(r.File)}
		for index, path := range r.Later {
			if changed.Later == nil {
				changed.Later = map[int]string{}
			}
			changed.Later[index] = change(path)
		}
		out.Readings = append(out.Readings, changed)
	}
	return out
}

func quote(field string) string {
	if quoted := strconv.Quote(field); quoted[1:len(quoted)-1] != field {
		return quoted
	}
	return field
}

func unquote(field string) string {
	if strings.HasPrefix(field, `"`) {
		if plain, err := strconv.Unquote(field); err == nil {
			return plain
		}
	}
	return field
}

// The bounds on memory in reading a list.
const (
	longestListLine = 16 << 20
	maxSeenPages    = 1 << 20
)

// seenPages remembers the pages of a list of paths, which may name a page again
// by another of its files. It keeps hashes, and only the first maxSeenPages.
type seenPages struct {
	seed   maphash.Seed
	hashes map[uint64]bool
}

// add reports whether the name is new.
func (s seenPages) add(name string) bool {
	hash := maphash.String(s.seed, name)
	if s.hashes[hash] {
		return false
	}
	if len(s.hashes) < maxSeenPages {
		s.hashes[hash] = true
	}
	return true
}

// readList yields the entries of a list. A line without a tab is the path of
// one file, as find prints it, and its page is looked up in its folder.
func (f *Folder) readList(ctx context.Context, yield func(Entry) bool) {
	failure := func(where string, err error) Entry {
		return Entry{Name: filepath.Base(where), Err: fmt.Errorf("%s: %w", where, err)}
	}
	file, err := os.Open(f.options.Files)
	if err != nil {
		yield(failure(f.options.Files, errors.Unwrap(err)))
		return
	}
	defer func() { _ = file.Close() }()
	lines := bufio.NewScanner(transform.NewReader(file, unicode.BOMOverride(transform.Nop)))
	lines.Buffer(nil, longestListLine)
	lines.Split(scanAnyLines)
	columns := strings.Split(listHeader, "\t")
	seen := seenPages{maphash.MakeSeed(), map[uint64]bool{}}
	for n := 1; lines.Scan() && ctx.Err() == nil; n++ {
		line := lines.Text()
		if strings.TrimSpace(line) == "" {
			continue
		}
		if header := listColumns(line); header != nil {
			columns = header
			continue
		}
		if !strings.Contains(line, "\t") {
			e, ok := f.lookUp(ctx, unquote(line))
			if ok && seen.add(e.Name) && !yield(e) {
				return
			}
			continue
		}
		e, err := f.parseLine(line, columns)
		if err != nil {
			e = failure(f.options.Files+":"+strconv.Itoa(n), err)
		}
		if !yield(e) {
			return
		}
	}
	if err := lines.Err(); err != nil {
		yield(failure(f.options.Files, err))
	}
}

// scanAnyLines is bufio.ScanLines that also ends a line at a lone CR.
func scanAnyLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	if at := bytes.IndexAny(data, "\r\n"); at >= 0 && at+1 < len(data) && data[at] == '\r' && data[at+1] != '\n' {
		return at + 1, data[:at], nil
	}
	return bufio.ScanLines(data, atEOF)
}

// listColumns returns the names in a header, or nil for any other line.
func listColumns(line string) []string {
	columns := strings.Split(strings.ToLower(line), "\t")
	for i, name := range columns {
		columns[i] = unquote(strings.TrimSpace(name))
	}
	if slices.Contains(columns, "page") && (slices.Contains(columns, "ocr") || slices.Contains(columns, "image")) {
		return columns
	}
	return nil
}

// relative returns a path from the collection, with slashes. A path outside it stays as it is.
func (f *Folder) relative(path string) string {
	if names.Within(path, f.Root) {
		return strings.Join(names.Parts(f.Root, path), "/")
	}
	return path
}

// absolute undoes relative.
func (f *Folder) absolute(path string) string {
	if path == "" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(f.Root, filepath.FromSlash(path))
}

func (f *Folder) parseLine(line string, columns []string) (Entry, error) {
	fields := strings.Split(line, "\t")
	field := func(name string) string {
		if at := slices.Index(columns, name); at >= 0 && at < len(fields) {
			return unquote(fields[at])
		}
		return ""
	}
	e := Entry{Name: names.Normalise(field("page")), OCR: f.absolute(field("ocr")), Image: f.absolute(field("image"))}
	e.scope, e.notes = f.imageScope(), &f.finder.Notes
	var err error
	if year := strings.TrimSpace(field("year")); year != "" {
		e.Year, err = strconv.Atoi(year)
		if err != nil {
			return e, fmt.Errorf("%q is not a year", year)
		}
	}
	var more listMore
	if text := field("more"); text != "" {
		if err := json.Unmarshal([]byte(text), &more); err != nil {
			return e, fmt.Errorf("the field \"more\" is not as Catchword wrote it: %w", err)
		}
		more = more.withPaths(f.absolute)
	}
	e.Readings, e.images, e.skipped, e.otherImages = more.Readings, more.Images, more.Skipped, more.Others
	e.Readings = e.readings()
	switch {
	case more.Error != "":
		e.Err = errors.New(more.Error)
	case e.Name == "" || e.OCR == "" && e.Image == "":
		return e, errors.New("a line needs a page's name and then its OCR file or its image, between tabs")
	}
	return e, nil
}

// lookUp returns the entry of a listed file, or false if the file is a stray or
// a folder. A file that is not there becomes a failed page.
func (f *Folder) lookUp(ctx context.Context, listed string) (Entry, bool) {
	path := f.findListed(listed)
	if info, err := os.Stat(path); err == nil {
		file := names.Describe(filepath.Base(path))
		if info.IsDir() || names.Hidden(file.Name) || file.Class == names.Stray || file.IsReadme() || !peek.IsOCR(path, &file) {
			return Entry{}, false
		}
	}
	return f.entryOfFile(ctx, path), true
}

// findListed takes a listed path from the collection, else from the working
// folder, else as Windows writes it. If there is no such file, it returns the first of these.
func (f *Folder) findListed(listed string) string {
	fromCollection := filepath.Clean(f.absolute(listed))
	if _, err := os.Stat(fromCollection); err == nil {
		return fromCollection
	}
	if path, err := filepath.Abs(listed); err == nil && peek.CheckRegular(path) == nil {
		return path
	}
	if path := filepath.Clean(f.absolute(strings.ReplaceAll(strings.TrimSpace(listed), `\`, "/"))); peek.CheckRegular(path) == nil {
		return path
	}
	return fromCollection
}
