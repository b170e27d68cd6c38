package main

import (
	"strings"
	"sync"
	"testing"

	"catchword/assets"
	"catchword/assets/corpus"
	"catchword/engine/noise"
	"catchword/internal/testkit"
	"catchword/tools/internal/harness"
)

var measured struct {
	sync.Once
	pages []labelledPage
	err   error
}

func measuredCorpus(t testing.TB) []labelledPage {
	run := harness.Run{Shared: corpus.Shared(t)}
	measured.Do(func() { measured.pages, measured.err = readPages(t.Context(), run) })
	testkit.Check(t, measured.err)
	return measured.pages[:corpusPages(measured.pages)]
}

// Each floor lies a little under the figure in docs/methods/noise.md, by about what
// another processor's rounding can move it.
func TestCrossValidatedFigures(t *testing.T) {
	if testing.Short() {
		t.Skip("trains on the whole corpus")
	}
	pages := measuredCorpus(t)
	paper := testkit.Must(noise.CrossValidate(t.Context(), noise.Paper, examples(pages), nil))
	testkit.AtLeast(t, "the paper's noise F1", paper.Model.F1(), 0.68)
	models := testkit.Must(trainFolds(t.Context(), "", noise.Full, pages))
	full := noise.Score(models, examples(pages))
	testkit.AtLeast(t, "text F1", full.Model.Swap().F1(), 0.9935)
	testkit.AtLeast(t, "the share that settles", full.Settled, 0.96)
	testkit.AtLeast(t, "1 - the calibration error", 1-full.Calibration, 0.993)
	for i, floor := range []float64{0.915, 0.865, 0.905, 0.84, 0.83, 0.68, 0.75, 0.69} {
		e := evidences[i]
		testkit.AtLeast(t, "noise F1 with "+e.name, noise.Score(models, e.examples(pages)).Model.F1(), floor)
	}
	for _, e := range directions {
		floor := 0.98
		if strings.HasPrefix(e.name, "1 line") {
			floor = 0.87
		}
		testkit.AtLeast(t, "the share of text kept, "+e.name, 1-textLost(noise.Score(models, e.examples(pages)).Model), floor)
	}
	cleaned := testkit.Must(cleanCorpus(pages, full.Verdicts))
	testkit.AtLeast(t, "the share that cleaning makes better", cleaned.share(cleaned.characters.better), 0.91)

	// Retrain's test is at 5%, so now and then it keeps a model that is a box or two worse: see docs/methods/retraining.md.
	const byChance = 2
	for _, by := range curators() {
		got := testkit.Must(runTrial(t.Context(), collections(pages, models, labelledPage.folder)[:8], by))
		if wrongBoxes(got.after) > wrongBoxes(got.before)+byChance {
			t.Errorf("retraining on %s: %d wrong boxes became %d", by.name, wrongBoxes(got.before), wrongBoxes(got.after))
		}
	}
	folds := collections(pages, models, labelledPage.fold)
	reviewed := testkit.Must(review(t.Context(), folds, (*noise.Model).Worth))
	testkit.AtLeast(t, "the share of wrong boxes that a review removes", reviewed, 0.8)
	helped := testkit.Must(runTrial(t.Context(), folds, curator{"500 from the queue", answering(500, (*labelling).queue, 0)}))
	testkit.AtLeast(t, "the wrong boxes that retraining removes", float64(wrongBoxes(helped.before)-wrongBoxes(helped.after)), 1)
}

func TestShippedModelOnOtherEngines(t *testing.T) {
	if testing.Short() {
		t.Skip("reads the whole books")
	}
	readings := testkit.Must(readBooks(corpus.Shared(t), assets.Noise(noise.Full)))
	if len(readings) != 3 {
		t.Fatalf("read %d runs", len(readings))
	}
	var changed, better int
	for _, r := range readings {
		testkit.AtLeast(t, r.run+"'s share of sure text kept", 1-float64(r.lost)/float64(r.sure), 0.998)
		changed, better = changed+r.changed, better+r.characters.better
	}
	testkit.AtLeast(t, "the pages that cleaning changes", float64(changed), 60)
	testkit.AtLeast(t, "the share of them that get better", float64(better)/float64(changed), 0.9)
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
	pages, model := measuredCorpus(b), assets.Noise(noise.Full)
	given := testkit.Must(curator{label: answering(5000, (*labelling).shuffled, 0)}.labelFolder(pages, model))
	current := testkit.Must(model.Adapt(b.Context(), given[:len(given)*9/10], nil))
	for b.Loop() {
		testkit.Must(noise.Retrain(b.Context(), model, current, given, nil))
	}
}

func BenchmarkTrain(b *testing.B) {
	all := examples(measuredCorpus(b))
	for b.Loop() {
		testkit.Must(noise.Train(b.Context(), noise.Full, all, nil))
	}
}
