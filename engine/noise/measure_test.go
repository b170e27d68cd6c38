package noise

import (
	"image"
	"image/draw"
	"math"
	"testing"

	"catchword/engine/page"
	"catchword/engine/raster"
)

func TestBoxesAreMeasuredInThePagesOwnType(t *testing.T) {
	p, first := spoiled()
	m := Measure(p, nil)
	near(t, "the text height", m.frame.unit, 30, 0)
	near(t, "the pitch", m.frame.pitch, 0.5, 1e-6)
	near(t, "the leading", m.frame.lead, 40.0/30, 1e-4)
	word, rule := m.rows[1], m.rows[first+border]
	near(t, "a word's gap", word.Line.NearGap, math.Log(0.2+15.0/30), 0.002)
	near(t, "a word's share of letters", word.Spelling.Letters, 1, 0)
	near(t, "the border's height", rule.Shape.Height, math.Log(400.0/30), 0.002)
	near(t, "the border's pitch", rule.Shape.Pitch, math.Log(25.0/15), 0.002)
	near(t, "the border's distance from the side", rule.Place.Side, math.Log(0.2+2.0/30), 0.002)
	near(t, "the border's distance from the text", rule.Body.Beside, math.Log(1+2*(200.0-27)/30), 0.05)
	near(t, "the border's confidence against the best", rule.Confidence.Own, 0.1/0.94, 1e-6)
}

func TestSpelling(t *testing.T) {
	got := spell("Ill|ſ1a\u0364.") // the small e over the a is no character
	got.kinds = 0
	if want := (spelling{chars: 8, letters: 5, digits: 1, capitals: 1, stops: 1, strokes: 1, thin: 5, repeated: 1}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	for text, want := range map[string]float64{"word,": 1, "1668": 1, "λόγος": 1, "of": 1.0 / 3, "a": 0, "~|~": 0, "ab||": 1.0 / 6} {
		s := spell(text)
		near(t, text+"'s likeness to a word", s.wordlike(), want, 1e-6)
	}
}

func TestResolutionAndConfidenceScaleDoNotMatter(t *testing.T) {
	p, _ := spoiled()
	q := moved(p, func(r image.Rectangle) image.Rectangle { return image.Rectangle{r.Min.Mul(4), r.Max.Mul(4)} })
	q.Width, q.Height = 4*p.Width, 4*p.Height
	for i := range q.Boxes {
		q.Boxes[i].Confidence /= 8
	}
	names, _ := featureNames(Full)
	want := flat(Measure(p, nil).rows)
	for i, got := range flat(Measure(q, nil).rows) {
		if known(got) != known(want[i]) || abs(got-want[i]) > 1e-4 {
			t.Fatalf("%s of box %d is %v, was %v", names[i%featureCount], i/featureCount, got, want[i])
		}
	}
}

func TestSkew(t *testing.T) {
	for _, degrees := range []float64{-4, 0, 1.5} {
		near(t, "the slope", Measure(turned(printed(1, 25), degrees), nil).frame.slope, math.Tan(degrees*math.Pi/180), 0.002)
	}
}

func TestEqualConfidencesSayNothing(t *testing.T) {
	p := printed(1, 3)
	for i := range p.Boxes {
		p.Boxes[i].Confidence = 0 // as converters write for "unknown"
	}
	if row := Measure(p, nil).rows[0]; row.Evidence.Confident != 0 || known(row.Confidence.Own) {
		t.Errorf("the confidences count: %+v", row.Confidence)
	}
}

// scanOf draws each letter of the page's words as a bar 9 wide, and blots as they are.
func scanOf(p *page.Page, words int, blots ...image.Rectangle) *raster.Scan {
	img := image.NewGray(p.Bounds())
	draw.Draw(img, img.Rect, image.White, image.Point{}, draw.Src)
	for _, b := range p.Boxes[:words] {
		for x := b.Rect.Min.X; x < b.Rect.Max.X; x += 15 {
			blots = append(blots, image.Rect(x+3, b.Rect.Min.Y+5, x+12, b.Rect.Max.Y-5))
		}
	}
	for _, r := range blots {
		draw.Draw(img, r, image.Black, image.Point{}, draw.Src)
	}
	return raster.NewScan(img)
}

func TestInk(t *testing.T) {
	p, first := spoiled()
	ink := MeasureInk(p, scanOf(p, first, image.Rect(0, 0, 40, p.Height), p.Boxes[first+speck].Rect))
	rows := Measure(p, ink).rows
	near(t, "a word's density", rows[1].Ink.Density, math.Log(0.02+9.0*20/(15*30)), 0.002)
	near(t, "a word's share of print", rows[1].Ink.Print, 1, 0.001)
	near(t, "a word's foreign ink", rows[1].Ink.Foreign, 0, 0)
	near(t, "the border's foreign ink", rows[first+border].Ink.Foreign, 1, 0.001)
	near(t, "the speck's share of specks", rows[first+speck].Ink.Specks, 1, 0.01)
	near(t, "the density of an empty box", rows[first+dirt].Ink.Density, math.Log(0.02), 0.02)

	for name, stale := range map[string]*Ink{
		"another version": {inkVersion + 1, ink.Values},
		"other boxes":     {inkVersion, ink.Values[inkFeatureCount:]},
	} {
		if Measure(p, stale).rows[0].Evidence.Inked != 0 {
			t.Errorf("the ink of %s was used", name)
		}
	}
	if MeasureInk(p, nil) != nil || MeasureInk(p.TextOnly(), scanOf(p, 0)) != nil {
		t.Error("there is ink without a scan or without positions")
	}
}
