package cli

import (
	"fmt"
	"image/png"
	"path/filepath"
	"strings"
	"testing"

	"catchword/engine/format"
	"catchword/engine/page"
)

// linesAt is the hOCR of lines of one word each, given as "x0 y0 x1 y1 text".
func linesAt(lines ...string) string {
	text := `<html><body><div class="ocr_page" title="bbox 0 0 1000 1000">`
	for _, l := range lines {
		at := strings.LastIndexByte(l, ' ')
		text += fmt.Sprintf(`<span class="ocr_line" title="bbox %[1]s"><span class="ocrx_word" title="bbox %[1]s; x_wconf 95">%s</span></span>`, l[:at], l[at+1:])
	}
	return text + "</div></body></html>"
}

const boxColumns = "page,x0,y0,x1,y1,"

func TestHalfFilledSpreadsheetsAreImported(t *testing.T) {
	t.Chdir(t.TempDir())
	write("book/1.hocr", onePage("one", "two", "three"))
	write("labels.csv", boxColumns+"label\n1,0,100,100,130,noise\n1,120,100,220,130,\n1,240,100,340,130, \n")
	write("lines.csv", boxColumns+"text\n1,0,100,1900,130,One two three\n1,0,200,1900,230,\n")
	r := run(t, 0, "labels import book labels.csv")
	wantIn(t, r.out+r.messages, "1 label", "2 empty rows")
	r = run(t, 0, "truth import book lines.csv")
	wantIn(t, r.out+r.messages, "1 transcribed line", "1 empty row")
}

func TestDerivedLabelsStayDerivedThroughExportAndImport(t *testing.T) {
	t.Chdir(t.TempDir())
	write("book/1.hocr", onePage("one", "two"))
	write("copy/1.hocr", onePage("one", "two"))
	write("lines.csv", boxColumns+"text\n1,0,100,1900,130,one two\n")
	run(t, 0, "truth import book lines.csv --label-boxes")
	run(t, 0, "labels export book -o labels.csv")
	for _, dir := range []string{"book", "copy"} {
		run(t, 0, "labels import "+dir+" labels.csv")
		wantColumn(t, "assess --level word "+dir, "source", "derived derived")
	}
	write("labels.csv", strings.Replace(content("labels.csv"), "text,derived", "noise,derived", 1))
	run(t, 0, "labels import book labels.csv")
	wantColumn(t, "assess --level word book", "source", "curator derived")
}

func TestAnInitialIsExportedBeforeItsLine(t *testing.T) {
	t.Chdir(t.TempDir())
	write("book/1.hocr", linesAt("100 50 900 90 heading", "230 100 900 140 nfang", "230 150 900 190 second", "100 250 900 290 third"))
	write("lines.csv", boxColumns+"text\n1,230,100,900,140,nfang\n1,230,150,900,190,second\n1,100,104,220,230,A\n1,100,50,900,90,heading\n")
	run(t, 0, "truth import book lines.csv")
	run(t, 0, "clean book --to text -o out")
	wantIn(t, content("out/1.txt"), "heading\nA\nnfang\nsecond\n")
	run(t, 0, "truth export book --for page -o gt")
	wantIn(t, content("gt/1.xml"), "heading\nA\nnfang\nsecond<")
}

func TestATranscriptionReordersTheLinesThatItReplaces(t *testing.T) {
	t.Chdir(t.TempDir())
	a, b, c, d := "100 100 400 140 alpha", "100 150 400 190 beta", "500 100 900 140 gamma", "500 150 900 190 delta"
	write("book/1.hocr", linesAt(a, c, b, d))
	write("truth/1.hocr", linesAt(a, b, c, d))
	run(t, 0, "truth import book truth")
	run(t, 0, "clean book -o out")
	wantColumn(t, "assess out --level line", "text", "alpha beta gamma delta")
}

func TestTruthOfOtherProportionsIsRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	write("book/1.hocr", onePage("one"))
	write("truth/1.hocr", linesAt("0 100 100 130 one"))
	wantIn(t, run(t, 1, "truth import book truth").messages, "1000 x 1000", "2000 x 300")
}

func TestCleanInModernForms(t *testing.T) {
	t.Chdir(t.TempDir())
	write("book/1.hocr", onePage("Waſſer", "uͤber", "voꝛ", "ﬁnden", "und"))
	write("labels.csv", boxColumns+
		"label\n1,0,100,100,130,text\n1,120,100,220,130,text\n1,240,100,340,130,text\n1,360,100,460,130,text\n1,480,100,580,130,text\n")
	run(t, 0, "labels import book labels.csv")
	for _, as := range []string{"same", "alto"} {
		run(t, 0, "clean book --modern --to "+as+" -o "+as)
		wantColumn(t, "assess --level word "+as, "text", "Wasser über vor finden und")
		wantColumn(t, "assess --level word "+as, "confidence", "0.8 0.8 0.8 0.8 0.8")
	}
}

func TestExportedLinesStayOnTheImagesPixels(t *testing.T) {
	t.Chdir(t.TempDir())
	write("book/1.hocr", linesAt("500 970 1000 1000 corner"))
	run(t, 0, "truth import book book/1.hocr")
	run(t, 0, "truth export book --for page -o out")
	wantIn(t, content("out/1.xml"), `<Coords points="500,970 999,970 999,999 500,999"/>`)
	if strings.Contains(content("out/1.xml"), "1000,") {
		t.Errorf("a point lies beyond the last pixel:\n%s", content("out/1.xml"))
	}
}

func TestExportsOfAPDFHavePageImages(t *testing.T) {
	inCase(t, "turned-pdf-page-one-word-a-line")
	run(t, 0, "truth import book book/scan.pdf")
	for target, file := range map[string]string{
		"page": "scan.xml", "alto": "scan.xml", "escriptorium": "scan.xml", "transkribus": "page/scan.xml",
	} {
		run(t, 0, "truth export book --for "+target+" -o "+target)
		p := ok(first(format.ReadFile(filepath.Join(target, file))))
		size := ok(png.DecodeConfig(strings.NewReader(content(filepath.Join(target, p.Image)))))
		if p.Image != "scan.png" || size.Width != p.Width || len(p.Lines) != 10 || len(p.Lines[0].Baseline) != 2 ||
			p.Lines[0].Frame().Quarters() != 3 {
			t.Errorf("%s: the image %s is %v, and the page %d wide with the lines %+v", target, p.Image, size, p.Width, p.Lines)
		}
	}
	wantIn(t, content("transkribus/page/scan.xml"), "pagecontent/2013-07-15")
	run(t, 0, "clean book --to page --with-images -o cleaned")
	wantIn(t, content("cleaned/scan.xml"), `imageFilename="scan.png"`)
	wantIn(t, content("cleaned/scan.png"), "PNG")
}

func first(pages []*page.Page, _ format.Kind, err error) (*page.Page, error) {
	if err != nil {
		return nil, err
	}
	return pages[0], nil
}
