// Historicalmodel trains the shipped Tesseract model "historical", and one model
// for each fold of the cross-validation, which never sees that fold's books.
//
//	go run ./tools/historicalmodel -work DIR [-models fold0,fold1,fold2,all] [-evaluate]
//
// The folder keeps the lines' images and the state of each training, so an
// interrupted run goes on where it stopped. docs/methods/historical.md gives the method.
package main

import (
	"context"
	"flag"
	"fmt"
	"path/filepath"
	"strings"

	"catchword/engine/tessdata"
	"catchword/tools/internal/harness"
)

var (
	work      = flag.String("work", "build/historical", "keep lines, checkpoints and models in this `folder`")
	models    = flag.String("models", "fold0,fold1,fold2,all", "the models to train, in this order")
	from      = flag.String("from", "script/Fraktur", "the installed `model` that the folds' models start from")
	foldSteps = flag.Int("fold-steps", 10_000, "the lines that each fold's model is shown")
	steps     = flag.Int("steps", 40_000, "the further lines that the model of all books is shown, starting from the last fold's")
)

const peakRate = 0.001

func main() { harness.Main(run) }

func run(ctx context.Context, r harness.Run) error {
	lines, err := transcribedLines(ctx, r.Shared, harness.Cache(filepath.Join(*work, "cache")))
	if err != nil {
		return err
	}
	table := harness.NewTable("Character error on lines of unseen books", "model", "scans", "film")
	for name := range strings.SplitSeq(*models, ",") {
		fold := -1
		if _, err := fmt.Sscanf(name, "fold%d", &fold); err != nil && name != "all" {
			return fmt.Errorf("there is no model %q", name)
		}
		if !r.Evaluate {
			err = train(ctx, r, name, lines, fold)
		} else if fold >= 0 {
			err = addErrors(ctx, table, name, lines, fold)
		}
		if err != nil {
			return err
		}
	}
	if !r.Evaluate {
		return nil
	}
	return table.Print(r.Out)
}

func addErrors(ctx context.Context, table *harness.Table, name string, lines []line, fold int) error {
	scan, film, err := characterErrors(ctx, filepath.Join(*work, name+tessdata.Extension), lines, fold)
	table.Row(name, harness.Percent(scan.CER()), harness.Percent(film.CER()))
	return err
}

func train(ctx context.Context, r harness.Run, name string, lines []line, fold int) error {
	set, err := newTrainingSet(lines, fold)
	if err != nil {
		return err
	}
	t := training{dir: filepath.Join(*work, name), from: *from, steps: *foldSteps, peak: peakRate, set: set}
	if fold < 0 {
		t.from, t.steps = training{dir: filepath.Join(*work, "fold2")}.checkpoint(*foldSteps), *steps
	}
	return t.run(ctx, r.Out)
}
