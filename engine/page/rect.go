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
