//go:build !headless

// Package command makes the menus, the keys and the list of keys from one table.
package command

import (
	"runtime"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"catchword/ui/internal/keyboard"
)

// Views is a set of the window's views, one bit for each.
type Views uint8

// A Command is something that the curator can ask for.
type Command struct {
	Menu  string // "File", or "File/Import" for a submenu
	Text  string
	Keys  string // as [keyboard.Parse] reads them, with spaces between; the first is shown in the menu
	Apart bool   // a line is drawn above it
	In    Views  // where it works; 0 for everywhere, also without a collection
	Run   func()

	When   func() bool   // is it possible now? Optional, and asked only in its views.
	Ticked func() bool   // optional
	Detail func() string // follows Text, as in "Undo: label". Optional, and asked only in its views.
}

// An Entry is a command with its keys and its menu item.
type Entry struct {
	Command
	Pressed []keyboard.Key
	Item    *fyne.MenuItem
}

// A Table holds the commands in the order of the menus. Where two have the same
// key, the first that is available gets it.
type Table struct {
	Entries []*Entry
	Bar     *fyne.MainMenu

	shown func() Views
}

// NewTable makes the menus. shown tells which view is shown, and chosen is called for
// a menu item or its shortcut.
func NewTable(commands []Command, shown func() Views, chosen func(*Entry)) *Table {
	t := &Table{Bar: fyne.NewMainMenu(), shown: shown}
	menus := map[string]*fyne.Menu{}
	for _, c := range commands {
		e := &Entry{Command: c}
		for text := range strings.FieldsSeq(c.Keys) {
			e.Pressed = append(e.Pressed, keyboard.Parse(text))
		}
		e.Item = &fyne.MenuItem{Label: c.Text, Action: func() { chosen(e) }, IsQuit: c.Text == "Quit"}
		// A menu of macOS would take a bare key even from someone who is typing.
		if len(e.Pressed) > 0 && (runtime.GOOS != "darwin" || e.Pressed[0].With&keyboard.Ctrl != 0) {
			e.Item.Shortcut = e.Pressed[0].Shortcut()
		}
		t.Entries = append(t.Entries, e)
		t.addItem(menus, e)
	}
	t.Update()
	return t
}

func (t *Table) addItem(menus map[string]*fyne.Menu, e *Entry) {
	top, sub, nested := strings.Cut(e.Menu, "/")
	if menus[top] == nil {
		menus[top] = fyne.NewMenu(top)
		t.Bar.Items = append(t.Bar.Items, menus[top])
	}
	add := func(to *fyne.Menu, item *fyne.MenuItem, apart bool) {
		if apart {
			to.Items = append(to.Items, fyne.NewMenuItemSeparator())
		}
		to.Items = append(to.Items, item)
	}
	apart := e.Apart
	if nested && menus[e.Menu] == nil {
		menus[e.Menu] = fyne.NewMenu(sub)
		add(menus[top], &fyne.MenuItem{Label: sub, ChildMenu: menus[e.Menu]}, apart)
		apart = false
	}
	add(menus[e.Menu], e.Item, apart)
}

// Rebind takes the same commands in the same order, acting on another collection.
func (t *Table) Rebind(commands []Command) {
	for i, c := range commands {
		t.Entries[i].Command = c
	}
	t.Update()
}

// Available reports whether a command can be run now.
func (t *Table) Available(e *Entry) bool {
	return (e.In == 0 || t.shown()&e.In != 0) && (e.When == nil || e.When())
}

// Perform runs a command.
func (t *Table) Perform(e *Entry) {
	e.Run()
	t.Update()
}

// For returns the available command that a key has, or nil.
func (t *Table) For(k keyboard.Key) *Entry {
	for _, e := range t.Entries {
		if slices.Contains(e.Pressed, k) && t.Available(e) {
			return e
		}
	}
	return nil
}

// Update brings the items up to date. Fyne's own menus read them as they
// open; only those of macOS have to be made again. A menu leaves room for ticks
// only if it has one when it is made, so one of each group is always ticked.
func (t *Table) Update() {
	changed := false
	for _, e := range t.Entries {
		label, disabled, ticked := e.Text, !t.Available(e), e.Ticked != nil && e.Ticked()
		if e.Detail != nil && t.shown()&e.In != 0 && e.Detail() != "" {
			label += ": " + e.Detail()
		}
		changed = changed || label != e.Item.Label || disabled != e.Item.Disabled || ticked != e.Item.Checked
		e.Item.Label, e.Item.Disabled, e.Item.Checked = label, disabled, ticked
	}
	if changed && runtime.GOOS == "darwin" {
		t.Bar.Refresh()
	}
}

// Submenu lists the items of a menu, for a chip or a right click to drop down.
func (t *Table) Submenu(name string) func() []*fyne.MenuItem {
	return func() []*fyne.MenuItem {
		var items []*fyne.MenuItem
		for _, e := range t.Entries {
			if e.Menu != name {
				continue
			}
			if e.Apart && len(items) > 0 {
				items = append(items, fyne.NewMenuItemSeparator())
			}
			items = append(items, &fyne.MenuItem{Label: e.Item.Label, Shortcut: e.Item.Shortcut, Checked: e.Item.Checked,
				Disabled: !t.Available(e),
				Action:   func() { t.Perform(e) }})
		}
		return items
	}
}

// KeysOf lists a menu's commands that have keys, as pairs of key and meaning.
func (t *Table) KeysOf(menu string) [][2]string {
	var rows [][2]string
	for _, e := range t.Entries {
		if len(e.Pressed) > 0 && e.Menu == menu {
			rows = append(rows, [2]string{e.Pressed[0].String(), strings.TrimSuffix(e.Text, "…")})
		}
	}
	return rows
}
