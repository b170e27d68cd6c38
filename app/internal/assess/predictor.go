package assess

import (
	"cmp"
	"context"
	"fmt"
	"iter"

	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/models"
	"catchword/app/internal/storage"
)

// A Predictor predicts the pages of one collection.
type Predictor struct {
	Measurer *Measurer
	Store    *storage.Store
	Models   *models.Registry
	Readings *RunChooser // may be nil
	Settings Settings
}

// Version grows with each edit and each change of models. A result of an earlier version may be out of date.
func (r *Predictor) Version() uint64 {
	return r.Store.Version() + r.Models.Version() + r.Readings.Version()
}

// Basis identifies all that a page's figures depend on, except its own files and what was entered about it.
func (r *Predictor) Basis() string {
	m := r.Models.Current()
	return storage.Digest(fmt.Append(nil, m.ID, m.Lexicon.Fingerprint(), r.Measurer.Evidence, r.Settings.Year, r.Settings.Threshold))
}

// Assess measures and predicts a page.
func (r *Predictor) Assess(p input.ParsedPage) *Result {
	return r.Predict(r.Measurer.Measure(r.Chosen(p)))
}

// Chosen returns a page in the reading that the curator keeps for it.
func (r *Predictor) Chosen(p input.ParsedPage) input.ParsedPage {
	entered, _ := r.Store.Page(p.Name) // predicting the page reports the error
	return r.Readings.Chosen(p, entered.Marks)
}

// AssessAsItIs is Assess for the very reading that it is given.
func (r *Predictor) AssessAsItIs(p input.ParsedPage) *Result {
	m := r.Measurer.Measure(p)
	entered, err := r.Store.Page(m.Name)
	return NewResult(m, r.Models.Current(), entered, r.Settings, cmp.Or(m.Failure, err))
}

// Predict applies the current models and what the store holds.
func (r *Predictor) Predict(m *Measured) *Result {
	version := r.Version() // read first, so that a change meanwhile leaves the result marked as old
	p := r.PredictWith(m, r.Models.Current())
	p.Version = version
	return p
}

// PredictWith applies other models than the current ones.
func (r *Predictor) PredictWith(m *Measured, with *models.Set) *Result {
	entered, err := r.Store.Page(m.Name)
	if chosen := r.Readings.Chosen(m.ParsedPage, entered.Marks); chosen.Stamp != m.Stamp {
		m = r.Measurer.MeasureWith(chosen, m.Evidence)
	}
	return NewResult(m, with, entered, r.Settings, cmp.Or(m.Failure, err))
}

// Stream assesses the pages of a listing and yields them in order, failed ones
// too. predictors has one element for each of the listing's folders.
func Stream(
	ctx context.Context, workers job.WorkerLimit, listing *input.Listing, predictors []*Predictor, stage string, progress job.Progress,
) iter.Seq[*Result] {
	return func(yield func(*Result) bool) {
		listed, total := listing.Files(ctx, progress != nil)
		counter := input.PageCounter{Total: total}
		assess := func(p input.ParsedPage) *Result { return predictors[p.Part].Assess(p) }
		for p := range job.InOrder(ctx, workers, input.ReadAll(ctx, workers, listed), assess) {
			if !yield(p) {
				return
			}
			progress.Of(stage)(counter.Add(p.Parsed))
		}
	}
}
