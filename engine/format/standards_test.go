package format_test

import (
	"image"
	"regexp"
	"slices"
	"strings"
	"testing"

	"catchword/engine/format"
	"catchword/engine/page"
)

// These are parts of the specifications that few producers use.

func TestALTOBlocksAreReadInTheirStatedOrder(t *testing.T) {
	block := func(id, next string) string {
		return `<TextBlock ID="` + id + `" IDNEXT="` + next + `"><TextLine><String ID="word-` + id + `" CONTENT="` + id +
			`"/></TextLine></TextBlock>`
	}
	composed := func(id, next, inner string) string {
		return `<ComposedBlock ID="` + id + `" IDNEXT="` + next + `">` + inner + `</ComposedBlock>`
	}
	for name, c := range map[string]struct{ order, blocks, want string }{
		"a chain":        {"", block("x", "") + block("b", "c") + block("a", "b") + block("y", "") + block("c", ""), "x | a | b | c | y"},
		"past a picture": {"", block("b", "") + block("a", "i") + `<Illustration ID="i" IDNEXT="b"/>`, "a | b"},
		"composed blocks": {
			"", composed("o", "", composed("q", "", block("c", "")+block("d", ""))+composed("p", "q", block("b", "")+block("a", "b"))),
			"a | b | c | d",
		},
		"a ring":            {"", block("a", "c") + block("b", "a") + block("c", "b"), "a | c | b"},
		"a link to nothing": {"", block("a", "elsewhere") + block("b", ""), "a | b"},
		"ReadingOrder wins": {`<ElementRef REF="b"/><ElementRef REF="a"/>`, block("a", "b") + block("b", ""), "b | a"},
		"an order of words": {`<ElementRef REF="word-b word-a"/>`, block("c", "") + block("a", "") + block("b", ""), "b | a | c"},
	} {
		src := `<alto><ReadingOrder>` + c.order + `</ReadingOrder><Layout><Page><PrintSpace>` + c.blocks + `</PrintSpace></Page></Layout></alto>`
		if got := outlineOf(mustRead(t, src)...); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestALTOReadingOrderMayNameLinesAndWords(t *testing.T) {
	const blocks = `<TextBlock ID="A"><TextLine ID="l1"><String ID="a" CONTENT="a"/><HYP CONTENT="-"/><SP/><String ID="b" CONTENT="b"/></TextLine>
		<TextLine ID="l2"><String ID="c" CONTENT="c"/></TextLine><TextLine ID="l3"><String CONTENT="d"><Glyph ID="g"/></String></TextLine></TextBlock>
		<TextBlock ID="B"><TextLine ID="l4"><String CONTENT="e"/></TextLine></TextBlock>`
	for refs, want := range map[string]string{
		"l3 l2 l1 l4":  "d / c / a- b | e",
		"l1 l4 l2 l3":  "a- b | e | c / d",
		"A B l2":       "a- b / d | e | c",
		"c b a g":      "c / b a- / d | e",
		"B g l1":       "e | d / a- b / c",
		"nothing l4 A": "e | a- b / c / d",
	} {
		src := `<alto><ReadingOrder><OrderedGroup><ElementRef REF="` + refs + `"/></OrderedGroup></ReadingOrder><Layout><Page>` + blocks +
			`</Page></Layout></alto>`
		p := mustRead(t, src)[0]
		if got := outlineOf(p); got != want {
			t.Errorf("%s: got %q, want %q", refs, got, want)
		}
		edit := format.Edit{Drop: make([]bool, len(p.Boxes))}
		edit.Drop[slices.IndexFunc(p.Boxes, func(b page.Box) bool { return b.Text == "b" })] = true
		var rewritten strings.Builder
		if err := format.Rewrite(&rewritten, []byte(src), "a.xml", []format.Edit{edit}); err != nil {
			t.Fatal(err)
		}
		if got, want := mustRead(t, rewritten.String())[0].Text(), edit.Apply(p).Text(); got != want {
			t.Errorf("%s: without a word it reads %q, want %q", refs, got, want)
		}
	}
}

func TestPAGEPictureInAnotherRegion(t *testing.T) {
	p := mustRead(t, pageXML(`<AdvertRegion><Coords points="0,0 99,99"/><ImageRegion><Coords points="1,2 30,40"/></ImageRegion></AdvertRegion>`))[0]
	if !slices.Equal(p.Pictures, []image.Rectangle{image.Rect(1, 2, 30, 40)}) {
		t.Errorf("the pictures are %v", p.Pictures)
	}
}

func TestHOCRWordSpansAllItsCharacterBoxes(t *testing.T) {
	const boxes = `title="x_bboxes 1 3 5 9 6 2 11 8"`
	for _, word := range []string{
		`<span class="ocrx_word" ` + boxes + `>ab</span>`, `<span class="ocrx_word"><span class="ocr_cinfo" ` + boxes + `>ab</span></span>`,
	} {
		if got := outlineOf(mustRead(t, hocr(`<span class="ocr_line">`+word+`</span>`))...); got != "ab@1,2,11,9" {
			t.Errorf("%s gives %s", word, got)
		}
	}
}

func TestHOCRPageNumbersAreUniqueOrAbsent(t *testing.T) {
	a, b := mustRead(t, hocr(hocrLine("a")))[0], mustRead(t, hocr(hocrLine("b")))[0]
	if out := write(t, format.HOCR, a, b); strings.Contains(out, "ppageno") {
		t.Errorf("two pages of one number:\n%s", out)
	}
	b.Frame = 1
	if out := write(t, format.HOCR, a, b); !strings.Contains(out, "ppageno 0") || !strings.Contains(out, "ppageno 1") {
		t.Errorf("two frames lost their numbers:\n%s", out)
	}
}

func TestPAGE2013HasNoConfidenceOfZeroOrOne(t *testing.T) {
	p := mustRead(t, hocr(`<span class="ocr_line"><span class="ocrx_word" title="bbox 1 1 9 9; x_wconf 0">a</span>`+
		`<span class="ocrx_word" title="bbox 11 1 19 9; x_wconf 100">b</span></span>`))[0]
	l, content := newLinter(t), write(t, format.PAGE2013, p)
	l.add(format.PAGE2013, content)
	if got := outlineOf(mustRead(t, content)...); got != "a@1,1,9,9~0.00 b@11,1,19,9" {
		t.Errorf("read back as %s", got)
	}
	l.add(format.PAGE2013, rewrite(t, content, format.Edit{Replace: map[int]string{0: "c d e"}}))
}

// kraken reads the region's custom attribute of each line that has an order in its own.
func TestPAGERegionsStateTheirOrderAsTheirLinesDo(t *testing.T) {
	content := write(t, format.PAGE, shapes())
	if ordered := regexp.MustCompile(`<TextRegion [^>]*custom="readingOrder`).FindAllString(content, -1); len(ordered) !=
		len(shapes().Blocks) {
		t.Errorf("%d regions have an order:\n%s", len(ordered), content)
	}
}
