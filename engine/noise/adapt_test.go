package noise

import (
	"context"
	"encoding/json"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"catchword/engine/learn"
	"catchword/engine/page"
	"catchword/internal/testkit"
)

func adapt(t *testing.T, model *Model, examples ...Example) *Model {
	t.Helper()
	return testkit.Must(model.Adapt(t.Context(), examples, nil))
}

func marshal(t *testing.T, v any) []byte {
	t.Helper()
	return testkit.Must(json.Marshal(v))
}

// notes are pages whose curator calls the note in the margin noise, and the
// last ten words before it text.
func notes(skews ...float64) (examples []Example) {
	for _, degrees := range skews {
		p, first := annotated()
		labels := labelled(p, page.Noise, first, len(p.Boxes))
		copy(labels, labelled(p, page.Text, first-10, first)[:first])
		examples = append(examples, Example{Measures: Measure(turned(p, degrees), nil), Labels: labels})
	}
	return examples
}

func TestAdaptLearnsACuratorsRuleAndKeepsTheRest(t *testing.T) {
	model := shipped(t, Full)
	was := marshal(t, model)
	adapted := adapt(t, model, notes(-1, 1)...)
	p, first := annotated()
	before, after := model.Predict(Measure(p, nil), nil).Verdicts, adapted.Predict(Measure(p, nil), nil).Verdicts
	if countNoise(before[first:]) > 2 || countNoise(after[first:]) < 14 || countNoise(after[:first]) > 0 {
		t.Errorf("another page was\n%s and is\n%s", spelt(before), spelt(after))
	}
	p, first = spoiled()
	if v := adapted.Predict(Measure(p, nil), nil).Verdicts; countNoise(v[first:]) != blemishes || countNoise(v[:first]) > 0 {
		t.Errorf("a page of another kind is %s", spelt(v))
	}
	if !slices.Equal(marshal(t, model), was) {
		t.Error("the model that was adapted has changed")
	}
	if !reflect.DeepEqual(adapted, adapt(t, model, notes(-1, 1)...)) {
		t.Error("the same labels gave another model")
	}
}

func TestFewLabelsOrOneClassDoNoHarm(t *testing.T) {
	p, first := spoiled()
	m, other := Measure(p, nil), Measure(turned(p, 1), nil)
	for _, method := range []string{Full, Paper} {
		model := shipped(t, method)
		before := model.Predict(other, nil).Verdicts
		for name, labels := range map[string][]page.Label{
			"none":             nil,
			"three, all noise": labelled(p, page.Noise, first, first+blemishes),
			"three, all wrong": labelled(p, page.Noise, 50, 53),
			"only text":        labelled(p, page.Text, 0, first),
		} {
			changed := 0
			for i, v := range adapt(t, model, Example{Measures: m, Labels: labels}).Predict(other, nil).Verdicts {
				changed += int(oneIf(v.Label != before[i].Label && (name != "three, all wrong" || i < 50 || i >= 53)))
			}
			if changed > 1 {
				t.Errorf("%s, %s: %d other boxes changed", method, name, changed)
			}
		}
	}
}

func judge(t *testing.T, shipped, current *Model, examples []Example) Judgement {
	t.Helper()
	return testkit.Must(Judge(t.Context(), shipped, current, examples))
}

func TestJudge(t *testing.T) {
	model, examples := shipped(t, Full), notes(-1, 0, 1)
	j := judge(t, model, model, examples)
	if j.Before.Total() != 78 || j.After.Total() != 78 || j.Before.Recall() > 0.2 || j.After.F1() < 0.9 || j.TooFew || j.Worse {
		t.Errorf("a rule that carries over: %+v", j)
	}
	if again := judge(t, model, adapt(t, model, examples...), examples); again.Before != j.After || again.After != j.After {
		t.Errorf("retraining on the same labels: %+v, want %+v twice", again, j.After)
	}
	paper := adapt(t, shipped(t, Paper), examples...)
	if got, want := judge(t, model, paper, examples).Before, Score([]*Model{paper, paper, paper}, examples).Model; got != want {
		t.Errorf("before a change of method: %+v, want %+v", got, want)
	}
	if j := judge(t, model, model, examples[:1]); !j.TooFew || j.Worse || j.After.Total() != 26 {
		t.Errorf("26 labels on one page: %+v", j)
	}
	if j := judge(t, model, model, nil); j != (Judgement{TooFew: true}) {
		t.Errorf("no labels: %+v", j)
	}
}

