package app

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"catchword/assets"
	"catchword/engine/lines"
	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/rerun"
)

// ErrNothingToLearn is returned by Train before anything has been entered.
var ErrNothingToLearn = errors.New("there is nothing to learn from yet: label some boxes or transcribe some lines first")

// A Training describes a model in the store. It is kept there as JSON.
type Training struct {
	ID      int       `json:"-"`
	Made    time.Time `json:"-"`
	Current bool      `json:"-"`
	Failed  []Failure `json:"-"` // pages that Train could not read

	Method string `json:"method"`
	From   string `json:"from,omitempty"` // the file, if it was imported
	Labels int    `json:"labels"`         // that found a box
	Lines  int    `json:"lines"`          // transcribed ones that found a line
	Pages  int    `json:"pages"`          // that recalibrated the estimate of accuracy
	// GainRun is the run whose gain over this one was learned, if any.
	GainRun string `json:"gain_run,omitempty"`

	// Before and After judge the previous and this model on labels that
	// neither training saw, with noise as the positive class.
	Before Confusion `json:"before"`
	After  Confusion `json:"after"`
	TooFew bool      `json:"too_few"` // to judge by
	Worse  bool      `json:"worse"`

	Edits int `json:"edits"` // the store's count of label edits at the time
}

// Train fits the shipped models to the curator's labels and transcriptions,
// and makes the result the current model. An empty method keeps the present one.
func (c *Collection) Train(ctx context.Context, method string, progress Progress) (Training, error) {
	previous := c.models.Load()
	f := shipped(cmp.Or(method, previous.file.Method))
	if err := checkMethod(f.Method); err != nil {
		return Training{}, WrongCall("%w", err)
	}
	counts, err := c.Counts()
	if err != nil {
		return Training{}, err
	}
	t := Training{Method: f.Method, TooFew: true, Edits: counts.Edits}
	var pages []*Page
	if pages, t.Failed, err = c.lessons(ctx, f.Method, progress); err != nil {
		return t, err
	}
	if err := trainNoise(ctx, f, &t, previous, pages, progress); err != nil {
		return t, err
	}
	if err := c.trainEstimates(ctx, f, &t, pages, progress); err != nil {
		return t, err
	}
	if t.Labels+t.Lines+t.Pages == 0 && f.Method == previous.file.Method {
		return t, ErrNothingToLearn
	}
	if err := ctx.Err(); err != nil {
		return t, err
	}
	return c.addModel(f, t)
}

// lessons are the pages about which anything was entered, as the shipped
// models see them. The lexicon has not grown, for it would know the very
// transcriptions that its figures are about to be compared with.
func (c *Collection) lessons(ctx context.Context, method string, progress Progress) (pages []*Page, failed []Failure, err error) {
	names, err := c.enteredPages()
	if err != nil {
		return nil, nil, err
	}
	untrained := newModels(shipped(method), method, c.lexicon)
	team := c.crew()
	for p := range inOrder(ctx, team, c.readNamed(ctx, team, names), func(l leaf) *Page {
		return c.predictWith(c.measureOnce(l), untrained)
	}) {
		if p.Err != nil {
			failed = append(failed, Failure{p.Name, p.Err})
		}
		if p.leaf.Err == nil {
			pages = append(pages, p)
		}
		progress.tell("Measuring pages", len(pages), len(names))
	}
	return pages, failed, ctx.Err()
}

func noiseExamples(pages []*Page, group func(string) string) (examples []noise.Example, labelled int) {
	for _, p := range pages {
		if p.hasLabels() {
			examples = append(examples, noise.Example{Measures: p.measured.boxes, Labels: p.labels, Group: group(p.Name)})
		}
		for _, l := range p.labels {
			if l != page.Unlabelled {
				labelled++
			}
		}
	}
	return examples, labelled
}

func byPage(name string) string { return name }

func trainNoise(ctx context.Context, f *modelFile, t *Training, previous *models, pages []*Page, progress Progress) error {
	var examples []noise.Example
	if examples, t.Labels = noiseExamples(pages, byPage); t.Labels == 0 {
		return nil
	}
	start := assets.Noise(f.Method)
	var err error
	if f.Noise, err = start.Adapt(ctx, examples, progress.Of("Learning text from noise")); err != nil {
		return err
	}
	progress.tell("Judging the new model", 0, 0)
	j, err := noise.Judge(ctx, start, previous.noise(), examples)
	t.Before, t.After, t.TooFew, t.Worse = j.Before, j.After, j.TooFew, j.Worse
	return err
}

