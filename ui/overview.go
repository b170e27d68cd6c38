//go:build !headless

package ui

import (
	"image"
	"image/draw"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"catchword/app"
	"catchword/overlay"
)

const (
	widestPanels = 1500
	booksAtFirst = 12
)

// overviewView sums up the collection. Each of its charts leads to its pages.
type overviewView struct {
	*desk
	frame   fyne.CanvasObject
	drawing *drawing
	slider  *widget.Slider

	sum     app.Overview
	inOrder []*app.Summary
	plan    app.Rerun
	planned bool
	cutoff  float64
	books   int // how many are shown

	loading, again bool
}

func newOverviewView(d *desk) *overviewView {
	v := &overviewView{desk: d, books: booksAtFirst, cutoff: preferred(d.prefs, "cut-off", 0.01)}
	v.drawing = d.newDrawing(0, 0, v.paint)
	v.frame = d.tips.scroll(v.drawing)
	v.slider = widget.NewSlider(-5, 20)
	v.slider.Step, v.slider.Value = 0.5, 100*v.cutoff
	v.slider.OnChanged = func(points float64) {
		v.cutoff = points / 100
		v.load()
	}
	v.slider.OnChangeEnded = func(float64) {
		d.prefs.set("cut-off", v.cutoff)
		d.after(0, d.restoreFocus)
	}
	return v
}

func (v *overviewView) load() {
	if v.again = v.loading; v.loading {
		return
	}
	v.loading = true
	cutoff := v.cutoff
	v.background(func() func() {
		began := time.Now()
		sum, pages := v.collection.Overview(), v.collection.Pages(app.Query{Sort: app.ByName})
		plan, planned := v.collection.PlanRerun(cutoff)
		took := time.Since(began)
		return func() {
			v.sum, v.inOrder, v.plan, v.planned = sum, pages, plan, planned
			v.drawing.Refresh()
			// Summing up a huge collection again and again would starve its survey.
			v.after(3*took, func() {
				if v.loading = false; v.again {
					v.load()
				}
			})
		}
	})
}

// column is where panels stand in a view.
func column(p *pen) (x, width float32) {
	width = min(p.w-36, widestPanels)
	return (p.w - width) / 2, width
}

func (v *overviewView) paint(p *pen) {
	if v.sum.Pages == 0 {
		p.needs(0)
		if v.loading || v.status.Busy() {
			p.hint(p.area, "Summing up…", "")
		} else {
			v.pages.paintNoPage(p)
		}
		return
	}
	x, width := column(p)
	y := v.paintTotals(p, x, 14, width)
	y = p.panels(x, y, width,
		panel{"Estimated accuracy", "Click a bar to see its pages.", v.paintHistogram},
		panel{"Problems", "The pages that have each. Click to see them.", v.paintProblems},
		panel{"Next steps", "What each page needs most.", v.paintAdvice})
	y = p.panels(x, y, width, panel{"Every line's confidence", "Each column is a page, in page order, with its lines from top to bottom. The darker, the less sure the OCR was. Click one to open it.", v.paintStrip})
	y = p.panels(x, y, width,
		panel{"Books", "Each folder is a book. The worst come first, by their pages' mean accuracy.", v.paintBooks},
		panel{"Worth a rerun", "The pages that another OCR run is expected to improve.", v.paintRerun})
	p.needs(y + 4)
}

func (v *overviewView) paintTotals(p *pen, x, y, width float32) float32 {
	s := &v.sum
	report := button{text: "Export a report…", tip: "These charts and the worst pages, as one HTML file.", tap: v.exportReport}
	p.button(area{x + width - report.width(), y + 10, report.width(), buttonHeight}, report)
	x += 4
	total := func(figure, name, tip string, tap func()) {
		s, caption := huge.sized(24), muted
		if tap != nil {
			caption.tone = accent
		}
		end := max(p.text(x, y+16, figure, s), p.text(x, y+41, name, caption))
		p.spot(area{x, y, end - x, 52}, tip, tap)
		x = end + 40
	}
	total(number(s.Pages), "pages", "", func() { v.listPages(app.Query{}) })
	total(percent(s.Accuracy), "mean accuracy", aboutAccuracy, nil)
	if s.Failed > 0 {
		total(number(s.Failed), "unreadable", "Pages whose files could not be read.", func() { v.listPages(app.Query{Failed: true}) })
	}
	if s.Blank > 0 {
		total(number(s.Blank), "blank", "Pages without print. They have no accuracy, and end the list of pages.", nil)
	}
	if s.NotYet > 0 {
		total(number(s.NotYet), "still to assess", "The charts fill in as they are assessed.", nil)
	}
	return y + 66
}

