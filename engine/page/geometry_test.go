package page

import (
	"image"
	"math"
	"reflect"
	"testing"
)

// oneLine is a page of 200 by 100 whose line stands on y = 40.
func oneLine() *Page {
	p := &Page{Width: 200, Height: 100, Pictures: []image.Rectangle{image.Rect(0, 60, 50, 90)}}
	p.AddLine(Line{},
		Box{Text: "The", Rect: image.Rect(10, 20, 50, 40)},
		Box{Text: "grey", Rect: image.Rect(60, 28, 110, 48)},
		Box{Text: "one", Rect: image.Rect(120, 28, 160, 40)})
	p.Finish()
	return p
}

func TestATurnedLineLooksTheSameInItsFrame(t *testing.T) {
	p := oneLine()
	for quarters, angle := range []float64{0, -90, 180, 90} {
		q := p.Turned(quarters)
		l := &q.Lines[0]
		if l.Angle != angle || l.Frame().Sideways() != (quarters%2 == 1) || !l.Rect.In(q.Bounds()) {
			t.Fatalf("%d quarters: the line is %+v on %v", quarters, l, q.Bounds())
		}
		m := l.Frame().FromPage()
		shift := m.Rect(l.Rect).Min.Sub(p.Lines[0].Rect.Min)
		for i, b := range q.Boxes {
			if got := m.Rect(b.Rect).Sub(shift); got != p.Boxes[i].Rect {
				t.Errorf("%d quarters: box %d is %v in the frame, want %v", quarters, i, got, p.Boxes[i].Rect)
			}
		}
		turn := Turning(quarters, image.Pt(200, 100))
		if got, want := q.Baseline(0), turn.Points([]image.Point{{10, 40}, {160, 40}}); !reflect.DeepEqual(got, want) {
			t.Errorf("%d quarters: the baseline is %v, want %v", quarters, got, want)
		}
		if back := q.Turned(l.Frame().Quarters()); !reflect.DeepEqual(back, p) {
			t.Errorf("%d quarters and back: got %+v", quarters, back)
		}
		if got := turn.Inverse().Rect(l.Rect); got != p.Lines[0].Rect {
			t.Errorf("%d quarters: the inverse gives %v", quarters, got)
		}
	}
}

func TestScalingMovesBaselineAndAngle(t *testing.T) {
	p := oneLine()
	p.Lines[0].Baseline, p.Lines[0].Angle = []image.Point{{10, 50}, {40, 20}}, 45
	l := p.Scaled(400, 100).Lines[0]
	if !reflect.DeepEqual(l.Baseline, []image.Point{{20, 50}, {80, 20}}) || math.Abs(l.Angle-AngleOf(l.Baseline)) > 1e-9 {
		t.Errorf("got %+v", l)
	}
	if p.Lines[0].Baseline[0].X != 10 {
		t.Error("the page itself was changed")
	}
}

func TestTightTakesAwayTheSkew(t *testing.T) {
	level := image.Rect(100, 300, 900, 340)
	for _, angle := range []float64{3, -7, 93, -170} {
		f := LineFrame{angle}
		got := f.Tight(f.ToPage().Rect(level))
		if Overlap(got, level) < 0.93 {
			t.Errorf("at %v degrees: got %v, want %v", angle, got, level)
		}
	}
}

func TestCompletedEstimatesOnlyWhatIsMissing(t *testing.T) {
	got := Transcription{Rect: image.Rect(0, 0, 100, 500), Angle: 90}.Completed()
	if !reflect.DeepEqual(got.Baseline, []image.Point{{78, 500}, {78, 0}}) || Enclosing(got.Outline) != got.Rect {
		t.Errorf("got %+v", got)
	}
	got.Baseline = []image.Point{{70, 500}, {71, 200}, {70, 0}}
	if again := got.Completed(); !reflect.DeepEqual(again, got) {
		t.Errorf("got %+v", again)
	}
	if none := (Transcription{Text: "plain"}).Completed(); none.Baseline != nil || none.Outline != nil {
		t.Errorf("a line without a position got %+v", none)
	}
}
