// Qualitymodel trains the shipped model of page accuracy on the corpus, the wider pages
// and the whole books. Run it from the top of the repository, after the programs that
// make the noise and allograph models. With -evaluate it writes nothing, and
// prints the figures of docs/methods/quality.md. With -retraining it prints
// those of docs/methods/retraining.md.
package main

import (
	"context"
	"flag"
	"slices"

	"catchword/engine/quality"
	"catchword/tools/internal/harness"
	"catchword/tools/internal/ship"
)

var wider = flag.Bool("wider", false, "print the figures for each kind of wider page, and write no model")

func main() {
	retraining := flag.Bool("retraining", false, "play a curator who transcribes and retrains, and print the errors before and after")
	harness.Main(func(ctx context.Context, run harness.Run) error {
		if *retraining {
			return reportRetraining(ctx, run)
		}
		return trainOrEvaluate(ctx, run)
	})
}

func trainOrEvaluate(ctx context.Context, run harness.Run) error {
	readings, err := gather(ctx, run.Shared, run.Cache, thorough)
	if err != nil {
		return err
	}
	if *wider {
		return reportWider(ctx, run, readings)
	}
	if run.Evaluate {
		return report(ctx, run, readings)
	}
	model, err := train(ctx, readings, func(*reading) bool { return true })
	if err != nil {
		return err
	}
	return ship.Model("quality", model)
}

// train fits a model to some readings, for some kinds of evidence or else for all.
func train(ctx context.Context, readings []*reading, on func(*reading) bool, only ...quality.Evidence) (*quality.Model, error) {
	var lessons []quality.Lesson
	var passages []quality.Passage
	for _, r := range readings {
		if on(r) {
			lessons, passages = append(lessons, r.lessons...), append(passages, r.passages...)
		}
	}
	if only != nil {
		lessons = slices.DeleteFunc(lessons, func(l quality.Lesson) bool {
			return !slices.Contains(only, l.Evidence) || l.Evidence == quality.All && len(l.Page.Boxes) > 0 && !l.Page.Placed()
		})
	}
	return quality.Train(ctx, lessons, passages)
}
