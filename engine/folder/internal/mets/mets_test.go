package mets

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"catchword/engine/folder/internal/metstest"
	"catchword/engine/folder/internal/names"
	"catchword/engine/folder/internal/peek"
	"catchword/internal/testkit"
)

func TestYear(t *testing.T) {
	for description, want := range map[string]int{
		"<originInfo><dateIssued>2012</dateIssued></originInfo><originInfo><dateIssued>[ca. 1584?]</dateIssued></originInfo>": 1584,
		"<relatedItem><dateIssued>1841</dateIssued></relatedItem><dateIssued>19020317</dateIssued>":                           1902,
		"<relatedItem><dateIssued>1841-</dateIssued></relatedItem>":                                                           1841,
		"<mods:dateIssued>17.03.1902</mods:dateIssued>":                                                                       1902,
		`<controlfield tag="005">20120101</controlfield><controlfield tag="008">880715s1668    ne </controlfield>`:            1668,
		"<dc:date>1784-12</dc:date>":                                   1784,
		"<dateCaptured>2012</dateCaptured><title>1984 & after</title>": 0,
	} {
		if m := testkit.Must(parse(metstest.Of(description, "1.tif"), ".")); m.Year != want {
			t.Errorf("%s gives %d, want %d", description, m.Year, want)
		}
	}
}

func TestStructure(t *testing.T) {
	m := testkit.Must(parse(`<?xml version="1.0" encoding="ISO-8859-1"?><mets>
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
	for _, paths := range m.Pages {
		pages = append(pages, filepath.ToSlash(strings.Join(paths, "+")))
	}
	if !slices.Equal(pages, []string{"b.tif+c.xml", "a b.tif"}) {
		t.Errorf("the pages are %q", pages)
	}
	if !m.WholeBook["all.pdf"] || len(m.WholeBook) != 1 {
		t.Errorf("the files of no page are %v", m.WholeBook)
	}
	if _, err := parse(strings.Repeat("<div>", 100_000), "."); err == nil {
		t.Error("endless nesting is accepted")
	}
}

func TestOrderMayCountFromZero(t *testing.T) {
	text := strings.Replace(metstest.Of("", "b.tif", "a.tif"), `TYPE="page"`, `ORDER="1"`, 1)
	m := testkit.Must(parse(strings.Replace(text, `TYPE="page"`, `ORDER="0"`, 1), "."))
	if got := slices.Concat(m.Pages...); !slices.Equal(got, []string{"a.tif", "b.tif"}) {
		t.Errorf("the pages are %q", got)
	}
}

func FuzzMETS(f *testing.F) {
	f.Add(metstest.Of("<dateIssued>1784</dateIssued>", "a/1.tif b/1.xml", "2.tif"))
	f.Add(`<!DOCTYPE x [<!ENTITY e "f">]><:mets><div><xmlData><file></div></file>`)
	f.Fuzz(func(t *testing.T, text string) {
		peek.RootElement(text)
		names.Describe("x" + names.MentionedStem(text))
		names.ReadHint(text)
		if m, err := parse(text, "."); err == nil && m.Year != 0 && (m.Year < 1400 || m.Year > 2099) {
			t.Errorf("the year is %d", m.Year)
		}
	})
}
