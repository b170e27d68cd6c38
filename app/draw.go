package app

import (
	"context"
	"fmt"
	"image"
	"math"

	"catchword/overlay"
)

// Heat is the figure by which the heatmap colours lines.
type Heat int

// The figures. The zero value works for every page.
const (
	HeatAccuracy Heat = iota
	HeatConfidence
	HeatLexicality
)

// ParseHeat reads "accuracy", "confidence" or "lexicality".
func ParseHeat(name string) (Heat, error) {
	for h, known := range []string{"accuracy", "confidence", "lexicality"} {
		if name == known {
			return Heat(h), nil
		}
	}
	return 0, fmt.Errorf("unknown heatmap %q: choose accuracy, confidence or lexicality", name)
}

// Scene is the page's picture with all that the layers can show of it.
func (p *Page) Scene(picture *overlay.Picture, layers overlay.Layers, heat Heat) *overlay.Scene {
	s := &overlay.Scene{Picture: picture, Layers: layers, Verdicts: p.Verdicts, Missed: p.Missed}
	for i := range p.OCR.Lines {
		figure := p.OCR.Lines[i].Confidence
		switch heat {
		case HeatAccuracy:
			figure = p.LineAccuracy(i)
		case HeatLexicality:
			figure = p.LineLexicality(i)
		}
		s.Heat = append(s.Heat, figure)
	}
	for _, column := range p.measured.boxes.Columns() {
		o := column.Outline
		s.Columns = append(s.Columns, [2]image.Point{o[0], o[3]}, [2]image.Point{o[1], o[2]})
	}
	return s
}

// largestRender bounds the longer side of a rendered page, in pixels.
const largestRender = 12000

// Render draws a page with some layers, at the size of its scan, or smaller if
// longest is set.
func (c *Collection) Render(p *Page, layers overlay.Layers, heat Heat, longest int) (*image.RGBA, error) {
	picture, err := c.Picture(p)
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
func (c *Collection) Thumbnail(ctx context.Context, name string, within image.Point) (*image.RGBA, error) {
	entry, _ := c.find(ctx, name)
	key := fmt.Sprint([]string{"thumbnail", entry.Image, entry.OCR, entry.Stamp(), name}, within)
	thumbnail := new(image.RGBA)
	if c.cache.get(key, thumbnail) {
		return thumbnail, nil
	}
	picture, ok := c.recent.pictures.Peek(name)
	if !ok {
		l, err := c.readPage(ctx, name)
		if err != nil {
			return nil, err
		}
		scan, err := l.scan()
		if err != nil {
			return nil, err
		}
		picture = overlay.NewPicture(l.Page, scan)
	}
	size := picture.Bounds().Size()
	size = shrunk(size, min(float64(within.X)/float64(size.X), float64(within.Y)/float64(size.Y)))
	thumbnail = (&overlay.Scene{Picture: picture}).Render(size.X, size.Y)
	if ctx.Err() == nil {
		c.cache.put(key, thumbnail)
	}
	return thumbnail, ctx.Err()
}
