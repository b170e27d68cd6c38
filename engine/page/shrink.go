package page

import "image"

// Shrink makes the line as small as r, which is what is left of it when words
// are taken out. Its outline and its baseline are cut where r ends along the line.
func (l *Line) Shrink(r image.Rectangle) {
	frame := l.Frame().Square()
	level := frame.FromPage().Rect(r)
	cut := func(points []image.Point, closed bool, least int) []image.Point {
		points = frame.FromPage().Points(points)
		points = cutAt(points, closed, level.Min.X, +1)
		points = cutAt(points, closed, level.Max.X, -1)
		if len(points) < least {
			return nil
		}
		return frame.ToPage().Points(points)
	}
	l.Rect = r
	l.Outline = cut(l.Outline, true, 3)
	l.Baseline = cut(l.Baseline, false, 2)
}

// cutAt returns the part of a polyline, or of a closed polygon, that lies right
// of x if side is +1, and left of it if side is -1.
func cutAt(points []image.Point, closed bool, x, side int) []image.Point {
	var kept []image.Point
	for i, p := range points {
		before := points[(i+len(points)-1)%len(points)]
		if (i > 0 || closed) && (before.X-x)*(p.X-x) < 0 {
			share := float64(x-before.X) / float64(p.X-before.X)
			kept = append(kept, nearest(float64(x), float64(before.Y)+share*float64(p.Y-before.Y)))
		}
		if side*(p.X-x) >= 0 {
			kept = append(kept, p)
		}
	}
	return kept
}
