package allograph

import (
	"image"

	"catchword/engine/page"
)

// nestedShare is the paper's xi for a region inside another.
const nestedShare = 0.1

// connected is equations 1 and 2 of the paper. Regions that overlap are one,
// unless one lies inside another far larger, as a letter does in a frame.
func connected(a, b image.Rectangle) bool {
	if !a.Overlaps(b) {
		return false
	}
	if !a.In(b) && !b.In(a) {
		return true
	}
	return 2*page.Area(a.Intersect(b)) > nestedShare*(page.Area(a)+page.Area(b))
}

// merge joins regions that are connected, directly or through others. They
// must be in the order of their tops, so that each need only be compared with
// those that begin before it ends.
func merge(regions []image.Rectangle) []image.Rectangle {
	parent := make([]int, len(regions))
	for i := range parent {
		parent[i] = i
	}
	root := func(i int) int {
		for parent[i] != i {
			parent[i] = parent[parent[i]]
			i = parent[i]
		}
		return i
	}
	for i, a := range regions {
		for j := i + 1; j < len(regions) && regions[j].Min.Y < a.Max.Y; j++ {
			if b := &regions[j]; b.Min.X < a.Max.X && a.Min.X < b.Max.X && connected(a, *b) {
				first, second := root(i), root(j)
				parent[max(first, second)] = min(first, second)
			}
		}
	}
	var merged []image.Rectangle
	place := make([]int, len(regions))
	for i, r := range regions {
		if first := root(i); first == i {
			place[i], merged = len(merged), append(merged, r)
		} else {
			merged[place[first]] = merged[place[first]].Union(r)
		}
	}
	return merged
}
