//go:build !headless

package ui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"catchword/app"
	"catchword/engine/page"
)

const (
	tuning      = "Tuning"
	recognising = "Running OCR"
)

// withModels finds the models that Tesseract can use, the last tuned one first,
// or says what to install.
func (d *desk) withModels(check func() error, then func(models []string)) {
	d.background(func() func() {
		models, err := app.OCRModels()
		if err == nil && check != nil {
			err = check()
		}
		if err == nil && len(models) == 0 {
			err = errors.New("no language model is installed; on Debian, install a package such as tesseract-ocr-eng or tesseract-ocr-frk")
		}
		if t, ok := d.collection.LastTuned(); ok {
			models = slices.Insert(models, 0, t.File)
		}
		return func() {
			if err != nil {
				d.fail("Tesseract is not ready", err)
				return
			}
			then(models)
		}
	})
}

var modelNotes = map[string]string{
	app.BestModel: "whichever reads a few pages best", "eng": "English", "deu": "German in Roman type", "fra": "French", "lat": "Latin",
	"frk": "German in Fraktur", "Fraktur": "any language in Fraktur", "frm": "Middle French", "enm": "Middle English",
}

func modelName(model string) string { return strings.TrimSuffix(filepath.Base(model), ".traineddata") }

func modelLabel(model string) string {
	if note := modelNotes[model]; note != "" {
		return model + " (" + note + ")"
	}
	return modelName(model)
}

// likelyModel is the first of some guesses that names one of the models, else the first model.
func likelyModel(models []string, guesses ...string) string {
	for _, guess := range guesses {
		if i := slices.IndexFunc(models, func(m string) bool { return modelName(m) == modelName(guess) }); i >= 0 {
			return models[i]
		}
	}
	return models[0]
}

// pickModel paints a row of a dialog in which one of the models is chosen.
func (d *desk) pickModel(p *pen, ask *dialog, x, y float32, name string, models []string, chosen *string) float32 {
	set := func(model string) { *chosen = model; ask.refresh() }
	p.menuChip(p.text(x, y+14, name, strong)+12, y+14, chipText.shorten(modelLabel(*chosen), 300), true, "", func() (items []*fyne.MenuItem) {
		for _, m := range models {
			items = append(items, choice(modelLabel(m), m == *chosen, func() { set(m) }))
		}
		return append(items, fyne.NewMenuItem("From a file…", func() {
			d.choosePath("Choose a Tesseract model", "Choose", wantFile, d.root(), []string{".traineddata"}, set)
		}))
	})
	return y + 34
}

func (d *desk) askTuning() {
	d.withModels(app.CheckTuning, func(models []string) {
		_, run := d.collection.Runs()
		guesses := []string{strings.TrimPrefix(run, "ocr-")}
		if d.sheet != nil {
			guesses = append(guesses, d.sheet.OCR.Language)
		}
		from, way := likelyModel(models, append(guesses, preferred(d.prefs, "tesseract model", ""), "eng")...), "lines"
		if d.ledger.Truths == 0 {
			way = "auto"
		}
		ways := []option{
			{"lines", "Learn from the " + count(d.ledger.Truths, "transcribed line"), "40 to 85 lines of one book are enough."},
			{"auto", "Learn without transcriptions", "The model learns from those of its own readings that look right. This gains less."},
		}
		ask := &dialog{title: "Tune Tesseract", action: "Tune", text: "The tuned model is saved as a new file. You can go on working meanwhile."}
		ask.body = func(p *pen, x, y, width float32) float32 {
			return ask.options(p, x, d.pickModel(p, ask, x, y, "Start from", models, &from), width, ways, &way)
		}
		ask.chooseBy(ways, &way)
		ask.act = func() error {
			if way == "lines" && d.ledger.Truths == 0 {
				return errors.New("no line is transcribed yet: do some in the Lines view first")
			}
			d.prefs.set("tesseract model", from)
			return ask.then(func() { d.tune(app.TuneOptions{From: from, Auto: way == "auto"}) })
		}
		d.showDialog(ask)
	})
}

func (d *desk) tune(o app.TuneOptions) {
	d.start(tuning, func(ctx context.Context, progress app.Progress) (func(), error) {
		t, err := d.collection.Tune(ctx, o, progress)
		return func() {
			d.model.load()
			// A dialog would take the keys from someone who is transcribing meanwhile.
			switch {
			case d.view != inModel || len(d.dialogs) > 0:
				d.say("Tuning has finished: see the Model view. " + tuningNews(t.Tuning))
			case t.Best == 0:
				d.tell("Tuning has finished", tuningNews(t.Tuning), failures(t.Failed)...)
			default:
				offer := &dialog{title: "Tuning has finished", action: "Run OCR", dismiss: "Later",
					text: tuningNews(t.Tuning) + "\n\nRead the pages again with the tuned model? That makes a new run, and keeps the present one."}
				offer.act = func() error { return offer.then(func() { d.recognise(app.OCROptions{Model: t.File}) }) }
				d.showDialog(offer)
			}
		}, err
	})
}

