package catalogue

import (
	"context"
	"hash/fnv"
	"sync"
	"time"

	"catchword/app/internal/assess"
	"catchword/app/internal/input"
	"catchword/app/internal/job"
)

// A Surveyor lists and assesses a collection's pages, into a catalogue.
type Surveyor struct {
	Catalogue *Catalogue
	Files     *input.Files
	Predictor *assess.Predictor
	// Results, if not nil, are listed instead of the folder's pages. See [ReadResults].
	Results []*Summary
	// IndexKey holds the options that select pages, besides the path and the run. With "" no index is kept.
	IndexKey string
	// OnLarge, if not nil, is called when more than largeCatalogue files have been listed.
	OnLarge func()
}

// changeEvery is the shortest time between two calls of Start's callback.
const changeEvery = 250 * time.Millisecond

// pausePerPage lengthens that time while the survey is at work. The window then sorts all pages
// at each call, which takes about a tenth of this, and would otherwise keep a core busy.
const pausePerPage = time.Microsecond

func (s Status) pause() time.Duration {
	if !s.Busy() {
		return changeEvery
	}
	return max(changeEvery, time.Duration(s.Pages)*pausePerPage)
}

// Start starts to list and assess the pages in the background, and does so
// again whenever new models or an import make that necessary, until the
// collection is closed. It leaves one core free. changed is called on another
// goroutine when the summaries or [Catalogue.Status] have changed.
func (v *Surveyor) Start(changed func()) {
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	k := v.Catalogue
	k.mu.Lock()
	k.listing = true
	k.halt = func() {
		cancel()
		running.Wait()
	}
	k.mu.Unlock()

	// Close does not wait for this one, so changed may wait for Close's caller.
	go func() {
		for {
			select {
			case <-ctx.Done():
				return
			case <-k.changed:
				changed()
				time.Sleep(k.Status().pause())
			}
		}
	}()
	running.Go(func() {
		defer v.saveIndex()
		v.List(ctx)
		workers := job.NewWorkerLimit(max(job.Workers(v.Files.Jobs)-1, 1))
		for ctx.Err() == nil {
			if !v.pass(ctx, workers, nil) {
				continue
			}
			v.saveIndex()
			select {
			case <-ctx.Done():
			case <-k.stale:
			}
		}
	})
}

// Run lists and assesses the pages on all cores, and returns when each
// has its summary. It is for commands, instead of [Surveyor.Start].
func (v *Surveyor) Run(ctx context.Context, progress job.Progress) error {
	if v.Catalogue.size() == 0 {
		v.List(ctx)
	}
	for ctx.Err() == nil && !v.pass(ctx, v.Files.Workers(), progress) {
	}
	v.saveIndex()
	return ctx.Err()
}

// pass assesses the files whose summaries are missing or out of date. It
// gives up, and reports false, as soon as it would have to start over.
func (v *Surveyor) pass(ctx context.Context, workers job.WorkerLimit, progress job.Progress) (complete bool) {
	k := v.Catalogue
	total := k.size()
	k.change(func() {
		k.pending = total
		select {
		case <-k.stale:
		default:
		}
	})
	basis := v.Predictor.Basis()
	type position struct {
		at    int
		basis uint64
	}
	var places sync.Map // of the files in hand, by name
	outdated := func(yield func(input.File) bool) {
		for at := 0; at < total && ctx.Err() == nil && len(k.stale) == 0; at++ {
			entry, ok := v.locate(ctx, at)
			now := hashOf(basis + entry.Stamp() + v.Predictor.Readings.Stamp(entry.Name))
			if ok && !v.upToDate(k.file(at), now) {
				places.Store(entry.Name, position{at, now})
				if !yield(input.File{Entry: entry}) {
					return
				}
			}
		}
	}
	pages := k.Status().Pages
	type summed struct {
		*Summary
		file string
		last bool
	}
	var names []string
	for s := range job.InOrder(ctx, workers, input.ReadAll(ctx, workers, outdated), func(l input.ParsedPage) summed {
		return summed{summarise(v.Predictor.Assess(l), budgetOf(l.Name, pages)), l.Entry.Name, l.Last()}
	}) {
		found, _ := places.Load(s.file)
		in := found.(position)
		s.Summary.file, names = int32(in.at), append(names, s.Name)
		k.change(func() {
			k.set(s.Summary)
			k.pending, k.unsaved = total-in.at, true
		})
		if s.last {
			k.settle(in.at, names, in.basis)
			places.Delete(s.file)
			names = nil
			job.Report(progress, "Assessing", in.at+1, total)
		}
	}
	complete = ctx.Err() == nil && len(k.stale) == 0
	if complete {
		k.change(func() { k.pending = 0 })
	}
	return complete
}

// upToDate reports whether a file's summaries still hold. A failed page is
// always tried again: the cause may have been a missing program.
func (v *Surveyor) upToDate(f file, basis uint64) bool {
	if f.basis != basis {
		return false
	}
	for _, name := range f.pageNames() {
		e, err := v.Predictor.Store.Page(name)
		s := v.Catalogue.Get(name)
		if err != nil || s == nil || s.Err != "" || s.clues.Entered != fingerprint(e) || s.clues.Models != v.Predictor.Models.Current().ID {
			return false
		}
	}
	return true
}

func hashOf(text string) uint64 {
	h := fnv.New64a()
	_, _ = h.Write([]byte(text))
	return h.Sum64()
}
