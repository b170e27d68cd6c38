package app

import (
	"context"
	"iter"
	"sync"

	"catchword/engine/folder"
)

// A crew bounds how much work runs at once, over all stages that share it.
type crew chan struct{}

func newCrew(jobs int) crew { return make(crew, jobs) }

// lead is how many results for each job may wait for a slower one before them.
const lead = 4

// inOrder does work on each input in parallel, and yields the results in the
// order of the inputs. It reads only a few inputs ahead. When it returns, all
// of its goroutines have ended.
func inOrder[In, Out any](ctx context.Context, team crew, inputs iter.Seq[In], work func(In) Out) iter.Seq[Out] {
	if cap(team) == 1 {
		return inTurn(ctx, inputs, work)
	}
	type task struct {
		in  In
		out chan Out
	}
	return func(yield func(Out) bool) {
		var running sync.WaitGroup
		defer running.Wait()
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()

		tasks := make(chan task, lead*cap(team))
		results := make(chan chan Out, lead*cap(team))
		running.Go(func() {
			defer close(tasks)
			defer close(results)
			for in := range inputs {
				t := task{in, make(chan Out, 1)}
				select {
				case results <- t.out:
					tasks <- t
				case <-ctx.Done():
					return
				}
			}
		})
		for range cap(team) {
			running.Go(func() {
				for t := range tasks {
					team <- struct{}{}
					if ctx.Err() == nil {
						t.out <- work(t.in)
					}
					<-team
					close(t.out)
				}
			})
		}
		for result := range results {
			// Work that was cancelled half way is no result, not a failed one.
			if out := <-result; ctx.Err() != nil || !yield(out) {
				return
			}
		}
	}
}

// inTurn is inOrder for a crew of one.
func inTurn[In, Out any](ctx context.Context, inputs iter.Seq[In], work func(In) Out) iter.Seq[Out] {
	return func(yield func(Out) bool) {
		for in := range inputs {
			if out := work(in); ctx.Err() != nil || !yield(out) {
				return
			}
		}
	}
}

// A source is an entry of a collection: one OCR file, one image, or a pair.
type source struct {
	c     *Collection
	entry folder.Entry
}

// A leaf is one page of a source, read but not measured.
type leaf struct {
	source
	folder.Sheet
	of int // the number of pages in the source
}

func (l *leaf) last() bool { return l.Index >= l.of-1 }

func (s source) read(ctx context.Context) []leaf {
	sheets := s.entry.Read(ctx)
	leaves := make([]leaf, len(sheets))
	for i, sheet := range sheets {
		leaves[i] = leaf{s, sheet, len(sheets)}
	}
	return leaves
}

// readAll yields the pages of the sources. Later stages take them one by one,
// so that a book in a single file also keeps every core busy.
func readAll(ctx context.Context, team crew, sources iter.Seq[source]) iter.Seq[leaf] {
	return func(yield func(leaf) bool) {
		for leaves := range inOrder(ctx, team, sources, func(s source) []leaf { return s.read(ctx) }) {
			for _, l := range leaves {
				if !yield(l) {
					return
				}
			}
		}
	}
}

func assessAll(ctx context.Context, team crew, leaves iter.Seq[leaf]) iter.Seq[*Page] {
	return inOrder(ctx, team, leaves, func(l leaf) *Page { return l.c.predict(l.c.measure(l)) })
}

// readNamed yields the named pages that exist, reading each file once.
func (c *Collection) readNamed(ctx context.Context, team crew, names []string) iter.Seq[leaf] {
	return func(yield func(leaf) bool) {
		wanted := make(map[string]bool, len(names))
		for _, name := range names {
			wanted[name] = true
		}
		sources := func(yield func(source) bool) {
			seen := map[string]bool{}
			for _, name := range names {
				if entry, ok := c.find(ctx, name); ok && !seen[entry.Name] {
					if seen[entry.Name] = true; !yield(source{c, entry}) {
						return
					}
				}
			}
		}
		for l := range readAll(ctx, team, sources) {
			if wanted[l.Name] && !yield(l) {
				return
			}
		}
	}
}

// Named yields those of some pages that exist, assessed in parallel.
func (c *Collection) Named(ctx context.Context, names []string) iter.Seq[*Page] {
	team := c.crew()
	return inOrder(ctx, team, c.readNamed(ctx, team, names), func(l leaf) *Page { return c.predict(c.measureOnce(l)) })
}

func (c *Collection) find(ctx context.Context, name string) (folder.Entry, bool) {
	if entry, ok := c.catalogue.entry(name); ok {
		return entry, true
	}
	return c.folder.Find(ctx, name)
}

func (c *Collection) crew() crew { return newCrew(c.options.jobs()) }
