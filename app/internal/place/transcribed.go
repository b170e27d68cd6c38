package place

import (
	"context"

	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/storage"
	"catchword/engine/page"
	"catchword/labels"
)

// TruthsByPage returns the store's finished lines, grouped by page.
func TruthsByPage(store *storage.Store) (job.ByPage[labels.Truth], error) {
	var truths job.ByPage[labels.Truth]
	done, err := store.Transcribed()
	for _, t := range done {
		truths.Add(t.Page, t)
	}
	return truths, err
}

// TruthsOn returns a page's transcriptions in its present size, with the shapes of the OCR lines that they lie on.
func TruthsOn(p *page.Page, truths []labels.Truth) []labels.Truth {
	placed := make([]labels.Truth, len(truths))
	for i, t := range truths {
		placed[i] = Oriented(Rescaled(t, p), p)
	}
	return placed
}

// EachTranscribed works on the pages that have transcriptions, in parallel,
// and takes the results in order. It returns the pages that no longer exist.
func EachTranscribed[T any](
	ctx context.Context, from *input.Files, truths job.ByPage[labels.Truth],
	work func(*input.ParsedPage, []page.Transcription) T, take func(T),
) (missing []job.Failure, err error) {
	type result struct {
		name  string
		value T
	}
	workers, found := from.Workers(), map[string]bool{}
	for r := range job.InOrder(ctx, workers, from.ReadNamed(ctx, workers, truths.Names), func(l input.ParsedPage) result {
		var lines []page.Transcription
		for _, t := range TruthsOn(l.Page, truths.Of[l.Name]) {
			lines = append(lines, t.On(l.Page))
		}
		return result{l.Name, work(&l, lines)}
	}) {
		found[r.name] = true
		take(r.value)
	}
	for _, name := range truths.Names {
		if !found[name] && ctx.Err() == nil {
			missing = append(missing, job.Failure{Page: name, Err: from.NoSuchPage(name)})
		}
	}
	return missing, ctx.Err()
}
