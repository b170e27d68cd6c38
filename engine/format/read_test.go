package format_test

import (
	"errors"
	"flag"
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"catchword/engine/files"
	"catchword/engine/format"
	"catchword/engine/page"
)

// TestMain seeds the property tests, unless the command line gives another seed.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

func hocr(body string) string {
	return `<html><head><meta name="ocr-system" content="test"></head><body><div class="ocr_page" title="bbox 0 0 900 900">` + body +
		`</div></body></html>`
}

func hocrLine(words ...string) string {
	const word = `<span class="ocrx_word">`
	return `<span class="ocr_line">` + word + strings.Join(words, `</span> `+word) + `</span> </span>`
}

func alto(software, line string) string {
	return `<alto><Description><Processing><processingSoftware><softwareName>` + software +
		`</softwareName></processingSoftware></Processing></Description>` +
		`<Layout><Page><PrintSpace><TextBlock><TextLine>` + line + `</TextLine></TextBlock></PrintSpace></Page></Layout></alto>`
}

func placedALTO(line string) string {
	return strings.Replace(alto("", line), "<TextLine>", `<TextLine HPOS="1" VPOS="2" WIDTH="30" HEIGHT="40">`, 1)
}

func pageXML(content string) string {
	return `<PcGts><Page imageWidth="900" imageHeight="900">` + content + `</Page></PcGts>`
}

func equiv(text string) string { return `<TextEquiv><Unicode>` + text + `</Unicode></TextEquiv>` }

const tsvHeader = "level\tpage_num\tblock_num\tpar_num\tline_num\tword_num\tleft\ttop\twidth\theight\tconf\ttext\n"

// outlineOf parts pages by " || ", blocks by " | ", lines by " / " and boxes by
// " ", and gives each box its place and confidence if it has them.
func outlineOf(pages ...*page.Page) string {
	var b strings.Builder
	for n, p := range pages {
		b.WriteString(strings.Repeat(" || ", min(n, 1)))
		for k, block := range p.Blocks {
			b.WriteString(strings.Repeat(" | ", min(k, 1)))
			for i, l := range p.Lines[block.First:block.End] {
				b.WriteString(strings.Repeat(" / ", min(i, 1)))
				for j, w := range p.Boxes[l.First:l.End] {
					b.WriteString(strings.Repeat(" ", min(j, 1)) + w.Text)
					if r := w.Rect; r != (image.Rectangle{}) {
						fmt.Fprintf(&b, "@%d,%d,%d,%d", r.Min.X, r.Min.Y, r.Max.X, r.Max.Y)
					}
					if page.Known(w.Confidence) {
						fmt.Fprintf(&b, "~%.2f", w.Confidence)
					}
				}
			}
		}
	}
	return b.String()
}

func mustRead(t interface {
	Helper()
	Fatalf(string, ...any)
}, src string) []*page.Page {
	t.Helper()
	pages, _, err := format.Read([]byte(src), "page.txt")
	if err != nil {
		t.Fatalf("%v, reading %.2000s", err, src)
	}
	return pages
}

