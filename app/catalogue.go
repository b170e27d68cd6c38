package app

import (
	"cmp"
	"context"

	"catchword/app/internal/catalogue"
)

// A Summary is what lists and charts show of a page. It never changes: a newer
// one takes its place. Its figures are those of [Page].
type Summary = catalogue.Summary

// A Status is how far the survey has come.
type Status = catalogue.Status

// A Query chooses and sorts pages. The zero value is all of them, worst first.
type Query = catalogue.Query

// A Band is a range of accuracy, with its lower end but not its upper, unless that is 1.
type Band = catalogue.Band

// An Order is a way to sort pages. Ties keep page order.
type Order = catalogue.Order

// The orders. Pages without the figure, such as blank ones, come last.
const (
	WorstFirst      = catalogue.WorstFirst
	BestFirst       = catalogue.BestFirst
	ByName          = catalogue.ByName
	NoisiestFirst   = catalogue.NoisiestFirst
	MostMissedFirst = catalogue.MostMissedFirst
	MostGainFirst   = catalogue.MostGainFirst
	UnsurestFirst   = catalogue.UnsurestFirst
)

// An Overview sums up the pages surveyed so far. Each of its parts matches a
// field of [Query], which lists the pages behind it.
type Overview = catalogue.Overview

// A Bin counts the pages in a band of accuracy.
type Bin = catalogue.Bin

// A Tally counts the pages of one kind. Tallies come commonest first.
type Tally[K cmp.Ordered] = catalogue.Tally[K]

// A Book sums up the pages of one folder.
type Book = catalogue.Book

// A Rerun is what reading some pages again is expected to bring.
type Rerun = catalogue.Rerun

// Survey starts to list and assess the pages in the background, and does so
// again whenever new models or an import make that necessary, until the
// collection is closed. It leaves one core free. changed is called on another
// goroutine when the summaries or [Collection.Status] have changed.
func (c *Collection) Survey(changed func()) { c.surveyor.Start(changed) }

// SurveyNow lists and assesses the pages on all cores, and returns when each
// has its summary. It is for commands, instead of [Collection.Survey].
func (c *Collection) SurveyNow(ctx context.Context, progress Progress) error {
	return c.surveyor.Run(ctx, progress)
}

// Status tells how far the survey has come.
func (c *Collection) Status() Status { return c.catalogue.Status() }

// Failures lists the surveyed pages that could not be read, in page order.
func (c *Collection) Failures() []Failure { return c.catalogue.Failures(c.files.Scope) }

// Pages returns the summaries of the pages surveyed so far that a query admits.
// In a very large collection, the first search within a book reads that book.
func (c *Collection) Pages(q Query) []*Summary {
	if q.Search != "" {
		c.surveyor.Fill(context.Background(), c.files.Scope)
	}
	return c.catalogue.PagesIn(c.files.Scope, q)
}

// Summary returns a listed page's summary, or nil.
func (c *Collection) Summary(name string) *Summary { return c.catalogue.Get(name) }

// Overview sums up the collection.
func (c *Collection) Overview() Overview {
	book, _ := c.files.Scope.Book()
	return c.catalogue.Overview(c.files.Scope, cmp.Or(book, c.Title()))
}

// PlanRerun chooses the pages whose expected gain reaches a cut-off. It
// reports false until Retrain has had two runs and some truth to learn from.
func (c *Collection) PlanRerun(cutoff float64) (Rerun, bool) {
	return c.catalogue.PlanRerun(c.models.Current(), c.files.Folder.Run, cutoff)
}
