package iiif

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"catchword/app/internal/fetch"
	"catchword/engine/files"
	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/engine/raster"
)

// A book fetches the pages of one manifest into its folder.
type book struct {
	client   *fetch.Client
	at       fetch.Link // of the manifest
	dir      string
	longest  int
	canvases map[string]bool // by id

	images map[string]string // the paths of those that were there already, by page
	texts  map[string]bool
}

// An outcome is what became of a page.
type outcome struct {
	hasImage, hasOCR, kept bool
	err                    error
	size, full             image.Point // of an image that is smaller than the library's own, and of that
}

// list finds the pages that an earlier download left, and clears away what one that was killed left.
func (b *book) list() {
	b.images, b.texts = map[string]string{}, map[string]bool{}
	entries, _ := os.ReadDir(b.dir) // a new folder has none
	for _, e := range entries {
		stem, ending, _ := strings.Cut(e.Name(), ".")
		switch {
		case strings.HasPrefix(e.Name(), partialPrefix):
			_ = os.Remove(filepath.Join(b.dir, e.Name())) // it does no harm if it stays
		case !pageNamePattern.MatchString(stem):
		case raster.IsImage(e.Name()):
			b.images[stem] = filepath.Join(b.dir, e.Name())
		case slices.Contains([]string{"xml", "hocr", "txt", "tsv", "json"}, ending):
			b.texts[stem] = true
		}
	}
}

func (b *book) page(ctx context.Context, stem string, c canvas) (o outcome) {
	path, kept := b.images[stem]
	if !kept {
		s := scanner{b, stem}
		got, err := s.canvas(ctx, c)
		if err == nil {
			path, err = s.save(got)
		}
		if err != nil {
			return outcome{err: err}
		}
		o.size, o.full = got.size, got.full
	}
	o.hasImage, o.kept, o.hasOCR = true, kept, b.texts[stem]
	if !o.hasOCR {
		o.hasOCR, o.err = b.findOCR(ctx, c, path)
	}
	return o
}

// findOCR saves the best OCR that a canvas offers, beside its scan: a file with positions, else annotations, else plain text.
// A way that fails matters only if no other works.
func (b *book) findOCR(ctx context.Context, c canvas, scan string) (bool, error) {
	var first error
	worked := func(err error) bool {
		first = cmp.Or(first, err)
		return err == nil
	}
	tryFiles := func(links []ocrLink, plain bool) bool {
		return slices.ContainsFunc(links, func(link ocrLink) bool {
			if link.plain != plain {
				return false
			}
			err := b.fetchOCR(ctx, link, c, scan)
			return (link.sure || !errors.Is(err, errNotOCR)) && worked(err)
		})
	}
	if tryFiles(c.ocr, false) {
		return true, nil
	}
	annotations, err := b.readAnnotations(ctx, c)
	if !worked(err) {
		annotations = &annotationReader{}
	}
	placed := annotations.page()
	switch {
	case tryFiles(annotations.files, false),
		placed != nil && worked(saveScaled(placed, format.HOCR, scan)),
		tryFiles(slices.Concat(c.ocr, annotations.files), true),
		annotations.passages != nil && worked(writeFile(beside(scan, format.Text), []byte(annotations.plainText()))):
		return true, nil
	case first != nil:
		return false, fmt.Errorf("its image was fetched, but not its OCR: %w", first)
	}
	return false, nil
}

// beside returns the path of a scan's OCR.
func beside(scan string, kind format.Kind) string {
	return strings.TrimSuffix(scan, filepath.Ext(scan)) + kind.Ending()
}

func writeFile(path string, data []byte) error {
	return files.WriteAtomic(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

var errNotOCR = errors.New("it is not the OCR of one page")

// fetchOCR saves a page's OCR in the pixels of its image. A file that had to be scaled is also kept as it came.
func (b *book) fetchOCR(ctx context.Context, link ocrLink, c canvas, scan string) error {
	data, _, err := b.client.Get(ctx, link.from.Follow(link.address), files.MaxSize)
	if err != nil {
		return err
	}
	name := "the file"
	if link.plain && fetch.CheckNotHTML(data, "") == nil {
		name = "the file.txt"
		data = append(bytes.TrimRight(data, "\n"), '\n') // an empty file would be a failed page
	}
	pages, kind, err := format.Read(data, name)
	if err != nil && kind == format.None {
		err = cmp.Or(fetch.CheckNotHTML(data, "OCR"), err)
	}
	if err == nil && len(pages) > 1 {
		err = fmt.Errorf("it has %d pages", len(pages))
	}
	if err != nil {
		return fmt.Errorf("%s: %w: %w", fetch.Shown(link.address), errNotOCR, err)
	}
	frames, err := raster.Stat(scan)
	if err != nil {
		return err
	}
	p := pages[0]
	if p.Width == 0 && p.UnitsPerInch == 0 {
		p = p.Scaled(c.size.X, c.size.Y) // a page that states no size has that of its canvas
	}
	if !needsScaling(p, image.Pt(frames[0].Width, frames[0].Height)) {
		return writeFile(beside(scan, kind), data)
	}
	if err := writeFile(beside(scan, kind)+".orig", data); err != nil {
		return err
	}
	if kind != format.ALTO && kind != format.PAGE {
		kind = format.HOCR
	}
	return saveScaled(p, kind, scan)
}

// saveScaled writes a page that covers a scan, in the scan's pixels.
func saveScaled(p *page.Page, kind format.Kind, scan string) error {
	frames, err := raster.Stat(scan)
	if err != nil {
		return err
	}
	p = format.Fit(p, frames[0].Width, frames[0].Height, frames[0].DPI)
	p.Image = filepath.Base(scan)
	return files.WriteAtomic(beside(scan, kind), func(w io.Writer) error { return format.Write(w, kind, p) })
}

// needsScaling is false for a page that is in an image's pixels already, or is of other proportions.
func needsScaling(p *page.Page, size image.Point) bool {
	return p.Placed() && p.Width > 0 && image.Pt(p.Width, p.Height) != size && format.Fits(p, size)
}
