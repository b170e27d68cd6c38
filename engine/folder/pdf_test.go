package folder

import (
	"cmp"
	"fmt"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"catchword/engine/internal/pdftest"
	"catchword/engine/raster"
	"catchword/internal/testkit"
)

// The scan of these tests has 100 by 200 pixels, and is black at scanInk.
var scanInk = image.Rect(20, 40, 60, 60)

func scanPixels() string {
	pixels := []byte(strings.Repeat("\xff", 100*200))
	for y := scanInk.Min.Y; y < scanInk.Max.Y; y++ {
		clear(pixels[y*100+scanInk.Min.X : y*100+scanInk.Max.X])
	}
	return string(pixels)
}

const (
	greyScan  = "/Width 100/Height 200/ColorSpace/DeviceGray/BitsPerComponent 8"
	wholePage = "72 0 0 144 0 0 cm /I0 Do"
)

// scannedPDF has a page of 72 by 144 points for each set of further page attributes.
// Unless they say /Bare, the invisible word "Wort" lies on the scan's ink.
func scannedPDF(attributes ...string) string {
	var pages []pdftest.Page
	for _, a := range attributes {
		p := pdftest.Page{Attributes: a, Content: "q " + wholePage + " Q"}
		if !strings.Contains(a, "/Bare") {
			p.Content += " BT 3 Tr /F 13 Tf 15 104 Td (Wort) Tj ET"
		}
		pages = append(pages, p)
	}
	return pdftest.File([]string{pdftest.Image(greyScan, scanPixels())}, pages...)
}

func pdfWithText(text, attributes string) string {
	return pdftest.File(nil, pdftest.Page{Attributes: attributes, Content: "BT 3 Tr " + text + " ET"})
}

func sheetOfPDF(t *testing.T, pdf string) Sheet {
	return sheets(t, open(t, collection(t, "a.pdf="+pdf), Options{}))[0]
}

// expectInk wants every way to read a sheet's pixels to give an image of the size, black just at ink.
func expectInk(t *testing.T, s Sheet, size image.Point, ink image.Rectangle) {
	t.Helper()
	testkit.Check(t, s.Err)
	scans := map[string]*raster.Scan{
		"scan": testkit.Must(s.Scan()), "picture": raster.NewScan(testkit.Must(s.Picture())), "master": testkit.Must(s.quickScanOfPDF()),
	}
	for way, scan := range scans {
		if s.Page.Bounds().Max != size || scan.Bounds().Max != size {
			t.Fatalf("%s is %v and its %s %v, want %v", s.Name, s.Page.Bounds(), way, scan.Bounds(), size)
		}
		if in, total := scan.Ink(ink), scan.Ink(scan.Bounds()); in != ink.Dx()*ink.Dy() || total != in {
			t.Errorf("the %s of %s has %d black pixels, %d of them at %v", way, s.Name, total, in, ink)
		}
	}
}

func TestPDF(t *testing.T) {
	root := collection(t, "-x.pdf="+scannedPDF("", "/Bare true", "/Rotate 90", "/CropBox[10 10 60 130]"))
	all := sheets(t, open(t, root, Options{}))
	expect(t, "pages", summary(root, all), "-x|-x.pdf|-x.pdf", "-x#2|-|-x.pdf", "-x#3|-x.pdf|-x.pdf", "-x#4|-x.pdf|-x.pdf")
	expect(t, "texts", testkit.Must(ComparableText(t.Context(), all[0].OCR)), "Wort", "", "Wort", "Wort")
	for i, s := range all {
		size, ink := image.Pt(100, 200), scanInk
		switch i {
		case 2:
			size, ink = image.Pt(200, 100), image.Rect(140, 20, 160, 60)
		case 3:
			size, ink = image.Pt(69, 167), scanInk.Sub(image.Pt(14, 19))
		}
		expectInk(t, s, size, ink)
		scan := testkit.Must(s.Scan())
		if scan.DPI != 100 {
			t.Errorf("%s has %v dpi", s.Name, scan.DPI)
		}
		if s.HasOCR && (s.Page.Text() != "Wort" || scan.Ink(s.Page.Boxes[0].Rect) < 550) {
			t.Errorf("%s has %+v", s.Name, s.Page.Boxes)
		}
	}
}

