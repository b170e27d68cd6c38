package noise

import (
	"context"
	"errors"
	"math/rand/v2"

	"catchword/engine/learn"
	"catchword/engine/page"
)

// An Example is a page with labels on some or all of its boxes.
type Example struct {
	Measures *Measures
	Labels   []page.Label // by box
	Group    string       // its book or folder, which is never split between training and testing
	// Sources says by box who gave each label. If it is nil, a curator gave all. Only [Retrain] reads it.
	Sources []page.Source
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
	_, err := featureNames(method)
	if err != nil {
		return nil, err
	}
	if text, noise := countLabels(examples); text == 0 || noise == 0 {
		return nil, ErrOneClass
	}
	model := &Model{method: method, thresholds: fitThresholds(examples)}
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
		done++
		if progress != nil {
			progress(done, total)
		}
	}
}

func addSample(s *learn.Samples, row []float32, label page.Label, weight float32) {
	s.X, s.Weights = append(s.X, row...), append(s.Weights, weight)
	s.Y = append(s.Y, oneIf(label == page.Noise), oneIf(label == page.Text))
}

// epochs is the usual number, or more where the samples are too few for that to fit them.
func epochs(usual int, s *learn.Samples) int {
	return max(usual, min(30_000/(len(s.Weights)+1), 200))
}

// trainFully fits the first network to all labelled boxes, and the second to those
// that the first leaves open. Sizes and schedules were chosen by hand on the corpus.
func (model *Model) trainFully(ctx context.Context, examples []Example, step func()) (err error) {
	random := rand.New(rand.NewPCG(1, 1))
	var pages []Example
	var samples learn.Samples
	for _, e := range examples {
		if err := ctx.Err(); err != nil {
			return err
		}
		pages = append(pages, withViews(withUndecidedAsText(e, random), random)...)
	}
	for _, v := range pages {
		for i := range v.Measures.rows {
			if label := labelAt(v.Labels, i); label != page.Unlabelled {
				addSample(&samples, flat(v.Measures.rows[i:i+1]), label, 1)
				samples.Chances = append(samples.Chances, max(0.15, oneIf(label == page.Noise)))
			}
		}
	}
	network := learn.NewMLP(learn.ReLU, learn.Softmax, 1, featureCount, 48, 16, 2)
	network, err = network.Fit(ctx, &samples, learn.Schedule{Epochs: epochs(2, &samples), Seed: 1})
	if err != nil {
		return err
	}
	step()
	favourHard(&samples, network)
	plan := learn.Schedule{Epochs: epochs(25, &samples), Rate: 0.002, Decay: 0.15, InputDropout: 0.2, Seed: 2}
	model.first, err = network.Fit(ctx, &samples, plan)
	if err != nil {
		return err
	}
	step()

	model.memory = memorise(model.first, &samples)

	samples = learn.Samples{X: samples.X[:0]}
	for _, v := range pages {
		// A few sure boxes are shown too, since a curator's label can reopen any.
		r := newRelabelling(v.Measures, logOdds(model.first, flat(v.Measures.rows)), func(int) bool { return random.IntN(40) == 0 })
		r.describe()
		for k, i := range r.open {
			if label := labelAt(v.Labels, i); label != page.Unlabelled {
				addSample(&samples, flat(r.rows[k:k+1]), label, 1)
			}
		}
	}
	model.second = model.first
	if len(samples.Weights) > 0 {
		network = learn.NewMLP(learn.ReLU, learn.Softmax, 101, featureCount, 48, 16, 2)
		network.Mean, network.Scale = model.first.Mean, model.first.Scale
		plan.Epochs = epochs(20, &samples)
		model.second, err = network.Fit(ctx, &samples, plan)
	}
	step()
	return err
}

// favourHard has later epochs skip most of the samples that the network finds easy.
func favourHard(s *learn.Samples, network *learn.MLP) {
	for i, odds := range logOdds(network, s.X) {
		s.Chances[i] = min(0.05+30*abs(sigmoid(odds)-s.Y[2*i+1]), 1)
	}
}

// withUndecidedAsText labels as text a third of the boxes that have no label on a
// page where most have one. The transcription left such a box undecided. Most often it is a
// real word whose box takes in the next line too. Without any of them, cleaning
// drops words that were read well; with all, tall noise passes for text.
func withUndecidedAsText(e Example, random *rand.Rand) Example {
	if text, noise := countLabels([]Example{e}); 2*(text+noise) <= len(e.Measures.rows) {
		return e
	}
	labels := make([]page.Label, len(e.Measures.rows))
	for i := range labels {
		labels[i] = labelAt(e.Labels, i)
		if labels[i] == page.Unlabelled && random.IntN(3) == 0 {
			labels[i] = page.Text
		}
	}
	e.Labels = labels
	return e
}
