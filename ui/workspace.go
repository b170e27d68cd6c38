//go:build !headless

package ui

import (
	"errors"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"catchword/app"
	"catchword/ui/internal/improving"
	"catchword/ui/internal/misreadings"
	"catchword/ui/internal/ocr"
	"catchword/ui/internal/overview"
	"catchword/ui/internal/pages"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/team"
	"catchword/ui/internal/training"
	"catchword/ui/internal/transcribe"
	"catchword/ui/internal/transfer"
	"catchword/ui/internal/widgets"
)

// A workspace shows one open collection. It makes the views, and shows one at a time
// between the two bars.
type workspace struct {
	view   session.View
	frame  fyne.CanvasObject
	middle *fyne.Container
	bars   *bars

	pages    *pages.View
	lines    *transcribe.View
	overview *overview.View
	model    *training.View
	ocr      *ocr.Dialogs
	transfer *transfer.Dialogs
	mend     *misreadings.Dialogs
	team     *team.Dialogs
	history  *history
	improver *improving.Improver
	compare  *improving.Compare
	repair   *improving.Repair

	window     *window
	session    *session.Session
	collection *app.Collection
	folder     *session.Folder
	notices    *session.Notices
	edits      *session.Edits
	jobs       *session.Jobs
	list       *session.List
	open       *session.OpenPage
	selection  *session.Selection
}

const topHeight, statusHeight = 46, 28

func newWorkspace(w *window, sitting session.Sitting) *workspace {
	ws := &workspace{window: w, view: session.InPages}
	s := session.New(w.Window, w.settings, ws, sitting)
	ws.session, ws.collection, ws.folder, ws.notices = s, s.Collection, s.Folder, s.Notices
	ws.edits, ws.jobs, ws.list, ws.open, ws.selection = s.Edits, s.Jobs, s.List, s.Open, s.Selection

	h := host{ws}
	ws.pages, ws.lines, ws.overview, ws.model = pages.New(s, h), transcribe.New(s, h, sitting.Drafts), overview.New(s, h), training.New(s, h)
	ws.ocr, ws.transfer = ocr.New(s, h), transfer.New(s, h)
	ws.compare = improving.NewCompare(s)
	ws.improver = improving.NewImprover(s, ws.compare.Open, h.ShowLost)
	ws.repair = improving.NewRepair(s, ws.improver)
	ws.mend, ws.team = misreadings.New(s), team.New(s)
	ws.history, ws.bars = newHistory(s, ws.lines, ws.pages.Review), newBars(s, ws)
	ws.middle = container.NewStack(ws.pages.Frame)
	ws.frame = w.NewDrawing(leastWidth, leastHeight, func(p *paint.Pen) {
		p.Place(ws.middle, paint.Rect(0, topHeight, p.W, p.H-topHeight-statusHeight))
		p.Place(ws.bars.top, paint.Rect(0, 0, p.W, topHeight))
		p.Place(ws.bars.status, paint.Rect(0, p.H-statusHeight, p.W, statusHeight))
	})
	s.Start(sitting.Page)
	return ws
}

// stop ends all work but the edits, to which it adds what is still unsaved.
func (ws *workspace) stop() {
	ws.pages.Text.Leave()
	ws.lines.SaveDrafts()
	ws.session.Stop()
}

// release waits for what stop left running, and closes the collection. It may be called from any goroutine.
func (ws *workspace) release() error {
	lost := ws.session.Wait()
	closing := ws.collection.Close()
	if err := ws.collection.BackupError(); err != nil && !errors.Is(closing, err) {
		closing = errors.Join(closing, err)
	}
	return errors.Join(lost, closing)
}

var tabs = []struct {
	view        session.View
	name, about string
}{
	{session.InPages, "Pages", "Look at each page, and label its boxes as text or noise."},
	{session.InLines, "Lines", "Transcribe the lines that will improve the OCR most."},
	{session.InOverview, "Overview", "The whole collection at a glance."},
	{session.InModel, "Model", "Retrain on your labels, tune the OCR and run the OCR again."},
}

func (ws *workspace) View() session.View { return ws.view }

// tab is the view, with the review, the comparison and the repair counted as parts of Pages.
func (ws *workspace) tab() session.View {
	if ws.view&(session.InReview|session.InCompare|session.InRepair) != 0 {
		return session.InPages
	}
	return ws.view
}

func (ws *workspace) Show(v session.View) {
	ws.pages.Text.Leave()
	if ws.view == session.InReview && v != session.InReview {
		ws.pages.Scan.FitPage()
	}
	ws.view, ws.pages.Bare = v, false
	if v != session.InPages {
		ws.open.Touch()
	}
	frame := ws.pages.Frame
	switch v {
	case session.InLines:
		frame = ws.lines.Frame
		ws.lines.Enter()
	case session.InOverview:
		frame = ws.overview.Frame
		ws.overview.Load()
	case session.InCompare:
		frame = ws.compare.Frame
	case session.InRepair:
		frame = ws.repair.Frame
	case session.InModel:
		frame = ws.model.Frame
		ws.model.Load()
	}
	if !slices.Contains(ws.middle.Objects, frame) {
		ws.middle.Objects = []fyne.CanvasObject{frame}
		ws.middle.Refresh()
		ws.pages.Sidebar.Reveal()
	}
	ws.window.Tips().Hide()
	ws.window.RestoreFocus()
	ws.Redraw()
}

func (ws *workspace) RefreshStatus() { ws.bars.status.Refresh() }

func (ws *workspace) Refresh() {
	ws.bars.top.Refresh()
	ws.bars.status.Refresh()
	switch ws.view {
	case session.InCompare:
		ws.compare.Frame.Refresh()
	case session.InRepair:
		ws.repair.Frame.Refresh()
	case session.InPages, session.InReview:
		ws.pages.Refresh()
	case session.InLines:
		ws.lines.Refresh()
	case session.InOverview:
		ws.overview.Drawing.Refresh()
	case session.InModel:
		ws.model.Drawing.Refresh()
	}
	ws.window.Commands.Update()
}

func (ws *workspace) Redraw() {
	if ws.view == session.InLines {
		ws.lines.ShowPlace()
	} else {
		ws.pages.ShowScene()
	}
	ws.Refresh()
}

// scan is the pane that shows the page in the present view.
func (ws *workspace) scan() *widgets.ScanView {
	switch ws.view {
	case session.InLines:
		return ws.lines.Scan
	case session.InCompare:
		return ws.compare.Scan
	case session.InRepair:
		return ws.repair.Scan
	}
	return ws.pages.Scan
}

func (ws *workspace) fitPage() {
	ws.scan().FitPage()
	ws.Refresh()
}

// editor is where typing goes in the present view, or nil.
func (ws *workspace) editor() shell.Editor {
	if ws.view == session.InLines && ws.lines.Work.Current() != nil {
		return ws.lines.Editor
	}
	if ws.pages.Text.Editing() {
		return ws.pages.Text.Editor
	}
	return nil
}

func (ws *workspace) holdSpace(down bool) {
	if ws.view&session.OnPage != 0 {
		ws.pages.ShowBare(down)
	}
}

// nextDoubtful goes on (1) or back (-1) to what the model is unsure of.
func (ws *workspace) nextDoubtful(direction int) {
	if ws.view == session.InLines {
		ws.lines.Editor.SelectDoubtful(direction)
		return
	}
	ws.pages.NextDoubtful(direction)
}
