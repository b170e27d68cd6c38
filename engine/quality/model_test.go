package quality_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"catchword/assets"
	"catchword/assets/corpus"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/raster"
	"catchword/internal/testkit"
)

var evidences = []quality.Evidence{quality.All, quality.OCR, quality.Text, quality.Image}

func under(in quality.Input, e quality.Evidence) quality.Assessment {
	in.Evidence = e
	return assets.Quality().Assess(in)
}

func inOrder(a quality.Assessment) bool {
	return 0 <= a.Low && a.Low <= a.Accuracy && a.Accuracy <= a.High && a.High <= 1 && a.Low < a.High
}

func TestEachEvidenceUsesOnlyItsOwn(t *testing.T) {
	l := sound()
	in := input(l.image, l.ocr)
	noScan, noOCR := in, input(l.image, nil)
	noScan.Print = nil
	for e, less := range map[quality.Evidence]quality.Input{quality.OCR: noScan, quality.Text: noScan, quality.Image: noOCR} {
		if a, b := under(in, e), under(less, e); a.Accuracy != b.Accuracy || page.Known(a.MissedText) {
			t.Errorf("%v: %v with more at hand and %v without; missed text %v", e, a.Accuracy, b.Accuracy, a.MissedText)
		}
	}
	if under(noScan, quality.All).Accuracy != under(in, quality.OCR).Accuracy ||
		under(noOCR, quality.All).Accuracy != under(in, quality.Image).Accuracy {
		t.Error("all the evidence is not that which is there")
	}
}

func TestMissedTextCountsAgainstTheEstimate(t *testing.T) {
	l := sound()
	half := without(l.ocr, l.part(0.5, 1))
	lost := 1 - float64(len(half.Text()))/float64(len(l.ocr.Text()))
	before, after := assess(l.image, l.ocr), assess(l.image, half)
	if before.MissedText > 0.01 || math.Abs(after.MissedText-lost) > 0.03 {
		t.Errorf("missed text went from %.3f to %.3f, want from 0 to %.3f", before.MissedText, after.MissedText, lost)
	}
	if want := before.Accuracy * (1 - lost); math.Abs(after.Accuracy-want) > 0.06 {
		t.Errorf("the accuracy went from %.3f to %.3f, want %.3f", before.Accuracy, after.Accuracy, want)
	}
	if after.Advice != quality.Rerun || within(places(after, quality.MissedText), l.part(0.47, 1)) < 0.99 {
		t.Errorf("the advice is %v, and the text is missed at %v", after.Advice, after.Missed)
	}
}

func TestPlainTextIsWeighedAgainstItsScan(t *testing.T) {
	l := sound()
	whole, third := assess(l.image, l.ocr.TextOnly()), assess(l.image, without(l.ocr, l.part(0.33, 1)).TextOnly())
	if whole.Accuracy < 0.85 || whole.Problems != nil {
		t.Errorf("the whole text is at %.2f with %v", whole.Accuracy, kinds(whole))
	}
	if third.Accuracy > 0.45 || places(third, quality.MissedText) == nil || third.Advice != quality.Rerun {
		t.Errorf("a third of it is at %.2f with %v, and the advice is %v", third.Accuracy, kinds(third), third.Advice)
	}
}

func TestOnlyTheImageShowsAPageToBeBlank(t *testing.T) {
	l := sound()
	paper, empty := l.copy(), &page.Page{}
	fill(paper, paper.Rect, l.paper)
	blank := input(paper, empty)
	for _, e := range []quality.Evidence{quality.All, quality.Image} {
		a := under(blank, e)
		if !a.Blank || page.Known(a.Accuracy) || page.Known(a.Low) || page.Known(a.High) ||
			a.Problems != nil || a.Advice != quality.Accept {
			t.Errorf("blank paper under %v: %+v", e, a)
		}
	}
	wordless := []quality.Assessment{under(blank, quality.OCR), under(blank, quality.Text), assess(nil, empty), assess(l.image, empty)}
	for _, a := range wordless {
		if a.Blank || a.Accuracy != 0 || !inOrder(a) || a.Advice != quality.Rerun {
			t.Errorf("a page without words: %+v", a)
		}
	}
	if a := assess(l.image, empty); a.MissedText < 0.99 {
		t.Errorf("a reading of nothing misses %v of the print", a.MissedText)
	}
}

func TestAnyPageGetsNumbers(t *testing.T) {
	scanned := input(sound().image, nil).Print
	rapid.Check(t, func(t *rapid.T) {
		at := rapid.OneOf(rapid.IntRange(-50, 2000), rapid.IntRange(-1<<30, 1<<30))
		p := &page.Page{Width: rapid.IntRange(0, 2000).Draw(t, "width"), Height: rapid.IntRange(0, 2000).Draw(t, "height")}
		for range rapid.IntRange(0, 8).Draw(t, "lines") {
			p.AddLine(page.Line{}, rapid.SliceOfN(rapid.Custom(func(t *rapid.T) page.Box {
				return page.Box{
					Rect:       image.Rect(at.Draw(t, "x"), at.Draw(t, "y"), at.Draw(t, "x"), at.Draw(t, "y")),
					Text:       rapid.OneOf(rapid.String(), rapid.Just("λόγος"), rapid.Just("word")).Draw(t, "text"),
					Confidence: rapid.SampledFrom([]float64{0, 0.5, 0.9, 1, page.Unknown()}).Draw(t, "confidence"),
				}
			}), 1, 5).Draw(t, "words")...)
		}
		p.Finish()
		in := quality.Input{Page: p, HasOCR: true, Allographs: page.Unknown(), Print: &quality.Print{Survey: scanned.Survey}}
		in.Print.Cover.Under = make([]float32, len(p.Boxes))
		if rapid.Bool().Draw(t, "all noise") {
			in.Verdicts = slices.Repeat([]page.Verdict{{Label: page.Noise, Source: page.Curator}}, len(p.Boxes))
		}
		for _, e := range evidences {
			if a := under(in, e); !inOrder(a) || a.Headline == "" || a.Remedy == "" {
				t.Fatalf("under %v: %+v", e, a)
			}
		}
	})
}

