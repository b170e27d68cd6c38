package improve

import (
	"image"
	"slices"

	"catchword/engine/page"
)

// oldMargin is the share of their characters by which present lines must be worth more than the
// new ones to stay. Without it, chance alone would keep many that are a little worse.
const oldMargin = 0.04

// margin is [oldMargin] for one contest. It falls to nothing as the present reading's
// confidence rises from sureFrom to sureAt, where Tesseract's own models seldom err.
func (c Contest) margin() float64 {
	const sureFrom, sureAt = 0.88, 0.93
	confidence := page.MeanConfidence(c.Old.Page.Boxes)
	if !calibrated(c.Old.Page) || !page.Known(confidence) {
		return oldMargin
	}
	return oldMargin * min(max((sureAt-confidence)/(sureAt-sureFrom), 0), 1)
}

// Merge returns the worthier lines of a contest, in the new reading's order.
func (j *Judge) Merge(c Contest) *page.Page {
	newWorth, oldWorth := j.worths(c.New), j.worths(c.Old)
	margin := c.margin()
	keepNew := make([]bool, len(newWorth))
	oldAt := map[int][]int{} // present lines that stay, by the new line that they follow; -1 before all
	for _, g := range c.groups() {
		var fresh, old float64
		for _, i := range g.fresh {
			fresh += max(newWorth[i], 0)
		}
		g.old = slices.DeleteFunc(g.old, func(i int) bool { return oldWorth[i] <= 0 })
		for _, i := range g.old {
			old += oldWorth[i] - margin*lineChars(c.Old.Page.Lines[i])
		}
		if old <= fresh && !c.losesScript(g) {
			for _, i := range g.fresh {
				keepNew[i] = newWorth[i] > 0
			}
			continue
		}
		at := lineAbove(c.New.Page, c.Old.Page.Lines[g.old[0]].Rect)
		if len(g.fresh) > 0 {
			at = g.fresh[0]
		}
		oldAt[at] = append(oldAt[at], g.old...)
	}
	return c.assemble(keepNew, oldAt)
}

// losesScript reports whether a group's present lines have a sure word in another script than
// Latin, and its new ones no such letter. The new reading's model may be unable to write it.
func (c Contest) losesScript(g group) bool {
	const sure, fewestLetters = 0.8, 3 // set by eye, so that dirt read as Greek does not count
	for _, i := range g.fresh {
		if foreignLetters(c.New.Page.Lines[i].Text) > 0 {
			return false
		}
	}
	for _, i := range g.old {
		for _, w := range c.Old.Page.Words(i) {
			if w.Confidence >= sure && foreignLetters(w.Text) >= fewestLetters {
				return true
			}
		}
	}
	return false
}

func foreignLetters(text string) (n int) {
	for _, r := range text {
		if isForeign(r) {
			n++
		}
	}
	return n
}

func (c Contest) assemble(keepNew []bool, oldAt map[int][]int) *page.Page {
	addOld := func(to *page.Page, at int) {
		for _, i := range oldAt[at] {
			l := c.Old.Page.Lines[i]
			l.ID = "kept_" + l.ID
			to.AddReworded(l, c.Old.Page.Words(i))
		}
	}
	from := c.New.Page
	if len(from.Lines) == 0 {
		merged := from.Emptied()
		addOld(merged, -1)
		merged.Finish()
		return merged
	}
	return from.Rebuild(func(merged *page.Page, i int) {
		if i == 0 {
			addOld(merged, -1)
		}
		if keepNew[i] {
			merged.AddReworded(from.Lines[i], from.Words(i))
		}
		addOld(merged, i)
	})
}

// lineAbove returns the nearest line above r in its column. If there is none, it returns
// -1 for what stands above all lines, and else the last line.
func lineAbove(p *page.Page, r image.Rectangle) int {
	above, first := -1, true
	for i, l := range p.Lines {
		if centre(l.Rect).Y >= centre(r).Y {
			continue
		}
		first = false
		if l.Rect.Min.X < r.Max.X && r.Min.X < l.Rect.Max.X && (above < 0 || l.Rect.Min.Y > p.Lines[above].Rect.Min.Y) {
			above = i
		}
	}
	if above < 0 && !first {
		return len(p.Lines) - 1
	}
	return above
}

// A group is lines of both readings that cover the same print, each in reading order.
type group struct{ fresh, old []int }

// groups returns the connected parts of the graph of rivals.
func (c Contest) groups() []group {
	seenNew, seenOld := make([]bool, len(c.New.Rivals)), make([]bool, len(c.Old.Rivals))
	var groups []group
	for start := range c.New.Rivals {
		if seenNew[start] {
			continue
		}
		seenNew[start] = true
		g := group{fresh: []int{start}}
		for next := 0; next < len(g.fresh); next++ {
			for _, old := range c.New.Rivals[g.fresh[next]] {
				if seenOld[old] {
					continue
				}
				seenOld[old], g.old = true, append(g.old, old)
				for _, fresh := range c.Old.Rivals[old] {
					if !seenNew[fresh] {
						seenNew[fresh], g.fresh = true, append(g.fresh, fresh)
					}
				}
			}
		}
		slices.Sort(g.fresh)
		slices.Sort(g.old)
		groups = append(groups, g)
	}
	for old, seen := range seenOld {
		if !seen {
			groups = append(groups, group{old: []int{old}})
		}
	}
	return groups
}
