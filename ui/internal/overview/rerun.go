//go:build !headless

package overview

import (
	"catchword/app"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/wording"
)

func (v *View) paintRerun(p *paint.Pen, x, y, width float32) float32 {
	if !v.planned {
		y = v.paintAdvised(p, x, y, width)
		y = p.Paragraph(x, y, width, "What another OCR run gains is learned from this collection, in three steps:\n"+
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
		if plan.Like == app.ImprovedRun {
			rerun.Text, rerun.Tap = "Improve "+wording.Count(len(plan.Pages), "page"), func() { v.host.Improve(plan.Pages, "") }
		}
		list.Tap = func() { v.host.ListPages(app.Query{Sort: app.MostGainFirst, MinGain: &cutoff}) }
	}
	return p.Buttons(x, y+10, width, rerun, list)
}

// paintAdvised offers to improve the pages that are advised so, if there are any.
func (v *View) paintAdvised(p *paint.Pen, x, y, width float32) float32 {
	advice := app.AdviseImproving
	var names []string
	for _, s := range v.inOrder {
		if s.Assessed && s.HasImage && s.Advice == advice {
			names = append(names, s.Name)
		}
	}
	if len(names) == 0 {
		return y
	}
	improve := paint.Button{Text: "Improve the " + wording.Count(len(names), "page") + " advised so", Tone: paint.Accent,
		Tap: func() { v.host.Improve(names, "") }}
	list := paint.Button{Text: "Show them", Tap: func() { v.host.ListPages(app.Query{Advice: &advice}) }}
	return p.Buttons(x, y, width, improve, list) + 14
}
