package main

import (
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/go-text/typesetting/font"

	"catchword/engine/tesseract/lstm"
	"catchword/tools/internal/typeset"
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
	setter typeset.Setter
	// knows reports whether the model has a character.
	knows func(char string) bool
}

func newTypesetter(texts []string) (*typesetter, error) {
	w, err := newWriter(texts)
	if err != nil {
		return nil, err
	}
	t := &typesetter{writer: w, knows: func(string) bool { return true }}
	t.faces, err = typeset.Load(fontFiles)
	return t, err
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
		var runs []typeset.Run
		features, gap := []string{"hlig"}[:r.IntN(2)], 0.18+0.25*r.Float64()+3*spacing
		for word := range strings.FieldsSeq(text) {
			runs = append(runs, typeset.Run{Text: word, Face: face, Features: features, Spacing: spacing, After: gap})
		}
		cover := t.setter.Set(runs, r)
		if cover == nil || slices.ContainsFunc(lstm.Characters(text), func(char string) bool { return !t.knows(char) }) {
			continue
		}
		ink := inkMap{cover.Rect.Dx(), cover.Rect.Dy(), make([]float32, len(cover.Pix))}
		for i, v := range cover.Pix {
			ink.ink[i] = float32(v) / 255
		}
		l := line{Image: worn(ink, r).gray(), Box: typeset.InkBox(cover).Inset(-1), Text: text}
		if usable(l) {
			return l
		}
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
