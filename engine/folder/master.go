package folder

import (
	"context"
	"errors"
	"image"
	"math"
	"slices"

	"catchword/engine/page"
	"catchword/engine/raster"
)

// QuickScan is [Sheet.Scan] for measuring, which takes shorter ways with a master:
// a lower level of JPEG 2000, also inside a PDF.
// The scan may be smaller than the image: see [raster.Scan.Reduction].
func (s Sheet) QuickScan() (*raster.Scan, error) {
	if err := s.checkImage(); err != nil {
		return nil, err
	}
	size := s.found.usualSize()
	switch {
	case size.X*size.Y < raster.MasterPixels:
		return s.Scan()
	case s.found.pdf == nil:
		return s.quickScanOf(s.frame())
	}
	return s.quickScanOfPDF()
}

// leastLineToHalve is the height in pixels from which the lines of a layered scan, which is costly to draw,
// are measured at half their size. They are then as high as those of a book at 300 dpi.
const leastLineToHalve = 80

func (s Sheet) quickScanOfPDF() (*raster.Scan, error) {
	if !s.isCropped() {
		if scan, err := fromStored(context.Background(), s, s.quickScanOfStored); !errors.Is(err, errMustDraw) {
			return scan, err
		}
	}
	size := s.found.usualSize()
	factor := int(math.Ceil(math.Sqrt(float64(size.X) * float64(size.Y) / float64(s.mostMeasured()))))
	if s.found.pdf.Layered && s.lineHeight() >= leastLineToHalve {
		factor = max(factor, 2)
	}
	if factor == 1 {
		return s.Scan()
	}
	img, err := s.draw(context.Background(), image.Pt(max(size.X/factor, 1), max(size.Y/factor, 1)), true)
	if err != nil {
		return nil, err
	}
	scan := raster.NewScan(img)
	scan.DPI, scan.Reduction = s.DPI/float64(factor), factor
	return scan, nil
}

func (s Sheet) quickScanOfStored(m raster.Image) (*raster.Scan, error) {
	scan, err := s.quickScanOf(m)
	if err != nil {
		return nil, err
	}
	if 2*scan.Ink(scan.Bounds()) > scan.Width*scan.Height { // its page may draw it inverted
		return nil, errMustDraw
	}
	scan.DPI = s.DPI / float64(max(scan.Reduction, 1))
	return scan, nil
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

// Preview is [Sheet.Picture] for a caller that needs only so many pixels. Where that is cheaper, it gives a smaller image.
func (s Sheet) Preview(pixels int) (image.Image, error) {
	if err := s.checkImage(); err != nil {
		return nil, err
	}
	preview := func(m raster.Image) (image.Image, error) { return m.Preview(pixels) }
	if s.found.pdf == nil {
		return preview(s.frame())
	}
	size := s.found.usualSize()
	scale := min(1, math.Sqrt(float64(pixels)/(float64(size.X)*float64(size.Y))))
	return s.pdfPicture(image.Pt(max(int(scale*float64(size.X)), 1), max(int(scale*float64(size.Y)), 1)), preview)
}
