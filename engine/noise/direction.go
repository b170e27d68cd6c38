package noise

import (
	"image"
	"math"
	"slices"

	"catchword/engine/page"
	"catchword/internal/stats"
)

// This file decides at which angle each line is measured. A line's own angle
// cannot be taken on trust: Tesseract reads borders and the edges of leaves as
// sideways lines, and measured in their own frame these look like words. So a
// line leaves the page's frame only if it reads as print in its own.

const (
	// standing is the height over the width from which a line that declares no
	// angle may be sideways. It is that of three narrow letters, set by eye.
	standing = 1.3
	// leastPrint is the print, in characters, that a turned line needs: one word of four letters.
	leastPrint = 4
	// leastHeight is the share of the page's text height that a turned line needs.
	// Most of the corpus's sideways noise has 0.5 or less.
	leastHeight = 0.55
	// A turned line needs leastConfidence of the page's mean confidence. With
	// sureConfidence of it, a word as short as "Nr." is enough. Both were set on
	// the corpus, whose sideways noise nearly all has a confidence under 0.45.
	leastConfidence, sureConfidence = 0.65, 0.95
	// articleLines lines of articleChars characters in one block are print whatever their confidence. Set by eye.
	articleLines, articleChars = 3, 20
	// mostSkew is the angle in degrees up to which a line stays in a frame. A word
	// five times as wide as high then has a box 1.5 times its height.
	mostSkew = 6
)

// A lineReading says how a line reads at the angle that it seems to have.
type lineReading struct {
	angle      float64
	chars      float32
	shaped     float32 // the letters and digits in boxes that are shaped like their words
	print      float32 // the characters of those boxes, weighted by their likeness to words
	height     float32 // the mean of those boxes
	convincing bool    // it reads as print at this angle
}

// findAngles returns the angle of most of the page's print, and the angle at
// which to measure each line. The slice is nil if all are measured as they stand.
func findAngles(p *page.Page, spellings []spelling) (main float64, byLine []float64) {
	if !slices.ContainsFunc(p.Lines, func(l page.Line) bool { return math.Abs(l.Angle) > mostSkew || isStanding(l.Rect) }) {
		return 0, nil
	}
	readings := readLines(p, spellings)
	main = mainAngle(readings)
	byLine = make([]float64, len(readings))
	for i, r := range readings {
		byLine[i] = main
		if r.convincing && apart(r.angle, main) > mostSkew {
			byLine[i] = r.angle
		}
	}
	return main, byLine
}

// apart is the difference of two angles, from 0 to 180 degrees.
func apart(a, b float64) float64 { return math.Abs(page.NormalAngle(a - b)) }

func isStanding(r image.Rectangle) bool { return float64(r.Dy()) > standing*float64(r.Dx()) }

func readLines(p *page.Page, spellings []spelling) []lineReading {
	readings := make([]lineReading, len(p.Lines))
	heights := make([]weighted, len(p.Lines))
	for i, l := range p.Lines {
		readings[i] = readLine(seemingAngle(p, i), p.Boxes[l.First:l.End], spellings[l.First:l.End])
		heights[i] = weighted{Value: readings[i].height, Weight: readings[i].print}
	}
	textHeight := stats.WeightedMedian(heights, 0)
	usual := page.Unknown() // where all confidences are equal, they say nothing
	if low, high := confidenceRange(p.Boxes); high > low {
		usual = max(page.MeanConfidence(p.Boxes), 0.7*high) // a page of garbage must not lower the bar
	}
	for i, l := range p.Lines {
		r := &readings[i]
		confidence := page.MeanConfidence(p.Boxes[l.First:l.End]) / usual
		wordy := r.print >= leastPrint && r.height >= leastHeight*textHeight && !(confidence < leastConfidence)
		sure := r.shaped >= 2 && confidence >= sureConfidence
		r.convincing = r.shaped >= r.chars/2 && (wordy || sure)
	}
	for _, b := range p.Blocks {
		followBlock(readings[b.First:b.End])
	}
	alignStanding(p, readings)
	return readings
}

func readLine(angle float64, words []page.Box, spellings []spelling) lineReading {
	r := lineReading{angle: angle}
	var height mean
	for i := range words {
		s := &spellings[i]
		r.chars += s.chars
		level := levelRect(words[i].Rect, angle, s.chars)
		if shapedLikeWord(float32(level.Dx())/s.chars, float32(level.Dy())) {
			r.shaped += s.letters + s.digits
			r.print += s.chars * s.wordlike()
			height.add(float32(level.Dy()), s.chars)
		}
	}
	r.height = height.or(0)
	return r
}

// seemingAngle is the line's own angle, unless that is upright and the line
// stands on end. Such a line runs the way its words follow each other, or up.
func seemingAngle(p *page.Page, line int) float64 {
	l := &p.Lines[line]
	if !declaresNoTurn(l) {
		return l.Angle
	}
	down := p.Boxes[l.End-1].Rect.Min.Y > p.Boxes[l.First].Rect.Min.Y
	if down != l.RightToLeft {
		return -90
	}
	return 90
}

// declaresNoTurn reports whether a line stands on end although its angle is upright.
func declaresNoTurn(l *page.Line) bool { return math.Abs(l.Angle) <= mostSkew && isStanding(l.Rect) }

// followBlock lets the turned lines of a block vouch for each other: the short
// last line of a paragraph, or one that was read badly, goes with the rest.
func followBlock(readings []lineReading) {
	var quarters [4]struct {
		chars, convincing float32
		long              int
	}
	for _, r := range readings {
		q := &quarters[page.LineFrame{Angle: r.angle}.Quarters()]
		q.chars += r.chars
		q.convincing += r.chars * oneIf(r.convincing)
		q.long += int(oneIf(r.print >= articleChars))
	}
	for i := range readings {
		turn := page.LineFrame{Angle: readings[i].angle}.Quarters()
		if q := quarters[turn]; turn != 0 && (q.convincing > q.chars/2 || q.long >= articleLines) {
			readings[i].convincing = true
		}
	}
}

// alignStanding turns the standing lines of one box, whose direction nothing
// shows, the way that most sideways print on the page runs.
func alignStanding(p *page.Page, readings []lineReading) {
	unknownWay := func(i int) bool { return p.Lines[i].End-p.Lines[i].First == 1 && declaresNoTurn(&p.Lines[i]) }
	var weights [4]float32
	for i, r := range readings {
		if r.convincing && !unknownWay(i) {
			weights[page.LineFrame{Angle: r.angle}.Quarters()] += r.print
		}
	}
	for i := range readings {
		if unknownWay(i) {
			readings[i].angle = 90 - 180*float64(oneIf(weights[3] > weights[1]))
		}
	}
}

// mainAngle is the median angle of the print in the quarter turn that has most.
// Upright lines need not be convincing to count, so a few words cannot turn a badly read page.
func mainAngle(readings []lineReading) float64 {
	var weights [4]float32
	var skews [4][]weighted
	for _, r := range readings {
		f := page.LineFrame{Angle: r.angle}
		if q := f.Quarters(); r.convincing || q == 0 {
			weights[q] += r.print
			skews[q] = append(skews[q], weighted{Value: float32(page.NormalAngle(r.angle - f.Square().Angle)), Weight: r.print})
		}
	}
	q := slices.Index(weights[:], slices.Max(weights[:]))
	return page.NormalAngle(90*float64(q) + float64(stats.WeightedMedian(skews[q], 0)))
}
