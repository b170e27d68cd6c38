package pdftext

import (
	"image"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"catchword/engine/format/internal/draft"
	"catchword/engine/format/internal/words"
	"catchword/engine/page"
)

// addLines forms lines and blocks, in whichever of the four directions the words run.
func addLines(d *draft.Draft, boxes []page.Box) {
	var above page.Line
	for len(boxes) > 0 && !d.Full() {
		n := lineLength(boxes, page.LineFrame{})
		sideways := lineLength(boxes, page.LineFrame{Angle: 90})
		l := page.Line{Confidence: page.Unknown()}
		if n == 1 && isStanding(boxes[:sideways]) {
			n = sideways
		}
		for _, w := range boxes[:n] {
			d.AddWord(w, d.At)
			l.Rect = l.Rect.Union(w.Rect)
		}
		l.Angle = angleOf(boxes[:n], above.Angle)
		toFrame := l.Frame().FromPage()
		if l.Angle != above.Angle || !followsInBlock(toFrame.Rect(above.Rect), toFrame.Rect(l.Rect)) {
			d.StartBlock("", image.Rectangle{}, d.At)
		}
		d.EndLine(l, d.At)
		above, boxes = l, boxes[n:]
	}
}

// lineLength counts the first words that form a line in the frame.
func lineLength(boxes []page.Box, frame page.LineFrame) int {
	const longest = 1000 // far more than a printed line has; it keeps a long column from being searched again for each word
	toFrame, n := frame.FromPage(), 1
	for n < min(len(boxes), longest) && followsInLine(toFrame.Rect(boxes[n-1].Rect), toFrame.Rect(boxes[n].Rect)) {
		n++
	}
	return n
}

// isStanding tells sideways words from upright ones that stand under each other: they
// are together higher than wide, and where they have several letters, by more than one letter is.
func isStanding(boxes []page.Box) bool {
	const leastLetters = 3
	height, width := 0, 0
	for _, w := range boxes {
		if utf8.RuneCountInString(w.Text) >= leastLetters {
			height, width = height+w.Rect.Dy(), width+w.Rect.Dx()
		}
	}
	return 4*height > 5*width // set by eye: three narrow figures are about as wide as high
}

// angleOf is the quarter turn of a line. One word alone is turned like the line before, if its shape allows.
func angleOf(boxes []page.Box, before float64) float64 {
	if len(boxes) == 1 {
		if (page.LineFrame{Angle: before}).Sideways() && boxes[0].Rect.Dx() > boxes[0].Rect.Dy() {
			return 0
		}
		return before
	}
	first, last := boxes[0].Rect, boxes[len(boxes)-1].Rect
	step := []image.Point{first.Min.Add(first.Max), last.Min.Add(last.Max)}
	angle := page.LineFrame{Angle: page.AngleOf(step)}.Square().Angle
	rightToLeft := slices.ContainsFunc(boxes, func(w page.Box) bool { return words.HasRightToLeft(w.Text) })
	switch {
	case rightToLeft && angle == 0: // listed from the left
	case rightToLeft:
		angle = page.NormalAngle(angle + 180)
	case angle == 180 && !slices.ContainsFunc(boxes, func(w page.Box) bool { return strings.ContainsFunc(w.Text, unicode.IsLetter) }):
		angle = before
	}
	return angle
}

// followsInLine reports whether a word is level with the one before and near
// it, on either side since some scripts run from the right.
func followsInLine(before, r image.Rectangle) bool {
	const widestSpace = 5 // in heights of a word
	level := min(before.Max.Y, r.Max.Y) - max(before.Min.Y, r.Min.Y)
	space := max(r.Min.X-before.Max.X, before.Min.X-r.Max.X)
	return 2*level >= min(before.Dy(), r.Dy()) && space <= widestSpace*max(before.Dy(), r.Dy())
}

// followsInBlock reports whether a line is under the one before, with no room
// for another between them.
func followsInBlock(before, r image.Rectangle) bool {
	return r.Min.X < before.Max.X && before.Min.X < r.Max.X &&
		r.Min.Y > before.Min.Y && r.Min.Y-before.Max.Y <= max(before.Dy(), r.Dy())
}
