package main

import (
	"math"
	"os"
	"slices"
	"testing"

	"catchword/assets"
	"catchword/assets/corpus"
	"catchword/engine/lexicon"
	"catchword/engine/lines"
	"catchword/internal/testkit"
)

func corpusSheets(t testing.TB) ([]sheet, *lexicon.Set) {
	shared := corpus.Shared(t)
	words, err := lexicon.Load(lexicon.Options{Models: lexicon.CorpusModels()})
	if err != nil && os.Getenv("CI") == "" {
		t.Skip(err)
	}
	return testkit.Must(readCorpus(shared, testkit.Must(words, err))), words
}

func TestRanksShareTies(t *testing.T) {
	if got := ranks([]float64{0.9, 0.1, 0.9, 0.5}); !slices.Equal(got, []float64{2.5, 0, 2.5, 1}) {
		t.Errorf("got %v", got)
	}
}

func TestFiguresDoNotFallBack(t *testing.T) {
	if testing.Short() {
		t.Skip("trains three models")
	}
	sheets, words := corpusSheets(t)
	if err := crossValidate(t.Context(), sheets); err != nil {
		t.Fatal(err)
	}
	if got := rank(sheets, confidence).spearman; math.Abs(got-0.51) > 0.01 {
		t.Errorf("mean confidence ranks at %.3f, but the corpus gives 0.51", got)
	}
	testkit.AtLeast(t, "the estimate", rank(sheets, estimate).spearman, 0.76)
	testkit.AtLeast(t, "from plain text without a lexicon", rank(sheets, func(s sheet) []float64 {
		text := s.Page.TextOnly()
		return s.model.Estimate(lines.Input{Page: text, Reading: new(lexicon.Set).Read(text)})
	}).spearman, 0.62)

	books := testkit.Must(readBooks(corpus.Shared(t), words, assets.Lines()))
	before := rank(testkit.Must(adapt(t.Context(), books, 0)), estimate).spearman
	testkit.AtLeast(t, "the shipped model on other engines", before, 0.64)
	testkit.AtLeast(t, "refitted to 85 lines", rank(testkit.Must(adapt(t.Context(), books, 85)), estimate).spearman, before+0.04)
}

func BenchmarkEstimate(b *testing.B) {
	sheets, _ := corpusSheets(b)
	model, i := assets.Lines(), 0
	for b.Loop() {
		model.Estimate(sheets[i*61%len(sheets)].Input)
		i++
	}
}
