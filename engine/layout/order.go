package layout

import (
	"image"
	"slices"
)

// readingOrder sorts groups: the text, then the marginal notes, then the catchword.
// An initial comes just before the block that it begins.
func readingOrder(groups []*group, xHeight float64) []*group {
	var text, notes, initials, catchwords []*group
	for _, g := range groups {
		switch g.kind {
		case Note:
			notes = append(notes, g)
		case Initial:
			initials = append(initials, g)
		case Catchword:
			catchwords = append(catchwords, g)
		default:
			text = append(text, g)
		}
	}
	slack := int(xHeight)
	ordered := slices.Concat(byColumns(text, slack), byColumns(notes, slack), catchwords)
	for _, initial := range initials {
		ordered = insertInitial(ordered, initial, 3*slack)
	}
	return ordered
}

// byColumns orders blocks after Breuel, "High Performance Document Layout
// Analysis" (2003): see precedes. Of the blocks that nothing precedes, or if
// the rules go round in a circle the fewest, the highest comes next.
func byColumns(groups []*group, slack int) []*group {
	slices.SortStableFunc(groups, func(a, b *group) int { return a.rect.Min.Y - b.rect.Min.Y })
	rects := make([]image.Rectangle, len(groups))
	for i, g := range groups {
		rects[i] = g.rect
		inset := min(slack, g.rect.Dx()/4) // columns that lean overlap a little
		rects[i].Min.X, rects[i].Max.X = g.rect.Min.X+inset, g.rect.Max.X-inset
	}
	waiting := make([]int, len(groups)) // the number of unread blocks that precede each
	followers := make([][]int, len(groups))
	for i := range groups {
		for j := range groups {
			if i != j && precedes(rects[i], rects[j], rects, slack) {
				followers[i] = append(followers[i], j)
				waiting[j]++
			}
		}
	}
	var ordered []*group
	for range groups {
		next := slices.Index(waiting, slices.Min(waiting))
		ordered = append(ordered, groups[next])
		waiting[next] = 2 * len(groups) // more than the others can take away
		for _, j := range followers[next] {
			waiting[j]--
		}
	}
	return ordered
}

// precedes reports whether a is read before b: it is above b in the same column,
// or to the left of it with no block between their heights that spans both.
// Departing from Breuel, a single line such as a page number also comes before
// whatever begins below it on the left, and a single line such as the number of an
// item goes before what is above it on the right only if that is a second column.
func precedes(a, b image.Rectangle, all []image.Rectangle, slack int) bool {
	if sharesColumn(a, b) {
		return a.Min.Y+a.Max.Y < b.Min.Y+b.Max.Y
	}
	if a.Min.X > b.Min.X {
		return false
	}
	if b.Max.Y > a.Min.Y {
		return true
	}
	oneLine := func(r image.Rectangle) bool { return r.Dy() < 3*slack }
	beside := func(c image.Rectangle) bool {
		return c.Max.X <= b.Min.X && c.Min.Y < b.Max.Y && b.Min.Y < c.Max.Y && !oneLine(c)
	}
	if oneLine(a) && !slices.ContainsFunc(all, beside) {
		return false
	}
	alone := oneLine(b) && !slices.ContainsFunc(all, func(c image.Rectangle) bool {
		return !oneLine(c) && c.Max.X <= b.Min.X && c.Min.Y < b.Max.Y
	})
	return !alone && !slices.ContainsFunc(all, func(c image.Rectangle) bool {
		middle := (c.Min.Y + c.Max.Y) / 2
		return middle >= b.Max.Y && middle <= a.Min.Y && sharesColumn(c, a) && sharesColumn(c, b)
	})
}

func sharesColumn(a, b image.Rectangle) bool { return a.Min.X < b.Max.X && b.Min.X < a.Max.X }

// insertInitial puts an initial before the first line that starts within reach
// of its right side, and parts that line's block there.
func insertInitial(ordered []*group, initial *group, reach int) []*group {
	for i, g := range ordered {
		first := slices.IndexFunc(g.bands, func(b *band) bool {
			return !b.initial && crosses(b, initial.rect) && b.x0 < initial.rect.Max.X+reach
		})
		if first == 0 {
			return slices.Insert(ordered, i, initial)
		}
		if first > 0 {
			rest := &group{kind: g.kind, bands: g.bands[first:]}
			g.bands = g.bands[:first]
			return slices.Insert(ordered, i+1, initial, rest)
		}
	}
	return append(ordered, initial)
}
