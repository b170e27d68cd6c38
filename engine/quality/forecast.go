package quality

import (
	"context"
	"errors"

	"catchword/engine/learn"
	"catchword/engine/page"
)

// A Forecast foretells the accuracy that a page will have once it is improved. It goes by the scan,
// and by the present reading if there is one. It goes through encoding/json.
type Forecast struct {
	Reach *learn.Forest
}

// Validate reports why a forecast that was read from a file cannot be used.
func (f *Forecast) Validate() error {
	if err := f.Reach.Validate(); err != nil {
		return err
	}
	if f.Reach.Inputs() != len(forecastInputs(Input{Print: &Print{}}, 0)) {
		return errors.New("the forecast of improved accuracy was trained on other features")
	}
	return nil
}

// Accuracy is what improving the page is expected to reach, given the estimate that it has now.
// It is unknown without the scan.
func (f *Forecast) Accuracy(in Input, estimate float64) float64 {
	if in.Print == nil || !page.Known(estimate) {
		return page.Unknown()
	}
	return belowOne(f.Reach.Predict(forecastInputs(in, estimate)))
}

func forecastInputs(in Input, estimate float64) []float64 {
	in = in.usable()
	f := &features{}
	f.addScan(in.Print)
	confidence, lexicality, missed := page.Unknown(), page.Unknown(), page.Unknown()
	if in.Evidence != All {
		estimate = page.Unknown()
	} else {
		missed = share(in.Print.Cover.Missed, in.Print.Print)
	}
	if scaleOf(in.Page) == lstmScale {
		confidence = page.MeanConfidence(in.Page.Boxes)
	}
	if in.Reading != nil && len(in.Page.Boxes) > 0 {
		lexicality = in.Reading.Lexicality(0, len(in.Page.Boxes))
	}
	return append(f.values, estimate, confidence, lexicality, missed, otherScriptShare(in.Page))
}

// A ForecastExample is a page as it was, with the estimate that it had, and its true accuracy once improved.
type ForecastExample struct {
	Input
	Estimate, Reached float64
}

// TrainForecast fits a forecast. Each page is shown with its reading and without.
func TrainForecast(ctx context.Context, examples []ForecastExample) (*Forecast, error) {
	var x [][]float64
	var y []float64
	for _, e := range examples {
		x = append(x, forecastInputs(e.Input, e.Estimate), forecastInputs(Input{Print: e.Print, Evidence: Image}, e.Estimate))
		y = append(y, e.Reached, e.Reached)
	}
	options := learn.ForestOptions{Trees: 250, Depth: 4, MinLeaf: 6, Rate: 0.04, Huber: 0.2, RowShare: 0.6, InputShare: 0.4}
	reach, err := learn.TrainForest(ctx, x, y, nil, options)
	return &Forecast{reach}, err
}
