package correct

import (
	"context"
	"iter"
	"sync"

	lru "github.com/hashicorp/golang-lru/v2"

	"catchword/app/internal/assess"
	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/models"
	"catchword/engine/folder"
	"catchword/engine/page"
	"catchword/engine/proofread"
	"catchword/engine/quality"
	"catchword/labels"
)

const (
	recentVolumes = 3
	recentMarks   = 32 // pages
	// mostOtherRuns bounds the other readings of a page that are consulted. The model was trained with one.
	mostOtherRuns = 2
)

// A Proofreader judges the words of one collection.
type Proofreader struct {
	files     *input.Files
	predictor *assess.Predictor
	entries   EntriesAround

	indexing sync.Mutex
	index    map[string]*volume // by file

	books *lru.Cache[string, *countedBook] // by volume

	marking sync.Mutex
	marks   *lru.Cache[string, marks] // by page
}

// EntriesAround yields in page order a stretch of the collection's files that holds a whole book. For the book "" it yields them all.
type EntriesAround func(ctx context.Context, book string) iter.Seq[folder.Entry]

// NewProofreader returns a reader that has counted nothing yet.
func NewProofreader(from *input.Files, predictor *assess.Predictor, entries EntriesAround) *Proofreader {
	books, _ := lru.New[string, *countedBook](recentVolumes) // fails only for a size below 1
	marked, _ := lru.New[string, marks](recentMarks)
	return &Proofreader{files: from, predictor: predictor, entries: entries, books: books, marks: marked}
}

// A countedBook holds a volume's counts, and the book that was last made of them.
type countedBook struct {
	mu       sync.Mutex
	counts   *proofread.Counts
	readings string // the stamps of the improved readings that were counted
	book     *proofread.Book
	models   *models.Set // that book was made with
	version  uint64      // of the store, when book took its corrections
	ofLines  map[[2]string][]proofread.Correction
}

// bookOf returns a volume's book, with the current models and corrections.
func (r *Proofreader) bookOf(ctx context.Context, v *volume) (*proofread.Book, error) {
	r.books.ContainsOrAdd(v.name(), &countedBook{})
	b, ok := r.books.Get(v.name())
	if !ok {
		b = &countedBook{}
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if err := r.count(ctx, v, b); err != nil {
		return nil, err
	}
	current, version := r.predictor.Models.Current(), r.predictor.Store.Version()
	if b.models == current && b.version == version {
		return b.book, nil
	}
	corrections, err := r.corrections(v.book(), b)
	if err != nil {
		return nil, err
	}
	if b.models != current {
		b.book = current.Words().NewBook(b.counts, current.Lexicon)
	}
	b.book, b.models, b.version = b.book.With(corrections), current, version
	return b.book, nil
}

// count counts a volume's words, unless b has them and no page has been improved since.
func (r *Proofreader) count(ctx context.Context, v *volume, b *countedBook) error {
	readings := ""
	for _, e := range v.entries {
		readings += r.predictor.Readings.Stamp(e.Name)
	}
	if b.counts != nil && b.readings == readings {
		return nil
	}
	counts, workers := new(proofread.Counts), r.files.Workers()
	for p := range job.InOrder(ctx, workers, input.ReadAll(ctx, workers, v.files), func(l input.ParsedPage) proofread.Input {
		l = r.predictor.Chosen(l)
		return proofread.Input{Page: r.seen(l.Page), Reading: r.predictor.Models.BaseLexicon().Read(l.Page)}
	}) {
		counts.Add(p)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	b.counts, b.readings, b.models, b.ofLines = counts, readings, nil, map[[2]string][]proofread.Correction{}
	return nil
}

// corrections returns what the curator has said of a book's words.
func (r *Proofreader) corrections(book string, b *countedBook) (all []proofread.Correction, err error) {
	err = r.predictor.Store.EachIn(book, func(e labels.Entered) {
		for _, c := range e.Corrections {
			all = append(all, proofread.Correction{Read: c.OCR, Right: c.Text})
		}
		for _, t := range e.Truths {
			if t.State != labels.Done || t.OCR == "" {
				continue
			}
			line := [2]string{t.OCR, t.Text}
			if _, ok := b.ofLines[line]; !ok {
				b.ofLines[line] = proofread.Correction{Read: t.OCR, Right: t.Text}.ByWord()
			}
			all = append(all, b.ofLines[line]...)
		}
	})
	return all, err
}

// seen is a page as far as the evidence reaches.
func (r *Proofreader) seen(p *page.Page) *page.Page {
	if r.predictor.Measurer.Evidence == quality.Text {
		return p.TextOnly()
	}
	return p
}

// evidence returns a page with its reading by the lexicons, and by other runs.
func (r *Proofreader) evidence(ctx context.Context, l *input.ParsedPage) proofread.Input {
	p := proofread.Input{Page: r.seen(l.Page), Reading: r.predictor.Models.Current().Lexicon.Read(l.Page)}
	// A file of many pages would be parsed again for each of them.
	if l.Of > 1 || r.predictor.Measurer.Evidence == quality.Text {
		return p
	}
	for _, reading := range l.Entry.Readings {
		entry, ok := l.Entry.In(reading.Run)
		if !ok || reading.Run == l.Run || len(p.Others) == mostOtherRuns {
			continue
		}
		for _, other := range entry.Read(ctx) {
			if other.Name == l.Name && other.HasOCR && other.Err == nil {
				p.Others = append(p.Others, other.Page)
			}
		}
	}
	return p
}
