package assess

import (
	"fmt"
	"image"

	lru "github.com/hashicorp/golang-lru/v2"
	"golang.org/x/sync/singleflight"

	"catchword/app/internal/input"
	"catchword/engine/linecut"
	"catchword/engine/page"
)

// recentScans is enough for the line in hand and its neighbours in the queue.
const recentScans = 4

// LineImages cuts line images, and keeps the scans that it cut from last.
type LineImages struct {
	scans   *lru.Cache[string, *image.Gray]
	loading singleflight.Group
}

// NewLineImages returns an empty cache.
func NewLineImages() *LineImages {
	scans, _ := lru.New[string, *image.Gray](recentScans) // fails only for a size below 1
	return &LineImages{scans: scans}
}

// A LineImage is one line as a trainer gets it: upright, level and without its neighbours.
type LineImage struct {
	Image *image.Gray // starts at 0,0

	cut  *linecut.Line
	scan *image.Gray
}

// Surroundings returns the levelled line among its neighbours, with a margin of
// so many pixels. Its coordinates are those of Image.
func (l *LineImage) Surroundings(margin int) *image.Gray { return l.cut.Surroundings(l.scan, margin) }

// ToPage returns where a point of the image lies on the page.
func (l *LineImage) ToPage(p image.Point) image.Point { return l.cut.ToPage(p) }

// RectToPage returns the upright rectangle on the page around a rectangle of the image.
func (l *LineImage) RectToPage(r image.Rectangle) image.Rectangle { return l.cut.RectToPage(r) }

// Cut returns the image of a line of a page.
func (r *LineImages) Cut(p *input.ParsedPage, line page.Transcription) (*LineImage, error) {
	scan, err := r.scan(p)
	if err != nil {
		return nil, err
	}
	cut := linecut.Cut(scan, line)
	if cut == nil {
		return nil, fmt.Errorf("page %s: the line has no place on the image", p.Name)
	}
	return &LineImage{Image: cut.Image, cut: cut, scan: scan}, nil
}

func (r *LineImages) scan(p *input.ParsedPage) (*image.Gray, error) {
	if scan, ok := r.scans.Get(keyOf(p)); ok {
		return scan, nil
	}
	scan, err, _ := r.loading.Do(keyOf(p), func() (any, error) {
		scan, err := p.GrayForLines()
		if err == nil {
			r.scans.Add(keyOf(p), scan)
		}
		return scan, err
	})
	return scan.(*image.Gray), err
}
