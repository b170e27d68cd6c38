package quality

import (
	"cmp"
	"image"
	"math"
	"math/bits"
	"slices"

	"catchword/engine/page"
	"catchword/internal/stats"
)

// layout sums up where the boxes of text stand. The shapes of boxes are taken in
// their line's own frame. The arrangement of lines is that of the upright ones.
type layout struct {
	directions directions
	sideways   []image.Rectangle // the text in each line that is not upright

	lines  []image.Rectangle // the text in each line that has any, from the top
	area   image.Rectangle
	height float64 // of a typical line
	pitch  float64 // the width of a typical character
	skew   float64 // degrees clockwise; 0 if it cannot be told

	tall, wide, narrow float64 // shares of the text's width in boxes of the wrong shape for their characters
	holes              float64 // the share of the lines' width that has no box
}

// The shapes that are wrong for a box, in typical line heights and character
// widths. They were set by eye, and the trees learn what each is worth.
const (
	tallBox, wideBox, narrowBox = 1.5, 1.4, 0.6
	widestSpace                 = 2.5
	// slopeRun is the length, in its own heights, from which a line shows its slope.
	slopeRun = 12
)

func measureLayout(in *Input, chars []float64) layout {
	p := in.Page
	l := layout{directions: directionsOf(p)}
	var heights, pitches, slopes []float64
	for i := range p.Lines {
		line := &p.Lines[i]
		var r, first, last image.Rectangle
		var n, tallest float64
		for box := line.First; box < line.End; box++ {
			if b := l.inFrame(p, box); in.pText(box) >= 0.5 && !b.Empty() {
				r, last, n, tallest = r.Union(b), b, n+chars[box], max(tallest, float64(b.Dy()))
				first = cmp.Or(first, b)
			}
		}
		if r.Empty() {
			continue
		}
		heights, pitches = append(heights, tallest), append(pitches, float64(r.Dx())/n)
		if l.directions.of(line) != 0 {
			l.sideways = append(l.sideways, line.Frame().Square().ToPage().Rect(r))
			continue
		}
		l.lines, l.area = append(l.lines, r), l.area.Union(r)
		if run := float64(last.Min.X+last.Max.X) - float64(first.Min.X+first.Max.X); math.Abs(run) > slopeRun*tallest {
			slopes = append(slopes, (float64(last.Min.Y+last.Max.Y)-float64(first.Min.Y+first.Max.Y))/run)
		}
	}
	l.height, l.pitch = stats.Quantile(heights, 0.4), stats.Quantile(pitches, 0.5)
	if len(slopes) >= fewestLines {
		l.skew = math.Atan(stats.Quantile(slopes, 0.5)) * 180 / math.Pi
	}
	slices.SortFunc(l.lines, func(a, b image.Rectangle) int { return cmp.Compare(a.Min.Y, b.Min.Y) })
	l.measureShapes(p, chars)
	return l
}

// inFrame is a box's rectangle in the frame of its line.
func (l *layout) inFrame(p *page.Page, box int) image.Rectangle {
	b := &p.Boxes[box]
	if line := &p.Lines[b.Line]; l.directions.of(line) != 0 {
		return line.Frame().Square().FromPage().Rect(b.Rect)
	}
	return b.Rect
}

func (l *layout) measureShapes(p *page.Page, chars []float64) {
	var width float64
	var before image.Rectangle
	for i := range p.Boxes {
		r := l.inFrame(p, i)
		w := float64(r.Dx())
		width += w
		if float64(r.Dy()) > tallBox*l.height {
			l.tall += w
		}
		l.wide += max(w-wideBox*l.pitch*chars[i], 0)
		l.narrow += max(narrowBox*l.pitch*(chars[i]-1)-w, 0)
		if line := &p.Lines[p.Boxes[i].Line]; i > line.First {
			gap := r.Min.X - before.Max.X
			if line.RightToLeft {
				gap = before.Min.X - r.Max.X
			}
			l.holes += max(float64(gap)-widestSpace*l.pitch, 0)
		}
		before = r
	}
	l.tall, l.wide, l.narrow, l.holes = share(l.tall, width), share(l.wide, width), share(l.narrow, width), share(l.holes, width)
}

func (f *features) addBoxes() {
	l := &f.layout
	f.add("tall boxes", l.tall)
	f.add("wide boxes", l.wide)
	f.add("narrow boxes", l.narrow)
	f.add("holes in lines", l.holes)
	f.add("character shape", share(l.pitch, l.height))
}

// A cellMask divides a page into 64 by 64 cells, with a bit for each.
type cellMask [maskSide]uint64

const maskSide = 64

func (g *cellMask) fill(r, bounds image.Rectangle) {
	r = r.Intersect(bounds)
	if r.Empty() {
		return
	}
	cell := func(v, of int) int { return int(maskSide*float64(v)/float64(of) + 0.5) }
	x0, x1 := cell(r.Min.X, bounds.Max.X), cell(r.Max.X, bounds.Max.X)
	for y := cell(r.Min.Y, bounds.Max.Y); y < cell(r.Max.Y, bounds.Max.Y); y++ {
		g[y] |= (1<<(x1-x0) - 1) << x0
	}
}

