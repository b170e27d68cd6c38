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
)

// A list has a line for each entry, with these fields between tabs. Paths
// count from the collection, so that a node may mount it elsewhere. A field
// that would break its line is quoted as a Go string.
const listHeader = "page\tocr\timage\tyear\tmore"

// listMore is the last field, in JSON. Few entries have one.
type listMore struct {
	Readings []Reading `json:",omitempty"`
	Images   []string  `json:",omitempty"`
	Others   []string  `json:",omitempty"`
	Error    string    `json:",omitempty"`
}

// WriteList writes the list that Options.Files reads.
func (f *Folder) WriteList(ctx context.Context, w io.Writer) error {
	out := bufio.NewWriter(w)
	if _, err := fmt.Fprintln(out, listHeader); err != nil {
		return err
	}
	relative := func(path string) string {
		if within(path, f.Root) {
			return strings.Join(parts(f.Root, path), "/")
		}
		return path
	}
	for e := range f.Entries(ctx) {
		more := listMore{Images: e.images, Others: e.others}
		if len(e.Readings) > 0 && (len(e.Readings[0].Later) > 0 || e.Readings[0].Run != beside || len(e.Readings) > 1) {
			more.Readings = e.Readings
		}
		if e.Err != nil {
			more.Error = e.Err.Error()
		}
		extra, err := json.Marshal(more.withPaths(relative))
		if err != nil {
			return err
		}
		year := ""
		if e.Year != 0 {
			year = strconv.Itoa(e.Year)
		}
		line := strings.Join([]string{quote(e.Name), quote(relative(e.OCR)), quote(relative(e.Image)), year, strings.TrimPrefix(string(extra), "{}")}, "\t")
		if _, err := fmt.Fprintln(out, line); err != nil {
			return err
		}
	}
	return cmp.Or(ctx.Err(), out.Flush())
}

// withPaths returns a copy in which every path has been changed.
func (m listMore) withPaths(change func(string) string) listMore {
	out := listMore{Error: m.Error}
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

// remembered bounds the pages of a plain list that are kept in mind, in case
// it names a page again by another of its files.
const remembered = 1 << 20

// readList yields the entries of a list. A line without a tab is the path of
// one file, as find prints it, and its page is looked up in its folder.
func (f *Folder) readList(ctx context.Context, yield func(Entry) bool) {
	failed := func(where string, err error) bool {
		return yield(Entry{Name: filepath.Base(where), Err: fmt.Errorf("%s: %w", where, err)})
	}
	file, err := os.Open(f.options.Files)
	if err != nil {
		failed(f.options.Files, errors.Unwrap(err))
		return
	}
	defer func() { _ = file.Close() }()
	lines := bufio.NewScanner(transform.NewReader(file, unicode.BOMOverride(transform.Nop)))
	lines.Buffer(nil, 16<<20)
	lines.Split(scanAnyLines)
	columns := strings.Split(listHeader, "\t")
	seen, seed := map[uint64]bool{}, maphash.MakeSeed()
	for n := 1; lines.Scan() && ctx.Err() == nil; n++ {
		line := lines.Text()
		if strings.TrimSpace(line) == "" {
			continue
		}
		if header := listColumns(line); header != nil {
			columns = header
			continue
		}
		var e Entry
		var err error
		if strings.Contains(line, "\t") {
			e, err = f.parseLine(line, columns)
		} else if e = f.lookUp(ctx, unquote(line)); e.Name == "" || seen[maphash.String(seed, e.Name)] {
			continue
		} else if len(seen) < remembered {
			seen[maphash.String(seed, e.Name)] = true
		}
		if err != nil && !failed(f.options.Files+":"+strconv.Itoa(n), err) || err == nil && !yield(e) {
			return
		}
	}
	if err := lines.Err(); err != nil {
		failed(f.options.Files, err)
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
	names := strings.Split(strings.ToLower(line), "\t")
	for i, name := range names {
		names[i] = unquote(strings.TrimSpace(name))
	}
	if slices.Contains(names, "page") && (slices.Contains(names, "ocr") || slices.Contains(names, "image")) {
		return names
	}
	return nil
}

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
	e := Entry{Name: spell(field("page")), OCR: f.absolute(field("ocr")), Image: f.absolute(field("image"))}
	e.reach = reach{cmp.Or(f.options.Images, f.Root), f.options.Images != ""}
	var err error
	if year := strings.TrimSpace(field("year")); year != "" {
		if e.Year, err = strconv.Atoi(year); err != nil {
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
	e.Readings, e.images, e.others = more.Readings, more.Images, more.Others
	e.Readings = e.readings()
	switch {
	case more.Error != "":
		e.Err = errors.New(more.Error)
	case e.Name == "" || e.OCR == "" && e.Image == "":
		return e, errors.New("a line needs a page's name and then its OCR file or its image, between tabs")
	}
	return e, nil
}

// lookUp gives the entry of a listed file, or one without a name if the file
// is a stray. A file that is not there is a failed page.
func (f *Folder) lookUp(ctx context.Context, listed string) Entry {
	path := filepath.Clean(f.absolute(listed))
	info, err := os.Stat(path)
	if err != nil {
		if other, failed := filepath.Abs(listed); failed == nil && checkRegular(other) == nil {
			path, err = other, nil
		} else if other := filepath.Clean(f.absolute(strings.ReplaceAll(strings.TrimSpace(listed), `\`, "/"))); checkRegular(other) == nil {
			path, err = other, nil
		}
	} else if info.IsDir() {
		return Entry{}
	}
	name := filepath.Base(path)
	if given := describe(name); err == nil && (hidden(name) || given.class == stray || isRemark(&given) || !isReading(path, &given)) {
		return Entry{}
	}
	return f.entryOf(ctx, path)
}
