package alto

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"catchword/engine/format/internal/draft"
	"catchword/engine/format/internal/markup"
)

// rankElements numbers what a ReadingOrder names.
func rankElements(order markup.Element, ranks draft.Ranks) {
	for _, id := range namedIn(order) {
		ranks.Add(id)
	}
}

// namedIn returns the IDs that a member of a ReadingOrder names. Unordered groups that name the same thing are
// orders to choose from. The one with fewest names goes first, since a finer one may break into lines, which stay whole here.
func namedIn(e markup.Element) []string {
	var members [][]string
	for member := range e.Children {
		members = append(members, namedIn(member))
	}
	if e.Name() == "OrderedGroup" {
		return append(strings.Fields(e.Attr("REF")), slices.Concat(members...)...)
	}
	fewest := map[string]int{} // of the members that name an ID
	for _, ids := range members {
		for _, id := range ids {
			fewest[id] = min(cmp.Or(fewest[id], len(ids)), len(ids))
		}
	}
	chosen, others := strings.Fields(e.Attr("REF")), []string(nil)
	for _, ids := range members {
		if slices.ContainsFunc(ids, func(id string) bool { return fewest[id] < len(ids) }) {
			others = append(others, ids...)
		} else {
			chosen = append(chosen, ids...)
		}
	}
	return append(chosen, others...)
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

// A passage is lines of one block that follow each other in the reading order.
type passage struct {
	block markup.Element
	lines []markup.Element
	part  int // from 1 if the order leaves the block and comes back to it, and else 0
}

// passages returns a page's lines in the order of the ranks, which may name a line, a part of it,
// its block, or one around that. Blocks with nothing that is ranked come last.
func passages(p markup.Element, ranks draft.Ranks) (all []passage) {
	var lines []draft.Ranked
	blockOf := map[int32]markup.Element{}
	var walk func(parent markup.Element, outer int)
	walk = func(parent markup.Element, outer int) {
		for _, line := range rankChildren(parent, "TextLine", outer, ranks) {
			lines, blockOf[line.Element.Index] = append(lines, line), parent
		}
		for _, e := range layoutParts(parent) {
			walk(e, ranks.Of(e.Attr("ID"), outer))
		}
	}
	walk(p, len(ranks))
	partsOf := map[int32]int{}
	for _, line := range draft.ByRank(lines) {
		if block := blockOf[line.Index]; len(all) == 0 || all[len(all)-1].block.Index != block.Index {
			partsOf[block.Index]++
			all = append(all, passage{block: block, part: partsOf[block.Index]})
		}
		all[len(all)-1].lines = append(all[len(all)-1].lines, line)
	}
	for i := range all {
		if partsOf[all[i].block.Index] == 1 {
			all[i].part = 0
		}
	}
	return all
}

// rankChildren ranks an element's children of one name. One of which nothing is named has the rank of what is around it,
// or where that has none either, it stays beside its neighbour.
func rankChildren(parent markup.Element, name string, outer int, ranks draft.Ranks) (children []draft.Ranked) {
	unranked, beside := len(ranks), len(ranks)
	for e := range parent.Children {
		if e.Name() != name {
			continue
		}
		child := draft.Ranked{Element: e, Rank: unranked}
		if len(ranks) > 0 {
			child.Rank = firstRank(e, ranks)
		}
		if beside == unranked {
			beside = child.Rank // for those before the first that is named
		}
		children = append(children, child)
	}
	for i := range children {
		switch rank := &children[i].Rank; {
		case *rank != unranked:
			beside = *rank
		case outer != unranked:
			*rank = outer
		default:
			*rank = beside
		}
	}
	return children
}

// wordsOf yields a line's children with its words in the order of the ranks. A hyphen stays after its word.
func wordsOf(line markup.Element, ranks draft.Ranks) iter.Seq[markup.Element] {
	if len(ranks) == 0 {
		return line.Children
	}
	hyphens, last := map[int32]markup.Element{}, int32(0)
	for e := range line.Children {
		switch e.Name() {
		case "String":
			last = e.Index
		case "HYP":
			hyphens[last] = e
		}
	}
	var ordered []markup.Element
	for _, word := range draft.ByRank(rankChildren(line, "String", len(ranks), ranks)) {
		ordered = append(ordered, word)
		if hyphen, ok := hyphens[word.Index]; ok {
			ordered = append(ordered, hyphen)
		}
	}
	return slices.Values(ordered)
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
