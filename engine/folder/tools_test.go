package folder

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"catchword/engine/internal/gz"
	"catchword/internal/testkit"
)

func gzipped(t *testing.T, text string) string {
	var b bytes.Buffer
	testkit.Check(t, gz.Write(&b, []byte(text)))
	return b.String()
}

func TestArchiveItemWithItsLeavesZipped(t *testing.T) {
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for leaf := range 4 {
		member, err := w.Create(fmt.Sprintf("bk_jp2/bk_%04d.jp2", leaf))
		testkit.Check(t, err)
		_, err = io.WriteString(member, picture(100, 200))
		testkit.Check(t, err)
	}
	testkit.Check(t, w.Close())
	skip := func(leaf string) string {
		return `<page leafNum="` + leaf + `"><addToAccessFormats>false</addToAccessFormats></page>`
	}
	shown := func(leaf string) string { return `<page leafNum="` + leaf + `"/>` }
	const todo, first = "https://archive.org/todo", "/tmp/bk_jp2/bk_0000.jp2"
	for _, c := range []struct {
		name, more string
		images     []string
		pages      [2]string
	}{
		{"every leaf", "", []string{todo, todo, todo, todo}, [2]string{"#2", "#4"}},
		{"every leaf under one's name", "", []string{first, first, first, first}, [2]string{"#2", "#4"}},
		{"every leaf by its name", "", []string{first, "bk_0001.jp2", "bk_0002.jp2", "bk_0003.jp2"}, [2]string{"#2", "#4"}},
		{"a leaf that has no image", skip("4"), []string{todo, todo, todo, todo, todo}, [2]string{"#2", "#4"}},
		{"only the pages", "", []string{todo, todo}, [2]string{"", "#2"}},
	} {
		root := collection(t, "bk_jp2.zip="+archive.String(), "bk_chocr.html.gz="+gzipped(t, hocr(c.images...)), "bk_djvu.txt", "bk.pdf=",
			"bk_djvu.xml=<DjVuXML/>", "bk_meta.xml=<metadata/>", "bk_page_numbers.json={}",
			"bk_scandata.xml=<book><pageData>"+skip("0")+shown("1")+skip("2")+shown("3")+c.more+"</pageData></book>")
		f := open(t, root, Options{})
		var list strings.Builder
		testkit.Check(t, f.WriteList(t.Context(), &list))
		listPath := filepath.Join(t.TempDir(), "list")
		write(t, listPath, list.String())
		for _, f := range []*Folder{f, open(t, root, Options{Files: listPath})} {
			expect(t, c.name, summary(root, sheets(t, f)), "bk_chocr"+c.pages[0]+"|bk_chocr.html.gz|bk_jp2.zip/bk_jp2/bk_0001.jp2",
				"bk_chocr"+c.pages[1]+"|bk_chocr.html.gz|bk_jp2.zip/bk_jp2/bk_0003.jp2")
			if e, _ := f.Find(t.Context(), "bk_chocr"); e.FirstPage() != "bk_chocr"+c.pages[0] {
				t.Errorf("%s: the first page is %s", c.name, e.FirstPage())
			}
		}
		expectNote(t, f, "bk_djvu.xml", "another form")
	}
}

func TestFilesThatMayBeOCRAreNamed(t *testing.T) {
	for _, spec := range []string{"1.xml=<TEI/>", "1.json={}", "1.docx=x", `ocr/2.json=[{"bbox":1},{"bbox":2},{"bbox":3}]`} {
		f := open(t, collection(t, "1.png", spec), Options{})
		if all := sheets(t, f); len(all) != 1 || all[0].HasOCR {
			t.Errorf("%s: the pages are %v", spec, all)
		}
		name, _, _ := strings.Cut(spec, "=")
		expectNote(t, f, filepath.FromSlash(name), "not read as OCR")
	}
}

func TestJSONAndGzippedFilesPairWithTheirScans(t *testing.T) {
	root := collection(t, "1.png", `1.json={"textAnnotations":[]}`, "2.png", "2.hocr.gz="+gzipped(t, hocr("2.png")), "2.json={}",
		"all.tar.gz=x")
	f := open(t, root, Options{})
	expect(t, "pages", summary(root, sheets(t, f)), "1|1.json|1.png", "2|2.hocr.gz|2.png")
	expect(t, "notes", f.Notes())
}

func TestTruthIsNotTheOCRUnlessAskedFor(t *testing.T) {
	root := collection(t, "images/1.png", "truth/1.txt")
	expect(t, "pages", summary(root, sheets(t, open(t, root, Options{}))), "1|-|images/1.png")
	expect(t, "as a run", summary(root, sheets(t, open(t, root, Options{Run: "truth"}))), "1|truth/1.txt|images/1.png")
}
