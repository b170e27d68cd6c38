package app

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync"
	"time"
)

// changeEvery is the shortest time between two calls of Survey's callback.
const changeEvery = 250 * time.Millisecond

// Survey starts to list and assess the pages in the background, and does so
// again whenever new models or an import make that necessary, until the
// collection is closed. It leaves one core free. changed is called on another
// goroutine when the summaries or [Collection.Status] have changed.
func (c *Collection) Survey(changed func()) {
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	k := &c.catalogue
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
				time.Sleep(changeEvery)
			}
		}
	}()
	running.Go(func() {
		defer c.saveIndex()
		c.list(ctx)
		team := newCrew(max(c.options.jobs()-1, 1))
		for ctx.Err() == nil {
			if !c.pass(ctx, team, nil) {
				continue
			}
			c.saveIndex()
			select {
			case <-ctx.Done():
			case <-k.stale:
			}
		}
	})
}

// SurveyNow lists and assesses the pages on all cores, and returns when each
// has its summary. It is for commands, instead of [Collection.Survey].
func (c *Collection) SurveyNow(ctx context.Context, progress Progress) error {
	if c.catalogue.size() == 0 {
		c.list(ctx)
	}
	for ctx.Err() == nil && !c.pass(ctx, c.crew(), progress) {
	}
	c.saveIndex()
	return ctx.Err()
}

// A Status is how far the survey has come.
type Status struct {
	Listing bool // more pages may yet appear
	Pages   int
	Waiting int // files that are yet to be assessed or checked
}

// Busy reports whether summaries may still change without an edit.
func (s Status) Busy() bool { return s.Listing || s.Waiting > 0 }

// Status tells how far the survey has come.
func (c *Collection) Status() Status {
	k := &c.catalogue
	k.mu.RLock()
	defer k.mu.RUnlock()
	s := Status{Listing: k.listing, Pages: len(k.slot), Waiting: k.pending}
	if k.halt != nil && len(k.stale) > 0 {
		s.Waiting = len(k.files)
	}
	return s
}

// From this many files on, summaries are most of the heap, and never garbage.
// Letting the heap double between collections would only waste as much again.
const largeCatalogue = 20_000

func (c *Collection) list(ctx context.Context) {
	k := &c.catalogue
	if c.results != nil {
		c.listResults(ctx)
	} else {
		for entry := range c.folder.Entries(ctx) {
			k.add(&file{entry: entry}, listed(entry.Name))
		}
	}
	if k.size() > largeCatalogue {
		debug.SetGCPercent(30)
	}
	c.loadIndex(ctx)
	k.change(func() { k.listing, k.pending = false, len(k.files) })
}

// Basis identifies all that a page's figures depend on, but for its own files and
// what was entered about it.
func (c *Collection) Basis() string {
	m, o := c.models.Load(), c.options
	return digest(fmt.Append(nil, m.id, m.lexicon.Fingerprint(), o.Evidence, o.Year, o.threshold()))
}

// pass assesses the files whose summaries are missing or out of date. It
// gives up, and reports false, as soon as it would have to start over.
func (c *Collection) pass(ctx context.Context, team crew, progress Progress) (complete bool) {
	k := &c.catalogue
	total := k.size()
	k.change(func() {
		k.pending = total
		select {
		case <-k.stale:
		default:
		}
	})
	basis := c.Basis()
	type place struct {
		at    int
		basis string
	}
	var places sync.Map // of the files in hand, by name
	outdated := func(yield func(source) bool) {
		for at := 0; at < total && ctx.Err() == nil && len(k.stale) == 0; at++ {
			f, ok := c.locate(ctx, at)
			if now := basis + f.entry.Stamp(); ok && !c.upToDate(f, now) {
				places.Store(f.entry.Name, place{at, now})
				if !yield(source{c, f.entry}) {
					return
				}
			}
		}
	}
	keep := k.linesToKeep()
	type summed struct {
		*Summary
		file string
		last bool
	}
	var names []string
	for s := range inOrder(ctx, team, readAll(ctx, team, outdated), func(l leaf) summed {
		return summed{c.predict(c.measure(l)).summary(keep), l.entry.Name, l.last()}
	}) {
		found, _ := places.Load(s.file)
		in := found.(place)
		s.Summary.file, names = in.at, append(names, s.Name)
		k.change(func() {
			k.set(s.Summary)
			k.pending, k.unsaved = total-in.at, true
		})
		if s.last {
			k.settle(in.at, names, in.basis)
			places.Delete(s.file)
			names = nil
			progress.tell("Assessing", in.at+1, total)
		}
	}
	if complete = ctx.Err() == nil && len(k.stale) == 0; complete {
		k.change(func() { k.pending = 0 })
	}
	return complete
}

// upToDate reports whether a file's summaries still hold. A failed page is
// always tried again: the cause may have been a missing program.
func (c *Collection) upToDate(f file, basis string) bool {
	if f.basis != basis {
		return false
	}
	for _, name := range f.names {
		e, err := c.entered(name)
		s := c.catalogue.get(name)
		if err != nil || s == nil || s.Err != "" || s.clues.Entered != fingerprint(e) || s.clues.Models != c.models.Load().id {
			return false
		}
	}
	return true
}

// Failures lists the surveyed pages that could not be read, in page order.
func (c *Collection) Failures() []Failure {
	var failures []Failure
	for _, s := range c.Pages(Query{Sort: ByName, Failed: true}) {
		failures = append(failures, Failure{s.Name, errors.New(s.Err)})
	}
	return failures
}
