// Package layout finds the columns and lines of a repaired scan, and the order
// in which they are read.
//
// A line of print is a band of ink, one x-height tall, between two lighter
// bands. That holds where letters have run together or fallen to dust, so lines
// are traced as ridges of ink and not as chains of letters. The steps are:
//
//  1. Specks, rules and solid masses are set aside (ink.go).
//  2. Gutters are found: white streaks beside a straight edge of print (gutter.go).
//  3. Ridges are traced at several sizes of type, never across a gutter (ridge.go).
//  4. Each ridge is cut to its ink and measured (band.go). Those that look like
//     print and explain the most ink are kept, and pieces of one line are joined (choose.go).
//     Large initials, short print that stands alone and sideways lines are added (initial.go, alone.go, sideways.go).
//  5. The lines are gathered into blocks, named and ordered (block.go, order.go).
//  6. Each line gets an outline that leaves out the ink of its neighbours (outline.go).
//
// Lengths are in x-heights unless a comment says otherwise. The thresholds were
// set on the books of the corpus's folds 0 and 1, by the share of transcribed
// lines found and by looking at the worst pages.
package layout

import (
	"image"
	"slices"

	"catchword/engine/raster"
	"catchword/internal/stats"
)

// A Kind says what part of a page a block is.
type Kind uint8

// The kinds of block.
const (
	Body      Kind = iota
	Heading        // larger type
	Note           // in the margin
	Initial        // one large letter at the start of a paragraph
	Catchword      // below the text at its right edge
	Sideways       // one line that runs up or down the page; the block has it both ways
)

// String is the kind in lower case.
func (k Kind) String() string {
	return [...]string{"body", "heading", "note", "initial", "catchword", "sideways"}[k]
}

// A Block is lines of one kind that stand one below the other.
type Block struct {
	Kind  Kind
	Rect  image.Rectangle
	Lines []Line
}

// A Line is one line of print.
type Line struct {
	Rect     image.Rectangle // encloses Outline
	Outline  []image.Point
	Baseline []image.Point // from left to right; it may curve
	XHeight  float64       // in pixels; the height of the capitals in a line that has only those
	// Chance is how likely the line is, by its shape and place, to be print and not dirt or
	// ornament. Where it is low only reading the line can tell.
	Chance float64
}

// Find returns the blocks of a page in reading order. The print must be black
// and level to within a few degrees; xHeight is that of the main type, in pixels.
// Borders, pictures, rules and the edge of the facing page are left out.
func Find(scan *raster.Scan, xHeight float64) []Block {
	if !(xHeight >= leastXHeight) {
		return nil
	}
	p := newPageInk(scan, xHeight)
	bands := p.join(p.choose())
	if size := usualHeight(bands); size >= leastXHeight && size < overrated*xHeight {
		xHeight = size
		p = newPageInk(scan, xHeight)
		bands = p.join(p.choose())
	}
	if initials := p.findInitials(bands); len(initials) > 0 {
		p = newPageInk(scan, xHeight, initials...)
		bands = p.join(p.choose())
		for _, r := range initials {
			bands = append(bands, initialBand(r))
		}
	}
	sideways := p.findSideways(bands)
	bands = slices.DeleteFunc(p.takeAlone(bands), func(b *band) bool {
		return slices.ContainsFunc(sideways, func(r image.Rectangle) bool { return b.bounds().Overlaps(r) && b.length() < sureLength })
	})
	groups := p.group(bands)
	for _, g := range groups {
		g.evenHeights()
		p.squareEdges(g, bands)
		for _, b := range g.bands {
			p.takeStops(b)
		}
	}
	blocks := p.outline(readingOrder(groups, xHeight))
	for _, r := range sideways {
		blocks = append(blocks, p.sidewaysBlock(r))
	}
	return blocks
}

// overrated is the share of the given x-height under which that of the lines found shows it to be wrong. In
// light type with wide leading, the measure from profiles takes the whole height of a line for it.
const overrated = 0.72

// usualHeight is that of the bands that are likely print, or 0 without any.
func usualHeight(bands []*band) float64 {
	var heights []stats.Weighted[float64]
	for _, b := range bands {
		if b.chance >= sureChance {
			heights = append(heights, stats.Weighted[float64]{Value: b.height(), Weight: float64(b.x1 - b.x0)})
		}
	}
	return stats.WeightedMedian(heights, 0)
}

// leastXHeight is the size, in pixels, of the smallest print that can be read.
const leastXHeight = 4
