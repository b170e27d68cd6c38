// Wordmodel trains the shipped model of misread words on the shared corpus, as Tesseract
// and as improve read it. Run it from the top of the repository, after make build/improved.
// With -evaluate it writes no model, and prints the figures of docs/methods/misreadings.md.
package main

import (
	"context"
	"flag"
	"fmt"

	"catchword/assets/corpus"
	"catchword/engine/lexicon"
	"catchword/engine/proofread"
	"catchword/tools/internal/harness"
	"catchword/tools/internal/ship"
)

func main() {
	var o options
	flag.IntVar(&o.fold, "fold", -1, "with -evaluate, test on this `fold` alone, from 0")
	flag.StringVar(&o.tables, "tables", "", "with -evaluate, print only these `names`, such as words,groups")
	flag.StringVar(&o.improved, "improved", "build/improved", "the `folder` that improvemodel -historical -run wrote")
	flag.StringVar(&o.builtin, "builtin", "", "train only the model of the built-in reader's words, on this `folder` of its readings")
	harness.Main(func(ctx context.Context, run harness.Run) error {
		lexicons, err := lexicon.Load(lexicon.Options{Models: lexicon.CorpusModels(), CacheDir: string(run.Cache)})
		if err != nil {
			return err
		}
		if o.builtin != "" {
			return trainBuiltin(ctx, run, o.builtin, lexicons)
		}
		folders, err := readFolders(ctx, run.Shared, corpus.Pages, lexicons)
		if err != nil {
			return err
		}
		improved, err := readImproved(ctx, run.Shared, corpus.Pages, o.improved, lexicons)
		if err != nil {
			return err
		}
		folders = append(folders, improved...)
		if run.Evaluate {
			return printReport(ctx, run, o, folders, lexicons)
		}
		model, err := proofread.Train(ctx, volumes(folders), lexicons)
		if err != nil {
			return err
		}
		if err := ship.Model("words", model); err != nil {
			return err
		}
		_, err = fmt.Fprintf(run.Out, "words: trained on %d folders\n", len(folders))
		return err
	})
}

// options narrow or widen the report.
type options struct {
	fold                      int // -1 for all
	tables, improved, builtin string
}
