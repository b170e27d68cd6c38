package quality

import (
	"image"
	"math"
	"slices"
	"strings"
	"testing"

	"catchword/engine/learn"
	"catchword/engine/lexicon"
	"catchword/engine/page"
)

func near(t *testing.T, name string, got, want, slack float64) {
	t.Helper()
	if !(math.Abs(got-want) <= slack) {
		t.Errorf("%s is %v, want %v", name, got, want)
	}
}

func lineOf(engine string, boxes ...page.Box) *page.Page {
	p := &page.Page{Engine: engine}
	p.AddLine(page.Line{}, boxes...)
	p.Finish()
	return p
}

func TestErrorsAndBands(t *testing.T) {
	m := methodOf("", []outcome{{0.5, 0.3, 0.7, 0.4}, {0.6, 0.5, 0.7, 0.8}, {0.9, 0.8, 1, 0.9}, {0.8, 0.7, 0.9, 1}})
	near(t, "the RMSE", m.RMSE, 0.15, 1e-12) // of +0.1, -0.2, 0 and -0.2
	near(t, "the mean miss", m.MeanMiss, 0.125, 1e-12)
	near(t, "the bias", m.Bias, -0.075, 1e-12)
	near(t, "the coverage", m.Coverage, 0.5, 0)
	near(t, "the width", m.Width, 0.25, 1e-12)
	near(t, "Spearman's correlation", m.Spearman, 1-6*2/(4*15.0), 1e-12)
	var pages []int
	for _, b := range m.Bands {
		pages = append(pages, b.Pages)
	}
	if !slices.Equal(pages, []int{1, 0, 1, 2}) || page.Known(m.Bands[1].RMSE) {
		t.Errorf("the bands are %+v", m.Bands)
	}
}

func TestRejectShare(t *testing.T) {
	p := lineOf("",
		page.Box{Text: "sure", Confidence: 0.9},
		page.Box{Text: "not", Confidence: 0.4},
		page.Box{Text: "ſome", Confidence: 0.1, CharConfidence: []float32{0.2, 0.9, 0.9, 0.9}},
		page.Box{Text: "m~rk~", Confidence: page.Unknown()})
	near(t, "the share of rejects", rejectShare(p), (0+3+1+2)/16.0, 0)
	near(t, "that of an empty page", rejectShare(&page.Page{}), 1, 0)
}

func TestRejectThresholdFollowsTheWeight(t *testing.T) {
	// One poor page hides behind 5 good ones and before 30 more.
	pages := slices.Concat(slices.Repeat([]rejectedPage{{0.01, false}}, 5), []rejectedPage{{0.03, true}},
		slices.Repeat([]rejectedPage{{0.05, false}}, 30), slices.Repeat([]rejectedPage{{0.25, true}}, 4))
	for _, c := range []struct {
		weight, cost int
		threshold    float64
		table        learn.Confusion
	}{
		{20, 20, 0.15, learn.Confusion{TP: 4, FN: 1, TN: 35}},
		{50, 30, 0.02, learn.Confusion{TP: 5, FP: 30, TN: 5}},
	} {
		threshold, table := cheapestThreshold(pages, c.weight)
		near(t, "the threshold", threshold, c.threshold, 1e-12)
		if table != c.table || cost(table, c.weight) != c.cost {
			t.Errorf("at weight %d: %+v, want %+v", c.weight, table, c.table)
		}
	}
}

func TestScaleOfConfidence(t *testing.T) {
	unknown := page.Unknown()
	for _, c := range []struct {
		engine      string
		confidences []float64
		want        scale
	}{
		{"tesseract 5.3.0", []float64{0.3, 0.96}, lstmScale},
		{"tesseract 3.03", []float64{0.3, 0.96}, tesseract3Scale},
		{"ABBYY FineReader 11", []float64{0.3, 0.96}, abbyyScale},
		{"", []float64{0.3, 0.96}, lstmScale},
		{"", []float64{0.3, 1}, otherScale},
		{"kraken", []float64{0.3, 0.96}, otherScale},
		{"tesseract 5.3.0", []float64{unknown, unknown}, noScale},
		{"tesseract 5.3.0", []float64{1, 1, 1, 1}, noScale},
	} {
		var boxes []page.Box
		for _, confidence := range c.confidences {
			boxes = append(boxes, page.Box{Text: "word", Confidence: confidence})
		}
		if got := scaleOf(lineOf(c.engine, boxes...)); got != c.want {
			t.Errorf("%q with %v has scale %d, want %d", c.engine, c.confidences, got, c.want)
		}
	}
}

