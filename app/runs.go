package app

import (
	"context"
	"slices"

	"catchword/app/internal/job"
	"catchword/app/internal/recognise"
)

// ShowsImproved reports whether pages that have a reading in [ImprovedRun] show that one.
func (c *Collection) ShowsImproved() bool { return c.predictor.Readings.Prefers() }

// A LinePair is the lines that two readings of a page have in one place. Either side may have none.
type LinePair = recognise.LinePair

// PairLines sets two readings of a page side by side, in the order of the right one.
func PairLines(left, right *Page) []LinePair { return recognise.PairLines(left.OCR, right.OCR) }

// A RunPair is a page's estimated accuracy in two runs.
type RunPair struct {
	Page        string
	Left, Right float64
}

// CompareRuns estimates some pages in two runs. It leaves out those that either run lacks.
func (c *Collection) CompareRuns(ctx context.Context, names []string, left, right string, progress Progress) ([]RunPair, error) {
	var pairs []RunPair
	done := 0
	for p := range c.Named(ctx, names) {
		done++
		job.Report(progress, "Comparing", done, len(names))
		if runs := c.RunsOf(p); !slices.Contains(runs, left) || !slices.Contains(runs, right) {
			continue
		}
		a, errLeft := c.PageIn(p, left)
		b, errRight := c.PageIn(p, right)
		if errLeft == nil && errRight == nil && a.Err == nil && b.Err == nil && !a.Blank && !b.Blank {
			pairs = append(pairs, RunPair{p.Name, a.Accuracy, b.Accuracy})
		}
	}
	return pairs, ctx.Err()
}
