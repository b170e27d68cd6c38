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

// Add places new lines, each beside the nearest line of its column. If they are
// ordered, none comes before one that precedes it in the list; otherwise those in
// one place run from the top.
func (c *Change) Add(added []page.Transcription, ordered bool) {
	lines := c.newLines(added)
	if !ordered {
		slices.SortStableFunc(lines, func(a, b words.Line) int { return c.below(a.Rect, b.Rect) })
	}
	if len(c.Page.Lines) == 0 {
		c.Alone = lines
		return
	}
	earliest := 0
	for _, l := range lines {
		slot := c.slotFor(l.Rect)
		if ordered {
			slot = max(slot, earliest)
			earliest = slot
		}
		side := c.Before
		if slot%2 == 1 {
			side = c.After
		}
		side[slot/2] = append(side[slot/2], l)
	}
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
// column, or if there is none, before the nearest below. Slot 2i is before line i,
// and 2i+1 after it.
func (c *Change) slotFor(r image.Rectangle) int {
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
