package noise

import (
	"context"
	"math/rand/v2"
	"slices"

	"golang.org/x/sync/errgroup"

	"catchword/engine/learn"
	"catchword/engine/page"
)

// Adapt returns a model that starts from this one and has learnt from the
// examples' labels, however few and even if all of one class.
//
// Beside the labels, each network rehearses its own old answers: on its memory,
// so that it does not forget other books, and on unlabelled boxes of the same
// pages, since curators label the exceptions and leave what is right alone.
func (model *Model) Adapt(ctx context.Context, examples []Example, progress func(done, total int)) (*Model, error) {
	examples = labelledOnly(examples)
	step := steps(progress, 2)
	set, err := model.newTrainingSet(ctx, examples)
	if err != nil {
		return nil, err
	}
	step()
	adapted, err := set.teach(ctx, everywhere)
	if err != nil {
		return nil, err
	}
	adapted.seen = model.seenWith(examples)
	step()
	return adapted, nil
}

// labelledOnly leaves out the examples that have no label.
func labelledOnly(examples []Example) []Example {
	return slices.DeleteFunc(slices.Clone(examples), func(e Example) bool {
		text, noise := countLabels([]Example{e})
		return text+noise == 0
	})
}

// A boxRef names a box by its example and its index there.
type boxRef struct{ example, box int }

func everywhere(boxRef) bool { return true }

// A trainingSet holds all that a model is shown when it is adapted. It is made
// once, and can then be taught with any part of the labels.
type trainingSet struct {
	model         *Model
	first, second networkSet
}

// A networkSet holds one network's part of a trainingSet.
type networkSet struct {
	labelled  learn.Samples
	places    []boxRef  // of the labelled rows
	others    []float32 // rows of unlabelled boxes
	rehearsal learn.Samples
}

// The settings of adapting, chosen by hand on the corpus. A row's chance of being
// seen in an epoch only saves time, since its weight is divided by it.
const (
	rehearsed                  = 1500 // about how many unlabelled boxes a networkSet holds
	memoryWeight, memoryChance = 2, 0.3
	othersWeight, othersChance = 1, 0.2
	withoutInkWeight           = 0.5
	adaptEpochs, adaptRate     = 20, 0.0015
)

func (model *Model) newTrainingSet(ctx context.Context, examples []Example) (*trainingSet, error) {
	set := &trainingSet{model: model}
	random := rand.New(rand.NewPCG(4, 4))
	boxes := 0
	for _, e := range examples {
		boxes += len(e.Measures.rows)
	}
	for k, e := range examples {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		shown := make([]bool, len(e.Measures.rows))
		for i := range shown {
			shown[i] = random.IntN(boxes) < rehearsed || labelAt(e.Labels, i) != page.Unlabelled
		}
		if model.method == Paper {
			set.addByPaper(k, e, shown)
		} else {
			set.addFully(k, e, shown, random)
		}
	}
	memory := model.recall()
	if model.method == Full {
		set.first.prepare(model.first, memory)
	}
	set.second.prepare(model.second, memory)
	return set, ctx.Err()
}

// addByPaper adds the shown boxes of example k. Here and in addFully, labels
// are not fixed as neighbours: the training is for pages that have none.
func (set *trainingSet) addByPaper(k int, e Example, shown []bool) {
	pp := newPaperPage(e.Measures, set.model.thresholds, set.model.reach)
	set.model.relabelByPaper(pp, nil)
	for i := range shown {
		if shown[i] {
			set.second.add(flat(pp.rows[i:i+1]), boxRef{k, i}, labelAt(e.Labels, i), 1)
		}
	}
}

func (set *trainingSet) addFully(k int, e Example, shown []bool, random *rand.Rand) {
	m := e.Measures
	r := newRelabelling(m, m.firstLook(set.model.first), func(i int) bool { return shown[i] })
	r.describe()
	for row, i := range r.open {
		if shown[i] {
			label := labelAt(e.Labels, i)
			withoutInk := random.IntN(2) == 0 || label != page.Unlabelled
			set.first.addBox(m.rows[i], boxRef{k, i}, label, withoutInk)
			set.second.addBox(r.rows[row], boxRef{k, i}, label, withoutInk)
		}
	}
}

func (l *networkSet) add(row []float32, at boxRef, label page.Label, weight float32) {
	if label == page.Unlabelled {
		l.others = append(l.others, row...)
		return
	}
	addSample(&l.labelled, row, label, weight)
	l.places = append(l.places, at)
}

// addBox also shows a box without its ink, so that what is learnt holds when
// the images are left out.
func (l *networkSet) addBox(f features, at boxRef, label page.Label, withoutInk bool) {
	row := []features{f}
	l.add(flat(row), at, label, 1)
	if withoutInk && f.Evidence.Inked == 1 {
		blank := unmeasured()
		row[0].Ink, row[0].LineInk, row[0].Evidence.Inked, row[0].Evidence.Grey = blank.Ink, blank.LineInk, 0, 0
		l.add(flat(row), at, label, withoutInkWeight)
	}
}

// prepare makes the rehearsal, whose targets are the network's present answers.
// A labelled row's chance is min(0.1 + 10 |p - label|, 1), so that labels with
// which the network agrees are shown less often.
func (l *networkSet) prepare(network *learn.MLP, memory []float32) {
	for i, odds := range logOdds(network, l.labelled.X) {
		l.labelled.Chances = append(l.labelled.Chances, min(0.1+10*abs(sigmoid(odds)-l.labelled.Y[2*i+1]), 1))
	}
	s := &l.rehearsal
	rehearse := func(rows []float32, weight, chance float32) {
		s.X, s.Y = append(s.X, rows...), append(s.Y, network.PredictRows(rows)...)
		for len(s.Weights) < len(s.Y)/2 {
			s.Weights, s.Chances = append(s.Weights, weight), append(s.Chances, chance)
		}
	}
	rehearse(memory, memoryWeight, memoryChance)
	rehearse(l.others, othersWeight, othersChance)
}

// teach returns the set's model, adapted to the labels at some places.
func (set *trainingSet) teach(ctx context.Context, taught func(boxRef) bool) (*Model, error) {
	adapted := *set.model
	if !slices.ContainsFunc(set.second.places, taught) {
		return &adapted, nil
	}
	var group errgroup.Group
	if adapted.method == Full {
		group.Go(func() (err error) {
			adapted.first, err = set.first.teach(ctx, adapted.first, taught)
			return err
		})
	}
	group.Go(func() (err error) {
		adapted.second, err = set.second.teach(ctx, adapted.second, taught)
		return err
	})
	return &adapted, group.Wait()
}

func (l *networkSet) teach(ctx context.Context, network *learn.MLP, taught func(boxRef) bool) (*learn.MLP, error) {
	r, from, width := &l.rehearsal, &l.labelled, network.Inputs()
	s := learn.Samples{
		X: append(make([]float32, 0, len(r.X)+len(from.X)), r.X...),
		Y: slices.Clone(r.Y), Weights: slices.Clone(r.Weights), Chances: slices.Clone(r.Chances),
	}
	for i, at := range l.places {
		if taught(at) {
			s.X, s.Y = append(s.X, from.X[i*width:][:width]...), append(s.Y, from.Y[2*i:][:2]...)
			s.Weights, s.Chances = append(s.Weights, from.Weights[i]), append(s.Chances, from.Chances[i])
		}
	}
	return network.Fit(ctx, &s, learn.Schedule{Epochs: adaptEpochs, Rate: adaptRate})
}
