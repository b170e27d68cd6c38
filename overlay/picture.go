package overlay

import (
	"image"
	"math"

	"catchword/engine/page"
)

// A Picture is a page made ready for drawing and pointing at. It never
// changes, so goroutines may share it.
type Picture struct {
	page   *page.Page // with positions, even if its file has none
	bounds image.Rectangle
	sheets []sheet
	own    [][]image.Rectangle // by line: the parts of it that the heatmap tints, in its frame
	frames []page.LineFrame    // by line
}

// A sheet is a scan or a typeset text, and the part of the page that it covers.
type sheet struct {
	pyramid pyramid
	on      image.Rectangle
}

// NewPicture prepares a page and its scan, either of which may be nil. It takes
// about as long as decoding the scan did, and keeps the scan's pixels.
//
// The scan is stretched over the page's bounds, so a thumbnail will do. Without
// a scan, the words are set in their boxes on blank paper. Text without
// positions is set line by line, beside the scan if there is one.
func NewPicture(p *page.Page, scan image.Image) *Picture {
	if p == nil {
		p = &page.Page{}
	}
	pic := &Picture{page: p, bounds: p.Bounds()}
	scanned := scan != nil && !scan.Bounds().Empty()
	if scanned {
		if p.Width <= 0 || p.Height <= 0 {
			pic.bounds = image.Rectangle{Max: scan.Bounds().Size()}
		}
		pic.sheets = []sheet{{newPyramid(scan), pic.bounds}}
	}
	switch {
	case len(p.Boxes) > 0 && !p.Placed():
		if !scanned {
			pic.bounds = image.Rectangle{}
		}
		var on image.Rectangle
		pic.page, on = layOut(p, pic.bounds)
		pic.bounds = pic.bounds.Union(on)
		pic.sheets = append(pic.sheets, sheet{newPyramid(typeset(pic.page, on, true)), on})
	case !scanned:
		if pic.bounds.Empty() {
			pic.bounds = image.Rect(0, 0, plainWidth, plainHeight)
		}
		pic.sheets = []sheet{{newPyramid(typeset(p, pic.bounds, false)), pic.bounds}}
	}
	pic.frames = framesOf(pic.page)
	pic.own = ownParts(pic.page, pic.frames)
	return pic
}

// Bounds is the picture's extent, in the units of the page's boxes.
func (p *Picture) Bounds() image.Rectangle { return p.bounds }

// Bytes is about the memory that the picture holds, for caches to count.
func (p *Picture) Bytes() int {
	n := 0
	for _, s := range p.sheets {
		for _, l := range s.pyramid {
			n += len(l.pix)
		}
	}
	return n
}

// Box is where box i is drawn.
func (p *Picture) Box(i int) image.Rectangle { return p.page.Boxes[i].Rect }

// Line is where line i is drawn.
func (p *Picture) Line(i int) image.Rectangle { return p.page.Lines[i].Rect }

// BoxAt is the box at a place on the page, or -1. Of several it takes the
// smallest, which could not be reached otherwise; of none, the nearest within
// slack, so that a speck can be hit.
func (p *Picture) BoxAt(at image.Point, slack int) int {
	best, bestGap, bestArea := -1, slack, math.Inf(1)
	for i := range p.page.Boxes {
		frame := p.frames[p.page.Boxes[i].Line]
		r, at := inFrame(frame, p.Box(i)), frame.FromPage().Point(at)
		gap := max(r.Min.X-at.X, at.X-r.Max.X+1, r.Min.Y-at.Y, at.Y-r.Max.Y+1, 0)
		if gap < bestGap || gap == bestGap && page.Area(r) < bestArea {
			best, bestGap, bestArea = i, gap, page.Area(r)
		}
	}
	return best
}

// BoxesIn lists, in reading order, the boxes whose middle lies in an area.
func (p *Picture) BoxesIn(area image.Rectangle) []int {
	var boxes []int
	for i := range p.page.Boxes {
		if middle(p.Box(i)).In(area) {
			boxes = append(boxes, i)
		}
	}
	return boxes
}

// Nearest is the box that an arrow key leads to from box from, or -1 if there
// is none that way. The direction is a unit step, such as (0, -1) for up, in
// the frame of the box's line: right is along the line, also where that runs up the page.
func (p *Picture) Nearest(from int, direction image.Point) int {
	frame := p.page.Lines[p.page.Boxes[from].Line].Frame()
	// Turn the page so that the direction is to the right.
	turn := func(r image.Rectangle) image.Rectangle {
		r = inFrame(frame, r)
		if direction.X == 0 {
			r = image.Rect(r.Min.Y, r.Min.X, r.Max.Y, r.Max.X)
		}
		if direction.X+direction.Y < 0 {
			r.Min.X, r.Max.X = -r.Max.X, -r.Min.X
		}
		return r
	}
	start := turn(p.Box(from))
	best, bestCost := -1, math.MaxInt
	for i := range p.page.Boxes {
		r := turn(p.Box(i))
		ahead := middle(r).Sub(middle(start))
		// A word of the same line is not above or below, however its middle lies.
		if ahead.X <= 0 || 2*ahead.X < min(r.Dx(), start.Dx()) {
			continue
		}
		aside := max(r.Min.Y-start.Max.Y, start.Min.Y-r.Max.Y, 0)
		drift := max(ahead.Y, -ahead.Y)
		if direction.X != 0 {
			drift *= 16 // lines lie close together, and the curator means to stay on this one
		}
		if cost := 4*max(r.Min.X-start.Max.X, 0) + 16*aside + drift + ahead.X/4; cost < bestCost {
			best, bestCost = i, cost
		}
	}
	return best
}

func middle(r image.Rectangle) image.Point { return r.Min.Add(r.Max).Div(2) }
