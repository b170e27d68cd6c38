package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"catchword/engine/page"
	"catchword/engine/quality"
)

// A trial is readings, each with a model that has not seen its book.
type trial struct {
	readings []*reading
	models   []*quality.Model
}

// crossValidate trains without each fold of the corpus and without each whole book.
func crossValidate(ctx context.Context, readings []*reading) (trial, error) {
	part := func(r *reading) string {
		if r.fold == noFold {
			return r.book
		}
		return fmt.Sprint(r.fold)
	}
	t := trial{readings: readings}
	models := map[string]*quality.Model{}
	for _, r := range readings {
		if models[part(r)] == nil {
			m, err := train(ctx, readings, func(other *reading) bool { return part(other) != part(r) })
			if err != nil {
				return t, err
			}
			models[part(r)] = m
		}
		t.models = append(t.models, models[part(r)])
	}
	return t, nil
}

// of keeps the readings of one run, and of one book unless that is "".
func (t trial) of(run, book string) (some trial) {
	for i, r := range t.readings {
		if r.run == run && (book == "" || r.book == book) {
			some.readings, some.models = append(some.readings, r), append(some.models, t.models[i])
		}
	}
	return some
}

// books gives each run of each whole book.
func (t trial) books() map[string]trial {
	books := map[string]trial{}
	for _, r := range t.readings {
		if r.fold == noFold {
			books[r.book+", "+r.run] = t.of(r.run, r.book)
		}
	}
	return books
}

// evaluate tests under one kind of evidence, after change if it is not nil.
func (t trial) evaluate(ctx context.Context, e quality.Evidence, change func(*quality.Example)) quality.Report {
	var examples []quality.Example
	for _, r := range t.readings {
		x := r.examples[e]
		if change != nil {
			change(&x)
		}
		examples = append(examples, x)
	}
	return quality.EvaluateEach(ctx, t.models, examples, false)
}

func (t trial) joint(ctx context.Context, e quality.Evidence, change func(*quality.Example)) quality.Method {
	methods := t.evaluate(ctx, e, change).Methods
	return methods[slices.IndexFunc(methods, func(m quality.Method) bool { return m.Joint == e.String() })]
}

func (t trial) assess(i int) quality.Assessment {
	return t.models[i].Assess(t.readings[i].examples[quality.All].Input)
}

// worstFirst orders the readings that are not blank.
func (t trial) worstFirst() (order []int) {
	estimates := make([]float64, len(t.readings))
	for i := range t.readings {
		estimates[i] = t.assess(i).Accuracy
		if page.Known(estimates[i]) {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(estimates[a], estimates[b]) })
	return order
}
