package main

import (
	"context"
	"math/rand/v2"
	"os"
	"slices"
	"strings"

	"catchword/assets"
	"catchword/assets/corpus"
	"catchword/engine/lexicon"
	"catchword/engine/noise"
	"catchword/engine/quality"
	"catchword/engine/score"
	"catchword/tools/internal/harness"
)

// A depth says how much of the slow work gather does. Each includes the one before.
type depth int

const (
	// quick uses the shipped noise model, which has seen the corpus, on every page.
	quick depth = iota
	// heldOutNoise trains a noise model without each fold.
	heldOutNoise
	// thorough also runs Tesseract for more readings, and measures allographs.
	thorough
)

// gather reads and measures the corpus and the whole books.
func gather(ctx context.Context, shared string, c harness.Cache, d depth) ([]*reading, error) {
	scratch, err := os.MkdirTemp("", "qualitymodel")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }() // it holds nothing of value
	readings, err := corpusReadings(ctx, shared, c, d == thorough, scratch)
	if err != nil {
		return nil, err
	}
	books, err := bookReadings(ctx, shared, c, d == thorough)
	if err != nil {
		return nil, err
	}
	readings = append(readings, books...)
	if err := measureScans(ctx, c, readings, d == thorough); err != nil {
		return nil, err
	}
	noises := map[int]*noise.Model{}
	for fold := noFold; fold < corpus.Folds; fold++ {
		noises[fold] = assets.Noise(noise.Full)
		if d >= heldOutNoise && fold != noFold {
			noises[fold], err = noiseWithout(ctx, shared, c, readings, fold)
		}
		if d == thorough && err == nil {
			err = matchAllographs(ctx, c, readings, fold)
		}
		if err != nil {
			return nil, err
		}
	}
	words, err := lexicon.Load(lexicon.Options{Models: lexicon.CorpusModels(), CacheDir: string(c)})
	if err != nil {
		return nil, err
	}
	return harness.Map(ctx, readings, func(r *reading) (*reading, error) {
		r.teach(noises[r.fold], words)
		return r, nil
	})
}

// teach makes the lessons of a reading, and its examples for testing.
func (r *reading) teach(noises *noise.Model, words *lexicon.Set) {
	r.examples = map[quality.Evidence]quality.Example{}
	random := randomFor(r.name+r.run, 2)
	for i, v := range r.versions {
		lexical := words.Read(v.page)
		for _, e := range []quality.Evidence{quality.All, quality.OCR, quality.Text} {
			x := quality.Example{Input: v.input(e, noises), Accuracy: v.accuracy, Weight: r.weight * v.weight, Group: r.book}
			x.Reading, x.Allographs = lexical, r.allographs
			if i == 0 {
				r.examples[e] = x
			}
			if e == quality.Text && (i == 0 || random.IntN(2) == 0) {
				r.teachPlain(x, random)
			}
			// Giving up on much of a page is this Tesseract's habit. It must not
			// be charged to every engine that writes no confidences.
			if e != quality.All && i > 0 && v.page.Engine == "" && v.Print.Cover.Missed > 0.2*v.Print.Print {
				x.Weight /= 5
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
	x.JaroWinkler = score.Compare(strings.Join(strings.Fields(r.truthText()), " "), strings.Join(strings.Fields(x.Page.Text()), " "),
		score.Corpus).JaroWinkler
	r.examples[quality.All] = x
	x.Evidence = quality.Image
	r.examples[quality.Image] = x
	// The image foretells what Tesseract reads with a fitting model.
	if r.run == corpusRun || r.run == widerRun || r.run == smallRun || strings.HasPrefix(r.run, "tesseract") {
		r.lessons = append(r.lessons, quality.Lesson{Example: x})
	}
	for _, m := range r.misreadings() {
		r.passages = append(r.passages, quality.Passage{Misreading: quality.Misreading{OCR: m[0], Truth: m[1]}, Group: r.book})
	}
}

// teachPlain shows plain text with its scan, or with a paragraph on each line,
// or both.
func (r *reading) teachPlain(x quality.Example, random *rand.Rand) {
	way := random.IntN(4)
	if way > 0 {
		x.Evidence = quality.All
	}
	if way < 2 {
		x.Page = unwrapped(x.Page, 4+random.IntN(20))
	}
	x.Weight /= 2
	r.lessons = append(r.lessons, quality.Lesson{Example: x, Made: true})
}

// input is a version as the program measures it under one kind of evidence.
func (v version) input(e quality.Evidence, noises *noise.Model) quality.Input {
	in := quality.Input{Page: v.page, Evidence: e, HasOCR: true}
	var ink *noise.Ink
	switch e {
	case quality.All:
		ink, in.Print = v.Ink, v.Print
	case quality.Text:
		in.Page, in.Print = v.page.TextOnly(), v.Print // which this evidence may not use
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
