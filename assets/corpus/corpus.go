// Package corpus finds and reads the folder of real pages, "shared", on which
// the shipped models are trained and tested. The folder is not part of the
// repository: it lies beside it, or where CATCHWORD_SHARED says.
package corpus

import (
	"encoding/csv"
	"errors"
	"fmt"
	"image"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"catchword/engine/format"
	"catchword/engine/page"
)

// Folds is the number of folds in a cross-validation by book.
const Folds = 3

// Find returns the folder that CATCHWORD_SHARED names, or else the nearest one
// called "shared" in or above the working directory.
func Find() (string, error) {
	if dir := os.Getenv("CATCHWORD_SHARED"); dir != "" {
		_, err := os.Stat(filepath.Join(dir, "corpus", "pages.csv"))
		return dir, err
	}
	dir, err := os.Getwd()
	if err != nil {
		return "", err
	}
	for ; ; dir = filepath.Dir(dir) {
		shared := filepath.Join(dir, "shared")
		if _, err := os.Stat(filepath.Join(shared, "corpus", "pages.csv")); err == nil {
			return filepath.EvalSymlinks(shared)
		}
		if dir == filepath.Dir(dir) {
			return "", errors.New("the corpus is neither at ../shared nor named by CATCHWORD_SHARED")
		}
	}
}

// A Test is the part of testing.TB that [Shared] needs.
type Test interface {
	Helper()
	Skip(...any)
	Fatal(...any)
}

// Shared is [Find] for a test. Without the folder it skips the test, or fails
// it if CI is set.
func Shared(t Test) string {
	t.Helper()
	dir, err := Find()
	if err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
	return dir
}

// An Entry is a page of the corpus.
type Entry struct {
	Name   string // such as "glauanno-film/0007"
	Book   string // "glauanno": a book and its film copy are one
	Folder string // "glauanno-film"

	Image, OCR, Truth string // paths

	Fold     int     // the book's, from 0
	Accuracy float64 // max(0, 1 - Errors/Chars)

	Chars, Errors           int
	Year                    int // 0 if unknown
	Film                    bool
	Language, Script, Model string
	Genre                   string // of a wider page: "book", "newspaper" or "typescript"
}

// Wider reports whether the page is one of [Wider].
func (e Entry) Wider() bool { return e.Genre != "" }

// Kind is "corpus", or for a wider page "Cyrillic", "Greek", "newspaper", "typescript" or "other book".
func (e Entry) Kind() string {
	switch {
	case !e.Wider():
		return "corpus"
	case e.Script == "cyrillic":
		return "Cyrillic"
	case strings.Contains(e.Script, "greek"):
		return "Greek"
	case e.Genre == "book":
		return "other book"
	}
	return e.Genre
}

const pagesHeader = "page,book,kind,language,script,year,model,chars,errors,accuracy"

// Pages lists the corpus in the order of its pages.csv.
func Pages(shared string) ([]Entry, error) {
	return pagesIn(filepath.Join(shared, "corpus"), pagesHeader)
}

// Wider lists the pages of other kinds than the corpus has: newspapers,
// typescripts, and books in other languages and scripts.
func Wider(shared string) ([]Entry, error) {
	return pagesIn(filepath.Join(shared, "wider"), pagesHeader+",genre")
}

// All lists the corpus and then the wider pages. Each set has its own folds, so the corpus's are the same with the wider pages and without.
func All(shared string) ([]Entry, error) {
	pages, err := Pages(shared)
	if err != nil {
		return nil, err
	}
	wider, err := Wider(shared)
	return append(pages, wider...), err
}

// AllLabels is [Labels] for the pages of [All].
func AllLabels(shared string) (map[string]map[image.Rectangle]page.Label, error) {
	labels, err := Labels(shared)
	if err != nil {
		return nil, err
	}
	wider, err := WiderLabels(shared)
	maps.Copy(labels, wider)
	return labels, err
}

func pagesIn(dir, header string) ([]Entry, error) {
	var entries []Entry
	books := map[string]bool{}
	err := eachRow(filepath.Join(dir, "pages.csv"), header, func(row []string) error {
		stem := filepath.Join(dir, "pages", row[0])
		e := Entry{
			Name: row[0], Book: row[1], Folder: path.Dir(row[0]),
			Image: stem + ".jpg", OCR: stem + ".hocr", Truth: filepath.Join(dir, "truth", row[0]+".xml"),
			Film: row[2] == "film", Language: row[3], Script: row[4], Model: row[6],
		}
		if _, err := os.Stat(e.Image); err != nil {
			e.Image = stem + ".tif"
		}
		if len(row) > 10 {
			e.Genre = row[10]
		}
		e.Year, _ = strconv.Atoi(row[5]) // often empty
		var errs [3]error
		e.Chars, errs[0] = strconv.Atoi(row[7])
		e.Errors, errs[1] = strconv.Atoi(row[8])
		e.Accuracy, errs[2] = strconv.ParseFloat(row[9], 64)
		entries, books[e.Book] = append(entries, e), true
		return errors.Join(errs[:]...)
	})
	sorted := slices.Sorted(maps.Keys(books))
	for i := range entries {
		entries[i].Fold = slices.Index(sorted, entries[i].Book) % Folds
	}
	return entries, err
}