// A viewer's layout analysis makes columns of such wide spaces.
func TestPDFKeepsTheLinesOfItsTextLayer(t *testing.T) {
	text := "/F 4 Tf"
	for _, word := range strings.Fields("2,130,one 18,130,two 2,124,three 18,124,four 2,100,five 60,130,six 60,124,seven") {
		at := strings.Split(word, ",")
		text += fmt.Sprintf(" 1 0 0 1 %s %s Tm (%s) Tj", at[0], at[1], at[2])
	}
	text += " 1 -0.05 0.05 1 2 60 Tm (unquestionably sloping) Tj"
	p := sheets(t, open(t, collection(t, "a.pdf="+pdfWithText(text, "")), Options{}))[0].Page
	var blocks []string
	for i, b := range p.Blocks {
		blocks = append(blocks, p.BlockText(i))
		if !p.Lines[b.End-1].Rect.In(b.Rect) {
			t.Errorf("block %d, %v, does not hold its last line", i, b.Rect)
		}
	}
	expect(t, "blocks", blocks, "one two\nthree four", "five", "six\nseven", "unquestionably sloping")
}

func TestPDFBesideOtherFiles(t *testing.T) {
	root := collection(t, "1.hocr", "1.png", "1.pdf="+scannedPDF(""), "2.hocr", "2.png", "book.pdf="+scannedPDF("", ""),
		"cut.pdf=%PDF-1.4", "other.pdf="+scannedPDF(""))
	f := open(t, root, Options{})
	expect(t, "pages", summary(root, sheets(t, f)), "1|1.hocr|1.png", "2|2.hocr|2.png", "cut|cut.pdf|cut.pdf|failed",
		"other|other.pdf|other.pdf")
	if notes := f.Notes(); len(notes) != 1 || !strings.Contains(notes[0], "book.pdf") {
		t.Errorf("the notes are %q", notes)
	}
}

// coded returns the scan as ImageMagick writes it with some options.
func coded(t *testing.T, format string, options ...string) string {
	testkit.Need(t, "convert")
	cmd := exec.Command("convert", append(append([]string{"pgm:-"}, options...), format+":-")...)
	cmd.Stdin = strings.NewReader("P5 100 200 255\n" + scanPixels())
	return string(testkit.Must(cmd.Output()))
}

func TestPDFOfEveryCodingNeedsNoProgram(t *testing.T) {
	testkit.Need(t, "opj_compress")
	stem := filepath.Join(t.TempDir(), "a")
	write(t, stem+".pgm", coded(t, "pgm"))
	testkit.Check(t, exec.Command("opj_compress", "-i", stem+".pgm", "-o", stem+".jp2").Run())
	const bilevel = "/Width 100/Height 200/BitsPerComponent 1"
	const fax = bilevel + "/Filter/CCITTFaxDecode/DecodeParms<</K -1/Columns 100/Rows 200>>"
	group4, jpeg := coded(t, "group4", "-monochrome"), greyScan+"/Filter/DCTDecode"
	flat := func(entries, level string) string {
		return pdftest.Image("/Width 5/Height 10/ColorSpace/DeviceGray/BitsPerComponent 8"+entries, strings.Repeat(level, 50))
	}
	codings := map[string][]string{
		"JPEG":          {pdftest.Image(jpeg, coded(t, "jpeg", "-quality", "100"))},
		"inverted JPEG": {pdftest.Image(jpeg+"/Decode[1 0]", coded(t, "jpeg", "-negate", "-quality", "100"))},
		"JPEG 2000":     {pdftest.Image("/Width 100/Height 200/Filter/JPXDecode", string(testkit.Must(os.ReadFile(stem+".jp2"))))},
		"fax":           {pdftest.Image(fax+"/ColorSpace/DeviceGray", group4)},
		"stencil":       {pdftest.Image(fax+"/ImageMask true", group4)},
		"JBIG2":         {pdftest.Image(bilevel+"/ColorSpace/DeviceGray/Filter/JBIG2Decode", pdftest.JBIG2(100, 200, group4))},
		"layers":        {flat("", "\xf0"), flat("/Mask 5 0 R", "\x10"), pdftest.Image(fax+"/ImageMask true", group4)},
		"soft layers": {
			flat("", "\xf0"), flat("/SMask 5 0 R", "\x10"), pdftest.Image(fax+"/ColorSpace/DeviceGray/Decode[1 0]", group4),
		},
	}
	t.Setenv("PATH", "")
	for name, images := range codings {
		t.Run(name, func(t *testing.T) {
			content := wholePage
			if len(images) > 1 {
				content += " /I1 Do"
			}
			expectInk(t, sheetOfPDF(t, pdftest.File(images, pdftest.Page{Content: content})), image.Pt(100, 200), scanInk)
		})
	}
}

