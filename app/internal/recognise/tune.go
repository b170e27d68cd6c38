package recognise

import (
	"context"
	"encoding/json"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/place"
	"catchword/app/internal/storage"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/tesseract"
	"catchword/internal/paths"
	"catchword/labels"
)

// TuneOptions say which Tesseract model to tune, and how.
type TuneOptions struct {
	From   string // an installed name, a file, or [BestModel], which it is if not set
	Output string // a .traineddata file; a new one in the collection if not set
	Auto   bool   // learn from the model's own reading, with no transcription
	Steps  int    // of training; the tuner's own choice if not set
}

// A Tuned is a tuned model and how it came about.
type Tuned struct {
	tesseract.Tuning
	File   string
	Failed []job.Failure `json:"-"` // pages whose lines could not be used
}

const (
	tunedSetting = "tuned"
	tunedEnding  = ".traineddata"

	// Lines that are not transcribed judge checkpoints by confidence and
	// lexicality, and with Auto are also learned from.
	judgingLines, autoLines = 40, 400
	unlabelledPages         = 24
)

// CheckTuning says what to install if Tesseract cannot be tuned.
func CheckTuning() error { return tesseract.CheckTuning() }

// Tune fine-tunes a Tesseract model on the transcribed lines.
func (rn *Runner) Tune(ctx context.Context, o TuneOptions, progress job.Progress) (t Tuned, err error) {
	if o.Output != "" && filepath.Ext(o.Output) != tunedEnding {
		return t, job.WrongCall("%s must end in %s, or Tesseract will not load it", o.Output, tunedEnding)
	}
	if err := CheckTuning(); err != nil {
		return t, err
	}
	t.File, err = rn.tunedFile(o)
	if err != nil {
		return t, err
	}
	if err := tesseract.CheckModel(o.From); err != nil {
		return t, err
	}
	options := tesseract.TuneOptions{
		From: o.From, Output: t.File, Auto: o.Auto, Steps: o.Steps, WorkDir: paths.CacheDir("tuning"),
		Lexicon: rn.Models.BaseLexicon(), Jobs: job.Workers(rn.Files.Jobs),
		Progress: func(stage string, done, total int) { job.Report(progress, stage, done, total) },
	}
	wanted := autoLines
	if !o.Auto {
		truths, err := place.TruthsByPage(rn.Store)
		if err != nil {
			return t, err
		}
		if len(truths.Names) == 0 {
			return t, errors.New("no line is transcribed yet: transcribe 40 to 85 first, or tune automatically with --auto")
		}
		wanted = judgingLines
		options.MoreLines = func(add func(tesseract.Line) error) (err error) {
			t.Failed, err = rn.cutTranscribed(ctx, truths, add, progress)
			return err
		}
	}
	options.Unlabelled = rn.unlabelledLines(ctx, wanted)
	t.Tuning, err = tesseract.Tune(ctx, options)
	if err != nil || rn.Store.CheckWritable() != nil {
		return t, err
	}
	record, err := json.Marshal(t)
	if err != nil {
		return t, err
	}
	return t, rn.Store.SetSetting(rn.tunedKey(), string(record))
}

// tunedKey names the setting that holds the last tuning. A book has its own.
func (rn *Runner) tunedKey() string {
	if book, ok := rn.Files.Scope.Book(); ok {
		return tunedSetting + " " + book
	}
	return tunedSetting
}

// LastTuned returns the last tuning that the store recorded, if its model is
// still there, or beside the store after the collection has moved.
func (rn *Runner) LastTuned() (t Tuned, ok bool) {
	if json.Unmarshal([]byte(rn.Store.Setting(rn.tunedKey())), &t) != nil {
		return t, false
	}
	if !paths.Exists(t.File) {
		t.File = filepath.Join(filepath.Dir(rn.Store.Path()), filepath.Base(t.File))
	}
	return t, paths.Exists(t.File)
}

func (rn *Runner) tunedFile(o TuneOptions) (string, error) {
	if o.Output == "" { // beside the store, which is somewhere that can be written
		stem, _, _ := strings.Cut(modelName(o.From), "-tuned")
		stem += "-tuned"
		if book, _ := rn.Files.Scope.Book(); book != "" {
			stem += "-" + paths.FlatName(book)
		}
		return paths.Absolute(paths.Unused(filepath.Join(filepath.Dir(rn.Store.Path()), stem), tunedEnding)), nil
	}
	return paths.Absolute(o.Output), errors.Join(storage.CheckFile(o.Output, o.From), rn.Guard.CheckFile(o.Output))
}

// cutTranscribed passes the transcribed lines to add page by page, so that few are in memory at once.
func (rn *Runner) cutTranscribed(
	ctx context.Context, truths job.ByPage[labels.Truth], add func(tesseract.Line) error, progress job.Progress,
) (failed []job.Failure, err error) {
	type cutPage struct {
		lines []tesseract.Line
		job.Failure
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	cut := func(l *input.ParsedPage, ts []page.Transcription) cutPage {
		lines, err := cutLines(l, ts)
		return cutPage{lines, job.Failure{Page: l.Name, Err: err}}
	}
	pages, lines := 0, 0
	missing, _ := place.EachTranscribed(ctx, rn.Files, truths, cut, func(p cutPage) {
		if p.Err != nil {
			failed = append(failed, p.Failure)
		}
		for _, l := range p.lines {
			if err := add(l); err != nil {
				stop(err)
			}
		}
		pages, lines = pages+1, lines+len(p.lines)
		job.Report(progress, "Cutting out lines", pages, len(truths.Names))
	})
	failed = append(failed, missing...)
	if ctx.Err() == nil && lines == 0 && len(failed) > 0 {
		return failed, failed[0].Err
	}
	return failed, context.Cause(ctx)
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