// dialects are small files as producers write them, with what they say.
var dialects = []struct{ name, src, want string }{
	{
		"unescaped text", hocr(hocrLine("a<b", "<?", "x<i>y", "<!--", "A&B", "&notit;", "<a b>", "-->", "&shy;&#x17f;")),
		"a<b <? x<i>y <!-- A&B &notit; <a b> --> \u00adſ",
	},
	{"comment and CDATA", hocr(hocrLine("a<!-- <b> -->b", "<![CDATA[<&]]>")), "ab <&"},
	{
		"HTML 4", `<HTML><BODY><DIV CLASS=ocr_page TITLE="bbox 0 0 9 9"><P><SPAN CLASS=ocr_line TITLE="bbox 1 2 3 4">a  b</span><BR><P><SPAN CLASS=ocr_line>c</SPAN></DIV>`, "a b@1,2,3,4 | c",
	},
	{
		"several classes", hocr(`<span class="bold ocr_line"><span class="ocrx_word x" title="x_wconf 7;bbox 4 3 2 1">a</span></span>`),
		"a@2,1,4,3~0.07",
	},
	{"apostrophe in the image name", `<div class='ocr_page' title='image "l'an;1.png"; bbox 0 0 9 9'>` + hocrLine("a") + `</div>`, "a"},
	{"fragment", hocrLine("a", "b"), "a b"},
	{"words in no line", hocr(`<p class="ocr_par"><span class="ocrx_word" title="bbox 5 0 9 4">a</span><b><span class="ocrx_word" title="bbox 10 0 15 4">b</span></b>` +
		`<span class="ocrx_word" title="bbox 0 5 4 9">c</span></p>`), "a@5,0,9,4 b@10,0,15,4 / c@0,5,4,9"},
	{"paragraph with no lines", hocr(`<p class="ocr_par" title="bbox 1 1 5 5">a b</p>`), "a b@1,1,5,5"},
	{"header around lines", hocr(`<div class="ocr_header">` + hocrLine("a") + hocrLine("b") + `</div>` + hocrLine("c")), "a / b | c"},
	{
		"Tesseract 3.01", hocr(`<span class="ocr_line"><span class="ocr_word" title="bbox 1 2 3 4"><span class="ocrx_word" title="x_wconf -2">a</span></span></span>`), "a@1,2,3,4",
	},
	{
		"timesteps", hocr(hocrLine(`a <span class="ocr_symbol" id="symbol_1"><span id="timestep1"><span id="choice_1">o</span></span></span>`)), "a",
	},
	{
		"boxes on characters only", hocr(hocrLine(`<span title="x_bboxes 1 2 3 4">a</span> <span title="x_bboxes 3 1 6 4">b</span>`)),
		"ab@1,1,6,4",
	},
	{
		"x_wconf up to 1", hocr(`<span class="ocr_line">` + strings.Repeat(`<span class="ocrx_word" title="x_wconf 0.9">a</span>`, 3) +
			`</span>`), "a~0.90 a~0.90 a~0.90",
	},
	{
		"page without its end tag", `<html><body><div class="ocr_page">` + hocrLine("a") + `<div class="ocr_page">` + hocrLine("b") +
			`</div></body></html>`, "a || b",
	},
	{"docTR's blocks after their page", `<html><body><div class="ocr_page" title="image; bbox 0 0 9 9"/><!-- --><div class="ocr_carea">` +
		hocrLine("a") +
		`</div><div class="ocr_page"/><div class="ocr_page"/>` + hocrLine("b") + `</body></html>`, "a ||  || b"},
	{"an end tag too many", hocr(hocrLine("a") + "</div>" + hocrLine("b")), "a / b"},
	{
		"odd boxes", hocr(`<span class="ocr_line"><span class="ocrx_word" title="bbox -5 -6 1e99 2.5">a</span><span class="ocrx_word" title="bbox 1 NaN 2">b</span></span>`), "a@-5,-6,268435456,3 b",
	},
	{
		"Tesseract's percentages", alto("tesseract 5.3",
			`<String CONTENT="a" WC="0.9"/><String CONTENT="b" WC="0.90"/><String CONTENT="c" WC="0.100"/>`), "a~0.09 b~0.90 c~1.00",
	},
	{
		"Tesseract's percentages beside a transcription",
		alto("tesseract 5.3", `<String CONTENT="a" WC="0.9"/><String CONTENT="b" WC="1.0000"/>`), "a~0.09 b~1.00",
	},
	{"mended Tesseract", alto("tesseract 6", `<String CONTENT="a" WC="0.9"/><String CONTENT="b" WC="0.09"/>`), "a~0.90 b~0.09"},
	{
		"not Tesseract", alto("docWorks", `<String CONTENT="a" WC="0.9"/><String CONTENT="b" WC="0,5"/><String CONTENT="c" WC="87"/>`),
		"a~0.90 b~0.50 c",
	},
	{
		"hyphens", alto("", `<String CONTENT="x"/><String CONTENT="a" SUBS_CONTENT="ab"><ALTERNATIVE>o</ALTERNATIVE></String><HYP CONTENT="175"/>`), "x a-",
	},
	{"only the line is placed", placedALTO(`<String CONTENT="a b"/>`), "a b@1,2,31,42"},
	{"words share their line", placedALTO(`<String CONTENT="a"/><String CONTENT="b"/>`), "a@1,2,11,42 b@21,2,31,42"},
	{
		"words without a height", placedALTO(`<String CONTENT="a" HPOS="1" WIDTH="4"/><String CONTENT="b" HPOS="7" VPOS="5" WIDTH="2"/>`),
		"a@1,2,5,42 b@7,5,9,42",
	},
	{"only a polygon", alto("", `<String CONTENT="a"><Shape><Polygon POINTS="(1,2) (7,3) (4,9)"/></Shape></String>`), "a@1,2,7,9"},
	{"joined files", alto("", `<String CONTENT="a"/>`) + `<?xml version="1.0"?>` + alto("", `<String CONTENT="b"/>`), "a || b"},
	{"ALTO reading order", `<alto><ReadingOrder><OrderedGroup><ElementRef REF="c"/><ElementRef REF="b1"/></OrderedGroup></ReadingOrder><Layout><Page>` +
		`<TextBlock ID="b1"><TextLine><String CONTENT="b"/></TextLine></TextBlock><ComposedBlock ID="c"><TextBlock><TextLine><String CONTENT="a"/></TextLine></TextBlock></ComposedBlock></Page></Layout></alto>`, "a | b"},
	{
		"entities stay text", `<!DOCTYPE alto [<!ENTITY x SYSTEM "file:///nonexistent"><!ENTITY y "&x;&x;">]>` +
			alto("", `<String CONTENT="&x;"/><String CONTENT="&y;"/>`), "&x; &y;",
	},
	{"nested reading order", pageXML(`<ReadingOrder><OrderedGroup><RegionRefIndexed index="10" regionRef="c"/><UnorderedGroupIndexed index="2"><RegionRef regionRef="t"/></UnorderedGroupIndexed></OrderedGroup></ReadingOrder>` +
		`<TextRegion id="d"><TextLine>` + equiv("d") + `</TextLine></TextRegion><TextRegion id="c"><TextLine>` + equiv("c") +
		`</TextLine></TextRegion>` +
		`<TableRegion id="t"><TableCell><TextLine>` + equiv("a") + `</TextLine></TableCell><TextRegion><TextLine>` + equiv("b") +
		`</TextLine></TextRegion></TableRegion>`), "a | b | c | d"},
	{"indexed lines and readings", pageXML(`<TextRegion><TextLine index="1">` + equiv("b") +
		`</TextLine><TextLine index="0"><TextEquiv index="2"><Unicode>o</Unicode></TextEquiv>` +
		`<TextEquiv index="1" conf="0.5"><Unicode>a</Unicode></TextEquiv></TextLine></TextRegion>`), "a~0.50 / b"},
	{
		"words without text", pageXML(`<TextRegion><TextLine><Baseline points="1,5 9,6"/><Word><Coords points="1,1 2,2"/></Word>` +
			equiv("a b") + `</TextLine></TextRegion>`), "a b@1,5,9,6",
	},
	{"text on regions only", pageXML(`<TextRegion><Coords points="0,0 9,20"/>` + equiv("a\nb") + `</TextRegion>`), "a@0,0,9,10 / b@0,10,9,20"},
	{"ABBYY variants", `<document producer="ABBYY"><page><block><row><cell><text><par><line><formatting><wordRecVariants><wordRecVariant><variantText><charParams>o</charParams></variantText></wordRecVariant></wordRecVariants>` +
		`<charParams l="1" t="1" r="2" b="4" charConfidence="80"><charRecVariants><charRecVariant>e</charRecVariant></charRecVariants>a</charParams></formatting>` +
		`<formatting><charParams l="2" t="1" r="5" b="4" charConfidence="255">b</charParams><charParams/><charParams>c</charParams></formatting></line></par></text></cell></row></block></page></document>`, "ab@1,1,5,4~0.80 c"},
	{
		"TSV of word rows", tsvHeader +
			"5\t1\t1\t1\t1\t1\t1\t2\t3\t4\t96.5\t\"a\r\n5\t1\t1\t1\t2\t1\t1\t2\t3\t4\t-1\tb\n\n4\t2\t1\t1\t1\t0\t0\t0\t0\t0\t-1\n5\t2\t1\t1\t1\t1\t0\t0\t0\t0\t0\tc", `"a@1,2,4,6~0.96 / b@1,2,4,6 || c~0.00`,
	},
	{
		"TSV saved by pandas", "Page 7\n,text," + strings.ReplaceAll(strings.TrimSuffix(tsvHeader, "\ttext\n"), "\t", ",") +
			"\n0,\"a,\"\"\",5,1,1,1,1,1,1,2,3.0,4,50\n,,\n", `a,"@1,2,4,6~0.50`,
	},
	{"a byte of Windows-1252 in UTF-8", hocr(hocrLine("äö\xfc")), "äöü"},
	{"plain text", "<a b\r\nc\x07\r\r d\n\f\fe\n\f", "<a b / c\ufffd | d ||  || e"},
	{
		"PDF text", `<html><head></head><body><doc><page width="72" height="72"><flow><block><line><word xMin="6" yMin="0.06" xMax="12" yMax="3">a&amp;</word></line></block></flow></page></doc></body></html>`, "a&@100,1,200,50",
	},
}

