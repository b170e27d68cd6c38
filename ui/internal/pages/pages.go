//go:build !headless

package pages

import (
	"fmt"
	"image"

	"fyne.io/fyne/v2"

	"catchword/app"
	"catchword/engine/page"
	"catchword/overlay"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/settings"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/text"
	"catchword/ui/internal/widgets"
	"catchword/ui/internal/wording"
)

// A Host does what the Pages view asks of other views.
type Host interface {
	ChooseCollection()
	ExportPages(names []string)
	Improve(names []string, model string)
	Train(then func())
	TranscribePage()
	TranscribeSelection()
	OfferLike(page, read, right string)
	ShowLost()
}

// View is the list of pages, the open page, and the inspector.
type View struct {
	Frame     fyne.CanvasObject
	Sidebar   *sidebar
	centre    *paint.Drawing
	Scan      *widgets.ScanView
	Text      *text.Pane
	textEdge  *widgets.Divider
	Inspector *paint.Drawing
	hovered   int // the box under the pointer, or -1
	Review    *Review
	Many      *Many
	Mender    *Mender
	Bare      bool // the scan is shown without any layer
	jump      bool // the next list is to be opened at its first page

	host       Host
	win        *shell.Window
	collection *app.Collection
	settings   *settings.Settings
	screen     session.Screen
	folder     *session.Folder
	notices    *session.Notices
	list       *session.List
	open       *session.OpenPage
	selection  *session.Selection
}

// New makes the view.
func New(s *session.Session, host Host) *View {
	v := &View{
		win: s.Win, collection: s.Collection, settings: s.Settings, screen: s.Screen, folder: s.Folder, notices: s.Notices,
		list: s.List, open: s.Open, selection: s.Selection,
		host: host, Scan: widgets.NewScanView(s.Win), hovered: -1,
	}
	v.Sidebar, v.Review, v.Many = newSidebar(s, v), newReview(s, v), newMany(s, v)
	v.Mender = newMender(s, v)
	v.Scan.Grabs, v.Scan.OnDrop = v.Mender.grabs, v.Mender.drop
	v.Text = text.New(s, textHost{host, v.Scan})
	v.textEdge = widgets.NewDivider(v.win, "text width", 400, 220, -1, func() { v.centre.Refresh() })
	v.listen()
	v.centre, v.Inspector = v.win.NewDrawing(0, 0, v.paintCentre), v.win.NewDrawing(0, 0, newInspector(s, v).paint)
	v.Scan.OnClick, v.Scan.OnArea, v.Scan.OnHover = v.clickPage, v.dragPage, v.hover
	v.Scan.OnMove = func() {
		v.open.Touch()
		v.centre.Refresh()
	}
	side := v.win.Tips().Scroll(v.Inspector)
	var frame *paint.Drawing
	left := widgets.NewDivider(v.win, "list width", 284, 250, 1, func() { frame.Refresh() })
	right := widgets.NewDivider(v.win, "inspector width", 300, 250, -1, func() { frame.Refresh() })
	frame = v.win.NewDrawing(0, 0, func(p *paint.Pen) {
		l := left.Within(p.W - right.Least - 440)
		r := right.Within(p.W - l - 440)
		p.Place(v.Sidebar.Frame, paint.Rect(0, 0, l, p.H))
		p.Place(v.centre, paint.Rect(l, 0, p.W-l-r, p.H))
		p.Place(side, paint.Rect(p.W-r, 0, r, p.H))
		widgets.PaintDivider(p, left, l)
		widgets.PaintDivider(p, right, p.W-r)
	})
	v.Frame = frame
	return v
}

func (v *View) Refresh() {
	v.Sidebar.refresh()
	v.centre.Refresh()
	v.Text.Follow()
	v.Inspector.Refresh()
}

func (v *View) ShowScene() {
	s := v.open.Page()
	if s == nil {
		return
	}
	scene := s.Scene
	if !v.Bare {
		scene.Layers = v.settings.Layers()
		for _, box := range v.selection.Boxes() {
			scene.Selected = append(scene.Selected, s.Picture.Box(box))
		}
		if !v.selection.Drawn().Empty() {
			scene.Selected = append(scene.Selected, v.selection.Drawn())
		}
		for _, e := range s.Lost {
			r, _, _ := e.On(s.Page)
			scene.Problems = append(scene.Problems, r)
		}
		if v.selection.Problem() >= 0 {
			scene.Problems = s.Problems[v.selection.Problem()].Where
		}
	}
	v.Scan.SetScene(scene)
}

