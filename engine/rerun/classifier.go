package rerun

import (
	"context"
	"errors"
	"math"
	"slices"

	"catchword/engine/learn"
	"catchword/engine/page"
)

// An Example is a block whose accuracy is known.
type Example struct {
	Block
	Accuracy float64
	Group    string // blocks of one group, such as a book, are never in two folds
	Made     bool   // it is no real OCR, so it is trained on and never tested on
}

// A Classifier says whether a block's accuracy reaches a threshold (section 2).
//
// The paper trains one network for the threshold that the library chose. So
// that a user can set any, this has one for each of a ladder of thresholds,
// and for each set of features that a block may have.
type Classifier struct {
	Thresholds []float64
	Ladders    []Ladder // the first whose features are all known is used, else the last
}

// A Ladder has a network for each threshold.
type Ladder struct {
	Features []string
	Networks []*learn.MLP
}

var (
	thresholds  = []float64{0.5, 0.7, 0.8, 0.85, 0.9, 0.95, 0.97, 0.99}
	featureSets = [][]string{
		{"garbage", "length", "punctuation", "page punctuation", "dictionary", "trigram", "page dictionary", "year"},
		{"garbage", "length", "punctuation", "page punctuation", "dictionary", "trigram", "page dictionary"},
		{"garbage", "length", "punctuation", "page punctuation"},
	}
)

// Train fits a classifier.
func Train(ctx context.Context, examples []Example) (*Classifier, error) {
	return train(ctx, examples, thresholds)
}

func train(ctx context.Context, examples []Example, thresholds []float64) (*Classifier, error) {
	c := &Classifier{Thresholds: thresholds}
	for _, names := range featureSets {
		ladder := Ladder{Features: names}
		for _, threshold := range thresholds {
			network, err := fitNetwork(ctx, examples, names, threshold)
			if err != nil {
				return nil, err
			}
			ladder.Networks = append(ladder.Networks, network)
		}
		c.Ladders = append(c.Ladders, ladder)
	}
	return c, nil
}

// balance weighs the examples so that both classes weigh the same. The paper
// drops examples of the larger class instead, which wastes them.
func balance(examples []Example, threshold float64) []float64 {
	var sizes [2]float64
	for _, e := range examples {
		sizes[count(e.Accuracy < threshold)]++
	}
	weights := make([]float64, len(examples))
	for i, e := range examples {
		weights[i] = float64(len(examples)) / 2 / sizes[count(e.Accuracy < threshold)]
	}
	return weights
}

// fitNetwork makes the network of section 2.4: standardised inputs, and two
// layers of 16 with a dropout of 0.5. It learns in batches, not row by row.
func fitNetwork(ctx context.Context, examples []Example, names []string, threshold float64) (*learn.MLP, error) {
	var samples learn.Samples
	for i, weight := range balance(examples, threshold) {
		insufficient := float64(count(examples[i].Accuracy < threshold))
		samples.Add(examples[i].row(names), []float64{1 - insufficient, insufficient}, weight)
	}
	const rowsSeen = 150_000
	plan := learn.Schedule{Epochs: min(1+rowsSeen/max(len(examples), 1), 300), Batch: 32, Rate: 0.01, Dropout: 0.5, Seed: 1}
	return learn.NewMLP(learn.ReLU, learn.Softmax, 1, len(names), 16, 16, 2).Fit(ctx, &samples, plan)
}

// fitNeighbours makes the KNN of section 2.4, whose value is the chance that a
// block is insufficient.
func fitNeighbours(examples []Example, names []string, threshold float64) *learn.KNN {
	var rows [][]float64
	var insufficient []float64
	for _, e := range examples {
		rows, insufficient = append(rows, e.row(names)), append(insufficient, float64(count(e.Accuracy < threshold)))
	}
	return learn.NewKNN(int(math.Sqrt(float64(len(rows))))|1, rows, insufficient, balance(examples, threshold))
}

// Validate reports what is wrong with a classifier that was read from a file.
func (c *Classifier) Validate() error {
	if len(c.Ladders) == 0 || len(c.Thresholds) == 0 || !slices.IsSorted(c.Thresholds) {
		return errors.New("the block classifier is empty, or its thresholds are out of order")
	}
	for _, ladder := range c.Ladders {
		if len(ladder.Networks) != len(c.Thresholds) {
			return errors.New("the block classifier lacks a network")
		}
		for _, network := range ladder.Networks {
			if err := network.Validate(); err != nil {
				return err
			}
			if network.Outputs() != 2 {
				return errors.New("the block classifier does not have two classes")
			}
			if err := checkFeatures(ladder.Features, network.Inputs()); err != nil {
				return err
			}
		}
	}
	return nil
}

// Sufficient reports whether a block's accuracy seems to reach the threshold.
// What is sufficient at one threshold is so at every lower one. Between two
// rungs of the ladder the networks' answers are interpolated; below the first,
// towards 0, at which every block is sufficient.
func (c *Classifier) Sufficient(b Block, threshold float64) bool {
	var ladder Ladder
	var row []float64
	for _, ladder = range c.Ladders {
		row = b.row(ladder.Features)
		if !slices.ContainsFunc(row, func(v float64) bool { return !page.Known(v) }) {
			break
		}
	}
	below, chanceBelow := 0.0, 1.0
	for i, rung := range c.Thresholds {
		chance := ladder.Networks[i].Predict(row)[0]
		if threshold < rung {
			return chanceBelow+(chance-chanceBelow)*(threshold-below)/(rung-below) >= 0.5
		}
		if chance < 0.5 {
			return false
		}
		below, chanceBelow = rung, chance
	}
	return true
}

// An Evaluation has the answers of each classifier on blocks of groups that it
// was not trained on. Insufficient is the positive class.
type Evaluation struct {
	KNN, Network learn.Confusion // on the paper's four features
	Classifier   learn.Confusion // as Train makes it
}

// errTooFew is returned when there is nothing to cross-validate on.
var errTooFew = errors.New("the block classifiers need transcribed blocks of at least two groups")

// EvaluateClassifiers cross-validates in three folds by group (section 2.4.2).
func EvaluateClassifiers(ctx context.Context, examples []Example, threshold float64) (Evaluation, error) {
	examples = slices.DeleteFunc(slices.Clone(examples), func(e Example) bool { return !page.Known(e.Accuracy) })
	groups := make([]string, len(examples))
	for i, e := range examples {
		groups[i] = e.Group
	}
	folds := learn.Folds(groups, 3)
	if !slices.Contains(folds, 1) {
		return Evaluation{}, errTooFew
	}
	var result Evaluation
	for fold := range slices.Max(folds) + 1 {
		var known, unseen []Example
		for i, e := range examples {
			if folds[i] != fold {
				known = append(known, e)
			} else if !e.Made {
				unseen = append(unseen, e)
			}
		}
		neighbours := fitNeighbours(known, paperFeatures, threshold)
		network, err := fitNetwork(ctx, known, paperFeatures, threshold)
		if err != nil {
			return Evaluation{}, err
		}
		classifier, err := train(ctx, known, []float64{threshold})
		if err != nil {
			return Evaluation{}, err
		}
		for _, e := range unseen {
			row, actual := e.row(paperFeatures), e.Accuracy < threshold
			result.KNN.Add(neighbours.Predict(row) > 0.5, actual)
			result.Network.Add(network.Predict(row)[1] > 0.5, actual)
			result.Classifier.Add(!classifier.Sufficient(e.Block, threshold), actual)
		}
	}
	return result, nil
}
