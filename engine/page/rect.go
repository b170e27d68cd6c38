package page

import "image"

// Area is the area of r, and 0 if it is empty.
func Area(r image.Rectangle) float64 {
	if r.Empty() {
		return 0
	}
	return float64(r.Dx()) * float64(r.Dy())
}

// Overlap is the intersection of a and b over their union: 1 for equal
// rectangles, even ones without area, and 0 for ones that do not meet.
func Overlap(a, b image.Rectangle) float64 {
	if a == b {
		return 1
	}
	both := Area(a.Intersect(b))
	if both == 0 {
		return 0
	}
	return both / (Area(a) + Area(b) - both)
}

// Enclosing is the smallest rectangle that has the points in it or on its
// edge, and the zero rectangle if there are none.
func Enclosing(points []image.Point) image.Rectangle {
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

// corners runs clockwise from the top left.
func corners(r image.Rectangle) [4]image.Point {
	return [4]image.Point{r.Min, {r.Max.X, r.Min.Y}, r.Max, {r.Min.X, r.Max.Y}}
}

func centre(r image.Rectangle) (x, y float64) {
	return float64(r.Min.X+r.Max.X) / 2, float64(r.Min.Y+r.Max.Y) / 2
}
