package format_test

import (
	"fmt"
	"image"
	"reflect"
	"slices"
	"strings"
	"testing"

	"catchword/engine/format"
	"catchword/engine/page"
)

// partsOf spells all that a page knows of its parts.
func partsOf(p *page.Page) string {
	var lines []string
	for i := range p.Lines {
		b := p.Blocks[p.BlockOf(i)]
		text := p.Role(i).String()
		if b.Cell.Table > 0 {
			text += fmt.Sprint(b.Cell)
		}
		if b.Continues {
			text += "…"
		}
		text += ":"
		for _, w := range p.Words(i) {
			text += " " + strings.Join(append([]string{w.Text}, w.Style.Names()...), "/")
			for _, a := range w.Alternatives {
				text += "?" + a.Text
			}
			if w.Divided {
				text += "+"
			}
		}
		lines = append(lines, text)
	}
	return strings.Join(lines, " | ")
}

// everyPart has a block of each role, a word of each style, two tables and a divided word.
func everyPart() *page.Page {
	p := &page.Page{Width: 500, Height: 900}
	line := func(role page.Role, words ...page.Box) {
		for i := range words {
			words[i].Rect, words[i].Confidence = image.Rect(50*i+1, 20*len(p.Lines)+1, 50*i+40, 20*len(p.Lines)+15), 0.5
		}
		p.AddLine(page.Line{Role: role, Confidence: page.Unknown()}, words...)
	}
	for role := page.NoRole; role <= page.LineNumber; role++ {
		p.StartBlock(page.Block{Role: role, Continues: role == page.Footnote})
		line(page.NoRole, page.Box{Text: "word", Style: 1 << (role % 8)}, page.Box{Text: "more", Style: page.Italic | page.Spaced})
	}
	for _, c := range []page.Cell{{Table: 1, Rows: 1, Columns: 2}, {Table: 1, Row: 1, Column: 1, Rows: 3, Columns: 1}, {Table: 2, Rows: 1, Columns: 1}} {
		p.StartBlock(page.Block{Role: page.Table, Cell: c})
		line(page.NoRole, page.Box{Text: "12"})
	}
	p.StartBlock(page.Block{Role: page.Body, Rect: image.Rect(0, 300, 99, 400), Outline: &page.Polygon{{0, 300}, {99, 310}, {0, 400}}})
	line(page.Heading, page.Box{Text: "Of", Alternatives: []page.Alternative{{Text: `0; "f", %`, Probability: 0.25}}})
	line(page.NoRole, page.Box{Text: "a", CharConfidence: []float32{0.005}}, page.Box{Text: "catch⸗", Divided: true})
	line(page.NoRole, page.Box{Text: "word"}, page.Box{Text: "un", Divided: true})
	p.Finish()
	return p
}

func TestPartsSurviveWritingAndReading(t *testing.T) {
	p, l := everyPart(), newLinter(t)
	for _, k := range []format.Kind{format.HOCR, format.ALTO, format.PAGE, format.PAGE2013} {
		content, want := write(t, k, p), partsOf(p)
		l.add(k, content)
		if k == format.PAGE2013 {
			want = strings.Replace(want, `?0; "f", %`, "", 1)
		}
		back := mustRead(t, content)[0]
		if got := partsOf(back); got != want {
			t.Errorf("%s:\ngot  %s\nwant %s", k, got, want)
		}
		if last := len(p.Blocks) - 1; !slices.Equal(back.Blocks[last].Outline.Points(), *p.Blocks[last].Outline) {
			t.Errorf("%s: the outline is %v", k, back.Blocks[last].Outline)
		}
	}
	if alto := write(t, format.ALTO, p); strings.Count(alto, `SUBS_CONTENT="catchword"`) != 2 || !strings.Contains(alto, `<HYP CONTENT="⸗"/>`) {
		t.Errorf("the halves are not marked:\n%s", alto)
	}
}

func TestHOCRKeepsAllThatAReaderSaw(t *testing.T) {
	p := everyPart()
	content := write(t, format.HOCR, p)
	if back := mustRead(t, content)[0]; !reflect.DeepEqual(back.Boxes, p.Boxes) {
		t.Errorf("got %+v\nwant %+v", back.Boxes, p.Boxes)
	}
	if !strings.Contains(content, ">Of</span>") {
		t.Error("other programs would take an alternative for part of its word")
	}
}

