package rerun

import (
	"encoding/json"
	"image"
	"math"
	"slices"
	"strings"
	"testing"

	"catchword/engine/learn"
	"catchword/engine/page"
	"catchword/internal/testkit"
)

func row(i, scale int) image.Rectangle { return image.Rect(0, 20*i*scale, 100*scale, (20*i+15)*scale) }

// placedPage puts the lines of plainPage in rows. A row of "-" stays empty.
func placedPage(text string, scale int) *page.Page {
	p, i := &page.Page{Width: 100 * scale, Height: 200 * scale}, 0
	for block := range strings.SplitSeq(text, "|") {
		p.AddBlock("", image.Rectangle{})
		for line := range strings.SplitSeq(block, "\n") {
			if line != "-" {
				p.AddLine(page.Line{Rect: row(i, scale), Text: line})
			}
			i++
		}
	}
	p.Finish()
	return p
}

var printed = []page.Transcription{
	{Rect: row(0, 1), Text: "abcdefghij"},
	{Rect: row(1, 1), Text: "klmnopqrſt"},
	{Rect: row(3, 1), Text: "0123456789"},
}

func TestBlockAccuracy(t *testing.T) {
	p := placedPage("abcdefghiX\nklmnopqrst\n,.|0123456|noise", 1)
	if got := BlockAccuracy(p, printed); !slices.EqualFunc(got, []float64{1 - (1+3)/20.0, 0.7, 0}, near) {
		t.Errorf("transcribed in full, the blocks have %v", got)
	}
	for _, p := range []*page.Page{p, p.TextOnly()} {
		if got := TranscribedAccuracy(p, printed); !slices.EqualFunc(got, []float64{0.95, 0.7, math.NaN()}, near) {
			t.Errorf("transcribed in part, the blocks have %v", got)
		}
	}
	if got := BlockAccuracy(p, nil); slices.ContainsFunc(got, page.Known) {
		t.Errorf("without truth the blocks have %v", got)
	}
}

func TestGainExamples(t *testing.T) {
	before := placedPage("abcdefXXXX\n-|-\n0123456789|untranscribed", 1)
	after := placedPage("abcdefghij|klmnopqrsX\nother\n01234567XX", 3)
	for _, after := range []*page.Page{after, after.TextOnly()} {
		got := GainExamples(before, after, Measure(before, nil, 0), printed)
		if len(got) != 2 || !near(got[0].Gain, (4+9)/20.0) || got[0].Transcribed != 20 || !near(got[1].Gain, -0.2) || got[1].Chars != 10 {
			t.Errorf("the examples are %+v", got)
		}
	}
	if got := GainExamples(&page.Page{}, after, nil, printed); got != nil {
		t.Errorf("an empty page gives %+v", got)
	}
}

func blockOf(dictionary float64) Block {
	return Block{Dictionary: dictionary, Trigram: math.NaN(), PageDictionary: math.NaN(), Chars: 100}
}

func TestLearnGain(t *testing.T) {
	var examples []GainExample
	for i := range 20 {
		examples = append(examples,
			GainExample{Block: blockOf(0.3 + float64(i)/1000), Gain: 0.2},
			GainExample{Block: blockOf(0.9 + float64(i)/1000), Gain: -0.04})
	}
	none := LearnGain(examples[:fewestExamples-1])
	if none != nil || page.Known(none.Page([]Block{{Chars: 1}})) || page.Known(none.Ratios(0).Candidates) {
		t.Errorf("too few examples give %+v", none)
	}
	var g *Gain
	if err := json.Unmarshal(testkit.Must(json.Marshal(LearnGain(examples))), &g); err != nil || g.Validate() != nil {
		t.Fatal(err, g.Validate())
	}
	got := g.Page([]Block{{Dictionary: 0.2, Chars: 100}, {Dictionary: 1, Chars: 300}})
	if !near(got, (0.2-3*0.04)/4) || !near(g.Miss(), 0) {
		t.Errorf("the page gains %v, and the model misses by %v", got, g.Miss())
	}
	g.Features[0] = "font"
	if g.Validate() == nil || page.Known(g.Page(nil)) {
		t.Error("an unknown feature is accepted, or a page without blocks has a gain")
	}
}

func TestRatios(t *testing.T) {
	knn := &learn.KNN{Y: []float64{0.1, -0.1, 0.3, 0}, Weights: []float64{1, 2, 3, 4}}
	g := Gain{HeldOut: []float64{0.05, 0.02, 0.01, -0.01}, Neighbours: knn}
	if r := g.Ratios(0.02); !near(r.Candidates, 0.3) || !near(r.Harmed, 0.2) || !near(r.Missed, 0.3) || !near(r.Gained, -0.01) {
		t.Errorf("the ratios are %+v", r)
	}
}

func TestRetrainKeepsOnlyWhatIsShownToBeBetter(t *testing.T) {
	made := func(gain func(i int) float64) (examples []GainExample) {
		for i := range 30 {
			examples = append(examples, GainExample{Block: blockOf(float64(i) / 30), Gain: gain(i)})
		}
		return examples
	}
	steady := made(func(i int) float64 { return 0.2 - float64(i)/200 })
	erratic := made(func(i int) float64 { return float64(i%2*2-1) * (0.1 + float64(i)/1000) })
	first := Retrain(nil, steady)
	if !first.Kept || first.Gain == nil || !strings.Contains(first.Reason, "30 blocks") {
		t.Fatalf("a steady gain gives %+v", first)
	}
	for want, examples := range map[string][]GainExample{"there are 3": steady[:3], "does not show": erratic} {
		if r := Retrain(first.Gain, examples); r.Kept || r.Gain != first.Gain || !strings.Contains(r.Reason, want) {
			t.Errorf("want %q, and got %+v", want, r)
		}
	}
}
