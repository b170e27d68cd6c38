package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"catchword/assets"
	"catchword/assets/corpus"
	"catchword/engine/format"
	"catchword/engine/improve"
	"catchword/engine/improve/reread"
	"catchword/engine/lexicon"
	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/raster"
	"catchword/engine/score"
	"catchword/engine/survey"
	"catchword/engine/tessdata"
	"catchword/engine/truth"
	"catchword/tools/internal/harness"
	"catchword/tools/internal/sources"
)

// A trial improves the corpus and the wider pages with models that have not seen their books.
type trial struct {
	harness.Run
	reader improve.Reader
	pages  []*trialPage
}

// A trialPage is a page before and after.
type trialPage struct {
	corpus.Entry
	transcribed []page.Transcription
	old, fresh  reading
	// drafts are what the judge learns from: the fold's model's, and with Tesseract, for another script, that of the
	// page's own model too. The last is the one that is used.
	drafts []improve.Draft
}

// A reading is a page's OCR as the program measures it, with its true accuracy.
type reading struct {
	quality.Input
	withoutImage quality.Input
	accuracy     float64
}

func (p *trialPage) present() improve.Present {
	return improve.Present{Page: p.old.Page, Verdicts: p.old.Verdicts}
}

func (p *trialPage) otherScript() bool {
	return p.Script == "cyrillic" || strings.Contains(p.Script, "greek")
}

// unseenBy returns the model that has not seen a fold.
func unseenBy(fold int) string {
	if *modelDir == "" {
		return *ownModel
	}
	path, _ := filepath.Abs(filepath.Join(*modelDir, fmt.Sprint("fold", fold, tessdata.Extension))) // a missing file is reported when it is read
	return path
}

// hugePage is the number of characters from which only the first page of a folder is used.
const hugePage = 8000

func newTrial(ctx context.Context, r harness.Run) (*trial, error) {
	list := sources.UnseenPages
	if *modelDir != "" {
		list = corpus.All
	}
	entries, err := list(r.Shared)
	if err != nil {
		return nil, err
	}
	seen := map[string]int{}
	entries = slices.DeleteFunc(entries, func(e corpus.Entry) bool {
		seen[e.Folder]++
		return seen[e.Folder] > *longest || e.Chars > hugePage && seen[e.Folder] > 1
	})
	words, err := lexicon.Load(lexicon.Options{CacheDir: string(r.Cache)})
	if err != nil {
		return nil, err
	}
	t := &trial{Run: r, reader: improve.Reader{Lexicon: words, Lines: assets.Lines()}}
	t.reader.Model, err = reread.Open(unseenBy(0))
	if err != nil {
		return nil, err
	}
	t.pages, err = harness.Map(ctx, entries, func(e corpus.Entry) (*trialPage, error) { return t.newPage(ctx, e) })
	return t, err
}

func (t *trial) newPage(ctx context.Context, e corpus.Entry) (p *trialPage, err error) {
	p = &trialPage{Entry: e}
	p.transcribed, err = e.Transcriptions()
	if err != nil {
		return nil, err
	}
	models := []string{unseenBy(e.Fold)}
	if p.otherScript() && *modelDir != "" {
		models = append(models, e.Model)
	}
	for _, model := range models {
		d, err := t.draft(ctx, p, model)
		if err != nil {
			return nil, err
		}
		p.drafts = append(p.drafts, d)
	}
	old, err := e.Read()
	if err != nil {
		return nil, err
	}
	p.old, err = t.measure(p, old)
	return p, err
}

func (t *trial) draft(ctx context.Context, p *trialPage, model string) (improve.Draft, error) {
	return harness.Cached(t.Cache, "drafts-"+modelKey(model), p.Name, func() (improve.Draft, error) {
		scan, err := raster.DecodeGray(p.Image, 0)
		if err != nil {
			return improve.Draft{}, err
		}
		r := t.reader
		if model != r.Model.Name {
			if r.Model, err = reread.Open(model); err != nil {
				return improve.Draft{}, err
			}
		}
		return r.Draft(ctx, scan, nil)
	})
}

// scanMeasures are what a page's scan says of one reading.
type scanMeasures struct {
	Ink   *noise.Ink
	Print *quality.Print
}

