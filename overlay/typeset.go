package overlay

import (
	"image"
	"image/draw"
	"math"
	"slices"
	"sync"

	xdraw "golang.org/x/image/draw"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"catchword/assets/fonts"
	"catchword/engine/page"
)

const (
	plainWidth, plainHeight = 1400, 2000 // the sheet for text without positions
	typeSize                = 36         // pixels; words are set at this size and scaled into their boxes
	typeAscent, typeHeight  = 30, 40
	longestWord             = 8000 // pixels; the rest of a longer one is cut off
	largestPaper            = 5000 // pixels each way
)

// A glyph is one character in type. Its mask is placed relative to the pen.
type glyph struct {
	mask    *image.Alpha
	advance fixed.Int26_6
}

// typeCase holds each glyph once it has been rasterised, which is the slow step.
var typeCase struct {
	sync.Mutex
	face   font.Face
	glyphs map[rune]glyph
}

func embeddedFace(data []byte, size float64) font.Face {
	f, err := opentype.Parse(data)
	if err != nil {
		panic("overlay: embedded font: " + err.Error())
	}
	face, err := opentype.NewFace(f, &opentype.FaceOptions{Size: size, DPI: 72})
	if err != nil {
		panic("overlay: embedded font: " + err.Error())
	}
	return face
}

func glyphOf(r rune) glyph {
	typeCase.Lock()
	defer typeCase.Unlock()
	if typeCase.face == nil {
		typeCase.face, typeCase.glyphs = embeddedFace(fonts.Junicode, typeSize), map[rune]glyph{}
	}
	g, ok := typeCase.glyphs[r]
	if !ok {
		where, mask, from, advance, _ := typeCase.face.Glyph(fixed.Point26_6{}, r)
		g = glyph{image.NewAlpha(where), advance}
		if mask != nil {
			draw.Draw(g.mask, where, mask, from, draw.Src)
		}
		typeCase.glyphs[r] = g
	}
	return g
}

func wordWidth(text string) int {
	var pen fixed.Int26_6
	for _, r := range text {
		pen += glyphOf(r).advance
		if pen.Ceil() > longestWord {
			return longestWord
		}
	}
	return max(pen.Ceil(), 1)
}

// setWord returns the word's ink, at the type size.
func setWord(text string) *image.RGBA {
	word := image.NewRGBA(image.Rect(0, 0, wordWidth(text), typeHeight))
	var pen fixed.Int26_6
	for _, r := range text {
		g := glyphOf(r)
		draw.DrawMask(word, g.mask.Rect.Add(image.Pt(pen.Round(), typeAscent)), image.Black, image.Point{}, g.mask, g.mask.Rect.Min, draw.Over)
		pen += g.advance
		if pen.Round() > longestWord {
			break
		}
	}
	return word
}

// typeset draws the page's words in their boxes, on paper that covers on. Boxes
// from [layOut] are as tall as the type. An engine's are only as tall as their
// letters, so there the line gives the size.
func typeset(p *page.Page, on image.Rectangle, laidOut bool) *image.Gray {
	size := func(b *page.Box) int {
		if laidOut {
			return b.Rect.Dy()
		}
		return min(p.Lines[b.Line].Rect.Dy(), 2*b.Rect.Dy())
	}
	heights := []int{on.Dy() / 60}
	for i := range p.Boxes {
		heights = append(heights, size(&p.Boxes[i]))
	}
	slices.Sort(heights)
	usual := max(heights[len(heights)/2], 1)
	v := Viewport{X: float64(on.Min.X), Y: float64(on.Min.Y),
		Scale: min(typeHeight/float64(usual), largestPaper/float64(max(on.Dx(), on.Dy())))}
	paper := image.NewGray(image.Rectangle{Max: v.ToScreen(on).Max})
	draw.Draw(paper, paper.Rect, image.White, image.Point{}, draw.Src)
	for i := range p.Boxes {
		b := &p.Boxes[i]
		box := v.ToScreen(b.Rect)
		if !box.Overlaps(paper.Rect) {
			continue
		}
		height := max(int(float64(min(size(b), 2*usual))*v.Scale), 2)
		word := setWord(b.Text)
		natural := float64(word.Rect.Dx()*height) / typeHeight
		width := int(math.Ceil(min(float64(box.Dx()), 1.3*natural, largestPaper)))
		scaled := image.NewRGBA(image.Rect(0, 0, width, height))
		xdraw.ApproxBiLinear.Scale(scaled, scaled.Rect, word, word.Rect, draw.Src, nil)
		stamp(paper, scaled, middle(box).Sub(middle(scaled.Rect)))
	}
	return paper
}

func stamp(paper *image.Gray, ink *image.RGBA, at image.Point) {
	r := ink.Rect.Add(at).Intersect(paper.Rect)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			grey := &paper.Pix[paper.PixOffset(x, y)]
			*grey = min(*grey, 255-ink.Pix[ink.PixOffset(x-at.X, y-at.Y)+3])
		}
	}
}

// layOut gives positions to a copy of a page that has none, on a sheet to the
// right of scan, which may be empty. Long lines are wrapped.
func layOut(p *page.Page, scan image.Rectangle) (laid *page.Page, on image.Rectangle) {
	const margin, space, leading = 100, 12, 50
	laid = &page.Page{Lines: slices.Clone(p.Lines), Boxes: slices.Clone(p.Boxes)}
	y := margin
	for _, line := range laid.Lines {
		x := margin
		for b := line.First; b < line.End; b++ {
			width := min(wordWidth(laid.Boxes[b].Text), plainWidth-2*margin)
			if x+width > plainWidth-margin {
				x, y = margin, y+leading
			}
			laid.Boxes[b].Rect = image.Rect(x, y, x+width, y+typeHeight)
			x += width + space
		}
		y += leading
	}
	on = image.Rect(0, 0, plainWidth, max(y+margin, plainHeight))
	place := Viewport{Scale: 1}
	if !scan.Empty() {
		place.Scale = float64(scan.Dy()) / float64(on.Dy())
		place.X = -1.02 * float64(scan.Max.X) / place.Scale
	}
	for i := range laid.Lines {
		line := &laid.Lines[i]
		for b := line.First; b < line.End; b++ {
			laid.Boxes[b].Rect = place.ToScreen(laid.Boxes[b].Rect)
			line.Rect = line.Rect.Union(laid.Boxes[b].Rect)
		}
	}
	return laid, place.ToScreen(on)
}
