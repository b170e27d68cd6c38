// Package linecut cuts the image of one line out of its page: turned upright,
// levelled, and masked so that its neighbours do not show.
//
// The page is first resampled along the line into a strip, with a margin. The
// line's angle and baseline say how, and the ink corrects them, since a box that
// was drawn or imported has neither. The ink of the strip is then divided by
// connected components, and not by the line's outline alone. So an ascender
// that pokes out of the outline stays whole, and a neighbour's descender that
// pokes in is painted out.
//
// The thresholds were set by eye on pages of the corpus. tools/tuningtrial
// measures how well Tesseract reads the result.
package linecut

import (
	"image"
	"math"
	"unicode"

	"catchword/engine/page"
)

// A Line is the image of a line, and the way back to its page.
type Line struct {
	Image *image.Gray // starts at 0,0
	Paper uint8       // the grey of its paper
	// Rise is how many pixels higher the line's end stood than its start, before it was levelled.
	Rise float64

	path   linePath
	origin image.Point // of Image, along the path
}

// Cut returns the image of a line, or nil if the line is not on the page. A
// level line whose box holds all its own ink keeps the size of that box.
func Cut(gray *image.Gray, t page.Transcription) *Line {
	t.Rect = t.Rect.Canon().Intersect(gray.Rect)
	if t.Rect.Empty() {
		return nil
	}
	if standsOnEnd(t) {
		t.Angle, t.Baseline = sidewaysAngle(gray, t), nil
	}
	s := levelStrip(gray, t)
	box := s.mask()
	skew := page.NormalAngle(s.path.frame.Angle - s.path.frame.Square().Angle)
	rise := float64(box.Dx()) * math.Tan(skew*math.Pi/180)
	return &Line{Image: s.paint(box), Paper: s.paper, Rise: rise, path: s.path, origin: box.Min}
}

// Surroundings returns the levelled line as it stands among its neighbours,
// with a margin of so many pixels. Its coordinates are those of l.Image.
func (l *Line) Surroundings(gray *image.Gray, margin int) *image.Gray {
	around := l.path.sample(gray, l.Image.Rect.Add(l.origin).Inset(-margin), l.Paper)
	around.Rect = around.Rect.Sub(l.origin)
	return around
}

// ToPage returns where a point of the image lies on the page.
func (l *Line) ToPage(p image.Point) image.Point { return l.path.toPage(p.Add(l.origin)) }

// RectToPage returns the upright rectangle on the page around a rectangle of the image.
func (l *Line) RectToPage(r image.Rectangle) image.Rectangle {
	points := corners(r)
	for i, p := range points {
		points[i] = l.ToPage(p)
	}
	return page.Enclosing(points)
}

func corners(r image.Rectangle) []image.Point {
	return []image.Point{r.Min, {r.Max.X, r.Min.Y}, r.Max, {r.Min.X, r.Max.Y}}
}

// levelStrip resamples the page along the line, and again if the ink shows another slope.
func levelStrip(gray *image.Gray, t page.Transcription) *strip {
	s := newStrip(gray, t, pathOf(t))
	if skew := s.skew(); skew != 0 {
		t.Angle, t.Baseline = page.NormalAngle(s.path.frame.Angle+skew), nil
		return newStrip(gray, t, pathOf(t))
	}
	return s
}

// standsOnEnd reports whether a line that is said to be level must run up or
// down the page, because its box is far too narrow for its text. Scripts that
// are set in columns are left as they are.
func standsOnEnd(t page.Transcription) bool {
	const fewestLetters, leastTallness = 4, 2
	letters := 0
	for _, r := range t.Text {
		if unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul) {
			return false
		}
		if unicode.In(r, unicode.L, unicode.N) {
			letters++
		}
	}
	return t.Frame().Quarters() == 0 && letters >= fewestLetters && t.Rect.Dy() > leastTallness*t.Rect.Dx()
}

// sidewaysAngle returns 90 or -90, whichever puts more ink above the small
// letters than below them. A tie goes to 90, as table heads are usually set.
func sidewaysAngle(gray *image.Gray, t page.Transcription) float64 {
	t.Angle, t.Baseline = 90, nil
	s := levelStrip(gray, t)
	rows := s.profile()
	core := s.findCore(rows)
	balance := 0
	for i, ink := range rows {
		switch y := s.box.Min.Y + i; {
		case y < core.top:
			balance += ink
		case y >= core.foot:
			balance -= ink
		}
	}
	if balance < 0 {
		return -90
	}
	return 90
}
