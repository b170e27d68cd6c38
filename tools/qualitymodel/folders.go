package main

import (
	"context"
	"encoding/json"
	"slices"

	"catchword/assets/corpus"
	"catchword/engine/lines"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/truth"
	"catchword/tools/internal/harness"
)

// A trialPage is a measured page with its truth. It goes through encoding/gob.
type trialPage struct {
	Name, Book, Run string
	Folder          string // of the corpus, or a whole book's name and run
	Fold            int
	Accuracy        float64
	Inputs          map[quality.Evidence]quality.Input
	Printed         []page.Transcription
	// Typed is what a curator would type for each OCR line: the printed line
	// that it matches, or nothing if there is none.
	Typed []string
}

func (p *trialPage) linesInput() lines.Input {
	in := p.Inputs[quality.All]
	return lines.Input{Page: in.Page, Verdicts: in.Verdicts, Reading: in.Reading}
}

// foldModels are the models that have not seen one fold's books.
type foldModels struct {
	Pages *quality.Model
	Lines *lines.Model
}

// trialInputs is all that is slow to make for the trial of retraining.
type trialInputs struct {
	Pages  []*trialPage
	Models map[int][]byte // foldModels as JSON, by fold
}

// A trialFolder is a collection, with models that have not seen its book.
type trialFolder struct {
	name  string
	pages []*trialPage
	foldModels
}

// trialFolders returns the folders of the corpus, and each run of each whole book.
func trialFolders(ctx context.Context, run harness.Run) (ofCorpus, ofBooks []*trialFolder, err error) {
	inputs, err := harness.Cached(run.Cache, "retraining", "inputs", func() (trialInputs, error) { return makeTrialInputs(ctx, run) })
	if err != nil {
		return nil, nil, err
	}
	models := map[int]foldModels{}
	for fold, data := range inputs.Models {
		var m foldModels
		if err := json.Unmarshal(data, &m); err != nil {
			return nil, nil, err
		}
		models[fold] = m
	}
	for _, pages := range harness.GroupBy(inputs.Pages, func(p *trialPage) string { return p.Folder }) {
		first := pages[0]
		if first.Fold == noFold {
			ofBooks = append(ofBooks, &trialFolder{first.Folder, pages, models[0]})
		} else {
			ofCorpus = append(ofCorpus, &trialFolder{first.Folder, pages, models[first.Fold]})
		}
	}
	return ofCorpus, ofBooks, nil
}

// makeTrialInputs leaves the whole books out of the first fold's models, which
// can then be tried on them too.
func makeTrialInputs(ctx context.Context, run harness.Run) (trialInputs, error) {
	readings, err := gather(ctx, run.Shared, run.Cache, heldOutNoise)
	if err != nil {
		return trialInputs{}, err
	}
	inputs := trialInputs{Models: map[int][]byte{}}
	for _, r := range readings {
		if r.run != widerRun {
			inputs.Pages = append(inputs.Pages, newTrialPage(r))
		}
	}
	var folds []int
	for fold := range corpus.Folds {
		folds = append(folds, fold)
	}
	encoded, err := harness.Map(ctx, folds, func(fold int) ([]byte, error) {
		pages, err := train(ctx, readings, func(r *reading) bool { return r.fold != fold && (fold != 0 || r.fold != noFold) }, quality.All,
			quality.OCR)
		if err != nil {
			return nil, err
		}
		var examples []lines.Example
		for _, p := range inputs.Pages {
			if p.Fold != fold && p.Fold != noFold {
				e := p.linesExample(func(int) bool { return true })
				e.Verdicts, e.Group = nil, p.Book // as in tools/linemodel
				examples = append(examples, e)
			}
		}
		ofLines, err := lines.Train(ctx, examples)
		if err != nil {
			return nil, err
		}
		return json.Marshal(foldModels{pages, ofLines})
	})
	for fold, data := range encoded {
		inputs.Models[fold] = data
	}
	return inputs, err
}

func newTrialPage(r *reading) *trialPage {
	ocr := r.versions[0].page
	p := &trialPage{Name: r.name, Book: r.book, Run: r.run, Folder: r.folder, Fold: r.fold, Accuracy: r.versions[0].accuracy, Printed: r.lines}
	p.Inputs = map[quality.Evidence]quality.Input{quality.All: r.examples[quality.All].Input, quality.OCR: r.examples[quality.OCR].Input}
	if r.fold != noFold {
		p.Typed = truth.LineTexts(ocr, r.lines)
		return p
	}
	byLine, _ := truth.AlignLines(ocr, r.text)
	for _, t := range byLine {
		p.Typed = append(p.Typed, t.Text)
		if t.Text != "" {
			p.Printed = append(p.Printed, t)
		}
	}
	return p
}

// linesExample is the page with some of its lines transcribed.
func (p *trialPage) linesExample(transcribed func(line int) bool) lines.Example {
	e := lines.Example{Input: p.linesInput(), Group: p.Name, Truth: make([]string, len(p.Typed))}
	e.Accuracy = slices.Repeat([]float64{page.Unknown()}, len(p.Typed))
	for i, text := range p.Typed {
		if text != "" && transcribed(i) {
			e.Truth[i], e.Accuracy[i] = text, truth.TextAccuracy(text, e.Page.Lines[i].Text)
		}
	}
	return e
}
