package layout

import (
	"image"
	"slices"

	"catchword/engine/page"
	"catchword/engine/raster"
)

const (
	ascent      = 1.0  // the furthest that a line's ink reaches above its band
	descent     = 0.85 // and below it
	ascentShare = 0.55 // of the space between two bands: what belongs to the lower, where the ink does not say
	outlineStep = 0.25 // the width of each step of an outline
)

// The owners of a patch of ink that is not of one band alone.
const (
	unowned = -1 // it touches no band: an accent, a dot or a speck
	shared  = -2
)

// outline turns groups into blocks.
func (p *pageInk) outline(groups []*group) []Block {
	var bands []*band
	var bounds []image.Rectangle
	for _, g := range groups {
		for _, b := range g.bands {
			bands, bounds = append(bands, b), append(bounds, b.bounds())
		}
	}
	owners := p.owners(bands)
	blocks := make([]Block, len(groups))
	index := 0
	for i, g := range groups {
		blocks[i].Kind = g.kind
		for _, b := range g.bands {
			var neighbours []*band
			around := bounds[index].Inset(-int(3 * b.height()))
			for j, other := range bands {
				if other != b && !other.initial && bounds[j].Overlaps(around) {
					neighbours = append(neighbours, other)
				}
			}
			line := Line{Baseline: b.baseline(), XHeight: b.height(), Chance: b.chance}
			line.Outline = p.outlineOf(b, int32(index), neighbours, owners)
			line.Rect = page.Enclosing(line.Outline)
			blocks[i].Lines = append(blocks[i].Lines, line)
			blocks[i].Rect = blocks[i].Rect.Union(line.Rect)
			index++
		}
	}
	return blocks
}

func (b *band) baseline() []image.Point {
	steps := max(int(b.length()/4), 1)
	points := make([]image.Point, steps+1)
	for i := range points {
		points[i].X = b.x0 + (b.x1-b.x0)*i/steps
		_, points[i].Y = b.rows(points[i].X)
	}
	return points
}

// eachRun calls visit for the part within r of each run of ink.
func (p *pageInk) eachRun(r image.Rectangle, visit func(y, x0, x1 int, component int32)) {
	for y := r.Min.Y; y < r.Max.Y; y++ {
		runs, components := p.scan.Row(y), p.scan.RowComponents(y)
		for i := raster.FirstAfter(runs, r.Min.X); i < len(runs) && int(runs[i].X0) < r.Max.X; i++ {
			visit(y, max(int(runs[i].X0), r.Min.X), min(int(runs[i].X1), r.Max.X), components[i])
		}
	}
}

// owners gives, for each patch of ink, the index of the one band whose core it touches.
func (p *pageInk) owners(bands []*band) []int32 {
	owners := slices.Repeat([]int32{unowned}, len(p.classes))
	for i, b := range bands {
		inset := int(0.2 * b.height())
		p.eachRun(b.bounds(), func(y, x0, x1 int, component int32) {
			if owners[component] == int32(i) || owners[component] == shared {
				return
			}
			top, bottom := b.rows((x0 + x1) / 2)
			switch {
			case y < top+inset || y >= bottom-inset:
			case owners[component] == unowned && p.classes[component] != large:
				owners[component] = int32(i)
			default:
				owners[component] = shared
			}
		})
	}
	return owners
}

// A slice is one step of a line's outline. All its fields are y in pixels.
type slice struct {
	top, bottom         int // of the band
	fairTop, fairBottom int // where the space between it and its neighbours is parted
	ownTop, ownBottom   int // of the line's own ink
	freeTop, freeBottom int // of the room without the ink of other lines
}

