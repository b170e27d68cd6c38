//go:build !headless

package ui

import (
	"math"

	"fyne.io/fyne/v2"

	"catchword/engine/page"
)

// An axis is a range of values with round steps.
type axis struct{ from, to, step float64 }

// axisOver is the smallest axis of about four steps, none below least, that
// holds the values. Unknown ones are passed over.
func axisOver(least float64, values ...float64) axis {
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
	return axis{from, max(math.Ceil(high/step)*step, from+step), step}
}

func (a axis) ticks() []float64 {
	ticks := make([]float64, int((a.to-a.from)/a.step+0.5)+1)
	for i := range ticks {
		ticks[i] = a.from + float64(i)*a.step
	}
	return ticks
}

func (a axis) share(v float64) float32 { return float32(min(max((v-a.from)/(a.to-a.from), 0), 1)) }

// A chart is an area with two axes.
type chart struct {
	area
	across, up axis
}

func (c chart) at(x, y float64) fyne.Position {
	return fyne.NewPos(c.x+c.w*c.across.share(x), c.bottom()-c.h*c.up.share(y))
}

// A scale says how an axis is labelled.
type scale struct {
	axis
	name  string
	label func(float64) string
}

func wholeNumber(v float64) string { return number(int(v + 0.5)) }

// chart paints the grid and the labels of a chart that fills an area.
func (p *pen) chart(a area, across, up scale) chart {
	left := max(small.width(up.label(up.to)), small.width(up.label(up.from))) + 10
	c := chart{area{a.x + left, a.y + 26, a.w - left - 16, a.h - 26 - 38}, across.axis, up.axis}
	p.text(a.x, a.y+6, up.name, small)
	for _, v := range up.ticks() {
		y := c.at(0, v).Y
		p.fill(area{c.x, y, c.w, 1}, well)
		p.textBefore(c.x-8, y, up.label(v), small)
	}
	for _, v := range across.ticks() {
		p.centred(area{c.at(v, 0).X - 30, c.bottom() + 4, 60, 16}, across.label(v), small)
	}
	p.centred(area{c.x, c.bottom() + 22, c.w, 16}, across.name, small)
	return c
}

// dot marks a point, and explains it. A ring sets it apart from the others.
func (p *pen) dot(at fyne.Position, t tone, ring bool, tip string) {
	a := area{at.X - 4, at.Y - 4, 8, 8}
	if ring {
		p.box(a.inset(-4, -4), none, ink, 8).StrokeWidth = 2
	}
	p.box(a, t, none, 4)
	p.spot(a.inset(-4, -4), tip, nil)
}

// tally paints one row of a bar chart, and returns where it ends.
func (p *pen) tally(x, y, width float32, name string, n, most int, tip string, tap func()) float32 {
	row := area{x - 6, y, width + 12, 24}
	if p.spot(row, tip, tap) {
		p.box(row, well, none, 5)
	}
	names := min(width*0.5, 170)
	p.text(x, y+12, body.shorten(name, names-6), body)
	p.box(area{x + names, y + 7, max((width-names-50)*float32(n)/float32(max(most, 1)), 2), 10}, accent, none, 2)
	p.textBefore(x+width, y+12, number(n), body)
	return row.bottom()
}
