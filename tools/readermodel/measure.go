package main

import (
	"context"
	"flag"
	"fmt"
	"image"
	"slices"
	"strings"

	"catchword/engine/page"
	"catchword/engine/reader"
	"catchword/engine/score"
	"catchword/tools/internal/harness"
	"catchword/tools/internal/lineset"
)

var longest = flag.Int("most", 60, "measure on at most so many lines of each book")

func measure(ctx context.Context, r harness.Run, lines []lineset.Line) error {
	shipped, err := reader.Open(*model)
	if err != nil {
		return err
	}
	lines = slices.DeleteFunc(lines, func(l lineset.Line) bool { return !l.HeldOut || l.Kind == lineset.Dirt })
	folders := harness.GroupBy(lines, func(l lineset.Line) string { return groupOf(l) + l.Book })
	if *tuning {
		return measureTuning(ctx, r, shipped, folders)
	}
	table := harness.NewTable("Character error on held-out lines, folded; each book counts the same",
		"lines", "books", "error", "knowing the book's other lines")
	for _, group := range harness.GroupBy(folders, func(book []lineset.Line) string { return groupOf(book[0]) }) {
		rates, err := harness.Map(ctx, group, func(book []lineset.Line) (rates [2]float64, err error) {
			first := max(len(book)-*longest, len(book)/2)
			if rates[0], err = errorRate(ctx, shipped, book[first:]); err != nil {
				return rates, err
			}
			wiser, err := knowingItsReading(ctx, shipped, book[max(first-5**longest, 0):first])
			if err == nil {
				rates[1], err = errorRate(ctx, wiser, book[first:])
			}
			return rates, err
		})
		if err != nil {
			return err
		}
		var mean [2]float64
		for _, rate := range rates {
			mean[0] += rate[0] / float64(len(rates))
			mean[1] += rate[1] / float64(len(rates))
		}
		table.Row(groupOf(group[0][0]), fmt.Sprint(len(group)), percent(mean[0]), percent(mean[1]))
	}
	return table.Print(r.Out)
}

func groupOf(l lineset.Line) string {
	if l.Part == "corpus" {
		return "corpus, " + l.Kind
	}
	return "sources"
}

func percent(share float64) string { return harness.Fixed(100*share, 2) + "%" }

func read(ctx context.Context, r *reader.Reader, lines []lineset.Line) ([][]page.Box, error) {
	images := make([]*image.Gray, len(lines))
	for i, l := range lines {
		images[i] = l.Image()
	}
	return r.ReadLines(ctx, images)
}

func knowingItsReading(ctx context.Context, r *reader.Reader, lines []lineset.Line) (*reader.Reader, error) {
	readings, err := read(ctx, r, lines)
	var sure []string
	for _, words := range readings {
		sure = append(sure, reader.SureText(words)...)
	}
	return r.Knowing(sure), err
}

func errorRate(ctx context.Context, r *reader.Reader, lines []lineset.Line) (float64, error) {
	readings, err := read(ctx, r, lines)
	var errors, chars int
	for i, words := range readings {
		var texts []string
		for _, w := range words {
			texts = append(texts, w.Text)
		}
		truth := score.Corpus.Apply(lines[i].Text)
		errors += score.CodePointDistance(truth, score.Corpus.Apply(strings.Join(texts, " ")))
		chars += len([]rune(truth))
	}
	return float64(errors) / float64(max(chars, 1)), err
}

// measureTuning tunes on the first lines of each book that is long enough and read with errors, and tests on its last.
func measureTuning(ctx context.Context, r harness.Run, shipped *reader.Reader, folders [][]lineset.Line) error {
	const hard = 0.015
	sizes := []int{15, 60}
	table := harness.NewTable("Character error after tuning on so many lines", "book", "none", "15", "60")
	sums, books := make([]float64, 1+len(sizes)), 0
	for _, book := range folders {
		if len(book) < 60+*longest || book[0].Kind != lineset.Scan {
			continue
		}
		if rate, err := errorRate(ctx, shipped, book[len(book)-*longest:]); err == nil && rate < hard {
			continue
		}
		var cells []string
		for i, size := range append([]int{0}, sizes...) {
			tuned, err := tunedOn(ctx, shipped, book[:size])
			if err != nil {
				return err
			}
			rate, err := errorRate(ctx, tuned, book[len(book)-*longest:])
			if err != nil {
				return err
			}
			cells, sums[i] = append(cells, percent(rate)), sums[i]+rate
		}
		table.Row(book[0].Book, cells)
		books++
	}
	table.Row("mean", percent(sums[0]/float64(books)), percent(sums[1]/float64(books)), percent(sums[2]/float64(books)))
	return table.Print(r.Out)
}

func tunedOn(ctx context.Context, r *reader.Reader, book []lineset.Line) (*reader.Reader, error) {
	if len(book) == 0 {
		return r, nil
	}
	lines := make([]reader.Line, len(book))
	for i, l := range book {
		lines[i] = reader.NewLine(l.Image(), l.Text)
	}
	tuned, _, err := r.Tune(ctx, lines, reader.TuneOptions{})
	return tuned, err
}
