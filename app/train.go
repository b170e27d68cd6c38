package app

import (
	"context"

	"catchword/app/internal/evaluate"
	"catchword/app/internal/models"
	"catchword/app/internal/train"
)

// The methods of telling text from noise.
const (
	Full  = models.Full
	Paper = models.Paper
)

// ErrNothingToLearn is returned by Train before anything has been entered.
var ErrNothingToLearn = train.ErrNothingToLearn

// A Training describes a model in the store. It is kept there as JSON.
type Training = models.Training

// An Evaluation holds each method against what is in the store.
type Evaluation = evaluate.Evaluation

// A Task is one question, and how well each method answers it.
type Task = evaluate.Task

// A Figure is one measure of one method.
type Figure = evaluate.Figure

func (c *Collection) trainer() *train.Trainer {
	return &train.Trainer{Files: c.files, Store: c.store, Models: c.models, Predictor: c.predictor, Recent: c.recent, Proof: c.proof}
}

func (c *Collection) evaluator() *evaluate.Evaluator {
	return &evaluate.Evaluator{Files: c.files, Predictor: c.predictor, Trainer: c.trainer()}
}

// Train fits the shipped models to the curator's labels and transcriptions,
// and makes the result the current model. An empty method keeps the present one.
// Other changes of model wait until it has ended.
func (c *Collection) Train(ctx context.Context, method string, progress Progress) (t Training, err error) {
	err = c.models.InTurn(ctx, func() (err error) {
		t, err = c.trainer().Train(ctx, method, progress)
		return err
	})
	return t, err
}

// Trainings lists the store's models, oldest first. If none is current, the
// shipped model is.
func (c *Collection) Trainings() ([]Training, error) { return c.models.Trainings() }

// NewLabels counts the labels given or removed since the last training.
func (c *Collection) NewLabels() (int, error) { return c.models.NewLabels() }

// UseModel goes back, or forward, to one of [Collection.Trainings]. 0 is the
// shipped model.
func (c *Collection) UseModel(id int) error {
	return c.models.InTurn(context.Background(), func() error { return c.models.Use(id) })
}

// ImportModel adds a model file to the store, as its current model.
func (c *Collection) ImportModel(path string) error {
	return c.models.InTurn(context.Background(), func() error { return c.models.Import(path) })
}

// ExportModel writes the current models to a file for [Options.Model].
func (c *Collection) ExportModel(path string) error {
	if err := c.guard.CheckFile(path); err != nil {
		return err
	}
	return c.models.Export(path)
}

// Evaluate measures each method against the store's labels and transcriptions.
// Folds keep apart the books that the CSV file groupsFile names, else folders,
// and in a single book pages.
func (c *Collection) Evaluate(ctx context.Context, groupsFile string, progress Progress) (e Evaluation, err error) {
	return c.evaluator().Evaluate(ctx, groupsFile, progress)
}
