// Package train fits the shipped models to a curator's labels and transcriptions.
package train

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"catchword/app/internal/assess"
	"catchword/app/internal/correct"
	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/models"
	"catchword/app/internal/storage"
	"catchword/assets"
	"catchword/engine/lines"
	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/rerun"
)

// A Trainer trains the models of one collection.
type Trainer struct {
	Files     *input.Files
	Store     *storage.Store
	Models    *models.Registry
	Predictor *assess.Predictor
	Recent    *assess.RecentPages
	Proof     *correct.Proofreader
}

// ErrNothingToLearn is returned by Train before anything has been entered.
var ErrNothingToLearn = errors.New("there is nothing to learn from yet: label some boxes or transcribe some lines first")

// Train fits the shipped models to the curator's labels and transcriptions,
// and makes the result the current model. An empty method keeps the present one.
func (tr *Trainer) Train(ctx context.Context, method string, progress job.Progress) (models.Training, error) {
	previous := tr.Models.Current()
	f := new(*previous.File) // a part that is not shown to be better stays as it was
	f.Method = cmp.Or(method, f.Method)
	if err := models.CheckMethod(f.Method); err != nil {
		return models.Training{}, job.WrongCall("%w", err)
	}
	counts, err := tr.Store.Counts()
	if err != nil {
		return models.Training{}, err
	}
	t := models.Training{Method: f.Method, TooFew: true, Edits: counts.Edits}
	var pages []*assess.Result
	pages, t.Failed, err = tr.EnteredPages(ctx, f.Method, progress)
	if err != nil {
		return t, err
	}
	if err := trainNoise(ctx, f, &t, previous, pages, progress); err != nil {
		return t, err
	}
	if err := tr.trainEstimates(ctx, f, &t, previous, pages, progress); err != nil {
		return t, err
	}
	if err := tr.trainWords(ctx, f, &t, pages, progress); err != nil {
		return t, err
	}
	trainRoles(f, &t, pages)
	if t.Labels+t.Lines+t.Pages+t.Words+t.Roles == 0 && f.Method == previous.File.Method {
		return t, ErrNothingToLearn
	}
	if err := ctx.Err(); err != nil {
		return t, err
	}
	return tr.Models.Add(f, t)
}

// EnteredPages returns the pages about which anything was entered, as the shipped
// models see them. The lexicon has not grown, for it would know the very
// transcriptions that its figures are about to be compared with.
func (tr *Trainer) EnteredPages(
	ctx context.Context, method string, progress job.Progress,
) (pages []*assess.Result, failed []job.Failure, err error) {
	names, err := tr.Store.Pages()
	if err != nil {
		return nil, nil, err
	}
	untrained := tr.Models.Untrained(method)
	workers := tr.Files.Workers()
	for p := range job.InOrder(ctx, workers, tr.Files.ReadNamed(ctx, workers, names), func(l input.ParsedPage) *assess.Result {
		return tr.Predictor.PredictWith(tr.Recent.Measure(l), untrained)
	}) {
		if p.Err != nil {
			failed = append(failed, job.Failure{Page: p.Name, Err: p.Err})
		}
		if p.Parsed.Err == nil {
			pages = append(pages, p)
		}
		job.Report(progress, "Measuring pages", len(pages), len(names))
	}
	return pages, failed, ctx.Err()
}

// NoiseExamples returns the pages that have labels, and the number of labels.
func NoiseExamples(pages []*assess.Result, group func(string) string) (examples []noise.Example, labelled int) {
	for _, p := range pages {
		if p.HasLabels() {
			e := noise.Example{Measures: p.Measured.Boxes, Labels: p.Labels, Group: group(p.Name)}
			for _, v := range p.Verdicts {
				e.Sources = append(e.Sources, v.Source)
			}
			examples = append(examples, e)
		}
		for _, l := range p.Labels {
			if l != page.Unlabelled {
				labelled++
			}
		}
	}
	return examples, labelled
}

func byPage(name string) string { return name }

func trainNoise(
	ctx context.Context, f *models.File, t *models.Training, previous *models.Set, pages []*assess.Result, progress job.Progress,
) error {
	var examples []noise.Example
	examples, t.Labels = NoiseExamples(pages, byPage)
	shipped := assets.Noise(f.Method)
	if t.Labels == 0 {
		f.Noise = nil // whatever it had learned has been taken back
		return nil
	}
	r, err := noise.Retrain(ctx, shipped, previous.Noise(), examples, progress.Of("Learning text from noise"))
	if err != nil {
		return err
	}
	f.Noise = r.Model
	if r.Model == shipped {
		f.Noise = nil
	}
	t.Reasons = append(t.Reasons, r.Reason)
	t.Before, t.After, t.TooFew = r.Before, r.After, r.TooFew
	if !r.Kept && r.Model == previous.Noise() {
		t.After = t.Before
	}
	return nil
}

