package noise

import (
	"fmt"
	"math"
	"reflect"

	"catchword/engine/learn"
	"catchword/engine/page"
)

// The methods.
const (
	Full  = "full"
	Paper = "paper"
)

// A Model labels boxes. It goes through encoding/json unchanged.
type Model struct {
	method     string
	thresholds thresholds
	reach      reach      // the paper's method only
	first      *learn.MLP // gives the full method's first labels
	second     *learn.MLP // relabels
	memory     []byte     // rows from the first training, which Adapt rehearses so as not to forget
	seen       []byte     // marks of the labels that Adapt was given, so that Judge can be fair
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

// A Prediction is what a model says of a page.
type Prediction struct {
	Verdicts []page.Verdict // by box
	Rounds   int            // of relabelling, the one that changed nothing included
	Settled  bool           // false if labels were still changing when the rounds ran out
}

// maxRounds ends the relabelling if labels keep changing. The full method settles
// 99% of the corpus's pages in three.
const maxRounds = 10

// Predict labels the boxes of a page. The labels, nil or by box, are a
// curator's: each wins over the model for its own box, and stays fixed as a
// neighbour of the others.
func (model *Model) Predict(m *Measures, labels []page.Label) Prediction {
	var p Prediction
	var odds []float32
	if model.method == Paper {
		odds, p.Rounds, p.Settled = model.relabelByPaper(newPaperPage(m, model.thresholds, model.reach), labels)
	} else {
		odds, p.Rounds, p.Settled = model.relabel(m, labels)
		m.excludeForeign(odds, labels)
		m.followPrecedents(odds, labels)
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

// Removable says which boxes cleaning drops: all that are noise, by the model
// or by a label, so that the output is what the curator saw on the page.
func Removable(verdicts []page.Verdict) []bool {
	drop := make([]bool, len(verdicts))
	for i, v := range verdicts {
		drop[i] = v.Label == page.Noise
	}
	return drop
}

func labelAt(labels []page.Label, i int) page.Label {
	if i < len(labels) {
		return labels[i]
	}
	return page.Unlabelled
}

// fixLabelled sets the weights of labelled boxes to 1 for text and 0 for noise.
func fixLabelled(weights []float32, labels []page.Label) {
	for i := range weights {
		if label := labelAt(labels, i); label != page.Unlabelled {
			weights[i] = oneIf(label == page.Text)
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
