package folder

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"catchword/internal/testkit"
)

func TestMETSYear(t *testing.T) {
	for description, want := range map[string]int{
		"<originInfo><dateIssued>2012</dateIssued></originInfo><originInfo><dateIssued>[ca. 1584?]</dateIssued></originInfo>": 1584,
		"<relatedItem><dateIssued>1841</dateIssued></relatedItem><dateIssued>19020317</dateIssued>":                           1902,
		"<relatedItem><dateIssued>1841-</dateIssued></relatedItem>":                                                           1841,
		"<mods:dateIssued>17.03.1902</mods:dateIssued>":                                                                       1902,
		`<controlfield tag="005">20120101</controlfield><controlfield tag="008">880715s1668    ne </controlfield>`:            1668,
		"<dc:date>1784-12</dc:date>":                                   1784,
		"<dateCaptured>2012</dateCaptured><title>1984 & after</title>": 0,
	} {
		if m := testkit.Must(parseMETS(metsOf(description, "1.tif"), ".")); m.year != want {
			t.Errorf("%s gives %d, want %d", description, m.year, want)
		}
	}
}

func TestMETSStructure(t *testing.T) {
	m := testkit.Must(parseMETS(`<?xml version="1.0" encoding="ISO-8859-1"?><mets>
		<fileSec><fileGrp><fileGrp>
			<file ID="a"><FLocat href="a%20b.tif"/></file>
			<file ID="b"><FLocat LOCREF="b.tif"/><file ID="c"><FLocat href="file:c.xml"/></file></file>
			<file ID="pdf"><FLocat href="all.pdf"/></file>
		</fileGrp></fileGrp></fileSec>
		<structMap TYPE="LOGICAL"><div><fptr FILEID="a"/></div></structMap>
		<structMap TYPE="physical"><div TYPE="physSequence"><fptr FILEID="pdf"/>
			<div TYPE="page" ORDER="10"><fptr FILEID="a"/><fptr FILEID="missing"/></div>
			<div TYPE="TITLE_PAGE" ORDER="9"><fptr FILEID="b"/>
				<div TYPE="pagearea"><fptr><area FILEID="c"/></fptr></div><div TYPE="pagearea"><fptr><area FILEID="c"/></fptr></div>
			</div>
		</div></structMap></mets>`, "."))
	var pages []string
	for _, paths := range m.pages {
		pages = append(pages, filepath.ToSlash(strings.Join(paths, "+")))
	}
	expect(t, "pages", pages, "b.tif+c.xml", "a b.tif")
	if !m.whole["all.pdf"] || len(m.whole) != 1 {
		t.Errorf("the files of no page are %v", m.whole)
	}
	if _, err := parseMETS(strings.Repeat("<div>", 100_000), "."); err == nil {
		t.Error("endless nesting is accepted")
	}
}

func TestMETSInAnotherEncoding(t *testing.T) {
	text := metsOf("<dateIssued>1784</dateIssued>", "\u00e4.png", "a.png")
	wide := []byte{0xff, 0xfe}
	for _, r := range text {
		wide = append(wide, byte(r), 0)
	}
	for _, saved := range []string{"\ufeff" + text, string(wide), strings.ReplaceAll(text, "\u00e4", "\xe4"), strings.ReplaceAll(text, "\u00e4", "a\u0308")} {
		all := sheets(t, open(t, collection(t, "a.png", "\u00e4.png", "x.xml="+saved), Options{}))
		if len(all) != 2 || all[0].Name != "\u00e4" || all[0].Page.Year != 1784 {
			t.Errorf("%.20q gives %v", saved, summary("", all))
		}
	}
}

func FuzzMETS(f *testing.F) {
	f.Add(metsOf("<dateIssued>1784</dateIssued>", "a/1.tif b/1.xml", "2.tif"))
	f.Add(`<!DOCTYPE x [<!ENTITY e "f">]><:mets><div><xmlData><file></div></file>`)
	f.Fuzz(func(t *testing.T, text string) {
		rootElement(text)
		describe("x" + mentionedStem(text))
		readHint(text)
		if m, err := parseMETS(text, "."); err == nil && m.year != 0 && (m.year < 1400 || m.year > 2099) {
			t.Errorf("the year is %d", m.year)
		}
	})
}

func TestMETSOrderMayCountFromZero(t *testing.T) {
	text := strings.Replace(metsOf("", "b.tif", "a.tif"), `TYPE="page"`, `ORDER="1"`, 1)
	m := testkit.Must(parseMETS(strings.Replace(text, `TYPE="page"`, `ORDER="0"`, 1), "."))
	expect(t, "pages", slices.Concat(m.pages...), "a.tif", "b.tif")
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
	if _, err := Open(t.Context(), filepath.Join(root, "cut.xml"), Options{}); err == nil || !strings.Contains(err.Error(), "cut.xml is not sound METS") {
		t.Errorf("a cut-off file gives %v", err)
	}
}
