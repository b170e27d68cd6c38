package lines

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"catchword/engine/lexicon"
	"catchword/engine/page"
	"catchword/internal/testkit"
)

// typeset gives each byte 10 by 20 pixels, and each line 30. A word with a # is doubted.
func typeset(lines ...string) *page.Page {
	p := &page.Page{Engine: "tesseract 5.3.0"}
	for i, line := range lines {
		var words []page.Box
		x := 0
		for word := range strings.SplitSeq(line, " ") {
			b := page.Box{Rect: image.Rect(x, 30*i, x+10*len(word), 30*i+20), Text: word, Confidence: 0.95 - 0.01*float64(len(words)%2)}
			if strings.Contains(word, "#") {
				b.Confidence = 0.3
			}
			words, x = append(words, b), b.Rect.Max.X+10
		}
		p.AddLine(page.Line{Confidence: page.Unknown()}, words...)
	}
	p.Finish()
	return p
}

// misprint makes pages on which up to four letters of each line are read as wrong.
func misprint(pages int, wrong byte, seed uint64) []Example {
	random := rand.New(rand.NewPCG(seed, 1))
	words := strings.Fields("paper press forme quoin chase sorts proof sheet")
	examples := make([]Example, pages)
	for k := range examples {
		e := &examples[k]
		var read []string
		for range 20 {
			var text string
			for range 8 {
				text += " " + words[random.IntN(len(words))]
			}
			line, errors := []byte(text[1:]), random.IntN(5)
			for _, word := range random.Perm(8)[:errors] {
				line[6*word+2] = wrong
			}
			read, e.Truth, e.Accuracy = append(read, string(line)), append(e.Truth, text[1:]), append(e.Accuracy, 1-float64(errors)/47)
		}
		e.Page, e.Group = typeset(read...), fmt.Sprint(k)
	}
	return examples
}

var trained = sync.OnceValue(func() *Model { return testkit.Must(Train(context.Background(), misprint(60, '#', 1))) })

// miss is the mean absolute error. Always guessing the mean would give 0.026.
func miss(m *Model, examples []Example) float64 {
	var sum, n float64
	for _, e := range examples {
		for i, a := range m.Estimate(e.Input) {
			sum, n = sum+math.Abs(a-e.Accuracy[i]), n+1
		}
	}
	return sum / n
}

func TestTrainLearnsAndSurvivesSaving(t *testing.T) {
	var saved Model
	if err := errors.Join(json.Unmarshal(testkit.Must(json.Marshal(trained())), &saved), saved.Validate()); err != nil {
		t.Fatal(err)
	}
	fresh := misprint(5, '#', 2)
	if got := miss(&saved, fresh); !(got < 0.012) || got != miss(trained(), fresh) {
		t.Errorf("it misses by %.4f, and before saving by %.4f", got, miss(trained(), fresh))
	}
	for name, damage := range map[string]func(*Model){
		"features": func(m *Model) { m.Features = m.Features[1:] }, "risks": func(m *Model) { m.Risks = m.Risks[1:] },
		"network": func(m *Model) { m.Network = nil }, "correction": func(m *Model) { m.Correction = []float64{1} },
	} {
		m := saved
		damage(&m)
		if m.Validate() == nil {
			t.Errorf("damaged %s pass", name)
		}
	}
}

