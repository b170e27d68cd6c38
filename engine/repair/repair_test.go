package repair

import (
	"image"
	"math"
	"strings"
	"testing"

	"catchword/engine/internal/samplepage"
	"catchword/internal/testkit"
)

func TestARecipeSurvivesItsText(t *testing.T) {
	want := Recipe{Crop: image.Rect(10, 20, 900, 1400), Turn: 90, Invert: true, Level: -1.5, Threshold: 0.6, Finish: Thin}
	var got Recipe
	testkit.Check(t, got.UnmarshalText([]byte(want.String())))
	if got != want {
		t.Errorf("%q is read as %+v", want, got)
	}
	for text, complaint := range map[string]string{
		"turn=45": "must be 0, 90", "crop=5,5,1,9": "x0 under x1", "level=NaN": "the level", "threshold=1": "under 1", "polish": "no such step",
	} {
		err := got.UnmarshalText([]byte(text))
		if err == nil || !strings.Contains(err.Error(), complaint) || got != want {
			t.Errorf("%q gives %v, and leaves %+v", text, err, got)
		}
	}
}

func TestSkewAndNegativesAreMeasured(t *testing.T) {
	sound := samplepage.Scan(samplepage.Sound)
	own := Propose(sound, Recipe{})
	for _, degrees := range []float64{-9, 3} {
		crooked, _ := rotate(sound, degrees)
		if got := Propose(crooked, Recipe{}); math.Abs(got.Level+degrees-own.Level) > 0.6 || got.Invert {
			t.Errorf("a scan turned by %v gets %v", degrees, got)
		}
	}
	if got := Propose(negative().apply(image.NewGray(sound.Rect), sound), Recipe{}); !got.Invert || own.Invert {
		t.Errorf("the negative gets %v, and the positive %v", got, own)
	}
}

func TestEveryStepLeadsBackToTheScan(t *testing.T) {
	scan := image.NewGray(image.Rect(0, 0, 600, 800))
	mark := image.Rect(400, 200, 412, 212)
	for i := range scan.Pix {
		if !image.Pt(i%600, i/600).In(mark) {
			scan.Pix[i] = 220
		}
	}
	for _, r := range []Recipe{{}, {Turn: 90}, {Turn: 180, Level: 7}, {Crop: image.Rect(100, 50, 500, 700), Turn: 270, Level: -3}} {
		repaired := testkit.Must(Apply(scan, r))
		marks := repaired.Ink.ComponentRects()
		if len(marks) != 1 {
			t.Fatalf("%v: there are %d marks", r, len(marks))
		}
		if back := repaired.ToScan.Rect(marks[0]); !mark.Inset(2).In(back) || !back.In(mark.Inset(-4)) {
			t.Errorf("%v: the mark leads back to %v", r, back)
		}
	}
	if _, err := Apply(scan, Recipe{Crop: image.Rect(700, 0, 900, 50)}); err == nil {
		t.Error("a crop beside the scan is accepted")
	}
}

func TestAShadowIsEvenedOut(t *testing.T) {
	sound := samplepage.Scan(samplepage.Sound)
	shaded := image.NewGray(sound.Rect)
	for i, v := range sound.Pix {
		shaded.Pix[i] = byte(float64(v) * (0.4 + 0.6*float64(i%sound.Stride)/float64(sound.Stride)))
	}
	left := image.Rect(0, 0, sound.Rect.Dx()/3, sound.Rect.Dy())
	want, got := testkit.Must(Apply(sound, Recipe{})).Ink.Ink(left), testkit.Must(Apply(shaded, Recipe{})).Ink.Ink(left)
	if math.Abs(float64(got)/float64(want)-1) > 0.1 {
		t.Errorf("the dark side has %d pixels of ink, and %d without the shadow", got, want)
	}
}
