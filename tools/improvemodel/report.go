package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"

	"catchword/assets"
	"catchword/engine/files"
	"catchword/engine/format"
	"catchword/engine/quality"
	"catchword/tools/internal/harness"
)

// An outcome is what the curator gets for one page.
type outcome struct {
	*trialPage
	kept                bool
	accuracy            float64
	estimate, low, high float64
	foretold, fromScan  float64 // the forecast, with the old reading and without
}

func (t *trial) outcomes(ctx context.Context) ([]outcome, error) {
	estimates, err := byFold(ctx, t.pages, trainEstimate)
	if err != nil {
		return nil, err
	}
	forecasts, err := byFold(ctx, t.pages, func(ctx context.Context, pages []*trialPage) (*quality.Forecast, error) {
		return quality.TrainForecast(ctx, forecastExamples(pages))
	})
	if err != nil {
		return nil, err
	}
	var all []outcome
	for _, p := range t.pages {
		old := assets.Quality().Assess(p.old.Input)
		after := estimates[p.Fold].Assess(p.fresh.Input)
		o := outcome{trialPage: p, accuracy: p.fresh.accuracy, estimate: after.Accuracy, low: after.Low, high: after.High}
		if after.Accuracy <= old.Accuracy {
			o.kept, o.accuracy, o.estimate, o.low, o.high = true, p.old.accuracy, old.Accuracy, old.Low, old.High
		}
		o.foretold = forecasts[p.Fold].Accuracy(p.old.Input, old.Accuracy)
		o.fromScan = forecasts[p.Fold].Accuracy(quality.Input{Print: p.old.Print, Evidence: quality.Image}, old.Accuracy)
		all = append(all, o)
	}
	return all, nil
}

func (t *trial) report(ctx context.Context) error {
	all, err := t.outcomes(ctx)
	if err != nil {
		return err
	}
	table := harness.NewTable("Mean page accuracy, cross-validated by book; misses are RMSE in points", "pages", "number", "before", "after",
		"worse by 2", "kept", "estimate misses", "covered", "forecast misses", "from the scan alone")
	add := func(name string, of func(outcome) bool) {
		table.Row(name, summary(slices.DeleteFunc(slices.Clone(all), func(o outcome) bool { return !of(o) })))
	}
	add("corpus", func(o outcome) bool { return !o.Wider() })
	add("corpus, scans", func(o outcome) bool { return !o.Wider() && !o.Film })
	add("corpus, film", func(o outcome) bool { return o.Film })
	for _, kind := range harness.GroupBy(all, outcome.Kind) {
		if kind[0].Wider() {
			add(kind[0].Kind(), func(o outcome) bool { return o.Kind() == kind[0].Kind() })
		}
	}
	worst := harness.NewTable("The twenty worst pages, and those made worse or estimated 5 points off", "page", "before", "after", "estimate")
	slices.SortFunc(all, func(a, b outcome) int { return cmp.Compare(a.accuracy, b.accuracy) })
	for i, o := range all {
		if i < 20 || o.madeWorse() || math.Abs(o.estimate-o.accuracy) > 0.05 {
			worst.Row(o.Name, o.old.accuracy, o.accuracy, o.estimate)
		}
	}
	return errors.Join(table.Print(t.Out), worst.Print(t.Out), writeRun(all))
}

func (o outcome) madeWorse() bool { return o.accuracy < o.old.accuracy-0.02 }

func summary(some []outcome) []string {
	share := func(of func(outcome) float64) float64 {
		var sum float64
		for _, o := range some {
			sum += of(o)
		}
		return sum / float64(len(some))
	}
	count := func(is func(outcome) bool) string {
		return harness.Percent(float64(len(slices.DeleteFunc(slices.Clone(some), func(o outcome) bool { return !is(o) }))) / float64(len(some)))
	}
	rmse := func(of func(outcome) float64) string {
		return harness.Fixed(100*math.Sqrt(share(func(o outcome) float64 { return math.Pow(of(o)-o.accuracy, 2) })), 1)
	}
	return []string{
		fmt.Sprint(len(some)),
		harness.Percent(share(func(o outcome) float64 { return o.old.accuracy })),
		harness.Percent(share(func(o outcome) float64 { return o.accuracy })),
		count(outcome.madeWorse),
		count(func(o outcome) bool { return o.kept }),
		rmse(func(o outcome) float64 { return o.estimate }),
		count(func(o outcome) bool { return o.low <= o.accuracy && o.accuracy <= o.high }),
		rmse(func(o outcome) float64 { return o.foretold }),
		rmse(func(o outcome) float64 { return o.fromScan }),
	}
}

func writeRun(all []outcome) error {
	if *runDir == "" {
		return nil
	}
	for _, o := range all {
		read := o.fresh.Page
		if o.kept {
			read = o.old.Page
		}
		err := files.WriteAtomic(filepath.Join(*runDir, o.Name+".hocr"), func(w io.Writer) error { return format.Write(w, format.HOCR, read) })
		if err != nil {
			return err
		}
	}
	return nil
}
