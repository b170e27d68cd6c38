//go:build !headless

package overview

import (
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"catchword/app"
	"catchword/ui/internal/chart"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/prefs"
	"catchword/ui/internal/session"
	"catchword/ui/internal/settings"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/wording"
)

const booksAtFirst = 12

// A Host does what the Overview asks of other views.
type Host interface {
	AskOCR(only []string, like string)
	ChoosePage(name string)
	CompareRuns(page string, runs [2]string)
	ExportReport()
	Improve(names []string, model string)
	ListPages(app.Query)
	PaintNoPage(*paint.Pen)
}

// View sums up the collection. Each of its charts leads to its pages.
type View struct {
	Frame   fyne.CanvasObject
	Drawing *paint.Drawing
	Slider  *widget.Slider

	Sum     app.Overview
	inOrder []*app.Summary
	plan    app.Rerun
	planned bool
	cutoff  float64
	books   int // how many are shown

	Loading, again bool

	host       Host
	runs       *runPanel
	collection *app.Collection
	settings   *settings.Settings
	screen     session.Screen
	folder     *session.Folder
	tasks      *session.Tasks
	list       *session.List
	win        *shell.Window
}

// New makes the view.
func New(s *session.Session, host Host) *View {
	v := &View{
		win: s.Win, collection: s.Collection, settings: s.Settings, screen: s.Screen, folder: s.Folder, tasks: s.Tasks, list: s.List,
		host: host, books: booksAtFirst, cutoff: prefs.Get(s.Win.Prefs, "cut-off", 0.01),
	}
	v.list.Listed.Listen(func(bool) {
		if v.screen.View() == session.InOverview {
			v.Load()
		}
	})
	v.Drawing, v.runs = v.win.NewDrawing(0, 0, v.paint), newRunPanel(s, host)
	v.Frame = v.win.Tips().Scroll(v.Drawing)
	v.Slider = widget.NewSlider(-5, 20)
	v.Slider.Step, v.Slider.Value = 0.5, 100*v.cutoff
	v.Slider.OnChanged = func(points float64) {
		v.cutoff = points / 100
		v.Load()
	}
	v.Slider.OnChangeEnded = func(float64) {
		v.win.Prefs.Set("cut-off", v.cutoff)
		v.tasks.After(0, v.win.RestoreFocus)
	}
	return v
}

func (v *View) Load() {
	v.again = v.Loading
	if v.Loading {
		return
	}
	v.Loading = true
	cutoff := v.cutoff
	v.tasks.Go(func() func() {
		began := time.Now()
		sum, pages := v.folder.Scoped().Overview(), v.folder.Scoped().Pages(app.Query{Sort: app.ByName})
		plan, planned := v.folder.Scoped().PlanRerun(cutoff)
		took := time.Since(began)
		return func() {
			v.Sum, v.inOrder, v.plan, v.planned = sum, pages, plan, planned
			v.runs.follow(len(pages))
			v.Drawing.Refresh()
			// Summing up a huge collection again and again would starve its survey.
			v.tasks.After(3*took, func() {
				v.Loading = false
				if v.again {
					v.Load()
				}
			})
		}
	})
}

func (v *View) paint(p *paint.Pen) {
	if v.Sum.Pages == 0 {
		p.Needs(0)
		if v.Loading || v.list.Status().Busy() {
			p.Hint(p.Area, "Summing up…", "")
		} else {
			v.host.PaintNoPage(p)
		}
		return
	}
	x, width := paint.PanelColumn(p)
	y := v.paintTotals(p, x, 14, width)
	y = p.Panels(x, y, width,
		paint.Panel{Title: "Estimated accuracy", About: "Click a bar to see its pages.", Content: v.paintHistogram},
		paint.Panel{Title: "Problems", About: "The pages that have each. Click to see them.", Content: v.paintProblems},
		paint.Panel{Title: "Next steps", About: "What each page needs most.", Content: v.paintAdvice})
	if len(v.folder.Runs()) > 1 {
		const about = "Each dot is a page, and those above the diagonal read better in the second run. Click one to see both readings."
		y = p.Panels(x, y, width, paint.Panel{Title: "Run against run", About: about, Content: v.runs.paint})
	}
	y = p.Panels(x, y, width, paint.Panel{Title: "Every line's confidence", About: "Each column is a page, in page order, with its " +
		"lines from top to bottom. The darker, the less sure the OCR was. Click one to open it.", Content: v.paintStrip})
	y = p.Panels(x, y, width,
		paint.Panel{Title: "Books",
			About:   "Each folder is a book. The worst come first, by their pages' mean accuracy. Click one to keep to it.",
			Content: v.paintBooks},
		paint.Panel{Title: "Worth a rerun", About: "The pages that another OCR run is expected to improve.", Content: v.paintRerun})
	p.Needs(y + 4)
}

