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

// The radix sort goes by a key's leading digits, which part figures that differ by a millionth.
const (
	digitBits     = 11
	leadingDigits = 3
	trailingBits  = 64 - leadingDigits*digitBits
)

func compareKeys(a, b ranked) int { return cmp.Compare(a.key, b.key) }

// sortRanked sorts by key, and keeps the order of equal keys. Comparing takes over 200 ms for a
// million pages, so it compares only the keys that a radix sort leaves tied. The result is in all
// or in spare, which must be at least as long.
func sortRanked(all, spare []ranked) []ranked {
	if slices.IsSortedFunc(all, compareKeys) {
		return all
	}
	all = sortByLeadingDigits(all, spare[:len(all)])
	for first, end := 0, 0; first < len(all); first = end {
		for end < len(all) && all[end].key>>trailingBits == all[first].key>>trailingBits {
			end++
		}
		if tied := all[first:end]; len(tied) > 1 && !slices.IsSortedFunc(tied, compareKeys) {
			slices.SortStableFunc(tied, compareKeys)
		}
	}
	return all
}

func sortByLeadingDigits(all, spare []ranked) []ranked {
	for shift := trailingBits; shift < 64; shift += digitBits {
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
