//go:build !headless

package training

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"catchword/app"
	"catchword/engine/page"
	"catchword/ui/internal/chart"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/wording"
)

// A measure is one of a checkpoint's figures, for each checkpoint.
type measure struct {
	name   string
	values []float64
}

// tuningCharts are the curve of checkpoints, and how well confidence and
// lexicality foretell accuracy. Without held-out lines there is no accuracy,
// and they get curves of their own.
func tuningCharts(tuned app.Tuned) []paint.Panel {
	t := tuned.Tuning
	wrong, confidence, lexicality := measure{name: "character error"}, measure{name: "confidence"}, measure{name: "lexicality"}
	for _, c := range t.Checkpoints {
		wrong.values, confidence.values, lexicality.values = append(wrong.values, c.Error), append(confidence.values, c.Confidence),
			append(lexicality.values, c.Lexicality)
	}
	const kept = "The ringed one was kept. The first is the model before tuning."
	if !slices.ContainsFunc(wrong.values, page.Known) {
		return []paint.Panel{
			{Title: "Confidence of the checkpoints", About: kept, Content: curve(t, confidence)},
			{Title: "Lexicality of the checkpoints", About: kept, Content: curve(t, lexicality)},
			noChart("No chart of the error", "The error is measured on transcribed lines that are kept out of the training, and this "+
				"tuning had none to spare. Transcribe more lines and tune again."),
		}
	}
	byConfidence, byLexicality := t.Accuracy()
	const band = "Each dot is a checkpoint. 19 in 20 should lie between the outer lines."
	panels := []paint.Panel{
		{Title: "Checkpoints", About: kept, Content: curve(t, wrong)},
		{Title: "Accuracy against confidence", About: band, Content: scatter(t, confidence, byConfidence.Interval)},
		{Title: "Accuracy against lexicality", About: band, Content: scatter(t, lexicality, byLexicality.Interval)},
	}
	if filepath.Ext(tuned.File) == ".reader" { // its tuning measures no lexicality
		return panels[:2]
	}
	return panels
}

// noChart stands where a chart would, and says why there is none.
func noChart(title, why string) paint.Panel {
	return paint.Panel{Title: title, About: why, Content: func(_ *paint.Pen, _, y, _ float32) float32 { return y - 12 }}
}

func (m measure) whyUnknown() string {
	if m.name == "lexicality" {
		return "It could not be measured: no dictionary fits this book's language. Model > Dictionaries and year adds one."
	}
	return "It could not be measured: the OCR read no text in these lines."
}

const chartHeight = 230

func checkpointText(t app.Tuning, i int) string {
	c := t.Checkpoints[i]
	return fmt.Sprintf("%s\nError %s, confidence %s, lexicality %s",
		wording.Joined(wording.Capital(c.Series), "Step "+wording.Number(c.Step)),
		wording.FinePercent(c.Error), wording.FinePercent(c.Confidence), wording.FinePercent(c.Lexicality))
}

func curve(t app.Tuning, m measure) func(p *paint.Pen, x, y, width float32) float32 {
	return func(p *paint.Pen, x, y, width float32) float32 {
		if !slices.ContainsFunc(m.values, page.Known) {
			return p.Paragraph(x, y, width, m.whyUnknown(), paint.Body)
		}
		var steps []float64
		var series []string
		for _, c := range t.Checkpoints {
			steps = append(steps, float64(c.Step))
			if c.Series != "" && !slices.Contains(series, c.Series) {
				series = append(series, c.Series)
			}
		}
		c := chart.New(p, paint.Rect(x, y, width, chartHeight),
			chart.Scale{Axis: chart.AxisOver(1, steps...), Name: "training steps", Label: chart.WholeNumber},
			chart.Scale{Axis: chart.AxisOver(0.01, m.values...), Name: m.name, Label: wording.Percent})
		tones := []paint.Tone{paint.Accent, paint.Fair, paint.Good, paint.Poor}
		last := map[string]int{} // every series starts from checkpoint 0
		for i, point := range t.Checkpoints {
			if !page.Known(m.values[i]) {
				continue
			}
			at, colour := c.At(steps[i], m.values[i]), tones[max(slices.Index(series, point.Series), 0)%len(tones)]
			if from := last[point.Series]; i > 0 && page.Known(m.values[from]) {
				p.Line(c.At(steps[from], m.values[from]), at, colour, 2)
			}
			last[point.Series] = i
			chart.Dot(p, at, colour, i == t.Best, checkpointText(t, i))
		}
		y += chartHeight
		for i, name := range series {
			if len(series) > 1 {
				p.Box(paint.Rect(x, y+5, 8, 8), tones[i%len(tones)], paint.None, 4)
				y = p.Paragraph(x+14, y, width-14, name, paint.Small)
			}
		}
		return y
	}
}

func scatter(t app.Tuning, m measure, interval func(x float64) (y, low, high float64)) func(p *paint.Pen, x, y, width float32) float32 {
	return func(p *paint.Pen, x, y, width float32) float32 {
		if !slices.ContainsFunc(m.values, page.Known) {
			return p.Paragraph(x, y, width, m.whyUnknown(), paint.Body)
		}
		const pieces = 12
		across := chart.AxisOver(0.01, m.values...)
		var xs, all []float64
		var lines [3][]float64
		for i := range pieces + 1 {
			xs = append(xs, across.From+(across.To-across.From)*float64(i)/pieces)
			mid, low, high := interval(xs[i])
			for k, v := range []float64{mid, low, high} {
				lines[k] = append(lines[k], math.Max(math.Min(v, 1), 0))
			}
		}
		for _, c := range t.Checkpoints {
			all = append(all, 1-c.Error)
		}
		c := chart.New(p, paint.Rect(x, y, width, chartHeight), chart.Scale{Axis: across, Name: m.name, Label: wording.Percent},
			chart.Scale{Axis: chart.AxisOver(0.01, slices.Concat(all, lines[1], lines[2])...), Name: "accuracy", Label: wording.Percent})
		for k, line := range lines {
			for i := 1; i <= pieces && page.Known(line[0]); i++ {
				p.Line(c.At(xs[i-1], line[i-1]), c.At(xs[i], line[i]), paint.Faint, []float32{2, 1, 1}[k])
			}
		}
		for i, v := range m.values {
			if page.Known(v) && page.Known(all[i]) {
				chart.Dot(p, c.At(v, all[i]), paint.Accent, i == t.Best, checkpointText(t, i))
			}
		}
		return y + chartHeight
	}
}