// outlineOf returns a polygon around a band that is as tall as the line's
// ascenders and descenders, and gives way to those of its neighbours.
func (p *pageInk) outlineOf(b *band, index int32, neighbours []*band, owners []int32) []image.Point {
	if b.initial {
		r := b.bounds().Intersect(p.scan.Bounds())
		return []image.Point{r.Min, {r.Max.X, r.Min.Y}, r.Max, {r.Min.X, r.Max.Y}}
	}
	step, margin := pixels(outlineStep*b.height()), pixels(0.25*b.height())
	area := b.bounds()
	area = image.Rect(b.x0-margin, area.Min.Y-int(ascent*b.height()), b.x1+margin, area.Max.Y+int(descent*b.height()))
	area = area.Intersect(p.scan.Bounds())
	steps := make([]slice, (area.Dx()+step-1)/step)
	for i := range steps {
		steps[i] = newSlice(b, area.Min.X+i*step+step/2, neighbours)
	}
	p.eachRun(area, func(y, x0, x1 int, component int32) {
		for i := (x0 - area.Min.X) / step; i <= (x1-1-area.Min.X)/step; i++ {
			owner, s := owners[component], &steps[i]
			fair := y >= s.fairTop && y < s.fairBottom
			switch {
			case owner == index || owner < 0 && fair && p.at(x0, y) != paper:
				s.ownTop, s.ownBottom = min(s.ownTop, y), max(s.ownBottom, y+1)
			case owner < 0 && fair:
			case y < s.top:
				s.freeTop = max(s.freeTop, y+2)
			case y >= s.bottom:
				s.freeBottom = min(s.freeBottom, y-1)
			}
		}
	})
	up, down := reachOf(steps, b.height())
	var upper, lower []image.Point
	for i, s := range steps {
		top := max(min(s.freeTop, s.ownTop), s.top-up, 0)
		bottom := min(max(s.freeBottom, s.ownBottom), s.bottom+down, p.scan.Height)
		x0, x1 := area.Min.X+i*step, min(area.Min.X+(i+1)*step, area.Max.X)
		upper, lower = extend(upper, x0, x1, top), extend(lower, x0, x1, bottom)
	}
	slices.Reverse(lower)
	return append(upper, lower...)
}

func newSlice(b *band, x int, neighbours []*band) slice {
	var s slice
	s.top, s.bottom = b.rows(x)
	s.ownTop, s.ownBottom = s.top, s.bottom
	s.freeTop, s.freeBottom = s.top-int(ascent*b.height()), s.bottom+int(descent*b.height())
	s.fairTop, s.fairBottom = s.freeTop, s.freeBottom
	for _, other := range neighbours {
		if x < other.x0 || x >= other.x1 {
			continue
		}
		top, bottom := other.rows(x)
		if bottom <= s.top {
			s.fairTop = max(s.fairTop, s.top-int(ascentShare*float64(s.top-bottom)+0.5))
		} else if top >= s.bottom {
			s.fairBottom = min(s.fairBottom, s.bottom+int((1-ascentShare)*float64(top-s.bottom)+0.5))
		}
	}
	return s
}

// reachOf returns how far a line's ascenders and descenders reach from its band,
// in pixels, with a small margin. The few that reach furthest are passed over,
// since they are often dirt that touches a letter.
func reachOf(steps []slice, height float64) (up, down int) {
	ups, downs := make([]int, len(steps)), make([]int, len(steps))
	for i, s := range steps {
		ups[i], downs[i] = s.top-s.ownTop, s.ownBottom-s.bottom
	}
	slices.Sort(ups)
	slices.Sort(downs)
	rank, margin := (len(steps)-1)*99/100, pixels(0.08*height)
	return min(ups[rank]+margin, int(ascent*height)), min(downs[rank]+margin, int(descent*height))
}

// extend adds a level stretch from x0 to x1 to one side of an outline.
func extend(side []image.Point, x0, x1, y int) []image.Point {
	if n := len(side); n > 0 && side[n-1].Y == y {
		side[n-1].X = x1
		return side
	}
	return append(side, image.Pt(x0, y), image.Pt(x1, y))
}
