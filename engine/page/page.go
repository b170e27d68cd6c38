// Package page holds what every other package talks about: one page of OCR,
// whatever format it came from, and what curators and models say of it.
//
// A page is three flat slices in reading order. Blocks own runs of lines and
// lines own runs of boxes, so anything known about boxes or lines (a
// prediction, a label, a lexicon match) is a plain slice beside them, with the
// same index.
//
// A line has a direction. Rectangles are always upright on the page, and a
// line's [LineFrame] shows them as its reader sees them, with the line level
// and the right way up. A [Transform] turns or scales a page with all that is
// on it.
//
// A figure that is not known is NaN, never 0: see [Unknown].
package page

import (
	"image"
	"math"
	"slices"
	"strings"
)

// Unknown stands for a confidence or other figure that is not known.
func Unknown() float64 { return math.NaN() }

// Known reports whether v is a figure rather than [Unknown].
func Known(v float64) bool { return !math.IsNaN(v) }

// A Page is one OCR reading of one page. It has no blank words, lines or
// blocks. Once read it is not changed, so goroutines may share it.
type Page struct {
	// Width and Height are in the units of the boxes: image pixels once the
	// page is fitted to its image. They are 0 where the file does not say.
	Width, Height int
	// UnitsPerInch is 254 or 1200 for boxes in physical units, else 0.
	UnitsPerInch float64
	// Upward marks boxes whose y still counts from the bottom of the page.
	Upward bool
	// Relative marks a file that gives its boxes as shares of the page. Width and
	// Height are then made up, and the page fits an image of any proportions.
	Relative bool

	Blocks []Block
	Lines  []Line
	Boxes  []Box
	// Pictures are the regions that the engine set aside as not text.
	Pictures []image.Rectangle

	Engine   string // the producer as the file names it, such as "tesseract 5.3.0"
	Language string // the language or OCR model that the file declares
	Year     int    // of printing; 0 if unknown
	Image    string // the image's name as the file writes it
	Frame    int    // the page's place in a multi-page image, from 0

	// Notes are sentences for the curator on how the file was read, such as
	// that its words and its lines disagree. They do not name the file.
	Notes []string
}

// A Block is a paragraph or text region, or else the whole page.
type Block struct {
	ID         string
	Rect       image.Rectangle
	First, End int // its lines are Page.Lines[First:End]

	Role    Role
	Outline *Polygon // where the file gives more than a rectangle
	Cell    Cell
	// Continues marks a paragraph that goes on from the block of its role
	// before it, which may be in another column or on the page before.
	Continues bool
}

// A Polygon is the outline of a block. Blocks point at theirs, so that they can be compared.
type Polygon []image.Point

// Points returns the polygon's corners, which are none for a nil pointer.
func (p *Polygon) Points() []image.Point {
	if p == nil {
		return nil
	}
	return *p
}

// PolygonOf returns the polygon with these corners, or nil if there are fewer than three.
func PolygonOf(points []image.Point) *Polygon {
	if len(points) < 3 {
		return nil
	}
	return (*Polygon)(&points)
}

// A Line is one line of OCR text. It has at least one box.
type Line struct {
	ID      string
	Rect    image.Rectangle
	Outline []image.Point // where the file gives more than a rectangle; see [Page.Outline]
	// Baseline is the file's own, or nil; see [Page.Baseline]. It runs from left
	// to right in the line's frame, whichever way the script is read.
	Baseline []image.Point
	// Angle is the turn of the line in degrees, anticlockwise, above -180 and up
	// to 180. It includes any skew: 0 is level, 90 runs up the page, -90 down.
	Angle float64
	// RightToLeft is the direction of the script. Text and boxes are in the
	// order in which they are read, so the first box is then the rightmost.
	RightToLeft bool
	Text        string
	Author      Author // whose text it is
	Role        Role   // where its file states one for the line itself; see [Page.Role]
	// Confidence is the line's own if the file has one, else the mean of its
	// words' weighted by their length.
	Confidence float64
	First, End int  // its boxes are Page.Boxes[First:End]
	Wordless   bool // the file gives it no words, so its one box is the line itself
}

// An Author says whose text a line has, as far as its file tells.
type Author uint8

// The authors.
const (
	Unstated Author = iota // the file does not say, as in most ground truth
	Machine                // only an OCR engine's reading, which must not be taken for truth
	Person                 // marked as a correction or as ground truth
)

// A Box is a word, or a line where the file gives it no words.
type Box struct {
	ID             string
	Rect           image.Rectangle // empty in plain text
	Text           string
	Confidence     float64   // 0 to 1, or Unknown
	CharConfidence []float32 // 0 to 1 for each character, where the file has it
	Line           int       // index in Page.Lines

	Style Style
	// Divided marks the first half of a word that goes on in the next line. Text
	// keeps the hyphen, if one is printed.
	Divided      bool
	Alternatives []Alternative // the likeliest first
}

// An Alternative is another text that a word's reader saw in it.
type Alternative struct {
	Text        string
	Probability float64 // 0 to 1, or Unknown
}

// Placed reports whether the page's boxes have positions, as plain text's do not.
func (p *Page) Placed() bool {
	return slices.ContainsFunc(p.Boxes, func(b Box) bool { return b.Rect != image.Rectangle{} })
}

// Bounds is the page's rectangle, or where its size is unknown the smallest
// one from the origin that holds every box.
func (p *Page) Bounds() image.Rectangle {
	if p.Width > 0 && p.Height > 0 {
		return image.Rect(0, 0, p.Width, p.Height)
	}
	var r image.Rectangle
	for i := range p.Boxes {
		r.Max.X = max(r.Max.X, p.Boxes[i].Rect.Max.X)
		r.Max.Y = max(r.Max.Y, p.Boxes[i].Rect.Max.Y)
	}
	return r
}

// Text is the page's lines, joined by newlines.
func (p *Page) Text() string { return joinLines(p.Lines) }

// BlockText is the lines of block i, joined by newlines.
func (p *Page) BlockText(i int) string {
	return joinLines(p.Lines[p.Blocks[i].First:p.Blocks[i].End])
}

func joinLines(lines []Line) string {
	var b strings.Builder
	for i := range lines {
		if i > 0 {
			b.WriteByte('\n')
		}
		b.WriteString(lines[i].Text)
	}
	return b.String()
}

// TextOnly returns a copy that says no more than a plain text file would: no
// positions, confidences, roles, styles or engine. Indices stay the same.
func (p *Page) TextOnly() *Page {
	q := &Page{Year: p.Year, Blocks: slices.Clone(p.Blocks), Lines: slices.Clone(p.Lines), Boxes: slices.Clone(p.Boxes)}
	for i := range q.Blocks {
		b := &q.Blocks[i]
		*b = Block{ID: b.ID, First: b.First, End: b.End}
	}
	for i := range q.Lines {
		l := &q.Lines[i]
		l.Rect, l.Outline, l.Baseline, l.Angle = image.Rectangle{}, nil, nil, 0
		l.Confidence, l.Role = Unknown(), NoRole
	}
	for i := range q.Boxes {
		b := &q.Boxes[i]
		*b = Box{ID: b.ID, Text: b.Text, Confidence: Unknown(), Line: b.Line}
	}
	return q
}
