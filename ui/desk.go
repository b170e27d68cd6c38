//go:build !headless

package ui

import (
	"context"
	"image"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"catchword/app"
	"catchword/overlay"
)

// A desk is an open collection and all that the views share of it.
type desk struct {
	*window
	collection *app.Collection
	path       string
	options    app.Options
	ctx        context.Context // ends when the desk is closed
	cancel     context.CancelFunc
	busy       sync.WaitGroup // goroutines that use the collection

	// The list of pages: listing.go.
	query    app.Query
	list     []*app.Summary
	status   app.Status
	notes    []string
	relister relister
	touched  bool // the curator has chosen something, so the worst page is no longer followed

	// The open page: sheet.go and selection.go.
	wanted    string // the page that is open, or is about to be
	sheet     *sheet
	turns     int // counts requests for a page, so that an overtaken one is dropped
	fetching  bool
	whenShown func()
	selected  []int           // boxes; the last is the one that arrows start from
	chosen    bool            // the curator made the selection in Pages, and has done nothing with it
	drawn     image.Rectangle // an area that was dragged and holds no box
	problem   int             // the highlighted one of the page's problems, or -1
	layers    overlay.Layers
	heat      app.Heat
	bare      bool
	began     time.Time // of opening

	// The store: edits.go and jobs.go.
	ledger   ledger
	lastEdit chan struct{} // is closed when all edits so far are done
	saving   int           // edits under way
	edition  int           // counts finished edits and changes of model
	unsaved  error         // why the last edit failed
	jobs     []*job
	message  string

	view     view
	frame    fyne.CanvasObject
	top      *drawing
	bottom   *drawing
	middle   *fyne.Container
	pages    *pagesView
	review   review
	lines    *linesView
	overview *overviewView
	model    *modelView
}

const (
	pageSetting  = "page"
	draftSetting = "drafts"
)

// A deskStart is what the store remembers of the last sitting.
type deskStart struct {
	page, drafts string
	ledger       ledger
}

func readStart(c *app.Collection) deskStart {
	return deskStart{c.Setting(pageSetting), c.Setting(draftSetting), readLedger(c)}
}

func newDesk(w *window, c *app.Collection, path string, o app.Options, start deskStart, began time.Time) *desk {
	d := &desk{
		window: w, collection: c, path: path, options: o, began: began, ledger: start.ledger,
		view: inPages, problem: -1, status: app.Status{Listing: true}, lastEdit: make(chan struct{}),
		layers: overlay.Layers(preferred(w.prefs, "layers", int(overlay.Boxes|overlay.Missed))),
		heat:   w.storedHeat(),
		query:  app.Query{Sort: w.order()},
	}
	close(d.lastEdit)
	d.ctx, d.cancel = context.WithCancel(context.Background())
	d.top, d.bottom = w.newDrawing(0, 46, d.paintTop), w.newDrawing(0, 28, d.paintStatus)
	d.pages, d.lines, d.overview, d.model = newPagesView(d), newLinesView(d, start.drafts), newOverviewView(d), newModelView(d)
	d.middle = container.NewStack(d.pages.frame)
	d.frame = w.newDrawing(leastWidth, leastHeight, func(p *pen) {
		p.place(d.middle, area{0, 46, p.w, p.h - 46 - 28})
		p.place(d.top, area{0, 0, p.w, 46})
		p.place(d.bottom, area{0, p.h - 28, p.w, 28})
	})
	c.Survey(func() { d.post(d.relist) })
	if start.page != "" && o.Results == "" {
		d.touched = true
		d.goTo(start.page, nil)
	}
	return d
}

func (d *desk) root() string {
	root, err := filepath.Abs(d.collection.Root())
	if err != nil {
		return d.collection.Root()
	}
	return root
}

// brief leaves out of a text where the collection lies, which the curator knows.
func (d *desk) brief(text string) string {
	if above := filepath.Dir(d.root()); above != filepath.Dir(above) {
		return strings.ReplaceAll(text, d.root(), filepath.Base(d.root()))
	}
	return text
}

// stop ends all work but the edits, to which it adds what is still unsaved.
func (d *desk) stop() {
	d.lines.saveDrafts()
	d.savePlace()
	d.cancel()
}

// release waits for what stop left running. It may be called from any goroutine.
func (d *desk) release(closeCollection bool) error {
	d.busy.Wait()
	if closeCollection {
		return d.collection.Close()
	}
	return nil
}

// post has f run on Fyne's thread, unless the desk has been closed by then.
func (d *desk) post(f func()) {
	d.window.post(func() {
		if d.ctx.Err() == nil {
			f()
		}
	})
}

// after has f run on Fyne's thread after a while, unless the desk has been closed.
func (d *desk) after(delay time.Duration, f func()) {
	time.AfterFunc(delay, func() { d.post(f) })
}

// background runs work on another goroutine, and then what it returns on Fyne's
// thread. work may use the collection and the context, and nothing else of the desk.
func (d *desk) background(work func() (then func())) {
	d.busy.Go(func() {
		if then := work(); then != nil {
			d.post(then)
		}
	})
}

var tabs = []struct {
	view        view
	name, about string
}{
	{inPages, "Pages", "Look at each page, and label its boxes as text or noise."},
	{inLines, "Lines", "Transcribe the lines that will improve the OCR most."},
	{inOverview, "Overview", "The whole collection at a glance."},
	{inModel, "Model", "Retrain on your labels, tune Tesseract and run the OCR again."},
}

// tab is the view, with the review counted as part of Pages.
func (d *desk) tab() view {
	if d.view == inReview {
		return inPages
	}
	return d.view
}

func (d *desk) show(v view) {
	if d.view == inReview && v != inReview {
		d.pages.scan.fitPage()
	}
	d.view, d.bare, d.touched = v, false, d.touched || v != inPages
	frame := d.pages.frame
	switch v {
	case inLines:
		frame = d.lines.frame
		d.lines.enter()
	case inOverview:
		frame = d.overview.frame
		d.overview.load()
	case inModel:
		frame = d.model.frame
		d.model.load()
	}
	if !slices.Contains(d.middle.Objects, frame) {
		d.middle.Objects = []fyne.CanvasObject{frame}
		d.middle.Refresh()
		d.pages.list.reveal()
	}
	d.tips.hide()
	d.restoreFocus()
	d.redraw()
}

// refresh paints all that is in view again, but for the scan.
func (d *desk) refresh() {
	d.top.Refresh()
	d.bottom.Refresh()
	switch d.tab() {
	case inPages:
		d.pages.refresh()
	case inLines:
		d.lines.refresh()
	case inOverview:
		d.overview.drawing.Refresh()
	case inModel:
		d.model.drawing.Refresh()
	}
	d.updateMenu()
}

// redraw paints the scan again too.
func (d *desk) redraw() {
	if d.view == inLines {
		d.lines.showPlace()
	} else {
		d.pages.showScene()
	}
	d.refresh()
}

// scan is the pane that shows the page in the present view.
func (d *desk) scan() *scanView {
	if d.view == inLines {
		return d.lines.scan
	}
	return d.pages.scan
}

func (d *desk) fitPage() {
	d.scan().fitPage()
	d.refresh()
}

// say puts a passing message in the status bar.
func (d *desk) say(message string) {
	d.message = message
	d.bottom.Refresh()
	d.after(7*time.Second, func() {
		if d.message == message {
			d.message = ""
			d.bottom.Refresh()
		}
	})
}
