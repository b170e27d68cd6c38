package format

import (
	"slices"
	"strings"
)

// This file finds the order in which ALTO's blocks are read.

// rankElements numbers what a ReadingOrder names.
func rankElements(group element, ranks map[string]int) {
	for id := range strings.FieldsSeq(group.attr("REF")) {
		rankNext(id, ranks)
	}
	for member := range group.children {
		rankElements(member, ranks)
	}
}

// rankByLinks numbers a page's blocks in the order of the file, except that one
// which another names as its IDNEXT follows that other and what lies in it.
func rankByLinks(p element) map[string]int {
	var waiting []element // the last is taken first
	byID, named := map[string]element{}, map[string]bool{}
	var gather func(parent element)
	gather = func(parent element) {
		for _, e := range layoutParts(parent) {
			waiting = append(waiting, e) // in case a ring of links keeps it from being reached
			byID[e.attr("ID")], named[e.attr("IDNEXT")] = e, true
			gather(e)
		}
	}
	gather(p)
	delete(byID, "")
	delete(named, "")
	slices.Reverse(waiting)
	ranks, taken := map[string]int{}, map[int32]bool{}
	for waiting = append(waiting, p); len(waiting) > 0; {
		e := waiting[len(waiting)-1]
		if waiting = waiting[:len(waiting)-1]; taken[e.i] {
			continue
		}
		taken[e.i] = true
		rankNext(e.attr("ID"), ranks)
		if next, ok := byID[e.attr("IDNEXT")]; ok {
			waiting = append(waiting, next)
		}
		for _, part := range slices.Backward(layoutParts(e)) {
			if !named[part.attr("ID")] {
				waiting = append(waiting, part)
			}
		}
	}
	return ranks
}

// layoutParts are the margins, print space and blocks directly in e.
func layoutParts(e element) []element {
	return slices.DeleteFunc(slices.Collect(e.children), func(c element) bool { return c.name() == "TextLine" })
}

// textBlocks returns a page's blocks in the order of the ranks, which may name a
// block, one around it, or a part of it. Unranked blocks come last.
func textBlocks(p element, ranks map[string]int) []element {
	var blocks []ranked
	var walk func(parent element, outer int)
	walk = func(parent element, outer int) {
		if parent.child("TextLine").exists() {
			if outer == len(ranks) && len(ranks) > 0 {
				outer = firstRank(parent, ranks)
			}
			blocks = append(blocks, ranked{parent, outer})
		}
		for e := range parent.children {
			if e.name() == "TextLine" {
				continue
			}
			rank, listed := ranks[e.attr("ID")]
			if !listed {
				rank = outer
			}
			walk(e, rank)
		}
	}
	walk(p, len(ranks))
	return byRank(blocks)
}

// firstRank is the lowest rank of e or anything in it, or else one past them all.
func firstRank(e element, ranks map[string]int) int {
	rank, listed := ranks[e.attr("ID")]
	if !listed {
		rank = len(ranks)
	}
	for c := range e.children {
		rank = min(rank, firstRank(c, ranks))
	}
	return rank
}
