package recognise

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"catchword/app/internal/input"
	"catchword/app/internal/storage"
	"catchword/assets/historical"
	"catchword/engine/improve"
	"catchword/engine/tessdata"
)

// mostTuned is how many of a book's tuned models are tried: the newest.
const mostTuned = 3

// bookModels chooses the model of each book once, when its first page needs it.
type bookModels struct {
	given  string // the user's own choice, or ""
	reader improve.Reader
	dirs   []string // where tuned models lie, besides a book's own folder
	root   string
	// choosing, if set, is called before a book's model is chosen, and again when it has been.
	choosing func(done bool)
	files    map[string][]input.File // by book: all that have an image, of every shard

	mu     sync.Mutex
	chosen map[string]func() (string, error)
}

// model returns the model to read a book with.
func (b *bookModels) model(ctx context.Context, book string) (string, error) {
	if b.given != "" {
		return b.given, nil
	}
	b.mu.Lock()
	choose := b.chosen[book]
	if choose == nil {
		choose = sync.OnceValues(func() (string, error) { return b.choose(ctx, b.files[book], b.tuned(book)) })
		b.chosen[book] = choose
	}
	b.mu.Unlock()
	return choose()
}

// choose samples the same pages whichever are to be read, so that all shards agree.
func (b *bookModels) choose(ctx context.Context, files []input.File, tuned []string) (string, error) {
	if b.choosing != nil {
		b.choosing(false)
		defer b.choosing(true)
	}
	const mostTried, pagesForASample, mostSamples = 6, 8, 3
	var scans []func() *image.Gray
	pages := input.Scans(ctx, files, mostTried)
	for _, p := range pages {
		scans = append(scans, func() *image.Gray {
			gray, _ := p.Shown().Gray() // the page reports its own error when its turn comes
			return gray
		})
	}
	count := len(files)
	if len(pages) > 0 {
		count = max(count, pages[0].Of)
	}
	installed := slices.DeleteFunc(tessdata.Names(), func(name string) bool { return name == tessdata.Historical })
	samples := min(1+count/pagesForASample, mostSamples)
	return b.reader.Choose(ctx, scans, samples, improve.Candidates{Installed: installed, Tuned: tuned})
}

// tuned lists the newest model files in the book's folder and the collection's.
func (b *bookModels) tuned(book string) []string {
	made := map[string]int64{}
	var files []string
	for _, dir := range append([]string{filepath.Join(b.root, filepath.FromSlash(book))}, b.dirs...) {
		entries, _ := os.ReadDir(dir) // a folder that cannot be read has no models
		for _, e := range entries {
			path := filepath.Join(dir, e.Name())
			info, err := e.Info()
			if _, seen := made[path]; err == nil && !seen && filepath.Ext(path) == tessdata.Extension {
				made[path], files = info.ModTime().UnixNano(), append(files, path)
			}
		}
	}
	slices.SortStableFunc(files, func(a, b string) int { return cmp.Compare(made[b], made[a]) })
	return files[:min(len(files), mostTuned)]
}

// key identifies the models that a book's is chosen from. It changes when one is tuned or shipped anew.
func (b *bookModels) key(book string) string {
	models := []string{b.given}
	if b.given == "" {
		models = b.tuned(book)
	}
	key := shippedKey()
	for _, model := range models {
		key += " " + filepath.Base(model)
		if info, err := os.Stat(model); err == nil && !info.IsDir() {
			key += fmt.Sprint(" ", info.Size(), info.ModTime().Unix())
		}
	}
	return key
}

var shippedKey = sync.OnceValue(func() string { return storage.Digest([]byte(historical.File)) })
