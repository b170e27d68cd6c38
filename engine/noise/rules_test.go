package noise

import (
	"slices"
	"testing"

	"catchword/engine/page"
)

func TestRulesWithThePapersThresholds(t *testing.T) {
	model := &Model{thresholds: thresholds{LowConfidence: 0, HighConfidence: 0.95, Aspect: 2, Area: 0.01}}
	p := pageOf(
		box(0, 0, 60, 20, "word", 0.6),
		box(0, 100, 60, 20, "none", 0),
		box(0, 200, 60, 20, "sure", 0.95),
		box(0, 300, 20, 40, "I", 0.6), // twice as high as wide
		box(0, 400, 21, 40, "I", 0.6),
		box(0, 500, 4, 4, ".", 0.6), // no box is smaller
		box(0, 600, 60, 20, "unknown", page.Unknown()),
	)
	want := []page.Label{page.Text, page.Noise, page.Noise, page.Noise, page.Text, page.Noise, page.Text}
	if got := model.Rules(Measure(p, nil)); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := model.Rules(Measure(p.TextOnly(), nil)); slices.Contains(got, page.Noise) {
		t.Errorf("without evidence the rules gave %v", got)
	}
}

func TestThresholdSearchPartsTheClasses(t *testing.T) {
	p := pageOf(
		box(0, 0, 60, 20, "text", 0.25), box(0, 100, 60, 20, "text", 0.99), box(0, 200, 10, 22, "I", 0.6),
		box(0, 300, 60, 20, "noise", 0.15), box(0, 400, 10, 27, "|", 0.6),
	)
	labels := []page.Label{page.Text, page.Text, page.Text, page.Noise, page.Noise}
	// Of the values tried, only 0.2 lies between 0.15 and 0.25, and only 2.5 between 2.2 and 2.7.
	want := thresholds{LowConfidence: 0.2, HighConfidence: 2, Aspect: 2.5}
	if got := fitThresholds([]Example{{Measures: Measure(p, nil), Labels: labels}}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
