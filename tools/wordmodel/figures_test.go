package main

import (
	"slices"
	"testing"

	"catchword/assets"
	"catchword/assets/corpus"
	"catchword/engine/lexicon"
	"catchword/internal/testkit"
)

// floors lie a little under the figures of docs/methods/misreadings.md.
type floors struct{ area, calibration, rightPlaces, firstSuggestion float64 }

func TestTheShippedModelOnBooksThatItHasNotSeen(t *testing.T) {
	folders, lexicons := sharedFolders(t, corpus.Wider)
	for i := range folders {
		folders[i].model = assets.Proofreading()
	}
	floors{area: 0.945, calibration: 0.95, rightPlaces: 0.88, firstSuggestion: 0.17}.check(t, folders, lexicons)
}

// To save time it tests one fold, and trains without the improved pages.
func TestCrossValidatedFigures(t *testing.T) {
	folders, lexicons := sharedFolders(t, corpus.Pages)
	tested := testkit.Must(trainFolds(t.Context(), "", folders, 1, lexicons))
	floors{area: 0.965, calibration: 0.96, rightPlaces: 0.9, firstSuggestion: 0.38}.check(t, tested, lexicons)
}

func sharedFolders(t *testing.T, list pageList) ([]folder, *lexicon.Set) {
	if testing.Short() {
		t.Skip("proofreads whole sets of pages")
	}
	shared := corpus.Shared(t)
	lexicons, err := lexicon.Load(lexicon.Options{Models: lexicon.CorpusModels()})
	if err != nil {
		testkit.SkipOutsideCI(t, err)
	}
	return testkit.Must(readFolders(t.Context(), shared, list, lexicons)), lexicons
}

func (least floors) check(t *testing.T, folders []folder, lexicons *lexicon.Set) {
	words := slices.Concat(testkit.Must(checkFolders(t.Context(), folders, folder.Usual, lexicons))...)
	testkit.AtLeast(t, "the area under the ROC curve", words.area(), least.area)
	testkit.AtLeast(t, "1 - the gap in the worst tenth", 1-words.worstTenth(), least.calibration)
	offered := total(testkit.Must(acceptOffered(t.Context(), folders, lexicons)))
	testkit.AtLeast(t, "the share of offered places that are right", ratio(offered.right, offered.places), least.rightPlaces)
	first := 0
	for _, f := range folders {
		first += f.rightSuggestions(lexicons)[1]
	}
	testkit.AtLeast(t, "the share of wrong words whose first suggestion is right", ratio(first, words.wrong()), least.firstSuggestion)
}
