package folder

import (
	"cmp"
	"context"
	"image"
	"math"
	"slices"

	"catchword/engine/folder/internal/poppler"
	"catchword/engine/page"
	"catchword/engine/raster"
	"catchword/internal/scratch"
)

// QuickScan is [Sheet.Scan] for measuring, which takes shorter ways with a master:
// a lower level of JPEG 2000, and a PDF's own image in place of a rendering.
// The scan may be smaller than the image: see [raster.Scan.Reduction].
func (s Sheet) QuickScan() (*raster.Scan, error) {
	if err := s.checkImage(); err != nil {
		return nil, err
	}
	size := s.found.usualSize()
	switch {
	case size.X*size.Y < raster.MasterPixels:
		return s.Scan()
	case !poppler.IsPDF(s.Image):
		return s.quickScanOf(s.frame())
	}
	if scan := s.embeddedScan(); scan != nil {
		return scan, nil
	}
	factor := int(math.Ceil(math.Sqrt(float64(size.X*size.Y) / float64(s.mostMeasured()))))
	if factor == 1 {
		return s.Scan()
	}
	s.found.info.Width, s.found.info.Height, s.DPI = max(size.X/factor, 1), max(size.Y/factor, 1), s.DPI/float64(factor)
	scan, err := s.Scan()
	if err == nil {
		scan.Reduction = factor
	}
	return scan, err
}

func (s Sheet) quickScanOf(m raster.Image) (*raster.Scan, error) {
	size, most := s.found.usualSize(), s.mostMeasured()
	if size.X*size.Y > most {
		return m.ScanWithin(most)
	}
	return m.QuickScan(s.lineHeight())
}

// mostMeasured is how many pixels of the sheet can be measured in 300 MB. Level print takes
// about three bytes for each. Turned print takes twice that, since it is measured on turned copies.
func (s Sheet) mostMeasured() int {
	const level, turned = 64_000_000, 32_000_000
	if slices.ContainsFunc(s.Page.Lines, func(l page.Line) bool { return l.Frame().Quarters() != 0 }) {
		return turned
	}
	return level
}

// lineHeight is the median height of the page's lines across their direction, or 0 if it has none.
func (s Sheet) lineHeight() int {
	heights := make([]int, len(s.Page.Lines))
	for i := range heights {
		heights[i] = s.Page.Level(i).Dy()
	}
	if len(heights) == 0 {
		return 0
	}
	slices.Sort(heights)
	return heights[len(heights)/2]
}

// embeddedScan returns nil unless a PDF's page is one image that fills it. Any failure shows again in rendering.
func (s Sheet) embeddedScan() *raster.Scan {
	temp, err := scratch.New()
	if err != nil {
		return nil
	}
	defer temp.Remove()
	dir := temp.Dir
	path, err := poppler.Embedded(context.Background(), s.Image, s.Frame, dir)
	if path == "" || err != nil {
		return nil
	}
	view := cmp.Or(s.View, s.found.info.Usual)
	frames, err := raster.Stat(path)
	if err != nil || frames[0].Size(view) != s.found.info.Size(view) {
		return nil
	}
	scan, err := s.quickScanOf(raster.Image{Path: path, View: view})
	if err != nil || !looksAsDrawn(scan, s.Page) {
		return nil
	}
	scan.DPI = s.DPI / float64(max(scan.Reduction, 1))
	return scan
}

// looksAsDrawn is false for an image that its page may draw inverted, mirrored or upside
// down: it is mostly black, or the OCR's words would hold more ink in a mirror.
func looksAsDrawn(scan *raster.Scan, p *page.Page) bool {
	w, h := float64(scan.Width), float64(scan.Height)
	scale := 1 / float64(max(scan.Reduction, 1))
	p = p.Transformed(page.Transform{XX: scale, YY: scale}, scan.Width, scan.Height)
	inkInWords := func(m page.Transform) (ink int) {
		for i := range p.Boxes {
			ink += scan.Ink(m.Rect(p.Boxes[i].Rect))
		}
		return ink
	}
	own := inkInWords(page.Transform{XX: 1, YY: 1})
	mirrors := []page.Transform{{XX: -1, X0: w, YY: 1}, {XX: 1, YY: -1, Y0: h}, {XX: -1, X0: w, YY: -1, Y0: h}}
	isBetter := func(m page.Transform) bool { return inkInWords(m) > own }
	return float64(scan.Ink(scan.Bounds())) < w*h/2 && !slices.ContainsFunc(mirrors, isBetter)
}

// Preview is [Sheet.Picture] for a caller that needs only so many pixels. Where that is cheaper, it gives a smaller image.
func (s Sheet) Preview(pixels int) (image.Image, error) {
	if err := s.checkImage(); err != nil {
		return nil, err
	}
	if !poppler.IsPDF(s.Image) {
		return s.frame().Preview(pixels)
	}
	size := s.found.usualSize()
	scale := min(1, math.Sqrt(float64(pixels)/float64(size.X*size.Y)))
	s.found.info.Width, s.found.info.Height = max(int(scale*float64(size.X)), 1), max(int(scale*float64(size.Y)), 1)
	return s.Picture()
}
