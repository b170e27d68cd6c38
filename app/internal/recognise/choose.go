package recognise

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"catchword/app/internal/assess"
	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/models"
	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/engine/tesseract"
	"catchword/labels"
)

// A Trial is a model's estimated accuracy on a few pages.
type Trial struct {
	Model    string
	Accuracy float64
	Pages    int
}

const (
	trialPages = 3
	finalists  = 4 // models that go on after the first page
)

// tryModels reads a few pages with every installed model. Every shard picks
// the same pages, and so the same model.
func (rn *Runner) tryModels(ctx context.Context, progress job.Progress) ([]Trial, error) {
	judge := judge{rn.Models.Untrained(models.Full), rn.Predictor.Settings}
	var pages []input.ParsedPage
	for _, l := range rn.spread(ctx, 3*trialPages) {
		if len(pages) < trialPages && l.ImageErr == nil && !judge.assess(l).Blank {
			pages = append(pages, l)
		}
	}
	var trials []Trial
	for _, model := range tesseract.Models() {
		trials = append(trials, Trial{Model: model})
	}
	if err := ctx.Err(); err != nil || len(pages) == 0 || len(trials) == 0 {
		return nil, cmp.Or(err, fmt.Errorf("cannot choose a model for %s: that needs a page image with print on it, and an installed model",
			rn.Files.Path))
	}
	racing := trials
	done, total := 0, len(trials)+min(len(trials), finalists)*(len(pages)-1)
	for _, l := range pages {
		job.Report(progress, "Trying models", done, total)
		var tried []Trial
		for t := range job.InOrder(ctx, rn.Files.Workers(), slices.Values(racing), func(t Trial) Trial {
			t.Accuracy = (t.Accuracy*float64(t.Pages) + judge.trial(ctx, l, t.Model)) / float64(t.Pages+1)
			t.Pages++
			return t
		}) {
			tried, done = append(tried, t), done+1
			job.Report(progress, "Trying models", done, total)
		}
		copy(racing, tried)
		slices.SortStableFunc(racing, func(a, b Trial) int { return cmp.Compare(b.Accuracy, a.Accuracy) })
		racing = racing[:min(len(racing), finalists)]
	}
	return trials, ctx.Err()
}

// A judge assesses trial readings. It uses no labels, and keeps its measures out of the cache.
type judge struct {
	models   *models.Set
	settings assess.Settings
}

func (j judge) assess(p input.ParsedPage) *assess.Result {
	m := new(assess.Measurer).Measure(p)
	return assess.NewResult(m, j.models, labels.Entered{}, j.settings, m.Failure)
}

// trial estimates how well a model reads a page: 0 if it cannot at all.
func (j judge) trial(ctx context.Context, l input.ParsedPage, model string) float64 {
	hocr, err := recognise(ctx, &l, model)
	if err != nil {
		return 0
	}
	read, _, err := format.Read(hocr, l.Name+format.HOCR.Ending())
	if err != nil {
		return 0
	}
	l.Page, l.HasOCR, l.Err = read[0], true, nil
	if accuracy := j.assess(l).Accuracy; page.Known(accuracy) {
		return accuracy
	}
	return 0
}

// spread reads up to n pages that have images, from all over the collection.
// They begin in its middle, and any first few of them are spread too.
func (rn *Runner) spread(ctx context.Context, n int) []input.ParsedPage {
	var sources []input.File
	for entry := range rn.Files.Entries(ctx) {
		if file := (input.File{Entry: entry}); file.HasImage(ctx) {
			sources = append(sources, file)
		}
	}
	return input.Scans(ctx, sources, n)
}
