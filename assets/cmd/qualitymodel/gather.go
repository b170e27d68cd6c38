package main

import (
	"context"
	"encoding/json"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"catchword/assets"
	"catchword/assets/corpus"
	"catchword/engine/lexicon"
	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/score"
)

// gather reads and measures everything. If thorough is false it takes the short
// way of a test: Tesseract is not run, there are no allographs, and the shipped
// noise model, which has seen the corpus, stands in for those of the folds.
func gather(ctx context.Context, shared string, c cache, thorough bool) ([]*reading, error) {
	readings, err := corpusReadings(ctx, shared, c, thorough)
	if err != nil {
		return nil, err
	}
	books, err := bookReadings(ctx, shared, c, thorough)
	if err != nil {
		return nil, err
	}
	readings = append(readings, books...)
	if err := each(readings, func(r *reading) error { r.allographs = page.Unknown(); return r.measure(c) }); err != nil {
		return nil, err
	}
	noises := map[int]*noise.Model{}
	for fold := -1; fold < corpus.Folds; fold++ {
		if noises[fold] = assets.Noise(noise.Full); thorough && fold >= 0 && !strings.HasSuffix(string(c), "quick") {
			if noises[fold], err = noiseWithout(ctx, shared, c, readings, fold); err != nil {
				return nil, err
			}
		}
	}
	words, err := lexicon.Load(lexicon.Options{Models: lexicon.CorpusModels(), CacheDir: string(c)})
	if err != nil {
		return nil, err
	}
	return readings, each(readings, func(r *reading) error { r.teach(noises[r.fold], words); return nil })
}

func each(readings []*reading, do func(*reading) error) error {
	var g errgroup.Group
	g.SetLimit(runtime.GOMAXPROCS(0))
	for _, r := range readings {
		g.Go(func() error { return do(r) })
	}
	return g.Wait()
}

// noiseWithout trains a noise model on the other folds, so that its verdicts
// on this one are as good as a user will get, and no better.
func noiseWithout(ctx context.Context, shared string, c cache, readings []*reading, fold int) (*noise.Model, error) {
	data, err := cached(c, "noise", string(rune('0'+fold)), func() ([]byte, error) {
		labels, err := corpus.Labels(shared)
		if err != nil {
			return nil, err
		}
		var examples []noise.Example
		for _, r := range readings {
			if r.run != corpusRun || r.fold == fold {
				continue
			}
			v := r.versions[0]
			x := noise.Example{Measures: noise.Measure(v.page, v.Ink), Group: r.book}
			for _, b := range v.page.Boxes {
				x.Labels = append(x.Labels, labels[r.name][b.Rect])
			}
			examples = append(examples, x)
		}
		model, err := noise.Train(ctx, noise.Full, examples, nil)
		if err != nil {
			return nil, err
		}
		return json.Marshal(model)
	})
	if err != nil {
		return nil, err
	}
	model := new(noise.Model)
	if err := json.Unmarshal(data, model); err != nil {
		return nil, err
	}
	return model, model.Validate()
}

// teach makes the lessons of a reading, and its examples for testing.
func (r *reading) teach(noises *noise.Model, words *lexicon.Set) {
	r.examples = map[quality.Evidence]quality.Example{}
	random := randomFor(r.name+r.run, 2)
	for i, v := range r.versions {
		v.page.Image = r.run + ":" + r.name
		lexical := words.Read(v.page)
		for _, e := range []quality.Evidence{quality.All, quality.OCR, quality.Text} {
			x := quality.Example{Input: v.input(e, noises), Accuracy: v.accuracy, Weight: r.weight * v.weight, Group: r.book}
			x.Reading, x.Allographs = lexical, r.allographs
			if i == 0 {
				r.examples[e] = x
			}
			// A lexicon may be missing, or be for a neighbouring language.
			other := x
			other.Reading, other.Weight = nil, 0.3*x.Weight
			if random.IntN(4) == 0 {
				other.Reading = misfit(lexical)
			}
			r.lessons = append(r.lessons, quality.Lesson{Example: x, Made: i > 0})
			if i == 0 || random.IntN(2) == 0 {
				r.lessons = append(r.lessons, quality.Lesson{Example: other, Made: true})
			}
		}
	}
	x := r.examples[quality.All]
	x.JaroWinkler = score.Compare(strings.Join(strings.Fields(r.truthText()), " "), strings.Join(strings.Fields(x.Page.Text()), " "), score.Corpus).JaroWinkler
	r.examples[quality.All] = x
	x.Evidence = quality.Image
	r.examples[quality.Image] = x
	// The image foretells what Tesseract reads with a fitting model.
	if r.run == corpusRun || strings.HasPrefix(r.run, "tesseract") {
		r.lessons = append(r.lessons, quality.Lesson{Example: x})
	}
	for _, m := range r.misreadings() {
		r.passages = append(r.passages, quality.Passage{Misreading: quality.Misreading{OCR: m[0], Truth: m[1]}, Group: r.book})
	}
}

// input is a version as the program measures it under one kind of evidence.
func (v version) input(e quality.Evidence, noises *noise.Model) quality.Input {
	in := quality.Input{Page: v.page, Evidence: e, HasOCR: true}
	var ink *noise.Ink
	switch e {
	case quality.All:
		ink, in.Print = v.Ink, v.Print
	case quality.Text:
		in.Page = v.page.TextOnly()
		in.Page.Image = v.page.Image
	}
	m := noise.Measure(in.Page, ink)
	in.Verdicts, in.Columns = noises.Predict(m, nil).Verdicts, m.Columns()
	return in
}

// misfit is a reading by a lexicon that lacks every other word.
func misfit(r *lexicon.Reading) *lexicon.Reading {
	if r == nil {
		return nil
	}
	worse := *r
	worse.Words = slices.Clone(r.Words)
	for i := 0; i < len(worse.Words); i += 2 {
		w := &worse.Words[i]
		w.Distance = max(w.Distance, w.Chars/5)
	}
	return &worse
}
