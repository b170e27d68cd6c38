//go:build !headless

package ui

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"catchword/app"
	"catchword/ui/internal/keyboard"
	"catchword/ui/internal/uitest"
)

// twoBooks is a curator with the books "bees", of two pages, and "wasps", of one.
func twoBooks(t *testing.T) *curator {
	dir := t.TempDir()
	uitest.Check(t, os.Rename(uitest.SampleBook(t, 2), filepath.Join(dir, "bees")))
	uitest.Check(t, os.Rename(uitest.SampleBook(t, 1), filepath.Join(dir, "wasps")))
	c := newCurator(t, dir)
	c.awaitSurvey()
	return c
}

func TestABookIsTheScopeOfEveryView(t *testing.T) {
	c := twoBooks(t)
	c.Key("Ctrl+K")
	c.Write("was")
	c.Key("Enter")
	c.settle()
	uitest.Equal(t, "open page", c.workspace.open.Wanted(), "wasps/0001")
	c.restart()
	ws := c.workspace
	uitest.Equal(t, "listed after a restart", fmt.Sprint(ws.list.Names()), "[wasps/0001]")
	c.Tap("Overview")
	c.settle()
	uitest.Equal(t, "pages of the Overview", ws.overview.Sum.Pages, 1)
	c.Tap("Lines")
	c.settle()
	for _, task := range ws.lines.Work.Tasks {
		uitest.Equal(t, "page of a queued line", task.Page, "wasps/0001")
	}
	c.Key("Enter")
	c.See("1 of 85 lines")

	c.Tap("Book: wasps")
	c.Key("Up")
	c.Key("Enter")
	c.See("0 of 85 lines")
	c.settle()
	uitest.Equal(t, "book of the line in hand", path.Dir(ws.lines.Work.Current().Page), "bees")
	out := filepath.Join(t.TempDir(), "out")
	c.Menu("File/Export", "Cleaned pages…")
	c.Key("Enter")
	c.GivePath(out)
	c.See("Exported cleaned pages of bees: 2 pages")
}

func TestManyPagesAreMarkedCopiedAndExported(t *testing.T) {
	c := twoBooks(t)
	ws := c.workspace
	names := ws.list.Names()
	c.Held = keyboard.Ctrl
	c.Tap(names[2])
	c.Held = 0
	c.See("2 of 3 selected")
	c.RightTap(names[2])
	c.Tap("Copy the names")
	uitest.Equal(t, "clipboard", c.app.Clipboard().Content(), names[0]+"\n"+names[2])
	c.Key("K")
	c.settle()
	c.Menu("Page", "Export…")
	c.Key("Enter")
	c.GivePath(filepath.Join(t.TempDir(), "out"))
	c.See("Exported 2 cleaned pages: 2 pages")

	c.Key("Esc")
	c.Key("M")
	c.Write("torn")
	c.Key("Enter")
	c.settle()
	uitest.Equal(t, "note", ws.open.Page().Note, "torn")
	c.Tap("All pages")
	c.Tap("To check")
	c.settle()
	uitest.Equal(t, "pages to check", fmt.Sprint(ws.list.Names()), fmt.Sprint([]string{names[0], names[2]}))
	c.Key("Shift+PgDn")
	c.Key("D")
	c.settle()
	uitest.Equal(t, "status", ws.collection.Summary(names[0]).Status, app.PageDone)
	c.Key("Ctrl+Z")
	c.Await("the status to be undone", func() bool { return ws.open.HasPage() && ws.open.Page().Status == app.ToCheck })
}

func TestTesseractsPlaceIsCheckedAndRemembered(t *testing.T) {
	c, dir := atWork(t, 1), t.TempDir()
	choose := func() {
		c.Menu("Model", "Where Tesseract is…")
		c.Key("Enter")
		c.GivePath(dir)
	}
	choose()
	c.See("There is no program tesseract in")
	c.Key("Esc")
	uitest.Check(t, os.WriteFile(filepath.Join(dir, "tesseract"), nil, 0o755))
	choose()
	uitest.Equal(t, "folders", strings.Join(app.ProgramFolders(), ","), dir)
	c.Tap("Use the usual places")
	uitest.Equal(t, "folders afterwards", len(app.ProgramFolders()), 0)
}
