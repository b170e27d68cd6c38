//go:build !headless

package transcribe

import (
	"image"

	"fyne.io/fyne/v2"

	"catchword/app"
	"catchword/overlay"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/settings"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/widgets"
	"catchword/ui/internal/wording"
)

// A Host does what the Lines view asks of other views.
type Host interface {
	AskOCR(only []string, like string)
	AskTuning()
	// Proofreading reports whether a word is being edited, and ResumeAfter goes on with that after a line.
	Proofreading() bool
	ResumeAfter(page string, line int)
}

const (
	cardHeight = 146 // at about which cards share out the room
	mostCards  = 5   // in a taller window they grow instead
)

// View shows the queue of lines, each as its image above its text, and
// beside it the page of the line in hand. What its keys do is in transcribe.go.
type View struct {
	Work    app.Worklist
	Frame   fyne.CanvasObject
	cards   *paint.Drawing
	side    *paint.Drawing
	Scan    *widgets.ScanView
	Editor  *widgets.LineEditor
	palette palette

	editing   *app.LineTask             // the line that the editor holds
	errand    *errand                   // nil unless the line in hand was opened from Pages
	slots     int                       // cards in view
	nearPages map[string]*session.Shown // of the near lines; nil for a page that has gone
	Reading   bool
	images    *lineImages
	farCorner bool // the keys move the bottom right corner of the box, not the top left

	Choosing, stale, recalled bool
	changes                   int // counts changes, so that only the last of a burst saves the drafts
	savedDrafts               string

	host       Host
	win        *shell.Window
	collection *app.Collection
	settings   *settings.Settings
	screen     session.Screen
	tasks      *session.Tasks
	notices    *session.Notices
	edits      *session.Edits
	list       *session.List
	open       *session.OpenPage
	selection  *session.Selection
	checks     *session.Checks
	folder     *session.Folder
}

// New makes the view, with the lines that were half typed at the last sitting.
func New(s *session.Session, host Host, drafts string) *View {
	v := &View{
		folder: s.Folder, win: s.Win, collection: s.Collection, settings: s.Settings, screen: s.Screen, tasks: s.Tasks, notices: s.Notices,
		edits: s.Edits, list: s.List, open: s.Open, selection: s.Selection, checks: s.Checks,
		host: host, Work: app.WorklistOfDrafts(drafts), savedDrafts: drafts, stale: true, slots: 3,
		nearPages: map[string]*session.Shown{}, Scan: widgets.NewScanView(s.Win),
	}
	v.palette = v.storedPalette()
	v.images = newLineImages(s, func() { v.cards.Refresh() })
	v.list.Listed.Listen(func(bool) { v.surveyed() })
	v.folder.BookChanged.Listen(func(struct{}) { v.changeBook() })
	v.open.Updated.Listen(v.update)
	v.checks.Ready.Listen(func(string) { v.checked() })
	v.open.Reloaded.Listen(func(struct{}) { v.rerank() })
	v.Scan.OnResize = v.adjust
	v.Editor = widgets.NewLineEditor(v.win, v.typed)
	v.cards, v.side = v.win.NewDrawing(0, 0, v.paintCards), v.win.NewDrawing(0, 0, v.paintSide)
	v.Scan.OnClick, v.Scan.OnArea = v.clickPlace, v.dragPlace
	var frame *paint.Drawing
	edge := widgets.NewDivider(v.win, "line's page width", 380, 260, -1, func() { frame.Refresh() })
	frame = v.win.NewDrawing(0, 0, func(p *paint.Pen) {
		if !edge.Chosen {
			edge.Width = 0.3 * p.W
		}
		side := edge.Within(p.W - 640)
		p.Place(v.cards, paint.Rect(0, 0, p.W-side, p.H))
		p.Place(v.side, paint.Rect(p.W-side, 0, side, p.H))
		widgets.PaintDivider(p, edge, p.W-side)
	})
	v.Frame = frame
	return v
}

func (v *View) Refresh() {
	v.cards.Refresh()
	v.side.Refresh()
	v.Editor.Refresh()
}

