package folder

import (
	"errors"
	"fmt"
	"image"
	"strings"
	"testing"

	"catchword/engine/folder/internal/poppler"
	"catchword/internal/testkit"
)

// scannedPDF has a page of 72 by 144 points for each set of further page
// attributes. Its scan, of 100 by 200 pixels, is black from 20,40 to 60,60,
// and unless the attributes say /Bare the invisible word "Wort" lies there.
func scannedPDF(attributes ...string) string {
	return pdfWithText("/F 13 Tf 15 104 Td (Wort) Tj", attributes...)
}

func pdfWithText(text string, attributes ...string) string {
	pixels := []byte(strings.Repeat("\xff", 100*200))
	for y := 40; y < 60; y++ {
		clear(pixels[y*100+20 : y*100+60])
	}
	stream := func(dictionary, data string) string {
		return fmt.Sprintf("<<%s/Length %d>>\nstream\n%s\nendstream", dictionary, len(data), data)
	}
	const scan = "q 72 0 0 144 0 0 cm /I Do Q "
	objects := []string{"<</Type/Catalog/Pages 2 0 R>>", "",
		stream("/Subtype/Image/Width 100/Height 200/ColorSpace/DeviceGray/BitsPerComponent 8", string(pixels)),
		stream("", scan+"BT 3 Tr "+text+" ET"), stream("", scan)}
	kids := ""
	for _, a := range attributes {
		objects = append(objects, fmt.Sprintf("<</Type/Page/Parent 2 0 R/MediaBox[0 0 72 144]/Contents %d 0 R%s"+
			"/Resources<</XObject<</I 3 0 R>>/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>>", 4+strings.Count(a, "/Bare"), a))
		kids += fmt.Sprintf("%d 0 R ", len(objects))
	}
	objects[1] = fmt.Sprintf("<</Type/Pages/Kids[%s]/Count %d>>", kids, len(attributes))
	pdf, table := "%PDF-1.4\n", fmt.Sprintf("xref\n0 %d\n0000000000 65535 f \n", len(objects)+1)
	for i, object := range objects {
		table += fmt.Sprintf("%010d 00000 n \n", len(pdf))
		pdf += fmt.Sprintf("%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	return fmt.Sprintf("%s%strailer<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n", pdf, table, len(objects)+1, len(pdf))
}

func TestPDF(t *testing.T) {
	need(t, "pdftotext", "pdftoppm", "pdfinfo", "pdfimages")
	root := collection(t, "-x.pdf="+scannedPDF("", "/Bare true", "/Rotate 90", "/CropBox[10 10 60 130]"))
	all := sheets(t, open(t, root, Options{}))
	expect(t, "pages", summary(root, all), "-x|-x.pdf|-x.pdf", "-x#2|-|-x.pdf", "-x#3|-x.pdf|-x.pdf", "-x#4|-x.pdf|-x.pdf")
	expect(t, "texts", testkit.Must(ComparableText(t.Context(), all[0].OCR)), "Wort", "", "Wort", "Wort")
	for i, s := range all {
		size, ink := image.Pt(100, 200), image.Rect(20, 40, 60, 60)
		if i == 2 {
			size, ink = image.Pt(200, 100), image.Rect(140, 20, 160, 60)
		}
		scan := testkit.Must(s.Scan())
		if s.Page.Bounds().Max != size || scan.Bounds().Max != size || testkit.Must(s.Picture()).Bounds().Max != size || scan.DPI != 100 {
			t.Fatalf("%s is %v and its scan %v at %v dpi", s.Name, s.Page.Bounds(), scan.Bounds(), scan.DPI)
		}
		if in, total := scan.Ink(ink), scan.Ink(scan.Bounds()); in < 780 || total > 860 {
			t.Errorf("%s has %d black pixels, %d of them in their place, want about 800", s.Name, total, in)
		}
		if s.HasOCR && (s.Page.Text() != "Wort" || scan.Ink(s.Page.Boxes[0].Rect) < 550) {
			t.Errorf("%s has %+v", s.Name, s.Page.Boxes)
		}
	}
}

// Poppler's own layout makes columns of such wide spaces.
func TestPDFKeepsTheLinesOfItsTextLayer(t *testing.T) {
	need(t, "pdftotext", "pdfinfo", "pdfimages")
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
	need(t, "pdftotext", "pdfinfo", "pdfimages")
	root := collection(t, "1.hocr", "1.png", "1.pdf="+scannedPDF(""), "2.hocr", "2.png", "book.pdf="+scannedPDF("", ""),
		"cut.pdf=%PDF-1.4", "other.pdf="+scannedPDF(""))
	f := open(t, root, Options{})
	expect(t, "pages", summary(root, sheets(t, f)), "1|1.hocr|1.png", "2|2.hocr|2.png", "cut|cut.pdf|cut.pdf|failed",
		"other|other.pdf|other.pdf")
	if notes := f.Notes(); len(notes) != 1 || !strings.Contains(notes[0], "book.pdf") {
		t.Errorf("the notes are %q", notes)
	}
}

func TestPDFWithoutPoppler(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if s := sheets(t, open(t, collection(t, "a.pdf="+scannedPDF("")), Options{}))[0]; !errors.Is(s.Err, poppler.ErrMissing) ||
		!strings.Contains(s.Err.Error(), "a.pdf") {
		t.Errorf("the error is %v", s.Err)
	}
}
