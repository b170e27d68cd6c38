//go:build !headless

package session

import (
	"slices"

	"catchword/app"
	"catchword/ui/internal/shell"
)

// A List is the pages that the curator's query admits.
type List struct {
	query     app.Query
	pages     []*app.Summary
	status    app.Status
	notes     []string
	books     []string
	gains     map[string]int
	improving map[string]bool
	picked    map[string]bool
	Listed    Signal[bool] // Pages is new; true if it answers a new query
	loading   bool

	place    int  // where the open page was last found
	again    bool // another is due
	unsorted bool // the query or the models have changed
	asked    bool // the query has, so the list is to show its first page

	win        *shell.Window
	collection *app.Collection
	screen     Screen
	tasks      *Tasks
	open       *OpenPage
	folder     *Folder
}

// Query is the curator's order, filter and search.
func (l *List) Query() app.Query { return l.query }

// Pages are those that the query admits.
func (l *List) Pages() []*app.Summary { return l.pages }

// Status says how far the survey has come.
func (l *List) Status() app.Status { return l.status }

// Notes say what was chosen where the folder was ambiguous.
func (l *List) Notes() []string { return l.notes }

// Books names the collection's books.
func (l *List) Books() []string { return l.books }

// Loading reports whether a listing is under way.
func (l *List) Loading() bool { return l.loading }

func newList(w *shell.Window, screen Screen, tasks *Tasks, folder *Folder, open *OpenPage, order app.Order) *List {
	l := &List{
		query: app.Query{Sort: order}, status: app.Status{Listing: true},
		gains: map[string]int{}, improving: map[string]bool{}, picked: map[string]bool{},
		win: w, collection: folder.collection, screen: screen, tasks: tasks, open: open, folder: folder,
	}
	folder.BookChanged.Listen(func(struct{}) {
		q := l.query
		q.Book = nil
		l.SetQuery(q)
	})
	open.reloading.Listen(func(struct{}) { l.Resort() })
	open.fetched.Listen(func(turned bool) {
		if turned && screen.View() == InPages && open.touched {
			open.ReadAhead(l.neighbours()...)
		}
		l.followWorst()
	})
	return l
}

// Relist follows the survey. While pages are being assessed the list is sorted
// again and again. After that it keeps its order and its pages until the curator
// changes the query or the model, so that labelling never moves the page in hand.
func (l *List) Relist() {
	l.again = l.loading
	if l.loading {
		return
	}
	query, sort, asked := l.query, l.unsorted || l.status.Busy(), l.asked
	l.loading, l.unsorted, l.asked = true, false, false
	l.tasks.Go(func() func() {
		status, notes := l.collection.Status(), l.collection.Notes()
		var list []*app.Summary
		var books []string
		sort = sort || status.Busy()
		if sort {
			list = l.folder.Scoped().Pages(query)
			books = l.collection.Books()
		}
		return func() {
			l.loading = false
			if l.status.Busy() && !status.Busy() {
				l.win.Stopwatch.Now("survey", l.open.began)
			}
			l.status, l.notes = status, notes
			if sort {
				l.pages, l.books = list, books
				l.followWorst()
				l.Listed.send(asked)
			}
			l.screen.Refresh()
			if l.again {
				l.Relist()
			}
		}
	})
}

// followWorst opens the head of the list, until the curator touches anything. A
// page that is being read is shown first, or a quick survey would show none.
func (l *List) followWorst() {
	if !l.open.touched && !l.open.fetching && len(l.pages) > 0 && l.pages[0].Name != l.open.wanted {
		l.open.GoTo(l.pages[0].Name, nil)
	}
}

func (l *List) SetQuery(q app.Query) {
	l.query, l.unsorted, l.asked = q, true, true
	l.open.Touch()
	l.Unpick()
	l.Relist()
	l.screen.Refresh()
}

// Place is the open page's place in the list, or -1.
func (l *List) Place() int {
	// Each painting asks, and looking through a million pages takes longer than a frame.
	if l.place < 0 || l.place >= len(l.pages) || l.pages[l.place].Name != l.open.wanted {
		l.place = slices.IndexFunc(l.pages, func(s *app.Summary) bool { return s.Name == l.open.wanted })
	}
	return l.place
}

// neighbours are the pages most likely to be wanted next.
func (l *List) neighbours() []string {
	var names []string
	at := l.Place()
	for _, i := range []int{at + 1, at - 1, at + 2} {
		if i >= 0 && i < len(l.pages) {
			names = append(names, l.pages[i].Name)
		}
	}
	return names
}

// Resort lists the pages afresh, after a change that may have moved them.
func (l *List) Resort() {
	l.unsorted = true
	l.Relist()
}

// Names lists the pages that the query admits.
func (l *List) Names() []string { return namesOf(l.pages) }

func namesOf(pages []*app.Summary) []string {
	names := make([]string, len(pages))
	for i, s := range pages {
		names[i] = s.Name
	}
	return names
}

// Pick adds pages to those that are selected in the list.
func (l *List) Pick(names ...string) {
	for _, name := range names {
		l.picked[name] = true
	}
}

// TogglePick adds a page to the [List.Targets], or takes it from them.
func (l *List) TogglePick(name string) {
	l.Pick(l.Targets()...)
	if l.picked[name] {
		delete(l.picked, name)
	} else {
		l.Pick(name)
	}
}

// Unpick leaves only the open page selected.
func (l *List) Unpick() { clear(l.picked) }

// Picked reports whether a page is one of several that are selected.
func (l *List) Picked(name string) bool { return l.picked[name] }

// PickCount is 0 unless several pages have been selected.
func (l *List) PickCount() int { return len(l.picked) }

// Gain is the points that Improve has won on a page in this sitting.
func (l *List) Gain(name string) int { return l.gains[name] }

func (l *List) SetGain(name string, points int) { l.gains[name] = points }

// Improving reports whether a page waits for Improve.
func (l *List) Improving(name string) bool { return l.improving[name] }

func (l *List) SetImproving(name string, waits bool) { l.improving[name] = waits }

// EndImproving says that no page waits any longer.
func (l *List) EndImproving() { clear(l.improving) }

// Targets are the pages that a command of the Page menu acts on: those that are picked, or else the open one.
func (l *List) Targets() []string {
	picked := slices.DeleteFunc(l.Names(), func(name string) bool { return !l.picked[name] })
	if len(picked) == 0 && l.open.wanted != "" {
		return []string{l.open.wanted}
	}
	return picked
}

// HasTargets reports whether there is a page to act on.
func (l *List) HasTargets() bool { return l.open.wanted != "" }

// InBook names all pages of the chosen book, or of the collection, whatever the query.
func (l *List) InBook() []string {
	return namesOf(l.folder.Scoped().Pages(app.Query{Sort: app.ByName}))
}
