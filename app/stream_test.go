package app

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
		for n := range inOrder(context.Background(), newCrew(jobs), slices.Values(inputs), func(n int) int {
			begun.Add(1)
			for range n {
				runtime.Gosched()
			}
			return n
		}) {
			if got = append(got, n); len(got) == stop {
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

func TestShardsShareOutEveryFileOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		files, of := rapid.IntRange(0, 45_000_000).Draw(t, "files"), rapid.IntRange(1, 200).Draw(t, "of")
		next := 0
		for i := range of {
			first, end := Shard{i, of}.span(files)
			if size := end - first; first != next || size < files/of || size > files/of+1 {
				t.Fatalf("shard %d is %d to %d, after %d", i, first, end, next)
			}
			next = end
		}
		if next != files {
			t.Fatalf("the last shard ends at %d", next)
		}
	})
}

func TestScatteredBeginsInTheMiddle(t *testing.T) {
	if got := scattered([]int{1, 2, 3, 4, 5, 6, 7}, 9); !slices.Equal(got, []int{4, 2, 6, 1, 3, 5, 7}) {
		t.Errorf("got %v", got)
	}
}
