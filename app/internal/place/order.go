package place

import (
	"slices"

	"catchword/labels"
)

// InOrder sorts a page's transcriptions for reading. Those from a file keep that
// file's order. Each of the others follows the nearest line above it in its column,
// or stands beside the line that it is level with, as an initial does.
func InOrder(truths []labels.Truth) []labels.Truth {
	var sorted, loose []labels.Truth
	for _, t := range truths {
		if t.Order > 0 {
			sorted = append(sorted, t)
		} else {
			loose = append(loose, t)
		}
	}
	slices.SortStableFunc(sorted, func(a, b labels.Truth) int { return a.Order - b.Order })
	// Long lines go first, so that an initial finds the lines beside it.
	slices.SortStableFunc(loose, func(a, b labels.Truth) int { return b.Rect.Dx() - a.Rect.Dx() })
	for _, t := range loose {
		sorted = slices.Insert(sorted, position(sorted, t), t)
	}
	return sorted
}

// position is the index at which a line is read among some others.
func position(lines []labels.Truth, t labels.Truth) int {
	if t.Rect.Empty() {
		if i := slices.IndexFunc(lines, func(other labels.Truth) bool { return other.Line > t.Line }); i >= 0 {
			return i
		}
		return len(lines)
	}
	r := t.Rect
	beside, above, below := -1, -1, -1
	for i := range lines {
		other := lines[i].Rect
		gap := max(r.Min.X-other.Max.X, other.Min.X-r.Max.X)
		shared := min(r.Max.Y, other.Max.Y) - max(r.Min.Y, other.Min.Y)
		level := 2*shared > min(r.Dy(), other.Dy())
		apart := -2*gap < min(r.Dx(), other.Dx())
		switch higher := other.Min.Y+other.Max.Y < r.Min.Y+r.Max.Y; {
		case level && apart && gap < min(r.Dy(), other.Dy()) && r.Dx() < initialWidth*r.Dy():
			if beside < 0 || other.Min.Y < lines[beside].Rect.Min.Y {
				beside = i
			}
		case gap >= 0:
		case higher && (above < 0 || other.Min.Y > lines[above].Rect.Min.Y):
			above = i
		case !higher && (below < 0 || other.Min.Y < lines[below].Rect.Min.Y):
			below = i
		}
	}
	switch {
	case beside >= 0 && (r.Min.X < lines[beside].Rect.Min.X) != lines[beside].RightToLeft:
		return beside
	case beside >= 0:
		return beside + 1
	case above >= 0:
		return above + 1
	case below >= 0:
		return below
	}
	// It has a column to itself, which is read before those to its right.
	if i := slices.IndexFunc(lines, func(other labels.Truth) bool { return other.Rect.Min.X >= r.Max.X }); i >= 0 {
		return i
	}
	return len(lines)
}

// initialWidth is the most that an initial or a stray word measures across, in its
// own heights. Anything longer that stands beside a line is in the next column.
const initialWidth = 3
