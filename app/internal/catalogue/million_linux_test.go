package catalogue_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"catchword/app"
	"catchword/app/internal/assess"
	"catchword/app/internal/catalogue"
	"catchword/app/internal/storage"
	"catchword/assets/corpus"
	"catchword/engine/folder"
	"catchword/engine/page"
	"catchword/internal/paths"
	"catchword/internal/testkit"
	"catchword/labels"
)

var keptIn = flag.String("keep", "", "make BenchmarkMillionPages's links in this `folder`, and leave them for the next run")

const (
	realPages    = 40
	pagesInABook = 500
	storedLabels = 100_000
	labelsOnPage = 20
)

// BenchmarkMillionPages opens a real folder of hard links to scans and OCR files, with 100,000 labels
// in its store, as the window does. Each sitting is a process of its own. Assessing all pages would take
// hours, so between the first sitting and the second the index is filled with copies of real summaries.
func BenchmarkMillionPages(b *testing.B) {
	b.Setenv("XDG_DATA_HOME", b.TempDir())
	for _, pages := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprint(pages), func(b *testing.B) {
			b.Setenv("XDG_CACHE_HOME", b.TempDir())
			s := sitting{Dir: linkPages(b, pages), Store: filepath.Join(b.TempDir(), storage.FileName), Pages: pages}
			real, basis := assessRealPages(b, s)
			storeLabels(b, s, real)
			s.run(b)
			fillIndex(b, s, real, basis)
			s.Again = true
			s.run(b)
		})
	}
}

func pageName(i int) string { return fmt.Sprintf("book-%04d/%08d", i/pagesInABook, i) }

// linkPages makes a collection whose pages are hard links to copies of a few of the corpus's.
func linkPages(b *testing.B, pages int) string {
	home := *keptIn
	if home == "" {
		home = b.TempDir()
	}
	dir := filepath.Join(home, fmt.Sprint(pages))
	if paths.Exists(dir) {
		return dir
	}
	entries := testkit.Must(corpus.Pages(corpus.Shared(b)))
	for i := range pages {
		if i%pagesInABook == 0 {
			testkit.Check(b, os.MkdirAll(filepath.Dir(filepath.Join(dir, pageName(i))), 0o777))
		}
		e := entries[i%realPages*(len(entries)/realPages)]
		for _, source := range []string{e.OCR, e.Image} {
			path := filepath.Join(dir, pageName(i)+filepath.Ext(source))
			if i < realPages {
				testkit.Check(b, os.WriteFile(path, testkit.Must(os.ReadFile(source)), 0o666))
				continue
			}
			testkit.Check(b, os.Link(filepath.Join(dir, pageName(i%realPages)+filepath.Ext(source)), path))
		}
	}
	return dir
}

// assessRealPages also leaves the lexicons in the cache, as any earlier start of the program would.
func assessRealPages(b *testing.B, s sitting) (real []*assess.Result, basis string) {
	c := testkit.Must(app.Open(b.Context(), s.Dir, app.Options{Store: s.Store, Write: true}))
	for i := range realPages {
		real = append(real, assess.ResultOf(testkit.Must(c.Page(b.Context(), pageName(i)))))
	}
	basis = c.Basis()
	testkit.Check(b, c.Close())
	return real, basis
}

// storeLabels labels the first boxes of pages that are spread over the whole collection.
func storeLabels(b *testing.B, s sitting, real []*assess.Result) {
	const labelsInAction = 1000
	store := testkit.Must(labels.Open(s.Store))
	step := s.Pages/(storedLabels/labelsOnPage) + 1 // so that it meets each of the real pages
	var batch []labels.Label
	for i, stored := 0, 0; stored < storedLabels; i = (i + step) % s.Pages {
		p := real[i%realPages].OCR
		for k, box := range p.Boxes[:min(len(p.Boxes), labelsOnPage)] {
			label := []page.Label{page.Text, page.Noise}[k%2]
			batch = append(batch, labels.Label{Page: pageName(i), Rect: box.Rect, Size: p.Bounds().Size(), OCR: box.Text, Label: label})
		}
		if len(batch) >= labelsInAction {
			testkit.Check(b, store.Do(labels.Action{Name: "Label", PutLabels: batch}))
			batch, stored = nil, testkit.Must(store.Counts()).Labels
		}
	}
	testkit.Check(b, store.Close())
}

// fillIndex replaces the index that the first sitting left.
func fillIndex(b *testing.B, s sitting, real []*assess.Result, basis string) {
	indexes := testkit.Must(filepath.Glob(filepath.Join(paths.CacheDir("indexes"), "*")))
	if len(indexes) != 1 {
		b.Fatalf("the first sitting left the indexes %q", indexes)
	}
	store := testkit.Must(labels.OpenReadOnly(s.Store))
	entries := testkit.Must(folder.Open(b.Context(), s.Dir, folder.Options{})).Entries(b.Context())
	testkit.Check(b, catalogue.WriteAssessedIndex(b.Context(), indexes[0], basis, entries, real, store))
	testkit.Check(b, store.Close())
}
