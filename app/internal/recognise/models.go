package recognise

import (
	"cmp"
	"context"
	"fmt"
	"hash/crc32"
	"image"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"catchword/app/internal/assess"
	"catchword/app/internal/input"
	"catchword/app/internal/models"
	"catchword/app/internal/storage"
	"catchword/assets"
	"catchword/assets/builtin"
	"catchword/assets/historical"
	"catchword/engine/improve"
	"catchword/engine/improve/reread"
	"catchword/engine/page"
	"catchword/engine/reader"
	"catchword/engine/tessdata"
	"catchword/engine/tesseract"
	"catchword/labels"
)

// mostTuned is how many of a book's tuned models are tried: the newest.
const mostTuned = 3

// A Trial is a model's estimated accuracy on lines of a few pages.
type Trial struct {
	Model    string
	Accuracy float64
	Pages    int
}

// bookModels chooses the model of each book once, when its first page needs it.
type bookModels struct {
	given   *improve.Reader // with the user's own choice, or nil
	builtin *improve.Reader
	store   *storage.Store
	dirs    []string // where tuned models lie, besides a book's own folder
	root    string
	// choosing, if set, is called before a book's model is chosen, and again when it has been.
	choosing func(done bool)
	files    map[string][]input.File // by book: all that have an image, of every shard

	mu     sync.Mutex
	chosen map[string]func() (*improve.Reader, error)
}

// newBookModels lists a collection's books. given is a model's name or file; or "" or [BestModel], to choose one.
func newBookModels(ctx context.Context, files *input.Files, predictor *assess.Predictor, given string) (*bookModels, error) {
	model, err := reread.Open(reader.Builtin)
	if err != nil {
		return nil, err
	}
	b := &bookModels{
		builtin: (&improve.Reader{Lexicon: predictor.Models.Untrained(models.Full).Lexicon, Lines: assets.Lines()}).With(model),
		store:   predictor.Store, root: files.Folder.Root, dirs: []string{files.Folder.Root},
		files: map[string][]input.File{}, chosen: map[string]func() (*improve.Reader, error){},
	}
	if given != "" && given != BestModel {
		if model, err = reread.Open(given); err != nil {
			return nil, err
		}
		b.given = b.builtin.With(model)
	}
	for entry := range files.Entries(ctx) {
		if book, file := input.BookOf(entry.Name), (input.File{Entry: entry}); file.HasImage(ctx) {
			b.files[book] = append(b.files[book], file)
		}
	}
	return b, ctx.Err()
}

// readerOf returns what reads a book.
func (b *bookModels) readerOf(ctx context.Context, book string) (*improve.Reader, error) {
	b.mu.Lock()
	prepare := b.chosen[book]
	if prepare == nil {
		prepare = sync.OnceValues(func() (*improve.Reader, error) { return b.prepare(ctx, book) })
		b.chosen[book] = prepare
	}
	b.mu.Unlock()
	return prepare()
}

// prepare chooses a book's model, and teaches it the book's words. It samples the same
// pages whichever are to be read, so that all shards agree.
func (b *bookModels) prepare(ctx context.Context, book string) (*improve.Reader, error) {
	if b.choosing != nil {
		b.choosing(false)
		defer b.choosing(true)
	}
	r := b.given
	if r == nil {
		trials, err := b.try(ctx, b.files[book], b.tuned(book))
		if err != nil {
			return nil, err
		}
		model, err := reread.Open(trials[0].Model)
		if err != nil {
			return nil, err
		}
		r = b.builtin.With(model)
	}
	if r.Model.Engine != page.Builtin {
		return r, nil
	}
	typed, err := b.typedIn(book)
	if err != nil {
		return nil, err
	}
	const pagesForOneRead, mostRead = 12, 8
	scans, count := someScans(ctx, b.files[book], mostRead)
	return r.Knowing(ctx, typed, scans[:min(count/pagesForOneRead, len(scans))])
}

// typedIn returns the lines and words that the curator has typed or confirmed in a book.
func (b *bookModels) typedIn(book string) (typed []string, err error) {
	err = b.store.EachIn(book, func(e labels.Entered) {
		for _, t := range e.Truths {
			if t.State == labels.Done {
				typed = append(typed, t.Text)
			}
		}
		for _, c := range e.Corrections {
			typed = append(typed, c.Text)
		}
	})
	return typed, err
}

// try returns the models that were tried on some pages, the best first.
func (b *bookModels) try(ctx context.Context, files []input.File, tuned []string) ([]Trial, error) {
	const mostTried, pagesForASample, mostSamples = 6, 8, 3
	among := improve.Candidates{Tuned: tuned}
	if tesseract.Check() == nil {
		among.Installed = slices.DeleteFunc(tessdata.Names(), func(name string) bool { return name == tessdata.Historical })
	}
	scans, count := someScans(ctx, files, mostTried)
	tried, err := b.builtin.Choose(ctx, scans, min(1+count/pagesForASample, mostSamples), among)
	trials := make([]Trial, len(tried))
	for i, t := range tried {
		trials[i] = Trial{t.Model, t.Accuracy, t.Pages}
	}
	return trials, err
}

// tryOnAll is [bookModels.try] for the whole collection, without tuned models.
func (b *bookModels) tryOnAll(ctx context.Context) ([]Trial, error) {
	var files []input.File
	for _, book := range slices.Sorted(maps.Keys(b.files)) {
		files = append(files, b.files[book]...)
	}
	return b.try(ctx, files, nil)
}

// someScans returns up to n scans from all over some files, and about how many pages those have.
func someScans(ctx context.Context, files []input.File, n int) (scans []func() *image.Gray, count int) {
	count = len(files)
	for _, p := range input.Scans(ctx, files, n) {
		count = max(count, p.Of)
		scans = append(scans, func() *image.Gray {
			gray, _ := p.Shown().Gray() // the page reports its own error when its turn comes
			return gray
		})
	}
	return scans, count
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
			if _, seen := made[path]; err == nil && !seen && isModelFile(path) {
				made[path], files = info.ModTime().UnixNano(), append(files, path)
			}
		}
	}
	slices.SortStableFunc(files, func(a, b string) int { return cmp.Compare(made[b], made[a]) })
	return files[:min(len(files), mostTuned)]
}

// key identifies the models that a book's is chosen from. It changes when one is tuned or shipped anew.
func (b *bookModels) key(book string) string {
	names := b.tuned(book)
	if b.given != nil {
		names = []string{b.given.Model.Name}
	}
	key := shippedKey()
	for _, model := range names {
		key += " " + filepath.Base(model)
		if info, err := os.Stat(model); err == nil && !info.IsDir() {
			key += fmt.Sprint(" ", info.Size(), info.ModTime().Unix())
		}
	}
	return key
}

var shippedKey = sync.OnceValue(func() string { return fmt.Sprint(sumOf(builtin.File), sumOf(historical.File)) })

func sumOf(file string) uint32 {
	sum := crc32.NewIEEE()
	_, _ = strings.NewReader(file).WriteTo(sum) // a hash takes everything
	return sum.Sum32()
}

func isModelFile(model string) bool {
	return filepath.Ext(model) == tessdata.Extension || filepath.Ext(model) == reader.Extension
}

// modelName is a model as rows and folders name it: without folders and endings.
func modelName(model string) string {
	if isModelFile(model) {
		return strings.TrimSuffix(filepath.Base(model), filepath.Ext(model))
	}
	return model
}