// A JPEG is read as it is stored, and the other image is drawn.
func TestPDFScanLiesAsItsPageDrawsIt(t *testing.T) {
	images := []string{pdftest.Image(greyScan+"/Filter/DCTDecode", coded(t, "jpeg", "-quality", "100")), pdftest.Image(greyScan, scanPixels())}
	const wide = "/MediaBox[0 0 144 72]"
	for _, c := range []struct {
		matrix, attributes string
		view               raster.Orientation
		crop               image.Rectangle
	}{
		{matrix: "-72 0 0 144 72 0", view: raster.Mirrored},
		{matrix: "72 0 0 -144 0 144", view: raster.Flipped},
		{matrix: "0 -72 144 0 0 72", attributes: wide, view: raster.TurnedRight},
		{matrix: "0 72 -144 0 144 0", attributes: wide, view: raster.TurnedLeft},
		{matrix: "0 72 -144 0 144 0", attributes: wide + "/Rotate 90", view: raster.AsStored},
		{matrix: "72 0 0 144 0 0", attributes: "/Rotate 180", view: raster.TurnedHalf},
		{matrix: "23.77 0 0 47.54 5 7", attributes: "/MediaBox[5 7 28.77 54.54]", view: raster.AsStored},
		{"72 0 0 144 0 0", "/CropBox[7.2 72 57.6 129.6]/Rotate 270", raster.TurnedLeft, image.Rect(10, 20, 80, 100)},
	} {
		crop := cmp.Or(c.crop, image.Rect(0, 0, 100, 200))
		for i := range images {
			t.Run(fmt.Sprint(c.matrix, c.attributes, i), func(t *testing.T) {
				s := sheetOfPDF(t, pdftest.File(images, pdftest.Page{Attributes: c.attributes, Content: fmt.Sprintf("%s cm /I%d Do", c.matrix, i)}))
				expectInk(t, s, c.view.Size(crop.Size()), c.view.Rect(scanInk.Sub(crop.Min), crop.Size()))
				if _, err := fromStored(t.Context(), s, raster.Image.Gray); (err == nil) != (i == 0) {
					t.Errorf("reading it as it is stored: %v", err)
				}
			})
		}
	}
}

func TestPDFShowsWhatIsDrawnOverItsScan(t *testing.T) {
	jpeg := pdftest.Image(greyScan+"/Filter/DCTDecode", coded(t, "jpeg", "-quality", "100"))
	s := sheetOfPDF(t, pdftest.File([]string{jpeg}, pdftest.Page{Content: "q " + wholePage + " Q 1 g 28.8 0 50 144 re f"}))
	scan := testkit.Must(s.Scan())
	if ink := scan.Ink(scan.Bounds()); ink < 380 || ink > 420 {
		t.Errorf("%d pixels are black, want the 400 that are not painted over", ink)
	}
}

func TestPDFWordsAreAsTheTextLayerSpellsThem(t *testing.T) {
	for _, c := range []struct{ name, text, attributes, want string }{
		{"spaced letters", "2 100 Td 2 Tc (wide ) Tj 0 Tc 25 0 Td (word ) Tj", "", "wide word"},
		{"two spaced letters", "2 100 Td 2 Tc (of) Tj 0 Tc 14 0 Td (it) Tj", "", "of it"},
		{"spaces made by kerning", "2 100 Td [(no)-330(sp)20(aces)] TJ", "", "no spaces"},
		{"a divided word", "2 100 Td (the divi-) Tj 0 -5 Td (ded word) Tj", "", "the divi-\nded word"},
		{"outside the crop box", "2 100 Td (left) Tj 40 0 Td (right) Tj", "/CropBox[36 0 72 144]", "right"},
		{"upside down", "-1 0 0 -1 60 100 Tm (one ) Tj 10 0 Td (two) Tj", "", "one two"},
		{"turned upside down", "2 100 Td (one ) Tj 10 0 Td (two) Tj", "/Rotate 180", "one two"},
		{"running upwards", "0 1 -1 0 30 20 Tm (first ) Tj 10 0 Td (second) Tj -10 -5 Td (third ) Tj 10 0 Td (fourth) Tj", "",
			"first second\nthird fourth"},
		{"markup", "2 100 Td (<a> &amp;) Tj", "", "<a> &amp;"},
	} {
		if got := sheetOfPDF(t, pdfWithText("/F 4 Tf "+c.text, c.attributes)).Page.Text(); got != c.want {
			t.Errorf("%s: %q, want %q", c.name, got, c.want)
		}
	}
}

