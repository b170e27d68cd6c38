package catalogue

import (
	"context"

	"catchword/app/internal/input"
	"catchword/app/internal/job"
)

// What the line queue and the search need of a page takes about four times the memory
// of all its other figures. These bounds keep a million pages under a gigabyte.
const (
	// linesKept bounds the lines for the queue. Up to some thousands of pages that is all of them.
	linesKept = 300_000
	// fewestLines are a page's worst, middle and best. Where that is too many, only a sample of the pages keeps any.
	fewestLines = 3
	// largestSearched is the most pages whose words are kept.
	largestSearched = 150_000
	// largestFilled is the most pages of a scope that are read again for what they did not keep.
	largestFilled = 2_000
)

// A budget says what a summary keeps besides its figures.
type budget struct {
	lines int
	words bool
}

// budgetOf returns the share of one page among so many.
func budgetOf(name string, pages int) budget {
	b := budget{lines: max(linesKept/max(pages, 1), fewestLines), words: pages <= largestSearched}
	if !b.words {
		// Such a collection keeps half as many lines, on one page in so many.
		if hashOf(name)>>8%uint64(2*pages*fewestLines/linesKept) != 0 {
			b.lines = 0
		}
	}
	return b
}

// Notes says what the size of the collection rules out.
func (k *Catalogue) Notes() []string {
	if k.Status().Pages <= largestSearched {
		return nil
	}
	return []string{"in a collection of this size the search finds names and notes; choose a book to search its words"}
}

// Fill reads again those assessed pages of a scope whose summaries kept no words, so that they
// can be searched and all offer lines. It does nothing for the whole collection, or a scope that is too large.
func (v *Surveyor) Fill(ctx context.Context, scope *input.Filter) {
	k := v.Catalogue
	if scope == nil || k.Status().Pages <= largestSearched {
		return
	}
	var names []string
	pages := k.PagesIn(scope, Query{Sort: ByName})
	for _, s := range pages {
		if s.Assessed && s.Err == "" && s.clues.detail().Words == "" {
			names = append(names, s.Name)
		}
	}
	if len(pages) > largestFilled {
		return
	}
	workers := v.Files.Workers()
	for p := range job.InOrder(ctx, workers, v.Files.ReadNamed(ctx, workers, names), v.Predictor.Assess) {
		k.update(p, budget{lines: linesKept / largestFilled, words: true})
	}
}