// Read reads the page's OCR, whose boxes are in the pixels of its image.
func (e Entry) Read() (*page.Page, error) {
	pages, _, err := format.ReadFile(e.OCR)
	if err != nil {
		return nil, err
	}
	return pages[0], nil
}

// Transcriptions reads the page's transcribed lines, which are not always in
// reading order.
func (e Entry) Transcriptions() ([]page.Transcription, error) {
	pages, _, err := format.ReadFile(e.Truth)
	if err != nil {
		return nil, err
	}
	lines := make([]page.Transcription, len(pages[0].Lines))
	for i, l := range pages[0].Lines {
		lines[i] = page.Transcription{Rect: l.Rect, Outline: l.Outline, Text: l.Text}
	}
	return lines, nil
}

// Labels returns the labels by page name and box. They were computed from the
// transcriptions, and some boxes have none.
func Labels(shared string) (map[string]map[image.Rectangle]page.Label, error) {
	return labelsIn(filepath.Join(shared, "corpus"))
}

// WiderLabels is [Labels] for the pages of [Wider].
func WiderLabels(shared string) (map[string]map[image.Rectangle]page.Label, error) {
	return labelsIn(filepath.Join(shared, "wider"))
}

func labelsIn(dir string) (map[string]map[image.Rectangle]page.Label, error) {
	labels := map[string]map[image.Rectangle]page.Label{}
	err := eachRow(filepath.Join(dir, "labels.csv"), "page,id,x0,y0,x1,y1,label", func(row []string) (err error) {
		var v [4]int
		for i := range v {
			v[i], err = strconv.Atoi(row[2+i])
			if err != nil {
				return err
			}
		}
		label := page.Text
		if row[6] == page.Noise.String() {
			label = page.Noise
		}
		if labels[row[0]] == nil {
			labels[row[0]] = map[image.Rectangle]page.Label{}
		}
		labels[row[0]][image.Rect(v[0], v[1], v[2], v[3])] = label
		return nil
	})
	return labels, err
}

func eachRow(file, header string, visit func(row []string) error) error {
	f, err := os.Open(file)
	if err != nil {
		return err
	}
	defer f.Close()
	rows, err := csv.NewReader(f).ReadAll()
	if err != nil {
		return fmt.Errorf("%s: %w", file, err)
	}
	if len(rows) == 0 || strings.Join(rows[0], ",") != header {
		return fmt.Errorf("%s: the header is not %s", file, header)
	}
	for i, row := range rows[1:] {
		if err := visit(row); err != nil {
			return fmt.Errorf("%s: row %d: %w", file, i+2, err)
		}
	}
	return nil
}

// A BookPage is one run's reading of a page of the whole books.
type BookPage struct {
	Book, Run, Name   string // such as "goethe-1809", "abbyy", "0006"
	Image, OCR, Truth string // paths
}

// Books lists every page of the whole books once for each run, by book, run
// and name. A book without OCR has its pages once, with Run and OCR empty.
func Books(shared string) ([]BookPage, error) {
	books, err := os.ReadDir(filepath.Join(shared, "books"))
	if err != nil {
		return nil, err
	}
	var pages []BookPage
	for _, book := range books {
		if !book.IsDir() {
			continue
		}
		dir := filepath.Join(shared, "books", book.Name())
		folders, err := filesByStem(dir)
		if err != nil {
			return nil, err
		}
		images, truth := folders["images"], folders["truth"]
		delete(folders, "images")
		delete(folders, "truth")
		if len(folders) == 0 {
			folders[""] = nil
		}
		for _, run := range slices.Sorted(maps.Keys(folders)) {
			for _, name := range slices.Sorted(maps.Keys(images)) {
				pages = append(pages, BookPage{book.Name(), run, name, images[name], folders[run][name], truth[name]})
			}
		}
	}
	return pages, nil
}

// filesByStem maps each folder in dir, then each name up to its first dot, to a path.
func filesByStem(dir string) (map[string]map[string]string, error) {
	found, err := fs.Glob(os.DirFS(dir), "*/*")
	folders := map[string]map[string]string{}
	for _, file := range found {
		folder, name, _ := strings.Cut(file, "/")
		stem, _, _ := strings.Cut(name, ".")
		if folders[folder] == nil {
			folders[folder] = map[string]string{}
		}
		folders[folder][stem] = filepath.Join(dir, file)
	}
	return folders, err
}
