// Improvemodel trains what improve needs besides its OCR model: the judge of lines, the
// estimate of improved pages, and the forecast of what a page will gain. It learns from readings
// by the models of tools/historicalmodel that have not seen the page's book.
//
//	go run ./tools/improvemodel -models DIR -cache DIR [-evaluate] [-run DIR]
//
// With -evaluate it writes no model, and prints the figures of docs/methods/improve.md.
package main

import (
	"context"
	"flag"
	"path/filepath"

	"catchword/engine/quality"
	"catchword/tools/internal/harness"
	"catchword/tools/internal/ship"
)

var (
	modelDir = flag.String("models", "build/historical", "the `folder` with fold0.traineddata and the others")
	runDir   = flag.String("run", "", "with -evaluate, write the cross-validated readings into this `folder`, as hOCR")
	longest  = flag.Int("pages", 3, "use at most so many pages of each folder")
)

func main() { harness.Main(run) }

func run(ctx context.Context, r harness.Run) error {
	t, err := newTrial(ctx, r)
	if err != nil {
		return err
	}
	if err := t.improve(ctx); err != nil {
		return err
	}
	if r.Evaluate {
		return t.report(ctx)
	}
	judge, err := t.trainJudge(ctx, t.pages)
	if err != nil {
		return err
	}
	if err := ship.File(filepath.Join("engine", "improve", "judge.json.gz"), judge); err != nil {
		return err
	}
	estimate, err := trainEstimate(ctx, t.pages)
	if err != nil {
		return err
	}
	if err := ship.Model("quality-improved", estimate); err != nil {
		return err
	}
	forecast, err := quality.TrainForecast(ctx, forecastExamples(t.pages))
	if err != nil {
		return err
	}
	return ship.Model("forecast", forecast)
}
