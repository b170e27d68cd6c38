package job

import (
	"context"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"
)

func TestInOrderKeepsOrderAndReadsLittleAhead(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inputs := rapid.SliceOf(rapid.IntRange(0, 20)).Draw(t, "inputs")
		jobs, stop := rapid.IntRange(1, 5).Draw(t, "jobs"), rapid.IntRange(1, 50).Draw(t, "stop")
		var begun atomic.Int64
		var got []int
		for n := range InOrder(context.Background(), NewWorkerLimit(jobs), slices.Values(inputs), func(n int) int {
			begun.Add(1)
			for range n {
				runtime.Gosched()
			}
			return n
		}) {
			got = append(got, n)
			if len(got) == stop {
				break
			}
		}
		if !slices.Equal(got, inputs[:min(stop, len(inputs))]) {
			t.Fatalf("got %v", got)
		}
		if ahead := int(begun.Load()) - len(got); ahead > lead*jobs+1 {
			t.Fatalf("it worked %d ahead", ahead)
		}
	})
}
