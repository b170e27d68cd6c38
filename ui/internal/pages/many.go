//go:build !headless

package pages

import (
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"catchword/app"
	"catchword/ui/internal/keyboard"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/wording"
)

// PageMenu is the menu of commands on the picked pages. A right click in the list offers it too.
const PageMenu = "Page"

// Many acts on the pages that are picked in the list, or else on the open page.
type Many struct {
	pages      *View
	win        *shell.Window
	collection *app.Collection
	screen     session.Screen
	tasks      *session.Tasks
	notices    *session.Notices
	edits      *session.Edits
	list       *session.List
	open       *session.OpenPage
}

func newMany(s *session.Session, pages *View) *Many {
	return &Many{
		pages: pages, win: s.Win, collection: s.Collection, screen: s.Screen, tasks: s.Tasks, notices: s.Notices, edits: s.Edits,
		list: s.List, open: s.Open,
	}
}

// click follows a click on a row: with Shift it picks a range, and with Ctrl one more page.
func (m *Many) click(name string) {
	switch held := m.win.Modifiers(); {
	case held&keyboard.Shift != 0:
		m.pickTo(slices.Index(m.list.Names(), name))
	case held&keyboard.Ctrl != 0:
		m.list.TogglePick(name)
		m.screen.Refresh()
	default:
		m.pages.ChoosePage(name)
	}
}

// menu is what a right click on a row offers. A row that is not picked is opened first.
func (m *Many) menu(name string) []*fyne.MenuItem {
	if !m.list.Picked(name) {
		m.pages.ChoosePage(name)
	}
	m.screen.Refresh()
	return m.win.Commands.Submenu(PageMenu)()
}

// pickTo picks the pages from the open one to a place in the list, and opens the page there.
func (m *Many) pickTo(at int) {
	from, names := max(m.list.Place(), 0), m.list.Names()
	if at < 0 || at >= len(names) {
		return
	}
	m.list.Pick(names[min(from, at) : max(from, at)+1]...)
	m.open.Touch()
	m.open.GoTo(names[at], nil)
	m.screen.Refresh()
}

// Extend adds the next (1) or the previous (-1) page to those that are picked.
func (m *Many) Extend(by int) { m.pickTo(m.list.Place() + by) }

// PickAll picks every page of the list.
func (m *Many) PickAll() {
	m.list.Pick(m.list.Names()...)
	m.screen.Refresh()
}

// Has reports whether all the pages have a status.
func (m *Many) Has(status app.PageStatus) bool {
	return !slices.ContainsFunc(m.list.Targets(), func(name string) bool {
		s := m.collection.Summary(name)
		return s == nil || s.Status != status
	})
}

// Mark gives the pages a status, or takes it away if they all have it.
func (m *Many) Mark(status app.PageStatus) {
	names := m.list.Targets()
	if m.Has(status) {
		status = app.Unmarked
	}
	m.edits.Write(func() error { return m.collection.SetStatus(names, status) }, func(err error) {
		if err == nil {
			m.open.Reread()
			m.notices.Say(wording.Count(len(names), "page") + ": " + strings.ToLower(statusNames[status]) + ".")
		}
	})
}

var statusNames = map[app.PageStatus]string{app.Unmarked: "Not marked", app.PageDone: "Done", app.ToCheck: "To check"}

// AskNote edits the open page's note.
func (m *Many) AskNote() {
	name, field := m.open.Page().Name, shell.NewField(m.win, "For yourself or a colleague")
	field.Set(m.open.Page().Note)
	ask := &shell.Dialog{Title: "Note on " + name, Action: "Save", Width: 620}
	ask.Body = func(p *paint.Pen, x, y, width float32) float32 {
		p.Place(field, paint.Rect(x, y, width, paint.FieldHeight))
		return y + paint.FieldHeight
	}
	ask.Act = func() error {
		note := field.Text
		m.edits.Write(func() error { return m.collection.SetNote(name, note) }, func(error) { m.open.Reread() })
		return nil
	}
	field.OnSubmitted = func(string) { ask.Submit() }
	m.win.ShowDialog(ask)
	m.win.Canvas().Focus(field)
}

// CopyNames puts the pages' names on the clipboard, one on each line.
func (m *Many) CopyNames() {
	names := m.list.Targets()
	fyne.CurrentApp().Clipboard().SetContent(strings.Join(names, "\n"))
	m.notices.Say("Copied the " + wording.Count(len(names), "name") + ".")
}

// ShowInFileManager opens the folder that holds the first of the pages.
func (m *Many) ShowInFileManager() {
	name := m.list.Targets()[0]
	m.tasks.Go(func() func() {
		file := m.collection.FileOf(m.tasks.Ctx, name)
		return func() { m.win.ShowFolder(filepath.Dir(file)) }
	})
}
