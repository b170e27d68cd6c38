package main

import (
	"context"
	"encoding/json"
	"fmt"
	"image"
	"slices"

	"catchword/assets/corpus"
	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/engine/raster"
	"catchword/tools/internal/harness"
)

// A labelledPage is a page of the shared folder, measured with its image.
type labelledPage struct {
	corpus.Entry
	inks
	page     *page.Page
	labels   []page.Label
	measures *noise.Measures
}

// inks holds all that is needed of a page's image. Its fields are exported for the cache.
type inks struct {
	Words *noise.Ink
	Lines *noise.Ink // of the page without its words
}

// readPages reads the corpus and then the wider pages.
func readPages(ctx context.Context, run harness.Run) ([]labelledPage, error) {
	entries, err := corpus.All(run.Shared)
	if err != nil {
		return nil, err
	}
	labels, err := corpus.AllLabels(run.Shared)
	if err != nil {
		return nil, err
	}
	return harness.Map(ctx, entries, func(e corpus.Entry) (labelledPage, error) { return readPage(run, e, labels[e.Name]) })
}

// corpusPages counts the pages that come before the wider ones.
func corpusPages(pages []labelledPage) int { return slices.IndexFunc(pages, labelledPage.Wider) }

func readPage(run harness.Run, e corpus.Entry, labels map[image.Rectangle]page.Label) (p labelledPage, err error) {
	p.Entry = e
	p.page, err = e.Read()
	if err != nil {
		return p, err
	}
	for _, b := range p.page.Boxes {
		p.labels = append(p.labels, labels[b.Rect])
	}
	p.inks, err = harness.Cached(run.Cache, "noise-ink", e.Name, func() (inks, error) {
		scan, err := raster.ReadScan(e.Image, 0)
		if err != nil {
			return inks{}, err
		}
		return inks{Words: noise.MeasureInk(p.page, scan), Lines: noise.MeasureInk(withoutWords(p.page), scan)}, nil
	})
	p.measures = noise.Measure(p.page, p.Words)
	return p, err
}

func (p labelledPage) book() string   { return p.Book }
func (p labelledPage) fold() int      { return p.Fold }
func (p labelledPage) folder() string { return p.Folder }

func (p labelledPage) example() noise.Example {
	return noise.Example{Measures: p.measures, Labels: p.labels, Group: p.Book}
}

func examples(pages []labelledPage) []noise.Example {
	return evidence{of: labelledPage.example}.examples(pages)
}

// trainFolds returns, for each page, a model of the method that has not seen its fold.
func trainFolds(ctx context.Context, cache harness.Cache, method string, pages []labelledPage) ([]*noise.Model, error) {
	byFold, err := harness.Map(ctx, []int{0, 1, 2}, func(fold int) (*noise.Model, error) {
		return trainWithout(ctx, cache, method, pages, fmt.Sprint("fold ", fold), func(p labelledPage) bool { return p.Fold == fold })
	})
	models := make([]*noise.Model, len(pages))
	for i, p := range pages {
		if err == nil {
			models[i] = byFold[p.Fold]
		}
	}
	return models, err
}

// trainWithout trains a model on the pages that are not left out, and keeps it under a name for those.
func trainWithout(
	ctx context.Context, cache harness.Cache, method string, pages []labelledPage, name string, leftOut func(labelledPage) bool,
) (*noise.Model, error) {
	file, err := harness.Cached(cache, harness.NoiseModels, fmt.Sprint(method, " without ", name), func() ([]byte, error) {
		model, err := noise.Train(ctx, method, examples(slices.DeleteFunc(slices.Clone(pages), leftOut)), nil)
		if err != nil {
			return nil, err
		}
		return json.Marshal(model)
	})
	if err != nil {
		return nil, err
	}
	model := new(noise.Model)
	return model, json.Unmarshal(file, model)
}
