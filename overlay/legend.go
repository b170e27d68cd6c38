package overlay

import (
	"image"
	"image/color"
	"image/draw"

	"golang.org/x/image/font"
	"golang.org/x/image/math/fixed"

	"catchword/assets/fonts"
	"catchword/engine/page"
)

// A Key is one entry of a legend: a sample, with words before and after it.
type Key struct {
	Layer  Layers
	Before string // only a scale has words before it
	Sample *image.RGBA
	After  string
}

// Legend explains the layers. Its samples are drawn by the code that draws the
// page, 14 points high at density pixels a point.
func Legend(layers Layers, density int) []Key {
	var keys []Key
	add := func(layer Layers, before, after string, points int, paint func(p pen, inside image.Rectangle)) {
		p := pen{image.NewRGBA(image.Rect(0, 0, points*density, 14*density)), density}
		p.fill(p.Rect, white)
		paint(p, p.Rect.Inset(3*density))
		keys = append(keys, Key{layer, before, p.RGBA, after})
	}
	if layers&Boxes != 0 {
		add(Boxes, "noise", "text", 96, func(p pen, inside image.Rectangle) {
			steps := []float64{0, 0.3, 0.55, 0.85, 1}
			pitch := (inside.Dx() + 3*density) / len(steps)
			inside.Max.X = inside.Min.X + pitch - 3*density
			for i, pText := range steps {
				v := page.Verdict{Label: page.Text, PText: pText}
				if pText < 0.5 {
					v.Label = page.Noise
				}
				p.box(inside.Add(image.Pt(i*pitch, 0)), v, true)
			}
		})
		add(Boxes, "", "labelled", 24, func(p pen, inside image.Rectangle) {
			p.box(inside, page.Verdict{Label: page.Text, Source: page.Curator}, true)
		})
	}
	if layers&Heatmap != 0 {
		add(Heatmap, "40%", "100%", 72, func(p pen, _ image.Rectangle) {
			for x := range p.Rect.Dx() {
				p.fill(image.Rect(x, 0, x+1, p.Rect.Dy()), HeatColour(worstHeat+(1-worstHeat)*float64(x)/float64(p.Rect.Dx()-1)))
			}
		})
	}
	if layers&Missed != 0 {
		add(Missed, "", "missed", 24, pen.missed)
	}
	if layers&Columns != 0 {
		add(Columns, "", "column", 14, func(p pen, inside image.Rectangle) {
			x := middle(inside).X
			p.divider(image.Pt(x, 0), image.Pt(x, p.Rect.Dy()), columnBlue)
		})
	}
	if layers&Structure != 0 {
		for _, c := range roleColours {
			add(Structure, "", c.name, 18, func(p pen, inside image.Rectangle) {
				p.tint(inside, mix(white, c.colour, 0.3))
				p.region(inside, c.colour, false)
			})
		}
	}
	return keys
}

// WithLegend returns the frame with the legend of its layers in a strip below.
func WithLegend(frame *image.RGBA, layers Layers) *image.RGBA {
	width := frame.Rect.Dx()
	density := max(width/700, 1)
	keys := Legend(layers, density)
	if len(keys) == 0 {
		return frame
	}
	writer := font.Drawer{Src: image.NewUniform(color.Gray{0x44}), Face: embeddedFace(fonts.Inter, float64(12*density))}
	gap, rowHeight := 6*density, 26*density
	places, at := make([]image.Point, len(keys)), image.Pt(gap, frame.Rect.Dy())
	for i, k := range keys {
		span := writer.MeasureString(k.Before+k.After).Ceil() + k.Sample.Rect.Dx() + 4*gap
		if i > 0 && at.X+span > width {
			at = image.Pt(gap, at.Y+rowHeight)
		}
		places[i] = at
		at.X += span
	}
	out := image.NewRGBA(image.Rect(0, 0, width, at.Y+rowHeight))
	pen{out, 1}.fill(out.Rect, white)
	draw.Draw(out, frame.Rect, frame, image.Point{}, draw.Src)
	writer.Dst = out
	for i, k := range keys {
		writer.Dot = fixed.P(places[i].X, places[i].Y+17*density)
		writer.DrawString(k.Before)
		sample := k.Sample.Rect.Add(image.Pt(writer.Dot.X.Ceil()+gap, places[i].Y+gap))
		draw.Draw(out, sample, k.Sample, image.Point{}, draw.Src)
		writer.Dot.X = fixed.I(sample.Max.X + gap)
		writer.DrawString(k.After)
	}
	return out
}
