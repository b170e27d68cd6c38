package noise

import (
	"image"

	"catchword/engine/page"
	"catchword/internal/stats"
)

// The limits of a frame, set by eye.
const (
	thinnest     = 0.02 // the least width or height of a box, in text heights
	steepest     = 0.2  // the greatest slope, about 11 degrees
	sampledBoxes = 1000 // about so many give the text height
	usualLine    = 1.3  // the height of a line, in text heights, where no line can be measured
	longWord     = 8    // characters beyond these add no weight to a word
)

// A frame converts a page's units to text heights, and takes out a slight skew.
type frame struct {
	unit       float32 // the text height, in the page's units
	pitch      float32 // the usual width of a character, in text heights
	line, lead float32 // the usual height of a line and step to the next, in text heights
	slope      float32 // of the lines; positive where they fall to the right
}

// A frameRect is a box's rectangle in its frame. That of a box without a position has no area.
type frameRect struct{ x0, y0, x1, y1 float32 }

func (s frameRect) placed() bool            { return s.x1 > s.x0 }
func (s frameRect) width() float32          { return s.x1 - s.x0 }
func (s frameRect) height() float32         { return s.y1 - s.y0 }
func (s frameRect) centre() float32         { return (s.x0 + s.x1) / 2 }
func (s frameRect) middle() float32         { return (s.y0 + s.y1) / 2 }
func (s frameRect) gap(t frameRect) float32 { return max(s.x0-t.x1, t.x0-s.x1, 0) }

func (s frameRect) union(t frameRect) frameRect {
	if !s.placed() {
		return t
	}
	return frameRect{min(s.x0, t.x0), min(s.y0, t.y0), max(s.x1, t.x1), max(s.y1, t.y1)}
}

// floatRect returns r in the page's own units.
func floatRect(r image.Rectangle) frameRect {
	const far = 1 << 22 // beyond which a float32 cannot hold a box one unit wide
	at := func(v int) float32 { return float32(min(max(v, -far), far)) }
	return frameRect{at(r.Min.X), at(r.Min.Y), at(r.Max.X), at(r.Max.Y)}
}

// rect returns r in the frame. Its centre is turned by the slope, and its height
// loses what the slope added, |slope| * width, but at most half. No side is under thinnest.
func (f frame) rect(r image.Rectangle) frameRect {
	if r == (image.Rectangle{}) {
		return frameRect{}
	}
	s := floatRect(r)
	x, y := (s.centre()+f.slope*s.middle())/f.unit, (s.middle()-f.slope*s.centre())/f.unit
	w := max(s.width()/f.unit, thinnest)
	h := max(max(s.height()-abs(f.slope)*s.width(), s.height()/2)/f.unit, thinnest)
	return frameRect{x - w/2, y - h/2, x + w/2, y + h/2}
}

type weighted = stats.Weighted[float32]

// findFrame finds the text height and pitch as medians over the boxes, each
// weighted by its length and its likeness to a word. Both are 1 without boxes.
func findFrame(p *page.Page, spellings []spelling) frame {
	f := frame{slope: findSlope(p, spellings)}
	step := len(p.Boxes)/sampledBoxes + 1
	heights := make([]weighted, 0, len(p.Boxes)/step+1)
	pitches := make([]weighted, 0, cap(heights))
	for i := 0; i < len(p.Boxes); i += step {
		s, letters := floatRect(p.Boxes[i].Rect), &spellings[i]
		if s.width() <= 0 || s.height() <= 0 {
			continue
		}
		h := max(s.height()-abs(f.slope)*s.width(), s.height()/2)
		pitch := s.width() / letters.chars
		weight := (letters.wordlike() + 0.01) * min(letters.chars, longWord)
		if !shapedLikeWord(pitch, h) {
			weight /= 10
		}
		heights, pitches = append(heights, weighted{Value: h, Weight: weight}), append(pitches, weighted{Value: pitch, Weight: weight})
	}
	f.unit = stats.WeightedMedian(heights, 1)
	f.pitch = stats.WeightedMedian(pitches, 1) / f.unit
	f.line, f.lead = f.findLeading(p, spellings)
	return f
}

// shapedLikeWord reports whether characters of this width fit a box of this
// height. The limits, set by eye, run from a narrow "ill" to spaced capitals.
func shapedLikeWord(pitch, height float32) bool { return pitch >= 0.15*height && pitch <= 1.2*height }

// findLeading returns the median height of a line and the median step between
// lines. A box that spans several lines is noise, and the height of words alone
// does not say how tall several lines are.
func (f frame) findLeading(p *page.Page, spellings []spelling) (line, lead float32) {
	var heights, steps []weighted
	var last frameRect
	for _, l := range p.Lines {
		var weight float32
		for i := l.First; i < l.End; i++ {
			weight += spellings[i].wordlike() * spellings[i].chars
		}
		s := f.rect(l.Rect)
		if !s.placed() || weight < 3 {
			continue
		}
		heights = append(heights, weighted{Value: s.height(), Weight: weight})
		if step := s.middle() - last.middle(); last.placed() && s.gap(last) == 0 && step > 0.5 && step < 3 {
			steps = append(steps, weighted{Value: step, Weight: weight})
		}
		last = s
	}
	line = stats.WeightedMedian(heights, usualLine)
	return line, stats.WeightedMedian(steps, line)
}

// findSlope is the median slope from the first word of a line to the last.
func findSlope(p *page.Page, spellings []spelling) float32 {
	var slopes []weighted
	for _, l := range p.Lines {
		first, last := l.First, l.End-1
		for first < last && spellings[first].wordlike() < 0.5 {
			first++
		}
		for first < last && spellings[last].wordlike() < 0.5 {
			last--
		}
		a, b := floatRect(p.Boxes[first].Rect), floatRect(p.Boxes[last].Rect)
		if run := b.centre() - a.centre(); a.placed() && b.placed() && abs(run) > 3*max(a.height(), b.height()) {
			slopes = append(slopes, weighted{Value: (b.middle() - a.middle()) / run, Weight: abs(run)})
		}
	}
	return min(max(stats.WeightedMedian(slopes, 0), -steepest), steepest)
}
