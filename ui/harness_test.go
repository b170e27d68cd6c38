//go:build !headless

package ui

import (
	"image"
	"os"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"catchword/app"
	"catchword/ui/internal/uitest"
)

// userEnv is the environment before TestMain changed it, for the go command.
var userEnv = os.Environ()

func TestMain(m *testing.M) { uitest.Main(m) }

// A curator works the whole window in a test.
type curator struct {
	*uitest.Driver
	*window
	app fyne.App
}

func newCurator(t testing.TB, path string) *curator {
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	c := &curator{Driver: uitest.NewDriver(t), app: test.NewTempApp(t)}
	c.launch(path)
	t.Cleanup(c.exit)
	return c
}

// atWork is a curator with some pages of the sample book open and assessed.
func atWork(t testing.TB, pages int) *curator {
	c := newCurator(t, uitest.SampleBook(t, pages))
	c.awaitSurvey()
	return c
}

func (c *curator) launch(path string) {
	c.Driver = uitest.NewDriver(c.TB)
	c.window = newWindow(c.app, Options{Version: "1.2.3", Path: path}, c.Do)
	c.Attach(c.Window)
	c.begin()
}

func (c *curator) exit() {
	if !c.Ended() {
		c.quit()
		uitest.Check(c.TB, c.end())
	}
}

// restart quits, and starts the program again on the same collection.
func (c *curator) restart() {
	path := c.workspace.folder.Path()
	c.exit()
	c.launch(path)
	c.awaitSurvey()
}

// settle waits until no edit, job or reading is under way.
func (c *curator) settle() {
	c.Helper()
	c.Await("the window to settle", func() bool {
		d := c.workspace
		return c.start.Opening == "" && (d == nil || d.edits.Saving() == 0 && len(d.jobs.All()) == 0 && !d.open.Fetching() &&
			!d.list.Loading() &&
			!d.lines.Choosing && !d.lines.Reading && !d.pages.Review.Loading && !d.overview.Loading)
	})
}

func (c *curator) awaitSurvey() {
	c.Helper()
	c.Await("the survey", func() bool {
		d := c.workspace
		return d != nil && !d.list.Status().Busy() && !d.list.Loading() && (len(d.list.Pages()) == 0 ||
			d.open.HasPage() && (d.open.Touched() || d.open.Wanted() == d.list.Pages()[0].Name))
	})
	c.settle()
}

func (c *curator) onScan(at image.Point) fyne.PointEvent {
	on := c.workspace.scan().View.ToScreen(image.Rectangle{at, at}).Min
	return fyne.PointEvent{Position: fyne.NewPos(float32(on.X), float32(on.Y))}
}

func middle(r image.Rectangle) image.Point { return r.Min.Add(r.Max).Div(2) }

func (c *curator) clickBox(box int, with fyne.KeyModifier) {
	e := &desktop.MouseEvent{PointEvent: c.onScan(middle(c.workspace.open.Page().Picture.Box(box))), Button: desktop.MouseButtonPrimary,
		Modifier: with}
	c.workspace.scan().MouseDown(e)
	c.workspace.scan().MouseUp(e)
}

func (c *curator) drag(r image.Rectangle) {
	scan := c.workspace.scan()
	scan.MouseDown(&desktop.MouseEvent{PointEvent: c.onScan(r.Min), Button: desktop.MouseButtonPrimary})
	scan.Dragged(&fyne.DragEvent{PointEvent: c.onScan(r.Max)})
	scan.MouseUp(&desktop.MouseEvent{PointEvent: c.onScan(r.Max), Button: desktop.MouseButtonPrimary})
	scan.DragEnd()
}

// fullLine is the open page's line with the most words.
func (c *curator) fullLine() int {
	lines, best := c.workspace.open.Page().OCR.Lines, 0
	for i, l := range lines {
		if l.End-l.First > lines[best].End-lines[best].First {
			best = i
		}
	}
	return best
}

func (c *curator) stored() app.Counts {
	c.settle()
	counts, err := c.workspace.collection.Counts()
	uitest.Check(c.TB, err)
	return counts
}

func (c *curator) transcribed() []app.Truth {
	c.settle()
	truths, err := c.workspace.collection.Transcribed()
	uitest.Check(c.TB, err)
	return truths
}