func (v *overviewView) paintHistogram(p *pen, x, y, width float32) float32 {
	most := 0
	for _, b := range v.sum.Histogram {
		most = max(most, b.Pages)
	}
	a := area{x, y, width, 220}
	c := p.chart(a, scale{axis{0, 1, 0.25}, "accuracy", percent}, scale{axisOver(1, 0, float64(most)), "pages", wholeNumber})
	for _, b := range v.sum.Histogram {
		if b.Pages == 0 {
			continue
		}
		top, right := c.at(b.From, float64(b.Pages)), c.at(b.To, 0).X
		lane := area{top.X, c.y, right - top.X, c.h}
		if p.spot(lane, count(b.Pages, "page")+" at "+bandName(b.Band), func() { v.listPages(app.Query{Band: &b.Band}) }) {
			p.fill(lane, well)
		}
		height := max(c.bottom()-top.Y, 2)
		p.fill(area{top.X + 1, c.bottom() - height, lane.w - 2, height}, accuracyTone(b.From))
	}
	return a.bottom()
}

func (v *overviewView) paintProblems(p *pen, x, y, width float32) float32 {
	if len(v.sum.Problems) == 0 {
		return p.paragraph(x, y, width, "None was found.", body)
	}
	for _, t := range v.sum.Problems {
		y = p.tally(x, y, width, capital(t.Kind.String()), t.Pages, v.sum.Problems[0].Pages, t.Kind.Explain(), func() { v.listPages(app.Query{Problem: &t.Kind}) })
	}
	return y
}

func (v *overviewView) paintAdvice(p *pen, x, y, width float32) float32 {
	if len(v.sum.Advice) == 0 {
		return p.paragraph(x, y, width, "No page has an estimate yet.", body)
	}
	for _, t := range v.sum.Advice {
		y = p.tally(x, y, width, capital(t.Kind.String()), t.Pages, v.sum.Advice[0].Pages, "", func() { v.listPages(app.Query{Advice: &t.Kind}) })
	}
	return y
}

// paintStrip gives each page a column. Where there are more pages than three
// rows can hold, each column shows the worst of a few neighbours.
func (v *overviewView) paintStrip(p *pen, x, y, width float32) float32 {
	const narrowest, widest, height = 4, 44, 72
	across := max(int(width/narrowest), 1)
	pages := worstOfEach(v.inOrder, 3*across)
	rows := (len(pages) + across - 1) / across
	across = (len(pages) + rows - 1) / max(rows, 1)
	pitch := min(width/float32(across), widest)
	for first := 0; first < len(pages); first += across {
		row := pages[first:min(first+across, len(pages))]
		p.raster(area{x, y, pitch * float32(len(row)), height}, func(dst *image.RGBA, _ float64) { drawStrip(dst, row) })
		for i, s := range row {
			lane := area{x + pitch*float32(i), y, pitch, height}
			if p.spot(lane, joined(s.Name, "accuracy "+percent(s.Accuracy)), func() { v.openHeatmap(s.Name) }) {
				p.box(lane.inset(-1, -2), none, ink, 0)
			}
		}
		y += height + 8
	}
	key := overlay.Legend(overlay.Heatmap, 2)[0]
	sample := area{p.text(x, y+9, key.Before+" or less", small) + 6, y + 2, 120, 14}
	p.image(sample, key.Sample)
	end := p.text(sample.right()+6, y+9, key.After, small)
	if len(pages) < len(v.inOrder) {
		p.text(end+24, y+9, "Each column shows the worst of about "+count(len(v.inOrder)/len(pages)+1, "page")+".", small)
	}
	return y + 18
}

