package noise

import (
	"fmt"
	"image"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"catchword/assets/corpus"
	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/internal/testkit"
)

func TestFullMethodOnEachKindOfEvidence(t *testing.T) {
	model := shipped(t, Full)
	p, first := spoiled()
	withConfidence := func(scale func(float64) float64) *Measures {
		q := *p
		q.Boxes = slices.Clone(p.Boxes)
		for i := range q.Boxes {
			q.Boxes[i].Confidence = scale(q.Boxes[i].Confidence)
		}
		return Measure(&q, nil)
	}
	for name, m := range map[string]*Measures{
		"image":            Measure(p, MeasureInk(p, scanOf(p, first, p.Boxes[first+speck].Rect, p.Boxes[first+border].Rect))),
		"no image":         Measure(p, nil),
		"no confidences":   withConfidence(func(float64) float64 { return page.Unknown() }),
		"high confidences": withConfidence(func(c float64) float64 { return 0.8 + c/5 }),
		"skew":             Measure(turned(p, 3), nil),
		"no words":         Measure(view{page: p, labels: make([]page.Label, len(p.Boxes))}.withoutWords().page, nil),
	} {
		got := model.Predict(m, nil)
		want := strings.Repeat("t", len(m.rows)-blemishes) + strings.Repeat("n", blemishes)
		// With neither image nor confidences, one blemish has nothing but its place against it.
		nearly := name == "no confidences" && countNoise(got.Verdicts[:first]) == 0 && countNoise(got.Verdicts[first:]) == blemishes-1
		if spelt(got.Verdicts) != want && !nearly || !got.Settled || got.Rounds > 3 {
			t.Errorf("%s: %s after %d rounds", name, spelt(got.Verdicts), got.Rounds)
		}
	}
	if n := countNoise(model.Predict(Measure(p.TextOnly(), nil), nil).Verdicts[:first]); n > 0 {
		t.Errorf("in plain text %d words are noise", n)
	}
}

// allBut labels as noise the boxes from first on, except one.
func allBut(p *page.Page, first, except int) []page.Label {
	labels := labelled(p, page.Noise, first, len(p.Boxes))
	labels[except] = page.Unlabelled
	return labels
}

func TestLabelWinsAndSwaysItsFamily(t *testing.T) {
	model := shipped(t, Full)
	p, first := annotated()
	m := Measure(p, nil)
	before := model.Predict(m, nil)
	after := model.Predict(m, allBut(p, first, first+6))
	if v := after.Verdicts[first]; v.Label != page.Noise || v.Source != page.Curator {
		t.Errorf("the labelled box is %+v", v)
	}
	if was, is := before.Verdicts[first+6].PText, after.Verdicts[first+6].PText; was < 0.5 || is > 0.5 {
		t.Errorf("the rest of the note went from %.3f to %.3f", was, is)
	}
	if n := countNoise(after.Verdicts[:first]); n > 0 {
		t.Errorf("%d words of the text followed the note", n)
	}
	if again := model.Predict(m, nil); !reflect.DeepEqual(again, before) {
		t.Error("taking the labels away does not restore the prediction")
	}
	if drop := Removable(after.Verdicts); !drop[first] || !drop[first+6] || drop[0] {
		t.Errorf("cleaning drops %v", drop)
	}
}

func TestPrecedentPullsByItsSurprise(t *testing.T) {
	m := Measure(printed(1, 3), nil)
	// A box's variance is 2 + 0.5 + 1 + 3. The pull p of a label of noise against
	// log odds of 3.25 solves p = -sigmoid(3.25 + 6.5 p), so it is -1/2.
	odds := slices.Repeat([]float32{3.25}, len(m.rows))
	near(t, "the pull", m.pulls([]int{0}, odds, []page.Label{page.Noise})[0], -0.5, 1e-3)
}

func TestWorthFollowsDoubtAndSpreadsOverFamilies(t *testing.T) {
	model := shipped(t, Full)
	p, first := annotated()
	m := Measure(p, nil)
	said := Prediction{Verdicts: slices.Repeat([]page.Verdict{{Label: page.Text, PText: 0.999}}, len(p.Boxes))}
	for i := first; i < len(p.Boxes); i++ {
		said.Verdicts[i].PText = 0.55
	}
	said.Verdicts[0].PText, said.Verdicts[1] = 0.4, page.Verdict{Label: page.Text, Source: page.Curator, PText: 0.5}
	worth := model.Worth(m, said)
	near(t, "the first of the note", worth[first], 0.45, 1e-9)
	near(t, "a labelled box", worth[1], 0, 0)
	near(t, "a sure box", worth[2], 0.001, 1e-9)
	if last := worth[len(worth)-1]; last >= worth[0] {
		t.Errorf("the last of 16 like boxes is worth %.3f, and a lone one %.3f", last, worth[0])
	}
}

