//go:build !headless

package training

import (
	"context"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"catchword/app"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/settings"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/wording"
)

// A Host does what the Model view asks of other views.
type Host interface {
	AskOCR(only []string, like string)
	AskTuning()
	ExportModel()
	ImportModel()
	Improve(names []string, model string)
	StartReview()
	SwitchRun(name string)
}

const modelsAtFirst = 5

// View shows what has been learned: the trainings, the tuning and the runs.
type View struct {
	Frame   fyne.CanvasObject
	Drawing *paint.Drawing

	trainings []app.Training // newest first
	Tuned     *app.Tuned
	loaded    bool
	shown     int // of the trainings

	host       Host
	win        *shell.Window
	collection *app.Collection
	settings   *settings.Settings
	screen     session.Screen
	folder     *session.Folder
	tasks      *session.Tasks
	notices    *session.Notices
	edits      *session.Edits
	jobs       *session.Jobs
	open       *session.OpenPage
	list       *session.List
}

// New makes the view.
func New(s *session.Session, host Host) *View {
	v := &View{
		list: s.List, win: s.Win, collection: s.Collection, settings: s.Settings, screen: s.Screen, folder: s.Folder, tasks: s.Tasks,
		notices: s.Notices, edits: s.Edits, jobs: s.Jobs, open: s.Open,
		host: host, shown: modelsAtFirst,
	}
	v.open.Reloaded.Listen(func(struct{}) { v.Load() })
	v.folder.BookChanged.Listen(func(struct{}) { v.Load() })
	v.jobs.Progressed.Listen(func(*session.Job) {
		if v.screen.View() == session.InModel {
			v.Drawing.Refresh()
		}
	})
	v.Drawing = v.win.NewDrawing(0, 0, v.paint)
	v.Frame = v.win.Tips().Scroll(v.Drawing)
	return v
}

func (v *View) Load() {
	v.tasks.Go(func() func() {
		trainings, err := v.collection.Trainings()
		slices.Reverse(trainings)
		tuned, ok := v.folder.Scoped().LastTuned()
		return func() {
			v.trainings, v.Tuned, v.loaded = trainings, nil, true
			if ok {
				v.Tuned = &tuned
			}
			v.Drawing.Refresh()
			if err != nil {
				v.win.Fail("The models could not be listed", err)
			}
		}
	})
}

func (v *View) paint(p *paint.Pen) {
	if !v.loaded {
		return // or it would say for a moment that the shipped model is in use
	}
	x, width := paint.PanelColumn(p)
	y := p.Panels(x, 16, width,
		paint.Panel{Title: "Your work so far", About: "Retraining starts from the shipped model and adds what you have entered.",
			Content: v.paintWork},
		paint.Panel{Title: "Before and after", About: "How well noise is found, on labels that the training did not see.",
			Content: v.paintJudgement},
		paint.Panel{Title: "Models", About: "Each training is kept. Click one to go back to it.", Content: v.paintModels})
	if i := v.inUse(); i >= 0 && len(v.trainings[i].Reasons) > 0 {
		const about = "A part changes only where your own work shows it to be better."
		y = p.Panels(x, y, width, paint.Panel{Title: "What Retrain changed, and why", About: about, Content: v.paintReasons})
	}
	y = p.Panels(x, y, width, paint.Panel{Title: "Tune the OCR",
		About:   "Teach the reader this collection's type, from the lines that you transcribed. It takes some seconds.",
		Content: v.paintTuning},
		paint.Panel{Title: "OCR runs", About: wording.AboutRun, Content: v.paintRuns})
	if v.Tuned != nil && !v.Tuned.WordsOnly {
		y = p.Panels(x, y, width, tuningCharts(*v.Tuned)...)
	} else {
		y = p.Panels(x, y, width, noChart("No tuning to chart",
			"The error of each checkpoint appears here once the OCR has been tuned"+v.folder.InBook(" on ")+
				". A tuning is forgotten when its model file has been moved or deleted."))
	}
	p.Needs(y + 4)
}

// inUse is the place in the trainings of the current model, or -1 for the shipped one.
func (v *View) inUse() int {
	return slices.IndexFunc(v.trainings, func(t app.Training) bool { return t.Current })
}

func (v *View) paintWork(p *paint.Pen, x, y, width float32) float32 {
	l := v.edits.Totals()
	y = p.Figure(x, y, width, "Boxes labelled as text", wording.Number(l.Labels-l.Noise), "Select boxes in Pages and press T.")
	y = p.Figure(x, y, width, "Boxes labelled as noise", wording.Number(l.Noise), wording.AboutNoise)
	if l.Derived > 0 {
		y = p.Figure(x, y, width, "Of all labels, derived", wording.Number(l.Derived),
			"Labels that were computed from imported transcriptions. Your own always win.")
	}
	y = p.Figure(x, y, width, "Labels since the last training", wording.Number(l.NewLabels), "Labels given or removed.")
	y = p.Figure(x, y, width, "Lines transcribed", wording.Number(l.Truths),
		"They improve the estimates of accuracy, and are what the OCR is tuned on.")
	method := app.Full
	if i := v.inUse(); i >= 0 {
		method = v.trainings[i].Method
	}
	names := map[string]string{app.Full: "All features", app.Paper: "Gupta's seven features"}
	p.Text(x, y+14, "Method", paint.Muted)
	p.MenuChip(x+width-paint.ChipWidth(names[method]+paint.DropRoom), y+14, names[method], false,
		"The published method, with seven features, finds less noise. It is here for comparison.", func() (items []*fyne.MenuItem) {
			for _, m := range []string{app.Full, app.Paper} {
				items = append(items, paint.Choice("Retrain with "+names[m], m == method, func() { v.Train(m, func() {}) }))
			}
			return items
		})
	return p.Buttons(x, y+40, width, v.RetrainButton(), paint.Button{Text: "Review boxes", Key: "R", Tap: v.host.StartReview})
}

