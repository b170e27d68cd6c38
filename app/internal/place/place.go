// Package place turns a box or a line of a page into the record that the store keeps of it.
package place

import (
	"image"
	"strings"

	"golang.org/x/text/unicode/norm"

	"catchword/app/internal/input"
	"catchword/engine/page"
	"catchword/labels"
)

// SameBox is the overlap from which two rectangles are one box or line.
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

// Truth is a transcription of a line, as yet without its text.
func Truth(p *input.ParsedPage, line int) labels.Truth {
	on := &p.Page.Lines[line]
	t := labels.Truth{Page: p.Name, Rect: on.Rect, Outline: on.Outline, Size: Size(p.Page), OCR: on.Text}
	if on.Rect == (image.Rectangle{}) {
		t.Line = line + 1
	}
	return t
}

// Moved gives a transcription another box, and remembers the line it was made on.
func Moved(t labels.Truth, rect image.Rectangle, outline []image.Point) labels.Truth {
	if rect.Empty() || rect == t.Rect {
		return t
	}
	if t.Over.Empty() {
		t.Over = t.Rect
	}
	t.Rect, t.Outline = rect, outline
	return t
}

// Tidy makes one line of a text, composed and with single spaces.
func Tidy(text string) string { return norm.NFC.String(strings.Join(strings.Fields(text), " ")) }