func TestOtherLanguage(t *testing.T) {
	for model, want := range map[string]bool{
		"eng": true, "eng+fra": true, "la": true,
		"deu": false, "eng+deu": false, "frk": false, "tuned-book": false, "": false,
	} {
		in := Input{Page: &page.Page{Language: model}, Reading: &lexicon.Reading{Language: "de"}}
		if got := in.otherLanguage(); got != want {
			t.Errorf("German read with %q: %v", model, got)
		}
	}
}

func TestFormulaIsRecoveredDespiteOutliers(t *testing.T) {
	var rows []row
	for i := range 200 {
		f := &features{coverage: 1 - float64(i%3)/10, doubted: page.Unknown()}
		f.words = words{text: 100, noise: float64(i % 7), misspelt: float64(i%11) / 50, unlisted: page.Unknown()}
		accuracy := f.coverage * (1 - 0.01 - 0.5*f.words.noise/100 - 1.2*f.words.misspelt)
		if i%20 == 0 {
			accuracy = 0
		}
		rows = append(rows, row{features: f, Lesson: &Lesson{Example: Example{Accuracy: accuracy}}})
	}
	weights, err := fitFormula(rows)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range [signs]float64{0.01, 0.5, 1.2, 0, 0} {
		near(t, "a weight", weights[0][i], want, 0.01)
	}
}

func TestMisreadingsAreMarked(t *testing.T) {
	var got []string
	for _, w := range (Misreading{OCR: "tbe  ſame wrd", Truth: "the same\nword"}).mark() {
		marks := w.text + ":"
		for _, wrong := range w.wrong {
			marks += map[bool]string{false: ".", true: "x"}[wrong]
		}
		got = append(got, marks)
	}
	if want := "tbe:.x.. ſame:..... wrd:.x.."; strings.Join(got, " ") != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSpellingLearnsErrorsAndNotOldForms(t *testing.T) {
	s := trainSpelling(slices.Repeat(Misreading{OCR: "vnnd tbe the haue", Truth: "vnnd the the haue"}.mark(), 200))
	old, _ := s.errors("vnnd")
	wrong, judged := s.errors("tbe")
	near(t, "the errors in an old form", old, 0, 0.1)
	near(t, "the errors in a misreading", wrong, 1, 0.1)
	near(t, "the characters judged", judged, 4, 0)
	if _, judged := s.errors("λόγος"); judged != 1 {
		t.Errorf("%v characters of a Greek word were judged, want only the space", judged)
	}
}

func TestWholePagesAreFollowedAndOneWrongTranscriptionIsNot(t *testing.T) {
	pages := slices.Repeat([]surprise{{-0.08, 0.0004}}, 10)
	for name, given := range map[string][]surprise{
		"ten pages": pages, "and a wrong one": append(slices.Clone(pages), surprise{-0.9, 0.0004}),
	} {
		shift, ok := fitWhole(given)
		near(t, name, shift, -0.08, 0.006)
		if !ok {
			t.Errorf("%s are refused", name)
		}
	}
	if _, ok := fitWhole([]surprise{{0.03, 0.0004}, {-0.03, 0.0004}, {0.02, 0.0004}, {-0.03, 0.0004}}); ok {
		t.Error("pages that disagree move their book")
	}
}

func TestLinesMoveEstimatesOnlyIfTheyAgree(t *testing.T) {
	book := func(value func(i int) float64) (all []observation) {
		for page := range 4 {
			o := observation{key: uint32(page)}
			for line := range 10 {
				o.lines = append(o.lines, surprise{value(line), 0.003})
			}
			all = append(all, o)
		}
		return all
	}
	if b, told := fitBook(book(func(int) float64 { return -0.05 })); !told.changes() || b.ByLines >= 0 || b.Own[0] >= b.ByLines {
		t.Errorf("lines that are all worse than expected give %+v", b)
	}
	if b, told := fitBook(book(func(i int) float64 { return 0.06*float64(i%2*2-1) + 0.005 })); told.changes() || b.ByLines != 0 {
		t.Errorf("lines that scatter give %+v: %s", b, told)
	}
}

func TestCellMaskMeasuresCover(t *testing.T) {
	var half, quarter cellMask
	sheet := image.Rect(0, 0, 1000, 2000)
	half.fill(image.Rect(-50, 0, 1200, 1000), sheet)
	quarter.fill(image.Rect(0, 500, 500, 1500), sheet)
	near(t, "the cells of half a page", half.count(), 64*32, 0)
	near(t, "the share of the quarter in it", half.over(quarter), 0.5, 0)
}

func TestParseEvidence(t *testing.T) {
	if e, err := ParseEvidence(" OCR"); e != OCR || err != nil {
		t.Errorf("got %v, %v", e, err)
	}
	if _, err := ParseEvidence("scan"); err == nil || !strings.Contains(err.Error(), "all, ocr, text, image") {
		t.Errorf("got %v, want the choices", err)
	}
}
