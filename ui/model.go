//go:build !headless

package ui

import (
	"context"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"catchword/app"
)

const modelsAtFirst = 5

// modelView shows what has been learned: the trainings, the tuning and the runs.
type modelView struct {
	*desk
	frame   fyne.CanvasObject
	drawing *drawing

	trainings []app.Training // newest first
	tuned     *app.Tuned
	loaded    bool
	shown     int // of the trainings
}

func newModelView(d *desk) *modelView {
	v := &modelView{desk: d, shown: modelsAtFirst}
	v.drawing = d.newDrawing(0, 0, v.paint)
	v.frame = d.tips.scroll(v.drawing)
	return v
}

func (v *modelView) load() {
	v.background(func() func() {
		trainings, err := v.collection.Trainings()
		slices.Reverse(trainings)
		tuned, ok := v.collection.LastTuned()
		return func() {
			if v.trainings, v.tuned, v.loaded = trainings, nil, true; ok {
				v.tuned = &tuned
			}
			if v.drawing.Refresh(); err != nil {
				v.fail("The models could not be listed", err)
			}
		}
	})
}

func (v *modelView) paint(p *pen) {
	if !v.loaded {
		return // or it would say for a moment that the shipped model is in use
	}
	x, width := column(p)
	y := p.panels(x, 16, width,
		panel{"Your work so far", "Retraining starts from the shipped model and adds what you have entered.", v.paintWork},
		panel{"Before and after", "How well noise is found, on labels that the training did not see.", v.paintJudgement},
		panel{"Models", "Each training is kept. Click one to go back to it.", v.paintModels})
	y = p.panels(x, y, width,
		panel{"Tune Tesseract", "Teach an installed model this collection's type, from the lines that you transcribed. It takes a few minutes.", v.paintTuning},
		panel{"OCR runs", aboutRun, v.paintRuns})
	if v.tuned != nil {
		y = p.panels(x, y, width, tuningCharts(v.tuned.Tuning)...)
	}
	p.needs(y + 4)
}

// inUse is the place in the trainings of the current model, or -1 for the shipped one.
func (v *modelView) inUse() int {
	return slices.IndexFunc(v.trainings, func(t app.Training) bool { return t.Current })
}

func (v *modelView) paintWork(p *pen, x, y, width float32) float32 {
	l := v.ledger
	y = p.figure(x, y, width, "Boxes labelled as text", number(l.Labels-l.Noise), "Select boxes in Pages and press T.")
	y = p.figure(x, y, width, "Boxes labelled as noise", number(l.Noise), aboutNoise)
	if l.Derived > 0 {
		y = p.figure(x, y, width, "Of all labels, derived", number(l.Derived), "Labels that were computed from imported transcriptions. Your own always win.")
	}
	y = p.figure(x, y, width, "Labels since the last training", number(l.newLabels), "Labels given or removed.")
	y = p.figure(x, y, width, "Lines transcribed", number(l.Truths), "They improve the estimates of accuracy, and are what Tesseract is tuned on.")
	method := app.Full
	if i := v.inUse(); i >= 0 {
		method = v.trainings[i].Method
	}
	names := map[string]string{app.Full: "All features", app.Paper: "Gupta's seven features"}
	p.text(x, y+14, "Method", muted)
	p.menuChip(x+width-chipWidth(names[method]+dropRoom), y+14, names[method], false, "The published method, with seven features, finds less noise. It is here for comparison.", func() (items []*fyne.MenuItem) {
		for _, m := range []string{app.Full, app.Paper} {
			items = append(items, choice("Retrain with "+names[m], m == method, func() { v.train(m, func() {}) }))
		}
		return items
	})
	return p.buttons(x, y+40, width, v.retrainButton(), button{text: "Review boxes", key: "R", tap: v.startReview})
}

