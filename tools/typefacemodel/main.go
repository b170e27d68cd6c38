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
	entries, err := corpus.Pages(r.Shared)
	if err != nil {
		return err
	}
	seen := map[string]int{}
	entries = slices.DeleteFunc(entries, func(e corpus.Entry) bool {
		seen[e.Folder]++
		return seen[e.Folder] > pagesOfFolder
	})
	samples, err := harness.Map(ctx, entries, func(e corpus.Entry) (sample, error) {
		patches, err := harness.Cached(r.Cache, "letters", e.Name, func() ([]float32, error) { return patchesOf(e) })
		return sample{e.Fold, e.Script == "fraktur", patches}, err
	})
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

func evaluate(ctx context.Context, r harness.Run, samples []sample) error {
	networks, err := harness.Map(ctx, []int{0, 1, 2}, func(fold int) (*learn.MLP, error) {
		return train(ctx, slices.DeleteFunc(slices.Clone(samples), func(s sample) bool { return s.fold == fold }))
	})
	if err != nil {
		return err
	}
	table := harness.NewTable("Typefaces, cross-validated by book", "type", "pages", "called roman", "called blackletter", "left open")
	for _, same := range harness.GroupBy(samples, func(s sample) bool { return s.blackletter }) {
		var roman, blackletter int
		for _, s := range same {
			chance := typeface.Judge(networks[s.fold], s.patches)
			if typeface.IsRoman(chance) {
				roman++
			}
			if typeface.IsBlackletter(chance) {
				blackletter++
			}
		}
		name := map[bool]string{false: "roman", true: "blackletter"}[same[0].blackletter]
		table.Row(name, len(same), roman, blackletter, len(same)-roman-blackletter)
	}
	return table.Print(r.Out)
}
