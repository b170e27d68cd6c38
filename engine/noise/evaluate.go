package noise

import (
	"context"
	"errors"
	"math"

	"catchword/engine/learn"
	"catchword/engine/page"
)

const folds = 3

// A Result says how well a method labels pages that it has not seen. Noise is
// the positive class; Swap gives the figures for text.
type Result struct {
	Rules, Model learn.Confusion
	Settled      float64          // the share of pages that settle within three rounds
	Calibration  float64          // the mean gap between PText and the true share of text, over ten bins
	Verdicts     [][]page.Verdict // the model's own, by example and box
}

// ErrOneGroup is CrossValidate's answer to examples that cannot be split.
var ErrOneGroup = errors.New("cross-validation needs labels in at least two folders or groups")

// CrossValidate tests each of three folds of the groups on a model that was
// trained from scratch on the others, and pools the results.
func CrossValidate(ctx context.Context, method string, examples []Example, progress func(done, total int)) (Result, error) {
	models, err := TrainFolds(ctx, method, examples, progress)
	if err != nil {
		return Result{}, err
	}
	return Score(models, examples), nil
}

// TrainFolds returns, for each example, a model trained without its fold.
func TrainFolds(ctx context.Context, method string, examples []Example, progress func(done, total int)) ([]*Model, error) {
	groups := make([]string, len(examples))
	for i, e := range examples {
		groups[i] = e.Group
	}
	foldOf := learn.Folds(groups, folds)
	models := make([]*Model, len(examples))
	if len(examples) == 0 {
		return nil, ErrOneGroup
	}
	step := steps(progress, folds)
	for fold := range folds {
		var others []Example
		for i, e := range examples {
			if foldOf[i] != fold {
				others = append(others, e)
			}
		}
		if len(others) == 0 {
			return nil, ErrOneGroup
		}
		if len(others) < len(examples) {
			model, err := Train(ctx, method, others, nil)
			if err != nil {
				return nil, err
			}
			for i := range models {
				if foldOf[i] == fold {
					models[i] = model
				}
			}
		}
		step()
	}
	return models, nil
}

// Score tests each example on the model of the same index, which is shown none
// of its labels.
func Score(models []*Model, examples []Example) Result {
	r := Result{Verdicts: make([][]page.Verdict, len(examples))}
	var gaps [10]float64
	var pages float64
	for k, e := range examples {
		p := models[k].Predict(e.Measures, nil)
		r.Verdicts[k] = p.Verdicts
		if len(p.Verdicts) > 0 {
			pages++
			r.Settled += float64(oneIf(p.Settled && p.Rounds <= 3))
		}
		for i, rule := range models[k].Rules(e.Measures) {
			if label, v := labelAt(e.Labels, i), p.Verdicts[i]; label != page.Unlabelled {
				r.Rules.Add(rule == page.Noise, label == page.Noise)
				r.Model.Add(v.Label == page.Noise, label == page.Noise)
				gaps[min(int(v.PText*10), 9)] += v.PText - float64(oneIf(label == page.Text))
			}
		}
	}
	r.Settled /= pages
	for _, gap := range gaps {
		r.Calibration += math.Abs(gap) / float64(r.Model.Total())
	}
	return r
}
