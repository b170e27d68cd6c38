package hocr

import (
	"image"
	"math"
	"strconv"
	"strings"

	"catchword/engine/format/internal/value"
	"catchword/engine/page"
)

// hOCR states a baseline as a polynomial, highest power first, whose origin is the
// bottom left corner of the line's box. The box of a sideways line is set upright first.

// readBaseline returns points on the polynomial, or nil if it makes no sense.
func readBaseline(polynomial string, l *page.Line) []image.Point {
	const curveSteps, mostCoefficients = 8, 6 // set by eye
	var coefficients []float64
	for field := range strings.FieldsSeq(polynomial) {
		c := value.Number(field)
		if !page.Known(c) || len(coefficients) == mostCoefficients {
			return nil
		}
		coefficients = append(coefficients, c)
	}
	if len(coefficients) == 0 || l.Rect.Empty() {
		return nil
	}
	steps := 1
	if len(coefficients) > 2 {
		steps = curveSteps
	}
	frame := l.Frame().Square()
	box := frame.FromPage().Rect(l.Rect)
	points := make([]image.Point, steps+1)
	for i := range points {
		x, y := box.Dx()*i/steps, 0.0
		for _, c := range coefficients {
			y = y*float64(x) + c
		}
		points[i] = frame.ToPage().Point(image.Pt(box.Min.X+x, box.Max.Y+value.Coordinate(y)))
	}
	return points
}

// spellBaseline gives the straight line through the ends of a baseline, or "" if there is none.
func spellBaseline(l *page.Line) string {
	if len(l.Baseline) < 2 {
		return ""
	}
	toFrame := l.Frame().Square().FromPage()
	box, first, last := toFrame.Rect(l.Rect), toFrame.Point(l.Baseline[0]), toFrame.Point(l.Baseline[len(l.Baseline)-1])
	if first.X == last.X {
		return ""
	}
	slope := float64(last.Y-first.Y) / float64(last.X-first.X)
	offset := float64(first.Y-box.Max.Y) + slope*float64(box.Min.X-first.X)
	return strconv.FormatFloat(math.Round(slope*1e5)/1e5, 'f', -1, 64) + " " + strconv.Itoa(value.Coordinate(offset))
}
