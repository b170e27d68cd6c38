package format_test

import (
	"fmt"
	"image"
	"slices"
	"strings"
	"testing"

	"catchword/engine/format"
	"catchword/engine/page"
)

// shapes has a level, a skewed, a rising, a falling and a right-to-left line.
func shapes() *page.Page {
	p := &page.Page{Width: 1000, Height: 1000, Engine: "tesseract 5.3.0", Language: "frk+deu"}
	add := func(l page.Line, x0, y0, x1, y1 int, baseline ...image.Point) {
		l.Rect, l.Baseline, l.Angle, l.Confidence = image.Rect(x0, y0, x1, y1), baseline, page.AngleOf(baseline), page.Unknown()
		p.AddBlock("", image.Rectangle{})
		p.AddLine(l)
	}
	add(page.Line{Text: "level"}, 10, 10, 500, 50, image.Pt(10, 40), image.Pt(500, 40))
	add(page.Line{Text: "skewed", Outline: []image.Point{{10, 120}, {500, 100}, {500, 140}, {10, 160}}}, 10, 100, 500, 160,
		image.Pt(10, 150), image.Pt(500, 130))
	add(page.Line{Text: "rising"}, 600, 100, 640, 600, image.Pt(630, 600), image.Pt(634, 100))
	add(page.Line{Text: "falling"}, 700, 100, 740, 600, image.Pt(710, 100), image.Pt(710, 600))
	add(page.Line{Text: "שלום עולם", RightToLeft: true, Author: page.Person}, 10, 700, 500, 750, image.Pt(10, 740), image.Pt(500, 740))
	p.Finish()
	return p
}

func TestShapesOfLinesSurviveEveryFormat(t *testing.T) {
	p, l := shapes(), newLinter(t)
	for _, k := range []format.Kind{format.HOCR, format.ALTO, format.PAGE, format.PAGE2013} {
		content := write(t, k, p)
		l.add(k, content)
		back := mustRead(t, content)[0]
		for i, want := range p.Lines {
			got := back.Lines[i]
			if !slices.Equal(got.Baseline, want.Baseline) || got.Angle != want.Angle || got.RightToLeft != want.RightToLeft ||
				!slices.Equal(back.Outline(i), p.Outline(i)) || got.Author != want.Author && k != format.PAGE2013 {
				t.Errorf("through %s\n%+v became\n%+v", k, want, got)
			}
		}
		if k == format.HOCR && (back.Engine != p.Engine || back.Language != p.Language) {
			t.Errorf("the engine is %q and the language %q", back.Engine, back.Language)
		}
	}
}

func TestAnglesAndBaselinesAsFilesStateThem(t *testing.T) {
	abbyy := func(orientation, line string) string {
		return `<document producer="ABBYY"><page><block><text orientation="` + orientation + `"><par><line ` + line +
			`><formatting>abc</formatting></line></par></text></block></page></document>`
	}
	pdf := func(boxes ...string) string {
		src := `<html><head></head><body><doc><page width="600" height="600">`
		for _, b := range boxes {
			f := strings.Fields(b)
			src += fmt.Sprintf(`<word xMin="%s" yMin="%s" xMax="%s" yMax="%s">%s</word>`, f[1], f[2], f[3], f[4], f[0])
		}
		return src + `</page></doc></body></html>`
	}
	const standing = `<Coords points="10,0 40,0 40,300 10,300"/>`
	for _, c := range []struct{ src, want string }{
		{hocr(`<span class="ocr_line" title="bbox 0 0 1000 80; baseline -0.04 -6">a</span>`), "a 2 [(0,74) (1000,34)]"},
		{hocr(`<span class="ocr_line" title="bbox 0 0 100 20; baseline 0 900">a</span>`), "a 0 []"},
		{hocr(`<p class="ocr_par" title="textangle 90"><span class="ocr_line" title="bbox 0 0 20 100">a</span></p>`), "a 90 []"},
		{hocr(`<span class="ocr_line" title="bbox 0 0 20 100; textangle 270">a</span>`), "a -90 []"},
		{strings.Replace(placedALTO(`<String CONTENT="a"/>`), "<TextLine ", `<TextLine BASELINE="35.0" `, 1), "a 0 [(1,35) (31,35)]"},
		{strings.Replace(placedALTO(`<String CONTENT="a"/>`), "<TextBlock", `<TextBlock ROTATION="270"`, 1), "a -90 []"},
		{pageXML(`<TextRegion orientation="90"><TextLine>` + standing + equiv("a") + `</TextLine></TextRegion>`), "a 90 []"},
		{
			pageXML(`<TextRegion><TextLine>` + standing + `<Baseline points="15,0 15,300"/>` + equiv("a") + `</TextLine></TextRegion>`),
			"a -90 [(15,0) (15,300)]",
		},
		{
			pageXML(`<TextRegion><TextLine><Coords points="0,0 300,40"/><Baseline points="300,30 0,30"/>` + equiv("a") +
				`</TextLine></TextRegion>`), "a 0 [(0,30) (300,30)]",
		},
		{abbyy("", `baseline="30" l="0" t="0" r="300" b="40"`), "abc 0 [(0,30) (300,30)]"},
		{abbyy("RotatedCounterclockwise", `l="0" t="0" r="40" b="300"`), "abc 90 []"},
		{pdf("in 9 90 19 96", "those 9 50 19 85", "days 9 20 19 45"), "in those days 90 []"},
		{pdf("those 50 9 85 19", "days 20 9 45 19"), "those days 180 []"},
		{pdf("100 9 20 24 30", "200 9 32 24 42"), "100 0 []"},
		{pdf("ש 96 9 100 19", "ם 92 9 96 19", "ה 80 9 84 19", "ר 76 9 80 19"), "שם הר 0 []"},
	} {
		l := mustRead(t, c.src)[0].Lines[0]
		if got := fmt.Sprintf("%s %.0f %v", l.Text, l.Angle, l.Baseline); got != c.want {
			t.Errorf("%s\ngives %s, want %s", c.src, got, c.want)
		}
	}
}

