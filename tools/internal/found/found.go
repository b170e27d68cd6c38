// Package found sets the lines of the line finder beside the transcribed ones.
package found

import (
	"image"
	"math"
	"slices"

	"catchword/assets/corpus"
	"catchword/engine/improve/reread"
	"catchword/engine/layout"
	"catchword/engine/page"
	"catchword/engine/raster"
	"catchword/engine/repair"
)

// A Line is a line of the line finder in the pixels of the scan.
type Line struct {
	Kind     layout.Kind
	Doubtful bool
	Outline  []image.Point
	Middle   []image.Point // points along the middle of its small letters, Step apart
}

// Step is the distance in pixels between the points of a line's middle.
const Step = 6

// evenChance is the chance under which a line is doubtful.
const evenChance = 0.5

// Prepare repairs the scan in a file as improve would, and finds its lines.
func Prepare(path string) (*image.Gray, *reread.Sheet, error) {
	scan, err := raster.DecodeGray(path, 0)
	if err != nil {
		return nil, nil, err
	}
	sheet, err := reread.Prepare(scan, repair.Propose(scan, repair.Recipe{}))
	return scan, sheet, err
}

// Lines returns the lines of a sheet in reading order.
func Lines(sheet *reread.Sheet) []Line {
	var found []Line
	toScan := sheet.Image.ToScan
	for _, block := range sheet.Blocks {
		for _, l := range block.Lines {
			found = append(found, Line{block.Kind, l.Chance < evenChance, toScan.Points(l.Outline), Middle(l.Baseline, l.XHeight, toScan)})
		}
	}
	return found
}

// Middle returns points along the middle of a band, in the pixels of the scan.
func Middle(baseline []image.Point, xHeight float64, toScan page.Transform) []image.Point {
	var middle []image.Point
	for _, p := range baseline {
		middle = append(middle, toScan.Point(p.Sub(image.Pt(0, int(xHeight/2)))))
	}
	return Along(middle, Step)
}

// TrueLines returns a page's transcribed lines, each with an outline.
func TrueLines(e corpus.Entry) ([]page.Transcription, error) {
	lines, err := e.Transcriptions()
	for i, l := range lines {
		if r := l.Rect; len(l.Outline) < 3 {
			lines[i].Outline = []image.Point{r.Min, {r.Max.X, r.Min.Y}, r.Max, {r.Min.X, r.Max.Y}}
		}
	}
	return lines, err
}

// Along returns points on a path, step pixels apart.
func Along(path []image.Point, step float64) []image.Point {
	var points []image.Point
	var at float64
	for i := 1; i < len(path); i++ {
		d := path[i].Sub(path[i-1])
		length := math.Hypot(float64(d.X), float64(d.Y))
		for ; at < length; at += step {
			points = append(points, path[i-1].Add(image.Pt(int(float64(d.X)*at/length), int(float64(d.Y)*at/length))))
		}
		at -= length
	}
	return points
}

// LineAt returns the transcribed line that has p nearest its middle, and its thickness there. It is -1 if p lies in none.
func LineAt(truth []page.Transcription, p image.Point) (best int, thickness float64) {
	best, least := -1, math.Inf(1)
	for i, t := range truth {
		if !p.In(t.Rect) {
			continue
		}
		for span := range slices.Chunk(Crossings(t.Outline, float64(p.X)+0.5), 2) {
			y := float64(p.Y)
			if distance := math.Abs(y - (span[0]+span[1])/2); y >= span[0] && y <= span[1] && distance < least {
				best, least, thickness = i, distance, span[1]-span[0]
			}
		}
	}
	return best, thickness
}

// Crossings returns, from the top, the y at which a polygon's sides cross the upright line at x.
func Crossings(polygon []image.Point, x float64) []float64 {
	var ys []float64
	for i, a := range polygon {
		b := polygon[(i+1)%len(polygon)]
		if (float64(a.X) < x) != (float64(b.X) < x) {
			ys = append(ys, float64(a.Y)+(x-float64(a.X))*float64(b.Y-a.Y)/float64(b.X-a.X))
		}
	}
	slices.Sort(ys)
	return ys
}
