package allograph_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"catchword/assets"
	"catchword/assets/corpus"
	"catchword/engine/allograph"
	"catchword/engine/raster"
)

// everyNth gives every step-th page of the corpus.
func everyNth(t testing.TB, step int) (pages []corpus.Entry) {
	entries, err := corpus.Pages(corpus.Shared(t))
	if err != nil {
		t.Fatal(err)
	}
	for i := 0; i < len(entries); i += step {
		pages = append(pages, entries[i])
	}
	return pages
}

func scanOf(t testing.TB, e corpus.Entry) *raster.Scan {
	s, err := raster.ReadScan(e.Image, 0)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// The shipped model fits its own training pages closely, so this fails if
// measuring changes and the model is not made again.
func TestShippedModelFitsTodaysMeasures(t *testing.T) {
	for _, e := range everyNth(t, 70) {
		if got := assets.Allographs().Predict(allograph.Measure(scanOf(t, e))); math.Abs(got-e.Accuracy) > 0.2 {
			t.Errorf("%s: %.2f for an accuracy of %.2f", e.Name, got, e.Accuracy)
		}
	}
}

func TestCrossValidatedError(t *testing.T) {
	if testing.Short() {
		t.Skip("measures the whole corpus")
	}
	entries := everyNth(t, 1)
	shapes, accuracy := make([]*allograph.Shapes, len(entries)), make([]float64, len(entries))
	for i, e := range entries {
		shapes[i], accuracy[i] = allograph.Measure(scanOf(t, e)), e.Accuracy
	}
	estimates := make([]float64, len(entries))
	for fold := range 3 {
		var x []*allograph.Shapes
		var y []float64
		for i, e := range entries {
			if e.Fold != fold {
				x, y = append(x, shapes[i]), append(y, accuracy[i])
			}
		}
		m, err := allograph.Train(t.Context(), x, y)
		if err != nil {
			t.Fatal(err)
		}
		for i, e := range entries {
			if e.Fold == fold {
				estimates[i] = m.Predict(shapes[i])
			}
		}
	}
	rmse := 100 * floats.Distance(estimates, accuracy, 2) / math.Sqrt(float64(len(entries)))
	if r := stat.Correlation(estimates, accuracy, nil); !(rmse < 16.2 && r > 0.79) {
		t.Errorf("RMSE %.1f points, r %.3f", rmse, r)
	}
}

// BenchmarkPage gives the time to measure and predict a page of the corpus
// that has been decoded.
func BenchmarkPage(b *testing.B) {
	var scans []*raster.Scan
	for _, e := range everyNth(b, 21) {
		scans = append(scans, scanOf(b, e))
	}
	model := assets.Allographs()
	for b.Loop() {
		for _, s := range scans {
			model.Predict(allograph.Measure(s))
		}
	}
	b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N*len(scans)), "ms/page")
}
