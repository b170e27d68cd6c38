package main

import (
	"context"
	"slices"

	"catchword/engine/learn"
	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/tools/internal/harness"
)

// A collection is what one curator works on, with a model that has not seen its books.
type collection struct {
	pages []labelledPage
	model *noise.Model
}

// collections groups pages by a key. The models are by page, and alike within a group.
func collections[K comparable](pages []labelledPage, models []*noise.Model, key func(labelledPage) K) []collection {
	var all []collection
	for _, group := range harness.GroupBy(pages, key) {
		first := slices.IndexFunc(pages, func(p labelledPage) bool { return p.Name == group[0].Name })
		all = append(all, collection{group, models[first]})
	}
	return all
}

// An outcome counts the answers on the boxes that the curator did not label.
// Both times the labels act on their own pages, as they do in the program.
type outcome struct {
	before, after learn.Confusion
	kept          bool
}

func wrongBoxes(c learn.Confusion) int { return c.FP + c.FN }

// retrain lets the curator label the collection and press Retrain.
func (c collection) retrain(ctx context.Context, by curator) (outcome, error) {
	given, err := by.labelFolder(c.pages, c.model)
	if err != nil {
		return outcome{}, err
	}
	r, err := noise.Retrain(ctx, c.model, c.model, given, nil)
	if err != nil {
		return outcome{}, err
	}
	o := outcome{before: c.testUnlabelled(c.model, given), kept: r.Kept}
	o.after = o.before
	if r.Model != c.model {
		o.after = c.testUnlabelled(r.Model, given)
	}
	return o, nil
}

func (c collection) testUnlabelled(model *noise.Model, given []noise.Example) (counts learn.Confusion) {
	for k, e := range given {
		for i, v := range model.Predict(e.Measures, e.Labels).Verdicts {
			if right := c.pages[k].labels[i]; right != page.Unlabelled && e.Labels[i] == page.Unlabelled {
				counts.Add(v.Label == page.Noise, right == page.Noise)
			}
		}
	}
	return counts
}

// A trial sums up the outcomes of one curator's work on several collections.
type trial struct {
	before, after       learn.Confusion
	kept, better, worse int // collections
	mostAdded           int // wrong boxes, in any one collection
}

func runTrial(ctx context.Context, all []collection, by curator) (t trial, err error) {
	outcomes, err := harness.Map(ctx, all, func(c collection) (outcome, error) { return c.retrain(ctx, by) })
	for _, o := range outcomes {
		added := wrongBoxes(o.after) - wrongBoxes(o.before)
		t.before, t.after = t.before.Plus(o.before), t.after.Plus(o.after)
		t.kept += one(o.kept)
		t.better += one(added < 0)
		t.worse += one(added > 0)
		t.mostAdded = max(t.mostAdded, added)
	}
	return t, err
}

// printRetraining runs the trial on each folder of the corpus, on each fold as
// one large collection, and on each folder of the wider pages.
func printRetraining(ctx context.Context, run harness.Run, pages []labelledPage) error {
	models, err := trainFolds(ctx, run.Cache, noise.Full, pages)
	if err != nil {
		return err
	}
	n := corpusPages(pages)
	for _, set := range []struct {
		title string
		all   []collection
	}{
		{"Retraining on each folder of the corpus, cross-validated", collections(pages[:n], models, labelledPage.folder)},
		{"Retraining on each fold as one collection", collections(pages[:n], models, labelledPage.fold)},
		{"Retraining on each folder of the wider pages", collections(pages[n:], models[n:], labelledPage.folder)},
	} {
		table := harness.NewTable(set.title,
			"labels", "collections", "new model kept", "better", "worse", "most boxes added",
			"wrong boxes before", "after", "noise F1 before", "after")
		for _, by := range curators() {
			t, err := runTrial(ctx, set.all, by)
			if err != nil {
				return err
			}
			table.Row(by.name, len(set.all), t.kept, t.better, t.worse, t.mostAdded,
				wrongBoxes(t.before), wrongBoxes(t.after), t.before.F1(), t.after.F1())
		}
		if err := table.Print(run.Out); err != nil {
			return err
		}
	}
	return nil
}
