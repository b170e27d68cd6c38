package main

import (
	"runtime"

	"golang.org/x/sync/errgroup"

	"catchword/assets/corpus"
	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/engine/raster"
)

// A labelled is a page of the corpus, measured with its image.
type labelled struct {
	corpus.Entry
	page     *page.Page
	labels   []page.Label
	measures *noise.Measures
}

func readCorpus(shared string) ([]labelled, error) {
	entries, err := corpus.Pages(shared)
	if err != nil {
		return nil, err
	}
	labels, err := corpus.Labels(shared)
	if err != nil {
		return nil, err
	}
	pages := make([]labelled, len(entries))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, e := range entries {
		group.Go(func() error {
			p, err := e.Read()
			if err != nil {
				return err
			}
			ink, err := readInk(p, e.Image)
			if err != nil {
				return err
			}
			pages[i] = labelled{e, p, make([]page.Label, len(p.Boxes)), noise.Measure(p, ink)}
			for b := range p.Boxes {
				pages[i].labels[b] = labels[e.Name][p.Boxes[b].Rect]
			}
			return nil
		})
	}
	return pages, group.Wait()
}

func readInk(p *page.Page, image string) (*noise.Ink, error) {
	scan, err := raster.ReadScan(image, 0)
	if err != nil {
		return nil, err
	}
	return noise.MeasureInk(p, scan), nil
}

func examples(pages []labelled) []noise.Example {
	all := make([]noise.Example, len(pages))
	for i, p := range pages {
		all[i] = noise.Example{Measures: p.measures, Labels: p.labels, Group: p.Book}
	}
	return all
}
