package main

import (
	"context"
	"math/rand/v2"
	"slices"

	"catchword/assets/corpus"
	"catchword/engine/learn"
	"catchword/engine/noise"
	"catchword/engine/page"
)

// A fold is a third of the books, and a model that has not seen them.
type fold struct {
	model    *noise.Model
	examples []noise.Example
}

func splitFolds(pages []labelled, models []*noise.Model) []fold {
	folds := make([]fold, corpus.Folds)
	for i, e := range examples(pages) {
		f := &folds[pages[i].Fold]
		f.model, f.examples = models[i], append(f.examples, e)
	}
	return folds
}

// A curator gives some labels of the kind that it picks. It is told what the
// model says of a box and what is right.
type curator struct {
	name   string
	labels int
	picks  func(said, right page.Label) bool
}

var curators = []curator{
	{"none", 0, func(_, _ page.Label) bool { return false }},
	{"3 corrections", 3, func(said, right page.Label) bool { return said != right }},
	{"100 corrections", 100, func(said, right page.Label) bool { return said != right }},
	{"200, all noise", 200, func(_, right page.Label) bool { return right == page.Noise }},
	{"200, all text", 200, func(_, right page.Label) bool { return right == page.Text }},
	{"5,000 at random", 5000, func(_, _ page.Label) bool { return true }},
}

// adapt lets the curator label the even pages of half of each fold's books. It
// tests the adapted model on the odd pages of those books, for what it has
// learned, and on the other books, for what it has forgotten.
func (c curator) adapt(ctx context.Context, folds []fold) (same, other learn.Confusion, err error) {
	for _, f := range folds {
		books := make([]string, len(f.examples))
		for i, e := range f.examples {
			books[i] = e.Group
		}
		var shown, rest, others []noise.Example
		seen := map[string]int{}
		for i, half := range learn.Folds(books, 2) {
			e := f.examples[i]
			switch seen[e.Group]++; {
			case half == 1:
				others = append(others, e)
			case seen[e.Group]%2 == 0:
				shown = append(shown, e)
			default:
				rest = append(rest, e)
			}
		}
		adapted, err := f.model.Adapt(ctx, c.label(f.model, shown), nil)
		if err != nil {
			return same, other, err
		}
		same, other = same.Plus(test(adapted, rest)), other.Plus(test(adapted, others))
	}
	return same, other, nil
}

// label returns the examples with only the labels that the curator gives.
func (c curator) label(model *noise.Model, examples []noise.Example) []noise.Example {
	var picked [][2]int
	for k, e := range examples {
		for i, v := range model.Predict(e.Measures, nil).Verdicts {
			if e.Labels[i] != page.Unlabelled && c.picks(v.Label, e.Labels[i]) {
				picked = append(picked, [2]int{k, i})
			}
		}
	}
	rand.New(rand.NewPCG(2, 2)).Shuffle(len(picked), func(i, j int) { picked[i], picked[j] = picked[j], picked[i] })
	given := withoutLabels(examples)
	for _, at := range picked[:min(len(picked), c.labels)] {
		given[at[0]].Labels[at[1]] = examples[at[0]].Labels[at[1]]
	}
	return given
}

func test(model *noise.Model, examples []noise.Example) learn.Confusion {
	return noise.Score(slices.Repeat([]*noise.Model{model}, len(examples)), examples).Model
}