// ShowPlace shows the open page, with the line in hand marked on it.
func (v *View) ShowPlace() {
	s := v.open.Page()
	if s == nil {
		return
	}
	scene := s.Scene
	scene.Layers = overlay.Heatmap | v.settings.Layers()&overlay.Missed
	v.Scan.Resizable = image.Rectangle{}
	turned := v.Scan.Scene.Picture != s.Picture
	if c := v.Work.Current(); c != nil && c.Page == s.Name {
		scene.Selected = []image.Rectangle{placeOf(c, s)}
		if s.HasImage {
			v.Scan.Resizable = scene.Selected[0]
		}
	}
	v.Scan.SetScene(scene)
	if turned {
		v.Scan.FitPage()
	} else if len(scene.Selected) > 0 && !v.Scan.View.ToScreen(scene.Selected[0]).Overlaps(image.Rectangle{Max: v.Scan.View.Size}) {
		v.Scan.Reveal(scene.Selected[0])
	}
}

func (v *View) paintSide(p *paint.Pen) {
	p.Fill(p.Area, paint.Backdrop)
	if v.open.Page() == nil {
		return
	}
	const help = "Click a line to take it next. Drag the marked line's edges to adjust its box, or drag around print that was missed."
	bottom := p.H - paint.Small.Height(help, p.W-28) - 10
	chip := p.W - 12 - paint.ChipWidth(settings.Heats[v.settings.Heat()].Name+paint.DropRoom)
	p.Text(14, 24, paint.Strong.ShortenPath(v.open.Page().Name, chip-22), paint.Strong)
	settings.PaintHeatChip(p, chip, 24, v.settings.Heat(), v.win.Commands)
	p.Place(v.Scan, paint.Rect(0, 38, p.W, bottom-38-32))
	widgets.PaintLegend(p, paint.Rect(0, bottom-32, p.W, 28), v.Scan.Scene.Layers)
	p.Paragraph(14, bottom, p.W-28, help, paint.Small)
}

func (v *View) paintCards(p *paint.Pen) {
	const x, top = 16, 48
	width := p.W - 2*x
	v.paintProgress(p, x, top/2+1, width)
	bottom := v.paintPalette(p, x, p.H-10, width)
	room := paint.Rect(x, top, width, bottom-top-2)
	if v.Work.Current() == nil {
		v.paintNoLine(p, room)
		return
	}
	// The line in hand keeps its place, the second, as the others move past it.
	v.slots = min(max(int(room.H/cardHeight+0.35), 2), mostCards)
	room.H /= float32(v.slots)
	for i := v.Work.At - 1; i < min(v.Work.At-1+v.slots, len(v.Work.Tasks)); i++ {
		if a := (paint.Rect(room.X, room.Y, room.W, room.H-8)); i >= 0 {
			v.paintCard(p, a, i)
		} else {
			p.Box(a, paint.Paper, paint.Rule, 9)
			p.Hint(a.Inset(0, 6), "Correct the text to match the print, and press Enter",
				"Keep the old spelling and the special letters. Underlined words are likely to be wrong, and Tab selects them.")
		}
		room.Y += room.H
	}
}

func (v *View) paintProgress(p *paint.Pen, x, y, width float32) {
	done, goal, strategy := v.edits.Totals().Truths, v.settings.Goal(), v.settings.Strategy()
	text := wording.Number(done) + " of " + wording.Count(goal, "line") + " transcribed"
	if done > goal {
		text = wording.Count(done, "line") + " transcribed"
	}
	p.Text(x, y, text, paint.Strong)
	chips := x + width - paint.ChipWidth(strategy.Name+paint.DropRoom) - paint.ChipWidth(wording.Count(goal, "line")+paint.DropRoom) - 6
	end := chips - 20
	if done >= goal {
		end -= paint.Body.Width("Tune the OCR…") + 20
		p.Link(end+20, y, "Tune the OCR…", paint.Body.In(paint.Accent), "", v.host.AskTuning)
	}
	if start := x + 200; end-start > 30 {
		p.Bar(paint.Rect(start, y-3, min(end-start, 420), 6), float64(done)/float64(goal), paint.Accent)
	}
	chips = p.MenuChip(chips, y, strategy.Name, true, strategy.About, v.win.Commands.Submenu(settings.StrategyMenu))
	p.MenuChip(chips, y, wording.Count(goal, "line"), false,
		"How many lines you aim for. 60 are enough to tune the OCR on one book.", v.win.Commands.Submenu(settings.GoalMenu))
}

