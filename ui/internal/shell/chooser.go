//go:build !headless

package shell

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

	"catchword/ui/internal/paint"
	"catchword/ui/internal/wording"
)

// A PathKind says what a chooser is to return.
type PathKind int

const (
	WantAny    PathKind = iota // a folder or a file that exists
	WantChosen                 // the same, but not the folder in which the chooser starts
	WantFolder
	WantFile
	WantNewFile
	WantNewFolder
)

// mostEntries bounds how much of a huge folder is listed. Any path can be typed.
const mostEntries = 5000

// A chooser asks for a path. Fyne's own dialogs take no typed path, list folders
// on the window's thread, and empty a file as soon as it is chosen for saving.
// This one only ever returns a name.
type chooser struct {
	Dialog
	want    PathKind
	endings []string // of the files to list; all if there are none
	chosen  func(path string)

	path    *Field
	start   string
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

// ChoosePath starts at a folder, or for something new at the path to offer.
func (w *Window) ChoosePath(title, action string, want PathKind, start string, endings []string, chosen func(path string)) {
	c := &chooser{want: want, endings: endings, chosen: chosen, path: NewField(w, "Type or paste a path")}
	c.Dialog = Dialog{Title: title, Action: action, Width: 640, Body: c.paintBody, Act: c.accept}
	c.path.OnSubmitted = func(string) { c.Submit() }
	c.list = widget.NewList(func() int { return len(c.entries) }, func() fyne.CanvasObject {
		return w.NewDrawing(0, 24,
			func(*paint.Pen) {})
	}, c.updateRow)
	c.list.HideSeparators = true
	start, _ = filepath.Abs(start)
	if want >= WantNewFile {
		start, c.name = filepath.Split(start)
	}
	c.start = start
	w.ShowDialog(&c.Dialog)
	c.enter(start)
	c.path.TypedShortcut(&fyne.ShortcutSelectAll{}) // so that a typed path replaces it
}

func (c *chooser) updateRow(i widget.ListItemID, o fyne.CanvasObject) {
	row, e := o.(*paint.Drawing), c.entries[i]
	picture := theme.FileIcon()
	if e.folder {
		picture = theme.NewPrimaryThemedResource(theme.FolderIcon())
	}
	icon := widget.NewIcon(picture)
	row.Paint = func(p *paint.Pen) {
		if p.Spot(p.Area, "", func() { c.pick(e) }) {
			p.Box(p.Area, paint.Well, paint.None, 5)
		}
		p.Place(icon, paint.Rect(6, 3, 18, 18))
		p.Text(32, p.H/2, paint.Body.Shorten(e.name, p.W-44), paint.Body)
	}
	row.Refresh()
}

func (c *chooser) pick(e entry) {
	if path := filepath.Join(c.dir, e.name); e.folder {
		c.enter(path)
	} else if c.want != WantFolder && c.want != WantNewFolder {
		c.path.Set(path)
	}
}

func (c *chooser) enter(dir string) {
	dir = filepath.Clean(dir)
	c.dir, c.entries, c.note, c.problem = dir, nil, "Reading…", ""
	c.path.Set(filepath.Join(dir, c.name))
	c.window.Canvas().Focus(c.path)
	c.Refresh()
	c.window.Spawn(func() func() {
		entries, err := listFolder(dir, c.endings)
		return func() {
			if c.dir != dir {
				return
			}
			c.entries, c.note = entries, "Nothing to choose in here"
			if err != nil {
				c.note = wording.Capital(err.Error())
			}
			c.list.ScrollToTop()
			c.Refresh()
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
		if !strings.HasPrefix(e.Name(), ".") && (folder || len(endings) == 0 ||
			slices.Contains(endings, strings.ToLower(filepath.Ext(e.Name())))) {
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

func (c *chooser) paintBody(p *paint.Pen, x, y, width float32) float32 {
	at := p.Chip(x, y+12, "↑ Up", false, "", func() { c.enter(filepath.Dir(c.dir)) })
	if home, err := os.UserHomeDir(); err == nil {
		at = p.Chip(at, y+12, "Home", false, "", func() { c.enter(home) })
	}
	if folder := c.window.Hooks.Folder; folder != nil && folder() != "" {
		at = p.Chip(at, y+12, "Collection", false, "", func() { c.enter(folder()) })
	}
	p.Text(at+6, y+12, paint.Muted.ShortenPath(c.dir, x+width-at-6), paint.Muted)
	list := paint.Rect(x, y+34, width, min(270, c.window.Canvas().Size().Height-260))
	p.Box(list, paint.Card, paint.Rule, 7)
	p.Place(c.list, list.Inset(4, 4))
	if len(c.entries) == 0 {
		p.Centred(list.Inset(8, 0), c.note, paint.Muted)
	}
	p.Place(c.path, paint.Rect(x, list.Bottom()+10, width, paint.FieldHeight))
	return list.Bottom() + 10 + paint.FieldHeight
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
	case err != nil && c.want >= WantNewFile:
	case errors.Is(err, os.ErrNotExist):
		return fmt.Errorf("there is nothing at %s", path)
	case err != nil:
		return err
	case c.want == WantChosen && path == c.start:
		return errors.New("choose a file or a folder from the list, or type its path")
	case info.IsDir() && (c.want == WantFile || c.want == WantNewFile):
		c.enter(path)
		return ErrStayOpen
	case !info.IsDir() && (c.want == WantFolder || c.want == WantNewFolder):
		return fmt.Errorf("%s is a file, and a folder is needed", path)
	case c.want == WantNewFile:
		c.window.Ask("Replace "+filepath.Base(path)+"?", "A file of this name is already in "+filepath.Dir(path)+".", "Replace",
			func() { _ = c.Then(done) })
		return ErrStayOpen
	}
	return c.Then(done)
}
