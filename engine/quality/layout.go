package quality

import (
	"cmp"
	"image"
	"math"
	"math/bits"
	"slices"

	"catchword/engine/page"
)

// layout sums up where the boxes of text stand.
type layout struct {
	lines  []image.Rectangle // the text in each line that has any, from the top
	area   image.Rectangle
	height float64 // of a typical line
	pitch  float64 // the width of a typical character
	skew   float64 // degrees clockwise; 0 if it cannot be told

	tall, wide, narrow float64 // shares of the text's width in boxes of the wrong shape for their characters
	holes              float64 // the share of the lines' width that has no box
}

func measureLayout(in *Input, chars []float64) layout {
	p := in.Page
	var l layout
	var heights, pitches, slopes []float64
	for _, line := range p.Lines {
		var r, first, last image.Rectangle
		var n, tallest float64
		for i := line.First; i < line.End; i++ {
			if b := p.Boxes[i].Rect; in.pText(i) >= 0.5 && !b.Empty() {
				r, last, n, tallest = r.Union(b), b, n+chars[i], max(tallest, float64(b.Dy()))
				first = cmp.Or(first, b)
			}
		}
		if r.Empty() {
			continue
		}
		l.lines, l.area = append(l.lines, r), l.area.Union(r)
		heights, pitches = append(heights, tallest), append(pitches, float64(r.Dx())/n)
		if run := float64(last.Min.X+last.Max.X) - float64(first.Min.X+first.Max.X); math.Abs(run) > 12*tallest {
			slopes = append(slopes, (float64(last.Min.Y+last.Max.Y)-float64(first.Min.Y+first.Max.Y))/run)
		}
	}
	l.height, l.pitch = quantile(heights, 0.4), quantile(pitches, 0.5)
	if len(slopes) >= 3 {
		l.skew = math.Atan(quantile(slopes, 0.5)) * 180 / math.Pi
	}
	slices.SortFunc(l.lines, func(a, b image.Rectangle) int { return cmp.Compare(a.Min.Y, b.Min.Y) })

	var width float64
	for i := range p.Boxes {
		b := &p.Boxes[i]
		w := float64(b.Rect.Dx())
		width += w
		if float64(b.Rect.Dy()) > 1.5*l.height {
			l.tall += w
		}
		l.wide += max(w-1.4*l.pitch*chars[i], 0)
		l.narrow += max(0.6*l.pitch*(chars[i]-1)-w, 0)
		if i > 0 && p.Boxes[i-1].Line == b.Line {
			l.holes += max(float64(b.Rect.Min.X-p.Boxes[i-1].Rect.Max.X)-2.5*l.pitch, 0)
		}
	}
	l.tall, l.wide, l.narrow, l.holes = share(l.tall, width), share(l.wide, width), share(l.narrow, width), share(l.holes, width)
	return l
}

func (f *features) addBoxes() {
	l := &f.layout
	f.add("tall boxes", l.tall)
	f.add("wide boxes", l.wide)
	f.add("narrow boxes", l.narrow)
	f.add("holes in lines", l.holes)
	f.add("character shape", share(l.pitch, l.height))
}

// A plan is a page as coarse cells, a bit for each.
type plan [planSide]uint64

const planSide = 64

func (g *plan) fill(r, sheet image.Rectangle) {
	if r = r.Intersect(sheet); r.Empty() {
		return
	}
	cell := func(v, of int) int { return int(planSide*float64(v)/float64(of) + 0.5) }
	x0, x1 := cell(r.Min.X, sheet.Max.X), cell(r.Max.X, sheet.Max.X)
	for y := cell(r.Min.Y, sheet.Max.Y); y < cell(r.Max.Y, sheet.Max.Y); y++ {
		g[y] |= (1<<(x1-x0) - 1) << x0
	}
}

// addLayout looks for the room that missed text would take: gaps among the
// lines, wide margins, and the regions that the engine took for pictures.
func (f *features) addLayout(in *Input) {
	l, sheet := &f.layout, in.Page.Bounds()
	var text, pictures, frames, inner, block, blocks, columns plan
	reach := int(orElse(l.height, 0) / 2)
	widths := make([]float64, len(l.lines))
	var gaps, widest, sum float64
	bottom := l.area.Min.Y
	for i, r := range l.lines {
		text.fill(r.Inset(-reach), sheet)
		gap := max(float64(r.Min.Y-bottom)-l.height, 0)
		gaps, widest, bottom = gaps+gap, max(widest, gap), max(bottom, r.Max.Y)
		widths[i] = float64(r.Dx())
		sum += widths[i]
	}
	var small, largest float64
	for _, b := range in.Page.Blocks {
		blocks.fill(b.Rect, sheet)
	}
	for _, r := range in.Page.Pictures {
		frames.fill(r, sheet)
		largest = max(largest, page.Area(r))
		if page.Area(r) < 0.8*page.Area(sheet) { // else it is the frame of a dark border
			pictures.fill(r, sheet)
		}
		if r.Overlaps(l.area) && page.Area(r) < 0.1*page.Area(sheet) {
			small++
		}
	}
	for _, c := range in.Columns {
		columns.fill(image.Rectangle{c.Outline[0], c.Outline[2]}, sheet)
	}
	inner.fill(image.Rect(sheet.Max.X/6, sheet.Max.Y/8, sheet.Max.X*5/6, sheet.Max.Y*4/5), sheet)
	block.fill(l.area, sheet)
	unread := pictures.without(text)
	width, height := float64(sheet.Dx()), float64(sheet.Dy())
	full := quantile(widths, 0.85)

	f.add("text area", text.count()/(planSide*planSide))
	f.add("middle read", text.over(inner))
	f.add("block read", text.over(block))
	f.add("columns read", text.over(columns))
	f.add("middle set aside", unread.over(inner))
	f.add("block set aside", unread.over(block))
	f.add("text set aside", pictures.over(text))
	f.add("read against set aside", share(text.over(inner), text.over(inner)+unread.over(inner)))
	f.add("middle framed and unread", frames.without(text).over(inner))
	f.add("read against framed", share(text.over(inner), text.over(inner)+frames.without(text).over(inner)))
	f.add("largest picture", share(largest, page.Area(sheet)))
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

func (g plan) without(other plan) plan {
	for y := range g {
		g[y] &^= other[y]
	}
	return g
}

func (g plan) count() (n float64) {
	for _, row := range g {
		n += float64(bits.OnesCount64(row))
	}
	return n
}

// over is the share of other that g covers.
func (g plan) over(other plan) float64 { return 1 - share(other.without(g).count(), other.count()) }
