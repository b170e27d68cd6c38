package lines

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"catchword/engine/learn"
	"catchword/engine/page"
)

// An Example is a page of which some lines are transcribed. Its Reading must not
// know their words from those transcriptions, or they look better than others.
type Example struct {
	Input
	Accuracy []float64 // by line; NaN where unknown
	// Truth is by line too, and empty where unknown. It may be nil, but without
	// it a model cannot learn which characters go wrong.
	Truth []string
	Group string // examples that resemble each other, such as a book's, share one
}

// A sample is a measured line and the root of its error rate.
type sample struct {
	measured
	root float64
}

// samples learns a risk table from the examples, and measures their lines with
// tables that have not seen their group, as a new page will be measured.
func samples(ctx context.Context, examples []Example, start riskTable) ([]sample, riskTable, error) {
	const folds = 5
	fold := learn.Folds(groups(examples), folds)
	var marked [folds][]markedLine
	for i, e := range examples {
		for line, text := range e.Truth {
			if text != "" {
				marked[fold[i]] = append(marked[fold[i]], markErrors(e.Input, line, text))
			}
		}
	}
	var all []sample
	for f := range folds {
		if !slices.Contains(fold, f) {
			continue
		}
		risks := start.learn(slices.Concat(slices.Concat(marked[:f], marked[f+1:])...))
		for i, e := range examples {
			if err := ctx.Err(); err != nil {
				return nil, nil, err
			}
			if fold[i] != f || !slices.ContainsFunc(e.Accuracy, page.Known) {
				continue
			}
			for line, m := range measure(e.Input, risks) {
				if a := e.Accuracy[line]; page.Known(a) {
					all = append(all, sample{m, math.Sqrt(1 - min(max(a, 0), 1))})
				}
			}
		}
	}
	return all, start.learn(slices.Concat(marked[:]...)), nil
}

func groups(examples []Example) []string {
	names := make([]string, len(examples))
	for i, e := range examples {
		names[i] = e.Group
	}
	return names
}

// Train makes a model from scratch. Each line is also shown with some of its
// evidence withheld, so that one network serves every kind of file.
func Train(ctx context.Context, examples []Example) (*Model, error) {
	lines, risks, err := samples(ctx, examples, make(riskTable, riskSlots))
	if err != nil {
		return nil, err
	}
	if len(lines) == 0 {
		return nil, errors.New("there are no transcribed lines to learn from")
	}
	var set learn.Samples
	random := rand.New(rand.NewPCG(1, 2))
	for i := range lines {
		for _, allowed := range []evidence{lines[i].evidence, someEvidence(random), someEvidence(random)} {
			set.X = lines[i].appendRow(set.X, allowed)
			set.Y, set.Weights = append(set.Y, float32(lines[i].root)), append(set.Weights, 1)
		}
	}
	schedule := learn.Schedule{Epochs: 12, Decay: 0.1, Dropout: 0.1, Seed: 1}
	network, err := learn.NewMLP(learn.ReLU, learn.Linear, 1, inputs, 48, 1).Fit(ctx, &set, schedule)
	if err != nil {
		return nil, err
	}
	m := &Model{Features: featureNames(), Risks: risks, Network: network}
	for i, out := range network.PredictRows(set.X) {
		miss := float64(out - set.Y[i])
		m.Scatter += miss * miss / float64(len(set.Y))
	}
	return m, nil
}

func someEvidence(random *rand.Rand) evidence {
	e := [...]evidence{0, 0, confidence, confidence, confidence | calibrated}[random.IntN(5)]
	for _, kind := range []evidence{words, positions, lexical} {
		if random.IntN(10) < 7 {
			e |= kind
		}
	}
	return e
}

// Adapt returns m refitted to a collection's own transcribed lines, or m itself
// if there are none. The network stays as it is. The risk table moves, and a
// ridge regression corrects what is left, so a few lines change little but the
// level of the estimates, and many can change their order.
func (m *Model) Adapt(ctx context.Context, examples []Example) (*Model, error) {
	lines, risks, err := samples(ctx, examples, m.Risks)
	if err != nil {
		return nil, err
	}
	if len(lines) == 0 {
		return m, nil
	}
	// Each penalty is the number of lines at which the data count as much as the shipped model.
	const size, levelPenalty, slopePenalty, inputPenalty = inputs + 2, 5, 30, 150
	normal, target := mat.NewSymDense(size, nil), mat.NewVecDense(size, nil)
	for k := range size {
		normal.SetSym(k, k, inputPenalty)
	}
	normal.SetSym(0, 0, levelPenalty)
	normal.SetSym(1, 1, slopePenalty)
	var x []float32
	for i := range lines {
		x = lines[i].appendRow(x, lines[i].evidence)
	}
	outs := m.Network.PredictRows(x)
	misses := make([]float64, len(lines))
	for i, out := range outs {
		misses[i] = lines[i].root - float64(out)
	}
	typical := slices.Sorted(slices.Values(misses))[len(misses)/2]
	for i, out := range outs {
		// A line typed against the wrong image must not steer the rest.
		const wild = 0.2
		terms := mat.NewVecDense(size, m.terms(nil, x[i*inputs:(i+1)*inputs], float64(out)))
		normal.SymRankOne(normal, 1, terms)
		target.AddScaledVec(target, min(max(misses[i], typical-wild), typical+wild), terms)
	}
	var weights mat.VecDense
	if err := weights.SolveVec(normal, target); err != nil {
		return nil, err
	}
	adapted := *m
	adapted.Risks, adapted.Correction = risks, weights.RawVector().Data
	return &adapted, nil
}

// terms appends what a correction weighs: 1, the network's output, and its
// inputs, all but the first scaled to about unit variance.
func (m *Model) terms(terms []float64, x []float32, out float64) []float64 {
	terms = append(terms, 1, (out-0.3)/0.15)
	for k, v := range x {
		z := float64((v - m.Network.Mean[k]) * m.Network.Scale[k])
		if !page.Known(z) || k >= featureCount {
			z = 0
		}
		terms = append(terms, min(max(z, -3), 3))
	}
	return terms
}

// CrossValidate trains a model for each of three folds of the groups, and
// returns for each example the one that has not seen it.
func CrossValidate(ctx context.Context, examples []Example) ([]*Model, error) {
	const folds = 3
	fold := learn.Folds(groups(examples), folds)
	models := make([]*Model, len(examples))
	for f := range folds {
		var others []Example
		for i, e := range examples {
			if fold[i] != f {
				others = append(others, e)
			}
		}
		m, err := Train(ctx, others)
		if err != nil {
			return nil, err
		}
		for i := range examples {
			if fold[i] == f {
				models[i] = m
			}
		}
	}
	return models, nil
}
