//go:build !headless

package ui

import (
	"runtime"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
)

// A view is what the window shows, or a set of such.
type view uint8

const (
	inPages view = 1 << iota
	inReview
	inLines
	inOverview
	inModel

	onPage = inPages | inReview
	onDesk = onPage | inLines | inOverview | inModel
)

// A command is something that the curator can ask for.
type command struct {
	menu  string // "File", or "File/Import" for a submenu
	text  string
	keys  []key // the first is shown in the menu
	apart bool  // a line is drawn above it

	// Either always is set, or run with the views in which it works.
	always func(*window)
	in     view
	run    func(*desk)

	when   func(*desk) bool   // is it possible now? Optional.
	ticked func(*window) bool // optional
	named  func(*desk) string // replaces text, unless it is empty. Optional.

	item *fyne.MenuItem
}

func (c *command) available(w *window) bool {
	return c.always != nil || w.desk != nil && w.desk.view&c.in != 0 && (c.when == nil || c.when(w.desk))
}

func (c *command) perform(w *window) {
	w.tips.hide()
	if c.always != nil {
		c.always(w)
	} else {
		c.run(w.desk)
	}
	w.updateMenu()
}

// choose is what a menu item does. Fyne calls it for the item's shortcut too,
// before the focused field sees the key, and even while a dialog is open.
func (w *window) choose(c *command) {
	focused := w.Canvas().Focused()
	switch s := c.item.Shortcut.(type) {
	case *fyne.ShortcutUndo, *fyne.ShortcutSelectAll:
		if f, ok := focused.(*field); ok {
			f.TypedShortcut(s)
			return
		}
		if _, all := s.(*fyne.ShortcutSelectAll); all && w.editor() != nil {
			w.editor().shortcut(s)
			return
		}
	}
	if len(w.dialogs) == 0 && c.available(w) {
		c.perform(w)
	}
}

func (w *window) newMenu() *fyne.MainMenu {
	bar := fyne.NewMainMenu()
	menus := map[string]*fyne.Menu{}
	for _, c := range w.commands {
		top, sub, nested := strings.Cut(c.menu, "/")
		if menus[top] == nil {
			menus[top] = fyne.NewMenu(top)
			bar.Items = append(bar.Items, menus[top])
		}
		add := func(to *fyne.Menu, item *fyne.MenuItem, apart bool) {
			if apart {
				to.Items = append(to.Items, fyne.NewMenuItemSeparator())
			}
			to.Items = append(to.Items, item)
		}
		apart := c.apart
		if nested && menus[c.menu] == nil {
			menus[c.menu] = fyne.NewMenu(sub)
			add(menus[top], &fyne.MenuItem{Label: sub, ChildMenu: menus[c.menu]}, apart)
			apart = false
		}
		c.item = &fyne.MenuItem{Label: c.text, Action: func() { w.choose(c) }, IsQuit: c.text == "Quit"}
		// A menu of macOS would take a bare key even from someone who is typing.
		if len(c.keys) > 0 && (runtime.GOOS != "darwin" || c.keys[0].with&ctrl != 0) {
			c.item.Shortcut = c.keys[0].shortcut()
		}
		add(menus[c.menu], c.item, apart)
	}
	return bar
}

// updateMenu brings the items up to date. Fyne's own menus read them as they
// open; only those of macOS have to be made again. A menu leaves room for ticks
// only if it has one when it is made, so one of each group is always ticked.
func (w *window) updateMenu() {
	changed := false
	for _, c := range w.commands {
		label, disabled, ticked := c.text, !c.available(w), c.ticked != nil && c.ticked(w)
		if c.named != nil && w.desk != nil && c.named(w.desk) != "" {
			label = c.text + ": " + c.named(w.desk)
		}
		changed = changed || label != c.item.Label || disabled != c.item.Disabled || ticked != c.item.Checked
		c.item.Label, c.item.Disabled, c.item.Checked = label, disabled, ticked
	}
	if changed && runtime.GOOS == "darwin" && w.MainMenu() != nil {
		w.MainMenu().Refresh()
	}
}

// submenu is the items of a menu, for a chip to drop down.
func (w *window) submenu(name string) func() []*fyne.MenuItem {
	return func() []*fyne.MenuItem {
		var items []*fyne.MenuItem
		for _, c := range w.commands {
			if c.menu == name {
				items = append(items, &fyne.MenuItem{Label: c.text, Checked: c.item.Checked, Action: func() { c.perform(w) }})
			}
		}
		return items
	}
}

// keysOf lists a menu's commands that have keys, as pairs of keys and meaning.
func (w *window) keysOf(menus ...string) [][2]string {
	var rows [][2]string
	for _, c := range w.commands {
		if top, _, _ := strings.Cut(c.menu, "/"); len(c.keys) > 0 && slices.Contains(menus, top) {
			rows = append(rows, [2]string{c.keys[0].String(), strings.TrimSuffix(c.text, "…")})
		}
	}
	return rows
}
