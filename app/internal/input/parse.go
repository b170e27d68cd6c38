package input

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"iter"

	"catchword/app/internal/job"
	"catchword/engine/folder"
)

// A File is one entry of a folder: an OCR file, an image, or a pair of them.
type File struct {
	Entry folder.Entry
	Part  int // the index of its folder in a [Listing]
}

// A ParsedPage is one page of a File, read but not yet measured.
type ParsedPage struct {
	File
	folder.Sheet
	Of int // the number of pages in the file
	// Stamp identifies the reading if it is not the one that was listed, and is "" if it is.
	Stamp string

	listed *folder.Sheet
}

// AsListed returns the page in the reading of the run that the collection was opened on.
func (p ParsedPage) AsListed() ParsedPage {
	if p.listed != nil {
		p.Sheet, p.Stamp, p.listed = *p.listed, "", nil
	}
	return p
}

// With returns the page in another reading.
func (p ParsedPage) With(other folder.Sheet, stamp string) ParsedPage {
	p = p.AsListed()
	p.listed, p.Stamp = new(p.Sheet), stamp
	other.Index = p.Index
	p.Sheet = other
	return p
}

// Last reports whether this is the last page of its file.
func (p *ParsedPage) Last() bool { return p.Index >= p.Of-1 }

// DecodeImage returns the page's image, or nil if it has none. One of more than so many pixels may come smaller.
func (p *ParsedPage) DecodeImage(pixels int) (image.Image, error) {
	if p.Image == "" {
		return nil, nil
	}
	scan, err := p.Preview(pixels)
	if err != nil {
		return nil, err
	}
	return scan, nil
}

// GrayForLines returns the image to cut lines from. A page without one is an error.
func (p *ParsedPage) GrayForLines() (*image.Gray, error) {
	if p.Image == "" {
		return nil, cmp.Or(p.Misfit, fmt.Errorf("page %s has no image to cut its lines from", p.Name))
	}
	return p.Gray()
}

// Read parses the file's pages.
func (f File) Read(ctx context.Context) []ParsedPage {
	read := f.Entry.Read(ctx)
	pages := make([]ParsedPage, len(read))
	for i, p := range read {
		pages[i] = ParsedPage{File: f, Sheet: p, Of: len(read)}
	}
	return pages
}

// ReadAll yields the pages of some files, in order. Later stages take them one
// by one, so that a book in a single file also keeps every core busy.
func ReadAll(ctx context.Context, workers job.WorkerLimit, from iter.Seq[File]) iter.Seq[ParsedPage] {
	return func(yield func(ParsedPage) bool) {
		read := func(f File) []ParsedPage { return f.Read(ctx) }
		for pages := range job.InOrder(ctx, workers, from, read) {
			for _, p := range pages {
				if !yield(p) {
					return
				}
			}
		}
	}
}

// A PageCounter counts finished pages for a progress report. Total starts as
// the number of files, and grows as files turn out to hold several pages.
type PageCounter struct{ Done, Total int }

// Add counts one page and returns the new figures.
func (c *PageCounter) Add(p *ParsedPage) (done, total int) {
	c.Done++
	if p.Index == 0 && c.Total > 0 {
		c.Total += p.Of - 1
	}
	return c.Done, c.Total
}
