package noise

import (
	"context"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"maps"
	"slices"
	"sync"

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

// The limits of a [Judgement], set by eye.
const (
	fewestLabels, fewestOfAClass = 30, 5
	worseBy                      = 0.01
)

// Judge compares the current model with what shipped.Adapt makes of the
// examples. Each third of the labelled pages is tested on a model adapted to
// the other two. [Retrain] also decides which model to use.
//
// The current model would be flattered by labels that it was itself adapted
// to. For those it has a stand-in, made in the same way from what it had seen.
// A current model of the other method has none, and is tested as it is.
func Judge(ctx context.Context, shipped, current *Model, examples []Example) (Judgement, error) {
	examples = labelledOnly(examples)
	h, err := newHoldOut(ctx, shipped, examples)
	if err != nil {
		return Judgement{}, err
	}
	before, err := h.answersOf(ctx, current)
	if err != nil {
		return Judgement{}, err
	}
	after, err := h.answers(ctx, everywhere)
	if err != nil {
		return Judgement{}, err
	}
	return newJudgement(examples, before, after), nil
}

func newJudgement(examples []Example, before, after answers) Judgement {
	j := Judgement{Before: before.against(examples), After: after.against(examples)}
	text, noise := countLabels(examples)
	j.TooFew = text+noise < fewestLabels || min(text, noise) < fewestOfAClass
	j.Worse = !j.TooFew && j.After.Accuracy() < j.Before.Accuracy() && j.After.F1() < j.Before.F1()-worseBy
	return j
}

// answers holds a model's label for each box of each example.
type answers [][]page.Label

// answers returns what the model says without being shown any label.
func (model *Model) answers(examples []Example) answers {
	all := make(answers, len(examples))
	for k, e := range examples {
		for _, v := range model.Predict(e.Measures, nil).Verdicts {
			all[k] = append(all[k], v.Label)
		}
	}
	return all
}

// against counts the answers on the labelled boxes, with noise as the positive class.
func (a answers) against(examples []Example) (c learn.Confusion) {
	for k, e := range examples {
		for i, said := range a[k] {
			if label := labelAt(e.Labels, i); label != page.Unlabelled {
				c.Add(said == page.Noise, label == page.Noise)
			}
		}
	}
	return c
}

// A holdOut splits labelled pages into folds, so that each box can be answered
// by a model that was not taught its label.
type holdOut struct {
	examples []Example
	set      *trainingSet
}

func newHoldOut(ctx context.Context, shipped *Model, examples []Example) (*holdOut, error) {
	set, err := shipped.newTrainingSet(ctx, examples)
	return &holdOut{examples, set}, err
}

// byLines reports whether there are too few pages to hold any out, so that lines are.
func (h *holdOut) byLines() bool { return len(h.examples) < folds }

func (h *holdOut) foldOf(at boxRef) int {
	if h.byLines() {
		return h.examples[at.example].Measures.page.Boxes[at.box].Line % folds
	}
	return at.example % folds
}

// answers gives each box the answer of a model that was taught the labels at
// some places, less those of the box's own fold.
func (h *holdOut) answers(ctx context.Context, taught func(boxRef) bool) (answers, error) {
	all := make(answers, len(h.examples))
	for k, e := range h.examples {
		all[k] = make([]page.Label, len(e.Measures.rows))
	}
	var group errgroup.Group
	for fold := range folds {
		group.Go(func() error {
			model, err := h.set.teach(ctx, func(at boxRef) bool { return taught(at) && h.foldOf(at) != fold })
			if err == nil {
				h.answerFold(model, fold, all)
			}
			return err
		})
	}
	return all, group.Wait()
}

func (h *holdOut) answerFold(model *Model, fold int, all answers) {
	for k, e := range h.examples {
		predict := sync.OnceValue(func() Prediction { return model.Predict(e.Measures, nil) })
		for i := range all[k] {
			if h.foldOf(boxRef{k, i}) == fold {
				all[k][i] = predict().Verdicts[i].Label
			}
		}
	}
}

// answersOf returns a model's answers, with those of a stand-in for the labels that it has seen.
func (h *holdOut) answersOf(ctx context.Context, model *Model) (answers, error) {
	all := model.answers(h.examples)
	seen, old := model.seenMarks(), map[boxRef]bool{}
	for _, at := range h.set.second.places {
		if model.method == h.set.model.method && seen[h.examples[at.example].mark(at.box)] {
			old[at] = true
		}
	}
	if len(old) == 0 {
		return all, nil
	}
	standIn, err := h.answers(ctx, func(at boxRef) bool { return old[at] })
	for at := range old {
		all[at.example][at.box] = standIn[at.example][at.box]
	}
	return all, err
}

const markSize = 4

// mark is a checksum of a label and its box, which does not depend on the page's name.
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

// hasSeenAny reports whether the model was adapted to any of the examples' labels.
func (model *Model) hasSeenAny(examples []Example) bool {
	seen := model.seenMarks()
	for _, e := range examples {
		for i := range e.Measures.rows {
			if labelAt(e.Labels, i) != page.Unlabelled && seen[e.mark(i)] {
				return true
			}
		}
	}
	return false
}
