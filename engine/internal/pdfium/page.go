package pdfium

import (
	"image"
	"math"

	"github.com/klippa-app/go-pdfium/enums"
	"github.com/klippa-app/go-pdfium/references"
	"github.com/klippa-app/go-pdfium/requests"
)

const (
	defaultDPI    = 300 // for a page that is not a scan
	pointsPerInch = 72
	// leastScanCover is the share of its page that an image must cover to be its scan. It was set by eye.
	leastScanCover = 0.25
)

// An openPage is a page that a worker has loaded.
type openPage struct {
	*server
	page requests.Page
}

// contents is what a page draws.
type contents struct {
	images     []pageImage
	drawsOther bool   // than images and hidden text
	textTurns  [4]int // how many pieces of text stand upright after each quarter turn of the page
}

// A pageImage is an image with its place, which takes the unit square into the page's own space.
type pageImage struct {
	object references.FPDF_PAGEOBJECT
	index  int // among the page's objects, or -1 inside a form
	size   image.Point
	place  Matrix
}

func (p openPage) describe(index int, words bool) (Page, error) {
	edges := must(p.api.FPDF_GetPageBoundingBox(&requests.FPDF_GetPageBoundingBox{Page: p.page})).Rect
	quarters := int(must(p.api.FPDFPage_GetRotation(&requests.FPDFPage_GetRotation{Page: p.page})).PageRotation)
	turn := [...]Matrix{{A: 1, D: -1}, {B: 1, C: 1}, {A: -1, D: 1}, {B: -1, C: -1}}[quarters]
	shown := turn.around(box{float64(edges.Left), float64(edges.Bottom), float64(edges.Right), float64(edges.Top)})
	toShown := turn.then(Matrix{A: 1, D: 1, E: -shown.left, F: -shown.top})

	page := Page{Index: index, Width: shown.width(), Height: shown.height(), Rotate: 90 * quarters}
	c := p.contents()
	if len(c.images) == 0 && p.file.isCutOff() { // PDFium passes over an image that is not there
		return page, errPage
	}
	p.measure(&page, c, toShown)
	if words {
		page.Words = p.words(c, toShown, box{0, 0, page.Width, page.Height})
	}
	return page, nil
}

func (p openPage) contents() (c contents) {
	for i := range must(p.api.FPDFPage_CountObjects(&requests.FPDFPage_CountObjects{Page: p.page})).Count {
		p.add(&c, p.object(i), i, Matrix{A: 1, D: 1})
	}
	return c
}

func (p openPage) object(index int) references.FPDF_PAGEOBJECT {
	return must(p.api.FPDFPage_GetObject(&requests.FPDFPage_GetObject{Page: p.page, Index: index})).PageObject
}

// add notes an object, and those inside it. PDFium bounds how deep forms may nest.
func (p openPage) add(c *contents, object references.FPDF_PAGEOBJECT, index int, outer Matrix) {
	place := func() Matrix {
		return matrixOf(must(p.api.FPDFPageObj_GetMatrix(&requests.FPDFPageObj_GetMatrix{PageObject: object})).Matrix).then(outer)
	}
	switch must(p.api.FPDFPageObj_GetType(&requests.FPDFPageObj_GetType{PageObject: object})).Type {
	case enums.FPDF_PAGEOBJ_IMAGE:
		size := must(p.api.FPDFImageObj_GetImagePixelSize(&requests.FPDFImageObj_GetImagePixelSize{ImageObject: object}))
		c.images = append(c.images, pageImage{object, index, image.Pt(int(size.Width), int(size.Height)), place()})
	case enums.FPDF_PAGEOBJ_TEXT:
		mode := must(p.api.FPDFTextObj_GetTextRenderMode(&requests.FPDFTextObj_GetTextRenderMode{PageObject: object}))
		// Some programs hide their text under the scan.
		c.drawsOther = c.drawsOther || mode.TextRenderMode != enums.FPDF_TEXTRENDERMODE_INVISIBLE && len(c.images) > 0
		up := place()
		c.textTurns[round(math.Atan2(-up.C, up.D)/(math.Pi/2))&3]++
	case enums.FPDF_PAGEOBJ_FORM:
		inner := place()
		for i := range must(p.api.FPDFFormObj_CountObjects(&requests.FPDFFormObj_CountObjects{PageObject: object})).Count {
			part := must(p.api.FPDFFormObj_GetObject(&requests.FPDFFormObj_GetObject{PageObject: object, Index: uint64(i)}))
			p.add(c, part.PageObject, -1, inner)
		}
	default:
		c.drawsOther = c.drawsOther || len(c.images) > 0
	}
}

