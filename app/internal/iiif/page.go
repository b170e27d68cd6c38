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
	"strconv"
	"strings"

	"catchword/app/internal/fetch"
	"catchword/engine/files"
	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/engine/raster"
)

// A book fetches the pages of one manifest into its folder.
type book struct {
	client  *fetch.Client
	at      fetch.Link // of the manifest
	dir     string
	longest int

	images map[string]string // the paths of those that were there already, by page
	texts  map[string]bool
}

// An outcome is what became of a page.
type outcome struct {
	hasImage, hasOCR, kept bool
	err                    error
}

// imageEndings are the endings of the formats that are taken, by their first bytes.
var imageEndings = map[string]string{
	"\xff\xd8\xff": ".jpg", "\x89PNG": ".png", "II*\x00": ".tif", "MM\x00*": ".tif", "\x00\x00\x00\x0cjP  ": ".jp2",
}

// partialPrefix starts the name of an image that is not checked yet. Such a file is hidden from collections.
const partialPrefix = ".partial-"

// list finds the pages that an earlier download left, and clears away what one that was killed left.
func (b *book) list() {
	b.images, b.texts = map[string]string{}, map[string]bool{}
	entries, _ := os.ReadDir(b.dir) // a new folder has none
	for _, e := range entries {
		stem, ending, _ := strings.Cut(e.Name(), ".")
		_, err := strconv.Atoi(stem)
		switch {
		case strings.HasPrefix(e.Name(), partialPrefix):
			_ = os.Remove(filepath.Join(b.dir, e.Name())) // it does no harm if it stays
		case err != nil:
		case raster.IsImage(e.Name()):
			b.images[stem] = filepath.Join(b.dir, e.Name())
		case slices.Contains([]string{"xml", "hocr", "txt", "tsv", "json"}, ending):
			b.texts[stem] = true
		}
	}
}

func (b *book) page(ctx context.Context, stem string, c canvas) (o outcome) {
	scan, kept := b.images[stem]
	if !kept {
		scan, o.err = b.fetchImage(ctx, stem, c)
	}
	if o.err != nil {
		return o
	}
	o.hasImage, o.kept, o.hasOCR = true, kept, b.texts[stem]
	for _, link := range c.ocr {
		if o.hasOCR {
			break
		}
		err := b.fetchOCR(ctx, stem, link, c, scan)
		o.hasOCR = err == nil
		if err != nil && (link.sure || !errors.Is(err, errNotOCR)) {
			o.err = cmp.Or(o.err, fmt.Errorf("its image was fetched, but not its OCR: %w", err))
		}
	}
	return o
}

// addresses returns the links to try for a canvas's image, from the best.
func (b *book) addresses(ctx context.Context, c canvas) ([]fetch.Link, error) {
	var links []fetch.Link
	if c.service != nil {
		base := b.at.Follow(strings.TrimSuffix(strings.TrimSuffix(c.service.id(), "/info.json"), "/"))
		data, _, err := b.client.Get(ctx, base.Follow(base.URL+"/info.json"), maxInfoSize)
		if errors.Is(err, fetch.ErrLogin) {
			return nil, err
		}
		info, _ := parse(data) // without it, the manifest's own statement has to do
		size := sizeOf(c.image)
		if size.X == 0 || size.Y == 0 {
			size = c.size
		}
		for _, address := range readService(base.URL, c.service, info, size).addresses(b.longest) {
			links = append(links, base.Follow(address))
		}
	}
	if own := b.at.Follow(c.image.id()); c.image.id() != "" && !slices.Contains(links, own) {
		links = append(links, own)
	}
	if links == nil {
		return nil, errors.New("the manifest gives it no image")
	}
	return links, nil
}

// fetchImage returns the path of the new file.
func (b *book) fetchImage(ctx context.Context, stem string, c canvas) (string, error) {
	links, err := b.addresses(ctx, c)
	if err != nil {
		return "", err
	}
	var first error
	for _, link := range links {
		data, _, err := b.client.Get(ctx, link, maxImageSize)
		if err == nil {
			path, err := b.saveImage(stem, data)
			if err != nil {
				return "", fmt.Errorf("%s: %w", fetch.Shown(link.URL), err)
			}
			return path, nil
		}
		first = cmp.Or(first, err)
		// These are the answers to a size that is not offered.
		status, _ := errors.AsType[fetch.StatusError](err)
		if !slices.Contains([]fetch.StatusError{400, 403, 404, 501}, status) {
			break
		}
	}
	return "", first
}

// saveImage gives an image its name only once it has been decoded.
func (b *book) saveImage(stem string, data []byte) (string, error) {
	ending := ""
	for start, known := range imageEndings {
		if bytes.HasPrefix(data, []byte(start)) {
			ending = known
		}
	}
	if ending == "" {
		return "", cmp.Or(fetch.CheckNotHTML(data, "an image"), errors.New("the server sent no image in JPEG, PNG, TIFF or JPEG 2000"))
	}
	path, partial := filepath.Join(b.dir, stem+ending), filepath.Join(b.dir, partialPrefix+stem+ending)
	defer func() { _ = os.Remove(partial) }() // it is gone if all went well
	if err := writeFile(partial, data); err != nil {
		return "", err
	}
	_, err := raster.Stat(partial)
	if err == nil && ending != ".jp2" { // which would need OpenJPEG
		_, err = raster.Image{Path: partial}.Gray()
	}
	if err != nil {
		return "", fmt.Errorf("the image is unreadable: %w", cmp.Or(errors.Unwrap(err), err))
	}
	return path, os.Rename(partial, path)
}

func writeFile(path string, data []byte) error {
	return files.WriteAtomic(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

var errNotOCR = errors.New("it is not the OCR of one page")

// fetchOCR saves a page's OCR in the pixels of its image. A file that had to be scaled is also kept as it came.
func (b *book) fetchOCR(ctx context.Context, stem string, link ocrLink, c canvas, scan string) error {
	data, _, err := b.client.Get(ctx, b.at.Follow(link.address), files.MaxSize)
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
	path := filepath.Join(b.dir, stem+kind.Ending())
	scaled := scaledTo(pages[0], c.size, frames[0])
	if scaled == nil {
		return writeFile(path, data)
	}
	if err := writeFile(path+".orig", data); err != nil {
		return err
	}
	if kind != format.ALTO && kind != format.PAGE {
		kind = format.HOCR
	}
	scaled.Image = filepath.Base(scan)
	return files.WriteAtomic(filepath.Join(b.dir, stem+kind.Ending()), func(w io.Writer) error { return format.Write(w, kind, scaled) })
}

// scaledTo returns a page in the pixels of an image, or nil if it is in them already or is
// of other proportions. A page that states no size is taken to have that of its canvas.
func scaledTo(p *page.Page, canvas image.Point, scan raster.Info) *page.Page {
	size := image.Pt(scan.Width, scan.Height)
	if p.Width == 0 && p.UnitsPerInch == 0 {
		p = p.Scaled(canvas.X, canvas.Y)
	}
	if !p.Placed() || p.Width == 0 || image.Pt(p.Width, p.Height) == size || !format.Fits(p, size) {
		return nil
	}
	return format.Fit(p, size.X, size.Y, scan.DPI)
}
