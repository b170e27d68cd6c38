package overlay

import (
	"fmt"
	"image"
	"image/color"
	"slices"
	"strings"

	"catchword/engine/page"
)

// Layers is a set of things to draw over the page.
type Layers uint8

// The layers, in the order of their keys: 1 to 4, and 6.
const (
	Boxes Layers = 1 << iota
	Heatmap
	Missed
	Columns
	Structure
)

var layerNames = []string{"boxes", "heatmap", "missed", "columns", "structure"}

// ParseLayers reads a list such as "boxes,missed". An empty one, or "none", is the bare scan.
func ParseLayers(list string) (Layers, error) {
	var layers Layers
	for name := range strings.SplitSeq(strings.ToLower(list), ",") {
		name = strings.TrimSpace(name)
		if name == "" || name == "none" {
			continue
		}
		i := slices.Index(layerNames, name)
		if i < 0 {
			return 0, fmt.Errorf("unknown layer %q: choose from %s", name, strings.Join(layerNames, ", "))
		}
		layers |= 1 << i
	}
	return layers, nil
}

// A Scene is a picture and what to draw over it. Only Picture is required.
type Scene struct {
	Picture *Picture
	Layers  Layers

	Verdicts []page.Verdict    // by box
	Heat     []float64         // by line: from 0, the worst, to 1; or unknown
	Missed   []image.Rectangle // print that no box covers
	Columns  [][2]image.Point  // dividers, from top to bottom
	Regions  []Region          // in reading order
	Edges    [][2]image.Point  // between the columns of tables

	// These are drawn whatever the layers.
	Problems []image.Rectangle // where a chosen problem is
	Selected []image.Rectangle

	Backdrop color.RGBA // around the page; black if not set
	Density  float64    // screen pixels for each point, which thickens lines; 1 if not set
}

// leastMark is the smallest side of a selection's outline, in points.
const leastMark = 20

// Draw paints the viewport over all of dst, whose bounds must start at 0,0.
func (s *Scene) Draw(dst *image.RGBA, v Viewport) {
	p := pen{dst, max(int(s.Density+0.25), 1)}
	s.drawPaper(p, v)
	if s.Layers&Heatmap != 0 {
		s.drawHeat(p, v)
	}
	if s.Layers&Missed != 0 {
		for _, r := range s.Missed {
			p.missed(v.ToScreen(r))
		}
	}
	if s.Layers&Boxes != 0 {
		s.drawBoxes(p, v)
	}
	if s.Layers&Columns != 0 {
		for _, c := range s.Columns {
			p.divider(v.point(c[0]), v.point(c[1]), columnBlue)
		}
	}
	if s.Layers&Structure != 0 {
		s.drawStructure(p, v)
	}
	for _, r := range s.Problems {
		p.problem(v.ToScreen(r))
	}
	for _, r := range s.Selected {
		// The pale gap keeps the box's own outline visible, and the blue one on black borders.
		// A speck is marked from further off, or the mark would be as easy to miss.
		on := v.ToScreen(r)
		on = on.Inset(-max(p.width, (leastMark*p.width-max(on.Dx(), on.Dy()))/2))
		p.outline(on, 3, white)
		p.outline(on.Inset(-p.width), 2, selectBlue)
	}
}

func (s *Scene) drawPaper(p pen, v Viewport) {
	covered := v.ToScreen(s.Picture.sheets[0].on)
	for _, side := range around(p.Rect.Union(covered), covered) {
		p.fill(side, s.Backdrop)
	}
	for _, sheet := range s.Picture.sheets {
		sheet.pyramid.draw(p.RGBA, v, sheet.on)
	}
}

func (s *Scene) drawHeat(p pen, v Viewport) {
	for i, heat := range s.Heat[:min(len(s.Heat), len(s.Picture.own))] {
		if page.Known(heat) && v.ToScreen(s.Picture.Line(i)).Overlaps(p.Rect) {
			colour := HeatColour(heat)
			for _, part := range s.Picture.own[i] {
				p.tintIn(s.Picture.frames[i], part, v, colour)
			}
		}
	}
}

func (s *Scene) drawBoxes(p pen, v Viewport) {
	// Two tints on top of each other could not be read from either legend.
	filled := s.Layers&(Heatmap|Structure) == 0
	near := p.Rect.Inset(-8 * p.width)
	for i := range s.Picture.page.Boxes {
		if r := v.ToScreen(s.Picture.Box(i)); r.Overlaps(near) {
			verdict := page.Verdict{PText: page.Unknown()}
			if i < len(s.Verdicts) {
				verdict = s.Verdicts[i]
			}
			p.box(r, verdict, filled)
		}
	}
}

func (p pen) box(r image.Rectangle, v page.Verdict, filled bool) {
	colour, strength := doubtGrey, 0.3
	switch {
	case v.Source != page.Model && v.Label == page.Noise:
		colour = noiseRed
	case v.Source != page.Model:
		colour = textGreen
	case page.Known(v.PText):
		colour = predictionColour(v.PText)
	default:
		strength = 0.1
	}
	if v.Label == page.Text && (v.Source != page.Model || v.PText > 0.9) {
		strength = 0.22 // most of a page is sure text, and should look calm
	}
	if filled {
		p.tint(r, mix(white, colour, strength))
	}
	switch {
	case v.Source == page.Curator:
		p.outline(r, 1, colour)
		if v.Label == page.Noise {
			p.outline(r, 2, colour)
		}
		p.tab(r, colour, colour)
	case v.Source == page.Derived:
		if v.Label == page.Noise {
			p.outline(r, 1, colour)
		}
		p.tab(r, colour, white)
	case v.Label == page.Noise:
		p.outline(r, 1, colour)
	}
}

// tab marks the corner of a labelled box.
func (p pen) tab(r image.Rectangle, edge, inside color.RGBA) {
	side := min(max(r.Dy()/3, 4*p.width), 8*p.width)
	tab := image.Rect(0, 0, side, side).Add(r.Min.Sub(image.Pt(side/2, side/2)))
	p.fill(tab, edge)
	p.fill(tab.Inset(p.width), inside)
}

func (p pen) missed(r image.Rectangle) {
	p.tint(r, mix(white, missedViolet, 0.16))
	p.hatch(r, mix(white, missedViolet, 0.5))
	p.outline(r, 1, missedViolet)
}

func (p pen) problem(r image.Rectangle) {
	p.tint(r, mix(white, problemAmber, 0.3))
	p.outline(r, 2, problemAmber)
}

// Render draws the whole page as large as fits in width by height pixels. A
// limit of 0 is none; with neither, the page is drawn at the size of its scan.
func (s *Scene) Render(width, height int) *image.RGBA {
	bounds := s.Picture.bounds
	first := s.Picture.sheets[0]
	v := Viewport{Scale: float64(first.pyramid[0].width) / float64(first.on.Dx())}
	across, down := float64(width)/float64(bounds.Dx()), float64(height)/float64(bounds.Dy())
	switch {
	case width > 0 && height > 0:
		v.Scale = min(across, down)
	case width > 0 || height > 0:
		v.Scale = max(across, down)
	}
	v.Size = v.ToScreen(bounds).Max
	dst := image.NewRGBA(image.Rectangle{Max: v.Size})
	scene := *s
	if scene.Density == 0 {
		scene.Density = float64(max(v.Size.X, v.Size.Y)) / 1200
	}
	scene.Draw(dst, v)
	return dst
}
