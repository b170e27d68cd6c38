package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"catchword/engine/noise"
	"catchword/engine/quality"
	"catchword/engine/score"
	"catchword/engine/truth"
	"catchword/tools/internal/harness"
)

var widerKinds = []string{"newspaper", "typescript", "Greek", "Cyrillic", "other book"}

func (t trial) where(keep func(*reading) bool) (some trial) {
	for i, r := range t.readings {
		if keep(r) {
			some.readings, some.models = append(some.readings, r), append(some.models, t.models[i])
		}
	}
	return some
}

// reportWider prints the tables on the wider pages and on advice. It trains for two kinds of evidence only.
func reportWider(ctx context.Context, run harness.Run, readings []*reading) error {
	models, err := harness.Map(ctx, []int{0, 1, 2}, func(fold int) (*quality.Model, error) {
		return train(ctx, readings, func(r *reading) bool { return r.fold != fold }, quality.All, quality.OCR)
	})
	if err != nil {
		return err
	}
	t := trial{readings: readings}
	for _, r := range readings {
		t.models = append(t.models, models[max(r.fold, 0)]) // the whole books are only trained on
	}
	kinds, err := t.kinds(ctx)
	if err != nil {
		return err
	}
	transcribed := t.where(func(r *reading) bool { return r.run == corpusRun || r.run == widerRun })
	return errors.Join(kinds.Print(run.Out), transcribed.advice().Print(run.Out))
}

// kinds reports on the wider pages: each kind cross-validated by book, and with the whole kind left out of training.
func (t trial) kinds(ctx context.Context) (*harness.Table, error) {
	table := harness.NewTable("The wider pages: RMSE and bias in points, and the share that the intervals cover",
		"kind", "pages", "all", "bias", "covered", "ocr", "covered", "unfamiliar", "left out: all", "bias", "covered", "ocr", "covered",
		"unfamiliar")
	cells := func(some trial) []string {
		var all, ocr errorSums
		var bias float64
		unfamiliar := 0
		for i, r := range some.readings {
			a, accuracy := some.assess(i), r.versions[0].accuracy
			all.add(a, accuracy)
			ocr.add(some.models[i].Assess(r.examples[quality.OCR].Input), accuracy)
			bias += 100 * (a.Accuracy - accuracy) / float64(len(some.readings))
			if a.Unfamiliar {
				unfamiliar++
			}
		}
		return []string{
			harness.Fixed(all.rmse(), 1), harness.Fixed(bias, 1), harness.Percent(all.covered / all.n),
			harness.Fixed(ocr.rmse(), 1), harness.Percent(ocr.covered / ocr.n), fmt.Sprint(unfamiliar),
		}
	}
	var allLeftOut trial
	for _, kind := range widerKinds {
		some := t.where(func(r *reading) bool { return r.run == widerRun && r.kind == kind })
		model, err := train(ctx, t.readings, func(r *reading) bool { return r.kind != kind }, quality.All, quality.OCR)
		if err != nil {
			return nil, err
		}
		leftOut := trial{some.readings, slices.Repeat([]*quality.Model{model}, len(some.readings))}
		table.Row(kind, len(some.readings), cells(some), cells(leftOut))
		allLeftOut = trial{append(allLeftOut.readings, leftOut.readings...), append(allLeftOut.models, leftOut.models...)}
	}
	table.Row("all wider pages", len(allLeftOut.readings), cells(t.of(widerRun, "")), cells(allLeftOut))
	table.Row("corpus", len(t.of(corpusRun, "").readings), cells(t.of(corpusRun, "")))
	return table, nil
}

// advice checks what is said of good pages, and of those that are to be cleaned.
func (t trial) advice() *harness.Table {
	var good, named, advised, bettered int
	for i, r := range t.readings {
		a, v := t.assess(i), r.versions[0]
		if v.accuracy > 0.95 {
			good++
			named += min(len(a.Problems), 1)
		}
		if a.Advice == quality.Clean {
			advised++
			if score.Accuracy(truth.Errors(v.page, r.lines, noise.Removable(r.examples[quality.All].Verdicts))) > v.accuracy {
				bettered++
			}
		}
	}
	table := harness.NewTable("Good pages, and the advice to clean", "over 95% right", "of those, with a problem", "advised to clean",
		"of those, bettered")
	table.Row(good, named, advised, bettered)
	return table
}