func tuningNews(t app.Tuning) string {
	if t.Best == 0 {
		return "No checkpoint was better than " + modelName(t.From) + " itself. More transcribed lines may help."
	}
	start, best := t.Checkpoints[0], t.Checkpoints[t.Best]
	if t.HeldOut > 0 {
		return "Character error went from " + finePercent(start.Error) + " to " + finePercent(best.Error) + ", on " + count(t.HeldOut, "line") + " kept out of the training."
	}
	return "Confidence went from " + finePercent(start.Confidence) + " to " + finePercent(best.Confidence) +
		", and lexicality from " + finePercent(start.Lexicality) + " to " + finePercent(best.Lexicality) + "."
}

// askOCR offers to read some pages, or with nil all. like is the model to
// suggest, or the run that it made.
func (d *desk) askOCR(only []string, like string) {
	d.withModels(nil, func(models []string) {
		// A tuned model comes first, and is the one to suggest. Without one, the best is tried for.
		at := 0
		if filepath.IsAbs(models[0]) {
			at = 1
		}
		models = slices.Insert(models, at, app.BestModel)
		model, pages := likelyModel(models, strings.TrimPrefix(like, "ocr-")), cmp.Or(len(only), d.status.Pages)
		ask := &dialog{title: "Run OCR on " + count(pages, "page"), action: "Run OCR",
			text: "Tesseract reads the scans into a new folder in the collection. No file is overwritten, and a run that was cancelled goes on where it stopped."}
		if only != nil && modelName(model) != strings.TrimPrefix(like, "ocr-") {
			ask.text += "\n\nThe gain was learned from the run “" + runName(like) + "”, whose model is not at hand. Another may gain more or less."
		}
		ask.body = func(p *pen, x, y, _ float32) float32 { return d.pickModel(p, ask, x, y, "Model", models, &model) }
		ask.act = func() error { return ask.then(func() { d.recognise(app.OCROptions{Model: model, Only: only}) }) }
		d.showDialog(ask)
	})
}

func (d *desk) recognise(o app.OCROptions) {
	d.start(recognising, func(ctx context.Context, progress app.Progress) (func(), error) {
		r, err := d.collection.ReadPages(ctx, o, progress)
		return func() {
			text := count(r.Read, "page") + " read with " + modelName(r.Model) + ", into " + d.brief(r.Dir) + "."
			if r.Kept > 0 {
				text += " " + count(r.Kept, "page") + " kept as before."
			}
			if len(r.Failed) > 0 {
				d.tell("The OCR has finished", text+" "+count(len(r.Failed), "page")+" failed. Choose File > Look for new files to see the new run.", failures(r.Failed)...)
				return
			}
			if len(d.runs()) > 0 && !d.showsTruth() {
				text += "\n\nYour labels and transcriptions carry over, and you can switch back at the top of the window."
			}
			offer := &dialog{title: "The OCR has finished", text: text, action: "Show the new run", dismiss: "Later", unasked: d.view == inLines}
			offer.act = func() error { return offer.then(func() { d.switchRun(r.Run) }) }
			d.showDialog(offer)
		}, err
	})
}

func (v *modelView) paintTuning(p *pen, x, y, width float32) float32 {
	if j := v.running(tuning); j != nil {
		return v.paintRunning(p, x, y, width, j)
	}
	t := v.tuned
	if t == nil {
		done := number(v.ledger.Truths)
		if v.ledger.Truths < v.goal() {
			done += " of " + number(v.goal())
		}
		y = p.figure(x, y, width, "Lines transcribed", done, "40 to 85 lines of one book are enough.")
		p.bar(area{x, y + 2, width, 6}, float64(v.ledger.Truths)/float64(v.goal()), accent)
		return p.buttons(x, y+22, width, button{text: "Tune…", tone: accent, tap: v.askTuning}, button{text: "Transcribe lines", tap: func() { v.show(inLines) }})
	}
	y = p.notice(x, y, width, well, modelName(t.File), tuningNews(t.Tuning)) + 6
	y = p.figure(x, y, width, "Started from", modelName(t.From), "")
	y = p.figure(x, y, width, "Lines learned from", number(t.Trained), "Some transcribed lines are kept out, to judge the checkpoints by.")
	if len(t.Learned) > 0 {
		learned := printed.sized(16)
		p.spot(area{x, y, width, 25}, "Characters that the model could not read before.", nil)
		end := p.text(x, y+12, "New characters", muted)
		p.textBefore(x+width, y+12, learned.shorten(strings.Join(t.Learned, " "), x+width-end-12), learned)
		y += 25
	}
	return p.buttons(x, y+10, width, button{text: "Run OCR with it…", tone: accent, tip: t.File, tap: func() { v.askOCR(nil, t.File) }}, button{text: "Tune again…", tap: v.askTuning})
}

