package labels

import (
	"cmp"
	"image"
	"iter"
	"math/bits"
	"slices"
)

// rows finds the rectangles that lie level with another. They are grouped by
// the power of two above their height and sorted by their tops, so that one
// tall border does not make every search long.
type rows [][]row

type row struct{ top, index int }

func newRows(n int, rect func(int) image.Rectangle) rows {
	var rs rows
	for i := range n {
		r := rect(i)
		class := min(bits.Len(uint(max(r.Dy(), 0))), 30)
		for len(rs) <= class {
			rs = append(rs, nil)
		}
		rs[class] = append(rs[class], row{r.Min.Y, i})
	}
	for _, class := range rs {
		slices.SortStableFunc(class, func(a, b row) int { return cmp.Compare(a.top, b.top) })
	}
	return rs
}

// near yields the index of every rectangle that meets r, and of some others.
func (rs rows) near(r image.Rectangle) iter.Seq[int] {
	return func(yield func(int) bool) {
		for class, list := range rs {
			first, _ := slices.BinarySearchFunc(list, r.Min.Y-1<<class, func(e row, top int) int { return cmp.Compare(e.top, top) })
			for _, e := range list[first:] {
				if e.top > r.Max.Y {
					break
				}
				if !yield(e.index) {
					return
				}
			}
		}
	}
}
