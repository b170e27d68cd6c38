package edit

import (
	"image"
	"maps"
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
		for _, l := range c.newLines(added[:i+1], i) {
			earliest = min(max(c.slotFor(l), earliest, 2*bounds[0]+1), 2*bounds[1], 2*len(c.Page.Lines)-1)
			c.put(l, max(earliest, 0))
		}
	}
	lines := c.newLines(added, len(between))
	slices.SortStableFunc(lines, func(a, b words.Line) int { return c.below(a.Rect, b.Rect) })
	for _, l := range lines {
		c.put(l, c.slotFor(l))
	}
}

// put adds a line to those in a slot. An initial goes before the line that it stands beside.
func (c *Change) put(l words.Line, slot int) {
	insert := func(lines []words.Line) []words.Line {
		at := slices.IndexFunc(lines, func(other words.Line) bool { return other.HasInitial(l.Rect) })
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

// newLines gives the transcriptions from an index on a baseline, an outline and, unless the page has none, words.
func (c *Change) newLines(added []page.Transcription, from int) []words.Line {
	hasWords := len(c.Page.Lines) == 0 || slices.ContainsFunc(c.Page.Lines, func(l page.Line) bool { return !l.Wordless })
	var lines []words.Line
	for i, t := range added[from:] {
		t.Rect, t.Text = t.Rect.Canon(), value.Tidy(t.Text)
		if t.Text == "" {
			continue
		}
		l := words.Line{Line: t.Completed().Line(), Added: from + i}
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

// slotFor numbers the place for a new line: slot 2i is before line i, and 2i+1 after it.
func (c *Change) slotFor(l words.Line) int {
	slot := c.Page.SlotFor(l.Rect)
	return slot.Line + slot.Index()
}

// Order lists the page's lines and the new ones as they are read. New ones are numbered on from the page's.
func (c *Change) Order() []int {
	order := make([]int, 0, len(c.Page.Lines))
	add := func(lines []words.Line) {
		for _, l := range lines {
			order = append(order, len(c.Page.Lines)+l.Added)
		}
	}
	for i := range c.Page.Lines {
		add(c.Before[i])
		order = append(order, i)
		add(c.After[i])
	}
	add(c.Alone)
	return order
}

// MarkRead says that some of the lines that were added are a machine's reading, of unknown confidence.
func (c *Change) MarkRead(read []page.Transcription) {
	all := slices.Concat(slices.Collect(maps.Values(c.Before)), slices.Collect(maps.Values(c.After)), [][]words.Line{c.Alone})
	for _, lines := range all {
		for i := range lines {
			l := &lines[i]
			if !slices.ContainsFunc(read, func(t page.Transcription) bool { return t.Rect.Canon() == l.Rect }) {
				continue
			}
			l.Author, l.Confidence = page.Machine, page.Unknown()
			for w := range l.Words {
				l.Words[w].Confidence = page.Unknown()
			}
		}
	}
}
