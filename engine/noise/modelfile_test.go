package noise

import (
	"encoding/json"
	"fmt"
	"image"
	"reflect"
	"slices"
	"strings"
	"testing"

	"catchword/internal/testkit"
)

// fingerprint gives a model's log odds for the noise of a page, and their mean over its words.
func fingerprint(model *Model) []float32 {
	p, first := spoiled()
	p = turned(p, 1)
	m := Measure(p, MeasureInk(p, scanOf(p, first, image.Rect(0, 0, 20, p.Height), p.Boxes[first+speck].Rect)))
	var odds []float32
	if model.method == Paper {
		odds, _, _ = model.relabelByPaper(newPaperPage(m, model.thresholds, model.reach), nil)
	} else {
		odds, _, _ = model.relabel(m, nil)
	}
	var words mean
	for _, o := range odds[:first] {
		words.add(o, 1)
	}
	return append(odds[first:], words.or(0))
}

// If this fails, a feature has lost its name or changed its meaning, and the
// models that curators keep are broken. Never write the files again.
func TestEarlierModelsStillAnswerAlike(t *testing.T) {
	for name, want := range map[string][]float64{
		"full-1":  {-3.576, -5.773, -4.213, 21.566},
		"paper-1": {-4.504, -2.713, -2.200, 8.058},
	} {
		for i, got := range fingerprint(readModel(t, "testdata/"+name+".json.gz")) {
			near(t, fmt.Sprintf("answer %d of %s", i, name), got, want[i], 0.02)
		}
	}
}

func TestModelSurvivesJSON(t *testing.T) {
	for _, method := range []string{Full, Paper} {
		model, read := adapt(t, shipped(t, method), notes(0)...), new(Model)
		if err := json.Unmarshal(marshal(t, model), read); err != nil || read.Validate() != nil || !reflect.DeepEqual(read, model) {
			t.Errorf("%s: the model has changed: %v", method, err)
		}
	}
	if new(Model).Validate() == nil || (*Model)(nil).Validate() == nil {
		t.Error("an empty model is valid")
	}
}

// reread takes a model through its file, which is changed on the way.
func reread(t *testing.T, model *Model, change func(*modelFile)) (*Model, error) {
	t.Helper()
	var f modelFile
	testkit.Check(t, json.Unmarshal(marshal(t, model), &f))
	change(&f)
	read := new(Model)
	return read, json.Unmarshal(marshal(t, f), read)
}

func TestModelFromBeforeAFeatureGivesItNoWeight(t *testing.T) {
	// This model knows only the height and the score, in that order.
	model := follower(0.4)
	model.memory = make([]byte, 7)
	read, err := reread(t, model, func(f *modelFile) {
		f.Features, f.Memory = []string{"Height", "Score"}, []byte{1, 2, 3, 4}
		f.Relabel.Mean, f.Relabel.Scale, f.Relabel.Layers[0].Weights = []float32{0, 0}, []float32{0, 1}, []float32{0, 0, 0, 20}
	})
	if err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(read.second, model.second) || !slices.Equal(read.memory, []byte{2, 0, 0, 0, 1, 0, 0, 4, 0, 0, 0, 3, 0, 0}) {
		t.Errorf("got %+v, with the memory %v", read.second, read.memory)
	}
}

func TestDamagedAndNewerModelsAreRefused(t *testing.T) {
	full, paper := shipped(t, Full), shipped(t, Paper)
	for _, c := range []struct {
		model  *Model
		change func(*modelFile)
		want   string
	}{
		{paper, func(f *modelFile) { f.Version = 2 }, "newer Catchword"},
		{paper, func(f *modelFile) { f.Features[3] = "Colour" }, "newer Catchword"},
		{paper, func(f *modelFile) { f.Version = 0 }, "no version"},
		{paper, func(f *modelFile) { f.Method = "best" }, "no method"},
		{paper, func(f *modelFile) { f.Features = nil }, "wrong shape"},
		{paper, func(f *modelFile) { f.Reach.Alpha = -1 }, "paper's method"},
		{paper, func(f *modelFile) { f.Memory = f.Memory[1:] }, "cut short"},
		{paper, func(f *modelFile) { f.Seen = []byte{1} }, "cut short"},
		{paper, func(f *modelFile) { f.Relabel.Layers[0].Weights = nil }, "0 weights"},
		{full, func(f *modelFile) { f.First = nil }, "no layers"},
	} {
		if _, err := reread(t, c.model, c.change); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