// trainEstimates fits all that is learned from transcriptions.
func (c *Collection) trainEstimates(ctx context.Context, f *modelFile, t *Training, pages []*Page, progress Progress) error {
	progress.tell("Learning from transcriptions", 0, 0)
	var ofLines []lines.Example
	var ofPages []quality.Example
	var transcribed []*Page
	for k := range inOrder(ctx, c.crew(), slices.Values(pages), known) {
		if k.lines > 0 {
			t.Lines += k.lines
			ofLines = append(ofLines, k.linesExample(k.Name))
			transcribed = append(transcribed, k.Page)
		}
		if k.weight > 0 && k.Err == nil {
			ofPages = append(ofPages, quality.Example{Input: k.qualityInput(), Accuracy: k.accuracy, Weight: k.weight, Group: k.Name})
		}
	}
	if t.Pages = len(ofPages); t.Pages > 0 {
		f.Calibration = new(assets.Quality().Calibrate(ofPages))
	}
	if t.Lines == 0 {
		return nil
	}
	var err error
	if f.Lines, err = assets.Lines().Adapt(ctx, ofLines); err != nil {
		return err
	}
	f.Gain, f.GainRun = c.learnGain(ctx, transcribed)
	t.GainRun = f.GainRun
	return nil
}

// learnGain learns what a rerun brings from the other run that reads the
// transcribed pages best.
func (c *Collection) learnGain(ctx context.Context, pages []*Page) (gain *rerun.Gain, from string) {
	best := -2.0 // below any gain
	for _, run := range c.folder.Runs {
		if run.Truth || run.Name == c.folder.Run {
			continue
		}
		examples := c.gainExamples(ctx, run.Name, pages)
		var gained, chars float64
		for _, e := range examples {
			gained, chars = gained+e.Gain*float64(e.Chars), chars+float64(e.Chars)
		}
		if gained/chars > best {
			if learned := rerun.LearnGain(examples); learned != nil {
				best, gain, from = gained/chars, learned, run.Name
			}
		}
	}
	return gain, from
}

func (c *Collection) gainExamples(ctx context.Context, run string, pages []*Page) []rerun.GainExample {
	var examples []rerun.GainExample
	for es := range inOrder(ctx, c.crew(), slices.Values(pages), func(p *Page) []rerun.GainExample {
		entry, ok := p.leaf.entry.In(run)
		if !ok || p.Run == run {
			return nil
		}
		for _, other := range entry.Read(ctx) {
			if other.Name == p.Name && other.HasOCR && other.Err == nil {
				return rerun.GainExamples(p.OCR, other.Page, p.blocks(), p.transcriptions())
			}
		}
		return nil
	}) {
		examples = append(examples, es...)
	}
	return examples
}

func (c *Collection) addModel(f *modelFile, t Training) (Training, error) {
	if err := c.writable(); err != nil {
		return t, err
	}
	packed, err := f.encode()
	if err != nil {
		return t, err
	}
	about, err := json.Marshal(t)
	if err != nil {
		return t, err
	}
	if t.ID, err = c.store.AddModel(about, packed); err != nil {
		return t, err
	}
	t.Made, t.Current = time.Now(), true
	// Decoded again, so that it predicts exactly as it will after a restart.
	return t, c.usePacked("the new model", packed)
}

// Trainings lists the store's models, oldest first. If none is current, the
// shipped model is.
func (c *Collection) Trainings() ([]Training, error) {
	current, err := c.currentModel()
	if err != nil || c.store == nil {
		return nil, err
	}
	infos, err := c.store.Models()
	if err != nil {
		return nil, err
	}
	trainings := make([]Training, len(infos))
	for i, info := range infos {
		trainings[i] = Training{ID: info.ID, Made: info.Made, Current: info.ID == current}
		if err := json.Unmarshal(info.About, &trainings[i]); err != nil {
			return nil, fmt.Errorf("%s: model %d: %w", c.store.Path(), info.ID, err)
		}
	}
	return trainings, nil
}

// NewLabels counts the labels given or removed since the last training.
func (c *Collection) NewLabels() (int, error) {
	counts, err := c.Counts()
	if err != nil {
		return 0, err
	}
	trainings, err := c.Trainings()
	learned := 0
	for _, t := range trainings {
		learned = max(learned, t.Edits)
	}
	if learned == 0 {
		return counts.Labels, err
	}
	return counts.Edits - learned, err
}
