package app

import (
	"context"

	"catchword/app/internal/queue"
)

// A QueuedBox is a box that is worth a label.
type QueuedBox = queue.QueuedBox

// A QueuedLine is a line that is worth transcribing.
type QueuedLine = queue.QueuedLine

func (c *Collection) chooser() *queue.Chooser {
	return &queue.Chooser{Files: c.files, Store: c.scopedStore(), Catalogue: c.catalogue, Recent: c.recent}
}

// BoxQueue returns the n boxes of the surveyed pages that are most worth a
// label, best first. It reads only pages whose best box could be among them.
func (c *Collection) BoxQueue(ctx context.Context, n int) ([]QueuedBox, error) {
	return c.chooser().Boxes(ctx, n)
}

// LineQueue returns n lines of the surveyed pages to transcribe, best first.
// Lines whose page has no image come after all others, and skipped ones last.
func (c *Collection) LineQueue(strategy Strategy, n int, seed uint64) ([]QueuedLine, error) {
	c.surveyor.Fill(context.Background(), c.files.Scope)
	return c.chooser().Lines(strategy, n, seed)
}