func TestDialects(t *testing.T) {
	for _, c := range dialects {
		if got := outlineOf(mustRead(t, c.src)...); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestCharacterConfidenceRunsUpToOne(t *testing.T) {
	for src, want := range map[string][]float32{
		alto("", `<String CONTENT="abc" WC="0.7" CC="009"/>`):                                                       {1, 1, 0},
		alto("", `<String CONTENT="abc" WC="0.7" CC="9 9 0"/>`):                                                     {1, 1, 0},
		alto("", `<String CONTENT="a"><Glyph GC="0.5"/></String>`):                                                  {0.5},
		hocr(`<span class="ocr_line"><span class="ocrx_word" title="bbox 0 0 1 1, x_confs 0.5 1">ab</span></span>`): {0.5, 1},
		hocr(`<span class="ocr_line"><span class="ocrx_word" title="x_conf 50">ab</span></span>`):                   {0.5, 0.5},
		hocr(hocrLine(`<span title="x_conf 25">a</span><span title="x_conf 1">b</span>`)):                           {0.25, 0.01},
	} {
		p := mustRead(t, src)[0]
		if !slices.Equal(p.Boxes[0].CharConfidence, want) || !page.Known(p.Lines[0].Confidence) {
			t.Errorf("%s gives %v and the line %v, want %v", src, p.Boxes[0].CharConfidence, p.Lines[0].Confidence, want)
		}
	}
}

func TestLinesShowWhichWayOcropyCounts(t *testing.T) {
	for ys, upward := range map[[3]int]bool{{90, 50, 10}: true, {10, 50, 90}: false} {
		src := `<html><head><meta name="ocr-system" content="ocropus-0.4"></head><body><div class="ocr_page" title="file a.png">`
		for _, y := range ys {
			src += fmt.Sprintf(`<span class="ocr_line" title="bbox 0 %d 9 %d">a</span>`, y-10, y+10)
		}
		own := mustRead(t, src+`</div></body></html>`)[0]
		fitted := format.Fit(own, 50, 100, 0)
		if own.Upward != upward || fitted.Lines[0].Rect != image.Rect(0, 0, 9, 20) {
			t.Errorf("lines at %v: Upward is %v, and the first is fitted to %v", ys, own.Upward, fitted.Lines[0].Rect)
		}
		if back := format.Unfit(page.Transcription{Rect: fitted.Lines[2].Rect}, fitted, own); back.Rect != own.Lines[2].Rect {
			t.Errorf("Unfit gives %v, want %v", back.Rect, own.Lines[2].Rect)
		}
	}
}

func TestPhysicalUnitsWithoutPageSize(t *testing.T) {
	own := mustRead(t, `<alto><Description><MeasurementUnit>mm10</MeasurementUnit></Description><Layout><Page><TextBlock><TextLine>`+
		`<String CONTENT="a" HPOS="254" VPOS="254" WIDTH="254" HEIGHT="254"/></TextLine></TextBlock></Page></Layout></alto>`)[0]
	for _, c := range []struct{ side, dpi, want int }{{2000, 400, 400}, {2000, 0, 300}, {200, 0, 100}} {
		fitted := format.Fit(own, c.side, c.side, float64(c.dpi))
		box := fitted.Boxes[0].Rect
		if back := format.Unfit(page.Transcription{Rect: box}, fitted, own); box != image.Rect(c.want, c.want, 2*c.want, 2*c.want) ||
			back.Rect != own.Boxes[0].Rect {
			t.Errorf("%+v: fitted to %v, and back to %v", c, box, back.Rect)
		}
	}
}

func TestPageSizeInOtherUnitsThanItsBoxes(t *testing.T) {
	own := mustRead(t, `<alto><Description><MeasurementUnit>inch1200</MeasurementUnit></Description><Layout><Page WIDTH="900" HEIGHT="900"><TextBlock><TextLine>`+
		`<String CONTENT="a" HPOS="1200" VPOS="1200" WIDTH="400" HEIGHT="400"/></TextLine></TextBlock></Page></Layout></alto>`)[0]
	if got := format.Fit(own, 900, 900, 0).Boxes[0].Rect; got != image.Rect(300, 300, 400, 400) {
		t.Errorf("fitted to %v", got)
	}
}

func TestPropertyWithoutValue(t *testing.T) {
	if p := mustRead(t, `<div class="ocr_page" title="image; bbox 0 0 7 9"/>`)[0]; p.Width != 7 || p.Image != "" {
		t.Errorf("got %+v", p)
	}
}

func TestWhatAPageSaysOfItself(t *testing.T) {
	sheet := func(title string) string {
		return `<div class="ocr_page" title='` + title + `'><div class="ocr_photo" title="bbox 1 1 2 2"></div><p class="ocr_par" lang="frk">` +
			hocrLine("a") + `</p></div>`
	}
	pages := mustRead(t, sheet(`image "C:\a; b.tif"; bbox 0 0 8 9; ppageno 1`)+sheet(`image "C:\a; b.tif"; bbox 4 4 8 9; ppageno 3`)+
		sheet(`image "c.tif"; ppageno 4`))
	var got []string
	for _, p := range pages {
		got = append(got, fmt.Sprint(p.Image, "|", p.Frame, p.Width, p.Height, "|", p.Language, len(p.Pictures)))
	}
	if want := []string{`C:\a; b.tif|0 8 9|frk1`, `C:\a; b.tif|2 0 0|frk1`, `c.tif|0 0 0|frk1`}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func encode(t *testing.T, e encoding.Encoding, text string) string {
	out, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func TestEncodingsGiveTheSameText(t *testing.T) {
	declare := func(label, src string) string { return `<?xml version="1.0" encoding="` + label + `"?>` + "\r\n" + src }
	const text = "Bär—é"
	for _, src := range []string{alto("", `<String CONTENT="`+text+`"/>`), hocr(hocrLine(text))} {
		for name, saved := range map[string]string{
			"mark against label":  "\ufeff" + declare("iso-8859-1", src),
			"UTF-8 against label": declare("UTF-16", src),
			"UTF-16":              encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), declare("UTF-8", src)),
			"UTF-16 without mark": encode(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), src),
			"Windows-1252":        encode(t, charmap.Windows1252, declare("UTF-8", src)),
			"unofficial label":    encode(t, charmap.Windows1252, declare("Latin_1", src)),
			"Mac Roman":           encode(t, charmap.Macintosh, declare("macintosh", src)),
			"decomposed":          norm.NFD.String(src),
		} {
			if got := mustRead(t, saved)[0].Text(); got != text {
				t.Errorf("%s: got %q", name, got)
			}
		}
	}
}

func isOtherFile(err error) bool {
	return err != nil && strings.Contains(err.Error(), "not an OCR file")
}

func TestOtherFilesAreNotOCR(t *testing.T) {
	for name, src := range map[string]string{
		"README.txt": "Scanned in 1999.", "00_readme_v2.TXT": "x", "LICENSE.txt": "", "manifest-md5.txt": "x", "notes.md": "x",
		"mets.xml": `<?xml version="1.0"?><mets:mets><a/></mets:mets>`, "word.xml": `<w:document><w:body/></w:document>`,
		"index.html": `<html><head></head><body><p>The class ocr_page of hOCR`, "prices.tsv": "level\tprice\n1\t2\n",
	} {
		if _, _, err := format.Read([]byte(src), name); !isOtherFile(err) || format.Sniff([]byte(src), name) != format.None {
			t.Errorf("%s: the error is %v", name, err)
		}
	}
	for _, name := range []string{"notes_0012.txt", "0001.gt.txt", "logik.txt"} {
		if format.Sniff([]byte("Text"), name) != format.Text {
			t.Errorf("%s is not taken for text", name)
		}
	}
}

func TestRefusalsNameFileAndCause(t *testing.T) {
	const tooMany = 200_001
	for _, c := range []struct{ name, src, cause string }{
		{"a.xml", "", "empty"},
		{"a.txt", "", "empty"},
		{"a.hocr", " \n", "empty"},
		{"a.txt", "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "binary"},
		{"a.xml", "Not found", "not XML"},
		{"a.hocr", "<html><body>Not found</body></html>", "no page"},
		{"a.xml", "<alto><Layout/></alto>", "no page"},
		{"a.xml", `<?xml version="1.0"?><al`, "cut off"},
		{"a.hocr", `<html><body><div class="ocr_page"/><div class="ocr_carea">` + hocrLine("a"), "cut off"},
		{"a.txt", "\xc2\xee\xe9\xed\xe0 \xe8", "save the file as UTF-8"},
		{"a.tsv", tsvHeader + "5\t1\t1\t1", "row 2"},
		{"a.tsv", tsvHeader + "1\t1\t0\t0\t0\t0\t0\t0\t1,261\t1,744\t-1\t\n", "whole numbers"},
		{"a.hocr", hocr(strings.Repeat("<div>", 256)), "limit of 256"},
		{"a.hocr", hocr(hocrLine(slices.Repeat([]string{"a"}, tooMany)...)), "limit of 200000 words"},
		{"a.hocr", hocr(hocrLine(strings.Repeat("a ", tooMany))), "limit of 200000 words"},
		{"a.xml", alto("", strings.Repeat(`<String CONTENT="a" CC="1"/>`, tooMany+9)), "limit of 200000 words"},
		{"a.xml", pageXML(`<TextRegion>` + equiv(strings.Repeat("a\n", tooMany)) + `</TextRegion>`), "limit of 200000 words"},
		{"a.txt", strings.Repeat("a\n", tooMany), "limit of 200000 words"},
		{"a.txt", strings.Repeat("a\f", 100_001), "limit of 100000 pages"},
		{"a.txt", strings.Repeat("a ", 4_000_001), "4 million words"},
		{"a.xml", alto("", strings.Repeat("<", 10_000_001)), "10 million elements"},
	} {
		_, _, err := format.Read([]byte(c.src), c.name)
		if err == nil || isOtherFile(err) || !strings.HasPrefix(err.Error(), c.name+": ") || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%.60q: the error is %v, want one with %q", c.src, err, c.cause)
		}
	}
}

func TestHugeFileIsRefusedUnread(t *testing.T) {
	path := filepath.Join(t.TempDir(), "huge.hocr")
	if err := errors.Join(os.WriteFile(path, nil, 0o600), os.Truncate(path, files.MaxSize+1)); err != nil {
		t.Fatal(err)
	}
	if _, _, err := format.ReadFile(path); !errors.Is(err, files.ErrTooLarge) {
		t.Errorf("the error is %v", err)
	}
}

// checkPage holds a page to the promises of package page.
func checkPage(t *testing.T, p *page.Page) {
	lines, boxes := 0, 0
	for _, b := range p.Blocks {
		if b.First != lines || b.End <= b.First || b.ID == "" {
			t.Fatalf("bad block %+v", b)
		}
		lines = b.End
	}
	for i, l := range p.Lines {
		if l.First != boxes || l.End <= l.First || l.Text == "" {
			t.Fatalf("bad line %+v", l)
		}
		boxes = l.End
		for _, w := range p.Boxes[l.First:l.End] {
			if w.Line != i || w.Text == "" || w.Rect != w.Rect.Canon() || math.Abs(w.Confidence-0.5) > 0.5 {
				t.Fatalf("bad box %+v", w)
			}
		}
	}
	if lines != len(p.Lines) || boxes != len(p.Boxes) {
		t.Fatalf("%d lines and %d boxes belong to nothing", len(p.Lines)-lines, len(p.Boxes)-boxes)
	}
}

// FuzzRead has seeds of every format. Whatever reads must also write, read back,
// and take an edit.
func FuzzRead(f *testing.F) {
	for _, c := range slices.Concat(dialects, services) {
		f.Add(c.src, uint8(5))
	}
	f.Fuzz(func(t *testing.T, src string, choice uint8) {
		pages, kind, err := format.Read([]byte(src), "page.txt")
		if err != nil {
			return
		}
		var edits []format.Edit
		for _, p := range pages {
			checkPage(t, p)
			checkPage(t, format.Fit(p, 100, 200, 0))
			for _, to := range []format.Kind{format.HOCR, format.ALTO, format.PAGE} {
				if got := mustRead(t, write(t, to, p))[0]; !slices.Equal(texts(got), texts(p)) {
					t.Fatalf("through %s, %q became %q", to, texts(p), texts(got))
				}
			}
			e := format.Edit{Drop: []bool{choice&1 > 0, choice&2 > 0, choice&4 > 0}}
			if choice&8 > 0 {
				e.Replace, e.Add = map[int]string{int(choice >> 6): "new <words>"}, []page.Transcription{{Rect: image.Rect(1, 1, 9, 9), Text: "more"}}
			}
			checkPage(t, e.Apply(p))
			edits = append(edits, e)
		}
		if err := format.Rewrite(new(strings.Builder), []byte(src), "page.txt", edits); err != nil && kind.Rewritable() {
			t.Fatal(err)
		}
	})
}

func texts(p *page.Page) []string {
	var texts []string
	for _, b := range p.Boxes {
		texts = append(texts, b.Text)
	}
	return texts
}
