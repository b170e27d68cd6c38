// Improvemodel trains what improve needs besides its reader: the judge of lines, the estimate of
// improved pages, and the forecast of what a page will gain. It learns from the books that the
// built-in reader has not seen.
//
//	go run ./tools/improvemodel -cache DIR [-evaluate] [-run DIR]
//
// With -historical it trains the judge and the estimate of readings by Tesseract instead. It then
// reads each book with the model of tools/historicalmodel that has not seen it.
//
// It prints the figures of docs/methods/improve.md. With -evaluate it writes no model.
package main

import (
	"context"
	"flag"
	"path/filepath"

	"catchword/engine/quality"
	"catchword/engine/reader"
	"catchword/tools/internal/harness"
	"catchword/tools/internal/ship"
)

var (
	modelDir = flag.String("historical", "", "the `folder` with fold0.traineddata and the others")
	ownModel = flag.String("reader", reader.Builtin, "the reader to use without -historical")
	runDir   = flag.String("run", "", "write the cross-validated readings into this `folder`, as hOCR")
	longest  = flag.Int("pages", 6, "use at most so many pages of each folder")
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
	if err := t.report(ctx); err != nil || r.Evaluate {
		return err
	}
	judgeFile, estimateFile := "judge-builtin.json.gz", "quality-builtin"
	if *modelDir != "" {
		judgeFile, estimateFile = "judge.json.gz", "quality-improved"
	}
	judge, err := t.trainJudge(ctx, t.pages)
	if err != nil {
		return err
	}
	if err := ship.File(filepath.Join("engine", "improve", judgeFile), judge); err != nil {
		return err
	}
	estimate, err := trainEstimate(ctx, t.pages)
	if err != nil {
		return err
	}
	if err := ship.Model(estimateFile, estimate); err != nil || *modelDir != "" {
		return err
	}
	forecast, err := quality.TrainForecast(ctx, forecastExamples(t.pages))
	if err != nil {
		return err
	}
	return ship.Model("forecast", forecast)
}
