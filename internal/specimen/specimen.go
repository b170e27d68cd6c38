// Package specimen typesets pages of the kinds that the corpus has too few of, to learn and test on:
// tables, contents, indexes, numbered verse, plays, footnotes, initials and spreads. The same kind, type
// and seed always give the same page.
package specimen

import (
	"image"
	"image/draw"
	"math/rand/v2"
	"strings"

	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// A Page is a typeset page with its truth.
type Page struct {
	Size  image.Point
	Lines []Line // in reading order

	rules []image.Rectangle
	face  *Type
}

// A Line is a line of one column, or a cell.
type Line struct {
	Words []Word
	Role  string // as page.Role spells it; "" for leaders and for the facing page
	size  float64
}

// A Word is a text and the box of its ink.
type Word struct {
	Text string
	Rect image.Rectangle
	dot  image.Point
}

// Text is the line's words.
func (l Line) Text() string {
	texts := make([]string, len(l.Words))
	for i, w := range l.Words {
		texts[i] = w.Text
	}
	return strings.Join(texts, " ")
}

// Rect encloses the line's words.
func (l Line) Rect() (r image.Rectangle) {
	for _, w := range l.Words {
		r = r.Union(w.Rect)
	}
	return r
}

// A Type is a font with the measures of its ASCII characters, in ems.
type Type struct {
	font   *opentype.Font
	glyphs [128]struct{ advance, left, top, right, bottom float64 }
}

// NewType reads an OpenType or TrueType font.
func NewType(file []byte) (*Type, error) {
	const em = 1000
	parsed, err := opentype.Parse(file)
	if err != nil {
		return nil, err
	}
	t := &Type{font: parsed}
	face := t.sized(em)
	ems := func(v fixed.Int26_6) float64 { return float64(v) / 64 / em }
	for r := range t.glyphs {
		b, advance, _ := face.GlyphBounds(rune(r))
		g := &t.glyphs[r]
		g.advance, g.left, g.top, g.right, g.bottom = ems(advance), ems(b.Min.X), ems(b.Min.Y), ems(b.Max.X), ems(b.Max.Y)
	}
	return t, nil
}

func (t *Type) sized(size float64) font.Face {
	face, _ := opentype.NewFace(t.font, &opentype.FaceOptions{Size: size, DPI: 72}) // it never fails
	return face
}

func (t *Type) width(text string, size float64) (w float64) {
	for _, c := range []byte(text) {
		w += size * t.glyphs[c].advance
	}
	return w
}

func (t *Type) word(text string, size, x, y float64) Word {
	w := Word{Text: text, dot: image.Pt(int(x), int(y))}
	for _, c := range []byte(text) {
		g := t.glyphs[c]
		w.Rect = w.Rect.Union(image.Rect(int(x+size*g.left), int(y+size*g.top), int(x+size*g.right+1), int(y+size*g.bottom+1)))
		x += size * g.advance
	}
	return w
}

// Draw prints the page in black on white.
func (p *Page) Draw() *image.Gray {
	scan := image.NewGray(image.Rectangle{Max: p.Size})
	draw.Draw(scan, scan.Rect, image.White, image.Point{}, draw.Src)
	for _, r := range p.rules {
		draw.Draw(scan, r, image.Black, image.Point{}, draw.Src)
	}
	for _, l := range p.Lines {
		pen := font.Drawer{Dst: scan, Src: image.Black, Face: p.face.sized(l.size)}
		for _, w := range l.Words {
			pen.Dot = fixed.P(w.dot.X, w.dot.Y)
			for _, c := range w.Text { // one by one, since the boxes know no kerning
				pen.DrawString(string(c))
			}
		}
	}
	return scan
}

// Kinds names the kinds of page.
var Kinds = []string{"table", "contents", "index", "verse", "play", "footnotes", "margins", "initials", "columns", "spread", "strip"}

// Make typesets a page of one of the [Kinds].
func Make(kind string, t *Type, seed uint64) *Page {
	c := &compositor{Page: &Page{face: t}, Rand: rand.New(rand.NewPCG(seed, uint64(len(kind))))}
	c.em = c.between(30, 44)
	c.leading, c.next = c.em*c.between(1.15, 1.75), c.IntN(len(prose))
	c.left, c.y = c.em*c.between(3, 6), c.em*c.between(3, 5)
	c.right = c.left + c.em*c.between(22, 32)
	map[string]func(){
		"table": c.tablePage, "contents": c.contents, "index": c.index, "verse": c.verse, "play": c.play, "footnotes": c.footnotes,
		"margins": c.margins, "initials": c.initials, "columns": c.columnPage, "spread": c.spread, "strip": c.strip,
	}[kind]()
	for _, l := range c.Lines {
		c.Size = image.Pt(max(c.Size.X, l.Rect().Max.X), max(c.Size.Y, l.Rect().Max.Y))
	}
	c.Size = image.Pt(max(c.Size.X, int(c.right)), c.Size.Y).Add(image.Pt(int(3*c.em), int(c.em*c.between(2, 5))))
	return c.Page
}
