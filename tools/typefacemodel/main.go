// Typefacemodel trains the network that tells blackletter from roman type, and writes it to
// engine/typeface. With -evaluate it cross-validates by book, and writes nothing.
package main

import (
	"context"
	"encoding/json"
	"os"
	"slices"

	"catchword/assets/corpus"
	"catchword/engine/learn"
	"catchword/engine/raster"
	"catchword/engine/survey"
	"catchword/engine/typeface"
	"catchword/tools/internal/harness"
)

const (
	modelPath     = "engine/typeface/typeface.json"
	pagesOfFolder = 3 // so that the few long books do not outweigh the others
	lettersOfPage = 150
)

// A sample is some letters of one page.
type sample struct {
	fold        int
	blackletter bool
	patches     []float32
}

func main() { harness.Main(run) }

func run(ctx context.Context, r harness.Run) error {
	samples, err := readSamples(ctx, r)
	if err != nil {
		return err
	}
	if r.Evaluate {
		return evaluate(ctx, r, samples)
	}
	network, err := train(ctx, samples)
	if err != nil {
		return err
	}
	file, err := json.Marshal(network)
	if err != nil {
		return err
	}
	return os.WriteFile(modelPath, file, 0o644)
}

func readSamples(ctx context.Context, r harness.Run) ([]sample, error) {
	entries, err := corpus.Pages(r.Shared)
	if err != nil {
		return nil, err
	}
	seen := map[string]int{}
	entries = slices.DeleteFunc(entries, func(e corpus.Entry) bool {
		seen[e.Folder]++
		return seen[e.Folder] > pagesOfFolder
	})
	return harness.Map(ctx, entries, func(e corpus.Entry) (sample, error) {
		patches, err := harness.Cached(r.Cache, "letters", e.Name, func() ([]float32, error) { return patchesOf(e) })
		return sample{e.Fold, e.Script == "fraktur", patches}, err
	})
}

func patchesOf(e corpus.Entry) ([]float32, error) {
	scan, err := raster.ReadScan(e.Image, 0)
	if err != nil {
		return nil, err
	}
	return typeface.Patches(scan, survey.Take(scan).XHeight, lettersOfPage), nil
}

func train(ctx context.Context, samples []sample) (*learn.MLP, error) {
	var all learn.Samples
	for _, s := range samples {
		class := []float32{1, 0}
		if s.blackletter {
			class = []float32{0, 1}
		}
		all.X = append(all.X, s.patches...)
		all.Y = append(all.Y, slices.Repeat(class, len(s.patches)/typeface.PatchSize)...)
	}
	all.Weights = slices.Repeat([]float32{1}, len(all.Y)/2)
	network := learn.NewMLP(learn.ReLU, learn.Softmax, 1, typeface.PatchSize, 32, 16, 2)
	return network.Fit(ctx, &all, learn.Schedule{Epochs: 12, Batch: 32, Decay: 0.02, InputDropout: 0.1, Seed: 1})
}

// A tally counts the pages of one type, and what they were called.
type tally struct{ pages, roman, blackletter int }

func crossValidate(ctx context.Context, samples []sample) (roman, blackletter tally, err error) {
	networks, err := harness.Map(ctx, []int{0, 1, 2}, func(fold int) (*learn.MLP, error) {
		return train(ctx, slices.DeleteFunc(slices.Clone(samples), func(s sample) bool { return s.fold == fold }))
	})
	if err != nil {
		return roman, blackletter, err
	}
	for _, s := range samples {
		n := &roman
		if s.blackletter {
			n = &blackletter
		}
		n.pages++
		switch chance := typeface.Judge(networks[s.fold], s.patches); {
		case typeface.IsRoman(chance):
			n.roman++
		case typeface.IsBlackletter(chance):
			n.blackletter++
		}
	}
	return roman, blackletter, nil
}

func evaluate(ctx context.Context, r harness.Run, samples []sample) error {
	roman, blackletter, err := crossValidate(ctx, samples)
	if err != nil {
		return err
	}
	table := harness.NewTable("Typefaces, cross-validated by book", "type", "pages", "called roman", "called blackletter", "left open")
	row := func(name string, n tally) {
		table.Row(name, n.pages, n.roman, n.blackletter, n.pages-n.roman-n.blackletter)
	}
	row("roman", roman)
	row("blackletter", blackletter)
	return table.Print(r.Out)
}
