package main

import (
	"context"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"catchword/assets"
	"catchword/engine/learn"
	"catchword/engine/noise"
)

// A report prints the tables of docs/methods/noise.md.
type report struct {
	out         io.Writer
	shared      string
	pages       []labelled
	paper, full []*noise.Model // for each page, trained without its fold
}

func (r *report) print(ctx context.Context) (err error) {
	if r.paper, err = noise.TrainFolds(ctx, noise.Paper, examples(r.pages), nil); err != nil {
		return err
	}
	if r.full, err = noise.TrainFolds(ctx, noise.Full, examples(r.pages), nil); err != nil {
		return err
	}
	for _, section := range []func(context.Context) ([]string, error){r.methods, r.evidence, r.cleaning, r.adapting, r.reviews, r.engines} {
		rows, err := section(ctx)
		if err != nil {
			return err
		}
		table := tabwriter.NewWriter(r.out, 0, 0, 2, ' ', 0)
		if _, err := fmt.Fprintf(table, "%s\n\n", strings.Join(rows, "\n")); err != nil {
			return err
		}
		if err := table.Flush(); err != nil {
			return err
		}
	}
	return nil
}

const (
	classHeads   = "text F1\tnoise precision\tnoise recall\tnoise F1"
	resultHeads  = classHeads + "\tsettle in 3 rounds\tcalibration error"
	cleanedHeads = "pages changed\tcharacter error better\tworse\tJaro-Winkler better\tworse"
)

func classCells(c learn.Confusion) string {
	return fmt.Sprintf("%.4f\t%.3f\t%.3f\t%.3f", c.Swap().F1(), c.Precision(), c.Recall(), c.F1())
}

func resultCells(r noise.Result) string {
	return fmt.Sprintf("%s\t%.1f%%\t%.4f", classCells(r.Model), 100*r.Settled, r.Calibration)
}

func (c cleaning) cells() string {
	cells := fmt.Sprint(c.changed)
	for _, pages := range []int{c.characters.better, c.characters.worse, c.jaroWinkler.better, c.jaroWinkler.worse} {
		cells += fmt.Sprintf("\t%.1f%%", 100*c.share(pages))
	}
	return cells
}

func (r *report) methods(context.Context) ([]string, error) {
	paper, full := noise.Score(r.paper, examples(r.pages)), noise.Score(r.full, examples(r.pages))
	return []string{
		fmt.Sprintf("Text or noise: %d boxes on %d pages, cross-validated by book", full.Model.Total(), len(r.pages)),
		"method\t" + resultHeads,
		"rules\t" + classCells(paper.Rules) + "\t\t", "paper\t" + resultCells(paper), "full\t" + resultCells(full),
	}, nil
}

func (r *report) evidence(context.Context) ([]string, error) {
	rows := []string{"The same full models, shown less", "evidence\t" + resultHeads}
	for _, e := range evidences[1:] {
		rows = append(rows, e.name+"\t"+resultCells(noise.Score(r.full, e.examples(r.pages))))
	}
	return rows, nil
}

func (r *report) cleaning(context.Context) ([]string, error) {
	cells := func(models []*noise.Model) string {
		return cleanCorpus(r.pages, noise.Score(models, examples(r.pages)).Verdicts).cells()
	}
	return []string{"Cleaning, cross-validated", "method\t" + cleanedHeads, "paper\t" + cells(r.paper), "full\t" + cells(r.full)}, nil
}

func (r *report) adapting(ctx context.Context) ([]string, error) {
	rows := []string{"Noise F1 after retraining on some pages of unseen books", "labels\tother pages of those books\tother books"}
	for _, c := range curators {
		same, other, err := c.adapt(ctx, splitFolds(r.pages, r.full))
		if err != nil {
			return nil, err
		}
		rows = append(rows, fmt.Sprintf("%s\t%.3f\t%.3f", c.name, same.F1(), other.F1()))
	}
	return rows, nil
}

func (r *report) reviews(ctx context.Context) ([]string, error) {
	rows := []string{fmt.Sprintf("Review: %.0f%% of an unseen fold's boxes in %d rounds", 100*reviewShare, reviewRounds), "order\twrong boxes removed"}
	for _, o := range []struct {
		name string
		order
	}{{"random", atRandom()}, {"least confidence", byLeastConfidence}, {"the queue", (*noise.Model).Worth}} {
		removed, err := review(ctx, splitFolds(r.pages, r.full), o.order)
		if err != nil {
			return nil, err
		}
		rows = append(rows, fmt.Sprintf("%s\t%.1f%%", o.name, 100*removed))
	}
	return rows, nil
}

func (r *report) engines(context.Context) ([]string, error) {
	readings, err := readBooks(r.shared, assets.Noise(noise.Full))
	rows := []string{"The shipped model on other engines' OCR of the whole books", "run\tpages\tboxes\tcalled noise\tsurely text\tof those called noise\t" + cleanedHeads}
	for _, b := range readings {
		rows = append(rows, fmt.Sprintf("%s\t%d\t%d\t%d\t%d\t%d\t%s", b.run, b.pages, b.boxes, b.noise, b.sure, b.lost, b.cells()))
	}
	return rows, err
}
