package quality_test

import (
	"image"
	"slices"
	"strings"
	"testing"

	"catchword/assets"
	"catchword/assets/corpus"
	"catchword/engine/lexicon"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/raster"
	"catchword/internal/testkit"
)

// reworded is the OCR with each box changed.
func reworded(p *page.Page, change func(*page.Box)) *page.Page {
	q := &page.Page{Width: p.Width, Height: p.Height, Engine: p.Engine, Language: p.Language}
	for _, l := range p.Lines {
		words := slices.Clone(p.Boxes[l.First:l.End])
		for i := range words {
			change(&words[i])
		}
		q.AddLine(page.Line{}, words...)
	}
	q.Finish()
	return q
}

func misread(p *page.Page, confidence float64, pairs ...string) *page.Page {
	return reworded(p, func(b *page.Box) {
		b.Text, b.Confidence = strings.NewReplacer(pairs...).Replace(b.Text), confidence+float64(len(b.Text))/200
	})
}

func TestAdviceFollowsTheCause(t *testing.T) {
	l := sound()
	right := reworded(l.ocr, func(b *page.Box) { b.Confidence = 0.93 + float64(len(b.Text)%4)/100 })
	wretched := misread(l.ocr, 0.1, "e", "c;", "t", "l|", "a", "x", "o", "0")
	noisy := input(l.image, right)
	for i := 0; i < len(noisy.Verdicts); i += 10 {
		noisy.Verdicts[i] = page.Verdict{Label: page.Noise, Source: page.Curator}
	}
	small, _ := shrunk(l)
	broken, _ := worn(l)
	improved := *misread(l.ocr, 0.62, "h", "b")
	improved.Engine = page.Producer{Engine: page.Tesseract, Improved: true}.String()
	asText := func(in quality.Input) quality.Input { in.Verdicts = nil; return in }
	for name, c := range map[string]struct {
		in   quality.Input
		want quality.Advice
	}{
		"a good reading":              {input(l.image, right), quality.Accept},
		"a scan not read":             {input(l.image, nil), quality.Rerun},
		"noise among the words":       {noisy, quality.Clean},
		"a letter misread throughout": {input(l.image, misread(l.ocr, 0.62, "h", "b")), quality.Rerun},
		"the same once improved":      {input(l.image, &improved), quality.TranscribeAndTune},
		"lines left out":              {input(l.image, without(right, l.part(0.4, 0.7))), quality.Rerun},
		"sound print read as rubbish": {asText(input(l.image, wretched)), quality.Rerun},
		"a negative":                  {input(l.negative(l.image.Rect), nil), quality.Rerun},
		"too few pixels":              {input(small, nil), quality.Rescan},
		"worn print read as rubbish":  {asText(input(broken, wretched)), quality.Rerun},
	} {
		if a := assets.Quality().Assess(c.in); a.Advice != c.want {
			t.Errorf("%s: %v (%s) at %.2f with %v, want %v", name, a.Advice, a.Headline, a.Accuracy, kinds(a), c.want)
		}
	}
}

func TestProblemsThatShowWithoutTheImage(t *testing.T) {
	l := sound()
	notes := samplePage("0003").ocr
	for kind, ocr := range map[quality.ProblemKind]*page.Page{
		quality.Marginalia:    notes,
		quality.Skew:          reworded(l.ocr, func(b *page.Box) { b.Rect = b.Rect.Add(image.Pt(0, b.Rect.Min.X/20)) }),
		quality.LowResolution: reworded(l.ocr, func(b *page.Box) { b.Rect = image.Rectangle{b.Rect.Min.Div(4), b.Rect.Max.Div(4)} }),
		quality.WrongModel:    misread(l.ocr, 0.3, "e", "c", "h", "b"),
	} {
		if a := findings(nil, ocr); len(places(a, kind)) == 0 {
			t.Errorf("%v: found %v", kind, kinds(a))
		}
	}
}

func TestTheSampleBooksWoodcutsArePictures(t *testing.T) {
	for _, name := range []string{"0001", "0004", "0009"} {
		a := assess(samplePage(name).image, nil)
		if len(places(a, quality.Picture)) != 1 || places(a, quality.InverseVideo) != nil {
			t.Errorf("page %s has %v", name, kinds(a))
		}
	}
}

