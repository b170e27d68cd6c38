package main

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"catchword/engine/noise"
	"catchword/engine/page"
)

// A review answers reviewShare of a fold's boxes in reviewRounds rounds.
const (
	reviewShare  = 0.02
	reviewRounds = 5
)

// An order gives the worth of asking about each box of a page.
type order func(*noise.Model, *noise.Measures, noise.Prediction) []float64

func atRandom() order {
	random := rand.New(rand.NewPCG(1, 1))
	return func(_ *noise.Model, _ *noise.Measures, p noise.Prediction) []float64 {
		worth := make([]float64, len(p.Verdicts))
		for i := range worth {
			worth[i] = random.Float64()
		}
		return worth
	}
}

// review plays a curator on each fold, who answers from the corpus's labels,
// and returns the share of the wrong boxes that this removes.
func review(ctx context.Context, folds []collection, by order) (float64, error) {
	var before, after int
	for _, f := range folds {
		wrong, err := f.review(ctx, by)
		if err != nil {
			return 0, err
		}
		before, after = before+wrong[0], after+wrong[reviewRounds]
	}
	return 1 - float64(after)/float64(before), nil
}

// review returns the number of wrong boxes at the start and after each round.
func (f collection) review(ctx context.Context, by order) (wrong [reviewRounds + 1]int, err error) {
	type question struct {
		page, box int
		worth     float64
	}
	answered, model := withoutLabels(examples(f.pages)), f.model
	for round := range wrong {
		var queue []question
		boxes := 0
		for k, e := range answered {
			p := model.Predict(e.Measures, e.Labels)
			for i, worth := range by(model, e.Measures, p) {
				if answer := f.pages[k].labels[i]; answer != page.Unlabelled {
					boxes++
					if p.Verdicts[i].Label != answer {
						wrong[round]++
					}
					if e.Labels[i] == page.Unlabelled {
						queue = append(queue, question{k, i, worth})
					}
				}
			}
		}
		if round == reviewRounds {
			break
		}
		slices.SortStableFunc(queue, func(a, b question) int { return cmp.Compare(b.worth, a.worth) })
		for _, q := range queue[:int(float64(boxes)*reviewShare/reviewRounds)] {
			answered[q.page].Labels[q.box] = f.pages[q.page].labels[q.box]
		}
		retrained, err := noise.Retrain(ctx, f.model, model, answered, nil)
		if err != nil {
			return wrong, err
		}
		model = retrained.Model
	}
	return wrong, nil
}

func withoutLabels(examples []noise.Example) []noise.Example {
	bare := slices.Clone(examples)
	for i := range bare {
		bare[i].Labels = make([]page.Label, len(bare[i].Labels))
	}
	return bare
}
