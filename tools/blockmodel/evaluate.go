package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"catchword/assets/corpus"
	"catchword/engine/learn"
	"catchword/engine/lexicon"
	"catchword/engine/rerun"
	"catchword/engine/truth"
)

const gainBook = "goethe-1809"

var runs = []string{"tesseract", "abbyy", "ocropus"}

func evaluate(ctx context.Context, w io.Writer, shared string, words *lexicon.Set) error {
	var out strings.Builder
	examples, err := corpusBlocks(shared, words)
	if err != nil {
		return err
	}
	if err := evaluateClassifiers(ctx, &out, examples); err != nil {
		return err
	}
	library, err := libraryBlocks(shared)
	if err != nil {
		return err
	}
	gain := rerun.LearnGain(library)
	fmt.Fprintf(&out, "\nThe library's %d blocks, each left out: %d neighbours, weighted miss %.7f\n", len(library), gain.Neighbours.K,
		gain.Miss())

	fmt.Fprintf(&out, "The same with the table's own scales and 31 neighbours: %.7f\n", publishedMiss(library))

	read := map[string][]bookPage{}
	for _, run := range runs {
		read[run], err = readRun(ctx, shared, gainBook, run, words)
		if err != nil {
			return err
		}
	}
	classifier, err := rerun.Train(ctx, examples)
	if err != nil {
		return err
	}
	fmt.Fprintf(&out, "\nThe shipped classifier at 0.95 on %s, blocks of %d characters or more\n", gainBook, paragraph)
	for _, run := range runs {
		c := classify(classifier, read[run])
		fmt.Fprintf(&out, "%-10s %d blocks, %.2f insufficient: %.2f called right, %s\n", run, c.Total(), positivity(c), c.Accuracy(), scores(c))
	}
	fmt.Fprintf(&out, "\nGain on %s in points, three folds by page\n", gainBook)
	for _, before := range runs {
		for _, after := range runs {
			if before != after {
				g := crossValidateGain(read[before], read[after])
				fmt.Fprintf(&out, "%-9s to %-9s mean %+5.1f; miss by block %.2f (mean alone %.2f); miss by page %.2f (mean alone %.2f), r %.2f\n",
					before, after, 100*g.mean, 100*g.blockMiss, 100*g.blockBaseline, 100*g.pageMiss, 100*g.pageBaseline, g.correlation)
			}
		}
	}
	_, err = io.WriteString(w, out.String())
	return err
}

// publishedMiss measures as the library did, without scaling the features again.
func publishedMiss(examples []rerun.GainExample) float64 {
	knn := &learn.KNN{K: 31, Low: make([]float64, 4), Scale: []float64{1, 1, 1, 1}}
	for _, e := range examples {
		knn.X = append(knn.X, e.Dictionary, e.Trigram, e.Garbage, float64(e.Year-firstYear)/years)
		knn.Y, knn.Weights = append(knn.Y, e.Gain), append(knn.Weights, float64(e.Chars))
	}
	gain := rerun.Gain{Neighbours: knn}
	for i := range examples {
		gain.HeldOut = append(gain.HeldOut, knn.Mean(knn.NearestOthers(i)))
	}
	return gain.Miss()
}

// paragraph is the length from which a block is more than a heading or a speck.
const paragraph = 100

func paragraphs(examples []rerun.Example) []rerun.Example {
	return slices.DeleteFunc(slices.Clone(examples), func(e rerun.Example) bool { return e.Chars < paragraph })
}

func evaluateClassifiers(ctx context.Context, out *strings.Builder, examples []rerun.Example) error {
	for i, set := range [][]rerun.Example{examples, paragraphs(examples)} {
		fmt.Fprintf(out, "Corpus blocks of %d characters or more, three folds by book\n", max(1, i*paragraph))
		for _, threshold := range []float64{0.8, 0.9, 0.95} {
			e, err := rerun.EvaluateClassifiers(ctx, set, threshold)
			if err != nil {
				return err
			}
			fmt.Fprintf(out, "at %.2f, %.2f of %d insufficient: KNN %s; network %s; shipped %s\n",
				threshold, positivity(e.KNN), e.KNN.Total(), scores(e.KNN), scores(e.Network), scores(e.Classifier))
		}
	}
	return nil
}

func positivity(c learn.Confusion) float64 { return float64(c.TP+c.FN) / float64(c.Total()) }

func scores(c learn.Confusion) string { return fmt.Sprintf("F1 %.3f kappa %.3f", c.F1(), c.Kappa()) }

// classify scores only placed lines: those that alignment gave up are not errors.
func classify(classifier *rerun.Classifier, pages []bookPage) learn.Confusion {
	var c learn.Confusion
	for _, p := range pages {
		accuracy := rerun.TranscribedAccuracy(p.Page, p.lines)
		for i, b := range p.blocks {
			if b.Chars >= paragraph && !math.IsNaN(accuracy[i]) {
				c.Add(!classifier.Sufficient(b, 0.95), accuracy[i] < 0.95)
			}
		}
	}
	return c
}

// gainFigures set the model beside a baseline that predicts the mean gain of
// the training pages. A page's true gain is that of its whole text.
type gainFigures struct {
	mean, correlation        float64
	blockMiss, blockBaseline float64
	pageMiss, pageBaseline   float64
}

func crossValidateGain(before, after []bookPage) gainFigures {
	examples := make([][]rerun.GainExample, len(before))
	for i, p := range before {
		examples[i] = rerun.GainExamples(p.Page, after[i].Page, p.blocks, p.lines)
	}
	var g gainFigures
	var predicted, actual []float64
	chars := 0.0
	for fold := range corpus.Folds {
		var known []rerun.GainExample
		for i := range examples {
			if i%corpus.Folds != fold {
				known = append(known, examples[i]...)
			}
		}
		model := rerun.LearnGain(known)
		mean := model.Ratios(math.Inf(-1)).Gained
		for i := fold; i < len(before); i += corpus.Folds {
			for _, e := range examples[i] {
				n := float64(e.Transcribed)
				g.blockMiss += n * math.Abs(model.Block(e.Block)-e.Gain)
				g.blockBaseline += n * math.Abs(mean-e.Gain)
				chars += n
			}
			if p := before[i]; len(p.blocks) > 0 {
				gain := truth.PageAccuracy(after[i].Page, p.text) - truth.PageAccuracy(p.Page, p.text)
				predicted, actual = append(predicted, model.Page(p.blocks)), append(actual, gain)
				g.pageMiss += math.Abs(model.Page(p.blocks) - gain)
				g.pageBaseline += math.Abs(mean - gain)
			}
		}
	}
	pages := float64(len(actual))
	return gainFigures{stat.Mean(actual, nil), stat.Correlation(predicted, actual, nil),
		g.blockMiss / chars, g.blockBaseline / chars, g.pageMiss / pages, g.pageBaseline / pages}
}
