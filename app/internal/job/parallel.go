// Package job holds what all long work shares: parallel work in input order,
// progress reports, and the errors of a wrong request or a single page.
package job

import (
	"context"
	"iter"
	"runtime"
	"sync"
)

// A WorkerLimit bounds how much work runs at once, over all stages that share it.
type WorkerLimit chan struct{}

// NewWorkerLimit allows n pieces of work at once, or one for each core if n is not positive.
func NewWorkerLimit(n int) WorkerLimit { return make(WorkerLimit, Workers(n)) }

// Workers returns n, or the number of cores if n is not positive.
func Workers(n int) int {
	if n > 0 {
		return n
	}
	return runtime.GOMAXPROCS(0)
}

// lead is how many results for each job may wait for a slower one before them.
const lead = 4

// InOrder does work on each input in parallel, and yields the results in the
// order of the inputs. It reads only a few inputs ahead. When it returns, all
// of its goroutines have ended.
func InOrder[In, Out any](ctx context.Context, workers WorkerLimit, inputs iter.Seq[In], work func(In) Out) iter.Seq[Out] {
	if cap(workers) == 1 {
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

		tasks := make(chan task, lead*cap(workers))
		results := make(chan chan Out, lead*cap(workers))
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
		for range cap(workers) {
			running.Go(func() {
				for t := range tasks {
					workers <- struct{}{}
					if ctx.Err() == nil {
						t.out <- work(t.in)
					}
					<-workers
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

// inTurn is InOrder for a single worker.
func inTurn[In, Out any](ctx context.Context, inputs iter.Seq[In], work func(In) Out) iter.Seq[Out] {
	return func(yield func(Out) bool) {
		for in := range inputs {
			if out := work(in); ctx.Err() != nil || !yield(out) {
				return
			}
		}
	}
}