func (v *View) paintJudgement(p *paint.Pen, x, y, width float32) float32 {
	i := v.inUse()
	if i < 0 {
		return p.Paragraph(x, y, width, "The shipped model is in use. Label some boxes and retrain to see what changes.", paint.Body)
	}
	t := v.trainings[i]
	if t.TooFew {
		return p.Notice(x, y, width, paint.Well, "Too few labels to judge by", "This model learned from "+wording.Count(t.Labels,
			"label")+". Label more of both text and noise, on several pages, and retrain.")
	}
	row := func(name, before, after, tip string, s paint.Style) {
		p.Spot(paint.Rect(x, y, width, 25), tip, nil)
		p.Text(x, y+12, name, paint.Muted)
		p.TextBefore(x+width-76, y+12, before, paint.Muted)
		p.TextBefore(x+width, y+12, after, s)
		y += 25
	}
	row("", "Before", "After", "Before is the model that was in use until this training.", paint.Muted)
	row("Precision", wording.FinePercent(t.Before.Precision()), wording.FinePercent(t.After.Precision()), wording.AboutPrecision,
		paint.Strong)
	row("Recall", wording.FinePercent(t.Before.Recall()), wording.FinePercent(t.After.Recall()), wording.AboutRecall, paint.Strong)
	row("F1", wording.FinePercent(t.Before.F1()), wording.FinePercent(t.After.F1()), wording.AboutF1, paint.Strong)
	row("Wrong boxes", wording.Number(t.Before.FP+t.Before.FN), wording.Number(t.After.FP+t.After.FN),
		"Out of "+wording.Count(t.After.Total(), "labelled box")+
			". Boxes from the review are the hardest, so these figures are lower than on a whole page.", paint.Strong)
	if t.Worse {
		y = p.Notice(x, y+8, width, paint.PoorWash, "This model is worse",
			"Check your last labels, add more, or go back to an earlier model.")
	}
	return y
}

func trainingName(t app.Training) (name, about string) {
	about = session.LearnedFrom(t)
	switch {
	case t.From != "":
		about = "imported from " + filepath.Base(t.From)
	case !t.TooFew:
		about += ", F1 " + wording.Percent(t.After.F1())
	}
	if t.Worse {
		about += ", worse"
	}
	return wording.Joined("Model "+wording.Number(t.ID), t.Made.Format("2 Jan, 15:04")), about
}

func (v *View) paintModels(p *paint.Pen, x, y, width float32) float32 {
	for _, t := range v.trainings[:min(len(v.trainings), v.shown)] {
		name, about := trainingName(t)
		y = paint.InUse(p, x, y, width, name, about, t.Current, func() { v.use(t.ID) })
	}
	if more := len(v.trainings) - v.shown; more > 0 {
		p.Link(x, y+12, "Show "+wording.Number(more)+" earlier", paint.Body.In(paint.Accent), "", func() {
			v.shown += more
			v.Drawing.Refresh()
		})
		y += 28
	}
	y = paint.InUse(p, x, y, width, "The shipped model", "15th to 20th century prints", v.inUse() < 0, func() { v.use(0) })
	return p.Buttons(x, y+10, width,
		paint.Button{Text: "Export…", Tip: "Save the model in use, for another collection or a cluster.", Tap: v.host.ExportModel},
		paint.Button{Text: "Import…", Tip: "Use a model from another collection.", Tap: v.host.ImportModel})
}

func (v *View) use(id int) {
	v.jobs.Start("Changing the model", func(context.Context, app.Progress) (func(), error) {
		return func() { v.open.Reload(nil) }, v.collection.UseModel(id)
	})
}

func (v *View) paintRuns(p *paint.Pen, x, y, width float32) float32 {
	current := v.folder.Run()
	for _, r := range v.folder.Runs() {
		if session.RunName(r.Name) != r.Name { // it lies in every book's folder
			r.Dir = v.folder.Root()
		}
		y = paint.InUse(p, x, y, width, session.RunName(r.Name), v.folder.Brief(r.Dir), r.Name == current, func() {
			v.host.SwitchRun(r.Name)
		})
	}
	if len(v.folder.Runs()) == 0 {
		y = p.Paragraph(x, y, width, "This collection has no OCR yet.", paint.Body)
	}
	if j := v.jobs.Running(session.OCRJob); j != nil {
		return v.paintRunning(p, x, y+10, width, j)
	}
	return p.Buttons(x, y+10, width, paint.Button{Text: "Run OCR…", Tap: func() { v.host.AskOCR(nil, "") }})
}

// paintRunning shows a job in place of the button that started it.
func (v *View) paintRunning(p *paint.Pen, x, y, width float32, j *session.Job) float32 {
	cancel := paint.Button{Text: "Cancel", Tap: func() { v.jobs.Cancel(j) }}
	width -= cancel.Width() + 14
	p.Text(x, y+9, paint.Body.Shorten(j.News(), width), paint.Body)
	p.Bar(paint.Rect(x, y+24, width, 6), float64(j.Done())/float64(max(j.Total(), 1)), paint.Accent)
	return p.Buttons(x+width+14, y, cancel.Width(), cancel)
}
