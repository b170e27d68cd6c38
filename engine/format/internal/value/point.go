package value

import (
	"image"
	"strconv"

	"catchword/engine/page"
)

// Rectangle is the empty rectangle unless all four sides are known.
func Rectangle(x0, y0, x1, y1 float64) image.Rectangle {
	if !page.Known(x0 + y0 + x1 + y1) {
		return image.Rectangle{}
	}
	return image.Rect(Coordinate(x0), Coordinate(y0), Coordinate(x1), Coordinate(y1))
}

// NextField cuts the first item off a list parted by spaces, commas or brackets.
func NextField(s string) (field, rest string) {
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

// AppendPoints reads "x,y x,y", "x y x y" or "(x,y) (x,y)".
func AppendPoints(points []image.Point, s string) []image.Point {
	for {
		var x, y string
		x, s = NextField(s)
		y, s = NextField(s)
		if y == "" {
			return points
		}
		across, down := Number(x), Number(y)
		if page.Known(across + down) {
			points = append(points, image.Pt(Coordinate(across), Coordinate(down)))
		}
	}
}

// Union is like Rectangle.Union, but also counts rectangles without area.
func Union(a, b image.Rectangle) image.Rectangle {
	switch {
	case a == image.Rectangle{}:
		return b
	case b == image.Rectangle{}:
		return a
	}
	return page.Enclosing([]image.Point{a.Min, a.Max, b.Min, b.Max})
}

// Outline returns a copy of the points if they say more than their rectangle.
func Outline(points []image.Point) []image.Point {
	r := page.Enclosing(points)
	for _, p := range points {
		if len(points) > 2 && (p.X != r.Min.X && p.X != r.Max.X || p.Y != r.Min.Y && p.Y != r.Max.Y) {
			return append([]image.Point(nil), points...)
		}
	}
	return nil
}

// PointList writes each point as x, the separator and y.
func PointList(points []image.Point, separator byte) string {
	var out []byte
	for i, p := range points {
		if i > 0 {
			out = append(out, ' ')
		}
		out = strconv.AppendInt(out, int64(p.X), 10)
		out = append(out, separator)
		out = strconv.AppendInt(out, int64(p.Y), 10)
	}
	return string(out)
}
