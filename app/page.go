package app

import (
	"cmp"
	"context"
	"image"
	"image/png"
	"io"
	"iter"
	"maps"
	"path/filepath"
	"slices"

	"catchword/app/internal/assess"
	"catchword/engine/files"
	"catchword/overlay"
)

// A Page is one page as the current models and the curator's labels see it.
// It never changes: an edit or a new model gives a new Page. Figures that are
// not known, or not drawn from the chosen evidence, are [page.Unknown].
type Page = assess.Page

// A Block is what the text of a paragraph says of its quality.
type Block = assess.Block

// Heat is the figure by which the heatmap colours lines.
type Heat = assess.Heat

// The figures. The zero value works for every page.
const (
	HeatAccuracy   = assess.HeatAccuracy
	HeatConfidence = assess.HeatConfidence
	HeatLexicality = assess.HeatLexicality
)

// ParseHeat reads "accuracy", "confidence" or "lexicality".
func ParseHeat(name string) (Heat, error) { return assess.ParseHeat(name) }

// Page returns a page by its name, as it now stands. A page that cannot be
// read is no error: see [Page.Err].
func (c *Collection) Page(ctx context.Context, name string) (*Page, error) {
	return publicPage(c.recent.Page(ctx, name))
}

// Named yields those of some pages that exist, assessed in parallel.
func (c *Collection) Named(ctx context.Context, names []string) iter.Seq[*Page] {
	return publicPages(c.recent.Named(ctx, names))
}

// Resolve returns the name of the page that someone means by a name, which may
// have an ending or other letter case. If there is none it is left as it is.
func (c *Collection) Resolve(ctx context.Context, name string) string {
	return c.files.Resolve(ctx, name)
}

// FindPages returns the own names of the pages that someone means by some names, and those that are no page's.
func (c *Collection) FindPages(ctx context.Context, names []string) (found []string, missing []Failure) {
	_, wanted, unknown := c.files.Select(ctx, append([]string{}, names...))
	for _, name := range unknown {
		missing = append(missing, Failure{Page: name, Err: c.files.NoSuchPage(name)})
	}
	return slices.SortedFunc(maps.Keys(wanted), files.NaturalCompare), missing
}

// Picture makes a page ready to draw. Without a readable image it shows the
// words on blank paper, and the error says why if there should have been one.
func (c *Collection) Picture(p *Page) (*overlay.Picture, error) {
	return c.pictures.Picture(assess.ResultOf(p))
}

// CoarsePicture is a quick stand-in for the [Collection.Picture] of a very large scan. It is nil
// where there is no need of one, and for a scan that has never been decoded.
func (c *Collection) CoarsePicture(p *Page) *overlay.Picture {
	return c.pictures.Coarse(assess.ResultOf(p))
}

// Render draws a page with some layers, at the size of its scan, or smaller if
// longest is set.
func (c *Collection) Render(p *Page, layers overlay.Layers, heat Heat, longest int) (*image.RGBA, error) {
	return c.pictures.Render(assess.ResultOf(p), layers, heat, longest)
}

// Thumbnail draws a page's bare scan to fit in a size. It leaves the recent
// pages alone, and is cached on the disk.
func (c *Collection) Thumbnail(ctx context.Context, name string, within image.Point) (*image.RGBA, error) {
	return c.pictures.Thumbnail(ctx, name, within)
}

// ExportPicture writes a page with some layers and their legend, as a PNG at
// the size of its scan.
func (c *Collection) ExportPicture(p *Page, layers overlay.Layers, heat Heat, path string) error {
	if err := c.CheckOutput(path); err != nil {
		return err
	}
	frame, err := c.Render(p, layers, heat, 0)
	if err != nil {
		return err
	}
	return files.WriteAtomic(path, func(w io.Writer) error { return png.Encode(w, overlay.WithLegend(frame, layers)) })
}

func publicPage(r *assess.Result, err error) (*Page, error) {
	if r == nil {
		return nil, err
	}
	return r.Page, err
}

func publicPages(results iter.Seq[*assess.Result]) iter.Seq[*Page] {
	return func(yield func(*Page) bool) {
		for r := range results {
			if !yield(r.Page) {
				return
			}
		}
	}
}

// FileOf returns the full path of a page's scan, or without one of its OCR file.
func (c *Collection) FileOf(ctx context.Context, name string) string {
	entry, _ := c.files.Find(ctx, name)
	path, _ := filepath.Abs(cmp.Or(entry.Image, entry.OCR))
	return path
}
