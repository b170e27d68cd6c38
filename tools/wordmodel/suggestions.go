package main

import (
	"context"
	"math"
	"slices"
	"strconv"

	"catchword/engine/lexicon"
	"catchword/engine/proofread"
	"catchword/tools/internal/harness"
)

// decisions is the number of groups, or of corrections, that the trials' curator takes in each book.
const decisions = 20

// A mending counts what accepting all the offered places would do.
type mending struct {
	places, right int // a place on no transcribed line is not right
	mended, wrong int // words
	spoiled       int // words that were right
}

func (m mending) plus(n mending) mending {
	return mending{m.places + n.places, m.right + n.right, m.mended + n.mended, m.wrong + n.wrong, m.spoiled + n.spoiled}
}

func total(all []mending) (sum mending) {
	for _, m := range all {
		sum = sum.plus(m)
	}
	return sum
}

func (m *mending) accept(p proofread.Transcribed, place proofread.Place) {
	counts, wrong := measured(p, place.Box)
	right := counts && proofread.IsOn(p.Printed[place.Box], place.Suggestion)
	m.places++
	switch {
	case right && wrong:
		m.right++
		m.mended++
	case counts && !wrong:
		m.spoiled++
	}
}

func wrongBoxes(p proofread.Transcribed) (boxes []int) {
	for box := range p.Boxes {
		if _, wrong := measured(p, box); wrong {
			boxes = append(boxes, box)
		}
	}
	return boxes
}

// suspects returns the folder's places with at least the chance that their page needs. Their pages are named by index.
func (f folder) suspects(least func(proofread.Input) float64, lexicons *lexicon.Set) (places []proofread.Place) {
	index := 0
	f.Usual().Show(f.model, f.Volume, lexicons, func(book *proofread.Book, p proofread.Transcribed) {
		for _, place := range book.Suspects(p.Input, least(p.Input)) {
			place.Page = strconv.Itoa(index)
			places = append(places, place)
		}
		index++
	})
	return places
}

// acceptGroups accepts the first groups of those places that have a chance of at least least.
func (f folder) acceptGroups(places []proofread.Place, least float64) (m mending) {
	places = slices.DeleteFunc(slices.Clone(places), func(p proofread.Place) bool { return p.Chance < least })
	for _, g := range proofread.Groups(places, decisions) {
		for _, place := range g.Places {
			index, _ := strconv.Atoi(place.Page) // suspects wrote it
			m.accept(f.Pages[index], place)
		}
	}
	for _, p := range f.Pages {
		m.wrong += len(wrongBoxes(p))
	}
	return m
}

// acceptOffered accepts each folder's first groups, as the program offers them.
func acceptOffered(ctx context.Context, folders []folder, lexicons *lexicon.Set) ([]mending, error) {
	return harness.Map(ctx, folders, func(f folder) (mending, error) {
		return f.acceptGroups(f.suspects(proofread.Input.Sure, lexicons), 0), nil
	})
}

// fewestPlaces is the number of places from which a book's own share of right ones is reported.
const fewestPlaces = 20

func newMendingTable(title string) *harness.Table {
	return harness.NewTable(title, "pages", "places", "right", "right words spoiled", "wrong words mended",
		"books with 20 places", "of those, 90% right", "the lowest")
}

func addMendingRow(t *harness.Table, name string, folders []mending) {
	judged, good, lowest := 0, 0, math.NaN()
	for _, m := range folders {
		if m.places < fewestPlaces {
			continue
		}
		judged++
		share := ratio(m.right, m.places)
		if share >= 0.9 {
			good++
		}
		if judged == 1 || share < lowest {
			lowest = share
		}
	}
	m := total(folders)
	t.Row(name, m.places, harness.Percent(ratio(m.right, m.places)), harness.Percent(ratio(m.spoiled, m.places)),
		harness.Percent(ratio(m.mended, m.wrong)), judged, good, harness.Percent(lowest))
}

// rightSuggestions counts the wrong words, by the rank of their right suggestion from 1, or at 0 if none is right.
func (f folder) rightSuggestions(lexicons *lexicon.Set) (byRank [4]int) {
	f.Usual().Show(f.model, f.Volume, lexicons, func(book *proofread.Book, p proofread.Transcribed) {
		suggest := book.Suggester(p.Input)
		for _, box := range wrongBoxes(p) {
			right := func(s proofread.Suggestion) bool { return proofread.IsOn(p.Printed[box], s.Text) }
			byRank[1+slices.IndexFunc(suggest(box), right)]++
		}
	})
	return byRank
}

// followCorrections corrects the first wrong words of the folder's first page, each
// alone, and accepts what is then offered on its other pages. A place counts once.
func (f folder) followCorrections(lexicons *lexicon.Set) (m mending) {
	errorsOnly := func(c proofread.Correction) bool {
		return c.Right == "" || proofread.Core(c.Read) == proofread.Core(c.Right)
	}
	corrections := slices.DeleteFunc(f.Pages[0].Corrections(), errorsOnly)
	index := 0
	f.Usual().Show(f.model, f.Volume, lexicons, func(book *proofread.Book, p proofread.Transcribed) {
		index++
		if index == 1 {
			return
		}
		m.wrong += len(wrongBoxes(p))
		taken := map[int]bool{}
		for _, c := range corrections[:min(len(corrections), decisions)] {
			for _, place := range book.With([]proofread.Correction{c}).Like(p.Input, c) {
				if !taken[place.Box] {
					taken[place.Box] = true
					m.accept(p, place)
				}
			}
		}
	})
	return m
}
