//go:build !headless

package session

import (
	"slices"

	"catchword/app"
	"catchword/ui/internal/shell"
)

// A List is the pages that the curator's query admits.
type List struct {
	Query     app.Query
	Pages     []*app.Summary
	Status    app.Status
	Notes     []string
	Books     []string
	Gains     map[string]int  // the points that Improve has won on pages in this sitting
	Improving map[string]bool // the pages that wait for it
	Picked    map[string]bool // the pages that are selected in the list, if there are several
	Listed    Signal[bool]    // Pages is new; true if it answers a new query
	Loading   bool            // one listing runs at a time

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

// Relist follows the survey. While pages are being assessed the list is sorted
// again and again. After that it keeps its order and its pages until the curator
// changes the query or the model, so that labelling never moves the page in hand.
func (l *List) Relist() {
	l.again = l.Loading
	if l.Loading {
		return
	}
	query, sort, asked := l.Query, l.unsorted || l.Status.Busy(), l.asked
	l.Loading, l.unsorted, l.asked = true, false, false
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
			l.Loading = false
			if l.Status.Busy() && !status.Busy() {
				l.win.Stopwatch.Now("survey", l.open.Began)
			}
			l.Status, l.Notes = status, notes
			if sort {
				l.Pages, l.Books = list, books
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
	if !l.open.Touched && !l.open.Fetching && len(l.Pages) > 0 && l.Pages[0].Name != l.open.Wanted {
		l.open.GoTo(l.Pages[0].Name, nil)
	}
}

func (l *List) SetQuery(q app.Query) {
	l.Query, l.open.Touched, l.Picked = q, true, nil
	l.unsorted, l.asked = true, true
	l.Relist()
	l.screen.Refresh()
}

// Place is the open page's place in the list, or -1.
func (l *List) Place() int {
	// Each painting asks, and looking through a million pages takes longer than a frame.
	if l.place < 0 || l.place >= len(l.Pages) || l.Pages[l.place].Name != l.open.Wanted {
		l.place = slices.IndexFunc(l.Pages, func(s *app.Summary) bool { return s.Name == l.open.Wanted })
	}
	return l.place
}

// neighbours are the pages most likely to be wanted next.
func (l *List) neighbours() []string {
	var names []string
	at := l.Place()
	for _, i := range []int{at + 1, at - 1, at + 2} {
		if i >= 0 && i < len(l.Pages) {
			names = append(names, l.Pages[i].Name)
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
func (l *List) Names() []string { return namesOf(l.Pages) }

func namesOf(pages []*app.Summary) []string {
	names := make([]string, len(pages))
	for i, s := range pages {
		names[i] = s.Name
	}
	return names
}

// Targets are the pages that a command of the Page menu acts on: those that are picked, or else the open one.
func (l *List) Targets() []string {
	picked := slices.DeleteFunc(l.Names(), func(name string) bool { return !l.Picked[name] })
	if len(picked) == 0 && l.open.Wanted != "" {
		return []string{l.open.Wanted}
	}
	return picked
}

// HasTargets reports whether there is a page to act on.
func (l *List) HasTargets() bool { return l.open.Wanted != "" }

// InBook names all pages of the chosen book, or of the collection, whatever the query.
func (l *List) InBook() []string {
	return namesOf(l.folder.Scoped().Pages(app.Query{Sort: app.ByName}))
}
