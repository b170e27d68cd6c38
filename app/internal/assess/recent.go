package assess

import (
	"context"
	"iter"
	"sync"

	lru "github.com/hashicorp/golang-lru/v2"
	"golang.org/x/sync/singleflight"

	"catchword/app/internal/input"
	"catchword/app/internal/job"
)

const (
	recentPages    = 128
	recentPictures = 12
	pictureBytes   = 500 << 20
)

// RecentPages keeps the pages that a curator is working on, so that an edit or a
// turn of the page reads nothing. Callers who ask for the same page at once,
// as reading ahead makes likely, share the work.
type RecentPages struct {
	files     *input.Files
	predictor *Predictor
	predicted func(*Result)

	pages   *lru.Cache[string, *Result]
	loading singleflight.Group

	mu   sync.Mutex
	book []input.ParsedPage // the last file that had several pages
}

// NewRecentPages returns an empty cache. predicted is called with each page that it predicts and keeps.
func NewRecentPages(from *input.Files, predictor *Predictor, predicted func(*Result)) *RecentPages {
	pages, _ := lru.New[string, *Result](recentPages) // fails only for a size below 1
	return &RecentPages{files: from, predictor: predictor, predicted: predicted, pages: pages}
}

// Page returns a page by its name, as it now stands. A page that cannot be
// read is no error: see its Err field.
func (r *RecentPages) Page(ctx context.Context, name string) (*Result, error) {
	if p, ok := r.pages.Get(name); ok {
		return r.Current(p), nil
	}
	p, err, _ := r.loading.Do("page "+name, func() (any, error) {
		// One caller's cancelling must not fail the page for the others.
		l, err := r.readPage(context.WithoutCancel(ctx), name)
		if err != nil {
			return nil, err
		}
		return r.remember(r.predictor.Assess(l)), nil
	})
	if err != nil {
		return nil, err
	}
	return r.Current(p.(*Result)), ctx.Err()
}

// Current predicts a page again if anything has changed since.
func (r *RecentPages) Current(p *Result) *Result {
	if p.Version == r.predictor.Version() {
		return p
	}
	return r.remember(r.predictor.Predict(p.Measured))
}

func (r *RecentPages) remember(p *Result) *Result {
	r.pages.Add(p.Name, p)
	r.predicted(p)
	return p
}

func (r *RecentPages) readPage(ctx context.Context, name string) (input.ParsedPage, error) {
	if entry, ok := r.files.Find(ctx, name); ok {
		for _, l := range r.read(ctx, input.File{Entry: entry}) {
			if l.Name == name {
				return l, nil
			}
		}
	}
	return input.ParsedPage{}, r.files.NoSuchPage(name)
}

func (r *RecentPages) read(ctx context.Context, s input.File) []input.ParsedPage {
	r.mu.Lock()
	pages := r.book
	r.mu.Unlock()
	if len(pages) > 0 && pages[0].Entry.Name == s.Entry.Name {
		return pages
	}
	pages = s.Read(ctx)
	if len(pages) > 1 {
		r.mu.Lock()
		r.book = pages
		r.mu.Unlock()
	}
	return pages
}

// Refresh predicts a page again if it is among the recent ones, and reports whether it is.
func (r *RecentPages) Refresh(name string) bool {
	p, ok := r.pages.Get(name)
	if ok {
		r.Current(p)
	}
	return ok
}

// Measure measures a page, unless it is among the recent ones.
func (r *RecentPages) Measure(p input.ParsedPage) *Measured {
	if kept, ok := r.pages.Peek(p.Name); ok {
		return kept.Measured
	}
	return r.predictor.Measurer.Measure(p)
}

// Named yields those of some pages that exist, assessed in parallel.
func (r *RecentPages) Named(ctx context.Context, names []string) iter.Seq[*Result] {
	workers := r.files.Workers()
	return job.InOrder(ctx, workers, r.files.ReadNamed(ctx, workers, names), func(l input.ParsedPage) *Result {
		return r.predictor.Predict(r.Measure(l))
	})
}
