package lines

import (
	"slices"

	"catchword/engine/page"
)

// inOwnFrames returns the page with the rectangles of each sideways or inverted
// line turned upright, or p itself if it has none. Lines keep their angles, and
// positions can be compared only between lines that are [alike].
func inOwnFrames(p *page.Page) *page.Page {
	if !slices.ContainsFunc(p.Lines, func(l page.Line) bool { return l.Frame().Quarters() != 0 }) {
		return p
	}
	q := *p
	q.Lines, q.Boxes = slices.Clone(p.Lines), slices.Clone(p.Boxes)
	for i := range q.Lines {
		l := &q.Lines[i]
		turn := l.Frame().Square().FromPage()
		l.Rect = turn.Rect(l.Rect)
		for b := l.First; b < l.End; b++ {
			q.Boxes[b].Rect = turn.Rect(q.Boxes[b].Rect)
		}
	}
	return &q
}

// alike reports whether two lines run in the same direction.
func alike(a, b *page.Line) bool { return a.Frame().Quarters() == b.Frame().Quarters() }
