package overlay

import (
	"cmp"
	"image"
	"image/color"
	"math"
	"slices"

	"catchword/engine/page"
)

// framesOf gives the frame in which each line is tinted and pointed at. A line that
// rises by less than a quarter of its height counts as level: its upright box shows
// it as well, and is quicker to draw.
func framesOf(p *page.Page) []page.LineFrame {
	frames := make([]page.LineFrame, len(p.Lines))
	for i := range p.Lines {
		frame := p.Lines[i].Frame()
		frames[i] = frame
		level := inFrame(frame, p.Lines[i].Rect)
		rise := math.Abs(math.Sin((frame.Angle-frame.Square().Angle)*math.Pi/180)) * float64(level.Dx())
		if 4*rise < float64(level.Dy()) {
			frames[i] = frame.Square()
		}
	}
	return frames
}

// inFrame is the place in a frame of print with an upright box.
func inFrame(frame page.LineFrame, box image.Rectangle) image.Rectangle {
	if frame.Angle == 0 {
		return box
	}
	return frame.Tight(box)
}

// ownParts shares out the places where lines overlap, since two tints on top of
// each other would look worse than either line is. The thinner line gets them: a
// thick one has usually swallowed a speck. Only lines that are near each other in
// reading order and run the same way are compared, which keeps the cost linear.
func ownParts(p *page.Page, frames []page.LineFrame) [][]image.Rectangle {
	const reach = 6
	own := make([][]image.Rectangle, len(p.Lines))
	for i, frame := range frames {
		line := inFrame(frame, p.Lines[i].Rect)
		if frame != frame.Square() {
			line = p.Level(i)
		}
		own[i] = []image.Rectangle{line}
		for j := max(i-reach, 0); j < min(i+reach+1, len(frames)); j++ {
			other := inFrame(frame, p.Lines[j].Rect)
			if j != i && frames[j].Quarters() == frame.Quarters() && other.Overlaps(line) && cmp.Or(other.Dy()-line.Dy(), j-i) < 0 {
				own[i] = without(own[i], other)
			}
		}
	}
	return own
}

// without cuts a hole out of some rectangles.
func without(parts []image.Rectangle, hole image.Rectangle) []image.Rectangle {
	var rest []image.Rectangle
	for _, part := range parts {
		if !part.Overlaps(hole) {
			rest = append(rest, part)
			continue
		}
		sides := around(part, part.Intersect(hole))
		rest = append(rest, slices.DeleteFunc(sides[:], image.Rectangle.Empty)...)
	}
	return rest
}

// tintIn tints a rectangle of a line's frame. A skewed one is drawn row by row.
func (p pen) tintIn(frame page.LineFrame, r image.Rectangle, v Viewport, c color.RGBA) {
	toPage := frame.ToPage()
	if frame == frame.Square() {
		r = toPage.Rect(r)
		p.tint(image.Rectangle{v.point(r.Min), v.point(r.Max)}, c)
		return
	}
	corners := toPage.Points([]image.Point{r.Min, {r.Max.X, r.Min.Y}, r.Max, {r.Min.X, r.Max.Y}})
	top, bottom := math.MaxInt, math.MinInt
	for i, corner := range corners {
		corners[i] = v.point(corner)
		top, bottom = min(top, corners[i].Y), max(bottom, corners[i].Y)
	}
	for y := max(top, 0); y < min(bottom, p.Rect.Max.Y); y++ {
		left, right := math.MaxInt, math.MinInt
		for i, a := range corners {
			if b := corners[(i+1)%4]; (a.Y <= y) != (b.Y <= y) {
				x := a.X + int(float64(b.X-a.X)*(float64(y-a.Y)+0.5)/float64(b.Y-a.Y))
				left, right = min(left, x), max(right, x)
			}
		}
		p.tint(image.Rectangle{image.Pt(left, y), image.Pt(right, y+1)}, c)
	}
}
