package catalogue

import (
	"context"
	"iter"
	"math/rand/v2"

	"catchword/app/internal/assess"
	"catchword/engine/folder"
	"catchword/labels"
)

// WriteAssessedIndex writes the index that a finished survey of so many entries would leave, without
// reading their files. Entry i gets a copy of the summary of real[i mod len(real)], with its accuracy
// lowered at random by up to a tenth, so that sorting has distinct keys.
func WriteAssessedIndex(
	ctx context.Context, path, basis string, entries iter.Seq[folder.Entry], real []*assess.Result, store *labels.Store,
) error {
	k, random := New(), rand.New(rand.NewPCG(1, 1))
	k.follow(entries)
	type kind struct {
		page int
		budget
	}
	summaries := map[kind]*Summary{}
	for at := range k.files {
		f := &k.files[at]
		entered, err := store.Page(f.name)
		if err != nil {
			return err
		}
		own := kind{at % len(real), budgetOf(f.name, len(k.files))}
		if summaries[own] == nil {
			summaries[own] = summarise(real[own.page], own.budget)
		}
		s := *summaries[own]
		s.Name, s.file = f.name, int32(at)
		s.Accuracy *= 1 - random.Float64()/10
		s.Labelled, s.clues.Entered = len(entered.Labels), fingerprint(entered)
		k.set(&s)
		f.basis = hashOf(basis + f.pattern.Entry(f.name).Stamp())
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return k.writeIndex(path)
}