func TestTesseractWithTheWrongModel(t *testing.T) {
	if testing.Short() {
		t.Skip("runs Tesseract")
	}
	books := slices.DeleteFunc(bestOfEachBook(t), func(e corpus.Entry) bool { return e.Model != "frk" })
	words := testkit.Must(lexicon.Load(lexicon.Options{Models: lexicon.CorpusModels(), CacheDir: t.TempDir()}))
	for _, e := range books[:3] {
		img := testkit.Must(raster.DecodeGray(e.Image, 0))
		for model, ocr := range map[string]*page.Page{"frk": testkit.Must(e.Read()), "eng": readWith(t, img, "eng")} {
			in := input(img, ocr)
			in.Reading = words.Read(ocr)
			a := assets.Quality().Assess(in)
			if wrong := model == "eng"; (places(a, quality.WrongModel) != nil) != wrong || wrong && a.Advice != quality.Rerun {
				t.Errorf("%s in Fraktur, read with %s: confidence %.2f, language %q, %v, %v",
					e.Name, model, page.MeanConfidence(ocr.Boxes), in.Reading.Language, kinds(a), a.Advice)
			}
		}
	}
}

func TestATurnedScanIsNotBlamedOnTheModel(t *testing.T) {
	l := sound()
	in := input(l.image, misread(l.ocr, 0.1, "e", "c;", "t", "l|", "a", "x", "o", "0"))
	in.Verdicts, in.Turned = nil, true
	a := assets.Quality().Assess(in)
	if !slices.Equal(kinds(a), []quality.ProblemKind{quality.Turned}) || a.Advice != quality.Rerun ||
		!strings.Contains(a.Remedy, "upright") {
		t.Errorf("the problems are %v, and the advice is %v: %s", kinds(a), a.Advice, a.Remedy)
	}
}

func TestEveryProblemIsDescribedOnce(t *testing.T) {
	names := map[string]bool{}
	for _, kind := range quality.ProblemKinds() {
		if names[kind.String()] || kind.Explain() == "" {
			t.Errorf("problem %d is called %q and explained by %q", kind, kind, kind.Explain())
		}
		names[kind.String()] = true
	}
}

func TestAFindingIsNamedOnlyWhereItCostsAccuracy(t *testing.T) {
	l := sound()
	framed, _ := damages[quality.DarkBorder](l)
	if places(findings(framed, l.ocr), quality.DarkBorder) == nil {
		t.Fatal("the border is not found")
	}
	if a := assess(framed, l.ocr); len(a.Problems) > 0 {
		t.Errorf("a page that was read well has %v", kinds(a))
	}
	crooked, _ := damages[quality.Skew](l)
	if a := assess(crooked, without(l.ocr, l.part(0, 0.6))); len(a.Problems) < 2 || a.Problems[0].Kind == a.Problems[1].Kind {
		t.Errorf("a crooked page that was half read has %v", kinds(a))
	}
}

func TestNoRerunIsAdvisedWithoutAScan(t *testing.T) {
	in := input(nil, misread(sound().ocr, 0.3, "e", "c", "h", "b"))
	with := assets.Quality().Assess(in)
	in.NoImage = true
	if without := assets.Quality().Assess(in); with.Advice != quality.Rerun || without.Advice != quality.Rescan {
		t.Errorf("the advice is %v with a scan, and %v without", with.Advice, without.Advice)
	}
}

func TestAnotherScriptIsUnfamiliarAndNoPageIsFaultless(t *testing.T) {
	l := sound()
	perfect := reworded(l.ocr, func(b *page.Box) { b.Confidence = 0.96 + float64(len(b.Text)%2)/100 })
	georgian := reworded(perfect, func(b *page.Box) { b.Text = strings.Map(func(r rune) rune { return 'ა' + r%30 }, b.Text) })
	own, other := assess(l.image, perfect), assess(l.image, georgian)
	if own.Unfamiliar || own.Accuracy >= 0.999 || !other.Unfamiliar || other.High-other.Low <= own.High-own.Low {
		t.Errorf("got %+v and %+v", own, other)
	}
}