func TestExplanations(t *testing.T) {
	p, first := spoiled()
	m := Measure(p, MeasureInk(p, scanOf(p, first, image.Rect(0, 0, 40, p.Height), p.Boxes[first+speck].Rect)))
	model := shipped(t, Full)
	verdicts := model.Predict(m, labelled(p, page.Noise, 100, 101)).Verdicts
	for box, c := range map[int]struct{ anyOf, noneOf []string }{
		first + speck:  {[]string{"much smaller", "only specks", "in the margin"}, []string{"as tall", "something larger", "below the text"}},
		first + border: {[]string{"13.3 times as tall", "something larger"}, []string{"smaller", "specks", "no ink"}},
		first + dirt:   {[]string{"below the text", "almost no ink", "stray marks"}, []string{"as tall", "margin"}},
		1:              {[]string{"in a line of text"}, []string{"noise"}},
		100:            {[]string{"labelled noise, though the model would call it text"}, nil},
	} {
		sentences := model.Explain(m, verdicts, box)
		says := func(words string) bool { return strings.Contains(strings.Join(sentences, " "), words) }
		if !slices.ContainsFunc(c.anyOf, says) || slices.ContainsFunc(c.noneOf, says) || len(sentences) > mostReasons+1 {
			t.Errorf("box %q: %q", p.Boxes[box].Text, sentences)
		}
	}
	if model.Explain(m, verdicts, len(verdicts)) != nil || model.Explain(m, nil, 0) != nil {
		t.Error("a box that is not there has an explanation")
	}

	p, first = annotated()
	m = Measure(p, nil)
	verdicts = model.Predict(m, allBut(p, first, first+6)).Verdicts
	if got := model.Explain(m, verdicts, first+6); got[0] != "A box like it on this page is labelled noise." {
		t.Errorf("a box that follows a precedent: %q", got)
	}
}

// exercise does all that can be done with a page, and checks that it gives probabilities.
func exercise(t *testing.T, model *Model, p *page.Page, ink *Ink) []page.Verdict {
	t.Helper()
	m := Measure(p, ink)
	m.Columns()
	model.Predict(m, []page.Label{page.Noise, page.Text})
	said := model.Predict(m, nil)
	if len(said.Verdicts) != len(p.Boxes) {
		t.Fatalf("%d verdicts on %d boxes", len(said.Verdicts), len(p.Boxes))
	}
	for i, worth := range model.Worth(m, said) {
		if v := said.Verdicts[i]; !(v.PText >= 0 && v.PText <= 1 && worth > 0) || v.Label != labelOf(v.PText >= 0.5) {
			t.Fatalf("box %d is %+v, and worth %v", i, v, worth)
		}
		if i < 3 && len(model.Explain(m, said.Verdicts, i)) == 0 {
			t.Errorf("box %d has no explanation", i)
		}
	}
	return said.Verdicts
}

func TestOddPages(t *testing.T) {
	word := box(10, 10, 60, 20, "word", 0.5)
	with := func(r image.Rectangle) *page.Page {
		p := printed(1, 4)
		addAlone(p, page.Box{Rect: r, Text: "odd", Confidence: 7})
		return p
	}
	unsized := printed(1, 4)
	unsized.Width, unsized.Height = 0, 0
	pages := map[string]*page.Page{
		"empty":       {},
		"one box":     pageOf(word),
		"piled":       pageOf(slices.Repeat([]page.Box{word}, 2000)...),
		"no area":     pageOf(box(5, 5, 0, 0, "a", 0.1), box(9, 5, 0, 10, "b", 0.2)),
		"no size":     unsized,
		"no position": with(image.Rectangle{}),
		"negative":    with(image.Rect(-900, -900, -800, -880)),
		"inverted":    with(image.Rectangle{image.Pt(500, 300), image.Pt(400, 250)}),
		"vast":        with(image.Rect(-2e9, -2e9, 2e9, 2e9)),
		"far away":    with(image.Rect(2e9, 2e9, 2e9+50, 2e9+20)),
		"sideways":    moved(printed(1, 8), func(r image.Rectangle) image.Rectangle { return image.Rect(r.Min.Y, r.Min.X, r.Max.Y, r.Max.X) }),
		"plain text":  printed(1, 4).TextOnly(),
	}
	scan := scanOf(printed(1, 4), 10)
	for _, method := range []string{Full, Paper} {
		model := shipped(t, method)
		for name, p := range pages {
			t.Run(method+"/"+name, func(t *testing.T) {
				exercise(t, model, p, nil)
				exercise(t, model, p, MeasureInk(p, scan))
			})
		}
	}
}

// The sample files have no labels, but what many producers read as a long word
// of letters is nearly always one, and no page of print is mostly noise.
func TestOtherProducersFiles(t *testing.T) {
	paths := testkit.Must(filepath.Glob(filepath.Join(corpus.Shared(t), "formats", "ocr", "*")))
	full, paper := shipped(t, Full), shipped(t, Paper)
	files := 0
	for _, path := range paths {
		pages, _, err := format.ReadFile(path)
		if err != nil {
			t.Logf("passed over: %v", err)
			continue
		}
		files++
		var boxes, noise, words, lost int
		for _, p := range pages {
			if !testing.Short() {
				exercise(t, paper, p, nil)
			}
			for i, v := range exercise(t, full, p, nil) {
				boxes, noise = boxes+1, noise+int(oneIf(v.Label == page.Noise))
				if s := spell(p.Boxes[i].Text); s.letters >= 5 && s.wordlike() > 0.9 {
					words, lost = words+1, lost+int(oneIf(v.Label == page.Noise))
				}
			}
		}
		// This one is mostly the cut-off edge of a facing page, read as "Ullll" and "tshral".
		garbage := filepath.Base(path) == "hocr-19-alternatives.html"
		if garbage != (lost > 1+words/20 || noise > boxes/4) {
			t.Errorf("%s: noise are %d of %d boxes, and %d of %d long words", path, noise, boxes, lost, words)
		}
	}
	if files < 20 {
		t.Errorf("only %d files were read", files)
	}
}

// BenchmarkPage gives the cost of a word on an ordinary page and on two of a newspaper.
func BenchmarkPage(b *testing.B) {
	for _, method := range []string{Full, Paper} {
		model := shipped(b, method)
		for _, p := range []*page.Page{printed(1, 28), printed(4, 180), printed(12, 600)} {
			b.Run(fmt.Sprintf("%s/%d_words", method, len(p.Boxes)), func(b *testing.B) {
				for b.Loop() {
					model.Predict(Measure(p, nil), nil)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(p.Boxes)), "ns/word")
			})
		}
	}
}
