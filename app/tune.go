package app

import (
	"context"
	"encoding/json"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/tesseract"
)

// TuneOptions say which Tesseract model to tune, and how.
type TuneOptions struct {
	From   string // an installed name, a file, or [BestModel]
	Output string // a .traineddata file; a new one in the collection if not set
	Auto   bool   // learn from the model's own reading, with no transcription
	Steps  int    // of training; the tuner's own choice if not set
}

// A Tuned is a tuned model and how it came about.
type Tuned struct {
	Tuning
	File   string
	Failed []Failure `json:"-"` // pages whose lines could not be used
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
func (c *Collection) Tune(ctx context.Context, o TuneOptions, progress Progress) (t Tuned, err error) {
	if o.Output != "" && filepath.Ext(o.Output) != tunedEnding {
		return t, WrongCall("%s must end in %s, or Tesseract will not load it", o.Output, tunedEnding)
	}
	if err := CheckTuning(); err != nil {
		return t, err
	}
	if o.From == BestModel {
		trials, err := c.tryModels(ctx, progress)
		if err != nil {
			return t, err
		}
		o.From = trials[0].Model
	}
	if t.File, err = c.tunedFile(o); err != nil {
		return t, err
	}
	if err := tesseract.CheckModel(o.From); err != nil {
		return t, err
	}
	var transcribed []tesseract.Line
	wanted := autoLines
	if !o.Auto {
		if transcribed, t.Failed, err = c.transcribedLines(ctx, progress); err != nil {
			return t, err
		}
		wanted = judgingLines
	}
	t.Tuning, err = tesseract.Tune(ctx, tesseract.TuneOptions{
		From: o.From, Output: t.File, Auto: o.Auto, Steps: o.Steps, Lines: transcribed, Unlabelled: c.unlabelledLines(ctx, wanted),
		Lexicon: c.lexicon, Jobs: c.options.jobs(), Progress: progress.tell,
	})
	if err != nil || !c.options.Write {
		return t, err
	}
	record, err := json.Marshal(t)
	if err != nil {
		return t, err
	}
	return t, c.SetSetting(tunedSetting, string(record))
}

// LastTuned returns the last tuning that the store recorded, if its model is
// still there, or beside the store after the collection has moved.
func (c *Collection) LastTuned() (t Tuned, ok bool) {
	if json.Unmarshal([]byte(c.Setting(tunedSetting)), &t) != nil {
		return t, false
	}
	if !exists(t.File) {
		t.File = filepath.Join(filepath.Dir(c.StorePath()), filepath.Base(t.File))
	}
	return t, exists(t.File)
}

func (c *Collection) tunedFile(o TuneOptions) (string, error) {
	if o.Output == "" { // beside the store, which is somewhere that can be written
		stem, _, _ := strings.Cut(modelName(o.From), "-tuned")
		return absolute(unusedName(filepath.Join(filepath.Dir(c.StorePath()), stem+"-tuned"), tunedEnding)), nil
	}
	return absolute(o.Output), errors.Join(CheckOutput(o.Output, o.From), c.CheckOutput(o.Output))
}

func (c *Collection) transcribedLines(ctx context.Context, progress Progress) (lines []tesseract.Line, failed []Failure, err error) {
	truths, err := c.transcribedByPage()
	if err != nil {
		return nil, nil, err
	}
	if len(truths.names) == 0 {
		return nil, nil, errors.New("no line is transcribed yet: transcribe 40 to 85 first, or tune automatically with --auto")
	}
	type cut struct {
		lines []tesseract.Line
		Failure
	}
	done := 0
	missing, err := eachTranscribed(ctx, c, truths, func(l *leaf, ts []page.Transcription) cut {
		lines, err := l.cutLines(ts)
		return cut{lines, Failure{l.Name, err}}
	}, func(c cut) {
		if lines = append(lines, c.lines...); c.Err != nil {
			failed = append(failed, c.Failure)
		}
		done++
		progress.tell("Cutting out lines", done, len(truths.names))
	})
	if failed = append(failed, missing...); err == nil && len(lines) == 0 && len(failed) > 0 {
		err = failed[0].Err
	}
	return lines, failed, err
}

func (l *leaf) cutLines(ts []page.Transcription) ([]tesseract.Line, error) {
	gray, err := l.gray()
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
func (c *Collection) unlabelledLines(ctx context.Context, n int) []tesseract.Line {
	leaves := c.spread(ctx, unlabelledPages)
	var lines []tesseract.Line
	for cut := range inOrder(ctx, c.crew(), slices.Values(leaves), func(l leaf) []tesseract.Line {
		p := c.predict(c.measureWith(l, quality.OCR))
		fresh, _ := p.candidates()
		var ts []page.Transcription
		for _, line := range scattered(fresh, (n+len(leaves)-1)/len(leaves)) {
			ts = append(ts, page.Transcription{Rect: line.Rect, Outline: p.OCR.Lines[line.Line].Outline, Text: line.Text})
		}
		cut, _ := l.cutLines(ts) // other pages will do
		return cut
	}) {
		lines = append(lines, cut...)
	}
	return lines
}
