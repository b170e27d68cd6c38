package queue

import (
	"cmp"
	"context"
	"slices"

	"catchword/app/internal/assess"
	"catchword/app/internal/catalogue"
	"catchword/app/internal/job"
)

// A QueuedBox is a box that is worth a label.
type QueuedBox struct {
	Page  string
	Box   int
	worth float64
}

// askable lists the page's unlabelled boxes with the worth of asking about each.
func askable(p *assess.Result) []QueuedBox {
	boxes := make([]QueuedBox, 0, len(p.Verdicts))
	for box, worth := range p.LabelWorth() {
		boxes = append(boxes, QueuedBox{p.Name, box, worth})
	}
	return boxes
}

// Boxes returns the n boxes of the surveyed pages that are most worth a
// label, best first. It reads only pages whose best box could be among them.
func (q *Chooser) Boxes(ctx context.Context, n int) ([]QueuedBox, error) {
	pages := slices.DeleteFunc(q.Catalogue.PagesIn(q.Files.Scope, catalogue.Query{Sort: catalogue.ByName}), func(s *catalogue.Summary) bool {
		return catalogue.BestBoxWorth(s) < 0
	})
	slices.SortStableFunc(pages, func(a, b *catalogue.Summary) int {
		return cmp.Compare(catalogue.BestBoxWorth(b), catalogue.BestBoxWorth(a))
	})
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
	for a := range job.InOrder(ctx, q.Files.Workers(), slices.Values(pages[:min(len(pages), max(n, 0))]), func(s *catalogue.Summary) asked {
		p, err := q.Recent.Page(ctx, s.Name)
		if err != nil { // its files have gone since the survey
			return asked{best: catalogue.BestBoxWorth(s)}
		}
		return asked{catalogue.BestBoxWorth(s), askable(p)}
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
