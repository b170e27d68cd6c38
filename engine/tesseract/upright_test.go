package tesseract

import (
	"bytes"
	"image"
	"image/draw"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"catchword/assets/corpus"
	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/engine/raster"
	"catchword/engine/score"
	"catchword/internal/testkit"
)

const prose = `Among all the creatures which serve
for the use of man there is none that
yields him more profit with less labour
than the little bee in her hive of straw`

func printedPage(t *testing.T, text string) *image.Gray {
	sheet := image.NewGray(image.Rect(0, 0, 860, 340))
	draw.Draw(sheet, sheet.Rect, image.White, image.Point{}, draw.Src)
	for i, line := range strings.Split(text, "\n") {
		l := printed(t, line)
		draw.Draw(sheet, l.Box.Add(image.Pt(0, 50*i)), l.Image, l.Box.Min, draw.Src)
	}
	return sheet
}

func TestReadUprightGivesBoxesOnTheScanAsItStands(t *testing.T) {
	need(t, "eng")
	upright := printedPage(t, prose)
	var first image.Rectangle // the first word of the upright page
	for _, degrees := range []int{0, 90, 180, 270} {
		o := raster.Clockwise(degrees)
		scan := raster.NewScan(o.ApplyGray(upright))
		hocr := testkit.Must(ReadUpright(t.Context(), PageImage{Scan: scan, Name: "a & b.tif"}, "eng"))
		pages, _, err := format.Read(hocr, "page.hocr")
		testkit.Check(t, err)
		p := pages[0]
		if score.Distance(p.Text(), prose) > 2 || p.Bounds() != scan.Bounds() || p.Image != "a & b.tif" {
			t.Fatalf("turned by %d: %q of %v reads %q", degrees, p.Image, p.Bounds(), p.Text())
		}
		if degrees == 0 {
			first = p.Boxes[0].Rect
		}
		if want := o.Rect(first, upright.Rect.Size()); p.Boxes[0].Rect != want {
			t.Errorf("turned by %d: the first word is at %v, want %v", degrees, p.Boxes[0].Rect, want)
		}
		if degrees > 0 && bytes.Count(hocr, []byte("textangle")) != len(p.Lines) {
			t.Errorf("turned by %d: not every line has a textangle\n%s", degrees, hocr)
		}
		if got := p.Lines[0].Frame().Quarters(); got != (4-degrees/90)%4 {
			t.Errorf("turned by %d: the first line runs at %v degrees", degrees, p.Lines[0].Angle)
		}
	}
}

func TestCapitalsAreTurnedByReadingThem(t *testing.T) {
	need(t, "eng")
	capitals := printedPage(t, strings.ToUpper(prose))
	for _, o := range []raster.Orientation{raster.AsStored, raster.TurnedHalf, raster.TurnedRight} {
		if got, err := Upright(t.Context(), raster.NewScan(o.ApplyGray(capitals)), "eng"); err != nil || got != o.Inverse() {
			t.Errorf("turned by %d: turned on by %d, %v", o.Degrees(), got.Degrees(), err)
		}
	}
	if got, err := Upright(t.Context(), raster.NewScan(printedPage(t, "")), "eng"); err != nil || got.Changes() {
		t.Errorf("a blank page: turned by %d, %v", got.Degrees(), err)
	}
}

// TestUprightOnRealPages turns each page another way. With -v it prints how often the turn is found.
func TestUprightOnRealPages(t *testing.T) {
	if testing.Short() {
		t.Skip("starts Tesseract for some sixty pages")
	}
	need(t, "frk")
	shared := corpus.Shared(t)
	entries := append(testkit.Must(corpus.Pages(shared)), testkit.Must(corpus.Wider(shared))...)
	var pages, right, harmed int
	for i := 3; i < len(entries); i += 11 {
		e, view := entries[i], raster.Clockwise(90*pages)
		if CheckModel(e.Model) != nil {
			e.Model = "eng"
		}
		scan := testkit.Must(raster.Image{Path: e.Image, View: view}.Scan())
		found := testkit.Must(Upright(t.Context(), scan, e.Model))
		pages++
		if found == view.Inverse() {
			right++
			continue
		}
		if !view.Changes() {
			harmed++
		}
		t.Logf("%s, turned by %d degrees, is turned on by %d", e.Name, view.Degrees(), found.Degrees())
	}
	t.Logf("%d of %d pages are set upright", right, pages)
	if harmed > 0 || right < pages*9/10 {
		t.Errorf("%d upright pages were turned; there should be none, and nine in ten should be right", harmed)
	}
}

func TestReadTakesTIFFsThatTesseractDoesNot(t *testing.T) {
	need(t, "eng")
	testkit.Need(t, "convert", "tiffcp")
	t.Chdir(t.TempDir())
	var file bytes.Buffer
	testkit.Check(t, png.Encode(&file, printedPage(t, prose)))
	testkit.Check(t, os.WriteFile("page.png", file.Bytes(), 0o666))
	testkit.Check(t, exec.Command("convert", "page.png", "-type", "TrueColor", "page.tif").Run())
	for name, options := range map[string][]string{"tiled.tif": {"-t"}, "planar.tif": {"-p", "separate"}} {
		testkit.Check(t, exec.Command("tiffcp", append(options, "page.tif", name)...).Run())
		pages, _, err := format.Read(testkit.Must(Read(t.Context(), filepath.Join(".", name), "eng")), "page.hocr")
		if err != nil || score.Distance(pages[0].Text(), prose) > 2 || pages[0].Image != name || page.MeanConfidence(pages[0].Boxes) < 0.8 {
			t.Errorf("%s: %q in %q, %v", name, pages[0].Text(), pages[0].Image, err)
		}
	}
}
