package assess

import (
	"os"
	"path/filepath"
	"slices"
	"sync"

	"catchword/app/internal/input"
	"catchword/engine/format"
	"catchword/engine/noise"
)

const (
	sampledPages = 7
	mostBooks    = 256 // that are remembered
)

// A StampFinder remembers the footers of the books that it was last asked about. The zero value is ready.
type StampFinder struct {
	mu    sync.Mutex
	books map[string]func() noise.Footers
}

// Repeats returns a test for the lines that most pages of a page's book have in their footer.
// The other pages are read at its first use, which most pages never make.
func (f *StampFinder) Repeats(p input.ParsedPage) func(line string) bool {
	if f == nil || p.OCR == "" {
		return nil
	}
	return func(line string) bool { return f.footers(p.OCR, p.Of > 1)().Repeats(line) }
}

func (f *StampFinder) footers(path string, wholeBook bool) func() noise.Footers {
	book := path
	if !wholeBook {
		book = filepath.Join(filepath.Dir(path), "*"+filepath.Ext(path))
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.books[book] == nil {
		if f.books == nil || len(f.books) >= mostBooks {
			f.books = map[string]func() noise.Footers{}
		}
		f.books[book] = sync.OnceValue(func() noise.Footers {
			if wholeBook {
				return readFooters([]string{path})
			}
			return readFooters(input.Scattered(filesLike(path), sampledPages))
		})
	}
	return f.books[book]
}

// filesLike lists the files of a path's folder that have its ending.
func filesLike(path string) (paths []string) {
	entries, _ := os.ReadDir(filepath.Dir(path)) // without them no footer repeats
	entries = slices.DeleteFunc(entries, func(e os.DirEntry) bool { return filepath.Ext(e.Name()) != filepath.Ext(path) })
	for _, e := range entries {
		paths = append(paths, filepath.Join(filepath.Dir(path), e.Name()))
	}
	return paths
}

func readFooters(paths []string) (footers noise.Footers) {
	for _, path := range paths {
		pages, _, _ := format.ReadFile(path) // a bad file is reported as its own page
		for _, p := range input.Scattered(pages, sampledPages) {
			footers = footers.With(p)
		}
	}
	return footers
}
