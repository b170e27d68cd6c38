// Package typeset sets made-up lines in Debian's fonts, for the OCR models to learn from.
package typeset

import (
	"bytes"
	"fmt"
	"image"
	"math/rand/v2"
	"os"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/language"
	"github.com/go-text/typesetting/shaping"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"
)

// Load reads fonts by their paths below /usr/share/fonts.
func Load(names []string) ([]*font.Face, error) {
	var faces []*font.Face
	for _, name := range names {
		file, err := os.ReadFile("/usr/share/fonts/" + name)
		if err != nil {
			return nil, fmt.Errorf("%w; the make target of this model installs the fonts", err)
		}
		face, err := font.ParseTTF(bytes.NewReader(file))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		faces = append(faces, face)
	}
	return faces, nil
}

// A Run is text in one face. Its lengths are in ems.
type Run struct {
	Text     string
	Face     *font.Face
	Features []string // OpenType's, such as "hlig" for historical ligatures
	Spacing  float64  // added between letters
	After    float64  // the gap that follows
}

// The size of the picture, in pixels.
const em, height, baseline, margin = 48, 88, 60, 24

// A Setter sets lines. It serves one goroutine.
type Setter struct{ shaper shaping.HarfbuzzShaper }

// A placed glyph has its origin at x and y.
type placed struct {
	outline    font.GlyphOutline
	x, y, unit float32
}

// Set draws the runs, each glyph a little out of true. It returns nil if a face lacks a glyph.
func (s *Setter) Set(runs []Run, r *rand.Rand) *image.Alpha {
	var glyphs []placed
	end := float32(margin)
	for _, run := range runs {
		unit := float32(em) / float32(run.Face.Upem())
		for _, g := range s.shape(run) {
			if g.GlyphID == 0 {
				return nil
			}
			if outline, ok := run.Face.GlyphData(g.GlyphID).(font.GlyphOutline); ok {
				x := end + float32(g.XOffset.Round())*unit + float32(0.4*r.NormFloat64())
				y := baseline - float32(g.YOffset.Round())*unit + float32(0.5*r.NormFloat64())
				glyphs = append(glyphs, placed{outline, x, y, unit})
			}
			if g.XAdvance != 0 {
				end += float32(g.XAdvance.Round())*unit + float32(em*run.Spacing)
			}
		}
		end += float32(em * run.After)
	}
	pen := vector.NewRasterizer(int(end)+margin, height)
	for _, g := range glyphs {
		g.trace(pen)
	}
	cover := image.NewAlpha(pen.Bounds())
	pen.Draw(cover, cover.Rect, image.Opaque, image.Point{})
	return cover
}

func (s *Setter) shape(run Run) []shaping.Glyph {
	runes := []rune(run.Text)
	input := shaping.Input{Text: runes, RunEnd: len(runes), Face: run.Face, Size: fixed.I(int(run.Face.Upem())), Script: language.Latin}
	for _, name := range run.Features {
		input.FontFeatures = append(input.FontFeatures, shaping.FontFeature{Tag: opentype.MustNewTag(name), Value: 1})
	}
	return s.shaper.Shape(input).Glyphs
}

func (g placed) trace(pen *vector.Rasterizer) {
	for i, s := range g.outline.Segments {
		var xs, ys [3]float32
		for k, p := range s.Args {
			xs[k], ys[k] = g.x+p.X*g.unit, g.y-p.Y*g.unit
		}
		switch s.Op {
		case opentype.SegmentOpMoveTo:
			if i > 0 {
				pen.ClosePath()
			}
			pen.MoveTo(xs[0], ys[0])
		case opentype.SegmentOpLineTo:
			pen.LineTo(xs[0], ys[0])
		case opentype.SegmentOpQuadTo:
			pen.QuadTo(xs[0], ys[0], xs[1], ys[1])
		case opentype.SegmentOpCubeTo:
			pen.CubeTo(xs[0], ys[0], xs[1], ys[1], xs[2], ys[2])
		}
	}
	if len(g.outline.Segments) > 0 {
		pen.ClosePath()
	}
}

// InkBox encloses the pixels that are more than half covered.
func InkBox(cover *image.Alpha) image.Rectangle {
	var box image.Rectangle
	for i, v := range cover.Pix {
		if v > 127 {
			x, y := i%cover.Stride, i/cover.Stride
			box = box.Union(image.Rect(x, y, x+1, y+1))
		}
	}
	return box
}
