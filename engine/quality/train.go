package quality

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"catchword/engine/learn"
	"catchword/engine/page"
	"catchword/internal/stats"
)

// A Lesson is one reading of a page to train on. Its Weight is how much it
// counts, and it teaches the one kind of evidence that it is assessed by.
type Lesson struct {
	Example
	// Made marks a reading that was altered to teach the model about missing
	// evidence. It has no say in the interval's reach.
	Made bool
}

// A Passage is a misreading from one group of pages.
type Passage struct {
	Misreading
	Group string
}

const trainingFolds = 5

// Train makes a model from scratch, the same each time. It needs lessons from at least
// five groups, in [All] and [OCR] evidence and in any other kind that it is to estimate from.
func Train(ctx context.Context, lessons []Lesson, passages []Passage) (*Model, error) {
	var groups []string
	for i := range lessons {
		groups = append(groups, lessons[i].Group)
	}
	folds := learn.Folds(groups, trainingFolds)
	if !slices.Contains(folds, trainingFolds-1) {
		return nil, errors.New("too few groups of pages to train on")
	}
	foldOf := map[string]int{}
	for i, g := range groups {
		foldOf[g] = folds[i]
	}
	// The forests must see the spelling model as it does on books new to it.
	var words [trainingFolds][]markedWord
	for _, p := range passages {
		words[foldOf[p.Group]] = append(words[foldOf[p.Group]], p.mark()...)
	}
	var spellings [trainingFolds]*speller
	for fold := range spellings {
		spellings[fold] = trainSpelling(slices.Concat(slices.Concat(words[:fold]...), slices.Concat(words[fold+1:]...)))
	}
	m := &Model{Version: modelVersion, Spelling: trainSpelling(slices.Concat(words[:]...))}

	var rows [evidences][]row
	for i := range lessons {
		l := &lessons[i]
		if in, ok := l.under(l.usable().Evidence); ok && !in.wordless() {
			f := describe(&in, spellings[folds[i]], false)
			rows[in.Evidence] = append(rows[in.Evidence], row{features: f, Lesson: l, fold: folds[i]})
		}
	}
	for e := range evidences {
		if len(rows[e]) == 0 && e > OCR {
			continue
		}
		var err error
		m.Estimators[e], err = trainEstimator(ctx, e, rows[e])
		if err != nil {
			return nil, err
		}
	}
	m.Trends = fitTrends(rows[All])
	return m, nil
}

type row struct {
	*features
	*Lesson
	fold    int
	heldOut float64 // the estimate of a forest that was trained without the fold
}

var missTrees = learn.ForestOptions{Trees: 30, Depth: 5, MinLeaf: 25, InputShare: 0.4}

func correctionTrees(e Evidence) learn.ForestOptions {
	o := learn.ForestOptions{Trees: 350, Depth: 3, MinLeaf: 6, Rate: 0.045, Huber: 0.15, RowShare: 0.6, InputShare: 0.4}
	if e == All { // its estimates are fine enough to feel the chance in coarser steps
		o.Trees, o.Rate = 2*o.Trees, o.Rate/2
	}
	return o
}

// A lessonOf gives the inputs and the target that a forest takes from a row.
type lessonOf func(r *row) (x []float64, y float64)

func correctionOf(r *row) ([]float64, float64) { return r.values, r.Accuracy - r.rough }

func missOf(r *row) ([]float64, float64) {
	return append(slices.Clip(r.values), r.heldOut), math.Abs(r.Accuracy - r.heldOut)
}

// grow trains a forest on all rows but those of one fold, which may be -1.
func grow(ctx context.Context, rows []row, without int, of lessonOf, o learn.ForestOptions) (*learn.Forest, error) {
	var x [][]float64
	var y, weights []float64
	for i := range rows {
		if r := &rows[i]; r.fold != without {
			inputs, target := of(r)
			x, y, weights = append(x, inputs), append(y, target), append(weights, r.weight())
		}
	}
	return learn.TrainForest(ctx, x, y, weights, o)
}

func trainEstimator(ctx context.Context, evidence Evidence, rows []row) (e estimator, err error) {
	e.Features = featureNames(evidence)
	e.Formula, err = fitFormula(rows)
	if err != nil {
		return e, err
	}
	for _, r := range rows {
		r.addRough(&e.Formula)
	}
	e.Spans = spansOf(rows)
	for fold := range trainingFolds {
		f, err := grow(ctx, rows, fold, correctionOf, correctionTrees(evidence))
		if err != nil {
			return e, err
		}
		for i := range rows {
			if r := &rows[i]; r.fold == fold {
				r.heldOut = belowOne(r.rough + f.Predict(r.values))
			}
		}
	}
	// The interval reaches as far as 96% of the held-out pages need: the pages
	// of a book err together, so a few dozen books understate the tails.
	const tail = 0.02
	var offs, weights []float64
	for fold := range trainingFolds {
		e.Miss, err = grow(ctx, rows, fold, missOf, missTrees)
		if err != nil {
			return e, err
		}
		for i := range rows {
			if r := &rows[i]; r.fold == fold && !r.Made {
				offs = append(offs, (r.Accuracy-r.heldOut)/e.miss(slices.Clip(r.values), r.heldOut))
				weights = append(weights, r.weight())
			}
		}
	}
	stat.SortWeighted(offs, weights)
	e.Below = max(-stat.Quantile(tail, stat.Empirical, offs, weights), 0)
	e.Above = max(stat.Quantile(1-tail, stat.Empirical, offs, weights), 0)
	e.Miss, err = grow(ctx, rows, -1, missOf, missTrees)
	if err != nil {
		return e, err
	}
	e.Correction, err = grow(ctx, rows, -1, correctionOf, correctionTrees(evidence))
	return e, err
}

// fitTrends learns from the differences between the pages of a book, since the
// few books of other engines cannot say what a level of confidence means.
func fitTrends(rows []row) (trends [scales]trend) {
	for _, s := range []scale{tesseract3Scale, abbyyScale} {
		books := map[string][]*row{}
		var order []string
		for i := range rows {
			if r := &rows[i]; r.scale == s && !r.Made && page.Known(r.confidence) {
				if books[r.Group] == nil {
					order = append(order, r.Group)
				}
				books[r.Group] = append(books[r.Group], r)
			}
		}
		// A ridge draws the slope towards that of the corpus's Tesseract.
		const ridge, usualSlope = 0.002, 0.25
		xx, xy := ridge, ridge*usualSlope
		for _, group := range order {
			var confidences, residuals []float64
			for _, r := range books[group] {
				confidences, residuals = append(confidences, r.confidence), append(residuals, r.Accuracy-r.heldOut)
			}
			usual, offset := stats.Quantile(confidences, 0.5), stats.Quantile(residuals, 0.5)
			trends[s].Usual += usual / float64(len(order))
			for _, r := range books[group] {
				x := r.confidence - usual
				xx, xy = xx+x*x, xy+x*min(max(r.Accuracy-r.heldOut-offset, -0.03), 0.03)
			}
		}
		trends[s].Slope = max(xy/xx, 0)
	}
	return trends
}