func (v *modelView) paintJudgement(p *pen, x, y, width float32) float32 {
	i := v.inUse()
	if i < 0 {
		return p.paragraph(x, y, width, "The shipped model is in use. Label some boxes and retrain to see what changes.", body)
	}
	t := v.trainings[i]
	if t.TooFew {
		return p.notice(x, y, width, well, "Too few labels to judge by", "This model learned from "+count(t.Labels, "label")+". Label more of both text and noise, on several pages, and retrain.")
	}
	row := func(name, before, after, tip string, s style) {
		p.spot(area{x, y, width, 25}, tip, nil)
		p.text(x, y+12, name, muted)
		p.textBefore(x+width-76, y+12, before, muted)
		p.textBefore(x+width, y+12, after, s)
		y += 25
	}
	row("", "Before", "After", "Before is the model that was in use until this training.", muted)
	row("Precision", finePercent(t.Before.Precision()), finePercent(t.After.Precision()), aboutPrecision, strong)
	row("Recall", finePercent(t.Before.Recall()), finePercent(t.After.Recall()), aboutRecall, strong)
	row("F1", finePercent(t.Before.F1()), finePercent(t.After.F1()), aboutF1, strong)
	row("Wrong boxes", number(t.Before.FP+t.Before.FN), number(t.After.FP+t.After.FN), "Out of "+count(t.After.Total(), "labelled box")+". Boxes from the review are the hardest, so these figures are lower than on a whole page.", strong)
	if t.Worse {
		y = p.notice(x, y+8, width, poorWash, "This model is worse", "Check your last labels, add more, or go back to an earlier model.")
	}
	return y
}

func trainingName(t app.Training) (name, about string) {
	about = learnedFrom(t)
	switch {
	case t.From != "":
		about = "imported from " + filepath.Base(t.From)
	case !t.TooFew:
		about += ", F1 " + percent(t.After.F1())
	}
	if t.Worse {
		about += ", worse"
	}
	return joined("Model "+number(t.ID), t.Made.Format("2 Jan, 15:04")), about
}

func (v *modelView) paintModels(p *pen, x, y, width float32) float32 {
	for _, t := range v.trainings[:min(len(v.trainings), v.shown)] {
		name, about := trainingName(t)
		y = paintChoice(p, x, y, width, name, about, t.Current, func() { v.use(t.ID) })
	}
	if more := len(v.trainings) - v.shown; more > 0 {
		p.link(x, y+12, "Show "+number(more)+" earlier", body.in(accent), "", func() {
			v.shown += more
			v.drawing.Refresh()
		})
		y += 28
	}
	y = paintChoice(p, x, y, width, "The shipped model", "15th to 20th century prints", v.inUse() < 0, func() { v.use(0) })
	return p.buttons(x, y+10, width,
		button{text: "Export…", tip: "Save the model in use, for another collection or a cluster.", tap: v.exportModel},
		button{text: "Import…", tip: "Use a model from another collection.", tap: v.importModel})
}

// paintChoice paints one of several things of which one is in use.
func paintChoice(p *pen, x, y, width float32, name, about string, inUse bool, use func()) float32 {
	row := area{x - 8, y, width + 16, 44}
	action, s := "Use", body.in(accent)
	if inUse {
		action, s = "✓ In use", strong.in(accent)
		p.box(row, accentWash, none, 7)
	} else if p.spot(row, "", use) {
		p.box(row, well, none, 7)
	}
	end := p.textBefore(x+width, y+22, action, s) - 10
	p.text(x, y+14, body.shorten(name, end-x), body)
	p.text(x, y+31, small.shortenPath(about, end-x), small)
	return row.bottom()
}

func (v *modelView) use(id int) {
	v.start("Changing the model", func(context.Context, app.Progress) (func(), error) {
		return func() { v.reload(nil) }, v.collection.UseModel(id)
	})
}

func (v *modelView) paintRuns(p *pen, x, y, width float32) float32 {
	_, current := v.collection.Runs()
	for _, r := range v.runs() {
		y = paintChoice(p, x, y, width, runName(r.Name), v.brief(r.Dir), r.Name == current, func() { v.switchRun(r.Name) })
	}
	if len(v.runs()) == 0 {
		y = p.paragraph(x, y, width, "This collection has no OCR yet.", body)
	}
	if j := v.running(recognising); j != nil {
		return v.paintRunning(p, x, y+10, width, j)
	}
	return p.buttons(x, y+10, width, button{text: "Run OCR…", tap: func() { v.askOCR(nil, "") }})
}

// paintRunning shows a job in place of the button that started it.
func (v *modelView) paintRunning(p *pen, x, y, width float32, j *job) float32 {
	cancel := button{text: "Cancel", tap: func() { v.cancelJob(j) }}
	width -= cancel.width() + 14
	p.text(x, y+9, body.shorten(j.news(), width), body)
	p.bar(area{x, y + 24, width, 6}, float64(j.done)/float64(max(j.total, 1)), accent)
	return p.buttons(x+width+14, y, cancel.width(), cancel)
}
