package app

import (
	"context"
	"errors"
	"iter"
	"slices"
	"strings"

	"catchword/app/internal/assess"
	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/storage"
	"catchword/engine/folder"
)

// A Shard is one of several equal parts of a job. Parts are consecutive ranges
// of the files in page order, so their rows, end to end, are those of the
// whole. The zero value is the whole.
type Shard = input.Shard

// ParseShard reads "I/N", where I counts from 0.
func ParseShard(text string) (Shard, error) { return input.ParseShard(text) }

// A Batch is some folders or files that are gone through once, in order and
// in flat memory.
type Batch struct {
	options     Options
	listing     input.Listing // one folder for each path that was opened
	owners      []*Collection // of each of those folders; files of one folder share a collection
	collections []*Collection // each once
	// Failed are the paths that could not be opened.
	Failed []Failure
}

// OpenBatch opens each path that it can. It fails only for what would spoil
// all results, such as a store that is held or a model that cannot be read.
func OpenBatch(ctx context.Context, inputs []string, o Options) (*Batch, error) {
	b := &Batch{options: o, listing: input.Listing{Shard: o.Shard}}
	byRoot := map[string]*Collection{}
	for _, path := range inputs {
		f, err := b.openFolder(ctx, path)
		if errors.Is(err, ErrWrongCall) {
			return nil, errors.Join(err, b.Close())
		} else if err != nil {
			b.Failed = append(b.Failed, Failure{Page: path, Err: err})
			continue
		}
		if byRoot[f.Root] == nil {
			c, err := open(ctx, path, f, o)
			if err != nil {
				return nil, errors.Join(err, b.Close())
			}
			byRoot[f.Root], b.collections = c, append(b.collections, c)
		}
		b.listing.Folders = append(b.listing.Folders, f)
		b.owners = append(b.owners, byRoot[f.Root])
	}
	// A node that cannot see the files must not finish its shard with no rows.
	if o.sharded() && len(b.owners) == 0 && len(b.Failed) > 0 {
		return nil, b.Failed[0].Err
	}
	return b, nil
}

func (b *Batch) openFolder(ctx context.Context, path string) (*folder.Folder, error) {
	if n := len(b.owners); n > 0 {
		if f, ok := b.listing.Folders[n-1].Beside(path); ok {
			return f, nil
		}
	}
	return b.options.openFolder(ctx, path)
}

// Close releases the stores.
func (b *Batch) Close() error {
	var errs []error
	for _, c := range b.collections {
		errs = append(errs, c.Close())
	}
	return errors.Join(errs...)
}

// Notes says what was chosen where a folder was ambiguous.
func (b *Batch) Notes() []string {
	var notes []string
	for i, c := range b.owners {
		notes = slices.Concat(notes, c.store.Notes(), c.models.Notes(), c.folderNotes(b.listing.Folders[i]))
	}
	slices.Sort(notes)
	return slices.Compact(notes)
}

// Files counts the files of all shards, a scan and its OCR as one.
func (b *Batch) Files(ctx context.Context) int { return b.listing.Count(ctx) }

// Basis identifies the models and settings that the results depend on, so
// that shards made in different ways are not merged.
func (b *Batch) Basis() string {
	var parts []string
	for _, c := range b.collections {
		parts = append(parts, c.Basis())
	}
	return storage.Digest([]byte(strings.Join(parts, " ")))
}

// CheckOutput refuses a file to write that is one of the batch's inputs.
func (b *Batch) CheckOutput(path string) error {
	for _, c := range b.collections {
		if err := c.CheckOutput(path); err != nil {
			return err
		}
	}
	return nil
}

// Pages assesses the pages and yields them in order, failed ones too. It stops
// early if ctx is cancelled.
func (b *Batch) Pages(ctx context.Context, progress Progress) iter.Seq[*Page] {
	predictors := make([]*assess.Predictor, len(b.owners))
	for i, c := range b.owners {
		predictors[i] = c.predictor
	}
	workers := job.NewWorkerLimit(b.options.Jobs)
	return publicPages(assess.Stream(ctx, workers, &b.listing, predictors, "Assessing", progress))
}
