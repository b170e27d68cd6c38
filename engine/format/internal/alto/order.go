package alto

import (
	"slices"
	"strings"

	"catchword/engine/format/internal/draft"
	"catchword/engine/format/internal/markup"
)

// rankElements numbers what a ReadingOrder names.
func rankElements(group markup.Element, ranks draft.Ranks) {
	for id := range strings.FieldsSeq(group.Attr("REF")) {
		ranks.Add(id)
	}
	for member := range group.Children {
		rankElements(member, ranks)
	}
}

// rankByLinks numbers a page's blocks in the order of the file, except that one
// which another names as its IDNEXT follows that other and what lies in it.
func rankByLinks(p markup.Element) draft.Ranks {
	var waiting []markup.Element // the last is taken first
	byID, named := map[string]markup.Element{}, map[string]bool{}
	var gather func(parent markup.Element)
	gather = func(parent markup.Element) {
		for _, e := range layoutParts(parent) {
			waiting = append(waiting, e) // in case a ring of links keeps it from being reached
			byID[e.Attr("ID")], named[e.Attr("IDNEXT")] = e, true
			gather(e)
		}
	}
	gather(p)
	delete(byID, "")
	delete(named, "")
	slices.Reverse(waiting)
	ranks, taken := draft.Ranks{}, map[int32]bool{}
	for waiting = append(waiting, p); len(waiting) > 0; {
		e := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		if taken[e.Index] {
			continue
		}
		taken[e.Index] = true
		ranks.Add(e.Attr("ID"))
		if next, ok := byID[e.Attr("IDNEXT")]; ok {
			waiting = append(waiting, next)
		}
		for _, part := range slices.Backward(layoutParts(e)) {
			if !named[part.Attr("ID")] {
				waiting = append(waiting, part)
			}
		}
	}
	return ranks
}

// layoutParts are the margins, print space and blocks directly in e.
func layoutParts(e markup.Element) []markup.Element {
	return slices.DeleteFunc(slices.Collect(e.Children), func(c markup.Element) bool { return c.Name() == "TextLine" })
}

// textBlocks returns a page's blocks in the order of the ranks, which may name a
// block, one around it, or a part of it. Unranked blocks come last.
func textBlocks(p markup.Element, ranks draft.Ranks) []markup.Element {
	var blocks []draft.Ranked
	var walk func(parent markup.Element, outer int)
	walk = func(parent markup.Element, outer int) {
		if parent.Child("TextLine").Exists() {
			if outer == len(ranks) && len(ranks) > 0 {
				outer = firstRank(parent, ranks)
			}
			blocks = append(blocks, draft.Ranked{Element: parent, Rank: outer})
		}
		for e := range parent.Children {
			if e.Name() == "TextLine" {
				continue
			}
			rank, listed := ranks[e.Attr("ID")]
			if !listed {
				rank = outer
			}
			walk(e, rank)
		}
	}
	walk(p, len(ranks))
	return draft.ByRank(blocks)
}

// firstRank is the lowest rank of e or anything in it, or else one past them all.
func firstRank(e markup.Element, ranks draft.Ranks) int {
	rank, listed := ranks[e.Attr("ID")]
	if !listed {
		rank = len(ranks)
	}
	for c := range e.Children {
		rank = min(rank, firstRank(c, ranks))
	}
	return rank
}
