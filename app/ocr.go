package app

import (
	"context"

	"catchword/app/internal/recognise"
	"catchword/engine/reader"
)

// BuiltinModel is the name of the reader inside the program, which needs nothing installed.
const BuiltinModel = reader.Builtin

// BestModel stands for whichever model reads the collection best.
const BestModel = recognise.BestModel

// OCROptions say what to read, and where to.
type OCROptions = recognise.OCROptions

// A Reading tells what [Collection.ReadPages] did.
type Reading = recognise.ReadTally

// A Trial is a model's estimated accuracy on a few pages.
type Trial = recognise.Trial

// TuneOptions say which model to tune, and how.
type TuneOptions = recognise.TuneOptions

// A Tuned is a tuned model and how it came about.
type Tuned = recognise.Tuned

func (c *Collection) runner() *recognise.Runner {
	return &recognise.Runner{Files: c.files, Store: c.scopedStore(), Models: c.models, Predictor: c.predictor, Guard: c.guard}
}

// OCRModels lists Tesseract's installed models, or says what to install.
func OCRModels() ([]string, error) { return recognise.OCRModels() }

// ReadPages reads the page images into a new run. It never
// overwrites a file, so running it again takes up where it stopped.
func (c *Collection) ReadPages(ctx context.Context, o OCROptions, progress Progress) (r Reading, err error) {
	return c.runner().ReadPages(ctx, o, progress)
}

// CheckTuning says what to install if Tesseract cannot be tuned.
func CheckTuning() error { return recognise.CheckTuning() }

// Tune fine-tunes a model on the transcribed lines.
func (c *Collection) Tune(ctx context.Context, o TuneOptions, progress Progress) (t Tuned, err error) {
	return c.runner().Tune(ctx, o, progress)
}

// LastTuned returns the last tuning that the store recorded, if its model is
// still there, or beside the store after the collection has moved.
func (c *Collection) LastTuned() (t Tuned, ok bool) { return c.runner().LastTuned() }
