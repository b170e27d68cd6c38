package cli

import (
	"archive/zip"
	"fmt"
	"image"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/engine/raster"
)

// A leaf is a few lines of the sample book, as a scan and its reading.
type leaf struct {
	png string
	ocr *page.Page
}

func leaves() (both [2]leaf) {
	whole := ok(first(format.ReadFile(filepath.Join(source, "assets", "sample", "0002.hocr"))))
	scan := ok(raster.DecodeGray(filepath.Join(source, "assets", "sample", "0002.jpg"), 0))
	for i, r := range []image.Rectangle{image.Rect(200, 726, 1120, 970), image.Rect(200, 1117, 1120, 1361)} {
		var file strings.Builder
		ok(0, png.Encode(&file, scan.SubImage(r)))
		part, _ := whole.Without(func(box int) bool { return !whole.Boxes[box].Rect.In(r) })
		part = part.Transformed(page.Transform{XX: 1, YY: 1, X0: float64(-r.Min.X), Y0: float64(-r.Min.Y)}, r.Dx(), r.Dy())
		part.Image, part.Pictures = "", nil
		both[i] = leaf{file.String(), part}
	}
	return both
}

func spelled(kind format.Kind, pages ...*page.Page) string {
	var file strings.Builder
	ok(0, format.Write(&file, kind, pages...))
	return file.String()
}

func djvuXML(pages ...*page.Page) string {
	text := "<DjVuXML><BODY>"
	for _, p := range pages {
		text += fmt.Sprintf(`<OBJECT width="%d" height="%d"><HIDDENTEXT><PAGECOLUMN><REGION><PARAGRAPH>`, p.Width, p.Height)
		for i := range p.Lines {
			text += "<LINE>"
			for _, w := range p.Words(i) {
				text += fmt.Sprintf(`<WORD coords="%d,%d,%d,%d">%s</WORD>`, w.Rect.Min.X, w.Rect.Max.Y, w.Rect.Max.X, w.Rect.Min.Y, w.Text)
			}
			text += "</LINE>"
		}
		text += "</PARAGRAPH></REGION></PAGECOLUMN></HIDDENTEXT></OBJECT>"
	}
	return text + "</BODY></DjVuXML>"
}

func zipped(l [2]leaf) string {
	var archive strings.Builder
	w := zip.NewWriter(&archive)
	for i := range l {
		ok(io.WriteString(ok(w.Create(fmt.Sprintf("bk_jp2/bk_%04d.jp2", i))), l[i].png))
	}
	ok(0, w.Close())
	return archive.String()
}

// layouts has the files of one book in each way that a collection may be laid out.
func layouts(l [2]leaf) map[string]map[string]string {
	hocr := func(i int) string { return spelled(format.HOCR, l[i].ocr) }
	book := spelled(format.HOCR, l[0].ocr, l[1].ocr)
	const mets = `<mets xmlns="http://www.loc.gov/METS/" xmlns:x="http://www.w3.org/1999/xlink"><fileSec><fileGrp>
		<file ID="i1"><FLocat x:href="IMG/a.png"/></file><file ID="i2"><FLocat x:href="IMG/b.png"/></file>
		<file ID="t1"><FLocat x:href="TEXT/p1.xml"/></file><file ID="t2"><FLocat x:href="TEXT/p2.xml"/></file></fileGrp></fileSec>
		<structMap TYPE="PHYSICAL"><div><div><fptr FILEID="i1"/><fptr FILEID="t1"/></div>
		<div><fptr FILEID="i2"/><fptr FILEID="t2"/></div></div></structMap></mets>`
	return map[string]map[string]string{
		"side by side":   {"1.png": l[0].png, "2.png": l[1].png, "1.hocr": hocr(0), "2.hocr": hocr(1)},
		"mirrored trees": {"images/v/1.png": l[0].png, "images/v/2.png": l[1].png, "ocr/v/1.hocr": hocr(0), "ocr/v/2.hocr": hocr(1)},
		"METS": {
			"mets.xml": mets, "IMG/a.png": l[0].png, "IMG/b.png": l[1].png,
			"TEXT/p1.xml": spelled(format.ALTO, l[0].ocr), "TEXT/p2.xml": spelled(format.ALTO, l[1].ocr),
		},
		"a folder for each page": {"seq-1.png": l[0].png, "seq-2.png": l[1].png, "seq-1/ocr.xml": hocr(0), "seq-2/ocr.xml": hocr(1)},
		"one OCR file":           {"book.hocr": book, "1.png": l[0].png, "2.png": l[1].png},
		"an archive's item":      {"bk_hocr.html": book, "bk_jp2/bk_0000.jp2": l[0].png, "bk_jp2/bk_0001.jp2": l[1].png},
		"DjVu XML and a zip":     {"bk_djvu.xml": djvuXML(l[0].ocr, l[1].ocr), "bk_jp2.zip": zipped(l)},
	}
}

