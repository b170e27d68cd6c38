package linecut

import (
	"image"

	"catchword/engine/raster"
	"catchword/internal/stats"
)

// An owner says whose ink a pixel or a component is.
type owner uint8

const (
	nobody    owner = iota // paper, or not yet settled
	own                    // the line's
	neighbour              // another line's, or dirt
	both                   // of a component only: letters of two lines that touch
)

// Distances from the band of the small letters, in its own height. Ascenders and
// descenders reach about 0.7 from it, an accent on a capital 1.1, and the small
// letters of the next line begin at 1.2 or more.
const (
	letterAbove, letterBelow = 0.9, 0.8 // where touching letters of two lines are parted
	markAbove, markBelow     = 1.3, 1.1 // ink whose middle lies further off is not the line's
	largestMark              = 0.75     // the height of an accent, a dot or a cedilla
	markGap                  = 0.5      // the most that lies between a mark and its letter
)

// overhang is how far a letter may stick out of the line's box, in the box's height.
const overhang = 0.4

// A patch is a connected component of the strip's ink.
type patch struct {
	rect         image.Rectangle
	area, inside int // pixels, and those of them inside the outline
	owner        owner
}

// mask settles the owner of every pixel of ink, and returns the box of the line's image.
func (s *strip) mask() image.Rectangle {
	s.owners = make([]owner, len(s.gray.Pix))
	if s.dark {
		return s.box
	}
	scan := s.blackAndWhite()
	patches := make([]patch, len(scan.Components()))
	for i, c := range scan.Components() {
		patches[i] = patch{rect: c.Rect.Add(s.gray.Rect.Min), area: c.Area}
	}
	s.eachRun(scan, func(i int32, y, x0, x1 int) { patches[i].inside += s.inkIn(y, x0, x1) })
	core := s.findCore(s.profile())

	// Letters come first, so that each mark can then go with its letter.
	for i, p := range patches {
		if !isMark(p.rect, core) {
			patches[i].owner = s.letterOwner(p, core)
		}
	}
	s.setOwners(scan, patches, core)
	for i, p := range patches {
		if p.owner == nobody {
			patches[i].owner = s.markOwner(p, core)
		}
	}
	return s.fitBox(s.setOwners(scan, patches, core), core)
}

func (s *strip) blackAndWhite() *raster.Scan {
	cut := image.NewGray(s.gray.Rect)
	for i, v := range s.gray.Pix {
		if v >= s.threshold {
			cut.Pix[i] = 255
		}
	}
	return raster.NewScan(cut)
}

// eachRun visits the runs of ink, in the strip's coordinates, with the index of their component.
func (s *strip) eachRun(scan *raster.Scan, visit func(component int32, y, x0, x1 int)) {
	corner := s.gray.Rect.Min
	for y := range scan.Height {
		components := scan.RowComponents(y)
		for k, run := range scan.Row(y) {
			visit(components[k], corner.Y+y, corner.X+int(run.X0), corner.X+int(run.X1))
		}
	}
}

func (b band) meets(r image.Rectangle) bool { return r.Min.Y < b.foot && r.Max.Y > b.top }

func (b band) holdsMiddleOf(r image.Rectangle) bool {
	middle := (r.Min.Y + r.Max.Y) / 2
	return middle >= b.top && middle < b.foot
}

// isMark reports whether a component is small, and above or below the small letters.
func isMark(r image.Rectangle, core band) bool {
	return !core.meets(r) && float64(r.Dy()) <= largestMark*float64(core.height()) && r.Dx() <= 2*core.height()
}

// reach is the area that the line's own letters may fill. In a long line they
// stick out of the box no further than an accent on a capital would.
func (s *strip) reach(core band) image.Rectangle {
	r := s.box.Inset(-int(overhang * float64(min(s.box.Dx(), s.box.Dy()))))
	if s.isLong() {
		marks := core.widened(markAbove, markBelow)
		r.Min.Y, r.Max.Y = max(r.Min.Y, min(marks.top, s.box.Min.Y-1)), min(r.Max.Y, max(marks.foot, s.box.Max.Y+1))
	}
	return r
}

func (s *strip) letterOwner(p patch, core band) owner {
	const grazed = -0.2 // a neighbour's descender may reach this far into the small letters
	middle := (p.rect.Min.X + p.rect.Max.X) / 2
	mostlyInside := 2*p.inside >= p.area
	onLine := core.widened(grazed, grazed).meets(p.rect) && p.inside > 0 &&
		(middle >= s.box.Min.X && middle < s.box.Max.X || p.inside >= core.height()*core.height()/2)
	astray := s.isLong() && !core.widened(markAbove, markBelow).holdsMiddleOf(p.rect)
	switch {
	case !onLine && (!mostlyInside || astray):
		return neighbour
	case p.rect.In(s.reach(core)):
		return own
	}
	return both
}

