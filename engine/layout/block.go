package layout

import (
	"cmp"
	"image"
	"slices"
)

// A group is a block whose lines are still bands.
type group struct {
	kind  Kind
	rect  image.Rectangle
	bands []*band
}

const (
	widestLeading = 2.6  // between the bands of two lines in one block
	headingSize   = 1.35 // times the main type
	noteWidth     = 0.4  // of the text beside it: the widest marginal note
)

// group gathers bands into blocks and names them. It drops those of the facing
// page, and stray marks far from the print.
func (p *pageInk) group(bands []*band) []*group {
	centre := func(b *band) float64 { return b.centre((b.x0 + b.x1) / 2) }
	slices.SortStableFunc(bands, func(a, b *band) int { return cmp.Compare(centre(a), centre(b)) })
	above, below := stack(bands)
	var groups []*group
	groupOf := make([]*group, len(bands))
	for i, b := range bands {
		// A line under two, or one of two under a line, starts a block: columns begin or end there.
		if len(above[i]) == 1 && len(below[above[i][0]]) == 1 && alike(bands[above[i][0]], b) {
			groupOf[i] = groupOf[above[i][0]]
		} else {
			groupOf[i] = &group{}
			groups = append(groups, groupOf[i])
		}
		groupOf[i].bands = append(groupOf[i].bands, b)
		groupOf[i].rect = groupOf[i].rect.Union(b.bounds())
	}
	text := p.textArea(bands)
	groups = slices.DeleteFunc(groups, func(g *group) bool { return p.isFacingPage(g, text) || p.isStray(g, text) })
	for _, g := range groups {
		g.kind = p.kindOf(g, groups)
	}
	return p.splitCatchword(groups, text)
}

// stack returns, for each of bands sorted from the top, those directly above it and those directly below.
func stack(bands []*band) (above, below [][]int) {
	above, below = make([][]int, len(bands)), make([][]int, len(bands))
	for i, b := range bands {
		for j := i - 1; j >= 0 && !b.initial; j-- {
			a := bands[j]
			x0, x1 := max(a.x0, b.x0), min(a.x1, b.x1)
			if x0 >= x1 || a.initial {
				continue
			}
			_, bottom := a.rows((x0 + x1) / 2)
			top, _ := b.rows((x0 + x1) / 2)
			hidden := slices.ContainsFunc(above[i], func(k int) bool { return bands[k].x0 < a.x1 && a.x0 < bands[k].x1 })
			if float64(top-bottom) <= widestLeading*min(a.height(), b.height()) && !hidden {
				above[i], below[j] = append(above[i], j), append(below[j], i)
			}
		}
	}
	return above, below
}

// alike reports whether two bands may be of one type. The height of a short band says little.
func alike(a, b *band) bool {
	ratio := max(a.height(), b.height()) / min(a.height(), b.height())
	return ratio < headingSize || ratio < 1.8 && min(a.length(), b.length()) < 8
}

// textArea encloses the lines that are surely print and do not run off the page,
// or is the whole page if there are none.
func (p *pageInk) textArea(bands []*band) image.Rectangle {
	var area image.Rectangle
	for _, b := range bands {
		if b.chance >= sureChance && b.length() >= 5 && (!p.runsOff(b) || 3*(b.x1-b.x0) > p.scan.Width) {
			area = area.Union(b.bounds())
		}
	}
	return cmp.Or(area, p.scan.Bounds())
}

func (p *pageInk) runsOff(b *band) bool {
	return float64(min(b.x0, p.scan.Width-b.x1)) < p.xHeight
}

// isFacingPage reports whether a group lies beside the text, with most of its lines cut by the image's edge.
func (p *pageInk) isFacingPage(g *group, text image.Rectangle) bool {
	if middle := (g.rect.Min.X + g.rect.Max.X) / 2; middle > text.Min.X && middle < text.Max.X {
		return false
	}
	cut := 0
	for _, b := range g.bands {
		if p.runsOff(b) {
			cut++
		}
	}
	return 2*cut >= len(g.bands)
}

// isStray reports whether a group is a few very short marks, further from the
// text than a note or a page number stands.
func (p *pageInk) isStray(g *group, text image.Rectangle) bool {
	across, down := int(4*p.xHeight), int(12*p.xHeight)
	near := image.Rect(text.Min.X-across, text.Min.Y-down, text.Max.X+across, text.Max.Y+down)
	return !g.rect.Overlaps(near) && !slices.ContainsFunc(g.bands, func(b *band) bool { return b.length() > 3 || b.alone })
}

func (p *pageInk) kindOf(g *group, all []*group) Kind {
	if g.bands[0].initial {
		return Initial
	}
	if p.isNote(g, all) {
		return Note
	}
	if len(g.bands) <= 3 && g.bands[0].height() >= headingSize*p.xHeight && g.bands[0].length() >= 3 {
		return Heading
	}
	return Body
}

// isNote reports whether a group has much wider text on one side of it, and
// none on the other, above or below.
func (p *pageInk) isNote(g *group, all []*group) bool {
	var left, right bool
	middle := (g.rect.Min.X + g.rect.Max.X) / 2
	for _, other := range all {
		r := other.rect
		if float64(g.rect.Dx()) > noteWidth*float64(r.Dx()) || len(other.bands) < 3 {
			continue
		}
		if middle > r.Min.X && middle < r.Max.X {
			return false
		}
		left, right = left || r.Max.X <= middle, right || r.Min.X >= middle
	}
	return left != right
}

// splitCatchword makes a block of the catchword: a short line at the foot of the text, flush with its right edge.
func (p *pageInk) splitCatchword(groups []*group, text image.Rectangle) []*group {
	var main image.Rectangle
	for _, g := range groups {
		if g.kind == Body && len(g.bands) >= 3 {
			main = main.Union(g.rect)
		}
	}
	for _, g := range groups {
		last := g.bands[len(g.bands)-1]
		r := last.bounds()
		short := 3*r.Dx() < main.Dx() && r.Min.X < main.Max.X && float64(main.Max.X-r.Max.X) < 3*p.xHeight
		if g.kind != Body || !short || float64(max(main.Max.Y, text.Max.Y)-r.Max.Y) > p.xHeight {
			continue
		}
		if len(g.bands) == 1 {
			g.kind = Catchword
			return groups
		}
		g.bands, g.rect = g.bands[:len(g.bands)-1], image.Rectangle{}
		for _, b := range g.bands {
			g.rect = g.rect.Union(b.bounds())
		}
		return append(groups, &group{Catchword, r, []*band{last}})
	}
	return groups
}
