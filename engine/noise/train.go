package noise

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"catchword/engine/learn"
	"catchword/engine/page"
)

// An Example is a page with labels on some or all of its boxes.
type Example struct {
	Measures *Measures
	Labels   []page.Label // by box
	Group    string       // its book or folder, which is never split between training and testing
}

func countLabels(examples []Example) (text, noise int) {
	for _, e := range examples {
		for i := range e.Measures.rows {
			switch labelAt(e.Labels, i) {
			case page.Text:
				text++
			case page.Noise:
				noise++
			}
		}
	}
	return text, noise
}

// ErrOneClass is Train's answer to examples that lack text or noise.
var ErrOneClass = errors.New("training from scratch needs boxes labelled text and boxes labelled noise")

// Train makes a model from scratch, the same each time. It needs thousands of
// labels from several books; with fewer, use [Model.Adapt].
func Train(ctx context.Context, method string, examples []Example, progress func(done, total int)) (*Model, error) {
	names, err := featureNames(method)
	if err != nil {
		return nil, err
	}
	if text, noise := countLabels(examples); text == 0 || noise == 0 {
		return nil, ErrOneClass
	}
	model := &Model{Method: method, Features: names, Thresholds: fitThresholds(examples)}
	if method == Paper {
		err = model.trainByPaper(ctx, examples, steps(progress, 2))
	} else {
		err = model.trainFully(ctx, examples, steps(progress, 3))
	}
	if err != nil {
		return nil, err
	}
	return model, nil
}

// steps returns a function that reports one more of the total as done.
func steps(progress func(done, total int), total int) func() {
	done := 0
	return func() {
		if done++; progress != nil {
			progress(done, total)
		}
	}
}

func addSample(s *learn.Samples, row []float32, label page.Label, weight float32) {
	s.X, s.Weights = append(s.X, row...), append(s.Weights, weight)
	s.Y = append(s.Y, flag(label == page.Noise), flag(label == page.Text))
}

// epochs is the usual number, or more where the samples are too few for that to fit them.
func epochs(usual int, s *learn.Samples) int {
	return max(usual, min(30_000/(len(s.Weights)+1), 200))
}

func (model *Model) trainFully(ctx context.Context, examples []Example, step func()) (err error) {
	random := rand.New(rand.NewPCG(1, 1))
	var pages []view
	var samples learn.Samples
	for _, e := range examples {
		if err := ctx.Err(); err != nil {
			return err
		}
		pages = append(pages, views(e, random)...)
	}
	for _, v := range pages {
		for i := range v.Measures.rows {
			if label := labelAt(v.Labels, i); label != page.Unlabelled {
				addSample(&samples, flat(v.Measures.rows[i:i+1]), label, v.weight)
				samples.Chances = append(samples.Chances, max(0.15, flag(label == page.Noise)))
			}
		}
	}
	network := learn.NewMLP(learn.ReLU, learn.Softmax, uint64(K("seed", 1)), featureCount, int(K("h1", 32)), 16, 2)
	if network, err = network.Fit(ctx, &samples, learn.Schedule{Epochs: epochs(2, &samples), Seed: 1}); err != nil {
		return err
	}
	step()
	favourHard(&samples, network)
	plan := learn.Schedule{Epochs: epochs(int(K("e1", 10)), &samples), Rate: K("rate", 0.002), Decay: K("decay", 0.05), Dropout: K("drop", 0), InputDropout: K("idrop", 0.1), Seed: 2}
	if model.First, err = network.Fit(ctx, &samples, plan); err != nil {
		return err
	}
	step()

	samples = learn.Samples{X: samples.X[:0]}
	for _, v := range pages {
		r := newRelabelling(v.Measures, logOdds(model.First, flat(v.Measures.rows)), make([]float32, len(v.Measures.rows)))
		r.describe()
		for k, i := range r.open {
			if label := labelAt(v.Labels, i); label != page.Unlabelled {
				addSample(&samples, flat(r.rows[k:k+1]), label, v.weight)
			}
		}
	}
	if model.Relabel = model.First; len(samples.Weights) > 0 {
		network = learn.NewMLP(learn.ReLU, learn.Softmax, uint64(K("seed", 1))+100, featureCount, int(K("h2", 48)), 16, 2)
		network.Mean, network.Scale = model.First.Mean, model.First.Scale
		plan.Epochs = epochs(int(K("e2", 8)), &samples)
		model.Relabel, err = network.Fit(ctx, &samples, plan)
	}
	step()
	return err
}

// favourHard has later epochs skip most of the samples that the network finds easy.
func favourHard(s *learn.Samples, network *learn.MLP) {
	for i, odds := range logOdds(network, s.X) {
		s.Chances[i] = min(0.05+30*abs(sigmoid(odds)-s.Y[2*i+1]), 1)
	}
	s.Chances = slices.Clip(s.Chances)
}
