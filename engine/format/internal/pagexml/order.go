package pagexml

import (
	"cmp"
	"slices"
	"strings"

	"catchword/engine/format/internal/draft"
	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/value"
	"catchword/engine/page"
)

// textRegions returns the regions that can hold text, at any depth, in reading
// order. A region that the order does not name follows the one around it, or
// else comes last.
func textRegions(p markup.Element) []markup.Element {
	ranks := draft.Ranks{}
	rankRegions(p.Child("ReadingOrder"), ranks)
	if len(ranks) == 0 {
		for _, e := range inStatedOrder(p, "TextRegion") {
			if page.Known(statedIndex(e)) {
				ranks.Add(e.Attr("id"))
			}
		}
	}
	var regions []draft.Ranked
	var walk func(parent markup.Element, rank int)
	walk = func(parent markup.Element, outer int) {
		for e := range parent.Children {
			if name := e.Name(); strings.HasSuffix(name, "Region") || name == "TableCell" {
				rank, listed := ranks[e.Attr("id")]
				if !listed {
					rank = outer
				}
				if name == "TextRegion" || e.Child("TextLine").Exists() {
					regions = append(regions, draft.Ranked{Element: e, Rank: rank})
				}
				walk(e, rank)
			}
		}
	}
	walk(p, len(ranks))
	return draft.ByRank(regions)
}

func rankRegions(group markup.Element, ranks draft.Ranks) {
	ranks.Add(group.Attr("regionRef"))
	members := slices.Collect(group.Children)
	slices.SortStableFunc(members, byStatedIndex)
	for _, m := range members {
		rankRegions(m, ranks)
	}
}

// inStatedOrder returns the children of that name. Those that state an index are
// sorted by it, and one that states none stays after the one before it.
func inStatedOrder(parent markup.Element, name string) []markup.Element {
	var children []draft.Ranked
	rank := -1
	for e := range parent.Children {
		if e.Name() != name {
			continue
		}
		if index := statedIndex(e); page.Known(index) {
			rank = value.Coordinate(index)
		}
		children = append(children, draft.Ranked{Element: e, Rank: rank})
	}
	return draft.ByRank(children)
}

var customIndex = value.LazyPattern(`readingOrder\s*\{[^}]*?\bindex\s*:\s*(\d+)`)

// statedIndex is an element's index, or the one that Transkribus puts in its custom attribute.
func statedIndex(e markup.Element) float64 {
	index := e.Attr("index")
	if custom := e.Attr("custom"); index == "" && custom != "" {
		if found := customIndex().FindStringSubmatch(custom); found != nil {
			index = found[1]
		}
	}
	return value.Number(index)
}

func byStatedIndex(a, b markup.Element) int { return cmp.Compare(statedIndex(a), statedIndex(b)) }
