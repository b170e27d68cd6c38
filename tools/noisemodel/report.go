package main

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"catchword/assets"
	"catchword/engine/learn"
	"catchword/engine/noise"
	"catchword/internal/stats"
	"catchword/tools/internal/harness"
)

// A report makes the tables of docs/methods/noise.md, but for those on retraining.
type report struct {
	run         harness.Run
	pages       []labelledPage // of the corpus
	paper, full []*noise.Model // for each of those, trained without its fold
	all         []labelledPage // with the wider pages
	fullOfAll   []*noise.Model
}

func printReport(ctx context.Context, run harness.Run, all []labelledPage) (err error) {
	n := corpusPages(all)
	r := &report{run: run, pages: all[:n], all: all}
	r.paper, err = trainFolds(ctx, run.Cache, noise.Paper, r.pages)
	if err != nil {
		return err
	}
	r.fullOfAll, err = trainFolds(ctx, run.Cache, noise.Full, all)
	if err != nil {
		return err
	}
	r.full = r.fullOfAll[:n]
	for _, section := range []func(context.Context) (*harness.Table, error){
		r.methods, r.spread, r.kinds, r.evidence, r.directions, r.engines, r.cleaning, r.wordsLost, r.reviews,
	} {
		table, err := section(ctx)
		if err != nil {
			return err
		}
		if err := table.Print(run.Out); err != nil {
			return err
		}
	}
	return nil
}

func classCells(c learn.Confusion) []string {
	return []string{harness.Fixed(c.Swap().F1(), 4), harness.Fixed(c.Precision(), 3), harness.Fixed(c.Recall(), 3), harness.Fixed(c.F1(), 3)}
}

// textLost is the share of the boxes of text that are called noise.
func textLost(c learn.Confusion) float64 { return 1 - c.Swap().Recall() }

func (r *report) methods(context.Context) (*harness.Table, error) {
	paper, full := noise.Score(r.paper, examples(r.pages)), noise.Score(r.full, examples(r.pages))
	t := harness.NewTable(fmt.Sprintf("Text or noise: %d boxes on %d pages, cross-validated by book", full.Model.Total(), len(r.pages)),
		"method", "text F1", "noise precision", "noise recall", "noise F1", "pages that settle in 3 rounds", "calibration error")
	t.Row("rules", classCells(paper.Rules))
	t.Row("paper", classCells(paper.Model), harness.Percent(paper.Settled), harness.Fixed(paper.Calibration, 4))
	t.Row("full", classCells(full.Model), harness.Percent(full.Settled), harness.Fixed(full.Calibration, 4))
	return t, nil
}

// leastNoise is the number of noise boxes that a book needs for its own F1 to mean anything.
const leastNoise = 20

func (c collection) test(shown evidence) learn.Confusion {
	return noise.Score(slices.Repeat([]*noise.Model{c.model}, len(c.pages)), shown.examples(c.pages)).Model
}

func (r *report) spread(context.Context) (*harness.Table, error) {
	t := harness.NewTable(fmt.Sprintf("Noise F1, pooled and between the books that have %d boxes of noise", leastNoise),
		"pages", "evidence", "pooled", "text called noise", "books", "mean", "lowest", "lower quartile", "median", "upper quartile", "highest")
	add := func(name string, books []collection) {
		for _, shown := range evidences[:2] {
			var pooled learn.Confusion
			var f1 []float64
			for _, book := range books {
				c := book.test(shown)
				pooled = pooled.Plus(c)
				if c.TP+c.FN >= leastNoise {
					f1 = append(f1, c.F1())
				}
			}
			quartiles := []string{harness.Fixed(stat.Mean(f1, nil), 3)}
			for _, q := range []float64{0, 0.25, 0.5, 0.75, 1} {
				quartiles = append(quartiles, harness.Fixed(stats.Quantile(f1, q), 2))
			}
			t.Row(name, shown.name, pooled.F1(), percent2(textLost(pooled)), fmt.Sprintf("%d of %d", len(f1), len(books)), quartiles)
		}
	}
	add("corpus", collections(r.pages, r.full, labelledPage.book))
	add("wider", collections(r.all[len(r.pages):], r.fullOfAll[len(r.pages):], labelledPage.book))
	return t, nil
}

