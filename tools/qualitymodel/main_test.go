package main

import (
	"testing"

	"catchword/assets/corpus"
	"catchword/engine/quality"
)

// It takes the short way of gather, so the figures differ a little from those of -evaluate.
func TestCrossValidatedFiguresHold(t *testing.T) {
	if testing.Short() {
		t.Skip("measures every shared page and trains five models")
	}
	readings, err := gather(t.Context(), corpus.Shared(t), "", quick)
	if err != nil {
		t.Fatal(err)
	}
	all, err := crossValidate(t.Context(), readings)
	if err != nil {
		t.Fatal(err)
	}
	pages := all.of(corpusRun, "")
	for e, most := range map[quality.Evidence]float64{quality.All: 4.5, quality.OCR: 10, quality.Text: 12.5, quality.Image: 13} {
		m := pages.joint(t.Context(), e, nil)
		poor, good := m.Bands[1], m.Bands[len(m.Bands)-1]
		t.Logf("%v: RMSE %.2f, coverage %.3f, width %.3f on poor pages and %.3f on good ones", e, 100*m.RMSE, m.Coverage, poor.Width, good.Width)
		if m.Pages != len(pages.readings) || !(100*m.RMSE <= most) {
			t.Errorf("%v: RMSE %.2f on %d pages, want at most %v on all %d", e, 100*m.RMSE, m.Pages, most, len(pages.readings))
		}
		if !(m.Coverage >= 0.92 && m.Coverage <= 0.98 && good.Width < 0.75*poor.Width) {
			t.Errorf("%v: the interval must cover 92 to 98%% of pages, and be narrower on good ones", e)
		}
	}
	books := all.books()
	if len(books) != 6 {
		t.Errorf("%d runs of whole books, want two books by three engines", len(books))
	}
	for name, book := range books {
		m := book.joint(t.Context(), quality.All, nil)
		t.Logf("%s: mean miss %.2f, Spearman %.2f", name, 100*m.MeanMiss, m.Spearman)
		// The target is 0.5. Two runs of Goethe stand at it, and move by 0.03 with
		// the seed of the trees, so only a fall beyond that is a fault.
		if !(m.MeanMiss <= 0.04 && m.Spearman >= 0.45) {
			t.Errorf("%s: want a mean miss of at most 4 points and Spearman 0.45", name)
		}
	}
}
