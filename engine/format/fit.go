package format

import (
	"image"
	"math"

	"catchword/engine/page"
)

// Fit returns the page with its boxes in the pixels of an image of the given
// size, from the top left. Indices stay the same, and p is not changed.
//
// The caller should first ask whether the page [Fits]. The scale is the image's size over the page's. Only a page that has physical
// units and no believable size needs the image's resolution; where that is 0,
// 300 dpi is assumed, or less if the boxes would then leave the image.
func Fit(p *page.Page, width, height int, dpi float64) *page.Page {
	if width <= 0 || height <= 0 {
		return p
	}
	q := p.Transformed(mappingOf(p, width, height, dpi).transform(), width, height)
	q.UnitsPerInch, q.Upward, q.Relative = 0, false, false
	return q
}

// proportionSlack is the share by which the scales across and down may differ.
// At 1% a box at the far edge of a page of 40 lines is still on its own line.
const proportionSlack = 0.01

// Fits reports whether the page may have been read from an image of the given
// size, or from a scaled copy of it. If not, [Fit] would stretch it. A page
// without a believable size, or without positions, fits any image.
func Fits(p *page.Page, size image.Point) bool {
	if p.Relative || p.Width <= 0 || p.Height <= 0 || size.X <= 0 || size.Y <= 0 || !p.Placed() || !holdsItsBoxes(p) {
		return true
	}
	across, down := float64(size.X)/float64(p.Width), float64(size.Y)/float64(p.Height)
	rounding := 1/float64(min(size.X, size.Y)) + 1/float64(min(p.Width, p.Height))
	return math.Abs(across/down-1) <= proportionSlack+rounding
}

// Unfit takes a transcription from the pixels of a fitted page back to the
// units of the page that [Fit] was given.
func Unfit(t page.Transcription, fitted, own *page.Page) page.Transcription {
	if fitted.Width <= 0 || fitted.Height <= 0 || fitted.UnitsPerInch > 0 || fitted.Upward {
		return t // there was no image to fit to
	}
	// The resolution that Fit used shows in the box furthest out.
	dpi, furthest := 0.0, 0
	for i := range min(len(own.Boxes), len(fitted.Boxes)) {
		if x := own.Boxes[i].Rect.Max.X; x > furthest {
			dpi, furthest = own.UnitsPerInch*float64(fitted.Boxes[i].Rect.Max.X)/float64(x), x
		}
	}
	return t.Transformed(mappingOf(own, fitted.Width, fitted.Height, dpi).transform().Inverse())
}

// A mapping takes (x, y) to (x*scaleX, y*scaleY + shiftY).
type mapping struct{ scaleX, scaleY, shiftY float64 }

var identity = mapping{1, 1, 0}

func mappingOf(p *page.Page, width, height int, dpi float64) mapping {
	w, h := float64(width), float64(height)
	m := identity
	switch {
	case p.Width > 0 && p.Height > 0 && holdsItsBoxes(p):
		// Producers disagree by a pixel on whether a box includes its far edge.
		if math.Abs(w-float64(p.Width)) > 1 || math.Abs(h-float64(p.Height)) > 1 {
			m.scaleX, m.scaleY = w/float64(p.Width), h/float64(p.Height)
		}
	case p.UnitsPerInch > 0:
		scale := dpi / p.UnitsPerInch
		if !(dpi > 0) {
			extent := (&page.Page{Boxes: p.Boxes}).Bounds().Max
			scale = min(300/p.UnitsPerInch, w/float64(extent.X), h/float64(extent.Y))
		}
		m.scaleX, m.scaleY = scale, scale
	}
	if p.Upward {
		m.scaleY, m.shiftY = -m.scaleY, h
	}
	return m
}

// holdsItsBoxes is false where a third of the boxes begin beyond the page, whose
// size must then be in other units than they are.
func holdsItsBoxes(p *page.Page) bool {
	beyond := 0
	for i := range p.Boxes {
		if at := p.Boxes[i].Rect.Min; at.X > p.Width || at.Y > p.Height {
			beyond++
		}
	}
	return 3*beyond <= len(p.Boxes)
}

func (m mapping) transform() page.Transform {
	return page.Transform{XX: m.scaleX, YY: m.scaleY, Y0: m.shiftY}
}
