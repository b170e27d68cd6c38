package main

import (
	"context"
	"image"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/go-text/typesetting/font"

	"catchword/internal/linescale"
	"catchword/tools/internal/harness"
	"catchword/tools/internal/lineset"
	"catchword/tools/internal/sources"
	"catchword/tools/internal/typeset"
)

const batches, linesPerBatch = 8, 5000

// Debian's fonts. A face is used for whatever it has the letters of.
var (
	bookFonts = strings.Fields(`
	opentype/ebgaramond/EBGaramond08-Regular.otf opentype/ebgaramond/EBGaramond12-Regular.otf
	opentype/ebgaramond/EBGaramond08-Italic.otf opentype/ebgaramond/EBGaramond12-Italic.otf
	opentype/junicode/JunicodeTwoBeta-Regular.otf opentype/junicode/JunicodeTwoBeta-SemiCondensedMedium.otf
	opentype/junicode/JunicodeTwoBeta-Italic.otf truetype/cardo/Cardo104s.ttf truetype/cardo/Cardoi99.ttf
	truetype/lindenhill/LindenHill.otf truetype/lindenhill/LindenHill-Italic.otf
	truetype/fanwood/FanwoodText.otf truetype/fanwood/FanwoodText-Italic.otf
	truetype/fonts-oldstandard/OldStandard-Regular.ttf truetype/fonts-oldstandard/OldStandard-Regular.ttf
	truetype/fonts-oldstandard/OldStandard-Bold.ttf truetype/fonts-oldstandard/OldStandard-Italic.ttf
	opentype/urw-base35/C059-Roman.otf opentype/urw-base35/C059-Bold.otf opentype/urw-base35/C059-Italic.otf
	opentype/urw-base35/P052-Roman.otf opentype/urw-base35/URWBookman-Light.otf opentype/urw-base35/NimbusRoman-Regular.otf
	opentype/urw-base35/NimbusSans-Bold.otf opentype/urw-base35/NimbusSansNarrow-Regular.otf opentype/urw-base35/NimbusMonoPS-Regular.otf
	opentype/linux-libertine/LinLibertine_R.otf opentype/linux-libertine/LinLibertine_RI.otf
	truetype/cmu/cmunrm.ttf truetype/cmu/cmunti.ttf truetype/cmu/cmunbx.ttf truetype/cmu/cmuntt.ttf
	opentype/freefont/FreeSerif.otf opentype/freefont/FreeSerifItalic.otf
	opentype/gotico-antiqua/Hamlet-Tertia18.otf opentype/gotico-antiqua/Jessen-Mittel14.otf
	opentype/gotico-antiqua/Rusch-GoticoAntiqua100G.otf opentype/gotico-antiqua/Zainer-GoticoAntiqua96G.otf
	opentype/gotico-antiqua/Parix-Hybrid111R.otf opentype/gotico-antiqua/Spira-ProtoRoman110R.otf
	truetype/blankenburg/Blankenburg_UNZ1A.ttf`)
	greekFonts = strings.Fields(`
	opentype/bodoni-classic/GFSBodoniClassic.otf opentype/didot-classic/GFSDidotClassic.otf opentype/didot/GFSDidot.otf
	opentype/didot/GFSDidotItalic.otf opentype/gazis/GFSGazis.otf opentype/olga/GFSOlga.otf
	opentype/porson/GFSPorson.otf opentype/solomos/GFSSolomos.otf truetype/baskerville/GFSBaskerville.otf`)
)

// A compositor sets made-up lines.
type compositor struct {
	*writer
	typeset.Setter
	book, greek []*font.Face
	r           *rand.Rand
}

func typesetLines(ctx context.Context, dir string) ([]lineset.Line, error) {
	transcribed, err := lineset.Read(dir)
	if err != nil {
		return nil, err
	}
	w, err := newWriter(ctx, transcribed)
	if err != nil {
		return nil, err
	}
	all, err := harness.Map(ctx, indices(batches), func(seed int) (lines []lineset.Line, err error) {
		c := &compositor{writer: w, r: rand.New(rand.NewPCG(uint64(seed), 0))}
		if c.book, err = typeset.Load(bookFonts); err != nil {
			return nil, err
		}
		if c.greek, err = typeset.Load(greekFonts); err != nil {
			return nil, err
		}
		for range linesPerBatch {
			lines = append(lines, c.line())
		}
		return lines, nil
	})
	return slices.Concat(all...), err
}