// addLayout looks for the room that missed text would take: gaps among the
// lines, wide margins, and the regions that the engine took for pictures.
func (f *features) addLayout(in *Input) {
	l, bounds := &f.layout, in.Page.Bounds()
	var text, pictures, frames, inner, block, blocks, columns cellMask
	reach := int(orElse(l.height, 0) / 2)
	widths := make([]float64, len(l.lines))
	var gaps, widest, sum float64
	bottom := l.area.Min.Y
	for i, r := range l.lines {
		text.fill(r.Inset(-reach), bounds)
		gap := max(float64(r.Min.Y-bottom)-l.height, 0)
		gaps, widest, bottom = gaps+gap, max(widest, gap), max(bottom, r.Max.Y)
		widths[i] = float64(r.Dx())
		sum += widths[i]
	}
	for _, r := range l.sideways {
		text.fill(r.Inset(-reach), bounds)
	}
	var small, largest float64
	for _, b := range in.Page.Blocks {
		blocks.fill(b.Rect, bounds)
	}
	for _, r := range in.Page.Pictures {
		frames.fill(r, bounds)
		largest = max(largest, page.Area(r))
		if page.Area(r) < 0.8*page.Area(bounds) { // else it is the frame of a dark border
			pictures.fill(r, bounds)
		}
		if r.Overlaps(l.area) && page.Area(r) < 0.1*page.Area(bounds) {
			small++
		}
	}
	for _, c := range in.Columns {
		columns.fill(image.Rectangle{c.Outline[0], c.Outline[2]}, bounds)
	}
	inner.fill(image.Rect(bounds.Max.X/6, bounds.Max.Y/8, bounds.Max.X*5/6, bounds.Max.Y*4/5), bounds)
	block.fill(l.area, bounds)
	unread := pictures.without(text)
	width, height := float64(bounds.Dx()), float64(bounds.Dy())
	full := stats.Quantile(widths, 0.85)

	f.add("text area", text.count()/(maskSide*maskSide))
	f.add("middle read", text.over(inner))
	f.add("block read", text.over(block))
	f.add("columns read", text.over(columns))
	f.add("middle set aside", unread.over(inner))
	f.add("block set aside", unread.over(block))
	f.add("text set aside", pictures.over(text))
	f.add("read against set aside", share(text.over(inner), text.over(inner)+unread.over(inner)))
	f.add("middle framed and unread", frames.without(text).over(inner))
	f.add("read against framed", share(text.over(inner), text.over(inner)+frames.without(text).over(inner)))
	f.add("largest picture", share(largest, page.Area(bounds)))
	f.add("regions read", text.over(blocks))
	f.add("lines in a region", share(float64(len(l.lines)), float64(len(in.Page.Blocks))))
	f.add("small pictures", small)
	f.add("pictures", float64(len(in.Page.Pictures)))
	f.add("gaps", share(gaps, float64(l.area.Dy())))
	f.add("widest gap", share(widest, height))
	f.add("top margin", share(float64(l.area.Min.Y), height))
	f.add("bottom margin", 1-share(float64(l.area.Max.Y), height))
	f.add("block width", share(float64(l.area.Dx()), width))
	f.add("line width", share(full, width))
	f.add("line width fill", share(sum, full*float64(len(widths))))
	f.add("line height", share(l.height, height))
	f.add("skew", math.Abs(l.skew))
	f.addAlignment()
}

// addAlignment tells a title page, which is short by design, from what is left
// of a page of running text.
func (f *features) addAlignment() {
	l := &f.layout
	var left, right, centred, display float64
	for i, r := range l.lines {
		if float64(r.Dy()) > 1.4*l.height {
			display++
		}
		if i == 0 {
			continue
		}
		toLeft, toRight := float64(r.Min.X-l.lines[i-1].Min.X), float64(r.Max.X-l.lines[i-1].Max.X)
		if math.Abs(toLeft) < l.height/2 {
			left++
		} else if math.Abs(toLeft+toRight) < l.height {
			centred++
		}
		if math.Abs(toRight) < l.height/2 {
			right++
		}
	}
	n := float64(len(l.lines))
	f.add("flush left", share(left, n-1))
	f.add("flush right", share(right, n-1))
	f.add("centred", share(centred, n-1))
	f.add("tall lines", share(display, n))
}

func (g cellMask) without(other cellMask) cellMask {
	for y := range g {
		g[y] &^= other[y]
	}
	return g
}

func (g cellMask) count() (n float64) {
	for _, row := range g {
		n += float64(bits.OnesCount64(row))
	}
	return n
}

// over is the share of other that g covers.
func (g cellMask) over(other cellMask) float64 {
	return 1 - share(other.without(g).count(), other.count())
}
