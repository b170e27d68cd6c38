//go:build !headless

package improving

import (
	"context"
	"math"
	"time"

	"catchword/app"
	"catchword/engine/page"
	"catchword/ui/internal/session"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/wording"
)

// JobName is the name of the job that improves pages.
const JobName = "Improving"

// An Improver improves pages in the background. Pages that are asked for while it
// works wait their turn.
type Improver struct {
	compare    func(page string)
	showLost   func()
	waiting    []app.ImproveOptions
	collection *app.Collection
	screen     session.Screen
	tasks      *session.Tasks
	notices    *session.Notices
	jobs       *session.Jobs
	list       *session.List
	open       *session.OpenPage
	win        *shell.Window
}

// NewImprover returns an improver. compare shows a page before and after, and showLost the entries that lost their place.
func NewImprover(s *session.Session, compare func(page string), showLost func()) *Improver {
	return &Improver{
		compare: compare, showLost: showLost, win: s.Win, collection: s.Collection, screen: s.Screen, tasks: s.Tasks, notices: s.Notices,
		jobs: s.Jobs, list: s.List, open: s.Open,
	}
}

// Selected improves the pages that are picked in the list, or else the open one.
func (im *Improver) Selected() { im.Pages(im.list.Targets(), "") }

// Listed improves all pages that the list's filter shows.
func (im *Improver) Listed() { im.Pages(im.list.Names(), "") }

// Pages improves those of some pages that have a scan, with a model or with "" the best for each book.
func (im *Improver) Pages(names []string, model string) {
	im.ask(names, app.ImproveOptions{Model: model})
}

func (im *Improver) ask(names []string, o app.ImproveOptions) {
	scanned := 0
	for _, name := range names {
		if s := im.collection.Summary(name); s != nil && s.Assessed && !s.HasImage {
			continue
		}
		scanned++
		im.list.SetImproving(name, true)
		o.Only = append(o.Only, name)
	}
	if scanned == 0 {
		im.notices.Say("Only a page with a scan can be improved.")
		return
	}
	im.open.Touch()
	im.waiting = append(im.waiting, o)
	if im.jobs.Running(JobName) == nil {
		im.next()
	}
	im.screen.Refresh()
}

// next starts on the oldest request.
func (im *Improver) next() {
	o := im.waiting[0]
	im.waiting = im.waiting[1:]
	var done []app.Improvement
	began := time.Now()
	j := im.jobs.Start(JobName, func(ctx context.Context, progress app.Progress) (func(), error) {
		err := im.collection.Improve(ctx, o, func(i app.Improvement) {
			done = append(done, i)
			im.tasks.Post(func() { im.improved(i) })
		}, progress)
		return func() { im.announce(o, done, began) }, err
	})
	j.OnEnd(func(err error) {
		if err != nil {
			im.waiting = nil // they would fail alike, or are cancelled too
		}
		im.open.Outdate()
		if len(im.waiting) == 0 {
			im.list.EndImproving()
			return
		}
		im.next()
	})
}

// improved shows one page's outcome.
func (im *Improver) improved(i app.Improvement) {
	im.list.SetImproving(i.Page, false)
	if gain := math.Round(100*i.After) - math.Round(100*i.Before); i.Err == nil && page.Known(gain) {
		im.list.SetGain(i.Page, int(gain))
	}
	if i.Page == im.open.Wanted() {
		im.open.Outdate()
		im.open.Reread()
	}
	im.screen.Refresh()
}

// announce sums up a request, and offers to compare the page that gained most.
func (im *Improver) announce(o app.ImproveOptions, done []app.Improvement, began time.Time) {
	var failed []app.Failure
	var best *app.Improvement
	var finished []string
	var read, compared, lost int
	var before, after float64
	for n, i := range done {
		lost += i.Lost
		switch {
		case i.Err != nil:
			failed = append(failed, app.Failure{Page: i.Page, Err: i.Err})
		case i.Finish != app.Unfinished:
			finished = append(finished, i.Page)
		case i.Kept:
		case !page.Known(i.After - i.Before):
			read++
		default:
			read, compared, before, after = read+1, compared+1, before+i.Before, after+i.After
			if best == nil || i.After-i.Before > best.After-best.Before {
				best = &done[n]
			}
		}
	}
	news := "Improved " + wording.Count(read, "page")
	if read < len(done) {
		news = "Improved " + wording.Number(read) + " of " + wording.Count(len(done), "page")
	}
	switch {
	case best != nil:
		news += ", from " + wording.Estimate(before/float64(compared)) + " to " + wording.Estimate(after/float64(compared)) + "."
		im.notices.Offer(session.Offer{Text: news, Kind: JobName, Button: "Compare", Act: func() { im.compare(best.Page) }})
	case read > 0:
		im.notices.Say(news + ".")
	case len(failed)+len(finished) < len(done):
		im.notices.Say("No new reading was better. Press A to set the crop, the turn and the threshold by hand.")
	}
	if len(finished) > 0 {
		im.notices.Offer(session.Offer{
			Text: "Left alone as done, proofread or transcribed: " + wording.Count(len(finished), "page") + ".", Kind: "finished",
			Button: "Read again all the same", Act: func() { im.ask(finished, app.ImproveOptions{Model: o.Model, Finished: true}) },
		})
	}
	if lost > 0 {
		text := "The new readings have no place for " + wording.Number(lost) + " of your entries."
		im.notices.Offer(session.Offer{Text: text, Kind: "lost", Button: "List…", Failure: true, Act: im.showLost})
	}
	im.win.Stopwatch.Now("improve", began)
	im.notices.OfferFailures("could not be improved", failed)
}
