package quality

import (
	"image"
	"image/draw"
	"unicode"

	"catchword/engine/internal/turn"
	"catchword/engine/page"
	"catchword/engine/raster"
	"catchword/engine/survey"
)

// Print is all that a scan contributes. It can be cached with encoding/gob,
// but means nothing to another build of the program.
type Print struct {
	survey.Survey
	Cover survey.Cover
	// Black is the share of the image that is black.
	Black float64
	// Gaps are the ink in the lines of the OCR that is in no word, and too small for Cover.
	Gaps []image.Rectangle
	// Quarters is how many quarter turns clockwise set the scan upright, if the
	// OCR read it turned. All places in a Print are on the upright scan.
	Quarters int
	// Turned says that the print is not upright, though the OCR, if there is one, took it to be.
	Turned bool
}

// MeasurePrint surveys a scan and lays the OCR over it. The page's boxes must
// be in the scan's pixels; it may be nil.
//
// The survey finds only level print. Where the OCR has lines in another
// direction, their blocks are therefore cut out, turned and surveyed apart.
func MeasurePrint(p *page.Page, scan *raster.Scan) *Print {
	if p == nil {
		p = &page.Page{}
	}
	d := directionsOf(p)
	quarters := d.main
	if quarters != 0 {
		p = turned(p, quarters, scan.Bounds().Size())
		scan = redrawn(scan, raster.Clockwise(90*quarters).ApplyGray(scan.Image()))
		d = directionsOf(p)
	}
	if d.printed == [4]bool{true} {
		s := survey.Take(scan)
		all := &Print{Survey: s.Figures(), Cover: s.Cover(p), Quarters: quarters, Turned: quarters == 0 && liesTurned(p, scan)}
		all.Gaps = s.Gaps(p, scan, all.Cover.Areas)
		return all
	}
	ink := scan.Image()
	s := survey.Take(redrawn(scan, inkInDirection(ink, p, d, 0)))
	all := &Print{Survey: s.Figures(), Cover: s.Cover(p), Quarters: quarters}
	all.Gaps = s.Gaps(p, scan, all.Cover.Areas)
	for q := 1; q < len(d.printed); q++ {
		if d.printed[q] {
			all.addDirection(inkInDirection(ink, p, d, q), p, d, q)
		}
	}
	return all
}

// TooDark reports whether the scan is black, so that it tells nothing of the page.
func (p *Print) TooDark() bool {
	const allBlack = 0.95 // of the image
	return p != nil && p.Print < leastPrint && p.Black > allBlack
}

// liesTurned reports whether a scan's letters show it to be turned. A reading that is sure of
// its words settles it, and spares the look. The letters of other scripts than Latin do not show
// which way up they are, so their reading must be wretched too.
func liesTurned(p *page.Page, scan *raster.Scan) bool {
	const sure = 0.6
	confidence := page.MeanConfidence(p.Boxes)
	if confidence >= sure && len(p.Boxes) > 20 {
		return false
	}
	found := turn.Find(scan.ComponentRects())
	if found.Quarters == 2 {
		return found.Sure && (confidence < wretchedConfidence || mostlyLatin(p))
	}
	return found.Quarters != 0
}

// mostlyLatin reports whether at most half of a page's letters are of other scripts.
func mostlyLatin(p *page.Page) bool {
	var excess int
	for _, r := range p.Text() {
		if unicode.Is(unicode.Latin, r) {
			excess++
		} else if unicode.IsLetter(r) {
			excess--
		}
	}
	return excess >= 0
}

// redrawn makes a scan of a black and white image that was derived from
// another, and keeps what is known of the other's greys.
func redrawn(from *raster.Scan, img *image.Gray) *raster.Scan {
	s := raster.NewScan(img)
	s.DPI, s.Bilevel, s.Grey = from.DPI, from.Bilevel, from.Grey
	return s
}

// inkInDirection copies the ink that may be print of one quarter turn: that of
// the whole page for level print, else that of the blocks with such lines. The
// lines of other directions are left white.
func inkInDirection(ink *image.Gray, p *page.Page, d directions, quarters int) *image.Gray {
	areas := []image.Rectangle{ink.Rect}
	if quarters != 0 {
		areas = nil
		for _, b := range p.Blocks {
			for i := b.First; i < b.End; i++ {
				if d.of(&p.Lines[i]) == quarters {
					areas = append(areas, withMargin(p.Lines[i].Rect).Union(b.Rect))
					break
				}
			}
		}
	}
	img := image.NewGray(ink.Rect)
	whiten := func(r image.Rectangle) {
		r = r.Intersect(img.Rect)
		for y := r.Min.Y; y < r.Max.Y; y++ {
			row := img.Pix[img.PixOffset(r.Min.X, y):][:r.Dx()]
			for x := range row {
				row[x] = 255
			}
		}
	}
	whiten(img.Rect)
	for _, r := range areas {
		draw.Draw(img, r, ink, r.Min, draw.Src)
	}
	for i := range p.Lines {
		if d.of(&p.Lines[i]) != quarters {
			whiten(withMargin(p.Lines[i].Rect))
		}
	}
	return img
}

// withMargin grows a line's box by the few pixels that its letters may overstep it.
func withMargin(r image.Rectangle) image.Rectangle { return r.Inset(-2) }

// addDirection surveys the ink of one quarter turn, and adds its print and what
// the OCR made of it.
func (all *Print) addDirection(ink *image.Gray, p *page.Page, d directions, quarters int) {
	size := ink.Rect.Size()
	s := survey.Take(raster.NewScan(raster.Clockwise(90 * quarters).ApplyGray(ink)))
	cover := s.Cover(turned(p, quarters, size))
	back := page.Turning(quarters, size).Inverse()
	for b := range p.Boxes {
		if d.of(&p.Lines[p.Boxes[b].Line]) == quarters {
			all.Cover.Under[b] = cover.Under[b]
		}
	}
	if all.Print == 0 {
		all.XHeight = s.XHeight
	}
	all.Print += s.Print
	all.Blank = all.Blank && s.Blank
	all.TextArea = all.TextArea.Union(back.Rect(s.TextArea))
	all.Cover.Missed += cover.Missed
	all.Cover.Doubt += cover.Doubt
	all.Cover.Crumbs += cover.Crumbs
	all.Cover.Areas = append(all.Cover.Areas, mapped(cover.Areas, back)...)
}
