package quality

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"catchword/engine/learn"
	"catchword/engine/noise"
	"catchword/engine/page"
)

// A Report holds the joint estimate, and each paper's own method, against pages
// of known accuracy. Figures that the pages do not settle are unknown.
type Report struct {
	Pages   int
	Methods []Method // those for which the pages have the evidence, the joint ones first
	Blando  BlandoReport
	// NoiseAgainstJaroWinkler is the correlation of the noise share with the
	// text's similarity to the truth (Gupta et al., figure 9).
	NoiseAgainstJaroWinkler float64
}

// A Method is the record of one way of estimating accuracy.
type Method struct {
	Name string
	// Joint is the evidence of a joint estimate, or "recalibrated". It is empty for a paper's own method.
	Joint string
	Errors
	Correlation, Spearman float64
	Bands                 []Band
}

// Errors sums up the misses on some pages, as shares from 0 to 1.
type Errors struct {
	Pages          int
	RMSE, MeanMiss float64
	Bias           float64 // above 0 where estimates are too high
	// Coverage is the share of pages within their interval, and Width its mean
	// width. The papers' methods have none.
	Coverage, Width float64
}

// A Band is the pages whose true accuracy is from From up to To.
type Band struct {
	From, To float64
	Errors
}

var bandEdges = []float64{0, 0.5, 0.8, 0.9, 1}

// An outcome is an estimate beside the truth.
type outcome struct{ estimate, low, high, accuracy float64 }

// Evaluate tests the model on the examples, leaving out blank pages. It also
// tests the model recalibrated, and a straight line through each paper's own
// figure, which it fits without the fold of groups being tested. If ctx ends,
// the report has only the methods done so far.
func Evaluate(ctx context.Context, shipped *Model, examples []Example) Report {
	return EvaluateEach(ctx, slices.Repeat([]*Model{shipped}, len(examples)), examples, true)
}

// EvaluateEach is [Evaluate] with a model for each example, as in a cross-validation.
func EvaluateEach(ctx context.Context, models []*Model, examples []Example, recalibrate bool) Report {
	var kept []Example
	var modelOf []*Model
	var groups []string
	for i, x := range examples {
		x.Input = x.usable()
		if !x.blank() && x.Accuracy >= 0 && x.Accuracy <= 1 {
			x.Input = examples[i].Input
			kept, modelOf, groups = append(kept, x), append(modelOf, models[i]), append(groups, x.Group)
		}
	}
	folds := learn.Folds(groups, evaluationFolds)
	r := Report{Pages: len(kept), Blando: evaluateBlando(kept), NoiseAgainstJaroWinkler: noiseAgainstSimilarity(kept)}
	add := func(name, joint string, outcomes []outcome) {
		if len(outcomes) > 0 {
			m := methodOf(name, outcomes)
			m.Joint = joint
			r.Methods = append(r.Methods, m)
		}
	}
	for e := All; e < evidences && ctx.Err() == nil; e++ {
		add("joint, "+e.String(), e.String(), jointOutcomes(modelOf, kept, e))
	}
	if recalibrate && ctx.Err() == nil && slices.Contains(folds, 1) {
		add("joint, recalibrated", "recalibrated", jointOutcomes(recalibrated(modelOf[0], kept, folds), kept, kept[0].usable().Evidence))
	}
	for _, paper := range paperFigures {
		if ctx.Err() == nil {
			add(paper.name, "", lineOutcomes(kept, folds, paper.figure, paper.fitted))
		}
	}
	return r
}

const evaluationFolds = 3

func recalibrated(m *Model, examples []Example, folds []int) []*Model {
	var byFold [evaluationFolds]*Model
	for fold := range byFold {
		var others []Example
		for i, x := range examples {
			if folds[i] != fold {
				others = append(others, x)
			}
		}
		byFold[fold] = m.With(m.Calibrate(others))
	}
	models := make([]*Model, len(examples))
	for i, fold := range folds {
		models[i] = byFold[fold]
	}
	return models
}

func jointOutcomes(models []*Model, examples []Example, e Evidence) []outcome {
	var all []outcome
	for i := range examples {
		if in, ok := examples[i].under(e); ok {
			a := models[i].Assess(in)
			all = append(all, outcome{a.Accuracy, a.Low, a.High, examples[i].Accuracy})
		}
	}
	return all
}

