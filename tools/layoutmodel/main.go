// Layoutmodel trains the network that tells lines of print from other bands of
// ink, and writes it to engine/layout. It learns from the corpus's folds 0 and
// 1 only, so that fold 2 and the wider pages stay unseen.
//
// With -evaluate it sets the lines that are found against the transcribed ones,
// which needs no OCR. With -pictures DIR it also draws each page.
package main

import (
	"context"
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"slices"

	"catchword/assets/corpus"
	"catchword/engine/learn"
	"catchword/tools/internal/found"
	"catchword/tools/internal/harness"
)

const (
	modelPath     = "engine/layout/bands.json"
	unseenFold    = 2
	pagesOfFolder = 4 // so that the few long books do not outweigh the others
)

var pictures = flag.String("pictures", "", "with -evaluate, draw each page's lines into this `folder`")

func main() {
	harness.Main(func(ctx context.Context, run harness.Run) error {
		pages, err := corpus.Pages(run.Shared)
		if err != nil {
			return err
		}
		if run.Evaluate {
			return evaluate(ctx, run, pages)
		}
		return train(ctx, run, pages)
	})
}

func train(ctx context.Context, run harness.Run, pages []corpus.Entry) error {
	seen := map[string]int{}
	pages = slices.DeleteFunc(pages, func(e corpus.Entry) bool {
		seen[e.Folder]++
		return e.Fold == unseenFold || seen[e.Folder] > pagesOfFolder
	})
	byPage, err := harness.Map(ctx, pages, func(e corpus.Entry) (learn.Samples, error) {
		return harness.Cached(run.Cache, "bands", e.Name, func() (learn.Samples, error) { return examplesOf(e) })
	})
	if err != nil {
		return err
	}
	var all learn.Samples
	for _, s := range byPage {
		all.X, all.Y, all.Weights = append(all.X, s.X...), append(all.Y, s.Y...), append(all.Weights, s.Weights...)
	}
	// Most bands are scraps that are plainly not lines, so an epoch sees only some of the short ones.
	for i, weight := range all.Weights {
		all.Chances = append(all.Chances, min(weight/6+all.Y[2*i+1], 1))
	}
	network := learn.NewMLP(learn.ReLU, learn.Softmax, 1, len(all.X)/len(all.Weights), 40, 16, 2)
	network, err = network.Fit(ctx, &all, learn.Schedule{Epochs: 16, Batch: 32, Decay: 0.02, InputDropout: 0.03, Seed: 1})
	if err != nil {
		return err
	}
	file, err := json.Marshal(network)
	if err != nil {
		return err
	}
	return os.WriteFile(modelPath, file, 0o644)
}

func evaluate(ctx context.Context, run harness.Run, pages []corpus.Entry) error {
	wider, err := corpus.Wider(run.Shared)
	if err != nil {
		return err
	}
	part := func(fromTraining, film bool) []corpus.Entry {
		return slices.DeleteFunc(slices.Clone(pages), func(e corpus.Entry) bool {
			return (e.Fold != unseenFold) != fromTraining || e.Film != film
		})
	}
	table := harness.NewTable("Lines found, as shares of the transcribed text", "pages", "number", "covered", "whole", "false", "doubtful")
	for _, set := range []struct {
		name  string
		pages []corpus.Entry
	}{
		{"folds 0 and 1, scans", part(true, false)}, {"folds 0 and 1, film", part(true, true)},
		{"fold 2, scans", part(false, false)}, {"fold 2, film", part(false, true)}, {"wider", wider},
	} {
		matches, err := harness.Map(ctx, set.pages, matchPage)
		if err != nil {
			return err
		}
		m := meanOf(matches)
		table.Row(set.name, len(matches),
			harness.Percent(m.Covered), harness.Percent(m.Whole), harness.Percent(m.Spurious), harness.Percent(m.Doubtful))
	}
	return table.Print(run.Out)
}

func matchPage(e corpus.Entry) (match, error) {
	truth, err := found.TrueLines(e)
	if err != nil {
		return match{}, err
	}
	scan, sheet, err := found.Prepare(e.Image)
	if err != nil {
		return match{}, err
	}
	lines := found.Lines(sheet)
	if *pictures != "" {
		err = drawLines(filepath.Join(*pictures, e.Name+".jpg"), scan, truth, lines)
	}
	return matchLines(truth, lines), err
}

func meanOf(matches []match) (mean match) {
	n := float64(len(matches))
	for _, m := range matches {
		mean = match{mean.Covered + m.Covered/n, mean.Whole + m.Whole/n, mean.Spurious + m.Spurious/n, mean.Doubtful + m.Doubtful/n}
	}
	return mean
}
