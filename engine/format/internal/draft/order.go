package draft

import (
	"cmp"
	"slices"

	"catchword/engine/format/internal/markup"
)

// Ranks are the places of IDs in a reading order, from 0.
type Ranks map[string]int

// Add gives an ID the next place, unless it has one.
func (r Ranks) Add(id string) {
	if _, seen := r[id]; id != "" && !seen {
		r[id] = len(r)
	}
}

// Of is the place of an ID, or otherwise if it has none.
func (r Ranks) Of(id string, otherwise int) int {
	if rank, listed := r[id]; listed {
		return rank
	}
	return otherwise
}

// A Ranked element has its place in a reading order.
type Ranked struct {
	Element markup.Element
	Rank    int
}

// ByRank returns the elements in order. Those of one rank stay as they are.
func ByRank(elements []Ranked) []markup.Element {
	slices.SortStableFunc(elements, func(a, b Ranked) int { return cmp.Compare(a.Rank, b.Rank) })
	ordered := make([]markup.Element, len(elements))
	for i, e := range elements {
		ordered[i] = e.Element
	}
	return ordered
}