func (t *trial) measure(p *trialPage, read *page.Page) (reading, error) {
	m, err := harness.Cached(t.Cache, "measures", p.Name+" "+digestOf(read), func() (scanMeasures, error) {
		scan, err := raster.ReadScan(p.Image, 0)
		if err != nil {
			return scanMeasures{}, err
		}
		s := survey.Take(scan)
		return scanMeasures{noise.MeasureInk(read, scan), &quality.Print{Survey: s.Figures(), Cover: s.Cover(read)}}, nil
	})
	if err != nil {
		return reading{}, err
	}
	lexical := t.reader.Lexicon.Read(read)
	input := func(evidence quality.Evidence, m scanMeasures) quality.Input {
		boxes := noise.Measure(read, m.Ink)
		return quality.Input{
			Page: read, Verdicts: assets.Noise(noise.Full).Predict(boxes, nil).Verdicts, Columns: boxes.Columns(),
			Reading: lexical, Print: m.Print, Allographs: page.Unknown(), Evidence: evidence, HasOCR: true,
		}
	}
	return reading{input(quality.All, m), input(quality.OCR, scanMeasures{}), score.Accuracy(truth.Errors(read, p.transcribed, nil))}, nil
}

// mostOfFolder bounds the pages of one folder that the judge learns from, so that a long book does not outweigh the rest.
const mostOfFolder = 4

func (t *trial) trainJudge(ctx context.Context, pages []*trialPage) (*improve.Judge, error) {
	var examples []improve.Example
	for _, folder := range harness.GroupBy(pages, func(p *trialPage) string { return p.Folder }) {
		if folder[0].Genre == "newspaper" {
			folder = folder[:1] // it has the lines of a dozen
		}
		for _, p := range folder[:min(len(folder), mostOfFolder)] {
			for _, d := range p.drafts {
				examples = append(examples, improve.Example{Draft: d, Present: p.present(), Transcribed: p.transcribed})
			}
		}
	}
	return t.reader.TrainJudge(ctx, examples)
}

// withoutFold returns the pages of the other folds.
func withoutFold(pages []*trialPage, fold int) []*trialPage {
	return slices.DeleteFunc(slices.Clone(pages), func(p *trialPage) bool { return p.Fold == fold })
}

// byFold makes a model without each fold.
func byFold[M any](ctx context.Context, pages []*trialPage, train func(context.Context, []*trialPage) (M, error)) ([]M, error) {
	return harness.Map(ctx, []int{0, 1, 2}, func(fold int) (M, error) { return train(ctx, withoutFold(pages, fold)) })
}

func (t *trial) judgeWithout(ctx context.Context, fold int) (*improve.Judge, error) {
	file, err := harness.Cached(t.Cache, "judges", fmt.Sprint(fold, " of ", len(t.pages), modelKey(unseenBy(0))), func() ([]byte, error) {
		judge, err := t.trainJudge(ctx, withoutFold(t.pages, fold))
		if err != nil {
			return nil, err
		}
		return json.Marshal(judge)
	})
	if err != nil {
		return nil, err
	}
	judge := new(improve.Judge)
	return judge, json.Unmarshal(file, judge)
}

// improve gives each page its new reading.
func (t *trial) improve(ctx context.Context) error {
	judges, err := harness.Map(ctx, []int{0, 1, 2}, func(fold int) (*improve.Judge, error) { return t.judgeWithout(ctx, fold) })
	if err != nil {
		return err
	}
	_, err = harness.Map(ctx, t.pages, func(p *trialPage) (struct{}, error) {
		r := t.reader
		r.Judge = judges[p.Fold]
		merged, err := throughHOCR(r.Finish(p.drafts[len(p.drafts)-1], p.present()))
		if err == nil {
			p.fresh, err = t.measure(p, merged)
		}
		return struct{}{}, err
	})
	return err
}

// throughHOCR returns a reading as it is once it has been written and read.
func throughHOCR(p *page.Page) (*page.Page, error) {
	var file bytes.Buffer
	if err := format.Write(&file, format.HOCR, p); err != nil {
		return nil, err
	}
	pages, _, err := format.Read(file.Bytes(), "page.hocr")
	if err != nil {
		return nil, err
	}
	return pages[0], nil
}