func (v *View) SetLayers(l overlay.Layers) {
	v.Bare = false
	v.settings.SetLayers(l)
	v.open.Touch()
	v.screen.Redraw()
}

func (v *View) SetHeat(h app.Heat) {
	v.settings.SetHeat(h)
	v.SetLayers(v.settings.Layers() | overlay.Heatmap)
	v.open.Reload(nil)
}

func (v *View) ShowBare(bare bool) {
	if v.Bare != bare {
		v.Bare = bare
		v.screen.Redraw()
	}
}

func (v *View) hover(at image.Point, pointer fyne.Position) {
	s := v.open.Page()
	box := s.Picture.BoxAt(at, v.Scan.Slack())
	if box == v.hovered && v.win.Tips().Text != "" {
		return
	}
	v.hovered = box
	if box < 0 {
		v.win.Tips().Hide()
		return
	}
	b := &s.OCR.Boxes[box]
	verdict, _ := verdictText(s.Verdicts[box])
	text := wording.Quoted(b.Text) + "\n" + wording.Joined(verdict, confidenceText(b.Confidence))
	if v.settings.Layers()&overlay.Heatmap != 0 {
		text += "\n" + settings.Heats[v.settings.Heat()].Name + " of the line: " + wording.Percent(s.Scene.Heat[b.Line])
	}
	v.win.Tips().ShowNow(text, paint.Body, pointer)
}

func confidenceText(confidence float64) string {
	if !page.Known(confidence) {
		return "no confidence given"
	}
	return "confidence " + wording.Percent(confidence)
}

func (v *View) paintCentre(p *paint.Pen) {
	if v.open.Page() == nil {
		p.Fill(p.Area, paint.Backdrop)
		v.PaintNoPage(p)
		return
	}
	const strip = 36
	top := float32(strip)
	p.Fill(paint.Rect(0, 0, p.W, strip), paint.Backdrop)
	if v.screen.View() == session.InReview {
		v.Review.paint(p, paint.Rect(0, strip, p.W, 44))
		top += 44
	}
	v.placePanes(p, paint.Rect(0, top, p.W, p.H-top-strip+4))
	p.Fill(paint.Rect(0, p.H-strip+4, p.W, strip-4), paint.Backdrop)

	x, y := float32(12), float32(strip/2+2)
	for i, l := range settings.Layers {
		x = p.Chip(x, y, fmt.Sprint(i+1, "  ", l.Name), v.settings.Layers()&l.Layer != 0, l.About, func() {
			v.SetLayers(v.settings.Layers() ^ l.Layer)
		})
	}
	x = p.Chip(x, y, "5  Text", v.Text.Shown, "The page's text beside the scan, to read and correct.", v.Text.Toggle)
	x = p.Chip(x, y, "6  Structure", v.Mender.Shown(), "What each part of the page is, and the order of reading. Mend both here.", v.Mender.Toggle)
	right := p.W - 12
	if v.settings.Layers()&overlay.Heatmap != 0 && x+paint.ChipWidth(settings.Heats[v.settings.Heat()].Name+paint.DropRoom) < right {
		x = settings.PaintHeatChip(p, x, y, v.settings.Heat(), v.win.Commands)
	}
	if !v.open.HasPage() {
		p.TextBefore(right, y, paint.Small.Shorten("Reading…", right-x), paint.Small)
	} else if right-x > 90 {
		right = p.TextBefore(right, y, wording.Percent(v.Scan.View.Scale), paint.Small)
		p.Link(right-12-paint.Small.Width("Fit"), y, "Fit", paint.Small.In(paint.Accent),
			"Show the whole page (0). Ctrl and the wheel zoom, and the middle button pans.", func() {
				v.Scan.FitPage()
				v.centre.Refresh()
			})
	}
	shown := v.settings.Layers()
	if v.Bare {
		shown = 0
	}
	widgets.PaintLegend(p, paint.Rect(0, p.H-strip+4, p.W, strip-8), shown)
}

func (v *View) PaintNoPage(p *paint.Pen) {
	switch {
	case v.list.Status().Busy() || v.list.Status().Pages > 0:
		p.Hint(p.Area, "Reading the first page…", "")
	default:
		p.Hint(p.Area, "No pages were found here",
			"Catchword looks in "+v.folder.Root()+
				" and the folders in it for images (JPEG, PNG, TIFF, JPEG 2000), PDFs and OCR files (hOCR, ALTO, PAGE, ABBYY, TSV, text).",
			paint.Button{Text: "Open another folder…", Tone: paint.Accent, Tap: v.host.ChooseCollection})
	}
}
