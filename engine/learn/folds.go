package learn

import "slices"

// Folds gives each sample a fold from 0 to k-1, so that no group is split:
// the groups are sorted by name, and the i-th goes to fold i mod k. With fewer
// than k groups the last folds are empty.
func Folds(groups []string, k int) []int {
	names := slices.Compact(slices.Sorted(slices.Values(groups)))
	folds := make([]int, len(groups))
	for i, g := range groups {
		at, _ := slices.BinarySearch(names, g)
		folds[i] = at % max(k, 1)
	}
	return folds
}
