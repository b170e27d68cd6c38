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
	c, err := model.newTrainingSet(ctx, examples)
	if err != nil {
		return nil, err
	}
	step()
	adapted, err := c.teach(ctx, everywhere)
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

// A place is a box of one of some examples.
type place struct{ example, box int }

func everywhere(place) bool { return true }

// A trainingSet holds all that a model is shown when it is adapted. It is made
// once, and can then be taught with any part of the labels.
type trainingSet struct {
	model         *Model
	first, second networkSet
}

// A networkSet holds one network's part of a trainingSet.
type networkSet struct {
	labelled  learn.Samples
	places    []place   // of the labelled rows
	others    []float32 // rows of unlabelled boxes
	rehearsal learn.Samples
}

// rehearsed is about how many unlabelled boxes a networkSet holds.
const rehearsed = 1500

func (model *Model) newTrainingSet(ctx context.Context, examples []Example) (*trainingSet, error) {
	c := &trainingSet{model: model}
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
			c.addByPaper(k, e, shown)
		} else {
			c.addFully(k, e, shown, random)
		}
	}
	memory := model.recall()
	if model.method == Full {
		c.first.prepare(model.first, memory)
	}
	c.second.prepare(model.second, memory)
	return c, ctx.Err()
}

// addByPaper adds the shown boxes of example k. Here and in addFully, labels
// are not fixed as neighbours: the training is for pages that have none.
func (c *trainingSet) addByPaper(k int, e Example, shown []bool) {
	pp := newPaperPage(e.Measures, c.model.thresholds, c.model.reach)
	c.model.relabelByPaper(pp, nil)
	for i := range shown {
		if shown[i] {
			c.second.add(flat(pp.rows[i:i+1]), place{k, i}, labelAt(e.Labels, i), 1)
		}
	}
}

func (c *trainingSet) addFully(k int, e Example, shown []bool, random *rand.Rand) {
	m := e.Measures
	r := newRelabelling(m, m.firstLook(c.model.first), func(i int) bool { return shown[i] })
	r.describe()
	for row, i := range r.open {
		if label := labelAt(e.Labels, i); shown[i] {
			withoutInk := random.IntN(2) == 0 || label != page.Unlabelled
			c.first.addBox(m.rows[i], place{k, i}, label, withoutInk)
			c.second.addBox(r.rows[row], place{k, i}, label, withoutInk)
		}
	}
}

func (l *networkSet) add(row []float32, at place, label page.Label, weight float32) {
	if label == page.Unlabelled {
		l.others = append(l.others, row...)
		return
	}
	addSample(&l.labelled, row, label, weight)
	l.places = append(l.places, at)
}

// addBox also shows a box without its ink, so that what is learnt holds when
// the images are left out.
func (l *networkSet) addBox(f features, at place, label page.Label, withoutInk bool) {
	row := []features{f}
	l.add(flat(row), at, label, 1)
	if withoutInk && f.Evidence.Inked == 1 {
		blank := unmeasured()
		row[0].Ink, row[0].LineInk, row[0].Evidence.Inked, row[0].Evidence.Grey = blank.Ink, blank.LineInk, 0, 0
		l.add(flat(row), at, label, 0.5)
	}
}

// prepare asks the network for its old answers. Labels that agree with them
// are shown less often.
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
	rehearse(memory, 2, 0.3)
	rehearse(l.others, 1, 0.2)
}

// teach returns the set's model, adapted to the labels at some places.
func (c *trainingSet) teach(ctx context.Context, taught func(place) bool) (*Model, error) {
	adapted := *c.model
	if !slices.ContainsFunc(c.second.places, taught) {
		return &adapted, nil
	}
	var group errgroup.Group
	if adapted.method == Full {
		group.Go(func() (err error) {
			adapted.first, err = c.first.teach(ctx, adapted.first, taught)
			return err
		})
	}
	group.Go(func() (err error) {
		adapted.second, err = c.second.teach(ctx, adapted.second, taught)
		return err
	})
	return &adapted, group.Wait()
}

func (l *networkSet) teach(ctx context.Context, network *learn.MLP, taught func(place) bool) (*learn.MLP, error) {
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
	return network.Fit(ctx, &s, learn.Schedule{Epochs: 20, Rate: 0.0015})
}
