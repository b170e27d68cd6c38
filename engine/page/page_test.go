package page

import (
	"image"
	"math"
	"testing"
)

func built() *Page {
	p := new(Page)
	p.AddBlock("empty", image.Rectangle{})
	p.AddBlock("", image.Rectangle{})
	p.AddLine(Line{Confidence: Unknown()},
		Box{Text: "abc", Rect: image.Rect(10, 10, 40, 20), Confidence: 1},
		Box{Text: " ", Rect: image.Rect(0, 0, 900, 900), Confidence: 0},
		Box{Text: "ſ", Rect: image.Rect(50, 8, 60, 20), Confidence: 0.2})
	p.AddLine(Line{Text: "\t"})
	p.AddLine(Line{ID: "own", Text: "no words", Rect: image.Rect(10, 30, 80, 40), Confidence: Unknown()})
	p.Finish()
	return p
}

func TestBuildingDropsBlanksAndFillsGaps(t *testing.T) {
	p := built()
	if len(p.Blocks) != 1 || p.Blocks[0].Rect != image.Rect(10, 8, 80, 40) || p.Text() != "abc ſ\nno words" {
		t.Fatalf("got %+v", p)
	}
	if l := p.Lines[0]; l.Rect != image.Rect(10, 8, 60, 20) || math.Abs(l.Confidence-0.8) > 1e-9 || l.ID != "line_1" {
		t.Errorf("the first line is %+v", l)
	}
	if b := p.Boxes[2]; !p.Lines[1].Wordless || b.ID != "own" || b.Line != 1 || Known(b.Confidence) {
		t.Errorf("the wordless line's box is %+v", b)
	}
	if text := p.TextOnly(); text.Placed() || !p.Placed() || text.Text() != p.Text() {
		t.Errorf("the text alone is %+v", text)
	}
}

func TestLineVerdictWeighsBoxesByLength(t *testing.T) {
	v := built().LineVerdict(0, []Verdict{{Noise, Curator, 0.2}, {Text, Model, 1}, {}})
	if v.Label != Noise || v.Source != Model || math.Abs(v.PText-0.4) > 1e-9 {
		t.Errorf("got %+v", v)
	}
}

func TestOverlap(t *testing.T) {
	a := image.Rect(0, 0, 10, 10)
	for other, want := range map[image.Rectangle]float64{a: 1, a.Add(image.Pt(5, 0)): 1.0 / 3, a.Add(image.Pt(10, 0)): 0} {
		if got := Overlap(a, other); got != want {
			t.Errorf("with %v: got %v, want %v", other, got, want)
		}
	}
}
