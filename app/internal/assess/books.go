package assess

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"

	lru "github.com/hashicorp/golang-lru/v2"

	"catchword/app/internal/input"
	"catchword/engine/files"
	"catchword/engine/format"
	"catchword/engine/structure"
)

// A Shelf finds the pages around a page: those in its own file, or else in the files of its kind
// beside it. It remembers the edges of the last few, so that going through a book reads each once.
type Shelf struct {
	edges   *lru.Cache[string, func() []*structure.Edges]
	folders *lru.Cache[string, func() []string]
}

// NewShelf returns an empty shelf.
func NewShelf() *Shelf {
	const keptFiles, keptFolders = 256, 16
	edges, _ := lru.New[string, func() []*structure.Edges](keptFiles) // these fail only for a size below 1
	folders, _ := lru.New[string, func() []string](keptFolders)
	return &Shelf{edges, folders}
}

// Around returns a page's neighbours. The nil Shelf knows none.
func (s *Shelf) Around(p input.ParsedPage) (around structure.Neighbours) {
	if s == nil || p.OCR == "" || p.Err != nil || p.Kind == format.PDFText {
		return around
	}
	if own := s.edgesIn(p.OCR); len(own) > 1 {
		return structure.Around(len(own), p.Within, func(i int) *structure.Edges { return own[i] })
	}
	paths := remembered(s.folders, filepath.Dir(p.OCR), filepath.Ext(p.OCR), func() []string {
		return slices.SortedFunc(slices.Values(filesLike(p.OCR)), files.NaturalCompare)
	})
	at, _ := slices.BinarySearchFunc(paths, p.OCR, files.NaturalCompare)
	return structure.Around(len(paths), at, func(i int) *structure.Edges {
		if edges := s.edgesIn(paths[i]); len(edges) == 1 {
			return edges[0]
		}
		return nil
	})
}

func (s *Shelf) edgesIn(path string) []*structure.Edges {
	return remembered(s.edges, path, "", func() (edges []*structure.Edges) {
		pages, _, _ := format.ReadFile(path) // a bad file is reported as its own page
		for _, p := range pages {
			edges = append(edges, structure.EdgesOf(p))
		}
		return edges
	})
}

// remembered returns what read makes of a file or folder, and calls it again only once that has changed.
func remembered[T any](cache *lru.Cache[string, func() []T], path, variant string, read func() []T) []T {
	info, err := os.Stat(path)
	if err != nil {
		return nil
	}
	key, once := fmt.Sprint(path, "\x00", variant, info.Size(), info.ModTime().UnixNano()), sync.OnceValue(read)
	if kept, found, _ := cache.PeekOrAdd(key, once); found {
		once = kept
	}
	return once()
}
