package catalogue

import (
	"cmp"
	"math"
	"slices"
)

// A ranked page has a key that sorts as an unsigned number, and its index in some list.
type ranked struct {
	key   uint64
	index int32
}

// sortable maps a figure to a key with the same order. The two zeros are one.
func sortable(figure float64) uint64 {
	bits := math.Float64bits(figure + 0)
	if bits>>63 == 1 {
		return ^bits
	}
	return bits | 1<<63
}

const digitBits = 11

// sortRanked sorts by key, and keeps the order of equal keys. It is a radix sort, since
// comparing takes over 200 ms for a million pages. It may return another slice.
func sortRanked(all []ranked) []ranked {
	if slices.IsSortedFunc(all, func(a, b ranked) int { return cmp.Compare(a.key, b.key) }) {
		return all
	}
	spare := make([]ranked, len(all))
	for shift := 0; shift < 64; shift += digitBits {
		var starts [1 << digitBits]int
		for _, r := range all {
			starts[r.key>>shift%(1<<digitBits)]++
		}
		if slices.Contains(starts[:], len(all)) {
			continue
		}
		at := 0
		for digit, n := range starts {
			starts[digit], at = at, at+n
		}
		for _, r := range all {
			start := &starts[r.key>>shift%(1<<digitBits)]
			spare[*start] = r
			*start++
		}
		all, spare = spare, all
	}
	return all
}
