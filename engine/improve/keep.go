package improve

import (
	"image"
	"maps"
	"slices"

	"catchword/engine/page"
)

// A Kept is some neighbouring boxes on one line of an old reading, from First up to End.
type Kept struct{ First, End int }

// Keep returns a new reading with some lines and words of an old one in place of its own. Both have the same size.
//
// A word that the new reading joins to its neighbour takes the old neighbour along. A word whose box
// is of quite another height than the new ones there was no true word, and is left out.
func Keep(fresh, old *page.Page, lines []int, words []Kept) *page.Page {
	if len(lines)+len(words) == 0 {
		return fresh
	}
	k := keeper{fresh: fresh, old: old, gone: map[int]bool{}, lines: map[int][]int{}, words: map[int]map[int]bool{}}
	for _, line := range lines {
		k.keepLine(line)
	}
	for _, w := range words {
		if !slices.Contains(lines, old.Boxes[w.First].Line) {
			k.keepWords(w)
		}
	}
	if len(fresh.Lines) == 0 {
		kept := fresh.Emptied()
		k.addLines(kept, -1)
		kept.Finish()
		return kept
	}
	return fresh.Rebuild(k.add)
}

type keeper struct {
	fresh, old *page.Page
	gone       map[int]bool         // boxes of fresh
	lines      map[int][]int        // of old, by the line of fresh that they follow; -1 before all
	words      map[int]map[int]bool // boxes of old, by the line of fresh that they join
}

// samePrint reports whether two boxes share much of the smaller one.
func samePrint(a, b image.Rectangle) bool {
	shared := page.Area(a.Intersect(b))
	return shared > 0 && shared >= 0.4*min(page.Area(a), page.Area(b))
}

// over returns the boxes of p that hold the print of any of some others.
func over(p *page.Page, others []page.Box) (boxes []int) {
	for b := range p.Boxes {
		if slices.ContainsFunc(others, func(o page.Box) bool { return samePrint(o.Rect, p.Boxes[b].Rect) }) {
			boxes = append(boxes, b)
		}
	}
	return boxes
}

// host returns the line of fresh that has most of some boxes, and those that it has.
func (k *keeper) host(boxes []int) (line int, its []int) {
	byLine := map[int][]int{}
	for _, b := range boxes {
		l := k.fresh.Boxes[b].Line
		byLine[l] = append(byLine[l], b)
		if len(byLine[l]) > len(its) {
			line, its = l, byLine[l]
		}
	}
	return line, its
}

func (k *keeper) keepLine(line int) {
	rect := k.old.Lines[line].Rect
	displaced := over(k.fresh, k.old.Words(line))
	at, its := k.host(displaced)
	if len(its) == 0 {
		at = k.fresh.SlotFor(rect).Index() - 1
	}
	k.lines[at] = append(k.lines[at], line)
	if len(its) == 0 {
		return
	}
	// The boxes of a sloping line reach into its neighbours, whose words must stay.
	frame := k.fresh.Lines[at].Frame()
	level := frame.FromPage().Rect(k.fresh.Lines[at].Rect)
	height := frame.Tight(k.fresh.Boxes[its[0]].Rect).Dy()
	for b := range k.fresh.Boxes {
		box := &k.fresh.Boxes[b]
		offset := centre(frame.FromPage().Rect(box.Rect)).Y - centre(level).Y
		onHost := box.Line == at && centre(box.Rect).In(rect)
		if onHost || slices.Contains(displaced, b) && (box.Line == at || 2*max(offset, -offset) < height) {
			k.gone[b] = true
		}
	}
}

func (k *keeper) keepWords(w Kept) {
	const unlikeHeight = 2
	line := k.old.Lines[k.old.Boxes[w.First].Line]
	at, displaced := k.host(over(k.fresh, k.old.Boxes[w.First:w.End]))
	if len(displaced) == 0 {
		at, displaced = k.host(over(k.fresh, k.old.Boxes[line.First:line.End]))
		if len(displaced) == 0 {
			k.keepLine(k.old.Boxes[w.First].Line)
			return
		}
		displaced = nil
	}
	for grown := len(displaced) > 0; grown; {
		taken := k.fresh.Boxes[displaced[0] : displaced[len(displaced)-1]+1]
		wider := w
		for _, b := range over(k.old, taken) {
			if b >= line.First && b < line.End {
				wider = Kept{min(wider.First, b), max(wider.End, b+1)}
			}
		}
		grown, w = wider != w, wider
		displaced = slices.DeleteFunc(over(k.fresh, k.old.Boxes[w.First:w.End]), func(b int) bool { return k.fresh.Boxes[b].Line != at })
	}
	var ours, theirs image.Rectangle
	for _, b := range k.old.Boxes[w.First:w.End] {
		ours = ours.Union(b.Rect)
	}
	for _, b := range displaced {
		theirs = theirs.Union(k.fresh.Boxes[b].Rect)
	}
	a, b := line.Frame().Tight(ours).Dy(), line.Frame().Tight(theirs).Dy()
	if len(displaced) > 0 && max(a, b) > unlikeHeight*min(a, b) {
		return
	}
	for _, b := range displaced {
		k.gone[b] = true
	}
	if k.words[at] == nil {
		k.words[at] = map[int]bool{}
	}
	for b := w.First; b < w.End; b++ {
		k.words[at][b] = true
	}
}

func (k *keeper) add(to *page.Page, i int) {
	if i == 0 {
		k.addLines(to, -1)
	}
	l := k.fresh.Lines[i]
	var words []page.Box
	for b := l.First; b < l.End; b++ {
		if !k.gone[b] {
			words = append(words, k.fresh.Boxes[b])
		}
	}
	for _, b := range slices.Sorted(maps.Keys(k.words[i])) {
		words = append(words, k.old.Boxes[b])
	}
	along := func(b page.Box) int {
		if x := centre(l.Frame().FromPage().Rect(b.Rect)).X; !l.RightToLeft {
			return x
		}
		return -centre(l.Frame().FromPage().Rect(b.Rect)).X
	}
	if len(k.words[i]) > 0 {
		slices.SortStableFunc(words, func(a, b page.Box) int { return along(a) - along(b) })
	}
	// What is left of the line stands before or after the old ones that took the rest.
	before := len(words) > 0 && (len(k.lines[i]) == 0 || !k.gone[l.First])
	if before {
		to.AddReworded(l, words)
	}
	k.addLines(to, i)
	if !before {
		to.AddReworded(l, words)
	}
}

func (k *keeper) addLines(to *page.Page, after int) {
	for _, line := range slices.Compact(slices.Sorted(slices.Values(k.lines[after]))) {
		first := len(to.Boxes)
		to.CopyLine(k.old, line)
		to.Lines[len(to.Lines)-1].ID = "" // the new reading may have the same
		for b := first; b < len(to.Boxes); b++ {
			to.Boxes[b].ID = ""
		}
	}
}