// markOwner gives a mark to the letter that is nearest below it, or much nearer
// above it. A mark with no letter near by goes by the outline.
func (s *strip) markOwner(p patch, core band) owner {
	if s.isLong() && !core.widened(markAbove, markBelow).holdsMiddleOf(p.rect) || !p.rect.In(s.reach(core)) {
		return neighbour
	}
	for gap := range int(markGap*float64(core.height())) + 1 {
		for _, y := range [...]int{p.rect.Max.Y + gap, p.rect.Min.Y - 1 - gap/2} {
			row := image.Rect(p.rect.Min.X-1, y, p.rect.Max.X+1, y+1).Intersect(s.gray.Rect)
			for x := row.Min.X; x < row.Max.X; x++ {
				if o := s.owners[s.gray.PixOffset(x, y)]; o != nobody {
					return o
				}
			}
		}
	}
	if 2*p.inside >= p.area {
		return own
	}
	return neighbour
}

// setOwners gives each pixel of ink its component's owner, parts the components
// that two lines share, and returns the rectangle around the line's own ink.
func (s *strip) setOwners(scan *raster.Scan, patches []patch, core band) (ink image.Rectangle) {
	letters, reach := core.widened(letterAbove, letterBelow), s.reach(core)
	s.eachRun(scan, func(i int32, y, x0, x1 int) {
		p, start := &patches[i], s.gray.PixOffset(x0, y)
		if p.owner != both {
			for k := range x1 - x0 {
				s.owners[start+k] = p.owner
			}
			if p.owner == own {
				ink = ink.Union(image.Rect(x0, y, x1, y+1))
			}
			return
		}
		// Only the end that runs on into another line is cut.
		runsOn := y < core.top && p.rect.Min.Y < reach.Min.Y || y >= core.foot && p.rect.Max.Y > reach.Max.Y
		for x := x0; x < x1; x++ {
			at := start + x - x0
			kept := x >= s.box.Min.X && x < s.box.Max.X
			if runsOn {
				kept = s.inside[at] && (y >= letters.top && y < letters.foot || !s.isLong())
			}
			s.owners[at] = neighbour
			if kept {
				s.owners[at] = own
				ink = ink.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	})
	return ink
}

// fitBox widens the line's box to hold its ink. From a long line it takes away
// the room above and below that only neighbours filled.
func (s *strip) fitBox(ink image.Rectangle, core band) image.Rectangle {
	box := s.box
	if s.isLong() && !ink.Empty() {
		letters := core.widened(letterAbove, letterBelow)
		box.Min.Y, box.Max.Y = max(box.Min.Y, letters.top), min(box.Max.Y, letters.foot)
	}
	return box.Union(ink)
}

// paint returns the part box of the strip, moved to 0,0, with paper in place of
// all that is outside the outline or a neighbour's. Ink takes its pale fringe with it.
func (s *strip) paint(box image.Rectangle) *image.Gray {
	const fringe = 2 // pixels
	near := s.owners
	for range fringe {
		near = s.spread(near)
	}
	out := image.NewGray(image.Rectangle{Max: box.Size()})
	papers := s.localPaper(box)
	for y := range box.Dy() {
		start := s.gray.PixOffset(box.Min.X, box.Min.Y+y)
		for x, paper := range papers {
			at := start + x
			out.Pix[y*out.Stride+x] = paper
			if near[at] == own || near[at] == nobody && s.inside[at] {
				out.Pix[y*out.Stride+x] = s.gray.Pix[at]
			}
		}
	}
	return out
}

// spread gives each pixel of paper the owner of a pixel beside it, the line before a neighbour.
func (s *strip) spread(owners []owner) []owner {
	wider, stride := append([]owner(nil), owners...), s.gray.Stride
	for at := stride; at < len(owners)-stride; at++ {
		if owners[at] != nobody {
			continue
		}
		beside := owners[at-1] | owners[at+1] | owners[at-stride] | owners[at+stride]
		if beside == both {
			beside = own
		}
		wider[at] = beside
	}
	return wider
}

// localPaper returns the paper's grey in each column of box, so that painted
// parts do not stand out where the light is uneven. It joins the medians of
// squares by straight lines.
func (s *strip) localPaper(box image.Rectangle) []uint8 {
	side := box.Dy()
	var medians []int
	for left := box.Min.X; left < box.Max.X; left += side {
		var greys stats.Histogram
		for y := box.Min.Y; y < box.Max.Y; y++ {
			for _, v := range s.gray.Pix[s.gray.PixOffset(left, y):][:min(side, box.Max.X-left)] {
				greys[v]++
			}
		}
		clear(greys[:s.threshold])
		median := s.paper
		if !s.dark && greys.Total() > 0 {
			median = greys.Quantile(0.5)
		}
		medians = append(medians, int(median))
	}
	papers := make([]uint8, box.Dx())
	for x := range papers {
		along := max(x-side/2, 0)
		from, to := medians[along/side], medians[min(along/side+1, len(medians)-1)]
		papers[x] = uint8(from + (to-from)*(along%side)/side)
	}
	return papers
}