// everyCommand is what a curator may do with a collection, in turn. PAGE stands for its last page. A command with
// a key must print it, with a value, for each page; any other must say something.
var everyCommand = []struct {
	line, key, says string
	slow            bool
}{
	{line: "assess book --format json", key: "missed_text"},
	{line: "files book", says: "\t"},
	{line: "render book PAGE -o page.png"},
	{line: "suggest book"},
	{line: "boxes book -n 4 --format csv -o labels.csv"},
	{line: "labels import book labels.csv", says: "4 labels"},
	{line: "labels export book", says: "text"},
	{line: "lines book -n 3 --format csv -o lines.csv"},
	{line: "truth import book lines.csv", says: "3 transcribed lines"},
	{line: "truth export book --for tesseract -o gt", says: "3 lines"},
	{line: "corrections export book", says: "page"},
	{line: "train book"},
	{line: "evaluate book"},
	{line: "report book -o report.html"},
	{line: "clean book -o cleaned", says: "PAGES"},
	{line: "assign book anna --pages PAGE -o anna", says: "1 page for anna"},
	{line: "render anna PAGE --layers missed -o anna.png"},
	{line: "assess anna --format json", key: "missed_text"},
	{line: "sync book anna", says: "nothing new"},
	{line: "tune book --auto --steps 10 -o tuned.reader", says: "tuned.reader", slow: true},
	{line: "ocr book --lang builtin -o read", says: "PAGES", slow: true},
	{line: "improve book --lang builtin --format json", key: "after", slow: true},
	{line: "assess book --run improved --format json", key: "missed_text", slow: true},
}

func TestEveryCommandOnEveryLayout(t *testing.T) {
	for name, files := range layouts(leaves()) {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			for path, text := range files {
				write(filepath.Join("book", path), text)
			}
			runEveryCommand(t)
		})
	}
	t.Run("PDF", func(t *testing.T) {
		inCase(t, "pdf-crop-box-ignored")
		runEveryCommand(t)
	})
}

func runEveryCommand(t *testing.T) {
	const pages = 2
	rows := run(t, 0, "assess book --format json").rows()
	if len(rows) != pages {
		t.Fatalf("the pages are %v", rows)
	}
	fill := strings.NewReplacer("PAGES", plural(pages, "page"), "PAGE", rows[pages-1]["page"].(string))
	for _, c := range everyCommand {
		if c.slow && testing.Short() {
			continue
		}
		r := run(t, 0, fill.Replace(c.line))
		wantIn(t, r.out, fill.Replace(c.says))
		if c.key == "" {
			continue
		}
		for _, row := range r.rows() {
			if row[c.key] == nil {
				t.Errorf("%s gives %v", c.line, row)
			}
		}
		if len(r.rows()) != pages && !strings.Contains(c.line, "anna") {
			t.Errorf("%s gives\n%s", c.line, r.out)
		}
	}
}

func TestACutOffArchiveFails(t *testing.T) {
	l := leaves()
	for _, ocr := range []string{"bk_djvu.xml", "bk_meta.txt"} {
		t.Chdir(t.TempDir())
		write("book/"+ocr, djvuXML(l[0].ocr, l[1].ocr))
		write("book/bk_jp2.zip", zipped(l)[:5000])
		wantIn(t, run(t, 1, "assess book").out, "bk_jp2.zip")
	}
}

func TestTheWorkOnOneFileStaysInItsFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	l := leaves()
	write("X/images/1.png", l[0].png)
	write("X/hocr/1.hocr", spelled(format.HOCR, l[0].ocr))
	run(t, 0, "boxes X/hocr/1.hocr -n 2 --format csv -o labels.csv")
	run(t, 0, "labels import X/hocr/1.hocr labels.csv")
	if entries := ok(os.ReadDir("X")); len(entries) != 2 {
		t.Errorf("the folder above has %v", entries)
	}
	ok(0, os.Rename("X/hocr/catchword.db", "X/catchword.db")) // where earlier releases put it
	wantIn(t, run(t, 0, "labels export X/hocr/1.hocr").out, "\n1,")
}