func TestStatedPartsAreRead(t *testing.T) {
	word := func(text string) string { return `<span class="ocrx_word">` + text + `</span>` }
	line := func(text string) string { return `<span class="ocr_line">` + word(text) + `</span>` }
	pageLine := func(attributes, text string) string {
		return `<TextLine ` + attributes + `><TextEquiv><Unicode>` + text + `</Unicode></TextEquiv></TextLine>`
	}
	pageWord := func(text string) string { return `<Word><TextEquiv><Unicode>` + text + `</Unicode></TextEquiv></Word>` }
	par := func(attributes, inner string) string {
		return `<text><par ` + attributes + `><line>` + inner + `</line></par></text>`
	}
	char := func(c string) string { return `<charParams>` + c + `</charParams>` }
	for name, c := range map[string]struct{ file, want string }{
		"hOCR classes": {
			hocr(`<div class="ocr_header">` + line("<em><strong>A</strong></em>") + `</div><h2>` + line("B") + `</h2>` + line("C&shy;")),
			"running-head: A/italic/bold | heading: B | : C\u00ad+",
		},
		"Tesseract's guesses": {
			`<html><head><meta name="ocr-system" content="tesseract 5"/></head><body><span class="ocr_header">` + word("A") + `</span></body></html>`, ": A",
		},
		"another engine's header": {hocr(`<span class="ocr_header">` + word("A") + `</span>`), "running-head: A"},
		"an HTML table": {
			hocr(`<table class="ocr_table"><tr><td rowspan="2">` + line("a") + `</td><td>` + line("b") + `</td></tr><tr><td>` + line("c") +
				`</td></tr></table>` + line("d")),
			"table{1 0 0 2 1}: a | table{1 0 1 1 1}: b | table{1 1 1 1 1}: c | : d",
		},
		"hOCR alternatives": {
			hocr(line(`h<span class="alternatives"><ins class="alt">e</ins><del class="alt" title="nlp 1.1">a</del></span>llo`)), ": hello?hallo",
		},
		"Transkribus": {
			pageXML(`<TextRegion type="paragraph" custom="readingOrder {index:0;} structure {type:MarginTextZone:note;}">` +
				`<TextLine custom="textStyle {offset:2; length:2;italic:true;}">` + pageWord("a") + pageWord("bc") + `</TextLine></TextRegion>` +
				`<TableRegion><TableCell row="1" col="2" colSpan="2">` + pageLine("", "d") + `</TableCell></TableRegion>` +
				`<TextRegion type="footnote-continued">` + pageLine("", "e") + `</TextRegion>`),
			"margin: a bc/italic | table{1 1 2 1 2}: d | footnote…: e",
		},
		"SegmOnto in ALTO": {
			`<alto><Styles><TextStyle ID="s" FONTSTYLE="bold"/></Styles><Tags><OtherTag ID="b" LABEL="MainZone:column#1"/>` +
				`<OtherTag ID="h" LABEL="HeadingLine"/><OtherTag ID="d" LABEL="DefaultLine"/></Tags><Layout><Page>` +
				`<TextBlock TAGREFS="b" STYLEREFS="s"><TextLine TAGREFS="h"><String CONTENT="A"/></TextLine><TextLine TAGREFS="d">` +
				`<String CONTENT="b" STYLE="italics"><ALTERNATIVE>h</ALTERNATIVE></String><HYP CONTENT="-"/></TextLine></TextBlock>` +
				`<ComposedBlock TYPE="Table"><TextBlock><TextLine><String CONTENT="c"/></TextLine></TextBlock></ComposedBlock></Page></Layout></alto>`,
			"heading: A/bold | body: b-/italic/bold?h+ | table: c",
		},
		"ABBYY": {
			`<document producer="ABBYY"><documentData><paragraphStyles><paragraphStyle id="n" role="footNote"/></paragraphStyles></documentData>` +
				`<page><block>` + par(`style="n"`, `<formatting italic="1"><wordRecVariants><wordRecVariant><variantText>o`+char("o")+
				`</variantText></wordRecVariant></wordRecVariants>`+char("a")+char("¬")+`</formatting>`) + `</block><block blockType="Table">` +
				`<row><cell colSpan="2">` + par("", char("b")) + `</cell><cell>` + par("", char("c")) + `</cell></row></block></page></document>`,
			"footnote: a¬/italic?o+ | table{1 0 0 1 2}: b | table{1 0 2 1 1}: c",
		},
		"Azure": {
			`{"analyzeResult":{"pages":[{"words":[{"content":"7","span":{"offset":0}},{"content":"b","span":{"offset":2}}],"lines":[` +
				`{"content":"7","spans":[{"offset":0,"length":1}]},{"content":"b","spans":[{"offset":2,"length":1}]}]}],` +
				`"paragraphs":[{"role":"pageNumber","spans":[{"offset":0,"length":1}]},{"spans":[{"offset":2,"length":1}]}],` +
				`"tables":[{"cells":[{"rowIndex":1,"columnIndex":0,"spans":[{"offset":2,"length":1}]}]}],` +
				`"styles":[{"fontStyle":"italic","spans":[{"offset":2,"length":1}]}]}}`,
			"page-number: 7 | table{1 1 0 1 1}: b/italic",
		},
		"Textract": {
			`{"DocumentMetadata":{},"Blocks":[{"BlockType":"PAGE"},{"BlockType":"LINE","Id":"1","Text":"A"},` +
				`{"BlockType":"LINE","Id":"2","Relationships":[{"Type":"CHILD","Ids":["w"]}]},{"BlockType":"WORD","Id":"w","Text":"b"},` +
				`{"BlockType":"LAYOUT_TITLE","Relationships":[{"Type":"CHILD","Ids":["1"]}]},` +
				`{"BlockType":"TABLE","Relationships":[{"Type":"CHILD","Ids":["c"]}]},` +
				`{"BlockType":"CELL","Id":"c","RowIndex":2,"ColumnIndex":1,"Relationships":[{"Type":"CHILD","Ids":["w"]}]}]}`,
			"heading: A | table{1 1 0 1 1}: b",
		},
		"Vision": {
			`{"fullTextAnnotation":{"pages":[{"blocks":[{"blockType":"TABLE","paragraphs":[{"words":[` +
				`{"symbols":[{"text":"a","property":{"detectedBreak":{"type":"HYPHEN"}}}]}]}]}]}]}}`,
			"table: a-+",
		},
	} {
		if got := partsOf(mustRead(t, c.file)[0]); got != c.want {
			t.Errorf("%s:\ngot  %s\nwant %s", name, got, c.want)
		}
	}
}

func TestACorrectedWordKeepsItsStyleAndItsBlockItsRole(t *testing.T) {
	p := format.Edit{Correct: []format.Correction{{First: 2, End: 3, Text: "ward"}}, Replace: map[int]string{2: "word mare"}}.Apply(everyPart())
	if got := partsOf(p); !strings.Contains(got, "body: ward/bold more/italic/spaced | heading: word/small-caps mare/italic/spaced") {
		t.Error(got)
	}
}