// A measure is one of a checkpoint's figures, for each checkpoint.
type measure struct {
	name   string
	values []float64
}

// tuningCharts are the curve of checkpoints, and how well confidence and
// lexicality foretell accuracy. Without held-out lines there is no accuracy,
// and they get curves of their own.
func tuningCharts(t app.Tuning) []panel {
	wrong, confidence, lexicality := measure{name: "character error"}, measure{name: "confidence"}, measure{name: "lexicality"}
	for _, c := range t.Checkpoints {
		wrong.values, confidence.values, lexicality.values = append(wrong.values, c.Error), append(confidence.values, c.Confidence), append(lexicality.values, c.Lexicality)
	}
	const kept = "The ringed one was kept. The first is the model before tuning."
	if !slices.ContainsFunc(wrong.values, page.Known) {
		return []panel{
			{"Confidence of the checkpoints", kept, curve(t, confidence)},
			{"Lexicality of the checkpoints", kept, curve(t, lexicality)},
		}
	}
	byConfidence, byLexicality := t.Accuracy()
	const band = "Each dot is a checkpoint. 19 in 20 should lie between the outer lines."
	return []panel{
		{"Checkpoints", kept, curve(t, wrong)},
		{"Accuracy against confidence", band, scatter(t, confidence, byConfidence.Interval)},
		{"Accuracy against lexicality", band, scatter(t, lexicality, byLexicality.Interval)},
	}
}

const chartHeight = 230

func checkpointText(t app.Tuning, i int) string {
	c := t.Checkpoints[i]
	return fmt.Sprintf("%s\nError %s, confidence %s, lexicality %s", joined(capital(c.Series), "Step "+number(c.Step)),
		finePercent(c.Error), finePercent(c.Confidence), finePercent(c.Lexicality))
}

func curve(t app.Tuning, m measure) func(p *pen, x, y, width float32) float32 {
	return func(p *pen, x, y, width float32) float32 {
		if !slices.ContainsFunc(m.values, page.Known) {
			return p.paragraph(x, y, width, "It could not be measured.", body)
		}
		var steps []float64
		var series []string
		for _, c := range t.Checkpoints {
			if steps = append(steps, float64(c.Step)); c.Series != "" && !slices.Contains(series, c.Series) {
				series = append(series, c.Series)
			}
		}
		c := p.chart(area{x, y, width, chartHeight}, scale{axisOver(1, steps...), "training steps", wholeNumber}, scale{axisOver(0.01, m.values...), m.name, percent})
		tones := []tone{accent, fair, good, poor}
		last := map[string]int{} // every series starts from checkpoint 0
		for i, point := range t.Checkpoints {
			if !page.Known(m.values[i]) {
				continue
			}
			at, colour := c.at(steps[i], m.values[i]), tones[max(slices.Index(series, point.Series), 0)%len(tones)]
			if from := last[point.Series]; i > 0 && page.Known(m.values[from]) {
				p.line(c.at(steps[from], m.values[from]), at, colour, 2)
			}
			last[point.Series] = i
			p.dot(at, colour, i == t.Best, checkpointText(t, i))
		}
		y += chartHeight
		for i, name := range series {
			if len(series) > 1 {
				p.box(area{x, y + 5, 8, 8}, tones[i%len(tones)], none, 4)
				y = p.paragraph(x+14, y, width-14, name, small)
			}
		}
		return y
	}
}

func scatter(t app.Tuning, m measure, interval func(x float64) (y, low, high float64)) func(p *pen, x, y, width float32) float32 {
	return func(p *pen, x, y, width float32) float32 {
		if !slices.ContainsFunc(m.values, page.Known) {
			return p.paragraph(x, y, width, "It could not be measured.", body)
		}
		const pieces = 12
		across := axisOver(0.01, m.values...)
		var xs, all []float64
		var lines [3][]float64
		for i := range pieces + 1 {
			xs = append(xs, across.from+(across.to-across.from)*float64(i)/pieces)
			mid, low, high := interval(xs[i])
			for k, v := range []float64{mid, low, high} {
				lines[k] = append(lines[k], math.Max(math.Min(v, 1), 0))
			}
		}
		for _, c := range t.Checkpoints {
			all = append(all, 1-c.Error)
		}
		c := p.chart(area{x, y, width, chartHeight}, scale{across, m.name, percent}, scale{axisOver(0.01, slices.Concat(all, lines[1], lines[2])...), "accuracy", percent})
		for k, line := range lines {
			for i := 1; i <= pieces && page.Known(line[0]); i++ {
				p.line(c.at(xs[i-1], line[i-1]), c.at(xs[i], line[i]), faint, []float32{2, 1, 1}[k])
			}
		}
		for i, v := range m.values {
			if page.Known(v) && page.Known(all[i]) {
				p.dot(c.at(v, all[i]), accent, i == t.Best, checkpointText(t, i))
			}
		}
		return y + chartHeight
	}
}