func TestPDFFromTheRightIsReadInItsOwnOrder(t *testing.T) {
	const font = "/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica/ToUnicode 3 0 R>>>>>>"
	for first, want := range map[rune]string{'א': "אבג דה", 'ب': "بةت ثج"} {
		letters := pdftest.Stream("", fmt.Sprintf("1 begincodespacerange <00> <ff> endcodespacerange 1 beginbfrange <61> <65> <%04x> endbfrange", first))
		for name, text := range map[string]string{
			"as it looks":          "10 100 Td (ed cba) Tj",
			"word by word":         "30 100 Td (cba) Tj -14 0 Td (ed) Tj",
			"as Tesseract puts it": "-1 0 0 1 60 100 Tm (abc ) Tj 20 0 Td (de ) Tj",
		} {
			pdf := pdftest.File([]string{letters}, pdftest.Page{Attributes: font, Content: "BT /F 8 Tf " + text + " ET"})
			if got := sheetOfPDF(t, pdf).Page.Text(); got != want {
				t.Errorf("%s: %q, want %q", name, got, want)
			}
		}
	}
}

func TestPDFWordTakesInItsSpaceOnlyIfItWasPlacedWithIt(t *testing.T) {
	width := func(text string) int {
		return sheetOfPDF(t, pdfWithText("/F 9 Tf 2 100 Td "+text, "")).Page.Boxes[0].Rect.Dx()
	}
	bare, inLine, placed := width("(on) Tj"), width("(on it) Tj"), width("(on ) Tj 20 0 Td (it ) Tj")
	if space := placed - bare; inLine != bare || space < 9 || space > 12 { // 2.5 points at 300 dpi
		t.Errorf("the word is %d pixels long, %d within a string, and %d with its space", bare, inLine, placed)
	}
}

func TestBadPDFsFailWithTheirCause(t *testing.T) {
	sound, jpeg := scannedPDF(""), coded(t, "jpeg")
	lock := fmt.Sprintf("/Encrypt<</Filter/Standard/V 1/R 2/P -1/O<%064d>/U<%064d>>>/ID[<00><00>]/Root", 1, 2)
	holding := func(entries, data string) string {
		return pdftest.File([]string{pdftest.Image(entries, data)}, pdftest.Page{Content: wholePage})
	}
	for want, pdf := range map[string]string{
		"is empty":                     "",
		"damaged or cut off, or is no": sound[:len(sound)/2],
		"page 1: the page is damaged":  strings.TrimSuffix(pdftest.File(nil, pdftest.Page{Content: wholePage}), "%%EOF\n"),
		"locked with a password":       strings.Replace(sound, "/Root", lock, 1),
		"page 1: its image is damaged": holding(greyScan+"/Filter/DCTDecode", "no JPEG"),
		"page 1: its image is cut off": holding(greyScan+"/Filter/DCTDecode", jpeg[:len(jpeg)-50]),
		"limit of 400 megapixels":      holding("/Width 50000/Height 100000/ColorSpace/DeviceGray/BitsPerComponent 8", "x"),
	} {
		s := sheetOfPDF(t, pdf)
		_, err := s.Scan()
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "a.pdf") {
			t.Errorf("the error is %v, want one with %q", err, want)
		}
	}
}

func TestAMissingPageOfAPDFFailsAlone(t *testing.T) {
	root := collection(t, "a.pdf="+strings.Replace(scannedPDF("", "", ""), "7 0 R ", "null  ", 1))
	expect(t, "pages", summary(root, sheets(t, open(t, root, Options{}))), "a|a.pdf|a.pdf", "a#2|-|a.pdf|failed", "a#3|a.pdf|a.pdf")
}
