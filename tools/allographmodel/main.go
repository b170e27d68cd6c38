// Allographmodel trains the shipped bag of allographs and its regression on
// the corpus. With -evaluate it prints the figures of docs/methods/allographs.md
// instead. Run it from the top of the repository.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"runtime"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"catchword/assets/corpus"
	"catchword/engine/allograph"
	"catchword/engine/raster"
	"catchword/tools/internal/ship"
)

func main() {
	log.SetFlags(0)
	evaluate := flag.Bool("evaluate", false, "cross-validate, and write no model")
	flag.Parse()
	if err := run(*evaluate); err != nil {
		log.Fatal(err)
	}
}

func run(evaluate bool) error {
	shared, err := corpus.Find()
	if err != nil {
		return err
	}
	pages, err := measure(shared)
	if err != nil {
		return err
	}
	if evaluate {
		if err := crossValidate(pages); err != nil {
			return err
		}
		report(pages)
		return nil
	}
	const none = -1
	model, err := trainWithout(pages, none)
	if err != nil {
		return err
	}
	fmt.Printf("%d allographs, %d support pages, C %g, epsilon %g\n",
		len(model.Bag), len(model.Pages), model.Settings.Cost, model.Settings.Epsilon)
	return ship.Model("allographs", model)
}

type sample struct {
	corpus.Entry
	shapes   *allograph.Shapes
	estimate float64
}

func measure(shared string) ([]sample, error) {
	entries, err := corpus.Pages(shared)
	if err != nil {
		return nil, err
	}
	pages := make([]sample, len(entries))
	var work errgroup.Group
	work.SetLimit(runtime.GOMAXPROCS(0))
	for i, e := range entries {
		work.Go(func() error {
			scan, err := raster.ReadScan(e.Image, 0)
			if err == nil {
				pages[i] = sample{Entry: e, shapes: allograph.Measure(scan)}
			}
			return err
		})
	}
	return pages, work.Wait()
}

func trainWithout(pages []sample, fold int) (*allograph.Model, error) {
	var shapes []*allograph.Shapes
	var accuracy []float64
	for _, p := range pages {
		if p.Fold != fold {
			shapes, accuracy = append(shapes, p.shapes), append(accuracy, p.Accuracy)
		}
	}
	return allograph.Train(context.Background(), shapes, accuracy)
}

// crossValidate gives each page the estimate of a model that has not seen its
// book, in the bag, the grid search or the regression.
func crossValidate(pages []sample) error {
	for fold := range 3 {
		model, err := trainWithout(pages, fold)
		if err != nil {
			return err
		}
		for i, p := range pages {
			if p.Fold == fold {
				pages[i].estimate = model.Predict(p.shapes)
			}
		}
	}
	return nil
}

// columns gives, in points, the estimates and accuracies of the pages whose
// accuracy is at least low and under high.
func columns(pages []sample, low, high float64) (estimates, truth []float64) {
	for _, p := range pages {
		if points := 100 * p.Accuracy; points >= low && points < high {
			estimates, truth = append(estimates, 100*p.estimate), append(truth, points)
		}
	}
	return estimates, truth
}

func rmse(estimates, truth []float64) float64 {
	return floats.Distance(estimates, truth, 2) / math.Sqrt(float64(len(truth)))
}

func report(pages []sample) {
	estimates, truth := columns(pages, 0, math.Inf(1))
	fmt.Printf("%d pages: RMSE %.1f points, r %.3f; always guessing the mean gives %.1f\n",
		len(truth), rmse(estimates, truth), stat.Correlation(estimates, truth, nil), stat.PopStdDev(truth, nil))
	for _, band := range [][2]float64{{0, 60}, {60, 80}, {80, 90}, {90, math.Inf(1)}} { // the paper's table I
		estimates, truth := columns(pages, band[0], band[1])
		fmt.Printf("accuracy %2.0f to %3.0f: %3d pages, RMSE %.1f\n", band[0], min(band[1], 100), len(truth), rmse(estimates, truth))
	}
}
