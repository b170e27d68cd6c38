//go:build !headless

package improving

import (
	"image"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"catchword/app"
	"catchword/engine/page"
	"catchword/overlay"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/widgets"
)

const (
	barHeight   = 48
	headHeight  = 44
	rowHeight   = 27
	previewSide = 1800 // pixels: a page that fills a large screen
)

// Compare is the view of two readings of the open page: their texts with the
// differences marked, or the scan beside its repaired image.
type Compare struct {
	Frame   *paint.Drawing
	Scan    *widgets.ScanView
	Images  bool // the images are shown, not the texts
	Loading bool

	repaired *widgets.ScanView
	rows     *widget.List
	row      int       // the one that is marked on the scan, or -1
	runs     [2]string // as the curator chose them
	chose    bool
	shown    *comparison
	turn     int // counts loadings, so that an overtaken one is dropped

	win        *shell.Window
	collection *app.Collection
	screen     session.Screen
	tasks      *session.Tasks
	notices    *session.Notices
	edits      *session.Edits
	list       *session.List
	open       *session.OpenPage
}

// A comparison is two readings of one page, made ready away from Fyne's thread.
type comparison struct {
	of        *session.Shown
	sides     [2]side
	pairs     []app.LinePair
	repaired  *overlay.Picture
	withImage bool // the repair was tried; it is slow, so only once the images are asked for
	recipe    string
	err       error
}

type side struct {
	run string
	*app.Page
	differs []bool // by box
}

// NewCompare makes the view.
func NewCompare(s *session.Session) *Compare {
	v := &Compare{
		win: s.Win, collection: s.Collection, screen: s.Screen, tasks: s.Tasks, notices: s.Notices, edits: s.Edits, list: s.List,
		open: s.Open,
		Scan: widgets.NewScanView(s.Win), repaired: widgets.NewScanView(s.Win), row: -1,
	}
	v.Frame = s.Win.NewDrawing(0, 0, v.paint)
	v.Scan.OnClick = v.clickScan
	v.rows = widget.NewList(v.rowCount,
		func() fyne.CanvasObject { return s.Win.NewDrawing(0, rowHeight-4, func(*paint.Pen) {}) },
		func(i widget.ListItemID, o fyne.CanvasObject) {
			row, shown := o.(*paint.Drawing), v.shown
			row.Paint = func(p *paint.Pen) { v.paintRow(p, shown, i) }
			row.Refresh()
		})
	v.rows.HideSeparators = true
	v.open.Updated.Listen(func(p *session.Shown) {
		if v.screen.View() == session.InCompare && p == v.open.Page() {
			v.load()
		}
	})
	return v
}

func (v *Compare) rowCount() int {
	if v.shown == nil {
		return 0
	}
	return len(v.shown.pairs)
}

// Open shows the view on a page.
func (v *Compare) Open(name string) {
	v.shown, v.Loading, v.Images = nil, true, false
	v.screen.Show(session.InCompare)
	v.open.GoTo(name, nil)
}

// Turn goes to another page of the list.
func (v *Compare) Turn(by int) {
	if at := v.list.Place() + by; at >= 0 && at < len(v.list.Pages()) {
		v.open.GoTo(v.list.Pages()[at].Name, nil)
	}
}

// ShowImages changes between the images and the texts.
func (v *Compare) ShowImages(images bool) {
	v.Images = images
	if images && v.shown != nil && !v.shown.withImage {
		v.load()
	}
	v.screen.Refresh()
}

// runsFor is the two runs to compare: the curator's, if the page has both, or else its first and its last.
func (v *Compare) runsFor(p *session.Shown) (runs [2]string, ok bool) {
	if v.chose && slices.Contains(p.Runs, v.runs[0]) && slices.Contains(p.Runs, v.runs[1]) {
		return v.runs, true
	}
	if len(p.Runs) < 2 {
		return runs, false
	}
	return [2]string{p.Runs[0], p.Runs[len(p.Runs)-1]}, true
}

// Choose sets the runs to compare from now on.
func (v *Compare) Choose(runs [2]string) { v.runs, v.chose = runs, true }

