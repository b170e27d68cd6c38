package main

import (
	"catchword/assets/corpus"
	"catchword/engine/layout"
	"catchword/engine/linecut"
	"catchword/engine/page"
	"catchword/tools/internal/found"
)

// cutFound cuts a page's lines as improve does, from the repaired scan. It keeps
// those that are exactly one transcribed line, and gives them its text.
func cutFound(e corpus.Entry) ([]line, error) {
	truths, err := found.TrueLines(e)
	if err != nil {
		return nil, err
	}
	_, sheet, err := found.Prepare(e.Image)
	if err != nil {
		return nil, err
	}
	var own []layout.Line
	for _, block := range sheet.Blocks {
		own = append(own, block.Lines...)
	}
	var lines []line
	for i, t := range soleMatches(truths, found.Lines(sheet)) {
		if t < 0 {
			continue
		}
		cut := linecut.Cut(sheet.Image.Gray, page.Transcription{Rect: own[i].Rect, Outline: own[i].Outline, Baseline: own[i].Baseline})
		if cut != nil {
			l := newLine(e, cut.Image, cut.Image.Rect, truths[t].Text)
			l.Found = true
			lines = append(lines, l)
		}
	}
	return lines, nil
}

// soleMatches returns, for each found line, the transcribed line that it alone
// covers from end to end, or -1.
func soleMatches(truths []page.Transcription, lines []found.Line) []int {
	const leastShare = 0.93 // of the found line's points
	const loosestEnd = 1.0  // thicknesses of the transcribed outline, which is drawn with a margin
	matches := make([]int, len(lines))
	visitors := make([]int, len(truths))
	for i, l := range lines {
		points, thickness := map[int]float64{}, map[int]float64{}
		for _, p := range l.Middle {
			t, thick := found.LineAt(truths, p)
			points[t]++
			thickness[t] += thick
		}
		matches[i] = -1
		for t, n := range points {
			if t < 0 || n < 3 {
				continue
			}
			visitors[t]++
			gap := max(l.Middle[0].X-truths[t].Rect.Min.X, truths[t].Rect.Max.X-l.Middle[len(l.Middle)-1].X)
			if n+1 >= leastShare*float64(len(l.Middle)) && float64(gap) <= loosestEnd*thickness[t]/n {
				matches[i] = t
			}
		}
	}
	for i, t := range matches {
		if t >= 0 && visitors[t] > 1 {
			matches[i] = -1
		}
	}
	return matches
}
