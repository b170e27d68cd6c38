package noise

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	"catchword/engine/learn"
	"catchword/engine/page"
)

// The methods.
const (
	Full  = "full"
	Paper = "paper"
)

// A Model labels boxes. It goes through encoding/json unchanged; call Validate
// on one that was read from a file.
type Model struct {
	Method     string
	Features   []string // the networks' inputs, by which a model of another version is known
	Thresholds Thresholds
	Reach      Reach      `json:",omitzero"`  // the paper's method only
	First      *learn.MLP `json:",omitempty"` // the full method's first labels
	Relabel    *learn.MLP
}

func featureNames(method string) ([]string, error) {
	switch method {
	case Full:
		return fieldNames(reflect.TypeFor[features](), ""), nil
	case Paper:
		return fieldNames(reflect.TypeFor[paperFeatures](), ""), nil
	}
	return nil, fmt.Errorf("there is no method %q: use %s or %s", method, Full, Paper)
}

// Validate reports why the model cannot be used, if so.
func (model *Model) Validate() error {
	if model == nil {
		return errors.New("there is no noise model")
	}
	names, err := featureNames(model.Method)
	if err != nil {
		return err
	}
	if !slices.Equal(names, model.Features) {
		return errors.New("the noise model was made by a version that measures boxes differently: train it again")
	}
	networks := []*learn.MLP{model.Relabel}
	if model.Method == Full {
		networks = append(networks, model.First)
	} else if r := model.Reach; !(r.Alpha >= 0 && r.Alpha <= 1000) || r.PerCorner < 1 {
		return errors.New("the noise model's neighbourhood is out of range")
	}
	for _, n := range networks {
		if err := n.Validate(); err != nil {
			return fmt.Errorf("the noise model is damaged: %w", err)
		}
		if n.Inputs() != len(names) || n.Outputs() != 2 || n.Layers[len(n.Layers)-1].Activation != learn.Softmax {
			return errors.New("the noise model is damaged: a network has the wrong shape")
		}
	}
	return nil
}

// A Prediction is what a model says of a page.
type Prediction struct {
	Verdicts []page.Verdict // by box
	Rounds   int            // of relabelling, the one that changed nothing included
	Settled  bool           // false if labels were still changing when the rounds ran out
}

// maxRounds ends the relabelling of boxes that keep turning each other over.
const maxRounds = 10

// Predict labels the boxes of a page. The labels, nil or by box, are a
// curator's: each wins over the model for its own box, and stays fixed as a
// neighbour of the others.
func (model *Model) Predict(m *Measures, labels []page.Label) Prediction {
	var p Prediction
	var odds []float32
	lean := make([]float32, len(m.rows))
	if model.Method == Paper {
		odds, p.Rounds, p.Settled = model.relabelByPaper(m, labels, lean)
	} else {
		odds, p.Rounds, p.Settled = model.relabel(m, labels, lean)
	}
	p.Verdicts = make([]page.Verdict, len(odds))
	for i, o := range odds {
		v := page.Verdict{Label: labelOf(o >= 0), PText: float64(sigmoid(o))}
		if label := labelAt(labels, i); label != page.Unlabelled {
			v.Label, v.Source = label, page.Curator
		}
		p.Verdicts[i] = v
	}
	return p
}

// Share is the share of the boxes that are noise (equation 3 of Gupta et al.),
// and unknown if there are none.
func Share(verdicts []page.Verdict) float64 {
	if len(verdicts) == 0 {
		return page.Unknown()
	}
	var noise float64
	for _, v := range verdicts {
		if v.Label == page.Noise {
			noise++
		}
	}
	return noise / float64(len(verdicts))
}

func labelAt(labels []page.Label, i int) page.Label {
	if i < len(labels) {
		return labels[i]
	}
	return page.Unlabelled
}

// fix sets the weights of labelled boxes to 1 for text and 0 for noise.
func fix(weights []float32, labels []page.Label) {
	for i := range weights {
		if label := labelAt(labels, i); label != page.Unlabelled {
			weights[i] = flag(label == page.Text)
		}
	}
}

// logOdds is a network's log odds of text for each row.
func logOdds(network *learn.MLP, rows []float32) []float32 {
	out := network.PredictRows(rows)
	for i := range len(out) / 2 {
		out[i] = float32(math.Log(float64(out[2*i+1] / out[2*i])))
	}
	return out[:len(out)/2]
}
