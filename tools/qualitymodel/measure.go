package main

import (
	"context"
	"encoding/json"
	"strconv"
	"sync"

	"catchword/assets"
	"catchword/assets/corpus"
	"catchword/engine/allograph"
	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/raster"
	"catchword/engine/survey"
	"catchword/tools/internal/harness"
)

// scanMeasures is what the scan says of one version.
type scanMeasures struct {
	Ink   *noise.Ink
	Print *quality.Print
}

// measureScans decodes each image once, however many readings it has.
func measureScans(ctx context.Context, c harness.Cache, readings []*reading, withShapes bool) error {
	byImage := harness.GroupBy(readings, func(r *reading) string { return r.image })
	_, err := harness.Map(ctx, byImage, func(same []*reading) (struct{}, error) {
		return struct{}{}, measureScan(c, same, withShapes)
	})
	return err
}

// measureScan measures the readings of one image.
func measureScan(c harness.Cache, readings []*reading, withShapes bool) error {
	decode := sync.OnceValues(func() (*raster.Scan, error) { return raster.ReadScan(readings[0].image, 0) })
	var surveyed *survey.Survey
	for _, r := range readings {
		all, err := harness.Cached(c, "scans", r.run+" "+r.name, func() (all []scanMeasures, err error) {
			scan, err := decode()
			if err != nil {
				return nil, err
			}
			if surveyed == nil {
				surveyed = survey.Take(scan)
			}
			for _, v := range r.versions {
				printed := &quality.Print{Survey: surveyed.Figures(), Cover: surveyed.Cover(v.page)}
				all = append(all, scanMeasures{noise.MeasureInk(v.page, scan), printed})
			}
			return all, nil
		})
		if err != nil {
			return err
		}
		for i := range all {
			r.versions[i].scanMeasures = all[i]
		}
		r.allographs = page.Unknown()
	}
	if !withShapes {
		return nil
	}
	shapes, err := harness.Cached(c, "shapes", readings[0].name, func() (*allograph.Shapes, error) {
		scan, err := decode()
		if err != nil {
			return nil, err
		}
		return allograph.Measure(scan), nil
	})
	for _, r := range readings {
		r.shapes = shapes
	}
	return err
}

// matchAllographs gives the readings of one fold Bhowmik's estimate, by a model
// that was trained on the other folds.
func matchAllographs(ctx context.Context, c harness.Cache, readings []*reading, fold int) error {
	estimates, err := harness.Cached(c, "allographs", strconv.Itoa(fold), func() (estimates map[string]float64, err error) {
		model := assets.Allographs()
		if fold != noFold {
			var shapes []*allograph.Shapes
			var accuracies []float64
			for _, r := range readings {
				if r.run == corpusRun && r.fold != fold {
					shapes, accuracies = append(shapes, r.shapes), append(accuracies, r.versions[0].accuracy)
				}
			}
			model, err = allograph.Train(ctx, shapes, accuracies)
			if err != nil {
				return nil, err
			}
		}
		estimates = map[string]float64{}
		for _, r := range readings {
			if _, done := estimates[r.name]; r.fold == fold && !done {
				estimates[r.name] = model.Predict(r.shapes)
			}
		}
		return estimates, nil
	})
	for _, r := range readings {
		if r.fold == fold {
			r.allographs = estimates[r.name]
		}
	}
	return err
}

// noiseWithout trains a noise model on the other folds, so that its verdicts
// on this one are as good as a user will get, and no better.
func noiseWithout(ctx context.Context, shared string, c harness.Cache, readings []*reading, fold int) (*noise.Model, error) {
	data, err := harness.Cached(c, harness.NoiseModels, "full without fold "+strconv.Itoa(fold), func() ([]byte, error) {
		labels, err := corpus.AllLabels(shared)
		if err != nil {
			return nil, err
		}
		var examples []noise.Example
		for _, r := range readings {
			if r.run != corpusRun && r.run != widerRun || r.fold == fold {
				continue
			}
			v := r.versions[0]
			x := noise.Example{Measures: noise.Measure(v.page, v.Ink), Group: r.book}
			for _, b := range v.page.Boxes {
				x.Labels = append(x.Labels, labels[r.name][b.Rect])
			}
			examples = append(examples, x)
		}
		model, err := noise.Train(ctx, noise.Full, examples, nil)
		if err != nil {
			return nil, err
		}
		return json.Marshal(model)
	})
	if err != nil {
		return nil, err
	}
	model := new(noise.Model)
	if err := json.Unmarshal(data, model); err != nil {
		return nil, err
	}
	return model, model.Validate()
}
