package main

import (
	"cmp"
	"context"
	"math"
	"slices"

	"catchword/engine/learn"
	"catchword/engine/lexicon"
	"catchword/engine/proofread"
	"catchword/tools/internal/harness"
)

// A checkedWord lies on a transcribed line and has a letter or digit.
type checkedWord struct {
	pWrong, confidence float64
	wrong              bool
}

type checkedWords []checkedWord

// measured reports whether a box counts in the figures, and whether it is wrong.
func measured(p proofread.Transcribed, box int) (counts, wrong bool) {
	if p.Printed[box] == "" || proofread.Core(p.Boxes[box].Text) == "" {
		return false, false
	}
	return true, !proofread.IsOn(p.Printed[box], p.Boxes[box].Text)
}

func checkPage(book *proofread.Book, p proofread.Transcribed) (words checkedWords) {
	for box, pWrong := range book.Check(p.Input) {
		if counts, wrong := measured(p, box); counts {
			words = append(words, checkedWord{pWrong, p.Boxes[box].Confidence, wrong})
		}
	}
	return words
}

// A viewing chooses how a folder is shown.
type viewing func(folder) proofread.View

func always(v proofread.View) viewing { return func(folder) proofread.View { return v } }

// checkFolders returns each folder's words, as its view shows them.
func checkFolders(ctx context.Context, folders []folder, view viewing, lexicons *lexicon.Set) ([]checkedWords, error) {
	return harness.Map(ctx, folders, func(f folder) (words checkedWords, _ error) {
		view(f).Show(f.model, f.Volume, lexicons, func(book *proofread.Book, p proofread.Transcribed) {
			words = append(words, checkPage(book, p)...)
		})
		return words, nil
	})
}

func (words checkedWords) areaBy(score func(checkedWord) float64) float64 {
	scores, wrong := make([]float64, len(words)), make([]bool, len(words))
	for i, w := range words {
		scores[i], wrong[i] = score(w), w.wrong
	}
	return learn.AUC(scores, wrong)
}

func (words checkedWords) area() float64 {
	return words.areaBy(func(w checkedWord) float64 { return w.pWrong })
}

func (words checkedWords) wrong() (n int) {
	for _, w := range words {
		if w.wrong {
			n++
		}
	}
	return n
}

func (words checkedWords) mostDoubtfulFirst() checkedWords {
	return slices.SortedStableFunc(slices.Values(words), func(a, b checkedWord) int { return cmp.Compare(b.pWrong, a.pWrong) })
}

// worstTenth returns the greatest gap between the mean p_wrong and the share that is wrong, over the tenths of the sorted words.
func (words checkedWords) worstTenth() (worst float64) {
	sorted := words.mostDoubtfulFirst()
	for k := range 10 {
		tenth := sorted[k*len(sorted)/10 : (k+1)*len(sorted)/10]
		gap := -float64(tenth.wrong())
		for _, w := range tenth {
			gap += w.pWrong
		}
		worst = max(worst, math.Abs(gap)/float64(max(len(tenth), 1)))
	}
	return worst
}

// caught returns the share of the wrong words that is among the most doubtful 5%.
func (words checkedWords) caught() float64 {
	return ratio(words.mostDoubtfulFirst()[:len(words)/20].wrong(), words.wrong())
}

// logLoss returns the mean of -log P(what is true of a word).
func (words checkedWords) logLoss() (loss float64) {
	for _, w := range words {
		if w.wrong {
			loss -= math.Log(w.pWrong)
		} else {
			loss -= math.Log1p(-w.pWrong)
		}
	}
	return loss / float64(len(words))
}

func ratio(part, whole int) float64 { return float64(part) / float64(whole) }

func newWordsTable(title, first string) *harness.Table {
	return harness.NewTable(title, first, "words", "wrong", "AUC", "of confidence alone", "worst tenth", "wrong words in the top 5%")
}

func addWordsRow(t *harness.Table, name string, folders []checkedWords) {
	words := slices.Concat(folders...)
	t.Row(name, len(words), harness.Percent(ratio(words.wrong(), len(words))), harness.Fixed(words.area(), 4),
		words.areaBy(func(w checkedWord) float64 { return -w.confidence }), words.worstTenth(), harness.Percent(words.caught()))
}
