//go:build !headless

package ui

import (
	"slices"

	"catchword/app"
)

const orderMenu = "View/Sort pages"

var orders = []string{
	app.WorstFirst: "Worst first", app.BestFirst: "Best first", app.ByName: "Page order",
	app.NoisiestFirst: "Most noise", app.MostMissedFirst: "Most missed", app.MostGainFirst: "Most gain",
}

// order is that of the list, or without one the order that the next will have.
func (w *window) order() app.Order {
	if w.desk != nil {
		return w.desk.query.Sort
	}
	return app.Order(min(max(preferred(w.prefs, "order", 0), 0), len(orders)-1))
}

// A relister lets one listing run at a time, and remembers that another is due.
type relister struct {
	running, again bool
	unsorted       bool // the query or the models have changed
	asked          bool // the query has, so the list is to show its first page
}

// relist follows the survey. While pages are being assessed the list is sorted
// again and again. After that it keeps its order and its pages until the curator
// changes the query or the model, so that labelling never moves the page in hand.
func (d *desk) relist() {
	r := &d.relister
	if r.again = r.running; r.running {
		return
	}
	query, sort, asked := d.query, r.unsorted || d.status.Busy(), r.asked
	r.running, r.unsorted, r.asked = true, false, false
	d.background(func() func() {
		status, notes := d.collection.Status(), d.collection.Notes()
		var list []*app.Summary
		if sort = sort || status.Busy(); sort {
			list = d.collection.Pages(query)
		}
		return func() {
			r.running = false
			if d.status.Busy() && !status.Busy() {
				d.stopwatch.now("survey", d.began)
			}
			d.status, d.notes = status, notes
			if sort {
				d.list = list
				d.listed(asked)
			}
			if d.refresh(); r.again {
				d.relist()
			}
		}
	})
}

// listed follows a new list. asked says that it answers a new query.
func (d *desk) listed(asked bool) {
	switch {
	case len(d.list) == 0:
	case asked && d.view == inPages && (d.pages.jump || d.place() < 0):
		d.choosePage(d.list[0].Name)
	case !d.touched:
		d.followWorst()
	case asked:
		d.selectMatches()
		d.pages.showScene()
	}
	if asked {
		d.pages.jump = false
		d.pages.list.list.ScrollToTop()
		d.pages.list.reveal()
	}
	d.lines.surveyed()
	if d.view == inOverview {
		d.overview.load()
	}
	if d.view == inReview && len(d.review.queue) == 0 {
		d.loadReview()
	}
}

// followWorst opens the head of the list, until the curator touches anything. A
// page that is being read is shown first, or a quick survey would show none.
func (d *desk) followWorst() {
	if !d.touched && !d.fetching && len(d.list) > 0 && d.list[0].Name != d.wanted {
		d.goTo(d.list[0].Name, nil)
	}
}

func (d *desk) setQuery(q app.Query) {
	d.query, d.touched = q, true
	d.relister.unsorted, d.relister.asked = true, true
	d.relist()
	d.refresh()
}

func (d *desk) setOrder(o app.Order) {
	d.prefs.set("order", int(o))
	q := d.query
	q.Sort, d.pages.jump = o, true
	d.setQuery(q)
}

// listPages shows the pages that a query admits, starting with the first.
func (d *desk) listPages(q app.Query) {
	d.pages.list.search.set("")
	d.pages.jump = true
	d.show(inPages)
	d.setQuery(q)
}

// place is the open page's place in the list, or -1.
func (d *desk) place() int {
	return slices.IndexFunc(d.list, func(s *app.Summary) bool { return s.Name == d.wanted })
}

// turn moves through the list by some pages.
func (d *desk) turn(by int) {
	if len(d.list) > 0 {
		if name := d.list[min(max(d.place()+by, 0), len(d.list)-1)].Name; name != d.wanted {
			d.choosePage(name)
		}
	}
}

// neighbours are the pages most likely to be wanted next.
func (d *desk) neighbours() []string {
	var names []string
	at := d.place()
	for _, i := range []int{at + 1, at - 1, at + 2} {
		if i >= 0 && i < len(d.list) {
			names = append(names, d.list[i].Name)
		}
	}
	return names
}

func (d *desk) find() {
	d.show(inPages)
	d.Canvas().Focus(d.pages.list.search)
	d.pages.list.search.TypedShortcut(key{name: "A", with: ctrl}.shortcut())
}
