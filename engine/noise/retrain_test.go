package noise

import (
	"context"
	"errors"
	"image"
	"strings"
	"testing"

	"catchword/engine/page"
	"catchword/internal/testkit"
)

// stamped makes pages with a library's stamp under the text, each in another
// place and one misread. The first few have it labelled as noise. The stamp's
// boxes are each page's last three.
func stamped(pages, labelledPages int) (examples []Example) {
	for k := range pages {
		p := printed(1, 20+k)
		first, x, y := len(p.Boxes), 220+17*k, p.Height-120+5*k
		name := "Stadtbibliothek"
		if k == 2 {
			name = "Stadtbibliothck"
		}
		p.AddBlock("", image.Rectangle{})
		p.AddLine(page.Line{}, box(x, y, 225, 30, name, 0.9), box(x+240, y, 30, 30, "zu", 0.9), box(x+285, y, 105, 30, "Dresden", 0.9))
		p.Finish()
		e := Example{Measures: Measure(p, nil)}
		if k < labelledPages {
			e.Labels = labelled(p, page.Noise, first, len(p.Boxes))
		}
		examples = append(examples, e)
	}
	return examples
}

func retrain(t *testing.T, shipped, current *Model, examples []Example) Retraining {
	t.Helper()
	r := testkit.Must(Retrain(t.Context(), shipped, current, examples, nil))
	t.Log(r.Reason)
	return r
}

func TestRetrainLearnsAStamp(t *testing.T) {
	model, unseen := shipped(t, Full), stamped(7, 0)[6].Measures
	for name, examples := range map[string][]Example{"on one page of five": stamped(5, 1), "on three pages alone": stamped(3, 3)} {
		r := retrain(t, model, model, examples)
		before, after := model.Predict(unseen, nil).Verdicts, r.Model.Predict(unseen, nil).Verdicts
		if !r.Kept || countNoise(before) > 0 || countNoise(after) != 3 || countNoise(after[len(after)-3:]) != 3 {
			t.Errorf("labelled %s: kept %v, and another page went from\n%s to\n%s", name, r.Kept, spelt(before), spelt(after))
		}
		if _, noise := countLabels(examples); r.After.Total() != noise {
			t.Errorf("labelled %s: the figures count %d labels of %d", name, r.After.Total(), noise)
		}
		if again := retrain(t, model, r.Model, examples); again.Kept || again.Model != r.Model {
			t.Errorf("labelled %s: the same labels replaced the model again", name)
		}
	}
}

func TestRetrainLearnsARuleAndItsReversal(t *testing.T) {
	model, examples := shipped(t, Full), notes(-1, 0, 1)
	p, first := annotated()
	r := retrain(t, model, model, examples)
	if n := countNoise(r.Model.Predict(Measure(p, nil), nil).Verdicts[first:]); !r.Kept || n < 14 || r.After.F1() <= r.Before.F1() {
		t.Fatalf("%d of 16 words of a note are noise after %+v", n, r)
	}
	for k := range examples {
		examples[k].Labels = labelled(p, page.Text, first, len(p.Boxes))
	}
	r = retrain(t, model, r.Model, examples)
	if n := countNoise(r.Model.Predict(Measure(p, nil), nil).Verdicts); n > 0 {
		t.Errorf("%d words are still noise after the curator changed their mind", n)
	}
}

// derivedOverNoise makes pages whose noise lies inside transcribed lines, and so is labelled text.
func derivedOverNoise() []Example {
	examples := books()
	for k := range examples {
		n := len(examples[k].Labels)
		examples[k].Labels = labelled(examples[k].Measures.page, page.Text, n-20, n)
		examples[k].Sources = make([]page.Source, n)
		for i := n - 20; i < n; i++ {
			examples[k].Sources[i] = page.Derived
		}
	}
	return examples
}

func TestRetrainLeavesAModelThatIsNotShownWorse(t *testing.T) {
	model := shipped(t, Full)
	contradicting := notes(-1, 0, 1)
	for _, e := range contradicting[1:] {
		copy(e.Labels, labelled(e.Measures.page, page.Text, 0, len(e.Labels)))
	}
	for name, c := range map[string]struct {
		examples []Example
		reason   string
	}{
		"no labels":               {stamped(3, 0), "no labels"},
		"labels that agree":       {books(), "It gets 0 of"},
		"labels that contradict":  {contradicting, "does not show it to be better"},
		"a stamp without repeats": {stamped(1, 1), "It gets 3 of 3 labelled boxes wrong, too few"},
		"single lines":            {derivedOverNoise(), "single transcribed lines"},
	} {
		r := retrain(t, model, model, c.examples)
		if r.Kept || r.Model != model || !strings.Contains(r.Reason, "stays as it was") || !strings.Contains(r.Reason, c.reason) {
			t.Errorf("%s: kept %v: %s", name, r.Kept, r.Reason)
		}
	}
}

func TestRetrainGoesBackToTheShippedModel(t *testing.T) {
	model, examples := shipped(t, Full), derivedOverNoise()
	for name, current := range map[string]*Model{
		"of another method":      shipped(t, Paper),
		"taught by single lines": adapt(t, model, examples...),
	} {
		if r := retrain(t, model, current, examples); r.Kept || r.Model != model || !strings.Contains(r.Reason, "shipped model is used") {
			t.Errorf("after a model %s: %s", name, r.Reason)
		}
	}
}

func TestDerivedLabelsOfAWholePageAreTrusted(t *testing.T) {
	examples := derivedOverNoise()[:2]
	last := len(examples[0].Labels) - 1
	examples[0].Labels[last], examples[1].Labels[0] = page.Noise, page.Noise // the second is a curator's
	trusted, _ := splitByTrust(examples)
	if text, noise := countLabels(trusted); text != 19 || noise != 2 {
		t.Errorf("%d labels of text and %d of noise are trusted, want 19 and 2", text, noise)
	}
}

func TestGainMustBeBeyondChance(t *testing.T) {
	for c, want := range map[change]bool{
		{fixed: 2}: false, {fixed: 3}: true, {fixed: 5, broken: 2}: false, {fixed: 8, broken: 2}: true,
		{fixed: 55, broken: 45}: false, {fixed: 5, unchecked: 2}: false,
	} {
		if c.showsGain(leastGainByPages) != want {
			t.Errorf("it %v: want %v", c, want)
		}
	}
}

func TestRetrainStops(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	model := shipped(t, Full)
	if _, err := Retrain(stopped, model, model, notes(0), nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
