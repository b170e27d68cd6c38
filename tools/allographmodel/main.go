// Allographmodel trains the shipped bag of allographs and its regression on
// the corpus. With -evaluate it prints the figures of docs/methods/allographs.md
// instead. Run it from the top of the repository.
package main

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"catchword/assets/corpus"
	"catchword/engine/allograph"
	"catchword/engine/raster"
	"catchword/tools/internal/harness"
	"catchword/tools/internal/ship"
)

func main() {
	harness.Main(func(ctx context.Context, run harness.Run) error {
		pages, err := measureCorpus(ctx, run)
		if err != nil {
			return err
		}
		if run.Evaluate {
			return evaluate(ctx, run, pages)
		}
		model, err := train(ctx, pages)
		if err != nil {
			return err
		}
		fmt.Printf("%d allographs, %d support pages, C %g, epsilon %g\n",
			len(model.Bag), len(model.Pages), model.Settings.Cost, model.Settings.Epsilon)
		return ship.Model("allographs", model)
	})
}

// A measuredPage is a page of the corpus with the shapes of its marks.
type measuredPage struct {
	corpus.Entry
	shapes *allograph.Shapes
}

func (p measuredPage) book() string { return p.Book }

func measureCorpus(ctx context.Context, run harness.Run) ([]measuredPage, error) {
	entries, err := corpus.Pages(run.Shared)
	if err != nil {
		return nil, err
	}
	return harness.Map(ctx, entries, func(e corpus.Entry) (measuredPage, error) {
		shapes, err := harness.Cached(run.Cache, "allograph-shapes", e.Name, func() (*allograph.Shapes, error) {
			scan, err := raster.ReadScan(e.Image, 0)
			if err != nil {
				return nil, err
			}
			return allograph.Measure(scan), nil
		})
		return measuredPage{e, shapes}, err
	})
}

func train(ctx context.Context, pages []measuredPage) (*allograph.Model, error) {
	var shapes []*allograph.Shapes
	var accuracy []float64
	for _, p := range pages {
		shapes, accuracy = append(shapes, p.shapes), append(accuracy, p.Accuracy)
	}
	return allograph.Train(ctx, shapes, accuracy)
}

// bands are those of the paper's table I, and then all pages. The limits are in points.
var bands = []struct {
	name      string
	low, high float64
}{{"under 60%", 0, 60}, {"60 to 80%", 60, 80}, {"80 to 90%", 80, 90}, {"90% and over", 90, math.Inf(1)}, {"all", 0, math.Inf(1)}}

// evaluate tests each page on a model that has not seen its book in the bag, the grid search or the regression.
func evaluate(ctx context.Context, run harness.Run, pages []measuredPage) error {
	models, err := harness.CrossValidate(pages, measuredPage.book, func(_ int, others []measuredPage) (*allograph.Model, error) {
		return train(ctx, others)
	})
	if err != nil {
		return err
	}
	all := make([]float64, len(pages))
	for i, p := range pages {
		all[i] = 100 * models[i].Predict(p.shapes)
	}
	table := harness.NewTable("Page accuracy from allographs, cross-validated by book, in points",
		"true accuracy", "pages", "RMSE", "RMSE of the band's mean", "correlation")
	for _, band := range bands {
		var estimates, truth []float64
		for i, p := range pages {
			if points := 100 * p.Accuracy; points >= band.low && points < band.high {
				estimates, truth = append(estimates, all[i]), append(truth, points)
			}
		}
		rmse := floats.Distance(estimates, truth, 2) / math.Sqrt(float64(len(truth)))
		spread := stat.PopStdDev(truth, nil)
		table.Row(band.name, len(truth), harness.Fixed(rmse, 1), harness.Fixed(spread, 1), stat.Correlation(estimates, truth, nil))
	}
	return table.Print(run.Out)
}
