package recognise

import (
	"context"
	"fmt"
	"image"
	"maps"
	"slices"
	"strings"

	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/engine/files"
	"catchword/engine/linecut"
	"catchword/engine/page"
	"catchword/engine/reader"
	"catchword/engine/repair"
	"catchword/engine/tesseract"
)

// tuneReader tunes a built-in reader. It takes seconds, so there is nothing to resume.
func (rn *Runner) tuneReader(ctx context.Context, o TuneOptions, t *Tuned, progress job.Progress) error {
	start, err := reader.Open(o.From)
	if err != nil {
		return err
	}
	learn := rn.learnTranscribed
	if o.Auto {
		learn = rn.learnOwnReading
	}
	tuned, err := learn(ctx, start, o, t, progress)
	if err != nil {
		return err
	}
	t.From = modelName(o.From)
	return files.WriteAtomic(t.File, tuned.Write)
}

func (rn *Runner) learnTranscribed(
	ctx context.Context, start *reader.Reader, o TuneOptions, t *Tuned, progress job.Progress,
) (*reader.Reader, error) {
	truths, err := rn.transcribed()
	if err != nil {
		return nil, err
	}
	var lines []reader.Line
	add := func(l reader.Line) error {
		lines = append(lines, l)
		return nil
	}
	if t.Failed, err = cutTranscribed(ctx, rn.Files, truths, cutForReader, add, progress); err != nil {
		return nil, err
	}
	tuned, how, err := start.Tune(ctx, lines, reader.TuneOptions{Steps: o.Steps, Progress: progress.Of("Training")})
	t.Trained, t.HeldOut, t.Skipped, t.Finishing, t.Learned = how.Trained, how.HeldOut, how.Skipped, how.Finishing, how.Learned
	for i, c := range how.Checkpoints {
		k := tesseract.Checkpoint{Step: c.Step, Error: c.Error, Confidence: c.Confidence, Lexicality: page.Unknown()}
		if i > 0 {
			k.Series = "transcriptions"
		}
		t.Checkpoints = append(t.Checkpoints, k)
	}
	if how.Kept {
		t.Best = len(t.Checkpoints) - 1
	}
	return tuned, err
}

// cutForReader cuts a page's transcribed lines from its repaired scan, where the reader will meet their like.
func cutForReader(l *input.ParsedPage, ts []page.Transcription) (lines []reader.Line, err error) {
	scan, err := l.GrayForLines()
	if err != nil {
		return nil, err
	}
	repaired, err := repair.Apply(scan, repair.Recipe{Invert: repair.Propose(scan, repair.Recipe{}).Invert})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", l.Image, err)
	}
	for _, t := range ts {
		if cut := linecut.Cut(repaired.Gray, t.Transformed(repaired.ToScan.Inverse())); cut != nil && !t.RightToLeft {
			lines = append(lines, reader.NewLine(cut.Image, t.Text))
		}
	}
	return lines, nil
}

// learnOwnReading teaches the language model what the reader is sure of on some pages. Training
// the network on its own readings gains next to nothing, so that stays as it is.
func (rn *Runner) learnOwnReading(
	ctx context.Context, start *reader.Reader, o TuneOptions, t *Tuned, progress job.Progress,
) (*reader.Reader, error) {
	books, err := newBookModels(ctx, rn.Files, rn.Predictor, o.From)
	if err != nil {
		return nil, err
	}
	var scans []func() *image.Gray
	for _, book := range slices.Sorted(maps.Keys(books.files)) {
		some, _ := someScans(ctx, books.files[book], unlabelledPages)
		scans = append(scans, some...)
	}
	job.Report(progress, "Reading the lines", 0, 0)
	sure, err := books.given.SureText(ctx, input.Scattered(scans, unlabelledPages))
	if err != nil {
		return nil, err
	}
	if len(sure) == 0 {
		return nil, fmt.Errorf("%s is sure of nothing in %s: transcribe some lines, and tune on those", modelName(o.From), rn.Files.Path)
	}
	unknown := page.Unknown()
	t.Checkpoints = []tesseract.Checkpoint{{Error: unknown, Confidence: unknown, Lexicality: unknown}}
	t.Checkpoints = append(t.Checkpoints, t.Checkpoints[0])
	t.Checkpoints[1].Series, t.Best, t.WordsOnly = "own reading", 1, true
	for _, text := range sure {
		t.Trained += len(strings.Fields(text))
	}
	return start.Knowing(sure), nil
}
