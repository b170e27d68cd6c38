package improve

import (
	"cmp"
	"context"
	"slices"

	"catchword/engine/improve/reread"
	"catchword/engine/page"
	"catchword/engine/repair"
)

const (
	// sureLine is the confidence from which a line is not read again.
	sureLine = 0.9
	// likelyPrint is the chance under which a band is not worth a second reading.
	likelyPrint = 0.5
)

// secondLooks are the further finishes, each with the most of a page's print that it reads. Together
// they add at most three fifths to the cost of reading.
var secondLooks = []struct {
	finish repair.Finish
	share  float64
}{{repair.Smooth, 0.3}, {repair.Thin, 0.2}, {repair.Bold, 0.1}}

// secondLook reads the worst lines again with other finishes, and keeps the surest words.
func (r *Reader) secondLook(ctx context.Context, d Draft) (*page.Page, error) {
	var passes []reread.Pass
	for _, look := range secondLooks {
		weak := weakLines(d.sheet, d.Page, look.share)
		if len(weak) > 0 && look.finish != d.Recipe.Finish {
			passes = append(passes, reread.Pass{Finish: look.finish, Wanted: func(id string) bool { return weak[id] }})
		}
	}
	others, err := d.sheet.Read(ctx, r.Model, passes...)
	best := d.Page
	for _, other := range others {
		best = vote(best, other)
	}
	return best, err
}

// weakLines returns the IDs of the least sure lines, up to a share of the page's length of print.
func weakLines(sheet *reread.Sheet, read *page.Page, share float64) map[string]bool {
	found := sheet.Lines()
	lines := slices.DeleteFunc(slices.Clone(read.Lines), func(l page.Line) bool { return found[l.ID].Chance < likelyPrint })
	slices.SortStableFunc(lines, func(a, b page.Line) int { return cmp.Compare(a.Confidence, b.Confidence) })
	var room float64
	for _, l := range lines {
		room += share * float64(found[l.ID].Rect.Dx())
	}
	weak := map[string]bool{}
	for _, l := range lines {
		if room <= 0 || l.Confidence >= sureLine {
			break
		}
		weak[l.ID] = true
		room -= float64(found[l.ID].Rect.Dx())
	}
	return weak
}

// vote returns the first reading of a sheet, with the words that the second is surer of.
func vote(first, second *page.Page) *page.Page {
	others := map[string][]page.Box{}
	for _, l := range second.Lines {
		others[l.ID] = second.Boxes[l.First:l.End]
	}
	return first.Rebuild(func(voted *page.Page, i int) {
		l, words := first.Lines[i], first.Words(i)
		if other := others[l.ID]; other != nil && !l.RightToLeft {
			words = surestWords(words, other, l.Frame())
		}
		voted.AddReworded(l, words)
	})
}

// surestWords cuts two readings of a line wherever both have a space, and takes
// each stretch from the surer one.
func surestWords(a, b []page.Box, frame page.LineFrame) []page.Box {
	level := frame.Square().FromPage()
	end := func(w page.Box) int { return level.Rect(w.Rect).Max.X }
	start := func(w page.Box) int { return level.Rect(w.Rect).Min.X }
	var chosen []page.Box
	for len(a) > 0 && len(b) > 0 {
		i, j := 1, 1
		for {
			if i < len(a) && start(a[i]) < end(b[j-1])-slack(a[i]) {
				i++
			} else if j < len(b) && start(b[j]) < end(a[i-1])-slack(b[j]) {
				j++
			} else {
				break
			}
		}
		if page.MeanConfidence(b[:j]) > page.MeanConfidence(a[:i]) {
			chosen = append(chosen, b[:j]...)
		} else {
			chosen = append(chosen, a[:i]...)
		}
		a, b = a[i:], b[j:]
	}
	return append(chosen, a...)
}

// slack is how far a word's box may reach into the one before it, on a sloping line.
func slack(w page.Box) int { return min(w.Rect.Dx(), w.Rect.Dy()) / 8 }
