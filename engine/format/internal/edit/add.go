package edit

import (
	"image"
	"math"
	"slices"
	"strings"

	"catchword/engine/format/internal/value"
	"catchword/engine/format/internal/words"
	"catchword/engine/page"
)

// Add places new lines, each beside the nearest line of its column. The first ones stay
// in their order, and each between two lines of the page. The others run from the top.
func (c *Change) Add(added []page.Transcription, between [][2]int) {
	earliest := 0
	between = between[:min(len(between), len(added))]
	for i, bounds := range between {
		for _, l := range c.newLines(added[i : i+1]) {
			earliest = min(max(c.slotFor(l), earliest, 2*bounds[0]+1), 2*bounds[1], 2*len(c.Page.Lines)-1)
			c.put(l, max(earliest, 0))
		}
	}
	lines := c.newLines(added[len(between):])
	slices.SortStableFunc(lines, func(a, b words.Line) int { return c.below(a.Rect, b.Rect) })
	for _, l := range lines {
		c.put(l, c.slotFor(l))
	}
}

// put adds a line to those in a slot. An initial goes before the line that it stands beside.
func (c *Change) put(l words.Line, slot int) {
	insert := func(lines []words.Line) []words.Line {
		at := slices.IndexFunc(lines, func(other words.Line) bool { return isInitialOf(l.Rect, &other.Line) })
		if at < 0 {
			at = len(lines)
		}
		return slices.Insert(lines, at, l)
	}
	switch {
	case len(c.Page.Lines) == 0:
		c.Alone = insert(c.Alone)
	case slot%2 == 0:
		c.Before[slot/2] = insert(c.Before[slot/2])
	default:
		c.After[slot/2] = insert(c.After[slot/2])
	}
}

// isInitialOf reports whether r is a stubby box that stands at the start of a longer line.
func isInitialOf(r image.Rectangle, l *page.Line) bool {
	const widest = 3 // in its own heights; anything longer is a line of the next column
	gap := l.Rect.Min.X - r.Max.X
	if l.RightToLeft {
		gap = r.Min.X - l.Rect.Max.X
	}
	shared := min(r.Max.Y, l.Rect.Max.Y) - max(r.Min.Y, l.Rect.Min.Y)
	isLevel := 2*shared > min(r.Dy(), l.Rect.Dy())
	return isLevel && r.Dx() < widest*r.Dy() && r.Dx() < l.Rect.Dx() && gap < r.Dy() && -2*gap < 3*r.Dx()
}

// newLines gives each transcription a baseline, an outline and, unless the page has none, words.
func (c *Change) newLines(added []page.Transcription) []words.Line {
	hasWords := len(c.Page.Lines) == 0 || slices.ContainsFunc(c.Page.Lines, func(l page.Line) bool { return !l.Wordless })
	var lines []words.Line
	for _, t := range added {
		t.Rect, t.Text = t.Rect.Canon(), value.Tidy(t.Text)
		if t.Text == "" {
			continue
		}
		l := words.Line{Line: t.Completed().Line()}
		l.Confidence, l.RightToLeft = 1, words.IsRightToLeft(t.Text, t.RightToLeft)
		if hasWords {
			l.Words = certain(words.Spread(strings.Fields(t.Text), t.Rect, t.Angle))
		}
		lines = append(lines, l)
	}
	return lines
}

// below is twice the distance by which the middle of a lies below that of b.
func (c *Change) below(a, b image.Rectangle) int {
	d := a.Min.Y + a.Max.Y - b.Min.Y - b.Max.Y
	if c.Page.Upward {
		return -d
	}
	return d
}

// slotFor finds the place for a new line: after the nearest line above it in its
// column, or if there is none, before the nearest below. An initial goes before its
// first line. Slot 2i is before line i, and 2i+1 after it.
func (c *Change) slotFor(l words.Line) int {
	r := l.Rect
	for i := range c.Page.Lines {
		if isInitialOf(r, &c.Page.Lines[i]) {
			return 2 * i
		}
	}
	// The penalties exceed any distance, so that they decide first.
	const lyingBelow, otherColumn = 4 * value.MaxCoordinate, 8 * value.MaxCoordinate
	best, lowest := 0, math.Inf(1)
	for i, other := range c.Page.Lines {
		drop := c.below(r, other.Rect)
		slot, cost := 2*i+1, math.Abs(float64(drop))
		if drop < 0 {
			slot, cost = 2*i, cost+lyingBelow
		}
		if gap := max(r.Min.X-other.Rect.Max.X, other.Rect.Min.X-r.Max.X); gap > 0 {
			cost += otherColumn + float64(gap)
		}
		if cost <= lowest {
			best, lowest = slot, cost
		}
	}
	return best
}
