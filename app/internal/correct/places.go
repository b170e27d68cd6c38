package correct

import (
	"context"
	"slices"

	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/engine/proofread"
)

// Found is the outcome of a search for places.
type Found struct {
	Places []proofread.Place
	Failed []job.Failure // pages that could not be read
}

// Suspects returns the words in a scope whose suggestion is sure enough to accept in bulk.
func (r *Proofreader) Suspects(ctx context.Context, scope *input.Filter, progress job.Progress) (Found, error) {
	return r.search(ctx, scope, progress, func(b *proofread.Book, p proofread.Input) []proofread.Place {
		return b.Suspects(p, p.Sure())
	})
}

// Like returns the other places in a page's book that a correction may mend, equal words together.
func (r *Proofreader) Like(ctx context.Context, name string, c proofread.Correction) (Found, error) {
	if !c.Mends() {
		return Found{}, nil
	}
	scope := input.Scope{Book: new(input.BookOf(name))}.Filter()
	found, err := r.search(ctx, scope, nil, func(b *proofread.Book, p proofread.Input) []proofread.Place { return b.Like(p, c) })
	proofread.SortByWord(found.Places)
	return found, err
}

// A finder picks places on one page.
type finder func(*proofread.Book, proofread.Input) []proofread.Place

func (r *Proofreader) search(ctx context.Context, scope *input.Filter, progress job.Progress, find finder) (all Found, err error) {
	done, workers := 0, r.files.Workers()
	only, _ := scope.Book()
	for v := range volumes(r.entries(ctx, only)) {
		if !v.touches(scope) {
			continue
		}
		book, err := r.bookOf(ctx, v)
		if err != nil {
			return Found{}, err
		}
		for found := range job.InOrder(ctx, workers, input.ReadAll(ctx, workers, v.files), func(l input.ParsedPage) Found {
			if !scope.Admits(l.Name) {
				return Found{}
			}
			return r.searchPage(ctx, r.predictor.Chosen(l), book, find)
		}) {
			all.Places, all.Failed = append(all.Places, found.Places...), append(all.Failed, found.Failed...)
			done++
			job.Report(progress, "Looking for misreadings", done, 0)
		}
	}
	return all, ctx.Err()
}

func (v *volume) touches(scope *input.Filter) bool {
	for _, e := range v.entries {
		if scope.AdmitsFile(e.Name) {
			return true
		}
	}
	return false
}

// searchPage leaves out noise and what the curator has settled. It predicts only a page that has places.
func (r *Proofreader) searchPage(ctx context.Context, l input.ParsedPage, book *proofread.Book, find finder) Found {
	if l.Err != nil {
		return Found{Failed: []job.Failure{{Page: l.Name, Err: l.Err}}}
	}
	places := find(book, r.evidence(ctx, &l))
	if len(places) == 0 {
		return Found{}
	}
	p := r.predictor.Assess(l)
	places = slices.DeleteFunc(places, func(at proofread.Place) bool { return !open(p, at.Box) })
	for i := range places {
		places[i].Page, places[i].Rect = l.Name, l.Page.Boxes[places[i].Box].Rect
	}
	return Found{Places: places}
}
