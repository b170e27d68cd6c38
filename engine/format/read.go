// Package format reads and writes OCR files: hOCR, ALTO, PAGE, ABBYY XML,
// Tesseract's TSV, plain text, and a PDF's text layer as Poppler prints it.
//
// Every format is read into [page.Page], which keeps what they have in common,
// and [Write] makes a new file from that. [Rewrite] goes another way: while it
// reads a file it notes where each line and word stands, then cuts and patches
// the file's own text, so that all it does not understand survives.
//
// A file is known by its content. Readers forgive what producers get wrong
// (unescaped text, HTML that is not XML, false encodings, odd scales), but
// refuse a file that is cut off, since half a page would pass for bad OCR.
//
// To add a format, give it a [Kind], a case in sniff and a reader that fills a
// draft for each page.
package format

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"catchword/engine/files"
	"catchword/engine/format/internal/markup"
	"catchword/engine/internal/gz"
	"catchword/engine/page"
)

// The limits, beside files.MaxSize.
const (
	maxWords     = 200_000   // on a page
	maxPages     = 100_000   // in a file
	maxTextWords = 4_000_000 // in a plain text file, where words are densest
)

// errNotOCR is the error for a sound file that holds something else than OCR.
// An empty, binary or damaged file gets another error.
var errNotOCR = errors.New("not an OCR file (hOCR, ALTO, PAGE, ABBYY XML, Tesseract TSV or .txt)")

var (
	errEmpty  = errors.New("the file is empty")
	errBinary = errors.New("the file holds binary data, not OCR")
	errNoPage = errors.New("the file holds no page")
	errPages  = fmt.Errorf("the file has more than the limit of %d pages", maxPages)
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
	pages := make([]*page.Page, len(f.pages))
	for i, d := range f.pages {
		pages[i] = d.Page
	}
	return pages, f.kind, nil
}

// A file is an OCR file with all that was found out in reading it.
type file struct {
	kind     Kind
	encoding files.Encoding
	src      string
	tree     *markup.Tree // nil without markup
	pages    []*draft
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
	f.src = f.encoding.Decode(data)
	f.kind = sniff(f.src, name, true)
	if f.src == "" {
		f.kind = None
	}
	if f.kind == Text || f.kind == TSV {
		if err := f.encoding.Check(data); err != nil {
			return err
		}
	}
	switch f.kind {
	case None:
		return whyNot(f.src, name)
	case Text:
		f.pages, err = readText(f.src)
		return err
	case TSV:
		f.pages, err = readTSV(f.src)
		return err
	}
	f.tree, err = markup.Parse(f.src, f.kind == HOCR || f.kind == PDFText)
	if err != nil {
		return err
	}
	// Only HTML may leave out its last end tags.
	whole := false
	for root := range f.tree.Document().Children {
		whole = root.Node().Kind != markup.Cut || f.kind == HOCR && !strings.HasPrefix(f.src, "<?xml")
	}
	if !whole {
		return markup.ErrCutOff
	}
	f.pages, err = markupReaders[f.kind](f.tree)
	return err
}

var markupReaders = map[Kind]func(*markup.Tree) ([]*draft, error){
	HOCR: readHOCR, ALTO: readALTO, PAGE: readPAGE, ABBYY: readABBYY, PDFText: readPDFText,
}

// whyNot tells a damaged OCR file from a sound file of another kind.
func whyNot(src, name string) error {
	src = strings.TrimLeft(src, " \t\r\n\ufeff")
	root, _ := markup.RootName(src)
	name = strings.ToLower(name)
	switch {
	case strings.HasSuffix(name, ".txt") && !isPlainTextName(name):
	case files.IsBinary(src):
		return errBinary
	case isBlank(src):
		return errEmpty
	case root == "" && strings.HasPrefix(src, "<"):
		return markup.ErrCutOff
	case strings.HasSuffix(name, ".hocr") || strings.HasSuffix(name, ".alto"):
		return errNoPage
	case root == "" && strings.HasSuffix(name, ".xml"):
		return errors.New("the file is not XML")
	case root != "":
		if t, err := markup.Parse(src, strings.EqualFold(root, "html")); err != nil {
			return err
		} else if e := t.Root(); !e.Exists() || e.Node().Kind == markup.Cut && (!t.HTML || !e.First("body").Exists()) {
			return markup.ErrCutOff
		}
	}
	return errNotOCR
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

// eachPage has read fill a draft for each element of that name, also where
// several files were joined end to end.
func eachPage(t *markup.Tree, name string, read func(markup.Element, *draft)) ([]*draft, error) {
	var pages []*draft
	for e := range t.Document().All(name) {
		if len(pages) == maxPages {
			return nil, errPages
		}
		d := newDraft(spanOf(e))
		read(e, d)
		if err := d.finish(); err != nil {
			return nil, err
		}
		pages = append(pages, d)
	}
	if len(pages) == 0 {
		return nil, errNoPage
	}
	numberFrames(pages)
	return pages, nil
}
