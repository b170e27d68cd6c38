// Noisemodel trains the shipped models of text and noise on the corpus and the wider pages.
// Run it from the top of the repository. With -evaluate or -retrain it writes
// nothing, and prints the figures of docs/methods/noise.md.
package main

import (
	"context"
	"flag"
	"fmt"

	"catchword/engine/noise"
	"catchword/tools/internal/harness"
	"catchword/tools/internal/ship"
)

func main() {
	retrain := flag.Bool("retrain", false, "print what retraining on a curator's labels does, and write no model")
	harness.Main(func(ctx context.Context, run harness.Run) error {
		pages, err := readPages(ctx, run)
		switch {
		case err != nil:
			return err
		case *retrain:
			return printRetraining(ctx, run, pages)
		case run.Evaluate:
			return printReport(ctx, run, pages)
		default:
			return shipModels(ctx, run, pages)
		}
	})
}

func shipModels(ctx context.Context, run harness.Run, pages []labelledPage) error {
	for _, m := range []struct{ method, file string }{{noise.Full, "noise"}, {noise.Paper, "noise-paper"}} {
		model, err := noise.Train(ctx, m.method, examples(pages), nil)
		if err != nil {
			return err
		}
		if err := ship.Model(m.file, model); err != nil {
			return err
		}
		if _, err := fmt.Fprintf(run.Out, "%s: trained on %d pages\n", m.file, len(pages)); err != nil {
			return err
		}
	}
	return nil
}
