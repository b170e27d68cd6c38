package quality

import (
	"image"
	"slices"

	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/engine/raster"
)

// MeasureScan measures a scan under a reading. A negative is measured as its positive, which MeasureScan then
// returns too: Tesseract reads negatives, and their words would otherwise all pass for noise.
//
// A scan that was reduced is measured as it is, and the places and sizes found are given in the page's pixels.
func MeasureScan(p *page.Page, scan *raster.Scan) (ink *noise.Ink, print *Print, measured *raster.Scan) {
	if factor := scan.Reduction; factor > 1 {
		scale := 1 / float64(factor)
		ink, print, measured = measureScan(p.Transformed(page.Transform{XX: scale, YY: scale}, scan.Width, scan.Height), scan)
		enlarge(print, factor, image.Pt(p.Width, p.Height))
		return ink, print, measured
	}
	return measureScan(p, scan)
}

// enlarge takes what was found on a reduced scan to a page of the given size.
func enlarge(print *Print, factor int, size image.Point) {
	size = raster.Clockwise(90 * print.Quarters).Size(size)
	print.Width, print.Height = size.X, size.Y
	print.XHeight *= float64(factor)
	print.Grey.Sharpness /= float64(factor)
	larger := func(r image.Rectangle) image.Rectangle {
		return image.Rectangle{Min: r.Min.Mul(factor), Max: r.Max.Mul(factor)}.Intersect(image.Rectangle{Max: size})
	}
	print.TextArea = larger(print.TextArea)
	for _, places := range []*[]image.Rectangle{
		&print.Borders, &print.Pictures, &print.Notes, &print.Inverse, &print.Specks, &print.Broken, &print.Touching, &print.Cover.Areas,
		&print.Gaps,
	} {
		*places = slices.Clone(*places) // some may share their memory
		for i, r := range *places {
			(*places)[i] = larger(r)
		}
	}
}

func measureScan(p *page.Page, scan *raster.Scan) (ink *noise.Ink, print *Print, measured *raster.Scan) {
	print = MeasurePrint(p, scan)
	if isNegative(print) || isMostlyBlack(print) {
		positive := inverted(scan)
		ofPositive := MeasurePrint(p, positive)
		if isNegative(print) || ofPositive.Dirt.Foreign < soundForeign && ofPositive.Print > print.Print/4 {
			scan, print = positive, ofPositive
			print.Inverse = []image.Rectangle{print.TextArea}
		}
	}
	print.Black = float64(scan.Ink(scan.Bounds())) / float64(max(scan.Width*scan.Height, 1))
	if print.TooDark() {
		return nil, print, scan // every word would pass for noise
	}
	return noise.MeasureInk(p, scan), print, scan
}

// soundForeign is the most ink among the lines that is not letters, on a page that is the right way round.
const soundForeign = 0.25

// isMostlyBlack holds for a blackened page, and for a negative whose print is too pale to show as white letters.
func isMostlyBlack(print *Print) bool { return print.Dirt.Black > 0.8 }

// isNegative reports whether light print on a dark ground takes most of the text's area.
func isNegative(print *Print) bool {
	var area float64
	for _, r := range print.Inverse {
		area += page.Area(r)
	}
	return area > 0.4*page.Area(print.TextArea) && area > 0.1*float64(print.Width*print.Height)
}

func inverted(scan *raster.Scan) *raster.Scan {
	from := scan.Luma
	if from == nil {
		from = scan.Image()
	}
	positive := image.NewGray(from.Rect)
	for y := range from.Rect.Dy() {
		for x, v := range from.Pix[y*from.Stride:][:from.Rect.Dx()] {
			positive.Pix[y*positive.Stride+x] = 255 - v
		}
	}
	s := raster.NewScan(positive)
	s.DPI = scan.DPI
	return s
}
