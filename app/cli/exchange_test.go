package cli

import (
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/engine/raster"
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

func TestCleanedPagesStayOnTheirImagesPixels(t *testing.T) {
	t.Chdir(t.TempDir())
	var scan strings.Builder
	ok(0, png.Encode(&scan, image.NewGray(image.Rect(0, 0, 1000, 1000))))
	write("book/1.png", scan.String())
	write("book/1.hocr", linesAt("500 970 1000 1000 corner"))
	run(t, 0, "truth import book book/1.hocr")
	for _, as := range []string{"page", "page2013", "alto"} {
		run(t, 0, "clean book --with-images --to "+as+" -o "+as)
		p := ok(first(format.ReadFile(as + "/1.xml")))
		l := p.Lines[0]
		for _, at := range slices.Concat(l.Outline, l.Baseline, []image.Point{l.Rect.Max, p.Blocks[0].Rect.Max, p.Boxes[0].Rect.Max}) {
			if !at.In(p.Bounds()) {
				t.Errorf("%s has a point at %v", as, at)
			}
		}
	}
}

// kraken turns a JPEG as its Exif data asks, which OCR of the stored pixels does not expect.
func TestAnExportedImageAsksForNoTurn(t *testing.T) {
	inCase(t, "photo-turned-by-exif")
	ok(0, os.Remove("book/0001.xml"))
	write("book/0001.hocr", strings.Replace(linesAt("100 100 600 140 word"), "0 0 1000 1000", "0 0 1500 1100", 1))
	run(t, 0, "truth import book book/0001.hocr")
	for dir, command := range map[string]string{"gt": "truth export book --for page", "out": "clean book --with-images --to page"} {
		run(t, 0, command+" -o "+dir)
		p := ok(first(format.ReadFile(dir + "/0001.xml")))
		if scan := ok(raster.Stat(filepath.Join(dir, p.Image)))[0]; scan.Orientation.Changes() || scan.Width != 1500 || p.Width != 1500 {
			t.Errorf("%s: a page of %v has the image %+v", command, p.Bounds(), scan)
		}
	}
}

func TestCompareTakesAnyModelsNameBeforeTheEnding(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, model := range []string{"mymodel", "frak2021", "deu_latf", "GT4HistOCR-v1.2"} {
		for _, dir := range []string{"gt", model + "-beside"} {
			write(dir+"/l0.gt.txt", "word")
		}
		for _, dir := range []string{model, model + "-beside"} {
			write(dir+"/l0."+model+".txt", "ward")
		}
		wantColumn(t, "compare gt "+model, "errors", "1")
		wantColumn(t, "compare "+model+"-beside "+model+"-beside", "errors", "1")
	}
	write("frak2021/l0.frak2024.txt", "word")
	wantIn(t, run(t, 1, "compare gt frak2021").messages, "several readings")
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
