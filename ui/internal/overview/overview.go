//go:build !headless

package overview

import (
	"image"
	"image/draw"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"catchword/app"
	"catchword/overlay"
	"catchword/ui/internal/chart"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/prefs"
	"catchword/ui/internal/session"
	"catchword/ui/internal/settings"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/wording"
)

// A Host does what the Overview asks of other views.
type Host interface {
	AskOCR(only []string, like string)
	ChoosePage(name string)
	ExportReport()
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
		host: host, books: paint.BooksAtFirst, cutoff: prefs.Get(s.Win.Prefs, "cut-off", 0.01),
	}
	v.list.Listed.Listen(func(bool) {
		if v.screen.View() == session.InOverview {
			v.Load()
		}
	})
	v.Drawing = v.win.NewDrawing(0, 0, v.paint)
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
		if v.Loading || v.list.Status.Busy() {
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
	p.Button(paint.Rect(x+width-report.Width(), y+10, report.Width(), paint.ButtonHeight), report)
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
	total(wording.Percent(s.Accuracy), "mean accuracy", wording.AboutAccuracy, nil)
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
	c := chart.PaintPlot(p, a, chart.Scale{Axis: chart.Axis{From: 0, To: 1, Step: 0.25}, Name: "accuracy", Label: wording.Percent},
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
		y = chart.Tally(p, x, y, width, wording.Capital(t.Kind.String()), t.Pages, v.Sum.Advice[0].Pages, "", func() {
			v.host.ListPages(app.Query{Advice: &t.Kind})
		})
	}
	return y
}

// paintStrip gives each page a column. Where there are more pages than three
// rows can hold, each column shows the worst of a few neighbours.
func (v *View) paintStrip(p *paint.Pen, x, y, width float32) float32 {
	const narrowest, widest, height = 4, 44, 72
	across := max(int(width/narrowest), 1)
	pages := worstOfEach(v.inOrder, 3*across)
	rows := (len(pages) + across - 1) / across
	across = (len(pages) + rows - 1) / max(rows, 1)
	pitch := min(width/float32(across), widest)
	for first := 0; first < len(pages); first += across {
		row := pages[first:min(first+across, len(pages))]
		p.Raster(paint.Rect(x, y, pitch*float32(len(row)), height), func(dst *image.RGBA, _ float64) { drawStrip(dst, row) })
		for i, s := range row {
			lane := paint.Rect(x+pitch*float32(i), y, pitch, height)
			if p.Spot(lane, wording.Joined(s.Name, "accuracy "+wording.Percent(s.Accuracy)), func() { v.openHeatmap(s.Name) }) {
				p.Box(lane.Inset(-1, -2), paint.None, paint.Ink, 0)
			}
		}
		y += height + 8
	}
	key := overlay.Legend(overlay.Heatmap, 2)[0]
	sample := paint.Rect(p.Text(x, y+9, key.Before+" or less", paint.Small)+6, y+2, 120, 14)
	p.Image(sample, key.Sample)
	end := p.Text(sample.Right()+6, y+9, key.After, paint.Small)
	if len(pages) < len(v.inOrder) {
		p.Text(end+24, y+9, "Each column shows the worst of about "+wording.Count(len(v.inOrder)/len(pages)+1, "page")+".", paint.Small)
	}
	return y + 18
}

func (v *View) openHeatmap(name string) {
	v.settings.Layers |= overlay.Heatmap
	v.host.ChoosePage(name)
}

// worstOfEach divides pages into at most n runs, and keeps the worst of each.
func worstOfEach(pages []*app.Summary, n int) []*app.Summary {
	if len(pages) <= n {
		return pages
	}
	worst := make([]*app.Summary, n)
	for i, s := range pages {
		if w := &worst[i*n/len(pages)]; *w == nil || len((*w).Strip) == 0 || s.Accuracy < (*w).Accuracy {
			*w = s
		}
	}
	return worst
}

