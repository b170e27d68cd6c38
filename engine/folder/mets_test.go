package folder

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestMETSInAnotherEncoding(t *testing.T) {
	text := metsOf("<dateIssued>1784</dateIssued>", "\u00e4.png", "a.png")
	wide := []byte{0xff, 0xfe}
	for _, r := range text {
		wide = append(wide, byte(r), 0)
	}
	for _, saved := range []string{
		"\ufeff" + text, string(wide), strings.ReplaceAll(text, "\u00e4", "\xe4"), strings.ReplaceAll(text, "\u00e4", "a\u0308"),
	} {
		all := sheets(t, open(t, collection(t, "a.png", "\u00e4.png", "x.xml="+saved), Options{}))
		if len(all) != 2 || all[0].Name != "\u00e4" || all[0].Page.Year != 1784 {
			t.Errorf("%.20q gives %v", saved, summary("", all))
		}
	}
}

func TestAMETSFileGivesOnlyItsOwnPages(t *testing.T) {
	root := collection(t, "img/1.png", "img/2.png", "img/3.png", "alto/1.xml", "alto/2.xml", "alto/3.xml", "more/1.hocr", "more/1.png",
		"one.xml="+metsOf("<dateIssued>1701</dateIssued>", "img/1.png alto/1.xml", "img/2.png alto/2.xml"),
		"two.xml="+metsOf("<dateIssued>1702</dateIssued>", "img/3.png alto/3.xml", "img/2.png alto/2.xml"),
		"cut.xml="+metsOf("", "img/1.png")[:150])
	all := sheets(t, open(t, filepath.Join(root, "two.xml"), Options{}))
	expect(t, "pages", summary(root, all), "3|alto/3.xml|img/3.png", "2|alto/2.xml|img/2.png")
	if all[1].Page.Year != 1702 {
		t.Errorf("the year is %d", all[1].Page.Year)
	}
	if _, err := Open(t.Context(), filepath.Join(root, "cut.xml"), Options{}); err == nil ||
		!strings.Contains(err.Error(), "cut.xml is not sound METS") {
		t.Errorf("a cut-off file gives %v", err)
	}
}
