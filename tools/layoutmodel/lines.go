package main

import (
	"unicode/utf8"

	"catchword/engine/page"
	"catchword/tools/internal/found"
)

// A match sets found lines against transcribed ones. Its fields are shares of the transcribed characters.
type match struct {
	Covered  float64 // the length of transcribed lines along which a found line runs
	Whole    float64 // in lines that have one found line, the two sharing 85% of the length of each
	Spurious float64 // the length of found lines outside all transcribed ones, less the doubtful lines
	Doubtful float64 // the same for the doubtful lines
}

func matchLines(truth []page.Transcription, lines []found.Line) match {
	const wholeShare = 0.85
	var m match
	var chars, length float64
	covered := make([]map[int]bool, len(truth))
	whole := make([]bool, len(truth))
	for i := range truth {
		covered[i] = map[int]bool{}
	}
	for _, f := range lines {
		points := map[int]float64{}
		for _, p := range f.Middle {
			i, _ := found.LineAt(truth, p)
			points[i] += found.Step
			if i >= 0 {
				covered[i][p.X/found.Step] = true
			}
		}
		if f.Doubtful {
			m.Doubtful += points[-1]
		} else {
			m.Spurious += points[-1]
		}
		for i, shared := range points {
			if i >= 0 && shared >= wholeShare*float64(max(truth[i].Rect.Dx(), len(f.Middle)*found.Step)) {
				whole[i] = true
			}
		}
	}
	for i, t := range truth {
		n := float64(utf8.RuneCountInString(t.Text))
		chars, length = chars+n, length+float64(t.Rect.Dx())
		m.Covered += n * min(float64(len(covered[i])*found.Step)/float64(max(t.Rect.Dx(), 1)), 1)
		if whole[i] {
			m.Whole += n
		}
	}
	return match{m.Covered / chars, m.Whole / chars, m.Spurious / length, m.Doubtful / length}
}
