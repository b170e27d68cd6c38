package allograph

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"catchword/engine/learn"
)

// Section III of the paper.
const (
	coverage    = 0.98 // p: the share of marks that the bag must match
	bagPages    = 250  // the pages that the bag is drawn from
	searchFolds = 5
)

// grid is the paper's, in points of accuracy, with two larger costs: the scale
// of its kernel is not given.
var grid = func() (settings []learn.SVRSettings) {
	for _, cost := range []float64{0.001, 0.01, 0.5, 1, 2, 5, 20} {
		for _, epsilon := range []float64{0.01, 0.5, 1, 1.5, 2} {
			settings = append(settings, learn.SVRSettings{Cost: cost, Epsilon: epsilon})
		}
	}
	return settings
}()

// Train makes a model from pages and their accuracies, from 0 to 1. The pages
// of a book should be next to each other: the folds of the grid search are
// runs of pages, so that it judges by books that it has not seen.
func Train(ctx context.Context, pages []*Shapes, accuracy []float64) (*Model, error) {
	if len(pages) != len(accuracy) || len(pages) < searchFolds {
		return nil, fmt.Errorf("allographs need at least %d pages, each with an accuracy; there are %d pages and %d accuracies",
			searchFolds, len(pages), len(accuracy))
	}
	if slices.ContainsFunc(accuracy, func(a float64) bool { return !(a >= 0 && a <= 1) }) {
		return nil, errors.New("a page's accuracy is not between 0 and 1")
	}
	bag, err := makeBag(ctx, pages)
	if err != nil {
		return nil, err
	}
	m, n := new(Model), len(pages)
	for _, group := range bag {
		m.Bag = append(m.Bag, group.Pattern.pack())
	}

	vectors, gram, points, folds := make([][]byte, n), make([][]float64, n), make([]float64, n), make([]int, n)
	for i, s := range pages {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		vector := m.vector(s)
		vectors[i], gram[i], points[i], folds[i] = sparse(vector), make([]float64, n), 100*accuracy[i], i*searchFolds/n
		for j := range i + 1 {
			gram[i][j] = kernel(vector, vectors[j])
			gram[j][i] = gram[i][j]
		}
	}
	rmse, err := learn.SearchSVR(ctx, gram, points, folds, grid)
	if err != nil {
		return nil, err
	}
	m.Settings = grid[slices.Index(rmse, slices.Min(rmse))]
	m.SVR = *learn.FitSVR(gram, points, m.Settings)
	for _, i := range m.SVR.Support {
		m.Pages = append(m.Pages, vectors[i])
	}
	return m, nil
}

// makeBag makes the bag (section II-B). Where the paper picks its pages by hand
// for their variety, they are taken here at even steps.
func makeBag(ctx context.Context, pages []*Shapes) ([]Group, error) {
	var g grouping
	n := min(len(pages), bagPages)
	for i := range n {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, group := range pages[i*len(pages)/n].Groups {
			g.put(&group.Pattern, group.Count)
		}
	}
	return commonest(g.groups), nil
}

// commonest drops the groups of one mark as noise, and keeps the fewest of the
// rest that cover enough of their marks.
func commonest(groups []Group) []Group {
	groups = slices.DeleteFunc(groups, func(g Group) bool { return g.Count < 2 })
	slices.SortStableFunc(groups, func(a, b Group) int { return b.Count - a.Count })
	total, covered := 0, 0
	for _, g := range groups {
		total += g.Count
	}
	for i, g := range groups {
		covered += g.Count
		if float64(covered) >= coverage*float64(total) {
			return groups[:i+1]
		}
	}
	return nil
}