func percent2(share float64) string { return harness.Fixed(100*share, 2) + "%" }

func (r *report) kinds(ctx context.Context) (*harness.Table, error) {
	t := harness.NewTable("Noise F1 on each kind of page, cross-validated by book, and with the whole kind left out",
		"kind", "pages", "noise boxes", "all evidence", "OCR alone", "text called noise", "left out: all evidence", "OCR alone")
	for _, kind := range []string{"newspaper", "typescript", "Greek", "Cyrillic", "other book"} {
		var pages []labelledPage
		var models []*noise.Model
		for i, p := range r.all {
			if p.Kind() == kind {
				pages, models = append(pages, p), append(models, r.fullOfAll[i])
			}
		}
		unseen, err := trainWithout(ctx, r.run.Cache, noise.Full, r.all, kind, func(p labelledPage) bool { return p.Kind() == kind })
		if err != nil {
			return nil, err
		}
		c, without := noise.Score(models, evidences[0].examples(pages)).Model, collection{pages: pages, model: unseen}
		t.Row(kind, len(pages), c.TP+c.FN, c.F1(), noise.Score(models, evidences[1].examples(pages)).Model.F1(), percent2(textLost(c)),
			without.test(evidences[0]).F1(), without.test(evidences[1]).F1())
	}
	return t, nil
}

func (r *report) evidence(context.Context) (*harness.Table, error) {
	t := harness.NewTable("The same full models, shown less", "evidence", "text F1", "noise F1", "calibration error")
	for _, e := range evidences[1:] {
		result := noise.Score(r.full, e.examples(r.pages))
		t.Row(e.name, harness.Fixed(result.Model.Swap().F1(), 4), result.Model.F1(), harness.Fixed(result.Calibration, 4))
	}
	return t, nil
}

func (r *report) directions(context.Context) (*harness.Table, error) {
	t := harness.NewTable("The same full models on turned boxes, without images", "print", "text called noise", "noise F1")
	for _, e := range directions {
		c := noise.Score(r.full, e.examples(r.pages)).Model
		cells := []any{e.name, harness.Percent(textLost(c))}
		if c.TP+c.FN > 0 {
			cells = append(cells, c.F1())
		}
		t.Row(cells...)
	}
	return t, nil
}

func (r *report) engines(context.Context) (*harness.Table, error) {
	t := harness.NewTable("The shipped model on other engines' OCR of the whole books",
		"run", "pages", "boxes", "called noise", "surely text", "of those, called noise", "pages that cleaning changes", "of those, better")
	readings, err := readBooks(r.run.Shared, assets.Noise(noise.Full))
	for _, b := range readings {
		t.Row(b.run, b.pages, b.boxes, b.noise, b.sure, b.lost, b.changed, harness.Percent(b.share(b.characters.better)))
	}
	return t, err
}

func (r *report) cleaning(context.Context) (*harness.Table, error) {
	t := harness.NewTable("Cleaning, cross-validated",
		"method", "pages changed", "character error better", "worse", "Jaro-Winkler better", "worse")
	for _, m := range []struct {
		name   string
		models []*noise.Model
	}{{noise.Paper, r.paper}, {noise.Full, r.full}} {
		c, err := cleanCorpus(r.pages, noise.Score(m.models, examples(r.pages)).Verdicts)
		if err != nil {
			return nil, err
		}
		share := func(pages int) string { return harness.Percent(c.share(pages)) }
		t.Row(m.name, c.changed, share(c.characters.better), share(c.characters.worse), share(c.jaroWinkler.better), share(c.jaroWinkler.worse))
	}
	return t, nil
}

func (r *report) reviews(ctx context.Context) (*harness.Table, error) {
	t := harness.NewTable(fmt.Sprintf("Review: %.0f%% of an unseen fold's boxes in %d rounds", 100*reviewShare, reviewRounds),
		"order", "wrong boxes removed")
	for _, o := range []struct {
		name string
		order
	}{{"random", atRandom()}, {"the queue", (*noise.Model).Worth}} {
		removed, err := review(ctx, collections(r.pages, r.full, labelledPage.fold), o.order)
		if err != nil {
			return nil, err
		}
		t.Row(o.name, harness.Percent(removed))
	}
	return t, nil
}
