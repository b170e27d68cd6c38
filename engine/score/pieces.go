package score

import (
	"iter"
	"slices"
	"sort"
)

const (
	exactCells = 1 << 33 // the largest table that is worked out whole: half a second
	pieceCells = 1 << 26 // the size of the pieces that larger ones are cut into
	anchorSize = 16      // symbols that must agree for a cut
)

// pieces cuts two texts into pairs of parts that correspond, so that comparing
// whole books takes time in proportion to their length and not to its square.
func pieces(a, b []int32) iter.Seq2[[]int32, []int32] {
	return func(yield func(x, y []int32) bool) {
		if cells(len(a), len(b)) <= exactCells {
			yield(a, b)
			return
		}
		var from cut
		cuts := append(anchors(a, b), cut{len(a), len(b)})
		for k, to := range cuts {
			if k+1 < len(cuts) && cells(cuts[k+1].a-from.a, cuts[k+1].b-from.b) <= pieceCells {
				continue
			}
			if !evenPieces(a[from.a:to.a], b[from.b:to.b], yield) {
				return
			}
			from = to
		}
	}
}

func cells(rows, columns int) int64 { return int64(rows) * int64(columns) }

// evenPieces halves texts that share no anchor until they are small enough.
func evenPieces(a, b []int32, yield func(x, y []int32) bool) bool {
	if cells(len(a), len(b)) <= exactCells {
		return yield(a, b)
	}
	x, y, prefix, suffix := trimCommon(a, b)
	i, j := len(x)/2, len(y)/2
	return yield(a[:prefix], b[:prefix]) && evenPieces(x[:i], y[:j], yield) &&
		evenPieces(x[i:], y[j:], yield) && yield(a[len(a)-suffix:], b[len(b)-suffix:])
}

// A cut is a place in each of two texts.
type cut struct{ a, b int }

// anchors finds passages that occur once in each text, and returns the middles
// of as many as come in the same order in both.
func anchors(a, b []int32) []cut {
	inA, inB := passages(a), passages(b)
	var shared []cut
	for passage, i := range inA {
		if j, ok := inB[passage]; ok && i >= 0 && j >= 0 {
			shared = append(shared, cut{i + anchorSize/2, j + anchorSize/2})
		}
	}
	slices.SortFunc(shared, func(x, y cut) int { return x.a - y.a })

	var ends []int // ends[n] is the lowest last member of a rising chain of n+1
	before := make([]int, len(shared))
	for k, c := range shared {
		n := sort.Search(len(ends), func(n int) bool { return shared[ends[n]].b > c.b })
		if n > 0 {
			before[k] = ends[n-1]
		}
		if n == len(ends) {
			ends = append(ends, 0)
		}
		ends[n] = k
	}
	chain := make([]cut, len(ends))
	for n := len(ends) - 1; n >= 0; n-- {
		chain[n] = shared[ends[n]]
		if n > 0 {
			ends[n-1] = before[ends[n]]
		}
	}
	return chain
}

// passages maps the hashes of one passage in sixteen, picked by content, to
// where it starts, or to -1 if it is repeated.
func passages(s []int32) map[uint64]int {
	found := map[uint64]int{}
	for i := 0; i+anchorSize <= len(s); i++ {
		var h uint64
		for _, c := range s[i : i+anchorSize] {
			h = (h + uint64(c) + 1) * 0x9e3779b97f4a7c15
		}
		if h>>60 != 0 {
			continue
		}
		if _, again := found[h]; again {
			found[h] = -1
		} else {
			found[h] = i
		}
	}
	return found
}
