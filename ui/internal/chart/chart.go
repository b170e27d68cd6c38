//go:build !headless

package chart

import (
	"math"

	"fyne.io/fyne/v2"

	"catchword/engine/page"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/wording"
)

// An Axis is a range of values with round steps.
type Axis struct{ From, To, Step float64 }

// AxisOver is the smallest axis of about four steps, none below least, that
// holds the values. Unknown ones are passed over.
func AxisOver(least float64, values ...float64) Axis {
	low, high := math.Inf(1), math.Inf(-1)
	for _, v := range values {
		if page.Known(v) {
			low, high = min(low, v), max(high, v)
		}
	}
	if low > high {
		low, high = 0, 0
	}
	rough := max((high-low)/4, least)
	step := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, factor := range []float64{1, 2, 5, 10} {
		if step*factor >= rough*0.999 {
			step *= factor
			break
		}
	}
	from := math.Floor(low/step) * step
	return Axis{from, max(math.Ceil(high/step)*step, from+step), step}
}

func (a Axis) Ticks() []float64 {
	ticks := make([]float64, int((a.To-a.From)/a.Step+0.5)+1)
	for i := range ticks {
		ticks[i] = a.From + float64(i)*a.Step
	}
	return ticks
}

func (a Axis) share(v float64) float32 { return float32(min(max((v-a.From)/(a.To-a.From), 0), 1)) }

// A Plot is an area with two axes.
type Plot struct {
	paint.Area
	across, up Axis
}

func (c Plot) At(x, y float64) fyne.Position {
	return fyne.NewPos(c.X+c.W*c.across.share(x), c.Bottom()-c.H*c.up.share(y))
}

// A Scale says how an axis is labelled.
type Scale struct {
	Axis
	Name  string
	Label func(float64) string
}

func WholeNumber(v float64) string { return wording.Number(int(v + 0.5)) }

// New paints the grid and the labels of a chart that fills an area.
func New(p *paint.Pen, a paint.Area, across, up Scale) Plot {
	left := max(paint.Small.Width(up.Label(up.To)), paint.Small.Width(up.Label(up.From))) + 10
	c := Plot{paint.Rect(a.X+left, a.Y+26, a.W-left-16, a.H-26-38), across.Axis, up.Axis}
	p.Text(a.X, a.Y+6, up.Name, paint.Small)
	for _, v := range up.Ticks() {
		y := c.At(0, v).Y
		p.Fill(paint.Rect(c.X, y, c.W, 1), paint.Well)
		p.TextBefore(c.X-8, y, up.Label(v), paint.Small)
	}
	for _, v := range across.Ticks() {
		p.Centred(paint.Rect(c.At(v, 0).X-30, c.Bottom()+4, 60, 16), across.Label(v), paint.Small)
	}
	p.Centred(paint.Rect(c.X, c.Bottom()+22, c.W, 16), across.Name, paint.Small)
	return c
}

// Dot marks a point, and explains it. A ring sets it apart from the others.
func Dot(p *paint.Pen, at fyne.Position, t paint.Tone, ring bool, tip string) {
	a := paint.Rect(at.X-4, at.Y-4, 8, 8)
	if ring {
		p.Box(a.Inset(-4, -4), paint.None, paint.Ink, 8).StrokeWidth = 2
	}
	p.Box(a, t, paint.None, 4)
	p.Spot(a.Inset(-4, -4), tip, nil)
}

// Tally paints one row of a bar chart, and returns where it ends.
func Tally(p *paint.Pen, x, y, width float32, name string, n, most int, tip string, tap func()) float32 {
	row := paint.Rect(x-6, y, width+12, 24)
	if p.Spot(row, tip, tap) {
		p.Box(row, paint.Well, paint.None, 5)
	}
	names := min(width*0.5, 170)
	p.Text(x, y+12, paint.Body.Shorten(name, names-6), paint.Body)
	p.Box(paint.Rect(x+names, y+7, max((width-names-50)*float32(n)/float32(max(most, 1)), 2), 10), paint.Accent, paint.None, 2)
	p.TextBefore(x+width, y+12, wording.Number(n), paint.Body)
	return row.Bottom()
}