func throughJSON[T any](v T) T {
	back := new(T)
	return *testkit.Must(back, json.Unmarshal(testkit.Must(json.Marshal(v)), back))
}

// examples are the sound page with more and more of its lines left out, each
// with a share of the accuracy that the shipped model gives it.
func examples(share float64) (all []quality.Example) {
	l := sound()
	for i := range 6 {
		in := input(l.image, without(l.ocr, l.part(1-float64(i)/12, 1)))
		all = append(all, quality.Example{Input: in, Accuracy: share * under(in, quality.All).Accuracy, Group: fmt.Sprint(i)})
	}
	return all
}

func TestTranscriptionsRecalibrate(t *testing.T) {
	known := examples(0.88)
	c := throughJSON(assets.Quality().Calibrate(known[1:]))
	if err := c.Validate(); err != nil {
		t.Fatal(err)
	}
	before, after := assets.Quality().Assess(known[0].Input), assets.Quality().With(c).Assess(known[0].Input)
	if want := known[0].Accuracy; math.Abs(after.Accuracy-want) > (before.Accuracy-want)/3 || !inOrder(after) {
		t.Errorf("another page went from %.3f to %.3f, want %.3f", before.Accuracy, after.Accuracy, want)
	}
	if again := assets.Quality().With(assets.Quality().Calibrate(nil)).Assess(known[0].Input); again.Accuracy != before.Accuracy {
		t.Errorf("no transcription moved %v to %v", before.Accuracy, again.Accuracy)
	}

	r := quality.Evaluate(context.Background(), assets.Quality(), known)
	rmse := map[string]float64{}
	for _, m := range r.Methods {
		rmse[m.Name] = m.RMSE
	}
	if again, ok := rmse["joint, recalibrated"]; !ok || again > rmse["joint, all"]/2 || r.Pages != 6 || r.Blando.Rules.Total() != 6 {
		t.Errorf("the errors are %v on %d pages", rmse, r.Pages)
	}
}

func TestSavedCalibrations(t *testing.T) {
	in := input(nil, sound().ocr)
	for file, complaint := range map[string]string{
		`{"version":1,"curves":{"ocr":{"lift":-0.5,"bow":0,"widen":0}}}`: "",
		`{"version":3}`: "newer",
		`{"version":2,"books":{"ocr/":{"by_pages":-4}}}`:     "out of range",
		`{"version":2,"books":{"all/":{"known":{"7":1.5}}}}`: "out of range",
	} {
		var c quality.Calibration
		err := testkit.Must(&c, json.Unmarshal([]byte(file), &c)).Validate()
		if (err == nil) != (complaint == "") || err != nil && !strings.Contains(err.Error(), complaint) {
			t.Errorf("%s gave %v, want %q", file, err, complaint)
		}
		if err == nil && assets.Quality().With(c).Assess(in).Accuracy != under(in, quality.OCR).Accuracy {
			t.Errorf("%s is of the version that did harm, and is applied", file)
		}
	}
}

func TestDamagedModelsAreRefused(t *testing.T) {
	for name, spoil := range map[string]func(*quality.Model){
		"version":  func(m *quality.Model) { m.Version++ },
		"spelling": func(m *quality.Model) { m.Spelling = nil },
		"forest":   func(m *quality.Model) { m.Estimators[quality.Text].Miss = nil },
		"features": func(m *quality.Model) { m.Estimators[quality.OCR] = m.Estimators[quality.All] },
	} {
		m := *assets.Quality()
		spoil(&m)
		if m.Validate() == nil || !strings.Contains(m.Validate().Error(), name) {
			t.Errorf("bad %s: got %v", name, m.Validate())
		}
	}
}

func TestACachedPrintGivesTheSameAssessment(t *testing.T) {
	l := samplePage("0004")
	in := input(l.image, l.ocr)
	var cache bytes.Buffer
	cached := in
	cached.Print = nil
	if err := errors.Join(gob.NewEncoder(&cache).Encode(in.Print), gob.NewDecoder(&cache).Decode(&cached.Print)); err != nil {
		t.Fatal(err)
	}
	if a, b := under(in, quality.All), under(cached, quality.All); !reflect.DeepEqual(a, b) {
		t.Errorf("%+v became %+v", a, b)
	}
}

func BenchmarkAssess(b *testing.B) {
	var pages []quality.Input
	entries := testkit.Must(corpus.Pages(corpus.Shared(b)))
	for i := 0; i < len(entries); i += 20 {
		pages = append(pages, input(testkit.Must(raster.DecodeGray(entries[i].Image, 0)), testkit.Must(entries[i].Read())))
	}
	for _, e := range evidences {
		b.Run(e.String(), func(b *testing.B) {
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				under(pages[i%len(pages)], e)
			}
		})
	}
}

func BenchmarkLoad(b *testing.B) {
	file := testkit.Must(os.ReadFile("../../assets/models/quality.json.gz"))
	for b.Loop() {
		var m quality.Model
		if err := errors.Join(json.NewDecoder(testkit.Must(gzip.NewReader(bytes.NewReader(file)))).Decode(&m), m.Validate()); err != nil {
			b.Fatal(err)
		}
	}
}