func (v *overviewView) openHeatmap(name string) {
	v.layers |= overlay.Heatmap
	v.choosePage(name)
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
	fill(dst.Rect, image.NewUniform(card.colour()))
	empty := image.NewUniform(well.colour())
	width, height := dst.Rect.Dx(), dst.Rect.Dy()
	for i, s := range pages {
		left, right := i*width/len(pages), (i+1)*width/len(pages)-1-width/len(pages)/12
		fill(image.Rect(left, 0, right, height), empty)
		for line, confidence := range s.Strip {
			fill(image.Rect(left, line*height/len(s.Strip), right, (line+1)*height/len(s.Strip)), &colours[confidence])
		}
	}
}

func (v *overviewView) paintBooks(p *pen, x, y, width float32) float32 {
	books := v.sum.Books
	for _, b := range books[:min(len(books), v.books)] {
		var problems []string
		for _, t := range b.Problems[:min(len(b.Problems), 3)] {
			problems = append(problems, t.Kind.String()+" on "+count(t.Pages, "page"))
		}
		row := area{x - 6, y, width + 12, 26}
		if p.spot(row, capital(strings.Join(problems, ", ")), func() { v.listPages(app.Query{Book: &b.Name}) }) {
			p.box(row, well, none, 5)
		}
		bar := area{x + width*0.62, y + 10, width*0.38 - 48, 6}
		end := p.textBefore(bar.x-14, y+13, count(b.Pages, "page"), muted)
		p.text(x, y+13, body.shortenPath(v.bookName(b.Name), end-x-10), body)
		p.bar(bar, b.Accuracy, accuracyTone(b.Accuracy))
		p.textBefore(x+width, y+13, percent(b.Accuracy), body)
		y = row.bottom()
	}
	if more := min(len(books)-v.books, 100); more > 0 {
		p.link(x, y+16, "Show "+number(more)+" more", body.in(accent), "", func() {
			v.books += more
			v.drawing.Refresh()
		})
		y += 28
	}
	return y
}

func (v *overviewView) paintRerun(p *pen, x, y, width float32) float32 {
	if !v.planned {
		y = p.paragraph(x, y, width, "What a rerun gains is learned from this collection, in three steps:\n"+
			"1.  Transcribe some lines, or import transcriptions.\n"+
			"2.  Have a second run that reads those pages, such as one by a tuned model.\n"+
			"3.  Retrain, while the older run is shown.", body)
		return p.buttons(x, y+12, width, button{text: "Transcribe lines", tap: func() { v.show(inLines) }}, button{text: "Run OCR…", tap: func() { v.askOCR(nil, "") }})
	}
	plan, cutoff := v.plan, v.cutoff
	y = p.figure(x, y, width, "Rerun pages that gain at least", points(cutoff), aboutGain)
	// Fyne gives the track the colour of a field, which is the card's own.
	p.box(area{x, y + 11, width, 8}, rule, none, 4)
	p.place(v.slider, area{x - 11, y, width + 22, 30})
	y = p.figure(x, y+32, width, "Pages chosen", number(len(plan.Pages))+" of "+number(v.sum.Pages), "")
	y = p.figure(x, y, width, "Expected gain on them", points(plan.Gain), aboutGain)
	y = p.figure(x, y, width, "Expected gain on the whole collection", points(plan.Overall), aboutGain)
	y = p.paragraph(x, ruled(p, x, y, width), width, "On the transcribed text, going by the run “"+runName(plan.Like)+"”, this cut-off would have meant:", small)
	y = p.figure(x, y+2, width, "Text that is rerun", percent(plan.Ratios.Candidates), "The share of the text in blocks at or above the cut-off. It is what the rerun costs.")
	y = p.figure(x, y, width, "Rerun, and made worse", percent(plan.Ratios.Harmed), "The share of the text that is rerun and comes out worse. A higher cut-off lowers this risk.")
	y = p.figure(x, y, width, "Left out, though it would gain", percent(plan.Ratios.Missed), "The share of the text that is not rerun but would have come out better. A lower cut-off misses less.")
	rerun, list := button{text: "Rerun " + count(len(plan.Pages), "page") + "…", tone: accent}, button{text: "Show them"}
	if len(plan.Pages) > 0 {
		rerun.tap = func() { v.askOCR(plan.Pages, plan.Like) }
		list.tap = func() { v.listPages(app.Query{Sort: app.MostGainFirst, MinGain: &cutoff}) }
	}
	return p.buttons(x, y+10, width, rerun, list)
}
