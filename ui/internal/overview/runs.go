//go:build !headless

package overview

import (
	"cmp"
	"context"
	"slices"

	"fyne.io/fyne/v2"

	"catchword/app"
	"catchword/ui/internal/chart"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/wording"
)

const (
	comparingJob    = "Comparing"
	comparedUnasked = 50   // pages: a second or two of work
	mostDots        = 1500 // of more pages, those that changed most are drawn
	changesListed   = 4
	unchanged       = 0.005 // a difference that rounds to no point
)

// A runPanel sets two runs against each other, page by page.
type runPanel struct {
	runs  [2]string
	pairs []app.RunPair // the greatest gain first
	fresh bool          // pairs are of these runs and this book, as they stand

	host       Host
	collection *app.Collection
	screen     session.Screen
	folder     *session.Folder
	jobs       *session.Jobs
	list       *session.List
	open       *session.OpenPage
}

func newRunPanel(s *session.Session, host Host) *runPanel {
	r := &runPanel{
		host: host, collection: s.Collection, screen: s.Screen, folder: s.Folder, jobs: s.Jobs, list: s.List, open: s.Open,
	}
	outdate := func(struct{}) { r.fresh = false }
	r.open.Reloaded.Listen(outdate)
	r.folder.BookChanged.Listen(outdate)
	return r
}

// follow chooses two runs if none are chosen, and compares them if that is quick.
func (r *runPanel) follow(pages int) {
	runs := r.folder.Runs()
	if len(runs) < 2 {
		return
	}
	if r.runs == [2]string{} {
		last := slices.IndexFunc(runs, func(run app.Run) bool { return run.Name == app.ImprovedRun })
		if last < 0 {
			last = len(runs) - 1
		}
		first := 0
		if last == 0 {
			first = 1
		}
		r.runs = [2]string{runs[first].Name, runs[last].Name}
	}
	if !r.fresh && pages <= comparedUnasked && !r.list.Status().Busy() && r.jobs.Running(comparingJob) == nil {
		r.compare()
	}
}

func (r *runPanel) compare() {
	names, runs := r.list.InBook(), r.runs
	r.jobs.Start(comparingJob, func(ctx context.Context, progress app.Progress) (func(), error) {
		pairs, err := r.collection.CompareRuns(ctx, names, runs[0], runs[1], progress)
		slices.SortStableFunc(pairs, func(a, b app.RunPair) int { return cmp.Compare(b.Right-b.Left, a.Right-a.Left) })
		return func() { r.pairs, r.fresh = pairs, runs == r.runs }, err
	})
}

func (r *runPanel) paint(p *paint.Pen, x, y, width float32) float32 {
	at := r.paintChoice(p, x, y+12, 0)
	at = r.paintChoice(p, p.Text(at+2, y+12, "against", paint.Muted)+8, y+12, 1)
	y += 34
	switch {
	case r.jobs.Running(comparingJob) != nil:
		return p.Paragraph(x, y, width, "Comparing…", paint.Muted)
	case !r.fresh:
		p.Buttons(at+8, y-38, width, paint.Button{Text: "Compare", Tone: paint.Accent, Tap: r.compare})
		return y - 6
	case len(r.pairs) == 0:
		return p.Paragraph(x, y, width, "No page has a reading in both.", paint.Body)
	}
	plot := paint.Rect(x, y, width*0.55, 280)
	r.paintDots(p, plot)
	return max(plot.Bottom(), r.paintChanges(p, plot.Right()+24, y, width-plot.W-24))
}

func (r *runPanel) paintChoice(p *paint.Pen, x, y float32, side int) float32 {
	return p.MenuChip(x, y, session.RunName(r.runs[side]), false, wording.AboutRun, func() (items []*fyne.MenuItem) {
		for _, run := range r.folder.Runs() {
			items = append(items, paint.Choice(session.RunName(run.Name), run.Name == r.runs[side], func() {
				r.runs[side], r.fresh = run.Name, false
				r.follow(r.list.Status().Pages)
				r.screen.Refresh()
			}))
		}
		return items
	})
}

func changeText(pair app.RunPair) string {
	return wording.Estimate(pair.Left) + " to " + wording.Estimate(pair.Right)
}

func (r *runPanel) paintDots(p *paint.Pen, a paint.Area) {
	scale := func(run string) chart.Scale {
		return chart.Scale{Axis: chart.Axis{To: 1, Step: 0.25}, Name: session.RunName(run), Label: wording.Percent}
	}
	c := chart.New(p, a, scale(r.runs[0]), scale(r.runs[1]))
	p.Line(c.At(0, 0), c.At(1, 1), paint.Faint, 1)
	pairs := r.pairs
	if n := len(pairs); n > mostDots {
		pairs = slices.Concat(pairs[:mostDots/2], pairs[n-mostDots/2:])
	}
	for _, pair := range pairs {
		at, tone := c.At(pair.Left, pair.Right), paint.Good
		if pair.Right < pair.Left-unchanged {
			tone = paint.Poor
		}
		dot := paint.Rect(at.X-4, at.Y-4, 8, 8)
		p.Box(dot, tone, paint.None, 4)
		p.Spot(dot.Inset(-3, -3), wording.Joined(pair.Page, changeText(pair)), func() { r.host.CompareRuns(pair.Page, r.runs) })
	}
}

// paintChanges sums up the pairs, and lists the pages that gained and lost most.
func (r *runPanel) paintChanges(p *paint.Pen, x, y, width float32) float32 {
	var mean app.RunPair
	var better, worse []app.RunPair
	for _, pair := range r.pairs {
		mean.Left += pair.Left / float64(len(r.pairs))
		mean.Right += pair.Right / float64(len(r.pairs))
		if change := pair.Right - pair.Left; change > unchanged {
			better = append(better, pair)
		} else if change < -unchanged {
			worse = append(worse, pair)
		}
	}
	slices.Reverse(worse)
	y = p.Figure(x, y, width, "Mean of "+wording.Count(len(r.pairs), "page"), changeText(mean), wording.AboutAccuracy)
	list := func(name string, pairs []app.RunPair) {
		y = p.Figure(x, y+4, width, name, wording.Count(len(pairs), "page"), "")
		for _, pair := range pairs[:min(len(pairs), changesListed)] {
			end := p.TextBefore(x+width, y+11, changeText(pair), paint.Muted)
			link := paint.Body.In(paint.Accent)
			p.Link(x+14, y+11, link.ShortenPath(pair.Page, end-x-24), link, "", func() { r.host.CompareRuns(pair.Page, r.runs) })
			y += 22
		}
	}
	list("Better", better)
	list("Worse", worse)
	return y
}