func (v *Compare) load() {
	v.turn++
	turn, p, began := v.turn, v.open.Page(), time.Now()
	runs, two := v.runsFor(p)
	images := v.Images
	v.Loading = true
	v.tasks.Go(func() func() {
		c := &comparison{of: p, withImage: images}
		if two {
			c.err = c.read(v.collection, runs)
		}
		return func() {
			if turn == v.turn {
				v.arrive(c)
				v.win.Stopwatch.Ready("compare", began)
			}
		}
	})
}

func (c *comparison) read(collection *app.Collection, runs [2]string) error {
	for i, run := range runs {
		p, err := collection.PageIn(c.of.Page, run)
		if err != nil {
			return err
		}
		c.sides[i] = side{run: run, Page: p}
	}
	left, right := c.sides[0].Page, c.sides[1].Page
	c.sides[0].differs, c.sides[1].differs = app.Differences(left, right), app.Differences(right, left)
	c.pairs = app.PairLines(left, right)
	if !c.withImage {
		return nil
	}
	// Without a scan that can be repaired, the texts can still be compared.
	if repair, err := collection.RepairOf(c.of.Page); err == nil {
		if gray, err := repair.Preview(repair.Recipe, previewSide); err == nil {
			c.repaired, c.recipe = overlay.NewPicture(nil, gray), describe(repair.Recipe)
		}
	}
	return nil
}

func (v *Compare) arrive(c *comparison) {
	turned := v.shown == nil || v.shown.of.Name != c.of.Name
	v.shown, v.row, v.Loading = c, -1, false
	v.Scan.SetScene(overlay.Scene{Picture: c.of.Picture})
	v.repaired.SetScene(overlay.Scene{Picture: c.repaired})
	v.Scan.FitPage()
	v.repaired.FitPage()
	v.rows.Refresh()
	if turned {
		v.rows.ScrollToTop()
	}

	v.screen.Refresh()
}

// Ready reports whether two readings of the open page are shown.
func (v *Compare) Ready() bool {
	return v.shown != nil && v.shown.err == nil && v.shown.sides[1].Page != nil && v.shown.of.Name == v.open.Wanted()
}

// Keep makes the left (0) or the right (1) reading the page's own.
func (v *Compare) Keep(which int) {
	name, run := v.shown.of.Name, v.shown.sides[which].run
	if run == v.shown.of.Run {
		return
	}
	v.edits.Write(func() error { return v.collection.KeepReading([]string{name}, run) }, func(err error) {
		if err == nil {
			v.list.SetGain(name, 0)
			v.notices.Say(name + " now has the reading “" + session.RunName(run) + "”. Undo takes that back.")
			v.open.Outdate()
			v.open.Reread()
		}
	})
}

// Step marks the next (1) or the previous (-1) row on the scan.
func (v *Compare) Step(by int) {
	if n := v.rowCount(); n > 0 {
		v.mark(min(max(v.row+by, 0), n-1))
	}
}

func (v *Compare) mark(row int) {
	v.row = row
	place := v.shown.place(row)
	v.Scan.SetScene(overlay.Scene{Picture: v.shown.of.Picture, Selected: []image.Rectangle{place}})
	if bounds := v.shown.of.Picture.Bounds(); !place.Empty() {
		v.Scan.Fit(place.Inset(-bounds.Dx() / 40).Intersect(bounds))
	}
	v.rows.ScrollTo(row)
	v.rows.Refresh()
}

func (v *Compare) clickScan(at image.Point, _ bool) {
	for row := range v.rowCount() {
		if !v.Images && at.In(v.shown.place(row)) {
			v.mark(row)
			return
		}
	}
}

// place is where a row's lines lie on the scan.
func (c *comparison) place(row int) image.Rectangle {
	s, lines := c.sides[1], c.pairs[row].Right
	if len(lines) == 0 {
		s, lines = c.sides[0], c.pairs[row].Left
	}
	var r image.Rectangle
	for _, line := range lines {
		r = r.Union(s.OCR.Lines[line].Rect)
	}
	return page.Scaling(s.OCR.Bounds().Size(), c.of.Picture.Bounds().Size()).Rect(r)
}
