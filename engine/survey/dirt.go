package survey

import (
	"image"
	"slices"

	"catchword/engine/page"
	"catchword/internal/stats"
)

// Dirt describes the ink that is not print.
type Dirt struct {
	Border, Picture float64 // shares of the page
	Stray           float64 // the share of the page that marks away from its edges blacken

	// Specks in a square x-height: between the lines, on the whole page, and
	// around the median letter and the worst tenth of them.
	Between, Everywhere, Around, AroundWorst float64
	Crowded                                  float64 // the share of print in thick speckle
	Foreign                                  float64 // the share of the ink among the lines that is not letters

	// What becomes of the print under one threshold for the whole page: the
	// share of it that is bridged to a solid mass, the share of the page that
	// such masses take, and the share of the text area that is black.
	Bridged, Masses, Black float64
	Framed                 float64 // the share of print within the bounds of such a mass
	Darkened               float64 // Black over the same under the local threshold
	Clotted                float64 // the share of the text area that is black once small gaps are closed
	Dust                   float64 // lone black pixels in a square x-height of the text area, at half size
}

// thickSpeckle is the number of specks in a square x-height from which they
// are a problem.
const thickSpeckle = 0.35

// Speckle is reported if it is thick on this share of the text area or of the
// page. With less print than leastTextArea x-heights, the page is the text area.
const (
	speckledText  = 0.12
	speckledPage  = 0.15
	leastTextArea = 50
)

func (s *analysis) measureDirt() {
	const side = 3 // x-heights
	near := newGrid[float64](s.scan.Bounds(), side*s.unit, side*s.unit)
	loose := newGrid[float64](s.scan.Bounds(), 2*side*s.unit, 2*side*s.unit)
	var all, between, letters float64
	for i, c := range s.black {
		at := centre(c.Rect)
		if s.letter[i] {
			letters += float64(c.Area)
		}
		if s.letter[i] || 2*max(c.Rect.Dx(), c.Rect.Dy()) > s.unit {
			continue
		}
		all++
		*near.at(at) += 1.0 / (side * side)
		if !*s.bands.at(at) {
			*loose.at(at) += 1.0 / (4 * side * side)
			if *s.zones.at(at) {
				between++
			}
		}
	}
	var around []float64
	var crowded, zones, zoneInk float64
	for _, p := range s.pieces {
		n := *near.at(centre(p.rect))
		around = append(around, n)
		if n > 4*thickSpeckle {
			crowded += p.weight
		}
	}
	for _, in := range s.zones.cells {
		if in {
			zones++
		}
	}
	for i, n := range s.ink.cells {
		if n > 0 && *s.zones.at(s.ink.bounds(i).Min) {
			zoneInk += float64(n)
		}
	}
	d := &s.Dirt
	d.Between, d.Everywhere = share(between, zones), all/float64(len(s.zones.cells))
	d.Around, d.AroundWorst, d.Crowded = stats.Quantile(around, 0.5), stats.Quantile(around, 0.9), share(crowded, s.Print)
	d.Foreign = max(1-share(letters, zoneInk), 0)
	s.findSpecks(loose)
	s.measureHalftones(zoneInk)
}

// findSpecks reports speckle that covers a good part of the page, leaving out
// the grain of pictures and the rims of borders.
func (s *analysis) findSpecks(loose *grid[float64]) {
	for _, r := range slices.Concat(s.Pictures, s.Borders, s.Inverse) {
		loose.fill(r, 0)
	}
	if s.Dirt.Between < thickSpeckle/2 {
		for _, r := range s.Broken { // its specks are pieces of letters
			loose.fill(grow(r, s.unit, s.unit), 0)
		}
	}
	thick := loose.areas(func(i int) bool { return loose.cells[i] > thickSpeckle })
	text := s.TextArea
	if s.Print < leastTextArea {
		text = loose.page
	}
	if covered(thick, text) > speckledText || covered(thick, loose.page) > speckledPage {
		s.Specks = thick
	}
}

// covered is the share of r under rects, which do not overlap.
func covered(rects []image.Rectangle, r image.Rectangle) float64 {
	var sum float64
	for _, o := range rects {
		sum += page.Area(o.Intersect(r))
	}
	return share(sum, page.Area(r))
}
