package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"catchword/engine/lexicon"
	"catchword/engine/page"
	"catchword/engine/proofread"
	"catchword/tools/internal/harness"
	"catchword/tools/internal/ship"
	"catchword/tools/internal/sources"
)

// trainBuiltin trains the model of the built-in reader's words, or with -evaluate prints its cross-validated figures.
func trainBuiltin(ctx context.Context, run harness.Run, dir string, lexicons *lexicon.Set) error {
	folders, err := readImproved(ctx, run.Shared, sources.UnseenPages, dir, lexicons)
	if err != nil {
		return err
	}
	for i, f := range folders {
		folders[i].Pages = slices.DeleteFunc(f.Pages, func(p proofread.Transcribed) bool { return p.Producer().Engine != page.Builtin })
	}
	folders = slices.DeleteFunc(folders, func(f folder) bool { return len(f.Pages) == 0 })
	if run.Evaluate {
		return reportBuiltin(ctx, run, folders, lexicons)
	}
	model, err := proofread.Train(ctx, volumes(folders), lexicons)
	if err != nil {
		return err
	}
	return ship.Model("words-builtin", model)
}

func reportBuiltin(ctx context.Context, run harness.Run, folders []folder, lexicons *lexicon.Set) error {
	folders, err := trainFolds(ctx, "", folders, -1, lexicons)
	if err != nil {
		return err
	}
	areas := newWordsTable("p_wrong on the built-in reader's readings, cross-validated by book", "pages")
	marks := harness.NewTable("The words that are marked", "pages", "from a p_wrong of", "share of the wrong words", "share that is wrong")
	offers := newMendingTable(fmt.Sprintf("Accepting each book's first %d groups", decisions))
	for _, set := range harness.GroupBy(folders, func(f folder) bool { return f.first.Wider() }) {
		name := map[bool]string{false: "corpus", true: "wider"}[set[0].first.Wider()]
		checked, err := checkFolders(ctx, set, folder.Usual, lexicons)
		if err != nil {
			return err
		}
		addWordsRow(areas, name, checked)
		words := slices.Concat(checked...)
		for _, least := range []float64{0.25, 0.4} { // the window marks from the first
			doubted := slices.DeleteFunc(slices.Clone(words), func(w checkedWord) bool { return w.pWrong < least })
			marks.Row(name, least, harness.Percent(ratio(doubted.wrong(), words.wrong())), harness.Percent(ratio(doubted.wrong(), len(doubted))))
		}
		mended, err := acceptOffered(ctx, set, lexicons)
		if err != nil {
			return err
		}
		addMendingRow(offers, name, mended)
	}
	return errors.Join(areas.Print(run.Out), marks.Print(run.Out), offers.Print(run.Out))
}
