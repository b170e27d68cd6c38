package found

import "catchword/engine/page"

// SoleMatches returns, for each found line, the transcribed line that it alone
// covers from end to end, or -1.
func SoleMatches(truths []page.Transcription, lines []Line) []int {
	const leastShare = 0.93 // of the found line's points
	const loosestEnd = 1.0  // thicknesses of the transcribed outline, which is drawn with a margin
	matches := make([]int, len(lines))
	visitors := make([]int, len(truths))
	for i, l := range lines {
		points, thickness := map[int]float64{}, map[int]float64{}
		for _, p := range l.Middle {
			t, thick := LineAt(truths, p)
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