// paperFigures are the single figures by which the papers judge a page. A page
// without words has the worst of each.
var paperFigures = []struct {
	name   string
	fitted bool
	figure func(in *Input) float64
}{
	{"noise share (Gupta)", true, noiseShare},
	{"confidence (Springmann)", true, func(in *Input) float64 {
		if len(in.Page.Boxes) == 0 {
			return 0
		}
		return page.MeanConfidence(in.Page.Boxes)
	}},
	{"lexicality (Springmann)", true, func(in *Input) float64 {
		if len(in.Page.Boxes) == 0 {
			return 0
		}
		if in.Reading == nil {
			return page.Unknown()
		}
		return in.Reading.Lexicality(0, len(in.Page.Boxes))
	}},
	{"broken character factor (Blando)", true, func(in *Input) float64 {
		if in.Print == nil {
			return page.Unknown()
		}
		return orElse(in.Print.Blando.Broken(), 1)
	}},
	{"allographs (Bhowmik)", false, func(in *Input) float64 { return in.Allographs }},
}

func noiseShare(in *Input) float64 {
	if len(in.Page.Boxes) == 0 {
		return 1
	}
	return noise.Share(in.Verdicts)
}

// whole is the page with all the evidence that it has.
func (x *Example) whole() *Input {
	in := x.Input
	in.Evidence = All
	in = in.usable()
	return &in
}

func lineOutcomes(examples []Example, folds []int, figure func(*Input) float64, fitted bool) []outcome {
	figures := make([]float64, len(examples))
	for i := range examples {
		figures[i] = figure(examples[i].whole())
	}
	var all []outcome
	for fold := range evaluationFolds {
		var x, y []float64
		for i, v := range figures {
			if folds[i] != fold && page.Known(v) {
				x, y = append(x, v), append(y, examples[i].Accuracy)
			}
		}
		intercept, slope := 0.0, 1.0
		if fitted {
			intercept, slope = stat.LinearRegression(x, y, nil, false)
		}
		for i, v := range figures {
			if estimate := intercept + slope*v; folds[i] == fold && page.Known(estimate) {
				all = append(all, outcome{clamp(estimate), page.Unknown(), page.Unknown(), examples[i].Accuracy})
			}
		}
	}
	return all
}

func noiseAgainstSimilarity(examples []Example) float64 {
	var x, y []float64
	for i := range examples {
		if v := noiseShare(examples[i].whole()); page.Known(v) && examples[i].JaroWinkler > 0 {
			x, y = append(x, v), append(y, examples[i].JaroWinkler)
		}
	}
	return correlation(x, y)
}

func methodOf(name string, outcomes []outcome) Method {
	var x, y []float64
	for _, o := range outcomes {
		x, y = append(x, o.estimate), append(y, o.accuracy)
	}
	m := Method{Name: name, Errors: errorsOf(outcomes), Correlation: correlation(x, y), Spearman: learn.Spearman(x, y)}
	for i, from := range bandEdges[:len(bandEdges)-1] {
		to := bandEdges[i+1]
		within := slices.DeleteFunc(slices.Clone(outcomes), func(o outcome) bool { return o.accuracy < from || o.accuracy >= to && to < 1 })
		m.Bands = append(m.Bands, Band{from, to, errorsOf(within)})
	}
	return m
}

func errorsOf(outcomes []outcome) Errors {
	var squares, misses, bias, covered, width float64
	for _, o := range outcomes {
		d := o.estimate - o.accuracy
		squares, misses, bias, width = squares+d*d, misses+math.Abs(d), bias+d, width+o.high-o.low
		if o.low <= o.accuracy && o.accuracy <= o.high {
			covered++
		}
	}
	n := float64(len(outcomes))
	if !page.Known(width) {
		covered = width
	}
	return Errors{len(outcomes), math.Sqrt(share(squares, n)), share(misses, n), share(bias, n), share(covered, n), share(width, n)}
}

func correlation(x, y []float64) float64 {
	if len(x) < 3 {
		return page.Unknown()
	}
	return stat.Correlation(x, y, nil)
}