func (c *compositor) line() lineset.Line {
	language := languages[c.r.IntN(len(languages))]
	for {
		runs, text := c.compose(language)
		cover := c.Set(runs, c.r)
		if cover == nil {
			continue
		}
		box := typeset.InkBox(cover)
		if box.Empty() {
			continue
		}
		for i, v := range cover.Pix {
			cover.Pix[i] = 255 - v
		}
		gray := &image.Gray{Pix: cover.Pix, Stride: cover.Stride, Rect: cover.Rect}
		gray = gray.SubImage(box.Inset(-3)).(*image.Gray)
		return lineset.Line{Book: language, Kind: lineset.Typeset, Text: asPrinted(text, sources.Habits{}), Ink: linescale.Scale(gray, lineset.Height)}
	}
}

// compose returns a line's runs and its Text: prose, a heading in capitals, figures, or one word or letter.
func (c *compositor) compose(language string) (runs []typeset.Run, text string) {
	r := c.r
	old, length, form := r.IntN(5) < 3, 15+r.IntN(30), r.IntN(100)
	spacing, gap := 0.05*r.Float64()-0.015, 0.16+0.35*r.Float64()
	next := func() string { return c.word(language, old, r) }
	switch {
	case form < 9:
		length, spacing = 3+r.IntN(22), 0.4*r.Float64()*r.Float64()
		next = func() string { return capitals(c.word(language, false, r)) }
	case form < 16:
		length, gap = 1+r.IntN(25), 0.3+r.Float64()
		next = func() string { return punctuated(figure(r), r) }
	case form < 20:
		length = 1
		next = func() string { return figure(r) }
	case form < 22 && scriptOf(language) == unicode.Latin:
		length = 1
		next = func() string { return string(rune('A' + r.IntN(26))) }
	}
	face := c.face(language)
	features := []string{"hlig", "onum"}[r.IntN(2) : 1+r.IntN(2)]
	mixed := language == "grc" && form >= 60 // as in a commentary
	latin := c.face("lat")
	for utf8.RuneCountInString(text) < length {
		run := typeset.Run{Text: next(), Face: face, Features: features, Spacing: spacing, After: gap + 1.5*max(spacing, 0)}
		switch {
		case mixed && r.IntN(2) == 0:
			run.Text, run.Face = c.word([]string{"lat", "eng", "deu"}[form%3], false, r), latin
		case r.IntN(40) == 0:
			run.Spacing, run.After = spacing+0.1+0.12*r.Float64(), run.After+0.2
			if len(runs) > 0 {
				runs[len(runs)-1].After += 0.3
			}
		}
		text += run.Text + " "
		runs = append(runs, withThinSpace(run, form%3 == 0)...)
	}
	return runs, text
}

// capitals writes a word in capitals. Greek ones go without accents.
func capitals(word string) string {
	if count(word, unicode.Greek) > 0 {
		word = strings.Map(func(r rune) rune {
			if unicode.IsMark(r) {
				return -1
			}
			return r
		}, asPrinted(word, sources.Habits{}))
	}
	return strings.ToUpper(word)
}

func (c *compositor) face(language string) *font.Face {
	if language == "grc" && c.r.IntN(4) == 0 {
		return c.greek[c.r.IntN(len(c.greek))]
	}
	return c.book[c.r.IntN(len(c.book))]
}

// withThinSpace sets a word's last stop a little apart, if wanted.
func withThinSpace(run typeset.Run, wanted bool) []typeset.Run {
	last := len(run.Text) - 1
	if !wanted || last < 1 || !strings.Contains(",;:!?", run.Text[last:]) {
		return []typeset.Run{run}
	}
	stop := run
	stop.Text = run.Text[last:]
	run.Text, run.After = run.Text[:last], run.After/2
	return []typeset.Run{run, stop}
}
