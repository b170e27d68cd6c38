//go:build !headless

package pages

import (
	"cmp"
	"image"
	"maps"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
	lru "github.com/hashicorp/golang-lru/v2"

	"catchword/app"
	"catchword/ui/internal/keyboard"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/settings"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/wording"
)

const (
	rowHeight                = 70
	thumbWidth, thumbHeight  = 46, 62
	keptThumbs, waitedThumbs = 500, 24
)

// sidebar is the left pane of Pages: search, sort and filters over the pages.
type sidebar struct {
	Frame  *paint.Drawing
	search *shell.Field
	Rows   *widget.List

	thumbs  *lru.Cache[string, *image.RGBA] // nil for a page that has none
	waiting []string                        // for a thumbnail; the last was asked for last
	making  bool

	pages      *View
	win        *shell.Window
	collection *app.Collection
	folder     *session.Folder
	tasks      *session.Tasks
	list       *session.List
	open       *session.OpenPage
}

func newSidebar(s *session.Session, pages *View) *sidebar {
	l := &sidebar{
		win: s.Win, collection: s.Collection, folder: s.Folder, tasks: s.Tasks, list: s.List, open: s.Open,
		pages: pages, search: shell.NewField(s.Win, "Find a page or a word"),
	}
	l.thumbs, _ = lru.New[string, *image.RGBA](keptThumbs) // it fails only for a size below 1
	l.Frame = l.win.NewDrawing(0, 0, l.paint)
	l.search.OnChanged = func(text string) {
		q := l.list.Query()
		q.Search = text
		if q != l.list.Query() {
			l.list.SetQuery(q)
		}
	}
	l.search.OnSubmitted = func(string) { l.win.RestoreFocus() }
	l.Rows = widget.NewList(func() int { return len(l.list.Pages()) },
		func() fyne.CanvasObject { return l.win.NewDrawing(0, rowHeight, func(*paint.Pen) {}) },
		func(i widget.ListItemID, o fyne.CanvasObject) {
			row, listed := o.(*paint.Drawing), l.list.Pages()[i]
			row.Paint = func(p *paint.Pen) { l.paintRow(p, cmp.Or(l.collection.Summary(listed.Name), listed)) }
			row.Menu = func() []*fyne.MenuItem { return l.pages.Many.menu(listed.Name) }
			row.Refresh()
		})
	l.Rows.HideSeparators = true
	return l
}

func (l *sidebar) refresh() {
	l.Frame.Refresh()
	l.Rows.Refresh()
}

// Reveal scrolls to the open page.
func (l *sidebar) Reveal() {
	if i := l.list.Place(); i >= 0 && l.Rows.Size().Height > 0 {
		l.Rows.ScrollTo(i)
	}
}

// filterName says which pages a query admits, apart from its search and Unreviewed.
func (l *sidebar) filterName(q app.Query) string {
	switch {
	case q.Problem != nil:
		return wording.Capital(q.Problem.String())
	case q.Advice != nil:
		return "Advice: " + session.AdviceName(*q.Advice)

	case q.Band != nil:
		return session.BandName(*q.Band)
	case q.MinGain != nil:
		return "Worth a rerun"
	case q.Status != nil:
		return statusNames[*q.Status]
	case q.Assignee != nil:
		return "For " + cmp.Or(*q.Assignee, "nobody")
	case q.Noted:
		return "With a note"
	case q.Failed:
		return "Unreadable"
	case q.AnyProblem:
		return "Any problem"
	default:
		return ""
	}
}

