package main

import (
	"image"
	"math"
	"slices"

	"catchword/assets/corpus"
	"catchword/engine/layout"
	"catchword/engine/learn"
	"catchword/engine/page"
	"catchword/engine/raster"
	"catchword/engine/repair"
	"catchword/tools/internal/found"
)

// A placedBand is a candidate in the pixels of the scan, with the transcribed line under each point of its middle.
type placedBand struct {
	layout.Candidate
	height float64
	middle []image.Point
	lines  []int // -1 where there is none, or the band is too tall or too thin for it
}

func place(c layout.Candidate, toScan page.Transform, truth []page.Transcription) placedBand {
	const thinnest, thickest = 0.2, 1.1 // of a transcribed line's outline
	b := placedBand{Candidate: c, height: c.XHeight * math.Hypot(toScan.XX, toScan.XY), middle: found.Middle(c.Baseline, c.XHeight, toScan)}
	for _, p := range b.middle {
		line, thickness := found.LineAt(truth, p)
		if b.height < thinnest*thickness || b.height > thickest*thickness {
			line = -1
		}
		b.lines = append(b.lines, line)
	}
	return b
}

// bestBands returns, for each transcribed line, the band that explains the most of its ink. A
// transcription has only a loose outline, so this band stands for the line's true size and course.
func bestBands(bands []placedBand) map[int]placedBand {
	best, most := map[int]placedBand{}, map[int]float64{}
	for _, b := range bands {
		explained := map[int]float64{}
		for _, line := range b.lines {
			explained[line] += b.Contrast * b.height
		}
		for line, ink := range explained {
			if line >= 0 && ink > most[line] {
				best[line], most[line] = b, ink
			}
		}
	}
	return best
}

// follows reports whether a band has the size of another, and lies on it at the point p of its middle.
func (b placedBand) follows(other placedBand, p image.Point) bool {
	const mostRatio, mostOffset = 1.4, 0.35 // in heights
	if max(b.height, other.height) > mostRatio*min(b.height, other.height) {
		return false
	}
	i, _ := slices.BinarySearchFunc(other.middle, p.X, func(q image.Point, x int) int { return q.X - x })
	return i == 0 || i == len(other.middle) || math.Abs(float64(p.Y-other.middle[i].Y)) <= mostOffset*other.height
}

// examplesOf labels the candidates of a page. The label rises from 0, for a band that follows
// a transcribed line for a quarter of its length, to 1 at three quarters. Long bands count for more.
func examplesOf(e corpus.Entry) (learn.Samples, error) {
	var samples learn.Samples
	truth, err := found.TrueLines(e)
	if err != nil {
		return samples, err
	}
	scan, err := raster.DecodeGray(e.Image, 0)
	if err != nil {
		return samples, err
	}
	repaired, err := repair.Apply(scan, repair.Propose(scan, repair.Recipe{}))
	if err != nil {
		return samples, err
	}
	var bands []placedBand
	for _, c := range layout.Candidates(repaired.Ink, repaired.XHeight) {
		bands = append(bands, place(c, repaired.ToScan, truth))
	}
	best := bestBands(bands)
	for _, b := range bands {
		var share float64
		for i, p := range b.middle {
			if other, ok := best[b.lines[i]]; ok && b.follows(other, p) {
				share += 1 / float64(len(b.middle))
			}
		}
		label, length := min(max(2*share-0.5, 0), 1), float64(len(b.middle)*found.Step)/b.height
		samples.Add(b.Features, []float64{1 - label, label}, math.Sqrt(min(length, 25)))
	}
	return samples, nil
}