func (v *View) paintTotals(p *paint.Pen, x, y, width float32) float32 {
	s := &v.Sum
	report := paint.Button{Text: "Export a report…", Tip: "These charts and the worst pages, as one HTML file.", Tap: v.host.ExportReport}
	improve := paint.Button{Text: "Improve " + wording.Count(s.Pages, "page"), Tone: paint.Accent, Tap: func() {
		v.host.Improve(v.list.InBook(), "")
	}}
	p.ButtonsBefore(x+width, y+26, report, improve)
	x += 4
	total := func(figure, name, tip string, tap func()) {
		s, caption := paint.Huge.Sized(24), paint.Muted
		if tap != nil {
			caption.Tone = paint.Accent
		}
		end := max(p.Text(x, y+16, figure, s), p.Text(x, y+41, name, caption))
		p.Spot(paint.Rect(x, y, end-x, 52), tip, tap)
		x = end + 40
	}
	total(wording.Number(s.Pages), "pages", "", func() { v.host.ListPages(app.Query{}) })
	total(wording.Estimate(s.Accuracy), "mean accuracy", wording.AboutAccuracy, nil)
	if s.Failed > 0 {
		total(wording.Number(s.Failed), "unreadable", "Pages whose files could not be read.", func() {
			v.host.ListPages(app.Query{Failed: true})
		})
	}
	if s.Blank > 0 {
		total(wording.Number(s.Blank), "blank", "Pages without print. They have no accuracy, and end the list of pages.", nil)
	}
	if s.NotYet > 0 {
		total(wording.Number(s.NotYet), "still to assess", "The charts fill in as they are assessed.", nil)
	}
	return y + 66
}

func (v *View) paintHistogram(p *paint.Pen, x, y, width float32) float32 {
	most := 0
	for _, b := range v.Sum.Histogram {
		most = max(most, b.Pages)
	}
	a := paint.Rect(x, y, width, 220)
	c := chart.New(p, a, chart.Scale{Axis: chart.Axis{From: 0, To: 1, Step: 0.25}, Name: "accuracy", Label: wording.Percent},
		chart.Scale{Axis: chart.AxisOver(1, 0, float64(most)), Name: "pages", Label: chart.WholeNumber})
	for _, b := range v.Sum.Histogram {
		if b.Pages == 0 {
			continue
		}
		top, right := c.At(b.From, float64(b.Pages)), c.At(b.To, 0).X
		lane := paint.Rect(top.X, c.Y, right-top.X, c.H)
		if p.Spot(lane, wording.Count(b.Pages, "page")+" at "+session.BandName(b.Band), func() {
			v.host.ListPages(app.Query{Band: &b.Band})
		}) {
			p.Fill(lane, paint.Well)
		}
		height := max(c.Bottom()-top.Y, 2)
		p.Fill(paint.Rect(top.X+1, c.Bottom()-height, lane.W-2, height), paint.AccuracyTone(b.From))
	}
	return a.Bottom()
}

func (v *View) paintProblems(p *paint.Pen, x, y, width float32) float32 {
	if len(v.Sum.Problems) == 0 {
		return p.Paragraph(x, y, width, "None was found.", paint.Body)
	}
	for _, t := range v.Sum.Problems {
		y = chart.Tally(p, x, y, width, wording.Capital(t.Kind.String()), t.Pages, v.Sum.Problems[0].Pages, t.Kind.Explain(),
			func() { v.host.ListPages(app.Query{Problem: &t.Kind}) })
	}
	return y
}

func (v *View) paintAdvice(p *paint.Pen, x, y, width float32) float32 {
	if len(v.Sum.Advice) == 0 {
		return p.Paragraph(x, y, width, "No page has an estimate yet.", paint.Body)
	}
	for _, t := range v.Sum.Advice {
		y = chart.Tally(p, x, y, width, wording.Capital(session.AdviceName(t.Kind)), t.Pages, v.Sum.Advice[0].Pages, "", func() {
			v.host.ListPages(app.Query{Advice: &t.Kind})
		})
	}
	return y
}

func (v *View) paintBooks(p *paint.Pen, x, y, width float32) float32 {
	books := v.Sum.Books
	for _, b := range books[:min(len(books), v.books)] {
		var problems []string
		for _, t := range b.Problems[:min(len(b.Problems), 3)] {
			problems = append(problems, t.Kind.String()+" on "+wording.Count(t.Pages, "page"))
		}
		row := paint.Rect(x-6, y, width+12, 26)
		if p.Spot(row, wording.Capital(strings.Join(problems, ", ")), func() {
			v.folder.SetBook(&b.Name)
			v.host.ListPages(app.Query{})
		}) {
			p.Box(row, paint.Well, paint.None, 5)
		}
		bar := paint.Rect(x+width*0.62, y+10, width*0.38-48, 6)
		end := p.TextBefore(bar.X-14, y+13, wording.Count(b.Pages, "page"), paint.Muted)
		p.Text(x, y+13, paint.Body.ShortenPath(v.folder.BookName(b.Name), end-x-10), paint.Body)
		p.Bar(bar, b.Accuracy, paint.AccuracyTone(b.Accuracy))
		p.TextBefore(x+width, y+13, wording.Estimate(b.Accuracy), paint.Body)
		y = row.Bottom()
	}
	if more := min(len(books)-v.books, 100); more > 0 {
		p.Link(x, y+16, "Show "+wording.Number(more)+" more", paint.Body.In(paint.Accent), "", func() {
			v.books += more
			v.Drawing.Refresh()
		})
		y += 28
	}
	return y
}
