package recognise

import (
	"slices"

	"catchword/engine/page"
	"catchword/engine/score"
)

// Differences marks the boxes of one reading of a page whose text no box of another reading has
// in the same place. Long s and the like make no difference.
func Differences(p, other *page.Page) []bool {
	other = other.Scaled(p.Width, p.Height)
	placed := p.Placed() && other.Placed()
	byText := map[string][]page.Box{}
	for _, b := range other.Boxes {
		text := score.Corpus.Apply(b.Text)
		byText[text] = append(byText[text], b)
	}
	differs := make([]bool, len(p.Boxes))
	for i, b := range p.Boxes {
		same := func(o page.Box) bool { return !placed || o.Rect.Overlaps(b.Rect) }
		differs[i] = !slices.ContainsFunc(byText[score.Corpus.Apply(b.Text)], same)
	}
	return differs
}
