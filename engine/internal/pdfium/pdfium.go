// Package pdfium reads PDF files with PDFium, which is compiled into the program as WebAssembly.
//
// PDFium runs in worker processes, each a copy of this program that the package's init function
// takes over. Compiled WebAssembly cannot be interrupted without slowing it several times, and while it
// runs, Go's collector waits for it and so halts the window. A process can be ended at any time, and gives
// its memory back. It reaches no file but the one that it is asked about.
//
//	pdfium.go, workers.go            what callers ask, and the processes that they ask
//	serve.go, runtime.go, memory*.go a worker
//	page.go, masks.go, text.go       what a worker finds on a page
//	draw.go                          its pixels
package pdfium

import (
	"context"
	"errors"
	"fmt"
	"image"
	"path/filepath"
	"strings"
)

// maxPages is far above any real book. A small file can claim any number.
const maxPages = 100_000

// IsPDF reports whether a path has the ending of a PDF.
func IsPDF(path string) bool { return strings.EqualFold(filepath.Ext(path), ".pdf") }

// A Page is a page as a viewer shows it: cut to its crop box, and turned.
type Page struct {
	Index         int
	Width, Height float64 // in points
	Rotate        int     // degrees clockwise by which it is turned to be shown

	// Pixels is the size at which the page's scan is drawn pixel for pixel, and DPI the resolution that this gives.
	Pixels   image.Point
	DPI      float64
	ToPixels Matrix // from points, counted from the top left

	Layered bool    // the scan is several images, laid over each other
	Stored  *Stored // nil unless the page is one image that another decoder can read
	Words   []Word  // line by line as the file has them, and within a line from the left
	Problem string  // why the page cannot be read, if it cannot
}

// A Word is a word of a text layer, with its box in points from the top left.
type Word struct {
	Text                     string
	Left, Top, Right, Bottom float64
}

// A Stored says how a page draws the JPEG or JPEG 2000 file that is all it shows.
type Stored struct {
	Object int // among the page's
	// The image is first transposed, if it is Sideways, and then reversed in each direction that is set.
	Sideways, ReversesX, ReversesY bool
	// Place is where it then lies, in the page's pixels. It covers the page, and is larger where that is cropped.
	Place image.Rectangle
}

// A Document is what a PDF holds.
type Document struct {
	Producer string
	Pages    []Page
}

// Count returns the number of a PDF's pages.
func Count(ctx context.Context, path string) (int, error) {
	r, err := ask(ctx, request{Job: countPages, Path: path})
	return r.Count, named(path, err)
}

// Read describes every page, with its words if they are wanted. A page that cannot be read does not fail the others.
func Read(ctx context.Context, path string, words bool) (Document, error) {
	const mostStops = 3 // each may have cost the whole time limit
	head, err := ask(ctx, request{Job: countPages, Path: path})
	if err != nil {
		return Document{}, named(path, err)
	}
	doc, stops := Document{Producer: head.Producer}, 0
	for i := range head.Count {
		r, err := ask(ctx, request{Job: describePage, Path: path, Page: Page{Index: i}, Words: words})
		if errors.Is(err, errStopped) {
			stops++
		}
		if ctx.Err() != nil || stops == mostStops {
			return Document{}, named(path, errors.Join(err, ctx.Err()))
		}
		if err != nil {
			r.Page = Page{Index: i, Problem: onPage(i, err).Error()}
		}
		doc.Pages = append(doc.Pages, r.Page)
	}
	return doc, nil
}

// Draw draws a page at a size in pixels. The image is an [image.Gray] or an [image.RGBA].
func Draw(ctx context.Context, path string, p Page, size image.Point, gray bool) (image.Image, error) {
	p.Words = nil
	img, err := draw(ctx, request{Job: drawPage, Path: path, Page: p, Size: size, Gray: gray})
	return img, named(path, onPage(p.Index, err))
}

// StoredFile returns the file that [Page.Stored] tells of.
func StoredFile(ctx context.Context, path string, p Page) ([]byte, error) {
	p.Words = nil
	r, err := ask(ctx, request{Job: copyImage, Path: path, Page: p})
	return r.data, named(path, onPage(p.Index, err))
}

func draw(ctx context.Context, q request) (image.Image, error) {
	r, err := ask(ctx, q)
	if err != nil {
		return nil, err
	}
	bounds, stride := image.Rectangle{Max: q.Size}, len(r.data)/q.Size.Y
	if q.Gray {
		return &image.Gray{Pix: r.data, Stride: stride, Rect: bounds}, nil
	}
	return &image.RGBA{Pix: r.data, Stride: stride, Rect: bounds}, nil
}

// DecodeJPEG2000 decodes a JPEG 2000 file of a known size, and draws it at another, which costs less if it is smaller.
func DecodeJPEG2000(ctx context.Context, file []byte, stored, size image.Point, gray bool) (image.Image, error) {
	// PDFium builds the table of objects that this file lacks.
	const around = "%%PDF-1.5\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n" +
		"3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 1 1]/Contents 4 0 R/Resources<</XObject<</I 5 0 R>>>>>>endobj\n" +
		"4 0 obj<</Length 5>>stream\n/I Do\nendstream endobj\n" +
		"5 0 obj<</Subtype/Image/Filter/JPXDecode/SMaskInData 1/Width %d/Height %d/Length %d>>stream\n%s\nendstream endobj\n" +
		"trailer<</Root 1 0 R>>\n"
	pdf := fmt.Appendf(nil, around, stored.X, stored.Y, len(file), file)
	p := Page{Pixels: size, ToPixels: snapped(Matrix{A: 1, D: 1}, image.Rectangle{Max: size})}
	return draw(ctx, request{Job: drawPage, File: pdf, Page: p, Size: size, Gray: gray})
}

func onPage(index int, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("page %d: %w", index+1, err)
}

func named(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", path, err)
}
