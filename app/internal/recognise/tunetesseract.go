package recognise

import (
	"cmp"
	"context"
	"slices"

	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/tesseract"
	"catchword/internal/paths"
)

// Lines that are not transcribed judge checkpoints by confidence and lexicality, and with Auto are also learned from.
const judgingLines, autoLines, unlabelledPages = 40, 400, 24

func (rn *Runner) tuneTesseract(ctx context.Context, o TuneOptions, t *Tuned, progress job.Progress) (err error) {
	if err := cmp.Or(CheckTuning(), tesseract.CheckModel(o.From)); err != nil {
		return err
	}
	options := tesseract.TuneOptions{
		From: o.From, Output: t.File, Auto: o.Auto, Steps: o.Steps, WorkDir: paths.CacheDir("tuning"),
		Lexicon: rn.Models.BaseLexicon(), Jobs: job.Workers(rn.Files.Jobs),
		Progress: func(stage string, done, total int) { job.Report(progress, stage, done, total) },
	}
	wanted := autoLines
	if !o.Auto {
		truths, err := rn.transcribed()
		if err != nil {
			return err
		}
		wanted = judgingLines
		options.MoreLines = func(add func(tesseract.Line) error) (err error) {
			t.Failed, err = cutTranscribed(ctx, rn.Files, truths, cutLines, add, progress)
			return err
		}
	}
	options.Unlabelled = rn.unlabelledLines(ctx, wanted)
	t.Tuning, err = tesseract.Tune(ctx, options)
	return err
}

func cutLines(l *input.ParsedPage, ts []page.Transcription) ([]tesseract.Line, error) {
	gray, err := l.GrayForLines()
	if err != nil {
		return nil, err
	}
	var lines []tesseract.Line
	for _, t := range ts {
		lines = append(lines, tesseract.NewLine(gray, t, l.Name))
	}
	return lines, nil
}

// unlabelledLines cuts about n lines of text from all over the collection.
func (rn *Runner) unlabelledLines(ctx context.Context, n int) []tesseract.Line {
	parsed := rn.spread(ctx, unlabelledPages)
	var lines []tesseract.Line
	for cut := range job.InOrder(ctx, rn.Files.Workers(), slices.Values(parsed), func(l input.ParsedPage) []tesseract.Line {
		p := rn.Predictor.Predict(rn.Predictor.Measurer.MeasureWith(l, quality.OCR))
		fresh, _ := p.Candidates()
		var ts []page.Transcription
		for _, line := range input.Scattered(fresh, (n+len(parsed)-1)/len(parsed)) {
			ts = append(ts, p.OCR.Lines[line.Line].Transcription())
		}
		cut, _ := cutLines(p.Parsed, ts) // other pages will do
		return cut
	}) {
		lines = append(lines, cut...)
	}
	return lines
}
