package pdfium

import (
	"bytes"
	"errors"
	"image"

	"github.com/klippa-app/go-pdfium/enums"
	"github.com/klippa-app/go-pdfium/requests"
	"github.com/klippa-app/go-pdfium/structs"
)

var errScanDamaged = errors.New("its image is damaged or cut off")

// draw returns the rows of the page's pixels, which lie in PDFium's memory until the next request.
func (p openPage) draw(page Page, size image.Point, gray bool) ([]byte, error) {
	const white = 0xffffffff
	create := requests.FPDFBitmap_CreateEx{Width: size.X, Height: size.Y, Format: enums.FPDF_BITMAP_FORMAT_GRAY, Pointer: uint64(0)}
	flags := enums.FPDF_RENDER_FLAG_RENDER_LIMITEDIMAGECACHE
	if !gray {
		create.Format, flags = enums.FPDF_BITMAP_FORMAT_BGRX, flags|enums.FPDF_RENDER_FLAG_REVERSE_BYTE_ORDER
	}
	bitmap := must(p.api.FPDFBitmap_CreateEx(&create)).Bitmap
	p.release = func() { must(p.api.FPDFBitmap_Destroy(&requests.FPDFBitmap_Destroy{Bitmap: bitmap})) }
	must(p.api.FPDFBitmap_FillRect(&requests.FPDFBitmap_FillRect{Bitmap: bitmap, Width: size.X, Height: size.Y, Color: white}))
	scaling := Matrix{A: float64(size.X) / float64(page.Pixels.X), D: float64(size.Y) / float64(page.Pixels.Y)}
	must(p.api.FPDF_RenderPageBitmapWithMatrix(&requests.FPDF_RenderPageBitmapWithMatrix{
		Bitmap: bitmap, Page: p.page, Matrix: page.ToPixels.then(scaling).narrowed(), Flags: flags,
		Clipping: structs.FPDF_FS_RECTF{Right: float32(size.X), Bottom: float32(size.Y)},
	}))
	pixels := must(p.api.FPDFBitmap_GetBuffer(&requests.FPDFBitmap_GetBuffer{Bitmap: bitmap})).Buffer
	if len(pixels) == 0 {
		return nil, errMemory
	}
	depth := 4
	if gray {
		depth = 1
	}
	if isWhite(pixels, len(pixels)/size.Y, depth*size.X) && p.hasDamagedImage() {
		return nil, errScanDamaged
	}
	return pixels, nil
}

func isWhite(pixels []byte, stride, length int) bool {
	white := bytes.Repeat([]byte{0xff}, length)
	for at := 0; at < len(pixels); at += stride {
		if !bytes.Equal(pixels[at:at+length], white) {
			return false
		}
	}
	return true
}

// hasDamagedImage finds out what drawing does not tell: PDFium leaves out an image that it cannot decode.
func (p openPage) hasDamagedImage() bool {
	for _, im := range p.contents().images {
		decoded, err := p.api.FPDFImageObj_GetBitmap(&requests.FPDFImageObj_GetBitmap{ImageObject: im.object})
		if err != nil {
			return true
		}
		width := must(p.api.FPDFBitmap_GetWidth(&requests.FPDFBitmap_GetWidth{Bitmap: decoded.Bitmap})).Width
		must(p.api.FPDFBitmap_Destroy(&requests.FPDFBitmap_Destroy{Bitmap: decoded.Bitmap}))
		if width == 0 {
			return true
		}
	}
	return false
}
