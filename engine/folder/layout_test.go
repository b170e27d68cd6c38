package folder

import (
	"bytes"
	"path/filepath"
	"strings"
	"testing"

	"catchword/engine/folder/internal/names"
	"catchword/internal/testkit"
)

// In a layout, files and pages are parted by semicolons or line breaks.
var layouts = []struct{ name, files, pages string }{
	{"side by side, in natural order",
		"p10.hocr; p10.jpg; p2.hocr; p2.jpg; p3/1.hocr; p3/1.tif; p4.jpg; p5.hocr",
		"p2|p2.hocr|p2.jpg; p3/1|p3/1.hocr|p3/1.tif; p4|-|p4.jpg; p5|p5.hocr|-; p10|p10.hocr|p10.jpg"},
	{"double endings",
		"1.tif.hocr; 1.tif; 2.abbyy.xml; 2.bin.png; 2.nrm.png; v.3.alto.xml; v.3.JPG; v.4.HOCR",
		"1|1.tif.hocr|1.tif; 2|2.abbyy.xml|2.bin.png; v.3|v.3.alto.xml|v.3.JPG; v.4|v.4.HOCR|-"},
	{"case, spaces, accents and zeros",
		"Pa\u0301gina 1.hocr; PAGINA_001.jpg; b.hocr; B.hocr; b.png",
		"B|B.hocr|-; b|b.hocr|b.png; P\u00e1gina 1|Pa\u0301gina 1.hocr|PAGINA_001.jpg"},
	{"by the name inside",
		`a1.hocr>C:\scans\Z 2.TIF; a2.hocr>/home/x/z%201.jpg; z 1.png; z 2.tif`,
		"a1|a1.hocr|z 2.tif; a2|a2.hocr|z 1.png"},
	{"renamed since the OCR", "1.hocr>2.jpg; 1.jpg; 2.hocr>3.jpg; 2.jpg", "1|1.hocr|1.jpg; 2|2.hocr|2.jpg"},
	{"strays",
		"1.hocr; 1.jpg; ._1.jpg=x; Thumbs.db=x; README.txt; README=Hello; LICENSE.txt; notes.txt; 1.json={}; info.xml=<info/>; " +
			"index.html=<html><body>Hi</body></html>;" +
			"table.tsv=a\tb; .git/2.hocr; __MACOSX/3.jpg; catchword.db=x; catchword.db.backups/4.hocr; 1.hocr~; out/.catchword-output=; out/1.hocr",
		"1|1.hocr|1.jpg"},
	{"broken files",
		"a.hocr=; b.xml=; c.jpg=; d.xml=\x00\x01\x02; e.tif=junk; f.html=; g.tsv=; h.hocr=; h.jpg; i.dat=\x00",
		"a|a.hocr|-|failed; b|b.xml|-|failed; c|-|c.jpg|failed; d|d.xml|-|failed; e|-|e.tif|failed; f|f.html|-|failed; g|g.tsv|-|failed; " +
			"h|h.hocr|h.jpg|failed"},
	{"Netpbm", "1.hocr; 1.pbm; 2.PGM; 3.ppm; 3.png", "1|1.hocr|1.pbm; 2|-|2.PGM; 3|-|3.png"},
	{
		"named after the run that is read", "img/q.png; hocr/a.hocr; alto/b.xml; mets.xml=" + metsOf("", "img/q.png hocr/a.hocr alto/b.xml"),
		"b|alto/b.xml|img/q.png",
	},
	{"known by content", "1.dat; 1.jpg; 2; 2.jpg", "1|1.dat|1.jpg; 2|2|2.jpg"},
	{"a sidecar is not the OCR", "1.xml=<mix/>; 1.html; 1.jpg; 2.xml=<mix/>; 2.jpg", "1|1.html|1.jpg; 2|-|2.jpg"},
	{"HathiTrust: several files of a page", "1.txt; 1.xml; 1.jp2; 2.txt; 2.tif; 2.jpg", "1|1.xml|1.jp2; 2|2.txt|2.tif"},
	{"siblings", "images/1.tif; images/2.tif; alto/1.xml; alto/3.xml; truth/1.gt.txt; truth/9.gt.txt",
		"1|alto/1.xml|images/1.tif; 2|-|images/2.tif; 3|alto/3.xml|-"},
	{
		"siblings with unknown names", "eins/1.tif; eins/2.tif; zwei/1.hocr; zwei/2.hocr; drei/1.hocr",
		"1|drei/1.hocr|eins/1.tif; 2|zwei/2.hocr|eins/2.tif",
	},
	{"siblings paired only from inside", "eins/x.tif; zwei/y.hocr>x.tif", "y|zwei/y.hocr|eins/x.tif"},
	{"mirrored trees", "images/a/1.tif; images/B/1.tif; ocr/a/1.hocr; ocr/b/1.hocr; images/c/1.tif",
		"a/1|ocr/a/1.hocr|images/a/1.tif; b/1|ocr/b/1.hocr|images/B/1.tif; c/1|-|images/c/1.tif"},
	{"mirrored trees with unknown names", "eins/a/1.tif; zwei/a/1.hocr", "a/1|zwei/a/1.hocr|eins/a/1.tif"},
	{"siblings in each book", "a/images/1.tif; a/alto/1.xml; b/jpg/1.jpg; b/hocr/1.hocr; c/images/1.tif; c/truth/1.gt.txt",
		"a/1|a/alto/1.xml|a/images/1.tif; b/1|b/hocr/1.hocr|b/jpg/1.jpg; c/1|-|c/images/1.tif"},
	{"books without images are not runs", "a/1.hocr; b/1.hocr", "a/1|a/1.hocr|-; b/1|b/1.hocr|-"},
	{"books without OCR are not copies", "a_tif/1.tif; b_tif/1.tif; scans1/1.tif; scans2/1.tif",
		"a_tif/1|-|a_tif/1.tif; b_tif/1|-|b_tif/1.tif; scans1/1|-|scans1/1.tif; scans2/1|-|scans2/1.tif"},
	{"books of every kind", "a/1.hocr; a/1.jpg; b/1.jpg; c/1.hocr", "a/1|a/1.hocr|a/1.jpg; b/1|-|b/1.jpg; c/1|c/1.hocr|-"},
	{"a book called scans", "scans/1.hocr; scans/1.jpg", "scans/1|scans/1.hocr|scans/1.jpg"},
	{"a subfolder is not a run of pages that have one", "1.hocr; 1.jpg; more/1.hocr", "1|1.hocr|1.jpg; more/1|more/1.hocr|-"},
	{"runs without images", "abbyy/1.xml; tesseract5/1.hocr; tesseract5/2.hocr", "1|abbyy/1.xml|-; 2|tesseract5/2.hocr|-"},
	{"truth beside a run", "1.jpg; 1.hocr; 1.gt.txt; 2.jpg; 2.gt.txt; mine/1.gt.txt", "1|1.hocr|1.jpg; 2|-|2.jpg"},
	{"truth beside books", "pages/a/1.jpg; pages/a/1.hocr; truth/a/1.xml", "pages/a/1|pages/a/1.hocr|pages/a/1.jpg"},
	{"truth by its name", "img/1.tif; X-GT-PAGE/1.xml; txt/1.txt", "1|txt/1.txt|img/1.tif"},
	{"Transkribus", "1.jpg; page/1.xml; metadata.xml=<trpDocMetadata/>", "1|page/1.xml|1.jpg"},
	{"OCR-D without METS",
		"OCR-D-IMG/OCR-D-IMG_0001.tif; OCR-D-BIN/OCR-D-BIN_0001.xml; OCR-D-BIN/OCR-D-BIN_0001.IMG-BIN.png; " +
			"OCR-D-SEG-LINE/OCR-D-SEG-LINE_0001_line7.png;" +
			"OCR-D-OCR-TESS/OCR-D-OCR-TESS_0001.xml",
		"OCR-D-OCR-TESS_0001|OCR-D-OCR-TESS/OCR-D-OCR-TESS_0001.xml|OCR-D-IMG/OCR-D-IMG_0001.tif"},
	{"DFG viewer", "DEFAULT/FILE_0001_DEFAULT.jpg; THUMBS/FILE_0001_THUMBS.jpg; THUMBS/cover.jpg; FULLTEXT/FILE_0001_FULLTEXT.xml",
		"FILE_0001_FULLTEXT|FULLTEXT/FILE_0001_FULLTEXT.xml|DEFAULT/FILE_0001_DEFAULT.jpg"},
	{"Goobi", "meta.xml=<x/>; images/faust_media/1.jpg; images/master_faust_media/1.tif; ocr/faust_alto/1.xml; ocr/faust_txt/1.txt",
		"1|ocr/faust_alto/1.xml|images/master_faust_media/1.tif"},
	{"Kramerius", "mastercopy/mc_x_0001.jp2; usercopy/uc_x_0001.jp2; alto/alto_x_0001.xml; txt/txt_x_0001.txt; " +
		"amdsec/amd_mets_x_0001.xml=<mets/>",
		"alto_x_0001|alto/alto_x_0001.xml|mastercopy/mc_x_0001.jp2"},
	{
		"Gallica", "T/T0000001.tif; T/T0000002.tif; X/X0000001.xml; X/X0000002.xml",
		"X0000001|X/X0000001.xml|T/T0000001.tif; X0000002|X/X0000002.xml|T/T0000002.tif",
	},
	{"Delpher", "access/k_00001_access.jp2; alto/k_00001_alto.xml", "k_00001_alto|alto/k_00001_alto.xml|access/k_00001_access.jp2"},
	{"Chronicling America", "ed-1/seq-1.jp2; ed-1/seq-1/ocr.xml; ed-1/seq-1/ocr.txt; ed-2/seq-1/image.jp2; ed-2/seq-1/ocr.xml",
		"ed-1/seq-1/ocr|ed-1/seq-1/ocr.xml|ed-1/seq-1.jp2; ed-2/seq-1/ocr|ed-2/seq-1/ocr.xml|ed-2/seq-1/image.jp2"},
	{"Internet Archive", "it_hocr.html>/tmp/it_jp2/it_0000.jp2,/tmp/it_jp2/it_0001.jp2; it_djvu.txt; it_meta.xml=<metadata/>; " +
		"__ia_thumb.jpg; it_jp2/it_0000.jp2; it_jp2/it_0001.jp2",
		"it_hocr|it_hocr.html|it_jp2/it_0000.jp2; it_hocr#2|it_hocr.html|it_jp2/it_0001.jp2"},
	{"one OCR file for images in order", "book.xml>,; images/a.png; images/b.png", "book|book.xml|images/a.png; book#2|book.xml|images/b.png"},
	{"one OCR file named after its first image", "1.hocr>1.png,2.png; 1.png; 2.png; 3.png", "1|1.hocr|1.png; 1#2|1.hocr|2.png; 3|-|3.png"},
	{"two folders for each book", "faust_tif/1.tif; faust_alto/1.xml; werther_tif/1.tif; werther_alto/1.xml",
		"faust/1|faust_alto/1.xml|faust_tif/1.tif; werther/1|werther_alto/1.xml|werther_tif/1.tif"},
	{"numbers do not pair leftovers", "p1.hocr; p1.jpg; p3.hocr; plate3.jpg; p4.hocr; plate4.jpg",
		"p1|p1.hocr|p1.jpg; p3|p3.hocr|-; p4|p4.hocr|-; plate3|-|plate3.jpg; plate4|-|plate4.jpg"},
	{"a new run beside a mirror", "a/1.jpg; a/1.hocr; a/2.jpg; b/images/1.tif; ocr-frk/a/2.hocr; ocr-frk/b/1.hocr",
		"a/1|a/1.hocr|a/1.jpg; a/2|ocr-frk/a/2.hocr|a/2.jpg; b/1|ocr-frk/b/1.hocr|b/images/1.tif"},
	{"pages in files of their own", "a.hocr; a#2.hocr; Issue #2.hocr", "a|a.hocr|-; a#2|a#2.hocr|-; Issue #2|Issue #2.hocr|-"},
	{"METS orders and pairs", "z.xml; y.xml; k.png; l.png; extra.png; 1784.xml=" + metsOf("", "z.xml l.tif", "file://./y.xml k.png"),
		"z|z.xml|l.png; y|y.xml|k.png; extra|-|extra.png"},
	{"METS tells which folders belong together",
		"A/q.png; A/r.png; B/s.xml; B/t.xml; mets.xml=" + metsOf("", `A\r.png B\s.xml`, "A/q.png B/t.xml"),
		"s|B/s.xml|A/r.png; t|B/t.xml|A/q.png"},
	{"METS with a server's addresses", "img/q.png; img/r.png; alto/s.xml; mets.xml=" +
		metsOf("", "https://library.invalid/x/r.jpg?w https://library.invalid/s.xml"),
		"s|alto/s.xml|img/r.png; q|-|img/q.png"},
	{"METS above its pages", "data/1.xml; data/1.png; data/2.xml; data/2.png; other/1.png; other/2.png; mets.xml=" +
		metsOf("", "data/2.xml data/2.png", "data/1.xml data/1.png"),
		"data/2|data/2.xml|data/2.png; data/1|data/1.xml|data/1.png; other/1|-|other/1.png; other/2|-|other/2.png"},
	{"METS with one division for all", "1.png; 2.png; mets.xml=" + metsOf("", "2.png 1.png"), "2|-|2.png; 1|-|1.png"},
	{"METS cut off", "1.png; 2.png; mets.xml=" + metsOf("", "2.png", "1.png")[:200], "1|-|1.png; 2|-|2.png"},
}

