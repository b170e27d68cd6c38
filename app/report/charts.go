package report

import (
	"fmt"
	"html/template"
	"image/color"
	"io"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"catchword/app"
)

const chartWidth, chartHeight = 380, 230 // points

var (
	barColour  = color.RGBA{0x25, 0x5a, 0xaa, 0xff}
	axisColour = color.Gray{0x66}
)

func histogram(bins []app.Bin) template.URL {
	h := &plotter.Histogram{FillColor: barColour, LineStyle: draw.LineStyle{Color: color.White, Width: 1}}
	for _, b := range bins {
		h.Bins = append(h.Bins, plotter.HistogramBin{Min: 100 * b.From, Max: 100 * b.To, Weight: float64(b.Pages)})
	}
	p := newChart("estimated accuracy", "pages")
	p.Add(h)
	p.Y.Min, p.Y.Max, p.Y.Tick.Marker = 0, max(p.Y.Max, 1), plot.TickerFunc(wholeTicks)
	var ticks plot.ConstantTicks
	for at := 0; at <= 100; at += 20 {
		ticks = append(ticks, plot.Tick{Value: float64(at), Label: fmt.Sprintf("%d%%", at)})
	}
	p.X.Tick.Marker = ticks
	return svg(p)
}

func problemChart(problems []app.Tally[app.ProblemKind]) (template.URL, error) {
	if len(problems) == 0 {
		return "", nil
	}
	var names []string
	var pages plotter.Values
	for _, t := range slices.Backward(problems) {
		names, pages = append(names, fmt.Sprintf("%s  %d", t.Kind, t.Pages)), append(pages, float64(t.Pages))
	}
	bars, err := plotter.NewBarChart(pages, 12)
	if err != nil {
		return "", err
	}
	bars.Horizontal, bars.Color, bars.LineStyle.Width = true, barColour, 0
	p := newChart("pages", "")
	p.Add(bars)
	p.NominalY(names...)
	p.Y.Padding = 18 // room for the names, should the browser set them in a wider font
	p.X.Tick.Marker = plot.TickerFunc(wholeTicks)
	return svg(p), nil
}

func newChart(across, up string) *plot.Plot {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = across, up
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		sans := font.Font{Typeface: "Liberation", Variant: "Sans", Size: 10}
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = sans, sans
		axis.Color, axis.Tick.Color, axis.Label.TextStyle.Color = axisColour, axisColour, axisColour
	}
	return p
}

// wholeTicks marks an axis that counts.
func wholeTicks(_, most float64) []plot.Tick {
	step := 1
	for i := 0; float64(step)*6 < most; i++ {
		step = step * []int{4, 5, 4}[i%3] / 2 // 1, 2, 5, 10, 20
	}
	var ticks []plot.Tick
	for at := 0; float64(at) <= most; at += step {
		ticks = append(ticks, plot.Tick{Value: float64(at), Label: fmt.Sprint(at)})
	}
	return ticks
}

func svg(p *plot.Plot) template.URL {
	canvas := vgsvg.New(vg.Points(chartWidth), vg.Points(chartHeight))
	p.Draw(draw.Crop(draw.New(canvas), 4, -8, 4, -4))
	return embedded("svg+xml", func(w io.Writer) error {
		_, err := canvas.WriteTo(w)
		return err
	})
}
