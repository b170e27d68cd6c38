package app

import (
	"cmp"
	"context"
	"image"
	"slices"

	"catchword/engine/lines"
	"catchword/engine/page"
)

// A QueuedBox is a box that is worth a label.
type QueuedBox struct {
	Page  string
	Box   int
	worth float64
}

// askable lists the page's unlabelled boxes with the worth of asking about each.
func (p *Page) askable() []QueuedBox {
	if p.Err != nil || !p.OCR.Placed() {
		return nil
	}
	boxes := make([]QueuedBox, 0, len(p.Verdicts))
	for box, worth := range p.models.noise().Worth(p.measured.boxes, p.prediction) {
		if p.Verdicts[box].Source == page.Model {
			boxes = append(boxes, QueuedBox{p.Name, box, worth})
		}
	}
	return boxes
}

// BoxQueue returns the n boxes of the surveyed pages that are most worth a
// label, best first. It reads only pages whose best box could be among them.
func (c *Collection) BoxQueue(ctx context.Context, n int) ([]QueuedBox, error) {
	pages := slices.DeleteFunc(c.Pages(Query{Sort: ByName}), func(s *Summary) bool { return s.clues.Worth < 0 })
	slices.SortStableFunc(pages, func(a, b *Summary) int { return cmp.Compare(b.clues.Worth, a.clues.Worth) })
	type asked struct {
		best  float64
		boxes []QueuedBox
	}
	var queue []QueuedBox
	trim := func() {
		slices.SortStableFunc(queue, func(a, b QueuedBox) int { return cmp.Compare(b.worth, a.worth) })
		queue = queue[:min(len(queue), n)]
	}
	bar := -1.0 // the worth that a box must beat
	for a := range inOrder(ctx, c.crew(), slices.Values(pages[:min(len(pages), max(n, 0))]), func(s *Summary) asked {
		p, err := c.Page(ctx, s.Name)
		if err != nil { // its files have gone since the survey
			return asked{best: s.clues.Worth}
		}
		return asked{s.clues.Worth, p.askable()}
	}) {
		if a.best <= bar {
			break
		}
		queue = append(queue, slices.DeleteFunc(a.boxes, func(b QueuedBox) bool { return b.worth <= bar })...)
		if len(queue) >= n+n/4 {
			trim()
			bar = queue[n-1].worth
		}
	}
	trim()
	return queue, ctx.Err()
}

// A QueuedLine is a line that is worth transcribing.
type QueuedLine struct {
	Page   string
	Line   int
	Rect   image.Rectangle
	Text   string // the OCR's
	Reason string // why it was chosen
}

// LineQueue returns n lines of the surveyed pages to transcribe, best first.
// Lines whose page has no image come after all others, and skipped ones last.
func (c *Collection) LineQueue(strategy Strategy, n int, seed uint64) ([]QueuedLine, error) {
	truths, err := c.Transcribed()
	if err != nil {
		return nil, err
	}
	done := make([]lines.Done, len(truths))
	for i, t := range truths {
		done[i] = lines.Done{Page: t.Page, Text: t.Text}
	}
	var seen, unseen, skipped []lines.Candidate
	for _, s := range c.Pages(Query{Sort: ByName}) {
		if s.HasImage {
			seen = append(seen, s.clues.Lines...)
		} else {
			unseen = append(unseen, s.clues.Lines...)
		}
		skipped = append(skipped, s.clues.Skipped...)
	}
	var queue []QueuedLine
	for _, pool := range [][]lines.Candidate{seen, unseen, skipped} {
		if len(queue) < n {
			for _, l := range lines.Choose(pool, done, strategy, n-len(queue), seed) {
				queue = append(queue, QueuedLine{l.Page, l.Line, l.Rect, l.Text, l.Reason})
			}
		}
	}
	return queue, nil
}
