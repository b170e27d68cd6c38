package assess

import (
	"context"
	"fmt"
	"image"
	"math"

	lru "github.com/hashicorp/golang-lru/v2"
	"golang.org/x/sync/singleflight"

	"catchword/app/internal/input"
	"catchword/app/internal/storage"
	"catchword/overlay"
)

const (
	// mostShown is the size in pixels above which a colour scan is shown smaller. Its picture then takes 213 MB.
	mostShown = 40_000_000
	// oversampling is how many pixels are decoded for each of a thumbnail, at most.
	oversampling = 16
)

// Pictures keeps the decoded scans of the pages that were shown last.
type Pictures struct {
	pages    *RecentPages
	disk     *storage.Cache // for thumbnails
	pictures *lru.Cache[string, *overlay.Picture]
	loading  singleflight.Group
}

// NewPictures returns an empty cache. disk may be nil.
func NewPictures(pages *RecentPages, disk *storage.Cache) *Pictures {
	pictures, _ := lru.New[string, *overlay.Picture](recentPictures) // fails only for a size below 1
	return &Pictures{pages: pages, disk: disk, pictures: pictures}
}

// Picture makes a page ready to draw. Without a readable image it shows the
// words on blank paper, and the error says why if there should have been one.
func (r *Pictures) Picture(p *Result) (*overlay.Picture, error) {
	if picture, ok := r.pictures.Get(keyOf(p.Parsed)); ok {
		return picture, nil
	}
	picture, err, _ := r.loading.Do(keyOf(p.Parsed), func() (any, error) {
		scan, err := p.Parsed.DecodeImage(mostShown)
		picture := overlay.NewPicture(p.OCR, scan)
		if err == nil {
			r.keep(keyOf(p.Parsed), picture)
			r.keepCoarse(p.Parsed, picture)
		}
		return picture, err
	})
	return picture.(*overlay.Picture), err
}

// keyOf tells one reading of a page from another, which has other boxes and may lie on the scan turned.
func keyOf(p *input.ParsedPage) string { return p.Name + p.Stamp }

// keep adds a picture, and drops the oldest while they take too much memory.
// Two always stay: the page shown and the one read ahead.
func (r *Pictures) keep(name string, picture *overlay.Picture) {
	r.pictures.Add(name, picture)
	for r.pictures.Len() > 2 {
		bytes := 0
		for _, p := range r.pictures.Values() {
			bytes += p.Bytes()
		}
		if bytes <= pictureBytes {
			return
		}
		r.pictures.RemoveOldest()
	}
}

// largestRender bounds the longer side of a rendered page, in pixels.
const largestRender = 12000

// Render draws a page with some layers, at the size of its scan, or smaller if
// longest is set.
func (r *Pictures) Render(p *Result, layers overlay.Layers, heat Heat, longest int) (*image.RGBA, error) {
	picture, err := r.Picture(p)
	if longest <= 0 {
		longest = largestRender
	}
	size := picture.Bounds().Size()
	size = shrunk(size, float64(min(longest, largestRender))/float64(max(size.X, size.Y)))
	return p.Scene(picture, layers, heat).Render(size.X, size.Y), err
}

func shrunk(size image.Point, scale float64) image.Point {
	side := func(n int) int { return max(int(math.Round(float64(n)*min(scale, 1))), 1) }
	return image.Pt(side(size.X), side(size.Y))
}

// Thumbnail draws a page's bare scan to fit in a size. It leaves the recent
// pages alone, and is cached on the disk.
func (r *Pictures) Thumbnail(ctx context.Context, name string, within image.Point) (*image.RGBA, error) {
	entry, _ := r.pages.files.Find(ctx, name)
	key := fmt.Sprint([]string{"thumbnail", entry.Image, entry.OCR, entry.Stamp(), name}, within)
	thumbnail := new(image.RGBA)
	if r.disk.Get(key, thumbnail) {
		return thumbnail, nil
	}
	picture, ok := r.pictures.Peek(name)
	if !ok {
		l, err := r.pages.readPage(ctx, name)
		if err != nil {
			return nil, err
		}
		pixels := oversampling * within.X * within.Y
		if isMaster(&l) {
			pixels = max(pixels, coarsePixels)
		}
		scan, err := l.DecodeImage(pixels)
		if err != nil {
			return nil, err
		}
		picture = overlay.NewPicture(l.Page, scan)
		r.keepCoarse(&l, picture)
	}
	size := picture.Bounds().Size()
	size = shrunk(size, min(float64(within.X)/float64(size.X), float64(within.Y)/float64(size.Y)))
	thumbnail = (&overlay.Scene{Picture: picture}).Render(size.X, size.Y)
	if ctx.Err() == nil {
		r.disk.Put(key, thumbnail)
	}
	return thumbnail, ctx.Err()
}