func drawStrip(dst *image.RGBA, pages []*app.Summary) {
	var colours [256]image.Uniform
	for i := range colours {
		colours[i].C = overlay.HeatColour(float64(i) / 255)
	}
	fill := func(r image.Rectangle, c *image.Uniform) { draw.Draw(dst, r, c, image.Point{}, draw.Src) }
	fill(dst.Rect, image.NewUniform(paint.Card.Colour()))
	empty := image.NewUniform(paint.Well.Colour())
	width, height := dst.Rect.Dx(), dst.Rect.Dy()
	for i, s := range pages {
		left, right := i*width/len(pages), (i+1)*width/len(pages)-1-width/len(pages)/12
		fill(image.Rect(left, 0, right, height), empty)
		for line, confidence := range s.Strip {
			fill(image.Rect(left, line*height/len(s.Strip), right, (line+1)*height/len(s.Strip)), &colours[confidence])
		}
	}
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
		p.TextBefore(x+width, y+13, wording.Percent(b.Accuracy), paint.Body)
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

func (v *View) paintRerun(p *paint.Pen, x, y, width float32) float32 {
	if !v.planned {
		y = p.Paragraph(x, y, width, "What a rerun gains is learned from this collection, in three steps:\n"+
			"1.  Transcribe some lines, or import transcriptions.\n"+
			"2.  Have a second run that reads those pages, such as one by a tuned model.\n"+
			"3.  Retrain, while the older run is shown.", paint.Body)
		return p.Buttons(x, y+12, width, paint.Button{Text: "Transcribe lines", Tap: func() { v.screen.Show(session.InLines) }},
			paint.Button{Text: "Run OCR…", Tap: func() { v.host.AskOCR(nil, "") }})
	}
	plan, cutoff := v.plan, v.cutoff
	y = p.Figure(x, y, width, "Rerun pages that gain at least", wording.Points(cutoff), wording.AboutGain)
	// Fyne gives the track the colour of a field, which is the card's own.
	p.Box(paint.Rect(x, y+11, width, 8), paint.Rule, paint.None, 4)
	p.Place(v.Slider, paint.Rect(x-11, y, width+22, 30))
	y = p.Figure(x, y+32, width, "Pages chosen", wording.Number(len(plan.Pages))+" of "+wording.Number(v.Sum.Pages), "")
	y = p.Figure(x, y, width, "Expected gain on them", wording.Points(plan.Gain), wording.AboutGain)
	y = p.Figure(x, y, width, "Expected gain on the whole collection", wording.Points(plan.Overall), wording.AboutGain)
	y = p.Paragraph(x, paint.Ruled(p, x, y, width), width, "On the transcribed text, going by the run “"+session.RunName(plan.Like)+
		"”, this cut-off would have meant:", paint.Small)
	y = p.Figure(x, y+2, width, "Text that is rerun", wording.Percent(plan.Ratios.Candidates),
		"The share of the text in blocks at or above the cut-off. It is what the rerun costs.")
	y = p.Figure(x, y, width, "Rerun, and made worse", wording.Percent(plan.Ratios.Harmed),
		"The share of the text that is rerun and comes out worse. A higher cut-off lowers this risk.")
	y = p.Figure(x, y, width, "Left out, though it would gain", wording.Percent(plan.Ratios.Missed),
		"The share of the text that is not rerun but would have come out better. A lower cut-off misses less.")
	rerun, list := paint.Button{Text: "Rerun " + wording.Count(len(plan.Pages), "page") + "…", Tone: paint.Accent},
		paint.Button{Text: "Show them"}
	if len(plan.Pages) > 0 {
		rerun.Tap = func() { v.host.AskOCR(plan.Pages, plan.Like) }
		list.Tap = func() { v.host.ListPages(app.Query{Sort: app.MostGainFirst, MinGain: &cutoff}) }
	}
	return p.Buttons(x, y+10, width, rerun, list)
}
