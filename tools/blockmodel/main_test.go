package main

import (
	"math"
	"os"
	"testing"

	"catchword/assets"
	"catchword/assets/corpus"
	"catchword/engine/learn"
	"catchword/engine/lexicon"
	"catchword/engine/rerun"
	"catchword/internal/testkit"
)

func corpusWords(t testing.TB) *lexicon.Set {
	if testing.Short() {
		t.Skip("reads the whole corpus")
	}
	words, err := lexicon.Load(lexicon.Options{Models: lexicon.CorpusModels()})
	if err != nil && os.Getenv("CI") == "" {
		t.Skip(err)
	}
	return testkit.Must(words, err)
}

// The value is the National Library of Luxembourg's own.
func TestPublishedMiss(t *testing.T) {
	examples := testkit.Must(libraryBlocks(corpus.Shared(t)))
	if got := publishedMiss(examples); math.Abs(got-0.0237421) > 0.5e-7 {
		t.Errorf("the weighted miss is %.8f, want 0.0237421", got)
	}
	if got := rerun.LearnGain(examples).Miss(); got > 0.0238 {
		t.Errorf("as learned in place it is %.8f", got)
	}
}

func TestClassifiersCrossValidated(t *testing.T) {
	words := corpusWords(t)
	examples := testkit.Must(corpusBlocks(corpus.Shared(t), words))
	e := testkit.Must(rerun.EvaluateClassifiers(t.Context(), examples, 0.9))
	if e.KNN.Kappa() < 0.35 || e.Network.Kappa() < 0.37 || e.Classifier.Kappa() < 0.5 || e.Classifier.F1() < 0.85 {
		t.Errorf("KNN %s; network %s; shipped %s", scores(e.KNN), scores(e.Network), scores(e.Classifier))
	}
	var shipped learn.Confusion
	for _, b := range examples {
		shipped.Add(!assets.Blocks().Sufficient(b.Block, 0.9), b.Accuracy < 0.9)
	}
	if shipped.Kappa() < 0.5 {
		t.Errorf("the shipped file no longer fits the features: %s", scores(shipped))
	}
}

func TestGainBeatsTheMean(t *testing.T) {
	words, shared := corpusWords(t), corpus.Shared(t)
	g := crossValidateGain(testkit.Must(readRun(t.Context(), shared, gainBook, "tesseract", words)),
		testkit.Must(readRun(t.Context(), shared, gainBook, "abbyy", words)))
	if g.blockMiss > 0.75*g.blockBaseline || g.pageMiss > 0.8*g.pageBaseline || g.correlation < 0.54 {
		t.Errorf("the figures are %+v", g)
	}
}