func TestAdaptLearnsABooksOwnFault(t *testing.T) {
	// This engine writes x, and is sure of it.
	typed, fresh := misprint(4, 'x', 3), misprint(5, 'x', 4)
	before := miss(trained(), fresh)
	if after := miss(testkit.Must(trained().Adapt(t.Context(), typed)), fresh); !(after < 0.6*before) {
		t.Errorf("it misses by %.4f, and did by %.4f", after, before)
	}
	if miss(trained(), fresh) != before || testkit.Must(trained().Adapt(t.Context(), nil)) != trained() {
		t.Error("the start model has changed")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := trained().Adapt(ctx, typed); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}

func TestOneWrongTranscriptionDoesLittleHarm(t *testing.T) {
	typed, fresh := misprint(1, '#', 3), misprint(5, '#', 4)
	typed[0].Truth[0], typed[0].Accuracy[0] = "this was typed under another line", 0
	if got := miss(testkit.Must(trained().Adapt(t.Context(), typed)), fresh); !(got < 0.015) {
		t.Errorf("it misses by %.4f", got)
	}
}

func TestCharacterConfidencesCount(t *testing.T) {
	p := typeset("paper press", "paper press", "paper press")
	p.Engine = "ABBYY"
	for i := range p.Boxes {
		p.Boxes[i].Confidence, p.Boxes[i].CharConfidence = page.Unknown(), []float32{1, 1, 1, 1, 1}
	}
	p.Boxes[2].CharConfidence[1] = 0.2
	if got := boxConfidence(p, &p.Boxes[2]); math.Abs(got-(0.84+0.2)/2) > 1e-6 {
		t.Errorf("confidence %v", got)
	}
	// One of six is low, so it lies √5 deviations below the mean and the others 1/√5 above.
	line := measure(Input{Page: p}, trained().Risks)[1]
	got := float64(line.x[fRelative])
	if math.Abs(got-(1/math.Sqrt(5)-math.Sqrt(5))/2) > 1e-5 || line.evidence != words|positions|confidence {
		t.Errorf("relative confidence %v, evidence %b", got, line.evidence)
	}
	if got := Doubtful(Input{Page: p}, 1); !slices.Equal(got, []int{2}) {
		t.Errorf("doubtful are %v", got)
	}
}

func TestDoubtfulWeighsConfidenceAgainstTheLexicon(t *testing.T) {
	p := typeset("sure vouched t# unknown name speck")
	p.Boxes[1].Confidence, p.Boxes[3].Confidence = 0.3, 0.8
	in := Input{Page: p, Verdicts: make([]page.Verdict, 6), Reading: &lexicon.Reading{
		Words: []lexicon.Word{{Chars: 4}, {Chars: 7}, {Chars: 1}, {Chars: 7, Distance: 1}, {Chars: 4, Distance: 1}, {Chars: 5}},
	}}
	in.Verdicts[5].Label = page.Noise
	if got := Doubtful(in, 0); !slices.Equal(got, []int{2, 3, 5}) {
		t.Errorf("doubtful are %v", got)
	}
}

func TestNoiseCapsTheEstimateAndLeavesTheQueue(t *testing.T) {
	in := Input{Page: typeset("paper press forme quoin", "paper press forme quoin", "paper")}
	in.Verdicts = slices.Repeat([]page.Verdict{{Label: page.Text, PText: 1}}, 9)
	in.Verdicts[7], in.Verdicts[8] = page.Verdict{Label: page.Noise}, page.Verdict{Label: page.Noise}
	estimates := trained().Estimate(in)
	if estimates[0] < 0.9 || estimates[1] != 0.75 || estimates[2] != 0 {
		t.Errorf("estimates %v", estimates)
	}
	if cs := Candidates("p", in, estimates); len(cs) != 2 || cs[0].Flaw != 0 || cs[1].Flaw != 1 {
		t.Errorf("candidates %+v", cs)
	}
}

func TestFlawedLines(t *testing.T) {
	const sound = "paper press forme quoin chase"
	for name, line := range map[string]string{
		"scrap": "a.", "figures": "1668 12 4096 7 1809 300 a",
		"with a note": sound + strings.Repeat(" ", 14) + "Psal", "half of another": sound,
	} {
		p := typeset(sound, sound, line, sound, sound)
		if l := &p.Lines[2]; name == "half of another" {
			l.Rect.Max.Y += 20
		}
		if cs := Candidates("p", Input{Page: p}, make([]float64, 5)); cs[0].Flaw != 0 || cs[2].Flaw < 0.9 {
			t.Errorf("%s: flaw %v, and %v for a sound line", name, cs[2].Flaw, cs[0].Flaw)
		}
	}
}

func TestMarkErrors(t *testing.T) {
	got := markErrors(Input{Page: typeset("ſie fah hn")}, 0, "sie  ſah ihn").wrong
	if want := []bool{4: true, 8: true, 9: false}; !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestAnyPageGetsEstimatesAndAQueue(t *testing.T) {
	place := rapid.OneOf(rapid.IntRange(-50, 500), rapid.Just(0), rapid.IntRange(-1<<31, 1<<31))
	box := rapid.Custom(func(t *rapid.T) page.Box {
		return page.Box{
			Rect:       image.Rect(place.Draw(t, "x0"), place.Draw(t, "y0"), place.Draw(t, "x1"), place.Draw(t, "y1")),
			Text:       rapid.StringOfN(rapid.RuneFrom([]rune("aZ7 .ſ\u0364")), 0, 6, -1).Draw(t, "text"),
			Confidence: rapid.SampledFrom([]float64{0, 0.5, 1, page.Unknown()}).Draw(t, "confidence"),
		}
	})
	rapid.Check(t, func(t *rapid.T) {
		p := &page.Page{Engine: "tesseract"}
		for _, b := range rapid.SliceOfN(box, 0, 6).Draw(t, "lines") {
			p.AddLine(page.Line{Rect: b.Rect, Text: b.Text, Confidence: b.Confidence}, rapid.SliceOfN(box, 0, 4).Draw(t, "words")...)
		}
		p.Finish()
		estimates := trained().Estimate(Input{Page: p})
		cs := Candidates("p", Input{Page: p}, estimates)
		queue := Choose(cs, nil, Mixed, 10, 1)
		outOfRange := func(c Choice) bool { return !(c.Accuracy >= 0 && c.Accuracy <= 1 && c.Flaw >= 0 && c.Flaw <= 1) }
		if len(queue) != min(len(cs), 10) || slices.ContainsFunc(queue, outOfRange) {
			t.Fatalf("got %+v", queue)
		}
	})
}

func TestRetrainKeepsOnlyWhatIsShownToBeBetter(t *testing.T) {
	shipped := trained()
	learned := testkit.Must(Retrain(t.Context(), shipped, shipped, misprint(4, 'x', 3)))
	if fresh := misprint(5, 'x', 4); !learned.Kept || !(miss(learned.Model, fresh) < 0.7*miss(shipped, fresh)) {
		t.Fatalf("a book's own fault is not learned: %s", learned.Reason)
	}
	if more := testkit.Must(Retrain(t.Context(), shipped, learned.Model, misprint(12, 'x', 3))); !more.Kept {
		t.Errorf("more of the same lines are refused: %s", more.Reason)
	}

	few, erratic := misprint(1, 'x', 3), misprint(3, '#', 3)
	for i := fewestLines - 1; i < len(few[0].Accuracy); i++ {
		few[0].Accuracy[i] = page.Unknown()
	}
	for i := range erratic {
		for line := range erratic[i].Accuracy {
			erratic[i].Accuracy[line] += 0.03 * float64(line%3-1)
		}
	}
	for want, examples := range map[string][]Example{"there are 19": few, "does not show": erratic} {
		r := testkit.Must(Retrain(t.Context(), shipped, learned.Model, examples))
		if r.Kept || r.Model != learned.Model || !strings.Contains(r.Reason, want) {
			t.Errorf("want %q, and got %v: %s", want, r.Kept, r.Reason)
		}
	}
}
