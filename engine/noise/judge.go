package noise

import (
	"context"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"maps"
	"slices"

	"golang.org/x/sync/errgroup"

	"catchword/engine/learn"
	"catchword/engine/page"
)

// A Judgement says what retraining does, by labels that the training did not
// see. Noise is the positive class.
type Judgement struct {
	Before, After learn.Confusion
	TooFew        bool // under 30 labels, or under 5 of a class: the figures mean little
	Worse         bool // more mistakes, and an F1 lower by over 0.01; never if TooFew
}

// Judge compares the current model with what shipped.Adapt makes of the
// examples. Each third of the labelled pages is tested on a model adapted to
// the other two.
//
// The current model would be flattered by labels that it was itself adapted
// to. For those it has a stand-in, made in the same way from what it had seen.
// A current model of the other method has none, and is tested as it is.
func Judge(ctx context.Context, shipped, current *Model, examples []Example) (Judgement, error) {
	examples = labelledOnly(examples)
	c, err := shipped.newCourse(ctx, examples)
	if err != nil {
		return Judgement{}, err
	}
	seen, old := current.seenMarks(), map[place]bool{}
	for _, at := range c.second.places {
		old[at] = current.method == shipped.method && seen[examples[at.example].mark(at.box)]
	}
	foldOf := func(at place) int {
		if len(examples) < folds { // too few pages to hold any out, so lines are
			return examples[at.example].Measures.page.Boxes[at.box].Line % folds
		}
		return at.example % folds
	}
	var before, after [folds]learn.Confusion
	var group errgroup.Group
	for fold := range folds {
		held := func(at place) bool { return foldOf(at) == fold }
		group.Go(func() (err error) {
			after[fold], err = c.trial(ctx, examples, func(place) bool { return true }, held)
			return err
		})
		group.Go(func() (err error) {
			before[fold], err = c.trial(ctx, examples, func(at place) bool { return old[at] }, held)
			return err
		})
	}
	j := Judgement{Before: current.test(examples, func(at place) bool { return !old[at] })}
	if err := group.Wait(); err != nil {
		return Judgement{}, err
	}
	for fold := range folds {
		j.Before, j.After = j.Before.Plus(before[fold]), j.After.Plus(after[fold])
	}
	text, noise := countLabels(examples)
	j.TooFew = text+noise < 30 || min(text, noise) < 5
	j.Worse = !j.TooFew && j.After.Accuracy() < j.Before.Accuracy() && j.After.F1() < j.Before.F1()-0.01
	return j, nil
}

// trial takes some of the labels, teaches those that are not held out, and
// tests the others.
func (c *course) trial(ctx context.Context, examples []Example, taken, held func(place) bool) (learn.Confusion, error) {
	tested := func(at place) bool { return taken(at) && held(at) }
	if !slices.ContainsFunc(c.second.places, tested) {
		return learn.Confusion{}, nil
	}
	model, err := c.teach(ctx, func(at place) bool { return taken(at) && !held(at) })
	if err != nil {
		return learn.Confusion{}, err
	}
	return model.test(examples, tested), nil
}

// test counts the model's answers on some labelled boxes, without showing it any label.
func (model *Model) test(examples []Example, tested func(place) bool) (c learn.Confusion) {
	for k, e := range examples {
		var verdicts []page.Verdict
		for i := range e.Measures.rows {
			if label := labelAt(e.Labels, i); label != page.Unlabelled && tested(place{k, i}) {
				if verdicts == nil {
					verdicts = model.Predict(e.Measures, nil).Verdicts
				}
				c.Add(verdicts[i].Label == page.Noise, label == page.Noise)
			}
		}
	}
	return c
}

const markSize = 4

// mark tells a label from nearly all others, whatever its page is called.
func (e Example) mark(box int) uint32 {
	boxes := e.Measures.page.Boxes
	b := &boxes[box]
	return crc32.ChecksumIEEE(fmt.Appendf(nil, "%d %d %d %d %d %s", len(boxes), box, b.Rect.Min.X, b.Rect.Min.Y, e.Labels[box], b.Text))
}

func (model *Model) seenMarks() map[uint32]bool {
	seen := map[uint32]bool{}
	for mark := range slices.Chunk(model.seen, markSize) {
		seen[binary.LittleEndian.Uint32(mark)] = true
	}
	return seen
}

// seenWith returns the model's marks with those of the examples' labels added.
func (model *Model) seenWith(examples []Example) (marks []byte) {
	seen := model.seenMarks()
	for _, e := range examples {
		for i := range e.Measures.rows {
			if labelAt(e.Labels, i) != page.Unlabelled {
				seen[e.mark(i)] = true
			}
		}
	}
	for _, mark := range slices.Sorted(maps.Keys(seen)) {
		marks = binary.LittleEndian.AppendUint32(marks, mark)
	}
	return marks
}
