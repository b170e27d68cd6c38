//go:build !headless

package ui

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// A wanted says what a chooser is to return.
type wanted int

const (
	wantAny wanted = iota // a folder or a file that exists
	wantFolder
	wantFile
	wantNewFile
	wantNewFolder
)

// mostEntries bounds how much of a huge folder is listed. Any path can be typed.
const mostEntries = 5000

// A chooser asks for a path. Fyne's own dialogs take no typed path, list folders
// on the window's thread, and empty a file as soon as it is chosen for saving.
// This one only ever returns a name.
type chooser struct {
	dialog
	want    wanted
	endings []string // of the files to list; all if there are none
	chosen  func(path string)

	path    *field
	dir     string
	name    string // to offer for something new
	entries []entry
	note    string // instead of the entries
	list    *widget.List
}

type entry struct {
	name   string
	folder bool
}

// choosePath starts at a folder, or for something new at the path to offer.
func (w *window) choosePath(title, action string, want wanted, start string, endings []string, chosen func(path string)) {
	c := &chooser{want: want, endings: endings, chosen: chosen, path: newField(w, "Type or paste a path")}
	c.dialog = dialog{title: title, action: action, width: 640, body: c.paintBody, act: c.accept}
	c.path.OnSubmitted = func(string) { c.submit() }
	c.list = widget.NewList(func() int { return len(c.entries) }, func() fyne.CanvasObject { return w.newDrawing(0, 24, func(*pen) {}) }, c.updateRow)
	c.list.HideSeparators = true
	if start, _ = filepath.Abs(start); want >= wantNewFile {
		start, c.name = filepath.Split(start)
	}
	w.showDialog(&c.dialog)
	c.enter(start)
	c.path.TypedShortcut(&fyne.ShortcutSelectAll{}) // so that a typed path replaces it
}

func (c *chooser) updateRow(i widget.ListItemID, o fyne.CanvasObject) {
	row, e := o.(*drawing), c.entries[i]
	picture := theme.FileIcon()
	if e.folder {
		picture = theme.NewPrimaryThemedResource(theme.FolderIcon())
	}
	icon := widget.NewIcon(picture)
	row.paint = func(p *pen) {
		if p.spot(p.area, "", func() { c.pick(e) }) {
			p.box(p.area, well, none, 5)
		}
		p.place(icon, area{6, 3, 18, 18})
		p.text(32, p.h/2, body.shorten(e.name, p.w-44), body)
	}
	row.Refresh()
}

func (c *chooser) pick(e entry) {
	if path := filepath.Join(c.dir, e.name); e.folder {
		c.enter(path)
	} else if c.want != wantFolder && c.want != wantNewFolder {
		c.path.set(path)
	}
}

func (c *chooser) enter(dir string) {
	dir = filepath.Clean(dir)
	c.dir, c.entries, c.note, c.problem = dir, nil, "Reading…", ""
	c.path.set(filepath.Join(dir, c.name))
	c.window.Canvas().Focus(c.path)
	c.refresh()
	c.window.spawn(func() func() {
		entries, err := listFolder(dir, c.endings)
		return func() {
			if c.dir != dir {
				return
			}
			if c.entries, c.note = entries, "Nothing to choose in here"; err != nil {
				c.note = capital(err.Error())
			}
			c.list.ScrollToTop()
			c.refresh()
			c.list.Refresh()
		}
	})
}

// listFolder lists folders and then files, without hidden ones.
func listFolder(dir string, endings []string) ([]entry, error) {
	f, err := os.Open(dir)
	if err != nil {
		return nil, err
	}
	found, err := f.ReadDir(mostEntries)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	var entries []entry
	for _, e := range found {
		folder := e.IsDir()
		if e.Type()&os.ModeSymlink != 0 {
			info, err := os.Stat(filepath.Join(dir, e.Name()))
			folder = err == nil && info.IsDir()
		}
		if !strings.HasPrefix(e.Name(), ".") && (folder || len(endings) == 0 || slices.Contains(endings, strings.ToLower(filepath.Ext(e.Name())))) {
			entries = append(entries, entry{e.Name(), folder})
		}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if a.folder != b.folder {
			return map[bool]int{true: -1, false: 1}[a.folder]
		}
		return cmp.Compare(strings.ToLower(a.name), strings.ToLower(b.name))
	})
	return entries, errors.Join(err, f.Close())
}

func (c *chooser) paintBody(p *pen, x, y, width float32) float32 {
	at := p.chip(x, y+12, "↑ Up", false, "", func() { c.enter(filepath.Dir(c.dir)) })
	if home, err := os.UserHomeDir(); err == nil {
		at = p.chip(at, y+12, "Home", false, "", func() { c.enter(home) })
	}
	if d := c.window.desk; d != nil {
		at = p.chip(at, y+12, "Collection", false, "", func() { c.enter(d.root()) })
	}
	p.text(at+6, y+12, muted.shortenPath(c.dir, x+width-at-6), muted)
	list := area{x, y + 34, width, min(270, c.window.Canvas().Size().Height-260)}
	p.box(list, card, rule, 7)
	if p.place(c.list, list.inset(4, 4)); len(c.entries) == 0 {
		p.centred(list.inset(8, 0), c.note, muted)
	}
	p.place(c.path, area{x, list.bottom() + 10, width, fieldHeight})
	return list.bottom() + 10 + fieldHeight
}

// typedPath makes a path of what was typed, which may start with ~ or be relative to dir.
func typedPath(text, dir string) string {
	text = strings.Trim(strings.TrimSpace(text), `"`)
	if home, err := os.UserHomeDir(); err == nil && (text == "~" || strings.HasPrefix(text, "~/")) {
		return filepath.Join(home, text[1:])
	}
	if !filepath.IsAbs(text) {
		return filepath.Join(dir, text)
	}
	return filepath.Clean(text)
}

func (c *chooser) accept() error {
	path := typedPath(c.path.Text, c.dir)
	done := func() { c.chosen(path) }
	switch info, err := os.Stat(path); {
	case err != nil && c.want >= wantNewFile:
	case errors.Is(err, os.ErrNotExist):
		return fmt.Errorf("there is nothing at %s", path)
	case err != nil:
		return err
	case info.IsDir() && (c.want == wantFile || c.want == wantNewFile):
		c.enter(path)
		return errStayOpen
	case !info.IsDir() && (c.want == wantFolder || c.want == wantNewFolder):
		return fmt.Errorf("%s is a file, and a folder is needed", path)
	case c.want == wantNewFile:
		c.window.ask("Replace "+filepath.Base(path)+"?", "A file of this name is already in "+filepath.Dir(path)+".", "Replace", func() { _ = c.then(done) })
		return errStayOpen
	}
	return c.then(done)
}
