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
	ink      *noise.Ink
	measures *noise.Measures

	// Only evaluation needs these.
	truth   []page.Transcription
	lineInk *noise.Ink // of the page without its words
}

func readCorpus(shared string, evaluating bool) ([]labelled, error) {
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
			p := &pages[i]
			p.Entry = e
			if err := p.read(evaluating); err != nil {
				return err
			}
			for _, b := range p.page.Boxes {
				p.labels = append(p.labels, labels[e.Name][b.Rect])
			}
			return nil
		})
	}
	return pages, group.Wait()
}

func (p *labelled) read(evaluating bool) (err error) {
	if p.page, err = p.Read(); err != nil {
		return err
	}
	scan, err := raster.ReadScan(p.Image, 0)
	if err != nil {
		return err
	}
	p.ink = noise.MeasureInk(p.page, scan)
	p.measures = noise.Measure(p.page, p.ink)
	if evaluating {
		p.lineInk = noise.MeasureInk(withoutWords(p.page), scan)
		p.truth, err = p.Transcriptions()
	}
	return err
}

func (p labelled) example() noise.Example {
	return noise.Example{Measures: p.measures, Labels: p.labels, Group: p.Book}
}

func examples(pages []labelled) []noise.Example {
	return evidence{of: labelled.example}.examples(pages)
}
