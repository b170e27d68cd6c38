package place

import (
	"cmp"
	"image"
	"strings"

	"catchword/engine/page"
	"catchword/labels"
)

// DeletedText stands for a deleted word in a table. An empty cell would be a row that is not yet filled in.
const DeletedText = "[deleted]"

// CorrectionRow returns a correction's box and text in a table. On a page without positions
// x0 and x1 are the numbers of its first and last word, from 1, and y0 and y1 are 0.
func CorrectionRow(c labels.Correction) (image.Rectangle, string) {
	if c.Word > 0 {
		c.Rect = image.Rect(c.Word, 0, c.Word+strings.Count(c.OCR, " "), 0)
	}
	return c.Rect, cmp.Or(c.Text, DeletedText)
}

// FindCorrections returns the boxes that each of some corrections holds for, or an empty
// span. Unlike in [labels.PlaceCorrections], several may find the same box.
func FindCorrections(p *page.Page, cs []labels.Correction) []labels.Span {
	spans, placed := labels.FitCorrections(p, cs), p.Placed()
	for i, c := range cs {
		first, end := c.Rect.Min.X-1, c.Rect.Max.X
		if !placed && c.Rect.Max.Y == 0 && first >= 0 && end <= len(p.Boxes) && p.Boxes[first].Line == p.Boxes[end-1].Line {
			spans[i] = labels.Span{First: first, End: end}
		}
	}
	return spans
}