func TestJudgeHoldsLabelsOutAndWarns(t *testing.T) {
	// Only the first page calls its note noise. Held out, nothing can teach that.
	model, examples := shipped(t, Full), notes(-1, 0, 1)
	examples[1].Labels = slices.Repeat([]page.Label{page.Text}, len(examples[1].Labels))
	examples[2].Labels = examples[1].Labels
	if j := judge(t, model, model, examples); j.After.TP > 0 {
		t.Errorf("the training saw the labels that judge it: %+v", j.After)
	}

	// Two curators disagree on the note, and a third page has plain noise.
	p, first := spoiled()
	plain := Example{Measures: Measure(p, nil), Labels: labelled(p, page.Noise, first, first+blemishes)}
	if j := judge(t, model, model, []Example{examples[0], examples[1], plain}); !j.Worse {
		t.Errorf("labels that contradict each other: %+v", j)
	}
}

// books are pages labelled in full, each in a group of its own.
func books() (examples []Example) {
	for i, group := range []string{"a", "b", "c"} {
		p, first := spoiled()
		labels := labelled(p, page.Noise, first, len(p.Boxes))
		copy(labels, labelled(p, page.Text, 0, first)[:first])
		examples = append(examples, Example{Measures: Measure(turned(p, float64(i)), nil), Labels: labels, Group: group})
	}
	return examples
}

func TestTrainingIsRepeatableAndLearns(t *testing.T) {
	for _, method := range []string{Full, Paper} {
		var files [2][]byte
		for i := range files {
			var last [2]int
			model, err := Train(t.Context(), method, books()[:2], func(done, total int) { last = [2]int{done, total} })
			if err != nil || last[0] == 0 || last[0] != last[1] {
				t.Fatalf("%s: progress ended at %v: %v", method, last, err)
			}
			if got := Score([]*Model{model}, books()[2:]).Model; got.TP != blemishes || got.FP > 0 {
				t.Errorf("%s: on the third page %+v", method, got)
			}
			files[i] = marshal(t, model)
		}
		if !slices.Equal(files[0], files[1]) {
			t.Errorf("%s: two trainings differ", method)
		}
	}
}

func TestFoldsKeepGroupsApart(t *testing.T) {
	examples := append(books(), books()[0])
	models := testkit.Must(TrainFolds(t.Context(), Paper, examples, nil))
	without := testkit.Must(Train(t.Context(), Paper, examples[1:3], nil))
	if !reflect.DeepEqual(models[0], without) || models[3] != models[0] || models[1] == models[0] {
		t.Error("the first group's model is not that of the other two")
	}
}

func TestScore(t *testing.T) {
	// The first page ends as ttttt in four rounds and the second as nnn in one,
	// each box with a probability within 0.001 of 1 or 0.
	text, noise, model := page.Text, page.Noise, follower(0.4)
	r := Score([]*Model{model, model}, []Example{
		{Measures: chain(0.9, 0.8, 0.1, 0.1, 0.1), Labels: []page.Label{text, text, text, noise}},
		{Measures: chain(0.1, 0.2, 0.1), Labels: []page.Label{noise, text, text}},
	})
	if r.Model != (learn.Confusion{TP: 1, FP: 2, FN: 1, TN: 3}) || r.Rules != (learn.Confusion{TP: 2, FP: 3, TN: 2}) {
		t.Errorf("the model has %+v and the rules %+v", r.Model, r.Rules)
	}
	near(t, "the share that settles", r.Settled, 0.5, 0)
	near(t, "the calibration error", r.Calibration, (1.0+2.0)/7, 0.001)
}

func TestTrainingRefusesAndStops(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	model, oneClass := shipped(t, Full), books()[:1]
	oneClass[0].Labels = oneClass[0].Labels[:9]
	check := func(what string, want, got error) {
		if !errors.Is(got, want) {
			t.Errorf("%s: got %v, want %v", what, got, want)
		}
	}
	_, err := Train(t.Context(), Full, oneClass, nil)
	check("one class", ErrOneClass, err)
	_, err = CrossValidate(t.Context(), Paper, books()[:1], nil)
	check("one group", ErrOneGroup, err)
	_, err = Train(stopped, Full, books(), nil)
	check("training", context.Canceled, err)
	_, err = model.Adapt(stopped, books(), nil)
	check("adapting", context.Canceled, err)
	_, err = Judge(stopped, model, model, books())
	check("judging", context.Canceled, err)
	_, err = Train(t.Context(), "best", books(), nil)
	if err == nil {
		t.Error("an unknown method was trained")
	}
}

func TestOnlyAPageLabelledInFullHasUndecidedBoxes(t *testing.T) {
	p := printed(1, 130)
	m, random, n := Measure(p, nil), rand.New(rand.NewPCG(1, 1)), len(p.Boxes)
	for _, c := range []struct{ labels, spared int }{{n / 3, 0}, {n - 300, 100}} {
		e := withUndecidedAsText(Example{Measures: m, Labels: labelled(p, page.Noise, 0, c.labels)}, random)
		if text, noise := countLabels([]Example{e}); noise != c.labels || text < c.spared*3/4 || text > c.spared*5/4 {
			t.Errorf("%d labels of noise became %d, and %d of text", c.labels, noise, text)
		}
	}
}
