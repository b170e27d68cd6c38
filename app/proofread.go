package app

import (
	"context"
	"iter"
	"slices"

	"catchword/app/internal/assess"
	"catchword/app/internal/correct"
	"catchword/app/internal/job"
	"catchword/engine/folder"
	"catchword/engine/proofread"
)

// A Check is what the model of misread words says of one page. It holds for
// every later [Page] of the same name and run, since it is about the OCR's own words.
type Check = correct.Check

// A Place is a word with a proposed text.
type Place = proofread.Place

// A Misreading is the places that share a slip, such as f read for ſ.
type Misreading = proofread.Group

// Check gives each word of a page its probability of being misread, and suggestions.
// The first call for a book reads the OCR of up to 200 of its files.
func (c *Collection) Check(ctx context.Context, p *Page) (*Check, error) {
	return c.proof.Check(ctx, assess.ResultOf(p))
}

// Misreadings returns the n commonest suspected misreadings, those that mend most
// first, and the pages that could not be read. It changes nothing.
func (c *Collection) Misreadings(ctx context.Context, n int, progress Progress) ([]Misreading, []Failure, error) {
	found, err := c.proof.Suspects(ctx, c.files.Scope, progress)
	return proofread.Groups(found.Places, n), found.Failed, err
}

// PlacesLike returns the other places in a page's book that have the same misreading
// as one that was just corrected, or the same slip. It changes nothing.
func (c *Collection) PlacesLike(ctx context.Context, name, read, right string) ([]Place, error) {
	found, err := c.proof.Like(ctx, name, proofread.Correction{Read: read, Right: right})
	return found.Places, err
}

// Accept gives each place its suggestion, as one step to undo, and returns how many
// it changed. It leaves alone those that the curator has settled meanwhile.
func (c *Collection) Accept(ctx context.Context, places []Place) (int, error) {
	return c.editor.Accept(ctx, slices.Clone(places))
}

// entriesAround is [folder.Folder.EntriesAround]. Where that would read the whole folder
// or list, the files come from memory once the survey has listed them.
func (c *Collection) entriesAround(ctx context.Context, book string) iter.Seq[folder.Entry] {
	entries, listed := c.catalogue.Entries()
	if listed && c.surveyor.Results == nil && (book == "" || c.options.Files != "") {
		return entries
	}
	return c.files.Folder.EntriesAround(ctx, book)
}

// Checked is [Batch.Pages] with each page's [Check], which is nil unless wanted is set.
// A page whose check fails comes with that error.
func (b *Batch) Checked(ctx context.Context, wanted bool, progress Progress) iter.Seq2[*Page, *Check] {
	type checked struct {
		page  *Page
		check *Check
	}
	return func(yield func(*Page, *Check) bool) {
		if !wanted {
			b.Pages(ctx, progress)(func(p *Page) bool { return yield(p, nil) })
			return
		}
		for c := range job.InOrder(ctx, job.NewWorkerLimit(b.options.Jobs), b.Pages(ctx, progress), func(p *Page) checked {
			check, err := b.owners[assess.ResultOf(p).Parsed.Part].Check(ctx, p)
			if err != nil && p.Err == nil {
				failed := *p
				failed.Err = err
				return checked{page: &failed}
			}
			return checked{p, check}
		}) {
			if !yield(c.page, c.check) {
				return
			}
		}
	}
}
