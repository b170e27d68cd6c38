package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/tesseract"
)

// BestModel stands for whichever installed model reads the collection best.
const BestModel = "best"

// OCRModels lists Tesseract's installed models, or says what to install.
func OCRModels() ([]string, error) { return tesseract.Models(), tesseract.Check() }

// OCROptions say what Tesseract is to read, and where to.
type OCROptions struct {
	Model string // an installed name, a file, or [BestModel]
	Dir   string // ocr-MODEL in the collection if not set
	// Only names the pages to read, if not all. For the others an earlier run
	// stands in when the new one is opened.
	Only []string
}

// A Reading tells what [Collection.ReadPages] did.
type Reading struct {
	Model, Dir string
	Run        string  // the new run's name for [Collection.Reopen], if it lies in the collection
	Trials     []Trial // the models that were tried, best first
	Read       int
	Kept       int // pages that already had a file there
	Failed     []Failure
}

// A Trial is a model's estimated accuracy on a few pages.
type Trial struct {
	Model    string
	Accuracy float64
	Pages    int
}

// ReadPages runs Tesseract on the page images, into a new run. It never
// overwrites a file, so running it again takes up where it stopped.
func (c *Collection) ReadPages(ctx context.Context, o OCROptions, progress Progress) (r Reading, err error) {
	if err := tesseract.Check(); err != nil {
		return r, err
	}
	if r.Model = o.Model; o.Model == BestModel {
		if r.Trials, err = c.tryModels(ctx, progress); err != nil {
			return r, err
		}
		r.Model = r.Trials[0].Model
	}
	if err := tesseract.CheckModel(r.Model); err != nil {
		return r, err
	}
	if r.Dir = o.Dir; r.Dir == "" {
		r.Dir = filepath.Join(c.folder.Root, "ocr-"+flatName(modelName(r.Model)))
	}
	if sameFile(filepath.Dir(r.Dir), c.folder.Root) {
		r.Run = filepath.Base(r.Dir)
	}
	// Listed before anything is written, or the new files would be met as pages.
	sources, _ := c.batch().sources(ctx, false)
	listed := slices.Collect(sources)
	only := map[string]bool{}
	for _, name := range o.Only {
		only[name] = true
	}
	team, t, images := c.crew(), tally{total: len(listed)}, 0
	type outcome struct {
		leaf
		read, kept bool
		err        error
	}
	for out := range inOrder(ctx, team, readAll(ctx, team, slices.Values(listed)), func(l leaf) outcome {
		out := outcome{leaf: l}
		path := fileIn(r.Dir, l.Name, format.HOCR.Ending())
		if l.Image != "" && (o.Only == nil || only[l.Name]) {
			if out.kept = exists(path); !out.kept {
				out.read, out.err = true, l.recogniseInto(ctx, r.Model, path)
			}
		}
		return out
	}) {
		switch {
		case out.err != nil:
			r.Failed = append(r.Failed, Failure{out.Name, out.err})
		case out.read:
			r.Read++
		case out.kept:
			r.Kept++
		}
		if out.Image != "" {
			images++
		}
		progress.Of("Reading pages")(t.add(&out.leaf))
	}
	if images == 0 && ctx.Err() == nil && !c.options.Shard.given() {
		return r, fmt.Errorf("%s has no page images to read", c.path)
	}
	return r, ctx.Err()
}

func (l *leaf) recogniseInto(ctx context.Context, model, path string) error {
	hocr, err := l.recognise(ctx, model)
	if err != nil {
		return err
	}
	return writeFile(path, hocr)
}

func (l *leaf) recognise(ctx context.Context, model string) (hocr []byte, err error) {
	if l.ImageErr != nil {
		return nil, l.ImageErr
	}
	scratch, err := os.MkdirTemp("", "catchword-")
	if err != nil {
		return nil, err
	}
	image, err := l.ImageFile(ctx, scratch)
	if err == nil {
		hocr, err = tesseract.Read(ctx, image, model)
	}
	return hocr, errors.Join(err, os.RemoveAll(scratch))
}

