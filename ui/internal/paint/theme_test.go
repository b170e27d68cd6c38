//go:build !headless

package paint

import (
	"image/color"
	"math"
	"testing"
)

func TestTextHasContrastInBothThemes(t *testing.T) {
	luminance := func(c color.RGBA) float64 { // as WCAG defines it
		linear := func(v uint8) float64 { return math.Pow((float64(v)/255+0.055)/1.055, 2.4) }
		return 0.2126*linear(c.R) + 0.7152*linear(c.G) + 0.0722*linear(c.B) + 0.05
	}
	for ground, texts := range map[Tone][]Tone{
		Paper: {Ink, Faint, Accent, Good, Poor}, Card: {Ink, Faint, Accent,
			Good, Poor}, Well: {Ink, Faint}, Backdrop: {Ink, Faint, Accent},
		AccentWash: {Ink, Faint, Accent}, GoodWash: {Ink}, FairWash: {Ink}, PoorWash: {Ink},
		Accent: {OnAccent},
	} {
		for _, text := range texts {
			for _, dark := range []bool{false, true} {
				a, b := luminance(ground.In(dark)), luminance(text.In(dark))
				if contrast := max(a, b) / min(a, b); contrast < 4.5 {
					t.Errorf("tone %d on %d, dark %v: contrast %.1f", text, ground, dark, contrast)
				}
			}
		}
	}
}