// measure gives the page the pixels of its scan, which is its finest image or mask.
func (p openPage) measure(page *Page, c contents, toShown Matrix) {
	scan, size, ok := p.scan(c, toShown, box{0, 0, page.Width, page.Height})
	m := scan.place.then(toShown)
	page.DPI, page.Layered = defaultDPI, ok && len(c.images) > 1 && p.maskOf(scan.size) != image.Point{}
	if ok {
		page.DPI = pointsPerInch * max(float64(size.X)/math.Hypot(m.A, m.B), float64(size.Y)/math.Hypot(m.C, m.D))
	}
	scale := page.DPI / pointsPerInch
	page.Pixels = image.Pt(max(round(scale*page.Width), 1), max(round(scale*page.Height), 1))
	page.ToPixels = Matrix{A: float64(page.Pixels.X) / page.Width, D: float64(page.Pixels.Y) / page.Height}
	page.DPI = max(math.Round(page.DPI), 1)

	stored := Stored{Object: scan.index, Sideways: math.Abs(m.B) > math.Abs(m.A)}
	stored.ReversesX, stored.ReversesY = m.A < 0, m.D > 0 // an image's first row is at the top of its square
	slant := math.Abs(m.B) + math.Abs(m.C)
	if stored.Sideways {
		stored.ReversesX, stored.ReversesY = m.C > 0, m.B < 0
		slant, size = math.Abs(m.A)+math.Abs(m.D), image.Pt(size.Y, size.X)
	}
	if !ok || slant*scale > 1 || !layOnPixels(page, &stored, m, size) {
		return
	}
	covers := image.Rectangle{Max: page.Pixels}.In(stored.Place)
	if covers && len(c.images) == 1 && !c.drawsOther && p.isPlainFile(scan) {
		page.Stored = &stored
	}
}

// layOnPixels moves the page's pixels by less than one, so that they are those of its scan, whose place and
// size are given as they are shown. It reports false if the scan's pixels are not square.
func layOnPixels(page *Page, stored *Stored, m Matrix, size image.Point) bool {
	const mostUneven = 1.01
	b := m.around(unitSquare)
	x, y := float64(size.X)/b.width(), float64(size.Y)/b.height()
	if max(x/y, y/x) > mostUneven {
		return false
	}
	corner := image.Pt(round(x*b.left), round(y*b.top))
	stored.Place = image.Rectangle{corner, corner.Add(size)}
	page.ToPixels = snapped(m, stored.Place)
	page.Pixels = stored.Place.Max.Add(image.Pt(round(x*(page.Width-b.right)), round(y*(page.Height-b.bottom))))
	page.Pixels = image.Pt(max(page.Pixels.X, 1), max(page.Pixels.Y, 1))
	return true
}

// scan returns the image that has most pixels, with their number, if the page's images cover enough of it.
// A layered scan has its print in a mask, which is finer than the image that it belongs to.
func (p openPage) scan(c contents, toShown Matrix, whole box) (scan pageImage, size image.Point, ok bool) {
	covered := 0.0
	for _, im := range c.images {
		m := im.place.then(toShown)
		shown := m.around(unitSquare).overlap(whole)
		if shown == 0 || m.A*m.D == m.B*m.C {
			continue
		}
		covered += shown
		for _, s := range []image.Point{im.size, p.maskOf(im.size)} {
			if area(s) > area(size) {
				scan, size = im, s
			}
		}
	}
	return scan, size, area(size) > 0 && covered > leastScanCover*whole.width()*whole.height()
}

func area(size image.Point) float64 { return float64(size.X) * float64(size.Y) }

// isPlainFile reports whether an image is a JPEG or JPEG 2000 file that is drawn as it is.
func (p openPage) isPlainFile(im pageImage) bool {
	filters := must(p.api.FPDFImageObj_GetImageFilterCount(&requests.FPDFImageObj_GetImageFilterCount{ImageObject: im.object})).Count
	if im.index < 0 || filters == 0 || p.maskOf(im.size) != (image.Point{}) {
		return false
	}
	last := must(p.api.FPDFImageObj_GetImageFilter(&requests.FPDFImageObj_GetImageFilter{ImageObject: im.object, Index: filters - 1}))
	return last.ImageFilter == "DCTDecode" || last.ImageFilter == "JPXDecode"
}

// storedFile undoes all of an image's filters but the one that makes its pixels.
func (p openPage) storedFile(index int) []byte {
	return must(p.api.FPDFImageObj_GetImageDataDecoded(&requests.FPDFImageObj_GetImageDataDecoded{ImageObject: p.object(index)})).Data
}