func (l *sidebar) filters() []*fyne.MenuItem {
	item := func(q app.Query) *fyne.MenuItem {
		name := l.filterName(q)
		return paint.Choice(cmp.Or(name, "All pages"), name == l.filterName(l.list.Query()), func() {
			q.Sort, q.Search, q.Unreviewed = l.list.Query().Sort, l.list.Query().Search, l.list.Query().Unreviewed
			l.list.SetQuery(q)
		})
	}
	items := []*fyne.MenuItem{item(app.Query{}), item(app.Query{AnyProblem: true}), item(app.Query{Failed: true}),
		fyne.NewMenuItemSeparator()}
	for _, status := range []app.PageStatus{app.Unmarked, app.ToCheck, app.PageDone} {
		items = append(items, item(app.Query{Status: &status}))
	}
	items = append(items, item(app.Query{Noted: true}), fyne.NewMenuItemSeparator())
	if assigned, _ := l.collection.Assignments(); len(assigned) > 0 { // if the store cannot be read, the next edit says why
		for _, name := range append(slices.Sorted(maps.Keys(assigned)), "") {
			items = append(items, item(app.Query{Assignee: &name}))
		}
		items = append(items, fyne.NewMenuItemSeparator())
	}
	for _, kind := range app.ProblemKinds() {
		items = append(items, item(app.Query{Problem: &kind}))
	}
	return items
}

func (l *sidebar) paint(p *paint.Pen) {
	p.Place(l.search, paint.Rect(10, 10, p.W-20, paint.FieldHeight))
	q, y := l.list.Query(), float32(59)
	x := p.MenuChip(10, y, settings.Orders[q.Sort], false, "The order of the pages.", l.win.Commands.Submenu(settings.OrderMenu))
	filter := l.filterName(q)
	p.MenuChip(x, y, paint.ChipText.Shorten(cmp.Or(filter, "All pages"), p.W-x-42), filter != "",
		"Show only pages with a problem, a status or a note, or those of one curator.",
		l.filters)
	y += 30
	x = p.Chip(10, y, "Unreviewed", q.Unreviewed, "Show only pages on which you have labelled and transcribed nothing.", func() {
		q.Unreviewed = !q.Unreviewed
		l.list.SetQuery(q)
	})
	all := func() { l.pages.ListPages(app.Query{Sort: q.Sort}) }
	if n := l.list.PickCount(); n > 0 {
		p.TextBefore(p.W-12, y, wording.Number(n)+" of "+wording.Number(len(l.list.Pages()))+" selected", paint.Small.In(paint.Accent))
	} else if q != (app.Query{Sort: q.Sort}) {
		right := p.W - 12 - paint.Small.Width("Show all")
		p.Link(right, y, "Show all", paint.Small.In(paint.Accent), "", all)
		p.TextBefore(right-10, y, paint.Small.Shorten(wording.Count(len(l.list.Pages()), "page"), right-x-10), paint.Small)
	} else {
		p.TextBefore(p.W-12, y, wording.Count(len(l.list.Pages()), "page"), paint.Small)
	}
	rows := paint.Rect(0, y+20, p.W, p.H-y-20)
	if n := len(l.list.Pages()); n > 1 {
		rows.H -= paint.ButtonHeight + 16
		p.Fill(paint.Rect(0, rows.Bottom(), p.W, 1), paint.Rule)
		improve, text := keyboard.Parse("Ctrl+I"), "Improve these "+wording.Count(n, "page")
		if picked := l.list.PickCount(); picked > 1 {
			improve, text = keyboard.Parse("I"), "Improve the "+wording.Number(picked)+" selected"
		}
		p.Button(paint.Rect(10, rows.Bottom()+8, p.W-20, paint.ButtonHeight), paint.Button{
			Text: text, Key: improve.String(), Tap: func() { l.win.Press(improve) },
			Tip: "Repair each scan, read it again, and keep the better reading. You can go on working meanwhile.",
		})
	}
	p.Place(l.Rows, rows)
	if len(l.list.Pages()) == 0 && l.list.Status().Pages > 0 {
		rows.H = min(rows.H, 220)
		p.Hint(rows, "No page matches", "Only pages that have been assessed are searched for words.",
			paint.Button{Text: "Show all pages", Tap: all})
	}
}