func modelName(model string) string { return strings.TrimSuffix(filepath.Base(model), ".traineddata") }

// unusedName adds a number to a path if that makes it new.
func unusedName(stem, ending string) string {
	path := stem + ending
	for n := 2; exists(path); n++ {
		path = fmt.Sprintf("%s-%d%s", stem, n, ending)
	}
	return path
}

const (
	trialPages = 3
	finalists  = 4 // models that go on after the first page
)

// tryModels reads a few pages with every installed model. Every shard picks
// the same pages, and so the same model.
func (c *Collection) tryModels(ctx context.Context, progress Progress) ([]Trial, error) {
	// The judge knows no labels, and keeps its measures out of the cache.
	judge := &Collection{folder: c.folder}
	judge.models.Store(newModels(shipped(Full), Full, c.lexicon))
	var pages []leaf
	for _, l := range c.spread(ctx, 3*trialPages) {
		if len(pages) < trialPages && l.ImageErr == nil && !judge.predict(judge.measureWith(l, quality.All)).Blank {
			pages = append(pages, l)
		}
	}
	var trials []Trial
	for _, model := range tesseract.Models() {
		trials = append(trials, Trial{Model: model})
	}
	if err := ctx.Err(); err != nil || len(pages) == 0 || len(trials) == 0 {
		return nil, cmp.Or(err, fmt.Errorf("cannot choose a model for %s: that needs a page image with print on it, and an installed model", c.path))
	}
	racing := trials
	done, total := 0, len(trials)+min(len(trials), finalists)*(len(pages)-1)
	for _, l := range pages {
		progress.tell("Trying models", done, total)
		var tried []Trial
		for t := range inOrder(ctx, c.crew(), slices.Values(racing), func(t Trial) Trial {
			t.Accuracy = (t.Accuracy*float64(t.Pages) + judge.trial(ctx, l, t.Model)) / float64(t.Pages+1)
			t.Pages++
			return t
		}) {
			tried, done = append(tried, t), done+1
			progress.tell("Trying models", done, total)
		}
		copy(racing, tried)
		slices.SortStableFunc(racing, func(a, b Trial) int { return cmp.Compare(b.Accuracy, a.Accuracy) })
		racing = racing[:min(len(racing), finalists)]
	}
	return trials, ctx.Err()
}

// trial estimates how well a model reads a page: 0 if it cannot at all.
func (c *Collection) trial(ctx context.Context, l leaf, model string) float64 {
	hocr, err := l.recognise(ctx, model)
	if err != nil {
		return 0
	}
	read, _, err := format.Read(hocr, l.Name+format.HOCR.Ending())
	if err != nil {
		return 0
	}
	l.Page, l.HasOCR, l.Err = read[0], true, nil
	if accuracy := c.predict(c.measure(l)).Accuracy; page.Known(accuracy) {
		return accuracy
	}
	return 0
}

// spread reads up to n pages that have images, from all over the collection.
// They begin in its middle, and any first few of them are spread too.
func (c *Collection) spread(ctx context.Context, n int) []leaf {
	var sources []source
	for entry := range c.folder.Entries(ctx) {
		if entry.Image != "" {
			sources = append(sources, source{c, entry})
		}
	}
	var leaves []leaf
	for _, s := range scattered(sources, n) {
		leaves = append(leaves, scattered(s.read(ctx), (n+len(sources)-1)/len(sources))...)
	}
	return leaves[:min(len(leaves), n)]
}

// scattered picks n things by halving: the middle, the quarters, the eighths.
func scattered[T any](things []T, n int) []T {
	var picked []T
	for spans := [][]T{things}; len(spans) > 0 && len(picked) < n; spans = spans[1:] {
		if span, mid := spans[0], len(spans[0])/2; len(span) > 0 {
			picked, spans = append(picked, span[mid]), append(spans, span[:mid], span[mid+1:])
		}
	}
	return picked
}
