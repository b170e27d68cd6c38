package main

import (
	"bytes"
	"fmt"
	"image"
	"math/rand/v2"
	"os"
	"slices"
	"strings"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/language"
	"github.com/go-text/typesetting/shaping"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"

	"catchword/engine/tesseract/lstm"
)

// fontFiles are Debian's, below /usr/share/fonts: roman, italic, blackletter and typewriter.
var fontFiles = strings.Fields(`
	opentype/ebgaramond/EBGaramond08-Regular.otf opentype/ebgaramond/EBGaramond12-Regular.otf
	opentype/junicode/JunicodeTwoBeta-Regular.otf opentype/junicode/JunicodeTwoBeta-SemiCondensedMedium.otf
	truetype/cardo/Cardo104s.ttf truetype/lindenhill/LindenHill.otf truetype/fanwood/FanwoodText.otf
	truetype/fonts-oldstandard/OldStandard-Regular.ttf truetype/fonts-oldstandard/OldStandard-Bold.ttf
	opentype/urw-base35/C059-Roman.otf opentype/linux-libertine/LinLibertine_R.otf

	opentype/ebgaramond/EBGaramond08-Italic.otf opentype/ebgaramond/EBGaramond12-Italic.otf
	opentype/junicode/JunicodeTwoBeta-Italic.otf truetype/cardo/Cardoi99.ttf truetype/lindenhill/LindenHill-Italic.otf
	truetype/fanwood/FanwoodText-Italic.otf truetype/fonts-oldstandard/OldStandard-Italic.ttf

	opentype/gotico-antiqua/Hamlet-Tertia18.otf opentype/gotico-antiqua/Jessen-Mittel14.otf
	opentype/gotico-antiqua/Rusch-GoticoAntiqua100G.otf opentype/gotico-antiqua/Zainer-GoticoAntiqua96G.otf
	opentype/gotico-antiqua/Fust&Schoeffer-Durandus-GoticoAntiqua118G.otf opentype/gotico-antiqua/Parix-Hybrid111R.otf
	opentype/gotico-antiqua/SouffletVert-Hybrid106R.otf opentype/gotico-antiqua/Spira-ProtoRoman110R.otf
	truetype/blankenburg/Blankenburg_UNZ1A.ttf

	opentype/urw-base35/NimbusMonoPS-Regular.otf`)

// A typesetter sets made-up text in worn type.
type typesetter struct {
	*writer
	faces  []*font.Face
	shaper shaping.HarfbuzzShaper
	// knows reports whether the model has a character.
	knows func(char string) bool
}

func newTypesetter(texts []string) (*typesetter, error) {
	w, err := newWriter(texts)
	if err != nil {
		return nil, err
	}
	t := &typesetter{writer: w, knows: func(string) bool { return true }}
	for _, name := range fontFiles {
		file, err := os.ReadFile("/usr/share/fonts/" + name)
		if err != nil {
			return nil, fmt.Errorf("%w; `make historical` installs the fonts", err)
		}
		face, err := font.ParseTTF(bytes.NewReader(file))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		t.faces = append(t.faces, face)
	}
	return t, nil
}

// line sets one line in a random face. One in seven is a heading in capitals,
// of which the books have few.
func (t *typesetter) line(r *rand.Rand) line {
	face := t.faces[r.IntN(len(t.faces))]
	for {
		text, spacing := t.text(12+r.IntN(30), r), 0.05*r.Float64()-0.015
		if r.IntN(7) == 0 {
			text, spacing = strings.ToUpper(t.text(3+r.IntN(20), r)), 0.25*r.Float64()
		}
		glyphs := t.shape(text, face, r)
		lacking := slices.ContainsFunc(glyphs, func(g shaping.Glyph) bool { return g.GlyphID == 0 })
		unknown := slices.ContainsFunc(lstm.Characters(text), func(char string) bool { return !t.knows(char) })
		if lacking || unknown {
			continue
		}
		ink, box := setGlyphs(glyphs, face, spacing, r)
		l := line{Image: worn(ink, r).gray(), Box: box, Text: text}
		if usable(l) {
			return l
		}
	}
}

// shape chooses the glyphs, half of the time with historical ligatures such as ct.
func (t *typesetter) shape(text string, face *font.Face, r *rand.Rand) []shaping.Glyph {
	runes := []rune(text)
	return t.shaper.Shape(shaping.Input{
		Text: runes, RunEnd: len(runes), Face: face, Size: fixed.I(int(face.Upem())), Script: language.Latin,
		FontFeatures: []shaping.FontFeature{{Tag: opentype.MustNewTag("hlig"), Value: uint32(r.IntN(2))}},
	}).Glyphs
}

// setGlyphs draws the glyphs, each a little out of true, and returns the box of
// their ink. spacing is added between letters, in ems.
func setGlyphs(glyphs []shaping.Glyph, face *font.Face, spacing float64, r *rand.Rand) (inkMap, image.Rectangle) {
	const em, height, baseline, margin = 48, 88, 60, 24 // pixels
	unit := float32(em) / float32(face.Upem())
	wordSpace := float32(em * (0.25*r.Float64() - 0.07 + 2*spacing))
	starts, end := make([]float32, len(glyphs)), float32(margin)
	space, _ := face.NominalGlyph(' ')
	for i, g := range glyphs {
		starts[i] = end + float32(g.XOffset.Round())*unit + float32(0.4*r.NormFloat64())
		if g.XAdvance != 0 {
			end += float32(g.XAdvance.Round())*unit + float32(em*spacing)
		}
		if g.GlyphID == space {
			end += wordSpace
		}
	}
	pen := vector.NewRasterizer(int(end)+margin, height)
	for i, g := range glyphs {
		if outline, ok := face.GlyphData(g.GlyphID).(font.GlyphOutline); ok {
			foot := baseline - float32(g.YOffset.Round())*unit + float32(0.5*r.NormFloat64())
			trace(pen, outline, starts[i], foot, unit)
		}
	}
	cover := image.NewAlpha(pen.Bounds())
	pen.Draw(cover, cover.Rect, image.Opaque, image.Point{})
	m := inkMap{cover.Rect.Dx(), height, make([]float32, len(cover.Pix))}
	var box image.Rectangle
	for i, v := range cover.Pix {
		m.ink[i] = float32(v) / 255
		if v > 127 {
			box = box.Union(image.Rect(i%m.width, i/m.width, i%m.width+1, i/m.width+1))
		}
	}
	return m, box.Inset(-1)
}

// trace adds a glyph's outline, with its origin at x and y.
func trace(pen *vector.Rasterizer, outline font.GlyphOutline, x, y, unit float32) {
	for i, s := range outline.Segments {
		var xs, ys [3]float32
		for k, p := range s.Args {
			xs[k], ys[k] = x+p.X*unit, y-p.Y*unit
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
	if len(outline.Segments) > 0 {
		pen.ClosePath()
	}
}

// worn spreads the ink and roughens its edges, as a hand press does.
func worn(m inkMap, r *rand.Rand) inkMap {
	for range 1 + r.IntN(3) {
		m.blur()
	}
	m.mottle(3, 0.02+0.06*r.Float32(), r)
	m.mottle(20, 0.06*r.Float32(), r)
	m.threshold(0.24+0.18*r.Float32(), 2.5+3*r.Float32())
	return m
}