func (v *View) paintNoLine(p *paint.Pen, a paint.Area) {
	switch {
	case v.Choosing || v.list.Status().Busy():
		p.Hint(a, "Choosing lines…", "They appear as soon as the first pages have been assessed.")
	case len(v.Work.Tasks) > 0:
		p.Hint(a, "No line is left", "The up arrow goes back through the ones that you have done.",
			paint.Button{Text: "Tune the OCR…", Tone: paint.Accent, Tap: v.host.AskTuning})
	default:
		p.Hint(a, "There are no lines to transcribe",
			"Lines come from the OCR. Run it first, or drag a box around a line of the page on the right.",
			paint.Button{Text: "Run OCR…", Tone: paint.Accent, Tap: func() { v.host.AskOCR(nil, "") }})
	}
}

// stateText says what has become of a line, or else why it was chosen.
func stateText(q *app.LineTask) (string, paint.Tone) {
	switch {
	case q.Saving > 0:
		return "saving…", paint.Faint
	case q.Draft && q.Settled && q.State == app.Done:
		return "changed, and not yet accepted", paint.Ink
	case q.Settled && q.State == app.Done:
		return "✓ done", paint.Good
	case q.Settled && q.State == app.Unusable:
		return "✗ unusable", paint.Poor
	case q.Settled:
		return "skipped", paint.Ink
	case q.Draft:
		return wording.Joined(q.Reason, "not yet accepted"), paint.Faint
	default:
		return q.Reason, paint.Faint
	}
}

func (v *View) paintCard(p *paint.Pen, a paint.Area, i int) {
	q, inHand := v.Work.Tasks[i], i == v.Work.At
	if inHand {
		p.Box(a, paint.Card, paint.Accent, 9).StrokeWidth = 2
	} else if p.Spot(a, "", func() { v.goToLine(i) }) {
		p.Box(a, paint.Card, paint.Faint, 9)
	} else {
		p.Box(a, paint.Card, paint.Rule, 9)
	}
	inner := a.Inset(12, 10)
	x := p.Text(inner.X+4, inner.Y+6, paint.Small.ShortenPath(q.Page, inner.W/2)+"  ·  ", paint.Small)
	state, t := stateText(q)
	p.Text(x, inner.Y+6, paint.Small.Shorten(state, inner.Right()-x), paint.Small.In(t))

	field := paint.Rect(inner.X, inner.Bottom()-min(inner.H*0.36, 46), inner.W, min(inner.H*0.36, 46))
	shown := v.paintLineImage(p, paint.Rect(inner.X+6, inner.Y+18, inner.W-12, field.Y-inner.Y-22), q)
	shown.X, shown.Y = shown.X-field.X, shown.Y-field.Y
	if inHand {
		v.Editor.Ruler = shown.ruler()
		v.Editor.Above = func(p *paint.Pen, from, to int) {
			shown.paintMarks(p, p.Area, v.Editor.Text, v.Editor.Doubtful, from, to)
		}
		p.Place(v.Editor, field)
		v.Editor.Refresh()
		return
	}
	p.Box(field, paint.Paper, paint.None, 6)
	doubtful := v.doubtfulWords(q)
	shown.paintMarks(p, field, q.Text, doubtful, 0, 0)
	widgets.SetLine(q.Text, field, shown.ruler()).Paint(p, field, doubtful)
}

func (v *View) paintLineImage(p *paint.Pen, a paint.Area, q *app.LineTask) shownPrint {
	s, known := v.nearPages[q.Page]
	switch {
	case !known:
		p.Box(a, paint.Paper, paint.None, 4)
	case s == nil:
		p.Text(a.X, a.Y+a.H/2, "Its page is no longer in the collection.", paint.Muted)
	case !s.HasImage || s.ImageErr != nil:
		p.Text(a.X, a.Y+a.H/2, "This page has no scan to compare with.", paint.Muted)
	case q.On.Empty():
		p.Text(a.X, a.Y+a.H/2, "Plain text does not say where this line is. Find it on the page on the right.", paint.Muted)
	default:
		return v.images.paint(p, a, s, q)
	}
	return shownPrint{}
}
