package quality_test

import (
	"image"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"catchword/assets/corpus"
	"catchword/engine/quality"
	"catchword/engine/raster"
	"catchword/internal/testkit"
)

func TestAPageReadTurnedIsNamedSoAndJudgedAsUpright(t *testing.T) {
	l := sound()
	for quarters := 1; quarters < 4; quarters++ {
		img, ocr := raster.Clockwise(90*quarters).ApplyGray(l.image), l.ocr.Turned(quarters)
		for _, c := range []struct{ got, upright quality.Assessment }{
			{assess(img, ocr), assess(l.image, l.ocr)},
			{assess(nil, ocr), assess(nil, l.ocr)},
		} {
			if !slices.Equal(kinds(c.got), []quality.ProblemKind{quality.Turned}) || c.got.MissedText > 0.01 {
				t.Errorf("turned %d times: %v, and %.2f missed", quarters, kinds(c.got), c.got.MissedText)
			}
			if math.Abs(c.got.Accuracy-c.upright.Accuracy) > 0.01 || c.got.Advice != c.upright.Advice {
				t.Errorf("turned %d times: %.3f and %v, want %.3f and %v", quarters, c.got.Accuracy, c.got.Advice, c.upright.Accuracy, c.upright.Advice)
			}
			if share := within(places(c.got, quality.Turned), img.Rect); share < 0.99 {
				t.Errorf("turned %d times: only %.2f of the problem's place is on the scan", quarters, share)
			}
		}
	}
}

func sharedPage(t *testing.T, stem, ending string) (*image.Gray, []byte) {
	stem = filepath.Join(corpus.Shared(t), filepath.FromSlash(stem))
	return testkit.Must(raster.DecodeGray(stem+ending, 0)), testkit.Must(os.ReadFile(stem + ".hocr"))
}

func TestSidewaysTableHeadsAreNoProblem(t *testing.T) {
	img, hocr := sharedPage(t, "cases/sideways-words-cleaned-away/book/0001", ".png")
	for _, a := range []quality.Assessment{assess(img, parse(hocr)), assess(nil, parse(hocr))} {
		if a.Advice == quality.Clean || a.Problems != nil || a.MissedText > 0.02 {
			t.Errorf("the advice is %v, for %v, with %.2f missed", a.Advice, kinds(a), a.MissedText)
		}
	}
}

func TestASidewaysArticleIsNotAdvisedToBeCleanedAway(t *testing.T) {
	if testing.Short() {
		t.Skip("measures a newspaper")
	}
	entries := testkit.Must(corpus.Wider(corpus.Shared(t)))
	e := entries[slices.IndexFunc(entries, func(e corpus.Entry) bool { return e.Name == "neue-zuercher-zeitung/0002" })]
	img, ocr := testkit.Must(raster.DecodeGray(e.Image, 0)), testkit.Must(e.Read())
	for _, a := range []quality.Assessment{assess(img, ocr), assess(nil, ocr)} {
		t.Logf("%.3f for a true %.3f; %v; %v", a.Accuracy, e.Accuracy, kinds(a), a.Advice)
		if a.Advice == quality.Clean || places(a, quality.Turned) != nil || math.Abs(a.Accuracy-e.Accuracy) > 0.06 {
			t.Error("want an estimate within 6 points, and no advice to clean or turn")
		}
	}
}
