package noise

import (
	"cmp"
	"image"
	"slices"

	"catchword/engine/page"
)

// A frame turns a page's own units into text heights on the straightened page.
type frame struct {
	unit       float32 // the text height, in the page's units
	pitch      float32 // the usual width of a character, in text heights
	line, lead float32 // the usual height of a line and step to the next, in text heights
	slope      float32 // of the lines; positive where they fall to the right
}

// A spot is where a box lies in its frame. A box without a place has no area.
type spot struct{ x0, y0, x1, y1 float32 }

func (s spot) placed() bool       { return s.x1 > s.x0 }
func (s spot) width() float32     { return s.x1 - s.x0 }
func (s spot) height() float32    { return s.y1 - s.y0 }
func (s spot) centre() float32    { return (s.x0 + s.x1) / 2 }
func (s spot) middle() float32    { return (s.y0 + s.y1) / 2 }
func (s spot) gap(t spot) float32 { return max(s.x0-t.x1, t.x0-s.x1, 0) }

func (s spot) union(t spot) spot {
	if !s.placed() {
		return t
	}
	return spot{min(s.x0, t.x0), min(s.y0, t.y0), max(s.x1, t.x1), max(s.y1, t.y1)}
}

// asSpot returns r in the page's own units.
func asSpot(r image.Rectangle) spot {
	const far = 1 << 22 // beyond which a float32 cannot hold a box one unit wide
	at := func(v int) float32 { return float32(min(max(v, -far), far)) }
	return spot{at(r.Min.X), at(r.Min.Y), at(r.Max.X), at(r.Max.Y)}
}

func (f frame) spot(r image.Rectangle) spot {
	if r == (image.Rectangle{}) {
		return spot{}
	}
	s := asSpot(r)
	x, y := (s.centre()+f.slope*s.middle())/f.unit, (s.middle()-f.slope*s.centre())/f.unit
	w := max(s.width()/f.unit, 0.02)
	h := max(max(s.height()-abs(f.slope)*s.width(), s.height()/2)/f.unit, 0.02)
	return spot{x - w/2, y - h/2, x + w/2, y + h/2}
}

// A vote is a value and its weight in a median.
type vote struct{ value, weight float32 }

func median(votes []vote, otherwise float32) float32 {
	slices.SortFunc(votes, func(a, b vote) int { return cmp.Compare(a.value, b.value) })
	var half float32
	for _, v := range votes {
		half += v.weight / 2
	}
	for _, v := range votes {
		if half -= v.weight; half < 0 {
			return v.value
		}
	}
	return otherwise
}

// findFrame takes the page's measure from the boxes that look most like words.
func findFrame(p *page.Page, spellings []spelling) frame {
	f := frame{slope: findSlope(p, spellings)}
	step := len(p.Boxes)/1000 + 1
	heights := make([]vote, 0, len(p.Boxes)/step+1)
	pitches := make([]vote, 0, cap(heights))
	for i := 0; i < len(p.Boxes); i += step {
		s, letters := asSpot(p.Boxes[i].Rect), &spellings[i]
		if s.width() <= 0 || s.height() <= 0 {
			continue
		}
		h := max(s.height()-abs(f.slope)*s.width(), s.height()/2)
		pitch := s.width() / letters.chars
		weight := (letters.wordlike() + 0.01) * min(letters.chars, 8)
		if !shapedLikeWord(pitch, h) {
			weight /= 10
		}
		heights, pitches = append(heights, vote{h, weight}), append(pitches, vote{pitch, weight})
	}
	f.unit = median(heights, 1)
	f.pitch = median(pitches, 1) / f.unit
	f.line, f.lead = f.findLeading(p, spellings)
	return f
}

// shapedLikeWord reports whether characters of this width fit a box of this
// height. The limits, set by eye, run from a narrow "ill" to spaced capitals.
func shapedLikeWord(pitch, height float32) bool { return pitch >= 0.15*height && pitch <= 1.2*height }

// findLeading measures the lines themselves. A box is noise once it takes in
// several, and their spacing varies far more between books than word height tells.
func (f frame) findLeading(p *page.Page, spellings []spelling) (line, lead float32) {
	var heights, steps []vote
	var last spot
	for _, l := range p.Lines {
		var weight float32
		for i := l.First; i < l.End; i++ {
			weight += spellings[i].wordlike() * spellings[i].chars
		}
		s := f.spot(l.Rect)
		if !s.placed() || weight < 3 {
			continue
		}
		heights = append(heights, vote{s.height(), weight})
		if step := s.middle() - last.middle(); last.placed() && s.gap(last) == 0 && step > 0.5 && step < 3 {
			steps = append(steps, vote{step, weight})
		}
		last = s
	}
	line = median(heights, 1.3)
	return line, median(steps, line)
}

// findSlope is the median slope from the first word of a line to the last.
func findSlope(p *page.Page, spellings []spelling) float32 {
	var slopes []vote
	for _, l := range p.Lines {
		first, last := l.First, l.End-1
		for first < last && spellings[first].wordlike() < 0.5 {
			first++
		}
		for first < last && spellings[last].wordlike() < 0.5 {
			last--
		}
		a, b := asSpot(p.Boxes[first].Rect), asSpot(p.Boxes[last].Rect)
		if run := b.centre() - a.centre(); a.placed() && b.placed() && abs(run) > 3*max(a.height(), b.height()) {
			slopes = append(slopes, vote{(b.middle() - a.middle()) / run, abs(run)})
		}
	}
	return min(max(median(slopes, 0), -0.2), 0.2)
}
