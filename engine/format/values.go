package format

import (
	"image"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"catchword/engine/files"
	"catchword/engine/page"
)

// number reads a decimal number, also one with a decimal comma, and returns
// page.Unknown for anything else.
func number(s string) float64 {
	n := 0
	for i := 0; i < len(s) && i < 9 && isDigit(s[i]); i++ {
		n = n*10 + int(s[i]-'0')
		if i == len(s)-1 {
			return float64(n)
		}
	}
	if s == "" {
		return page.Unknown()
	}
	v, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(s), ",", ".", 1), 64)
	if err != nil || math.IsInf(v, 0) {
		return page.Unknown()
	}
	return v
}

// maxCoordinate keeps sums and areas of boxes clear of overflow.
const maxCoordinate = 1 << 28

// coordinate rounds halves up. An unknown value is 0.
func coordinate(v float64) int {
	if !page.Known(v) {
		return 0
	}
	return int(math.Floor(max(-maxCoordinate, min(v, maxCoordinate)) + 0.5))
}

// size reads a width or height, which is 0 if it makes no sense.
func size(s string) int { return max(0, coordinate(number(s))) }

// rectangle is the empty rectangle unless all four sides are known.
func rectangle(x0, y0, x1, y1 float64) image.Rectangle {
	if !page.Known(x0 + y0 + x1 + y1) {
		return image.Rectangle{}
	}
	return image.Rect(coordinate(x0), coordinate(y0), coordinate(x1), coordinate(y1))
}

// share turns a confidence out of scale into one out of 1. A value outside the
// scale is a producer's way of giving none.
func share(v, scale float64) float64 {
	if v >= 0 && v <= scale {
		return v / scale
	}
	return page.Unknown()
}

// nextField cuts the first item off a list parted by spaces, commas or brackets.
func nextField(s string) (field, rest string) {
	from := 0
	for from < len(s) && (s[from] <= ' ' || s[from] == ',' || s[from] == '(' || s[from] == ')') {
		from++
	}
	to := from
	for to < len(s) && s[to] > ' ' && s[to] != ',' && s[to] != ')' {
		to++
	}
	return s[from:to], s[to:]
}

// appendPoints reads "x,y x,y", "x y x y" or "(x,y) (x,y)".
func appendPoints(points []image.Point, s string) []image.Point {
	for {
		var x, y string
		x, s = nextField(s)
		y, s = nextField(s)
		if y == "" {
			return points
		}
		if x, y := number(x), number(y); page.Known(x + y) {
			points = append(points, image.Pt(coordinate(x), coordinate(y)))
		}
	}
}

// enclosing is the smallest rectangle around the points.
func enclosing(points []image.Point) image.Rectangle {
	if len(points) == 0 {
		return image.Rectangle{}
	}
	r := image.Rectangle{Min: points[0], Max: points[0]}
	for _, p := range points[1:] {
		r.Min.X, r.Min.Y = min(r.Min.X, p.X), min(r.Min.Y, p.Y)
		r.Max.X, r.Max.Y = max(r.Max.X, p.X), max(r.Max.Y, p.Y)
	}
	return r
}

// union is like Rectangle.Union, but also counts rectangles without area.
func union(a, b image.Rectangle) image.Rectangle {
	switch {
	case a == image.Rectangle{}:
		return b
	case b == image.Rectangle{}:
		return a
	}
	return enclosing([]image.Point{a.Min, a.Max, b.Min, b.Max})
}

// outline returns a copy of the points if they say more than their rectangle.
func outline(points []image.Point) []image.Point {
	r := enclosing(points)
	for _, p := range points {
		if len(points) > 2 && (p.X != r.Min.X && p.X != r.Max.X || p.Y != r.Min.Y && p.Y != r.Max.Y) {
			return append([]image.Point(nil), points...)
		}
	}
	return nil
}

// tidy gives text the one form in which pages hold it: valid UTF-8 in normal
// form C, trimmed, with one space for each run of white space, and U+FFFD for
// the characters that XML cannot hold.
func tidy(s string) string {
	if isTidy(s) {
		return s
	}
	s = strings.Map(func(r rune) rune {
		if r < ' ' && !unicode.IsSpace(r) || r == 0xfffe || r == 0xffff {
			return utf8.RuneError
		}
		return r
	}, files.Mend(s))
	var b strings.Builder
	for word := range strings.FieldsSeq(s) {
		if b.Len() > 0 {
			b.WriteByte(' ')
		}
		b.WriteString(word)
	}
	return norm.NFC.String(b.String())
}

// isTidy is the fast path of tidy. Below the combining marks at U+0300 all text
// is in normal form.
func isTidy(s string) bool {
	space := true
	for _, r := range s {
		if r < ' ' || r >= 0x300 || r == 0x85 || r == 0xa0 || r == ' ' && space {
			return false
		}
		space = r == ' '
	}
	return !space || s == ""
}

func isBlank(s string) bool { return strings.TrimSpace(s) == "" }

// mean is the mean of the confidences, or page.Unknown if there are none.
func mean(confidences []float32) float64 {
	sum := 0.0
	for _, c := range confidences {
		sum += float64(c)
	}
	return sum / float64(len(confidences))
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }
