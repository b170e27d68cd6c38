package app

import (
	"errors"
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/internal/testkit"
)

func TestCleanDropsNoiseAndTakesTranscriptions(t *testing.T) {
	dir := leaflet(t)
	c := editing(t, dir)
	p := testkit.Must(c.Confirm(testkit.Must(c.Label(pageOf(t, c, "0007"), []int{0, 7}, page.Noise))))
	testkit.Must(c.Transcribe(p, 1, image.Rectangle{}, "a <true> & ſound line"))
	testkit.Must(c.Transcribe(p, -1, wordAt(2, 5).Union(wordAt(2, 6)), "its end"))
	want := "words stand upon the first line\na <true> & ſound line\nuntil the third line makes\nits end"
	for _, as := range CleanFormats() {
		out := t.TempDir()
		e := testkit.Must(c.Clean(t.Context(), out, as, nil))
		pages, _, err := format.ReadFile(testkit.Must(filepath.Glob(filepath.Join(out, "0007.*")))[0])
		check(t, err)
		if got := pages[0].Text(); got != want || e.Pages != 1 || e.Removed != 1 || e.Lines != 2 {
			t.Errorf("%s: %+v, with the text\n%s", as, e, got)
		}
	}
	if read(filepath.Join(dir, "0007.hocr")) != hocr(1, verse...) {
		t.Error("the input was written")
	}
}

func TestCleanKeepsAFileOfSeveralPagesTogether(t *testing.T) {
	one := hocr(1, verse...)
	body := one[len("<html><body>"):strings.Index(one, "</body>")]
	dir, out := t.TempDir(), t.TempDir()
	put(t, filepath.Join(dir, "b", "all.ocr.html"), "<html><body>"+body+body+"</body></html>")
	c := surveyed(t, dir)
	second := c.Pages(Query{Sort: ByName})[1].Name
	testkit.Must(c.Label(pageOf(t, c, second), []int{0}, page.Noise))
	testkit.Must(c.Clean(t.Context(), out, "same", nil))
	pages, _, err := format.ReadFile(filepath.Join(out, "b", "all.ocr.html"))
	check(t, err)
	if len(pages) != 2 || pages[0].Boxes[0].Text != "these" || pages[1].Boxes[0].Text != "words" {
		t.Errorf("got %d pages, the last with\n%s", len(pages), pages[len(pages)-1].Text())
	}
}

func TestInputsAreNeverWritten(t *testing.T) {
	dir := book(t, "0001.*")
	put(t, filepath.Join(dir, "more", "2.hocr"), hocr(1, verse...))
	link := filepath.Join(t.TempDir(), "link")
	check(t, os.Symlink(dir, link))
	c := editing(t, dir)
	for _, out := range []string{dir, link, filepath.Join(dir, "more"), filepath.Join(dir, "more", ".."), filepath.Dir(dir)} {
		if _, err := c.Clean(t.Context(), out, "same", nil); !errors.Is(err, ErrWrongCall) {
			t.Errorf("cleaning into %s gives %v", out, err)
		}
	}
	for _, out := range append(testkit.Must(filepath.Glob(filepath.Join(link, "0001.*"))), c.StorePath(), dir) {
		if err := c.CheckOutput(out); !errors.Is(err, ErrWrongCall) {
			t.Errorf("writing %s gives %v", out, err)
		}
	}
	check(t, c.CheckOutput(put(t, filepath.Join(dir, "rows.csv"), "page,accuracy\n")))
}

func TestLinksDoNotLeadAnExportOntoItsInputs(t *testing.T) {
	original := hocr(1, verse...)
	file, linking := put(t, filepath.Join(t.TempDir(), "1.hocr"), original), t.TempDir()
	check(t, os.Symlink(file, filepath.Join(linking, "1.hocr")))
	other := put(t, filepath.Join(t.TempDir(), "1.hocr"), original)
	for dir, out := range map[string]string{linking: filepath.Dir(file), filepath.Dir(file): linking, filepath.Dir(other): linking} {
		e := testkit.Must(opened(t, dir, Options{}).Clean(t.Context(), out, "hocr", nil))
		if len(e.Failed) != 1 || string(testkit.Must(os.ReadFile(file))) != original {
			t.Errorf("cleaning %s into %s gives %+v", dir, out, e)
		}
	}
}

func TestAnExportInsideTheCollectionIsNoPage(t *testing.T) {
	dir := leaflet(t)
	for range 2 {
		if e := testkit.Must(opened(t, dir, Options{}).Clean(t.Context(), filepath.Join(dir, "out"), "hocr", nil)); e.Pages != 1 {
			t.Errorf("wrote %d pages", e.Pages)
		}
	}
}

func TestLinesAreExportedWithTheirImages(t *testing.T) {
	c, out := editing(t, book(t, "0002.*")), t.TempDir()
	testkit.Must(c.Transcribe(pageOf(t, c, "0002"), 3, image.Rectangle{}, "ſo it reads"))
	e := testkit.Must(c.ExportTruth(t.Context(), out, "kraken", nil))
	texts := testkit.Must(filepath.Glob(filepath.Join(out, "*.gt.txt")))
	if e.Lines != 1 || len(texts) != 1 || strings.TrimSpace(read(texts[0])) != "ſo it reads" ||
		!exists(strings.TrimSuffix(texts[0], ".gt.txt")+".png") {
		t.Errorf("exported %+v as %v", e, testkit.Must(os.ReadDir(out)))
	}
}