// trainEstimates fits all that is learned from transcriptions.
func (tr *Trainer) trainEstimates(
	ctx context.Context, f *models.File, t *models.Training, previous *models.Set, pages []*assess.Result, progress job.Progress,
) error {
	job.Report(progress, "Learning from transcriptions", 0, 0)
	var ofLines []lines.Example
	var ofPages []quality.Transcribed
	var transcribed []*assess.Result
	for k := range job.InOrder(ctx, tr.Files.Workers(), slices.Values(pages), Known) {
		if k.Lines > 0 {
			t.Lines += k.Lines
			ofLines = append(ofLines, k.LinesExample(k.Name))
			transcribed = append(transcribed, k.Result)
		}
		if (k.Lines > 0 || k.Whole()) && k.HasOCR && k.Err == nil {
			ofPages = append(ofPages, k.transcribed())
		}
	}
	t.Pages, f.Calibration = len(ofPages), nil
	if t.Pages > 0 {
		r := assets.Quality().Recalibrate(ofPages)
		t.Reasons = append(t.Reasons, reason("Page estimates", r.Kept, r.Reason))
		if r.Kept {
			f.Calibration = &r.Calibration
		}
	}
	if t.Lines == 0 {
		f.Lines, f.Gain, f.GainRun = nil, nil, "" // whatever they had learned has been taken back
		return nil
	}
	r, err := lines.Retrain(ctx, assets.Lines(), previous.Lines(), ofLines)
	if err != nil {
		return err
	}
	t.Reasons = append(t.Reasons, reason("Line estimates", r.Kept, r.Reason))
	if r.Kept {
		f.Lines = r.Model
	}
	tr.trainGain(ctx, f, t, transcribed)
	return nil
}

func reason(part string, changed bool, why string) string {
	if changed {
		return part + ": changed. " + why
	}
	return part + ": not changed. " + why
}

func (tr *Trainer) trainGain(ctx context.Context, f *models.File, t *models.Training, pages []*assess.Result) {
	examples, run := tr.bestRerun(ctx, pages)
	if run != "" {
		current := f.Gain
		if run != f.GainRun {
			current = nil
		}
		r := rerun.Retrain(current, examples)
		t.Reasons = append(t.Reasons, reason("The gain of a rerun like "+run, r.Kept, r.Reason))
		if r.Kept {
			f.Gain, f.GainRun = r.Gain, run
		}
	}
	t.GainRun = f.GainRun
}

// LearnGain learns what a rerun brings from the other run that reads the
// transcribed pages best.
func (tr *Trainer) LearnGain(ctx context.Context, pages []*assess.Result) (gain *rerun.Gain, from string) {
	examples, from := tr.bestRerun(ctx, pages)
	return rerun.LearnGain(examples), from
}

// bestRerun returns the other run that reads the transcribed pages best, and what it gains in each block.
func (tr *Trainer) bestRerun(ctx context.Context, pages []*assess.Result) (best []rerun.GainExample, from string) {
	most := -2.0 // below any gain
	for _, run := range tr.Files.Folder.Runs {
		if run.Truth || run.Name == tr.Files.Folder.Run {
			continue
		}
		examples := tr.gainExamples(ctx, run.Name, pages)
		var gained, chars float64
		for _, e := range examples {
			gained, chars = gained+e.Gain*float64(e.Chars), chars+float64(e.Chars)
		}
		if gained/chars > most {
			most, best, from = gained/chars, examples, run.Name
		}
	}
	return best, from
}

func (tr *Trainer) gainExamples(ctx context.Context, run string, pages []*assess.Result) []rerun.GainExample {
	var examples []rerun.GainExample
	for es := range job.InOrder(ctx, tr.Files.Workers(), slices.Values(pages), func(p *assess.Result) []rerun.GainExample {
		entry, ok := p.Parsed.Entry.In(run)
		if !ok || p.Run == run {
			return nil
		}
		for _, other := range entry.Read(ctx) {
			if other.Name == p.Name && other.HasOCR && other.Err == nil {
				return rerun.GainExamples(p.OCR, other.Page, p.BlockMeasures(), p.Transcriptions())
			}
		}
		return nil
	}) {
		examples = append(examples, es...)
	}
	return examples
}
