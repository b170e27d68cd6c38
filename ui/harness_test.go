//go:build !headless

package ui

import (
	"fmt"
	"image"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"catchword/app"
	"catchword/assets"
)

// userEnv is the environment before TestMain changed it, for the go command.
var userEnv = os.Environ()

func TestMain(m *testing.M) {
	home, err := os.MkdirTemp("", "catchword-ui-")
	if err != nil {
		panic(err)
	}
	for _, name := range []string{"XDG_CACHE_HOME", "XDG_DATA_HOME"} {
		if err := os.Setenv(name, filepath.Join(home, name)); err != nil {
			panic(err)
		}
	}
	code := m.Run()
	_ = os.RemoveAll(home)
	os.Exit(code)
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

// sampleBook copies the first pages of the sample book into a new folder.
func sampleBook(t testing.TB, pages int) string {
	dir := filepath.Join(t.TempDir(), "book")
	check(t, os.Mkdir(dir, 0o755))
	hocr, err := fs.Glob(assets.Sample(), "*.hocr")
	check(t, err)
	for _, name := range hocr[:min(pages, len(hocr))] {
		names, err := fs.Glob(assets.Sample(), strings.TrimSuffix(name, "hocr")+"*")
		check(t, err)
		for _, name := range names {
			data, err := fs.ReadFile(assets.Sample(), name)
			check(t, err)
			check(t, os.WriteFile(filepath.Join(dir, name), data, 0o644))
		}
	}
	return dir
}

// A curator works the window in a test. Fyne's test driver would run posted
// functions on the goroutine that posts them. Here they wait for the test's own
// goroutine, as they do for the real window's, so the race detector sees what it would there.
type curator struct {
	testing.TB
	*window
	app    fyne.App
	posted chan func()
	held   fyne.KeyModifier
}

func newCurator(t testing.TB, path string) *curator {
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	c := &curator{TB: t, app: test.NewTempApp(t)}
	c.launch(path)
	t.Cleanup(c.exit)
	return c
}

// atWork is a curator with some pages of the sample book open and assessed.
func atWork(t testing.TB, pages int) *curator {
	c := newCurator(t, sampleBook(t, pages))
	c.awaitSurvey()
	return c
}

func (c *curator) launch(path string) {
	posted := make(chan func(), 100000)
	c.posted = posted
	c.window = newWindow(c.app, Options{Version: "1.2.3", Path: path}, func(f func()) { posted <- f })
	c.modifiers = func() fyne.KeyModifier { return c.held }
	c.begin()
}

func (c *curator) exit() {
	if !c.ended.Load() {
		c.quit()
		check(c, c.end())
	}
}

// restart quits, and starts the program again on the same collection.
func (c *curator) restart() {
	path := c.desk.path
	c.exit()
	c.launch(path)
	c.awaitSurvey()
}

// await runs what is posted until something holds.
func (c *curator) await(what string, holds func() bool) {
	c.Helper()
	for limit := time.After(time.Minute); !holds(); {
		select {
		case f := <-c.posted:
			f()
		case <-limit:
			c.Fatalf("waited in vain for %s; the window shows: %s", what, c.screen())
		}
	}
}

// settle waits until no edit, job or reading is under way.
func (c *curator) settle() {
	c.Helper()
	c.await("the window to settle", func() bool {
		d := c.desk
		return c.opening == "" && (d == nil || d.saving == 0 && len(d.jobs) == 0 && !d.fetching && !d.relister.running &&
			!d.lines.choosing && !d.lines.reading && !d.review.loading && !d.overview.loading)
	})
}

func (c *curator) awaitSurvey() {
	c.Helper()
	c.await("the survey", func() bool {
		d := c.desk
		return d != nil && !d.status.Busy() && !d.relister.running && (len(d.list) == 0 || d.hasPage() && (d.touched || d.wanted == d.list[0].Name))
	})
	c.settle()
}

// texts are those of the top dialog or menu, or without one of the window.
func (c *curator) texts() []*canvas.Text {
	var texts []*canvas.Text
	var walk func(o fyne.CanvasObject)
	walk = func(o fyne.CanvasObject) {
		if !o.Visible() {
			return
		}
		var children []fyne.CanvasObject
		switch o := o.(type) {
		case *canvas.Text:
			texts = append(texts, o)
		case *fyne.Container:
			children = o.Objects
		case fyne.Widget:
			children = test.WidgetRenderer(o).Objects()
		}
		for _, child := range children {
			walk(child)
		}
	}
	if top := c.Canvas().Overlays().Top(); top != nil {
		walk(top)
	} else {
		walk(c.Content())
	}
	return texts
}

func (c *curator) screen() string {
	var all []string
	for _, t := range c.texts() {
		all = append(all, t.Text)
	}
	return strings.Join(all, " ")
}

// see waits until the window shows a text.
func (c *curator) see(text string) {
	c.Helper()
	c.await(fmt.Sprintf("%q", text), func() bool { return strings.Contains(c.screen(), text) })
}

// tap clicks on the last text that is the given one, or else starts with it.
func (c *curator) tap(text string) {
	c.Helper()
	c.see(text)
	texts := c.texts()
	slices.Reverse(texts)
	i := slices.IndexFunc(texts, func(t *canvas.Text) bool { return strings.TrimSpace(t.Text) == text })
	if i < 0 {
		i = slices.IndexFunc(texts, func(t *canvas.Text) bool { return strings.HasPrefix(t.Text, text) })
	}
	if i < 0 {
		c.Fatalf("there is no %q to tap in: %s", text, c.screen())
	}
	test.TapCanvas(c.Canvas(), c.app.Driver().AbsolutePositionForObject(texts[i]).AddXY(4, texts[i].Size().Height/2))
}

// write types characters into whatever has the focus.
func (c *curator) write(text string) {
	for _, r := range text {
		if f := c.Canvas().Focused(); f != nil {
			f.TypedRune(r)
		} else {
			c.Canvas().OnTypedRune()(r)
		}
	}
}

func (c *curator) menuItems() []*fyne.MenuItem {
	var items []*fyne.MenuItem
	var walk func(*fyne.Menu)
	walk = func(m *fyne.Menu) {
		for _, item := range m.Items {
			if items = append(items, item); item.ChildMenu != nil {
				walk(item.ChildMenu)
			}
		}
	}
	for _, m := range c.MainMenu().Items {
		walk(m)
	}
	return items
}

// hit presses a key, and routes it as Fyne's desktop driver does: a shortcut
// to the menu and then to the focus, any other key to the focus or the canvas.
func (c *curator) hit(with fyne.KeyModifier, name fyne.KeyName) {
	c.held = with
	defer func() { c.held = 0 }()
	focused := c.Canvas().Focused()
	switch shortcut := (key{name: name, with: with}).shortcut(); {
	case with&^shift != 0:
		for _, item := range c.menuItems() {
			if item.Shortcut != nil && item.Shortcut.ShortcutName() == shortcut.ShortcutName() {
				item.Action()
				return
			}
		}
		if f, ok := focused.(fyne.Shortcutable); ok {
			f.TypedShortcut(shortcut)
		}
	case focused != nil:
		focused.TypedKey(&fyne.KeyEvent{Name: name})
	default:
		c.Canvas().OnTypedKey()(&fyne.KeyEvent{Name: name})
	}
}

// menu chooses an item from the menus.
func (c *curator) menu(menu, text string) {
	c.Helper()
	i := slices.IndexFunc(c.commands, func(command *command) bool { return command.menu == menu && command.text == text })
	if i < 0 || c.commands[i].item.Disabled {
		c.Fatalf("%s has no enabled item %q", menu, text)
	}
	c.commands[i].item.Action()
}

// givePath types a path into the file chooser, and presses Enter.
func (c *curator) givePath(path string) {
	c.hit(ctrl, fyne.KeyA)
	c.write(path)
	c.hit(0, fyne.KeyReturn)
}

func (c *curator) onScan(at image.Point) fyne.PointEvent {
	on := c.desk.scan().view.ToScreen(image.Rectangle{at, at}).Min
	return fyne.PointEvent{Position: fyne.NewPos(float32(on.X), float32(on.Y))}
}

func middle(r image.Rectangle) image.Point { return r.Min.Add(r.Max).Div(2) }

func (c *curator) clickBox(box int, with fyne.KeyModifier) {
	e := &desktop.MouseEvent{PointEvent: c.onScan(middle(c.desk.sheet.picture.Box(box))), Button: desktop.MouseButtonPrimary, Modifier: with}
	c.desk.scan().MouseDown(e)
	c.desk.scan().MouseUp(e)
}

func (c *curator) drag(r image.Rectangle) {
	scan := c.desk.scan()
	scan.MouseDown(&desktop.MouseEvent{PointEvent: c.onScan(r.Min), Button: desktop.MouseButtonPrimary})
	scan.Dragged(&fyne.DragEvent{PointEvent: c.onScan(r.Max)})
	scan.MouseUp(&desktop.MouseEvent{PointEvent: c.onScan(r.Max), Button: desktop.MouseButtonPrimary})
	scan.DragEnd()
}

// fullLine is the open page's line with the most words.
func (c *curator) fullLine() int {
	lines, best := c.desk.sheet.OCR.Lines, 0
	for i, l := range lines {
		if l.End-l.First > lines[best].End-lines[best].First {
			best = i
		}
	}
	return best
}

func (c *curator) stored() app.Counts {
	c.settle()
	counts, err := c.desk.collection.Counts()
	check(c, err)
	return counts
}

func (c *curator) transcribed() []app.Truth {
	c.settle()
	truths, err := c.desk.collection.Transcribed()
	check(c, err)
	return truths
}
