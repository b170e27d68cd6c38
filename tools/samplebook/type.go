package main

import (
	"bytes"
	_ "embed"
	"math/rand/v2"
	"regexp"
	"strings"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/language"
	"github.com/go-text/typesetting/shaping"
	"golang.org/x/image/math/fixed"
)

// EB Garamond, by Georg Duffner, under the SIL Open Font License in OFL.txt.
var (
	//go:embed EBGaramond12-Regular.otf
	romanFile []byte
	//go:embed EBGaramond12-Italic.otf
	italicFile []byte
)

// A style is a fount of type at one size.
type style struct {
	size    float64
	italic  bool
	spacing float64 // added between letters
}

// A typeCase sets letters, each a little out of true as worn metal is.
type typeCase struct {
	roman, italic *font.Face
	shaper        shaping.HarfbuzzShaper
	wear          *rand.Rand
}

func newTypeCase() (*typeCase, error) {
	roman, err := font.ParseTTF(bytes.NewReader(romanFile))
	if err != nil {
		return nil, err
	}
	italic, err := font.ParseTTF(bytes.NewReader(italicFile))
	return &typeCase{roman: roman, italic: italic, wear: rand.New(rand.NewPCG(1634, 0))}, err
}

var innerS = regexp.MustCompile(`s+[a-z]`)

// longS writes ſ for every s that does not end a word.
func longS(text string) string {
	return innerS.ReplaceAllStringFunc(text, func(m string) string {
		return strings.ReplaceAll(m[:len(m)-1], "s", "ſ") + m[len(m)-1:]
	})
}

// glyphs returns the sorts for a text, and the pixels in one unit of the font.
func (c *typeCase) glyphs(text string, s style) ([]shaping.Glyph, *font.Face, float64) {
	face := c.roman
	if s.italic {
		face = c.italic
	}
	runes := []rune(text)
	out := c.shaper.Shape(shaping.Input{Text: runes, RunEnd: len(runes), Face: face, Size: fixed.I(int(face.Upem())), Script: language.Latin,
		FontFeatures: []shaping.FontFeature{{Tag: opentype.MustNewTag("hlig"), Value: 1}, {Tag: opentype.MustNewTag("kern")}}})
	return out.Glyphs, face, s.size / float64(face.Upem())
}

func (c *typeCase) measure(text string, s style) float64 {
	glyphs, _, unit := c.glyphs(text, s)
	w := -s.spacing
	for _, g := range glyphs {
		w += float64(g.XAdvance.Round())*unit + s.spacing
	}
	return w
}

// set puts text on the forme with its baseline starting at a point.
func (c *typeCase) set(forme plane, text string, s style, at point) {
	glyphs, face, unit := c.glyphs(text, s)
	for _, g := range glyphs {
		y, lean := at.y+0.45*c.wear.NormFloat64(), 0.008*c.wear.NormFloat64()
		place := func(q opentype.SegmentPoint) point {
			return point{at.x + (float64(q.X)+lean*float64(q.Y))*unit, y - float64(q.Y)*unit}
		}
		if outline, ok := face.GlyphData(g.GlyphID).(font.GlyphOutline); ok {
			forme.fill(solid(0.84+0.3*c.wear.Float64()), flatten(outline.Segments, place)...)
		}
		at.x += float64(g.XAdvance.Round())*unit + s.spacing
	}
}

func (c *typeCase) centre(forme plane, text string, s style, at point) {
	c.set(forme, text, s, point{at.x - c.measure(text, s)/2, at.y})
}

// flatten turns Bézier segments into polygons, by de Casteljau's rule.
func flatten(segments []opentype.Segment, place func(opentype.SegmentPoint) point) (outlines [][]point) {
	for _, s := range segments {
		if s.Op == opentype.SegmentOpMoveTo {
			outlines = append(outlines, []point{place(s.Args[0])})
			continue
		}
		last := &outlines[len(outlines)-1]
		*last = append(*last, curve(6, func(t float64) point {
			controls := []point{(*last)[len(*last)-1]}
			for _, q := range s.ArgsSlice() {
				controls = append(controls, place(q))
			}
			for ; len(controls) > 1; controls = controls[:len(controls)-1] {
				for i, q := range controls[1:] {
					controls[i] = point{mix(controls[i].x, q.x, t), mix(controls[i].y, q.y, t)}
				}
			}
			return controls[0]
		})...)
	}
	return outlines
}
