package main

import (
	"sync"
	"testing"

	"catchword/assets"
	"catchword/assets/corpus"
	"catchword/engine/noise"
	"catchword/engine/page"
)

var measured struct {
	sync.Once
	pages []labelled
	err   error
}

func measuredCorpus(t testing.TB) []labelled {
	shared := corpus.Shared(t)
	measured.Do(func() { measured.pages, measured.err = readCorpus(shared, true) })
	return must(t, measured.pages, measured.err)
}

func must[T any](t testing.TB, v T, err error) T {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func atLeast(t *testing.T, what string, got, floor float64) {
	t.Helper()
	if t.Logf("%s: %.4f", what, got); !(got >= floor) {
		t.Errorf("%s has fallen to %.4f, below %.4f", what, got, floor)
	}
}

// Each floor lies a little under the figure in docs/methods/noise.md, by about what
// another processor's rounding can move it.
func TestCrossValidatedFigures(t *testing.T) {
	if testing.Short() {
		t.Skip("trains on the whole corpus")
	}
	pages := measuredCorpus(t)
	paper, err := noise.CrossValidate(t.Context(), noise.Paper, examples(pages), nil)
	atLeast(t, "the paper's noise F1", must(t, paper, err).Model.F1(), 0.68)
	models, err := noise.TrainFolds(t.Context(), noise.Full, examples(pages), nil)
	full := noise.Score(must(t, models, err), examples(pages))
	atLeast(t, "text F1", full.Model.Swap().F1(), 0.9935)
	atLeast(t, "the share that settles", full.Settled, 0.96)
	atLeast(t, "1 - the calibration error", 1-full.Calibration, 0.993)
	for i, floor := range []float64{0.915, 0.865, 0.905, 0.84, 0.83, 0.68, 0.75, 0.69} {
		e := evidences[i]
		atLeast(t, "noise F1 with "+e.name, noise.Score(models, e.examples(pages)).Model.F1(), floor)
	}
	cleaned := cleanCorpus(pages, full.Verdicts)
	atLeast(t, "the share that cleaning makes better", cleaned.share(cleaned.characters.better), 0.91)

	folds := splitFolds(pages, models)
	removed, err := review(t.Context(), folds, (*noise.Model).Worth)
	atLeast(t, "the share of wrong boxes that a review removes", must(t, removed, err), 0.8)
	for _, c := range curators {
		same, other, err := c.adapt(t.Context(), folds)
		atLeast(t, "noise F1 after labels: "+c.name, min(must(t, same, err).F1(), other.F1()), 0.895)
	}
}

func TestShippedModelOnOtherEngines(t *testing.T) {
	if testing.Short() {
		t.Skip("reads the whole books")
	}
	readings, err := readBooks(corpus.Shared(t), assets.Noise(noise.Full))
	if len(must(t, readings, err)) != 3 {
		t.Fatalf("read %d runs", len(readings))
	}
	var changed, better int
	for _, r := range readings {
		atLeast(t, r.run+"'s share of sure text kept", 1-float64(r.lost)/float64(r.sure), 0.998)
		changed, better = changed+r.changed, better+r.characters.better
	}
	atLeast(t, "the pages that cleaning changes", float64(changed), 60)
	atLeast(t, "the share of them that get better", float64(better)/float64(changed), 0.9)
}

// BenchmarkWithoutImage measures and predicts one page of the corpus after another.
func BenchmarkWithoutImage(b *testing.B) {
	pages, model := measuredCorpus(b), assets.Noise(noise.Full)
	for b.Loop() {
		for _, p := range pages {
			model.Predict(noise.Measure(p.page, nil), nil)
		}
	}
	b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N*len(pages)), "ms/page")
}

// BenchmarkRetrain takes the worst case: 5,000 labels scattered over all the
// pages, and a current model that has seen some of them.
func BenchmarkRetrain(b *testing.B) {
	all, model := examples(measuredCorpus(b)), assets.Noise(noise.Full)
	given := curator{labels: 5000, picks: func(_, _ page.Label) bool { return true }}.label(model, all)
	current, err := model.Adapt(b.Context(), given[:len(given)*9/10], nil)
	must(b, current, err)
	b.Run("adapt", func(b *testing.B) {
		for b.Loop() {
			adapted, err := model.Adapt(b.Context(), given, nil)
			must(b, adapted, err)
		}
	})
	b.Run("judge", func(b *testing.B) {
		for b.Loop() {
			j, err := noise.Judge(b.Context(), model, current, given)
			must(b, j, err)
		}
	})
}

func BenchmarkTrain(b *testing.B) {
	all := examples(measuredCorpus(b))
	for b.Loop() {
		model, err := noise.Train(b.Context(), noise.Full, all, nil)
		must(b, model, err)
	}
}
