package format

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"catchword/engine/files"
	"catchword/engine/format/internal/codec"
	"catchword/engine/format/internal/draft"
	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/plain"
	"catchword/engine/format/internal/value"
	"catchword/engine/internal/gz"
	"catchword/engine/page"
)

// errNotOCR is the error for a sound file that holds something else than OCR.
// An empty, binary or damaged file gets another error.
func errNotOCR() error {
	var titles []string
	for _, f := range formats {
		if f.Title != "" {
			titles = append(titles, f.Title)
		}
	}
	return fmt.Errorf("not an OCR file (%s)", listed(titles))
}

var (
	errEmpty  = errors.New("the file is empty")
	errBinary = errors.New("the file holds binary data, not OCR")
)

// ReadFile reads the pages of an OCR file. Without an error there is at least one.
func ReadFile(path string) ([]*page.Page, Kind, error) {
	data, err := readRegular(path)
	if err != nil {
		return nil, None, err
	}
	return Read(data, path)
}

// readRegular does not open a pipe or device, which could wait for ever.
func readRegular(path string) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s: not a regular file", path)
	}
	return files.ReadAll(path)
}

// Read is like [ReadFile] for a file's content. The name is for messages and for
// telling plain text. The pages do not refer to data.
func Read(data []byte, name string) ([]*page.Page, Kind, error) {
	f, err := open(data, name)
	if err != nil {
		return nil, f.kind, err
	}
	pages := make([]*page.Page, len(f.Pages))
	for i, d := range f.Pages {
		pages[i] = d.Page
	}
	return pages, f.kind, nil
}

// A file is an OCR file with all that was found out in reading it.
type file struct {
	kind     Kind
	encoding files.Encoding
	codec.File
}

func open(data []byte, name string) (*file, error) {
	f := new(file)
	data, err := gz.Unpack(data)
	if err == nil {
		err = f.read(data, gz.TrimName(name))
	}
	if err != nil {
		return f, fmt.Errorf("%s: %w", name, err)
	}
	return f, nil
}

func (f *file) read(data []byte, name string) (err error) {
	if len(data) > files.MaxSize {
		return files.ErrTooLarge
	}
	f.encoding = files.DetectEncoding(data, declaredEncoding(data))
	f.Source = f.encoding.Decode(data)
	f.kind = sniff(f.Source, name, true)
	if f.Source == "" {
		f.kind = None
	}
	if f.kind == None {
		return whyNot(f.Source, name)
	}
	format := formats[f.kind]
	switch format.Syntax {
	case codec.Rows:
		err = f.encoding.Check(data)
	case codec.XML, codec.HTML:
		err = f.parse(format.Syntax == codec.HTML)
	}
	if err != nil {
		return err
	}
	f.Pages, err = format.Read(&f.File)
	return err
}

func (f *file) parse(html bool) (err error) {
	f.Tree, err = markup.Parse(f.Source, html)
	if err != nil {
		return err
	}
	// Only HTML may leave out its last end tags.
	whole := false
	for root := range f.Tree.Document().Children {
		whole = root.Node().Kind != markup.Cut || f.kind == HOCR && !strings.HasPrefix(f.Source, "<?xml")
	}
	if !whole {
		return markup.ErrCutOff
	}
	return nil
}

// whyNot tells a damaged OCR file from a sound file of another kind.
func whyNot(src, name string) error {
	src = strings.TrimLeft(src, " \t\r\n\ufeff")
	root, _ := markup.RootName(src)
	name = strings.ToLower(name)
	switch {
	case strings.HasSuffix(name, ".txt") && !plain.IsTextName(name):
	case files.IsBinary(src):
		return errBinary
	case value.IsBlank(src):
		return errEmpty
	case root == "" && strings.HasPrefix(src, "<"):
		return markup.ErrCutOff
	case strings.HasSuffix(name, ".hocr") || strings.HasSuffix(name, ".alto"):
		return draft.ErrNoPage
	case root == "" && strings.HasSuffix(name, ".xml"):
		return errors.New("the file is not XML")
	case root != "":
		if t, err := markup.Parse(src, strings.EqualFold(root, "html")); err != nil {
			return err
		} else if e := t.Root(); !e.Exists() || e.Node().Kind == markup.Cut && (!t.HTML || !e.First("body").Exists()) {
			return markup.ErrCutOff
		}
	}
	return errNotOCR()
}

func hasOCREnding(name string) bool {
	return slices.Contains([]string{".hocr", ".html", ".htm", ".xhtml", ".xml", ".alto", ".tsv"}, strings.ToLower(filepath.Ext(name)))
}

// declaredEncoding finds the label in an XML declaration or an HTML head.
func declaredEncoding(data []byte) string {
	head := strings.ToLower(string(data[:min(len(data), 1024)]))
	for _, key := range []string{"encoding", "charset"} {
		_, after, _ := strings.Cut(head, key)
		after = strings.TrimSpace(after)
		if strings.HasPrefix(after, "=") {
			label := strings.TrimLeft(after, `="' `)
			return strings.TrimSpace(label[:max(0, strings.IndexAny(label, `"'>;?/`))])
		}
	}
	return ""
}
