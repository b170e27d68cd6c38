package folder

import (
	"bytes"
	"image"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"catchword/internal/testkit"
)

func TestAPDFsOwnImageIsTakenOnlyIfItLiesAsDrawn(t *testing.T) {
	testkit.Need(t, "tiff2pdf", "ppm2tiff", "pdfimages")
	pixels := bytes.Repeat([]byte{255}, 100*200)
	for y := 20; y < 40; y++ {
		clear(pixels[100*y+10:][:20])
	}
	root := collection(t, "a.hocr", "b.hocr="+strings.ReplaceAll(hocr(""), "10 20 30 40", "70 160 90 180"))
	scratch := filepath.Join(t.TempDir(), "a")
	write(t, scratch+".pgm", "P5 100 200 255\n"+string(pixels))
	testkit.Check(t, exec.Command("ppm2tiff", "-R", "100", scratch+".pgm", scratch+".tif").Run())
	for _, name := range []string{"a.pdf", "b.pdf"} {
		testkit.Check(t, exec.Command("tiff2pdf", "-o", filepath.Join(root, name), scratch+".tif").Run())
	}
	all := sheets(t, open(t, root, Options{}))
	if scan := all[0].embeddedScan(); scan == nil || scan.Ink(image.Rect(10, 20, 30, 40)) != 400 {
		t.Errorf("the page's own image gives %v", scan)
	}
	if all[1].embeddedScan() != nil {
		t.Error("an image was taken although the OCR has it upside down")
	}
}
