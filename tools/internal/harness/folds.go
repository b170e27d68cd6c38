package harness

import (
	"context"
	"fmt"
	"runtime"

	"golang.org/x/sync/errgroup"

	"catchword/assets/corpus"
	"catchword/engine/learn"
)

// CrossValidate returns, for each item, a model that has not seen the item's
// book. The books are sorted by name, and the i-th goes to fold i mod
// [corpus.Folds]. For each fold that has items, train is called with the fold's
// number and the items of the other folds. It is an error if there is one book.
func CrossValidate[T, M any](items []T, book func(T) string, train func(fold int, others []T) (M, error)) ([]M, error) {
	books := make([]string, len(items))
	for i, item := range items {
		books[i] = book(item)
	}
	folds := learn.Folds(books, corpus.Folds)
	models := make([]M, len(items))
	for fold := range corpus.Folds {
		var others []T
		for i, item := range items {
			if folds[i] != fold {
				others = append(others, item)
			}
		}
		if len(others) == len(items) {
			continue
		}
		if len(others) == 0 {
			return nil, fmt.Errorf("cross-validation needs two books, and there is only %s", books[0])
		}
		model, err := train(fold, others)
		if err != nil {
			return nil, fmt.Errorf("fold %d: %w", fold, err)
		}
		for i := range items {
			if folds[i] == fold {
				models[i] = model
			}
		}
	}
	return models, nil
}

// GroupBy splits items by a key, such as their folder. The groups are in the
// order of their first items, and each keeps its items in order.
func GroupBy[T any, K comparable](items []T, key func(T) K) [][]T {
	var groups [][]T
	index := map[K]int{}
	for _, item := range items {
		k := key(item)
		if _, ok := index[k]; !ok {
			index[k] = len(groups)
			groups = append(groups, nil)
		}
		groups[index[k]] = append(groups[index[k]], item)
	}
	return groups
}

// Map calls f on every item, on all cores, and returns the results in order. It
// starts no more calls after an error, or once the context has ended.
func Map[T, R any](ctx context.Context, items []T, f func(T) (R, error)) ([]R, error) {
	results := make([]R, len(items))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, item := range items {
		group.Go(func() (err error) {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			results[i], err = f(item)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return results, nil
}
