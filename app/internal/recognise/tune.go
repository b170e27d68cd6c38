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
	"catchword/engine/reader"
	"catchword/engine/tessdata"
	"catchword/engine/tesseract"
	"catchword/internal/paths"
	"catchword/labels"
)

// TuneOptions say which model to tune, and how.
type TuneOptions struct {
	From   string // "builtin", an installed name, a file, or [BestModel], which it is if not set
	Output string // a .reader or .traineddata file, as From is; a new one in the collection if not set
	Auto   bool   // learn from the model's own reading, with no transcription
	Steps  int    // of training; the tuner's own choice if not set
}

// A Tuned is a tuned model and how it came about.
type Tuned struct {
	tesseract.Tuning
	File string
	// WordsOnly says that only the language model learned, from Trained words, and that nothing was measured.
	WordsOnly bool          `json:",omitempty"`
	Failed    []job.Failure `json:"-"` // pages whose lines could not be used
}

const tunedSetting = "tuned"

// CheckTuning says what to install if Tesseract cannot be tuned.
func CheckTuning() error { return tesseract.CheckTuning() }

// Tune fine-tunes a model on the transcribed lines.
func (rn *Runner) Tune(ctx context.Context, o TuneOptions, progress job.Progress) (t Tuned, err error) {
	if o.Output != "" && !isModelFile(o.Output) {
		return t, job.WrongCall("%s must end in %s, or for Tesseract in %s", o.Output, reader.Extension, tessdata.Extension)
	}
	if o.From == "" || o.From == BestModel {
		job.Report(progress, "Trying models", 0, 0)
		if o.From, err = rn.startModel(ctx, filepath.Ext(o.Output)); err != nil {
			return t, err
		}
	}
	if o.Output != "" && filepath.Ext(o.Output) != endingFor(o.From) {
		return t, job.WrongCall("%s must end in %s, since it is tuned from %s", o.Output, endingFor(o.From), o.From)
	}
	t.File, err = rn.tunedFile(o)
	if err != nil {
		return t, err
	}
	tune := rn.tuneTesseract
	if reader.Names(o.From) {
		tune = rn.tuneReader
	}
	if err := tune(ctx, o, &t, progress); err != nil || rn.Store.CheckWritable() != nil {
		return t, err
	}
	record, err := json.Marshal(t)
	if err != nil {
		return t, err
	}
	return t, rn.Store.SetSetting(rn.tunedKey(), string(record))
}

func endingFor(from string) string {
	if reader.Names(from) {
		return reader.Extension
	}
	return tessdata.Extension
}

// startModel returns the best model to tune into a file with the given ending, which may be "".
func (rn *Runner) startModel(ctx context.Context, ending string) (string, error) {
	if ending == reader.Extension {
		return reader.Builtin, nil
	}
	books, err := newBookModels(ctx, rn.Files, rn.Predictor, BestModel)
	if err != nil {
		return "", err
	}
	trials, err := books.tryOnAll(ctx)
	if err != nil {
		return "", err
	}
	// Once tuned, the built-in reader beats Tesseract's models on any script that it has.
	if ending == "" && slices.ContainsFunc(trials, func(t Trial) bool { return t.Model == reader.Builtin && !(t.Accuracy < 0.5) }) {
		return reader.Builtin, nil
	}
	for i, t := range trials {
		if t.Model != reader.Builtin && (i == 0 || slices.Contains(beyondHistorical, t.Model)) {
			return t.Model, nil
		}
	}
	if ending == "" {
		return reader.Builtin, nil
	}
	return tessdata.Historical, nil
}

// beyondHistorical are the models for Greek and Cyrillic, which historical cannot read.
var beyondHistorical = strings.Fields("grc ell rus ukr bul srp")

// transcribed returns the lines to tune on.
func (rn *Runner) transcribed() (job.ByPage[labels.Truth], error) {
	truths, err := place.TruthsByPage(rn.Store)
	if err == nil && len(truths.Names) == 0 {
		err = errors.New("no line is transcribed yet: transcribe 15 to 60 first, or tune automatically with --auto")
	}
	return truths, err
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
		stem, _, _ := strings.Cut(filepath.Base(modelName(o.From)), "-tuned")
		stem += "-tuned"
		if book, _ := rn.Files.Scope.Book(); book != "" {
			stem += "-" + paths.FlatName(book)
		}
		return paths.Absolute(paths.Unused(filepath.Join(filepath.Dir(rn.Store.Path()), stem), endingFor(o.From))), nil
	}
	return paths.Absolute(o.Output), errors.Join(storage.CheckFile(o.Output, o.From), rn.Guard.CheckFile(o.Output))
}

// cutTranscribed passes the transcribed lines to add page by page, so that few are in memory at once.
func cutTranscribed[L any](
	ctx context.Context, files *input.Files, truths job.ByPage[labels.Truth],
	cutLines func(*input.ParsedPage, []page.Transcription) ([]L, error), add func(L) error, progress job.Progress,
) (failed []job.Failure, err error) {
	type cutPage struct {
		lines []L
		job.Failure
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	cut := func(l *input.ParsedPage, ts []page.Transcription) cutPage {
		lines, err := cutLines(l, ts)
		return cutPage{lines, job.Failure{Page: l.Name, Err: err}}
	}
	pages, lines := 0, 0
	missing, _ := place.EachTranscribed(ctx, files, truths, cut, func(p cutPage) {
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
