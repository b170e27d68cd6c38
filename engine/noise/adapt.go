package noise

import (
	"context"

	"catchword/engine/learn"
	"catchword/engine/page"
)

// Adapt returns a model that has learnt from the examples' labels.
func (model *Model) Adapt(ctx context.Context, examples []Example, progress func(done, total int)) (*Model, error) {
	adapted := *model
	if model.Method == Paper {
		return &adapted, nil
	}
	var s learn.Samples
	for _, e := range examples {
		for i := range e.Measures.rows {
			if label := labelAt(e.Labels, i); label != page.Unlabelled {
				addSample(&s, flat(e.Measures.rows[i:i+1]), label, 1)
			}
		}
	}
	var err error
	adapted.First, err = model.First.Fit(ctx, &s, learn.Schedule{Epochs: 5, Rate: 0.0005})
	steps(progress, 1)()
	return &adapted, err
}

// A Judgement compares two models on labels that neither was trained on.
type Judgement struct {
	Before, After learn.Confusion // noise is the positive class
	TooFew, Worse bool
}

// Judge says what retraining on the examples does.
func Judge(ctx context.Context, shipped, current *Model, examples []Example) (Judgement, error) {
	return Judgement{TooFew: true}, ctx.Err()
}

// Worth is the value of asking for each box's label.
func (model *Model) Worth(m *Measures, p Prediction) []float64 {
	worth := make([]float64, len(p.Verdicts))
	for i, v := range p.Verdicts {
		if v.Source == page.Model {
			worth[i] = min(v.PText, 1-v.PText)
		}
	}
	return worth
}

// Explain says why a box has its verdict.
func (model *Model) Explain(m *Measures, verdicts []page.Verdict, box int) []string {
	if verdicts[box].Label == page.Noise {
		return []string{"It is unlike the words of this page."}
	}
	return []string{"It is like the other words of this page."}
}

// Removable says which boxes cleaning drops.
func Removable(p *page.Page, verdicts []page.Verdict) []bool {
	drop := make([]bool, len(verdicts))
	for i, v := range verdicts {
		drop[i] = v.Label == page.Noise
	}
	return drop
}
