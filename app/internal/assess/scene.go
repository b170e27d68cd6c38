package assess

import (
	"fmt"
	"image"

	"catchword/overlay"
)

// Heat is the figure by which the heatmap colours lines.
type Heat int

// The figures. The zero value works for every page.
const (
	HeatAccuracy Heat = iota
	HeatConfidence
	HeatLexicality
)

// ParseHeat reads "accuracy", "confidence" or "lexicality".
func ParseHeat(name string) (Heat, error) {
	for h, known := range []string{"accuracy", "confidence", "lexicality"} {
		if name == known {
			return Heat(h), nil
		}
	}
	return 0, fmt.Errorf("unknown heatmap %q: choose accuracy, confidence or lexicality", name)
}

// Scene is the page's picture with all that the layers can show of it.
func (p *Page) Scene(picture *overlay.Picture, layers overlay.Layers, heat Heat) *overlay.Scene {
	s := &overlay.Scene{Picture: picture, Layers: layers, Verdicts: p.Verdicts, Missed: p.Missed}
	for i := range p.OCR.Lines {
		figure := p.OCR.Lines[i].Confidence
		switch heat {
		case HeatAccuracy:
			figure = p.LineAccuracy(i)
		case HeatLexicality:
			figure = p.LineLexicality(i)
		}
		s.Heat = append(s.Heat, figure)
	}
	for _, column := range p.result.Measured.Boxes.Columns() {
		o := column.Outline
		s.Columns = append(s.Columns, [2]image.Point{o[0], o[3]}, [2]image.Point{o[1], o[2]})
	}
	s.Regions, s.Edges = p.drawnRegions(picture), p.result.Structure.Edges()
	return s
}
