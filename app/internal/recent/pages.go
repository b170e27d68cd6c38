// Package recent keeps the pages and pictures that were used last in memory.
package recent

import (
	"context"
	"iter"
	"sync"

	lru "github.com/hashicorp/golang-lru/v2"
	"golang.org/x/sync/singleflight"

	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/measure"
	"catchword/app/internal/predict"
)

const (
	recentPages    = 128
	recentPictures = 12
	pictureBytes   = 500 << 20
)

// Pages keeps the pages that a curator is working on, so that an edit or a
// turn of the page reads nothing. Callers who ask for the same page at once,
// as reading ahead makes likely, share the work.
type Pages struct {
	files     *input.Files
	predictor *predict.Predictor
	predicted func(*predict.Result)

	pages   *lru.Cache[string, *predict.Result]
	loading singleflight.Group

	mu   sync.Mutex
	book []input.ParsedPage // the last file that had several pages
}

// NewPages returns an empty cache. predicted is called with each page that it predicts and keeps.
func NewPages(from *input.Files, predictor *predict.Predictor, predicted func(*predict.Result)) *Pages {
	pages, _ := lru.New[string, *predict.Result](recentPages) // fails only for a size below 1
	return &Pages{files: from, predictor: predictor, predicted: predicted, pages: pages}
}

// Page returns a page by its name, as it now stands. A page that cannot be
// read is no error: see its Err field.
func (r *Pages) Page(ctx context.Context, name string) (*predict.Result, error) {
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
	return r.Current(p.(*predict.Result)), ctx.Err()
}

// Current predicts a page again if anything has changed since.
func (r *Pages) Current(p *predict.Result) *predict.Result {
	if p.Version == r.predictor.Version() {
		return p
	}
	return r.remember(r.predictor.Predict(p.Measured))
}

func (r *Pages) remember(p *predict.Result) *predict.Result {
	r.pages.Add(p.Name, p)
	r.predicted(p)
	return p
}

func (r *Pages) readPage(ctx context.Context, name string) (input.ParsedPage, error) {
	if entry, ok := r.files.Find(ctx, name); ok {
		for _, l := range r.read(ctx, input.File{Entry: entry}) {
			if l.Name == name {
				return l, nil
			}
		}
	}
	return input.ParsedPage{}, r.files.NoSuchPage(name)
}

func (r *Pages) read(ctx context.Context, s input.File) []input.ParsedPage {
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
func (r *Pages) Refresh(name string) bool {
	p, ok := r.pages.Get(name)
	if ok {
		r.Current(p)
	}
	return ok
}

// Measure measures a page, unless it is among the recent ones.
func (r *Pages) Measure(p input.ParsedPage) *measure.Measured {
	if kept, ok := r.pages.Peek(p.Name); ok {
		return kept.Measured
	}
	return r.predictor.Measurer.Measure(p)
}

// Named yields those of some pages that exist, assessed in parallel.
func (r *Pages) Named(ctx context.Context, names []string) iter.Seq[*predict.Result] {
	workers := r.files.Workers()
	return job.InOrder(ctx, workers, r.files.ReadNamed(ctx, workers, names), func(l input.ParsedPage) *predict.Result {
		return r.predictor.Predict(r.Measure(l))
	})
}
