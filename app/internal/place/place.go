// Package place joins a page's OCR to what a curator entered about it.
//
// It turns a box or a line into the record that the store keeps of it, and finds such records
// on a page again. A [Text] shows each line as it now stands, and plans the action that changes some of its words.
package place

import (
	"image"
	"strings"

	"golang.org/x/text/unicode/norm"

	"catchword/app/internal/input"
	"catchword/engine/page"
	"catchword/labels"
)

// SameBox is the overlap from which two rectangles are one word's box. Lines go by [labels.LineFit].
const SameBox = 0.5

// Size returns a page's width and height.
func Size(p *page.Page) image.Point { return image.Pt(p.Width, p.Height) }

// Scaled moves a rectangle from a page of some size onto p.
func Scaled(r image.Rectangle, size image.Point, p *page.Page) image.Rectangle {
	return labels.Truth{Rect: r, Size: size}.On(p).Rect
}

// Label returns the store's record of a label on one of a page's boxes.
func Label(p *input.ParsedPage, box int, label page.Label, source page.Source) labels.Label {
	b := &p.Page.Boxes[box]
	return labels.Label{Page: p.Name, Rect: b.Rect, Size: Size(p.Page), OCR: b.Text, Label: label, Source: source}
}

// Tidy makes one line of a text, composed and with single spaces.
func Tidy(text string) string { return norm.NFC.String(strings.Join(strings.Fields(text), " ")) }
