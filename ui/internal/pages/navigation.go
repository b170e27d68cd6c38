//go:build !headless

package pages

import (
	"time"

	"catchword/app"
	"catchword/ui/internal/keyboard"
	"catchword/ui/internal/session"
)

func (v *View) SetOrder(o app.Order) {
	v.win.Prefs.Set("order", int(o))
	q := v.list.Query()
	q.Sort, v.jump = o, true
	v.list.SetQuery(q)
}

// ListPages shows the pages that a query admits, starting with the first.
func (v *View) ListPages(q app.Query) {
	v.Sidebar.search.Set("")
	v.jump = true
	v.screen.Show(session.InPages)
	v.list.SetQuery(q)
}

// Turn moves through the list by some pages.
func (v *View) Turn(by int) {
	if len(v.list.Pages()) > 0 {
		if name := v.list.Pages()[min(max(v.list.Place()+by, 0), len(v.list.Pages())-1)].Name; name != v.open.Wanted() {
			v.ChoosePage(name)
		}
	}
}

func (v *View) Find() {
	v.screen.Show(session.InPages)
	v.win.Canvas().Focus(v.Sidebar.search)
	v.Sidebar.search.TypedShortcut(keyboard.Key{Name: "A", With: keyboard.Ctrl}.Shortcut())
}

// ChoosePage opens a page that the curator asked for, in the Pages view.
func (v *View) ChoosePage(name string) {
	began := time.Now()
	v.open.Touch()
	v.list.Unpick()
	if v.screen.View() != session.InPages {
		v.screen.Show(session.InPages)
	}
	v.open.GoTo(name, func() {
		v.selection.SelectMatches(v.list.Query().Search)
		v.win.Stopwatch.Ready("page turn", began)
	})
}

// listen makes the view follow the list and the open page.
func (v *View) listen() {
	v.list.Listed.Listen(v.listed)
	v.open.Awaited.Listen(func(string) { v.Sidebar.Reveal() })
	v.open.Turned.Listen(func(*session.Shown) {
		v.ShowScene()
		v.Scan.FitPage()
		v.Sidebar.Reveal()
	})
}

// listed follows a new list. asked says that it answers a new query.
func (v *View) listed(asked bool) {
	if v.screen.View() == session.InReview && len(v.Review.Queue) == 0 {
		v.Review.load()
	}
	if !asked {
		return
	}
	if len(v.list.Pages()) > 0 && v.screen.View() == session.InPages && (v.jump || v.list.Place() < 0) {
		v.ChoosePage(v.list.Pages()[0].Name)
	} else {
		v.selection.SelectMatches(v.list.Query().Search)
		v.ShowScene()
	}
	v.jump = false
	v.Sidebar.Rows.ScrollToTop()
	v.Sidebar.Reveal()
}
