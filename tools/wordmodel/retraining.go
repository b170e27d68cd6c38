package main

import (
	"context"
	"math/rand/v2"
	"slices"

	"catchword/engine/lexicon"
	"catchword/engine/proofread"
)

// A retrained folder has the words on the lines that the curator did not transcribe:
// at first, with the lines' corrections, and after Retrain as well.
type retrained struct {
	first, corrected, after checkedWords
	kept                    bool
}

// retrain lets a curator transcribe some lines at random and press Retrain. It
// returns nothing for a folder that has under twice as many.
func (f folder) retrain(ctx context.Context, lines int, lexicons *lexicon.Set) (r retrained, err error) {
	var all []string
	study := proofread.Volume{Counts: new(proofread.Counts)}
	for _, p := range f.Pages {
		all = append(all, p.Printed...)
		study.Counts.Add(p.Input)
	}
	slices.Sort(all)
	all = slices.DeleteFunc(slices.Compact(all), func(line string) bool { return line == "" })
	if len(all) < 2*lines {
		return r, nil
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })

	var rest []proofread.Transcribed
	var corrections []proofread.Correction
	for _, p := range f.Pages {
		p.Others = nil
		typed, others := p.Partition(func(line string) bool { return slices.Contains(all[:lines], line) })
		study.Pages, rest, corrections = append(study.Pages, typed), append(rest, others), append(corrections, typed.Corrections()...)
	}
	check := func(book *proofread.Book) (words checkedWords) {
		for _, p := range rest {
			words = append(words, checkPage(book, p)...)
		}
		return words
	}
	book := f.model.NewBook(study.Counts, lexicons)
	r.first, r.corrected = check(book), check(book.With(corrections))
	outcome, err := f.model.Retrain(ctx, nil, []proofread.Volume{study}, lexicons)
	r.after, r.kept = r.corrected, outcome.Kept
	if r.kept {
		r.after = check(f.model.Taught(outcome.Lesson).NewBook(study.Counts, lexicons).With(corrections))
	}
	return r, err
}