func TestRightToLeftTextIsReadInLogicalOrder(t *testing.T) {
	line := func(texts ...string) string {
		src := ""
		for i, text := range texts {
			src += fmt.Sprintf(`<String CONTENT="%s" HPOS="%d" VPOS="0" WIDTH="40" HEIGHT="20"/>`, text, 50*i)
		}
		return alto("", src)
	}
	for _, src := range []string{line("עולם", "New", "York", "שלום", "לכם"), line("םלוע", "New", "York", "םולש", "םכל")} {
		p := mustRead(t, src)[0]
		if l := p.Lines[0]; l.Text != "לכם שלום New York עולם" || !l.RightToLeft || p.Boxes[0].Rect.Min.X != 200 || len(p.Notes) == 0 {
			t.Errorf("got %+v with the notes %q", l, p.Notes)
		}
	}
}

func TestALineOutranksItsWordsAndItsRegion(t *testing.T) {
	word := func(x int, text string) string {
		return fmt.Sprintf(`<Word><Coords points="%d,0 %d,9"/>%s</Word>`, x, x+9, equiv(text))
	}
	src := pageXML(`<TextRegion><TextLine>` + word(0, "dcr") + word(10, "Mann") + equiv("der Mann") + `</TextLine>` + equiv("dcr Mann") +
		`</TextRegion>`)
	p := mustRead(t, src)[0]
	if got := outlineOf(p); got != "der@0,0,9,9 Mann@10,0,19,9" || len(p.Notes) != 2 {
		t.Errorf("got %s with the notes %q", got, p.Notes)
	}
	if out := rewrite(t, src, format.Edit{Drop: []bool{false, true}}); strings.Contains(out, "dcr") || mustRead(t, out)[0].Text() != "der" {
		t.Errorf("rewritten as %s", out)
	}
}

func TestHalvesOfABrokenWordStayInStep(t *testing.T) {
	src := alto("", `<String CONTENT="die"/><SP/><String CONTENT="Brii" SUBS_TYPE="HypPart1" SUBS_CONTENT="Briicke"/><HYP CONTENT="-"/></TextLine>`+
		`<TextLine><String CONTENT="cke" SUBS_TYPE="HypPart2" SUBS_CONTENT="Briicke"/><SP/><String CONTENT="in"/>`)
	for whole, e := range map[string]format.Edit{
		"Brücke":   {Replace: map[int]string{0: "die Brü-"}},
		"Briicken": {Replace: map[int]string{1: "cken in"}},
		"Brocken":  {Replace: map[int]string{0: "d i e Bro-", 1: "cken i n"}},
		"":         {Drop: []bool{2: true}},
	} {
		out := rewrite(t, src, e)
		marks := 2 * min(len(whole), 1)
		if strings.Count(out, `SUBS_CONTENT="`+whole+`"`) != marks || strings.Count(out, "SUBS_") != 2*marks || strings.Count(out, "<HYP") != 1 ||
			mustRead(t, out)[0].Text() != e.Apply(mustRead(t, src)[0]).Text() {
			t.Errorf("%q: got %s", whole, out)
		}
	}
}
