// Package outside finds print that the scan shows but that is no part of the page: a strip of the
// facing page, and the stamp that a library sets under its images. Both read as well as the text
// does, so only their place gives them away.
//
// Lengths are in the height of the page's usual word. The limits were set by eye on the corpus,
// where no box that is labelled text falls outside.
package outside

import (
	"image"
	"unicode"

	"catchword/engine/page"
	"catchword/internal/stats"
)

const (
	fewestWords = 20 // on a page whose frame is looked for
	tallestWord = 2.5

	touching    = 0.4  // the furthest that a cut-off word ends from the edge
	fewestCut   = 6    // words that the edge cuts, for a strip
	leastGutter = 0.7  // between the strip and the text
	narrowStrip = 0.15 // of the scan's width; a wider one needs more proof
	widestStrip = 0.42
	leastFold   = 2    // the gutter beside a wide strip
	leastCutLow = 0.75 // the height of the cut words; a marginal note's are smaller
)

// words are the boxes of a page that look like words, and their usual height.
type words struct {
	rects  []image.Rectangle
	height float64
}

func wordsOf(p *page.Page) (w words) {
	var heights []int
	for i := range p.Boxes {
		if b := &p.Boxes[i]; !b.Rect.Empty() && letters(b.Text) >= 2 {
			w.rects, heights = append(w.rects, b.Rect), append(heights, b.Rect.Dy())
		}
	}
	if len(heights) < fewestWords || p.Width <= 0 || p.Height <= 0 {
		return words{}
	}
	w.height = float64(stats.Median(heights))
	return w
}

func letters(text string) (n int) {
	for _, r := range text {
		if unicode.IsLetter(r) {
			n++
		}
	}
	return n
}

// A span is how far a box's nearer and further side lie from one edge of the scan.
type span struct{ near, far float64 }

func spanOf(r image.Rectangle, width int, right bool) span {
	if right {
		return span{float64(width - r.Max.X), float64(width - r.Min.X)}
	}
	return span{float64(r.Min.X), float64(r.Max.X)}
}

// FacingStrip returns the boxes of a strip of the facing page. That is a narrow column of words
// that one edge of the scan cuts off, with a gutter between it and the text. A page that is cropped
// closely has words at both edges, and so has none.
func FacingStrip(p *page.Page) (boxes []int) {
	w := wordsOf(p)
	left, right := w.cutBy(p.Width, false), w.cutBy(p.Width, true)
	cut, onRight := left, len(right) > len(left)
	if onRight {
		cut = right
	}
	if len(cut) < fewestCut || 3*min(len(left), len(right)) > len(cut) {
		return nil
	}
	var ends, heights []float64
	for _, r := range cut {
		ends, heights = append(ends, spanOf(r, p.Width, onRight).far), append(heights, float64(r.Dy()))
	}
	gutter, found := w.gutterBeyond(stats.Quantile(ends, 0.75), p.Width, onRight)
	if !found || stats.Median(heights) < leastCutLow*w.height {
		return nil
	}
	if gutter >= narrowStrip*float64(p.Width) && !w.isWideStrip(gutter, p.Width, onRight) {
		return nil
	}
	for i := range p.Boxes {
		if r := p.Boxes[i].Rect; !r.Empty() && spanOf(r, p.Width, onRight).far <= gutter+leastGutter*w.height {
			boxes = append(boxes, i)
		}
	}
	return boxes
}

// isWideStrip reports whether what lies before a gutter is clearly no column of the page's own. The gutter is as wide as two
// margins, and the strip is much narrower than the text, which has a margin at the other edge. The edge falls anywhere in
// the strip's lines, so unlike a margin it meets some words at once and others after a space.
func (w words) isWideStrip(gutter float64, width int, right bool) bool {
	const mostOfText, cutThrough = 0.65, 0.12
	strip, text := span{}, span{float64(width), 0}
	var through, afterSpace int
	for _, r := range w.rects {
		s := spanOf(r, width, right)
		if s.far <= gutter+leastGutter*w.height {
			strip.far = max(strip.far, s.far)
			if s.near <= cutThrough*w.height {
				through++
			} else if s.near < w.height {
				afterSpace++
			}
		} else {
			text = span{min(text.near, s.near), max(text.far, s.far)}
		}
	}
	return text.near-strip.far >= leastFold*w.height && strip.far < mostOfText*(text.far-text.near) &&
		float64(width)-text.far > w.height && through >= fewestCut/2 && afterSpace > 0
}

// cutBy returns the words that touch one edge.
func (w words) cutBy(width int, right bool) (cut []image.Rectangle) {
	for _, r := range w.rects {
		if spanOf(r, width, right).near < touching*w.height && float64(r.Dy()) < tallestWord*w.height {
			cut = append(cut, r)
		}
	}
	return cut
}

// gutterBeyond returns where the first upright band begins that at most one word crosses.
func (w words) gutterBeyond(from float64, width int, right bool) (at float64, found bool) {
	for at = from; at < widestStrip*float64(width); at += max(w.height/8, 1) {
		crossing := 0
		for _, r := range w.rects {
			s := spanOf(r, width, right)
			if s.near < at+leastGutter*w.height && s.far > at && float64(r.Dy()) < tallestWord*w.height {
				crossing++
			}
		}
		if crossing <= 1 {
			return at, true
		}
	}
	return 0, false
}