func split(list string) []string {
	var items []string
	for item := range strings.SplitSeq(list, ";") {
		items = append(items, strings.TrimLeft(item, " "))
	}
	return items
}

func TestLayouts(t *testing.T) {
	for _, layout := range layouts {
		t.Run(layout.name, func(t *testing.T) {
			root := collection(t, split(layout.files)...)
			f := open(t, root, Options{})
			all := sheets(t, f)
			expect(t, "pages", summary(root, all), split(layout.pages)...)

			for _, s := range all {
				e, ok := open(t, root, Options{}).Find(t.Context(), s.Name)
				if base, _ := names.CutIndex(s.Name); !ok || e.Name != s.Name && e.Name != base {
					t.Errorf("Find(%q) gives %q, %v", s.Name, e.Name, ok)
				}
			}

			var list bytes.Buffer
			testkit.Check(t, f.WriteList(t.Context(), &list))
			listFile := filepath.Join(t.TempDir(), "pages.list")
			write(t, listFile, list.String())
			expect(t, "listed pages", summary(root, sheets(t, open(t, root, Options{Files: listFile}))), summary(root, all)...)
		})
	}
}

// Labels are kept under page names, so a new run must leave them as they are.
func TestNewRunKeepsEveryName(t *testing.T) {
	for _, layout := range layouts {
		t.Run(layout.name, func(t *testing.T) {
			root := collection(t, split(layout.files)...)
			before := sheets(t, open(t, root, Options{}))
			var want []string
			for _, s := range before {
				want = append(want, s.Name)
			}
			for _, s := range before { // one page at a time, since reruns are partial
				if s.Image == "" {
					continue
				}
				file := filepath.Join(root, "ocr-new", s.Name+".hocr")
				write(t, file, hocr("/scratch/page-1.png"))
				var got []string
				for _, after := range sheets(t, open(t, root, Options{Run: "ocr-new"})) {
					got = append(got, after.Name)
					if after.Name == s.Name && (after.OCR != file || after.Image != s.Image || after.Run != "ocr-new") {
						t.Errorf("%s has %s and %s in the run %q", s.Name, after.OCR, after.Image, after.Run)
					}
				}
				expect(t, "names after reading "+s.Name, got, want...)
			}
		})
	}
}
