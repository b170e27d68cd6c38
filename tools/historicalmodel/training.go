package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"

	"catchword/engine/files"
	"catchword/engine/tessdata"
	"catchword/engine/tesseract/lstm"
)

// lessonSteps is the length of one run of lstmtraining, after which the state is kept.
const lessonSteps = 1000

// A training takes one model through its steps, and can be resumed.
type training struct {
	dir   string
	from  string // an installed model, or a file
	steps int
	peak  float64 // the highest learning rate
	set   *trainingSet
}

func (t training) checkpoint(step int) string {
	return filepath.Join(t.dir, fmt.Sprintf("step-%d%s", step, tessdata.Extension))
}

// run trains from the latest checkpoint to the end, and writes the model beside the folder.
func (t training) run(ctx context.Context, log io.Writer) error {
	model, done, err := t.resume()
	if err != nil {
		return err
	}
	t.set.typesetter.knows = model.Knows
	// Each lesson's lines are drawn while the one before is learned.
	next := make(chan []lstm.Sample, 1)
	height := model.Height()
	draw := func(step int) { next <- t.lines(height, step) }
	go draw(done)
	for ; done < t.steps; done += lessonSteps {
		samples := <-next
		go draw(done + lessonSteps)
		model, err = t.lesson(ctx, model, done, samples)
		if err != nil {
			return err
		}
		if err := writeFile(t.checkpoint(done+lessonSteps), model.Trainable()); err != nil {
			return err
		}
		_ = os.Remove(t.checkpoint(done)) // there is none of step 0
		_, _ = fmt.Fprintf(log, "%s: %d of %d steps\n", filepath.Base(t.dir), done+lessonSteps, t.steps)
	}
	bare := filepath.Join(t.dir, "network"+tessdata.Extension)
	if err := writeFile(bare, model.File()); err != nil {
		return err
	}
	file, err := withDictionary(ctx, bare, t.set.texts())
	if err != nil {
		return err
	}
	return writeFile(t.dir+tessdata.Extension, file)
}

// resume returns the latest checkpoint and its step, or else the start model
// with the characters that it lacks.
func (t training) resume() (*tessdata.Recognizer, int, error) {
	for step := t.steps; step > 0; step -= lessonSteps {
		if _, err := os.Stat(t.checkpoint(step)); err == nil {
			model, err := tessdata.Model{Path: t.checkpoint(step)}.Recognizer()
			return model, step, err
		}
	}
	start, err := tessdata.Find(t.from)
	if err != nil {
		return nil, 0, err
	}
	model, err := start.Recognizer()
	if err != nil {
		return nil, 0, err
	}
	lstm.LearnCharacters(model, t.set.texts())
	return model, 0, os.MkdirAll(t.dir, 0o777)
}

// lines draws the lines of the lesson that begins at a step.
func (t training) lines(height, step int) []lstm.Sample {
	random := rand.New(rand.NewPCG(uint64(step), uint64(len(t.set.lines))))
	samples := make([]lstm.Sample, lessonSteps)
	for i := range samples {
		samples[i] = t.set.draw(height, random)
	}
	return samples
}

// lesson trains on new lines. The rate falls along half a cosine to
// a fiftieth of its peak, and the last layer learns twice as fast as the others.
func (t training) lesson(ctx context.Context, model *tessdata.Recognizer, done int, samples []lstm.Sample) (*tessdata.Recognizer, error) {
	const floor = 0.02
	progress := (float64(done) + lessonSteps/2) / float64(t.steps)
	rate := t.peak * (floor + (1-floor)*(1+math.Cos(math.Pi*progress))/2)
	model.SetRates(float32(rate), float32(2*rate))

	scratch := filepath.Join(t.dir, "lesson")
	if err := os.RemoveAll(scratch); err != nil {
		return nil, err
	}
	trainer, err := lstm.NewTrainer(scratch, model)
	if err != nil {
		return nil, err
	}
	trained, err := trainer.Train(ctx, samples)
	return trained, errors.Join(err, os.RemoveAll(scratch))
}

func writeFile(path string, data []byte) error {
	return files.WriteAtomic(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}
